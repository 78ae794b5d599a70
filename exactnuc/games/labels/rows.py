"""A game's values from rows of coalition and value, in a file, a mapping or a pandas object."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from exactnuc.base.errors import InputError, LimitError, warn
from exactnuc.base.exact.rationals import as_list, to_rational
from exactnuc.base.text import counted, printable, quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.labels.frames import frame_rows
from exactnuc.games.labels.headings import require_profits, says_cost, surplus_of
from exactnuc.games.labels.labels import (
    GRAND_WORDS,
    Label,
    Members,
    Places,
    Unread,
    are_numbered,
    read_labels,
    split_labels,
)
from exactnuc.games.labels.strays import is_sibling, label_text, may_be_coalition, rows_to_skip
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.players import player_names
from exactnuc.games.table.listing import table_from_list

MAX_ROW_PLAYERS = 22
SKIP = "skip"  # as `missing`, it makes a restricted game of the rows

Value = int | Fraction

# What a spreadsheet makes of the labels 1,2 and 1-2, and words that may mean everyone.
_NO_NAME = re.compile(
    r"[0-9]+\.[0-9]+|[0-9]{4}-[0-9]{2}-[0-9]{2}.*"
    r"|(?:grand )?totals?|sum|n|all|grand(?: coalition)?",
    re.I,
)


_SKIP_ADVICE = (
    "if only the listed coalitions should count, give --missing skip (missing='skip' in Python)"
)
_COST_FUNCTION = re.compile(r"(?:[cC]|cost) ?[(\[{]")


@dataclass(frozen=True)
class Listing:
    players: Members
    #: A table, or a restricted game.
    function: CharacteristicFunction
    #: What was skipped or filled in.
    notes: list[str]


def listing_of(
    labels: Sequence[Label],
    values: Sequence[object],
    players: Members | None,
    missing: object,
    source: str,
    place: Places,
    *,
    unread: Sequence[Unread] = (),
    are_costs: bool = False,
) -> Listing:
    """The game in rows of label and value. `place` names a row within the `source`."""
    players = players or _named_then_numbered(labels, source)
    skipped, doubts = rows_to_skip(
        labels, values, missing is not None, players or (), source, place
    )
    rows = [k for k in range(len(labels)) if k not in skipped] if skipped else range(len(labels))
    if skipped:
        labels, values = [labels[k] for k in rows], [values[k] for k in rows]

    def kept_place(index: int) -> str:
        return place(rows[index])

    if players is not None:
        labels = _by_position(labels, players)
    names, masks = coalitions_of(labels, players, source, kept_place)
    is_restricted = isinstance(missing, str) and missing == SKIP
    if is_restricted and players is None:
        names, masks = _with_grand_word_read(names, masks)
    if len(names) > MAX_ROW_PLAYERS and not is_restricted:
        raise LimitError(
            f"{source}: the rows name {len(names)} players, and a table of rows may have at most "
            f"{MAX_ROW_PLAYERS}: {printable(', '.join(names))[:200]}. But {_SKIP_ADVICE}"
        )
    found = _by_mask(names, masks, values, source, kept_place)
    everyone = range(1, 1 << len(names))
    filler = 0 if missing is None or is_restricted else to_rational(missing, "--missing")
    notes = list(skipped.values())
    if absent := everyone[-1] - len(found):
        _refuse_phantoms(names, masks, source, kept_place)
        if players is None and everyone[-1] not in found:
            _question_loners(names, masks, missing is not None, source, kept_place)
        if missing is None:
            gap = next(mask for mask in everyone if mask not in found)
            others = f" or for {counted(absent - 1, 'other coalition')}" if absent > 1 else ""
            raise InputError(
                f"{source}: there is no value for {_shown(gap, names)}{others}, among the players "
                f"{_shown(everyone[-1], names)}{_stranger(names, masks, kept_place)}; "
                + _advice_on_gaps(unread, are_costs, has_grand=everyone[-1] in found)
            )
        _warn_of_unread(unread, names, masks, source)
        if not is_restricted:
            notes.append(f"{absent:,} missing taken as {missing}")
    for doubt in doubts:
        warn(f"{source}, {doubt}")
    if is_restricted:
        notes.append(f"restricted to the {len(found):,} listed coalitions")
        return Listing(names, _restricted(names, found, source), notes)
    filler = int(filler) if filler.denominator == 1 else filler
    table = table_from_list([found.get(mask, filler) for mask in everyone], "binary")
    return Listing(names, table, notes)


def _with_grand_word_read(names: Members, masks: list[int]) -> tuple[Members, list[int]]:
    """In a restricted game every player is in N, so an "N" that joins nobody is no player."""
    for position, name in enumerate(names):
        alone = 1 << position
        if name.casefold() in GRAND_WORDS and {mask for mask in masks if mask & alone} == {alone}:
            others = names[:position] + names[position + 1 :]
            closed_up = (mask % alone | mask >> position + 1 << position for mask in masks)
            grand = (1 << len(others)) - 1
            return others, [
                grand if old == alone else new for old, new in zip(masks, closed_up, strict=True)
            ]
    return names, masks


def _restricted(names: Members, found: Mapping[int, Value], source: str) -> CharacteristicFunction:
    from exactnuc.games.listed.reading import restricted_game

    try:
        return restricted_game(names, {mask: Fraction(value) for mask, value in found.items()})
    except InputError as error:
        raise type(error)(f"{source}: {error}") from error


def _advice_on_gaps(unread: Sequence[Unread], are_costs: bool, *, has_grand: bool) -> str:
    """A zero must not stand in for a number that was not read, nor make a coalition free."""
    if unread:
        return f"{unread[0].place} has a number that was not read. Put all the values in one table"
    advice = "if those left out are worth 0, give --missing 0 (missing=0 in Python)"
    if are_costs:
        advice = "give the cost of every coalition"
    return f"{advice}; or, {_SKIP_ADVICE}" if has_grand else advice


def _warn_of_unread(
    unread: Sequence[Unread], names: Members, masks: Sequence[int], source: str
) -> None:
    """The values that are filled in may stand elsewhere: by name, or as one for each player."""
    suspects = [each for each in unread if may_be_coalition(each.label, names)]
    is_column = len(unread) == len(masks) and not any(each.label for each in unread)
    if len(unread) - len(names) in (0, 1) and not is_column and 1 not in map(int.bit_count, masks):
        suspects += unread
    if suspects:
        warn(
            f"{source}: {suspects[0].place} has a number that was not read, and may be a value "
            "of a missing row; if so, put all the values in one table"
        )


def cost_function(labels: Sequence[object]) -> list[str]:
    """The heading that labels such as c({1,2}) amount to."""
    is_cost = any(isinstance(x, str) and _COST_FUNCTION.match(x) for x in labels[-3:])
    return ["c(S)"] if is_cost else []


def _by_mask(
    names: Members, masks: Sequence[int], values: Sequence[object], source: str, place: Places
) -> dict[int, Value]:
    if not names:
        raise InputError(f"{source}: there is no coalition with a player in it")
    found: dict[int, Value] = {}
    for index, (mask, given) in enumerate(zip(masks, values, strict=True)):
        value = given if type(given) is int else to_rational(given, f"{source}, {place(index)}")
        if not mask and value:
            raise InputError(
                f"{source}, {place(index)}: the empty coalition is worth 0, not {quoted(given)}"
            )
        if found.setdefault(mask, value) != value:
            first = masks.index(mask)
            raise InputError(
                f"{source}: {_shown(mask, names)} is {quoted(values[first])} on {place(first)}, "
                f"but {quoted(given)} on {place(index)}"
            )
    found.pop(0, None)
    return found


def _shown(mask: int, names: Members) -> str:
    return coalition_text(quoted(name)[1:-1] for name in picked(mask, names))


def _stranger(names: Members, masks: Sequence[int], place: Places) -> str:
    """Point to a name that stands in just one row of many, as a misspelt one would."""
    for position, name in enumerate(names if len(masks) > 6 else ()):
        rows = list(islice((k for k, mask in enumerate(masks) if mask >> position & 1), 2))
        if len(rows) == 1:
            return f"; {quoted(name)} appears only on {place(rows[0])}"
    return ""


def _refuse_phantoms(names: Members, masks: Sequence[int], source: str, place: Places) -> None:
    """Filling in the missing coalitions would hide a player who is only a slip of the file."""
    spellings: dict[str, str] = {}
    for position, name in enumerate(names):
        twin = spellings.setdefault("".join(filter(str.isalnum, name.casefold())) or name, name)
        rows = (index for index, mask in enumerate(masks) if mask >> position & 1)
        if twin != name and (row := next(rows, None)) is not None:
            raise InputError(
                f"{source}, {place(row)}: is {quoted(name)} the player {quoted(twin)}? "
                "Spell each name in one way"
            )
        if _NO_NAME.fullmatch(name) and {masks[index] for index in rows} == {1 << position}:
            raise InputError(
                f"{source}, {place(masks.index(1 << position))}: {quoted(name)} is not a "
                "coalition of the other rows' players; list its members, as in {1,2} or A+B"
            )


def _question_loners(
    names: Members, masks: Sequence[int], sparse: bool, source: str, place: Places
) -> None:
    """A name that joins no other, not even in a grand coalition, may be no player at all."""
    joined = 0
    for mask in masks:
        joined |= mask if mask.bit_count() > 1 else 0
    if not joined:
        return
    for position, name in enumerate(names):
        is_next = (sparse or joined not in masks) and is_sibling(name, picked(joined, names))
        if joined >> position & 1 or is_next:
            continue
        row = f"{source}, {place(masks.index(1 << position))}: {quoted(name)}"
        remedy = "If it is misspelt, mend it; if it is the empty set or a summary, delete the row"
        if not sparse:
            raise InputError(
                f"{row} is in no coalition with the others. {remedy}; if it is one more player, "
                "add the rows of its coalitions"
            )
        warn(f"{row} is taken for a player, though it is in no coalition with others. {remedy}")


def coalitions_of(
    labels: Sequence[Label], players: Members | None, source: str, place: Places
) -> tuple[Members, list[int]]:
    """The players and bit masks of a game's rows."""
    texts = [label for label in labels if isinstance(label, str)]
    same_length = len(texts) > 2 and {len(text) for text in texts} == {max(len(texts[0]), 2)}
    if players is None and same_length and set("".join(texts)) == {"0", "1"}:
        raise InputError(
            f"{source}, {place(0)}: {quoted(texts[0])} does not say at which end player 1 is; "
            "give each player a 0/1 column"
        )
    names, masks = read_labels(labels, players, lambda index: f"{source}, {place(index)}")
    if players is None and len(names) > 2 and all(mask.bit_count() < 2 for mask in masks):
        raise InputError(
            f"{source}: no label names two players, so these are not the coalitions of a game; "
            "write them as 1,2 or A+B"
        )
    return names, masks


def to_label(key: object, place: str) -> Label:
    """A key of a mapping, or a cell of a table: a label, a player, or a collection of players."""
    if isinstance(key, str):
        return key
    if isinstance(key, numbers.Integral) or not isinstance(key, Iterable):
        if not isinstance(key, numbers.Rational) and str(key) in ("nan", "<NA>", "None"):
            return ""  # as pandas reads the empty set's blank label
        return _name(key, place)
    names = [_name(member, place) for member in key]
    # A set's own order changes from run to run.
    return tuple(sorted(names) if isinstance(key, Set) else names)


def _name(member: object, place: str) -> str:
    if isinstance(member, str):
        return str(member)
    if isinstance(member, numbers.Integral) and abs(int(member)) < 10**18:
        if isinstance(member, bool):
            raise InputError(f"{place}: {member} is not a player")
        return str(member)
    raise InputError(f"{place}: {quoted(member)} is not a player or a coalition")


def given_players(players: object) -> Members | None:
    if players is None:
        return None
    listed = as_list(players, "players")
    return player_names(listed, len(listed))


def listing_from_mapping(
    values: Any, players: object, missing: object, kind: str | None, column: str | None = None
) -> Listing:
    """The game in a mapping, a Series or a DataFrame. With no `kind`, it must not be of costs."""
    given = given_players(players)
    headings: list[str] = []
    unread: list[Unread] = []
    if hasattr(values, "columns"):
        rows = frame_rows(values, column, kind)
        keys, entries, headings, unread = rows.keys, rows.values, rows.headings, rows.unread
        given = given or rows.players
    elif column is not None:
        raise InputError("column= has no meaning here: the values are not a DataFrame")
    elif isinstance(values, Mapping):
        keys, entries = list(values), list(values.values())
    elif hasattr(values, "index") and hasattr(values, "to_numpy"):
        keys, entries, headings = list(values.index), list(values.to_numpy()), [str(values.name)]
    else:
        raise InputError(f"expected a mapping of coalitions to values, but found {quoted(values)}")

    def place(index: int) -> str:
        return f"entry {index + 1} ({quoted(keys[index])})"

    source = "the values"
    labels = [to_label(key, source) for key in keys]
    headings += cost_function(keys)
    are_costs = kind == "cost" or (kind is None and any(map(says_cost, headings)))
    listing = listing_of(
        labels, entries, given, missing, source, place, unread=unread, are_costs=are_costs
    )
    if kind is None:
        require_profits(headings, surplus_of(listing.function), "the table")
    return listing


def _named_then_numbered(labels: Sequence[Label], source: str) -> Members | None:
    """The players, where the first rows name them one by one, and all others number them."""
    size = len(labels).bit_length()
    names, others = tuple(map(label_text, labels[:size])), labels[size:]
    if len(labels) != (1 << size) - 1 or size < 3 or re.search(r"[\d+|,;&]", "".join(names)):
        return None
    if not re.search(r"\d", label_text(others[0])):
        return None
    coalitions = split_labels(others)
    numbered = {member for members in coalitions for member in members}
    if numbered != set(map(str, range(1, size + 1))) or min(map(len, coalitions)) < 2:
        return None
    warn(
        f"{source}: {printable(', '.join(names))} are taken for players 1 to {size}, in this order"
    )
    return player_names(names, size)


def _by_position(labels: Sequence[Label], players: Members) -> Sequence[Label]:
    """Let coalitions of the numbers 1 to n, or 0 to n − 1, stand for named players."""
    if any(are_numbered([name]) for name in players):
        return labels
    try:
        names, masks = read_labels([x for x in labels if x not in players], None, str)
    except InputError:
        return labels
    if names not in (tuple(map(str, range(first, first + len(players)))) for first in (0, 1)):
        return labels
    numbered = iter(masks)
    return [x if x in players else tuple(picked(next(numbered), players)) for x in labels]
