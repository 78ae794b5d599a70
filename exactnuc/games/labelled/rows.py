"""A game's values from rows of coalition and value, in a file, a mapping or a pandas object."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from exactnuc.errors import InputError, LimitError
from exactnuc.exact.floats import float_text
from exactnuc.exact.rationals import as_list, to_rational
from exactnuc.games.coalitions import coalition_text, picked
from exactnuc.games.labelled.labels import Label, Members, Places, are_numbered, read_labels
from exactnuc.games.players import player_names
from exactnuc.text import counted, printable, quoted

MAX_ROW_PLAYERS = 22

Value = int | Fraction

# What a spreadsheet makes of the labels 1,2 and 1-2, and words that may mean everyone.
_NO_NAME = re.compile(
    r"[0-9]+\.[0-9]+|[0-9]{4}-[0-9]{2}-[0-9]{2}.*"
    r"|(?:grand )?totals?|sum|n|all|grand(?: coalition)?",
    re.I,
)


def listed_from_rows(
    names: Members,
    masks: Sequence[int],
    values: Sequence[object],
    missing: object,
    source: str,
    place: Places,
) -> list[Value]:
    """The 2^n − 1 values in binary order. `place` names a row within the `source`."""
    if not names:
        raise InputError(f"{source}: there is no coalition with a player in it")
    if len(names) > MAX_ROW_PLAYERS:
        raise LimitError(
            f"{source}: the rows name {len(names)} players, and rows may have at most "
            f"{MAX_ROW_PLAYERS}: {printable(', '.join(names))[:200]}"
        )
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
    everyone = range(1, 1 << len(names))
    filler = 0 if missing is None else to_rational(missing, "--missing")
    if absent := len(everyone) - len(found):
        _refuse_phantoms(names, masks, source, place)
        if missing is None:
            gap = next(mask for mask in everyone if mask not in found)
            others = f" or for {counted(absent - 1, 'other coalition')}" if absent > 1 else ""
            raise InputError(
                f"{source}: there is no value for {_shown(gap, names)}{others}, among the players "
                f"{_shown(everyone[-1], names)}{_stranger(names, masks, place)}; if those left "
                "out are worth 0, give --missing 0 (missing=0 in Python)"
            )
    filler = int(filler) if filler.denominator == 1 else filler
    return [found.get(mask, filler) for mask in everyone]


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


def listed_from_mapping(
    values: Any, players: object, missing: object
) -> tuple[Members, list[Value]]:
    """The players and the values in binary order, from a mapping, a Series or a DataFrame."""
    given = None
    if players is not None:
        listed = as_list(players, "players")
        given = player_names(listed, len(listed))
    if hasattr(values, "columns"):
        keys, entries, columns = _frame_rows(values)
        given = given or columns
    elif isinstance(values, Mapping):
        keys, entries = list(values), list(values.values())
    elif hasattr(values, "index") and hasattr(values, "to_numpy"):
        keys, entries = list(values.index), list(values.to_numpy())
    else:
        raise InputError(f"expected a mapping of coalitions to values, but found {quoted(values)}")

    def place(index: int) -> str:
        return f"entry {index + 1} ({quoted(keys[index])})"

    source = "the values"
    labels = [to_label(key, source) for key in keys]
    if given is not None:
        labels = _by_position(labels, given)
    names, masks = coalitions_of(labels, given, source, place)
    return names, listed_from_rows(names, masks, entries, missing, source, place)


def _by_position(labels: list[Label], players: Members) -> list[Label]:
    """Let coalitions of the numbers 1 to n, or 0 to n − 1, stand for named players."""
    if any(are_numbered([name]) for name in players):
        return labels
    try:
        names, masks = read_labels(labels, None, str)
    except InputError:
        return labels
    if names not in (tuple(map(str, range(first, first + len(players)))) for first in (0, 1)):
        return labels
    return [tuple(picked(mask, players)) for mask in masks]


def _flag_text(cell: object) -> str:
    return repr(float(text)) if (text := float_text(cell, "the values")) else str(cell)


def _frame_rows(frame: Any) -> tuple[list[Any], list[Any], Members | None]:
    """The coalitions and values of a DataFrame, and its players if each has a 0/1 column."""
    columns = [list(frame.iloc[:, k].to_numpy()) for k in range(len(frame.columns))]
    headings = [str(heading) for heading in frame.columns]
    if len(columns) == 1:
        return list(frame.index), columns[0], None
    if len(columns) > 1 and headings[0].casefold() in ("value", "cost", "worth"):
        columns, headings = [*columns[1:], columns[0]], [*headings[1:], headings[0]]
    flags = [[_flag_text(cell) for cell in column] for column in columns[:-1]]
    if flags and all(set(column) <= {"0", "1", "0.0", "1.0", "False", "True"} for column in flags):
        names = player_names(headings[:-1], len(flags))
        keys = [
            tuple(name for name, flag in zip(names, row, strict=True) if flag[0] in "1T")
            for row in zip(*flags, strict=True)
        ]
        return keys, columns[-1], tuple(sorted(names, key=int)) if are_numbered(names) else names
    if len(columns) != 2:
        raise InputError(
            "a DataFrame needs a column of coalitions, or a 0/1 column for each player, and then "
            f"one of values; this one has {quoted(', '.join(headings), 100)}"
        )
    return columns[0], columns[1], None
