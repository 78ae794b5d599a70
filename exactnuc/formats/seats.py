"""A vote from names and seats, with a quota that the user gives."""

import re
from collections.abc import Mapping
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, rational_text
from exactnuc.base.text import quoted
from exactnuc.formats.contents import Contents, Labelled, Listed, ParsedJSON, ReadContext
from exactnuc.formats.json.members import pointed_member
from exactnuc.formats.json.search import is_game_object
from exactnuc.formats.json.values import json_contents
from exactnuc.formats.numerals import has_words
from exactnuc.formats.sheets.columns import TOTAL
from exactnuc.games.game import Game
from exactnuc.games.labels.labels import Label, clean_name
from exactnuc.games.players import MAX_PLAYERS
from exactnuc.games.rules.fields import amount
from exactnuc.games.rules.quotas import quota_for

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
        names, seats = _players(contents, context)
    elif isinstance(contents, Listed):
        seats = [
            amount(number, f"{context.source}, entry {position}")
            for position, number in enumerate(contents.numbers, 1)
        ]
    else:
        seats = [Fraction(int(top), contents.denominator) for top in contents.numerators]
    try:
        needed, words = quota_for(quota, seats)
        return Game.voting(seats, needed, players=names), words
    except InputError as error:
        raise type(error)(f"{context.source}: {error}") from error


def _name(label: Label) -> str:
    return clean_name(label if isinstance(label, str) else ", ".join(label))


def _players(rows: Labelled, context: ReadContext) -> tuple[list[str], list[Fraction]]:
    names = list(map(_name, rows.labels))
    seats = [amount(x, f"{context.source}, {rows.place(k)}") for k, x in enumerate(rows.numbers)]
    for row, name in enumerate(names):
        if not name:
            raise context.error(rows.place(row), "the seats have no name beside them")
        if name in names[:row]:
            raise context.error(rows.place(row), f"{quoted(name)} has a row already")
        if row > MAX_PLAYERS:
            break
    totals = [row for row, name in enumerate(names) if TOTAL.fullmatch(name)]
    if len(totals) == 1 and 2 * seats[totals[0]] == sum(seats):
        context.notes.append(f"skipped the row {quoted(names.pop(totals[0]))}")
        del seats[totals[0]]
    elif totals:
        row = totals[0]
        raise context.error(
            rows.place(row),
            f"{quoted(names[row])} is {rational_text(seats[row])}, but the other rows add up to "
            f"{rational_text(sum(seats) - seats[row])}; correct the seats, delete the row, or "
            "rename it if it is a player",
        )
    elif len(seats) > 3 and 2 * seats[-1] == sum(seats):
        context.notes.append(f"{quoted(names[-1])} is a player, with as many seats as all others")
    return names, seats


def may_be_seats(rows: Labelled) -> bool:
    """Whether the labels are names, of which none is a coalition of the others."""
    names = list(map(_name, rows.labels[: MAX_PLAYERS + 1]))
    if not 1 < len(names) <= MAX_PLAYERS or not all(map(has_words, names)):
        return False
    known = set(names)
    for name in names:
        for parts in re.split(r"\s*[+|,;&]\s*", name.strip("{}()[]")), name.split(), list(name):
            if len(parts) > 1 and known.issuperset(parts):
                return False
    return True
