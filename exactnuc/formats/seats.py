"""A vote from names and seats, with a quota that the user gives."""

from collections.abc import Mapping
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, rational_text
from exactnuc.base.text import quoted
from exactnuc.formats.contents import Contents, Labelled, Listed, ParsedJSON, ReadContext, Scaled
from exactnuc.formats.json.members import pointed_member
from exactnuc.formats.json.search import is_game_object
from exactnuc.formats.json.values import json_contents
from exactnuc.formats.numerals import Percent, has_words
from exactnuc.formats.shares import row_name
from exactnuc.games.game import Game
from exactnuc.games.labels.headings import kind_said
from exactnuc.games.labels.labels import split_labels
from exactnuc.games.labels.quotas import is_relative, quota_for
from exactnuc.games.labels.strays import MAX_STRAYS
from exactnuc.games.labels.summaries import TOTAL, is_one_of, suggested, voter_rows
from exactnuc.games.players import MAX_PLAYERS
from exactnuc.games.rules.fields import amount

SUGGESTION = (
    "If the rows are players and their seats, give the quota: --quota with a number of seats, a "
    "percentage such as 65%, or majority (quota= in Python)."
)


def vote_from(contents: Contents, quota: Number, context: ReadContext) -> tuple[Game, str]:
    """The game, and in words what wins it."""
    if isinstance(contents, ParsedJSON):
        value = pointed_member(contents.value, lambda root: [], context).value
        if is_game_object(value) or (isinstance(value, Mapping) and "quota" in value):
            raise InputError(f"--quota has no meaning here: {context.source} describes a game")
        contents = json_contents(value, context)
    context.refuse_unfollowed()
    names = None
    if isinstance(contents, Labelled):
        names, seats = _players(contents, quota, context)
    elif isinstance(contents, Listed):
        seats = [
            amount(number, f"{context.source}, entry {position}")
            for position, number in enumerate(contents.numbers, 1)
        ]
    else:
        seats = [Fraction(int(top), contents.denominator) for top in contents.numerators]
    are_percent = not isinstance(contents, Scaled) and any(
        isinstance(number, Percent) for number in contents.numbers
    )
    if are_percent and is_relative(quota) and not is_one_of(Fraction(100), [sum(seats)]):
        context.doubts.append(
            f"in per cent: the seats add up to {rational_text(sum(seats))}, and the "
            "quota is taken as a part of that; for a part of 100, give it without a per cent sign"
        )
    try:
        needed, words = quota_for(quota, seats)
        return Game.voting(seats, needed, players=names), words
    except InputError as error:
        raise type(error)(f"{context.source}: {error}") from error


def _players(
    rows: Labelled, quota: Number, context: ReadContext
) -> tuple[list[str], list[Fraction]]:
    names = list(map(row_name, rows.labels))
    seats = [amount(x, f"{context.source}, {rows.place(k)}") for k, x in enumerate(rows.numbers)]
    for row, name in enumerate(names):
        if not name:
            raise context.error(rows.place(row), "the seats have no name beside them")
        if name in names[:row] and "sum" not in suggested(name):
            raise context.error(rows.place(row), f"{quoted(name)} has a row already")
        if row > MAX_PLAYERS + MAX_STRAYS:
            return names, seats  # the game refuses so many
    kept, doubts = voter_rows(names, seats, quota)
    context.doubts += [f"{rows.place(row)}: {doubt}" for row, doubt in doubts.items()]
    for row, name in enumerate(names):
        if row not in kept:
            context.notes.append(f"skipped the row {quoted(name)}")
        elif TOTAL.fullmatch(name):
            raise context.error(
                rows.place(row),
                f"{quoted(name)} is {rational_text(seats[row])}, but the other rows add up to "
                f"{rational_text(sum(seats[k] for k in kept) - seats[row])}; correct the seats, "
                "delete the row, or rename it if it is a player",
            )
    return [names[row] for row in kept], [seats[row] for row in kept]


def may_be_seats(rows: Labelled, context: ReadContext) -> bool:
    """Whether the labels are names that have no player in common, and no heading says "gain"."""
    names = list(map(row_name, rows.labels[: MAX_PLAYERS + 1]))
    if not 1 < len(names) <= MAX_PLAYERS or not all(map(has_words, names)):
        return False
    if any(map(kind_said, context.headings)) or any(quoted(x)[1] == "-" for x in rows.numbers):
        return False
    members = [x for each in split_labels([name.replace(" ", "") for name in names]) for x in each]
    is_joined = any(" " in name and {*name.split()} <= {*names} for name in names)
    return len(names) <= len(members) == len(set(members)) and not is_joined
