"""A game's values from rows of coalition and value, in a file, a mapping or a pandas object."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import as_list, to_rational
from exactnuc.base.text import counted, printable, quoted
from exactnuc.games.labels.frames import frame_rows
from exactnuc.games.labels.headings import says_cost, unstated_kind
from exactnuc.games.labels.labels import Label, Members, Places, are_numbered, read_labels
from exactnuc.games.labels.strays import is_sibling, label_text, rows_to_skip
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.players import player_names

MAX_ROW_PLAYERS = 22

Value = int | Fraction

# What a spreadsheet makes of the labels 1,2 and 1-2, and words that may mean everyone.
_NO_NAME = re.compile(
    r"[0-9]+\.[0-9]+|[0-9]{4}-[0-9]{2}-[0-9]{2}.*"
    r"|(?:grand )?totals?|sum|n|all|grand(?: coalition)?",
    re.I,
)


_COST_FUNCTION = re.compile(r"(?:[cC]|cost) ?[(\[{]")


@dataclass(frozen=True)
class Listing:
    players: Members
    #: The 2^n − 1 values in binary order.
    values: list[Value]
    #: What was skipped or filled in.
    notes: list[str]


def listing_of(
    labels: Sequence[Label],
    values: Sequence[object],
    players: Members | None,
    missing: object,
    source: str,
    place: Places,
) -> Listing:
    """The game in rows of label and value. `place` names a row within the `source`."""
    skipped = rows_to_skip(labels, values, missing is not None and not players, source, place)
    if players:  # a player's own row is no stray
        skipped = {k: note for k, note in skipped.items() if label_text(labels[k]) not in players}
    rows = [k for k in range(len(labels)) if k not in skipped] if skipped else range(len(labels))
    if skipped:
        labels, values = [labels[k] for k in rows], [values[k] for k in rows]

    def kept_place(index: int) -> str:
        return place(rows[index])

    if players is not None:
        labels = _by_position(labels, players)
    names, masks = coalitions_of(labels, players, source, kept_place)
    listed = _listed(names, masks, values, missing, source, kept_place, players is None)
    notes = list(skipped.values())
    if absent := len(listed) - len(set(masks) - {0}):
        notes.append(f"{absent:,} missing taken as {missing}")
    return Listing(names, listed, notes)


def cost_function(labels: Sequence[object]) -> list[str]:
    """The heading that labels such as c({1,2}) amount to."""
    is_cost = any(isinstance(x, str) and _COST_FUNCTION.match(x) for x in labels[-3:])
    return ["c(S)"] if is_cost else []


def _listed(
    names: Members,
    masks: Sequence[int],
    values: Sequence[object],
    missing: object,
    source: str,
    place: Places,
    names_are_inferred: bool,
) -> list[Value]:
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
        if names_are_inferred and everyone[-1] not in found:
            _refuse_loners(names, masks, missing is not None, source, place)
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


def _refuse_loners(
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
        if not joined >> position & 1 and not is_next:
            raise InputError(
                f"{source}, {place(masks.index(1 << position))}: {quoted(name)} is in no coalition "
                "with the others. If it is misspelt, mend it; if it is the empty set or a summary, "
                "delete the row; if it is one more player, add the rows of its coalitions"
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


def given_players(players: object) -> Members | None:
    if players is None:
        return None
    listed = as_list(players, "players")
    return player_names(listed, len(listed))


def listing_from_mapping(
    values: Any, players: object, missing: object, kind: str | None, column: str | None = None
) -> Listing:
    """The game in a mapping, a Series or a DataFrame. With no `kind`, none may say "cost"."""
    given = given_players(players)
    headings = []
    if hasattr(values, "columns"):
        rows = frame_rows(values, column, kind)
        keys, entries, headings = rows.keys, rows.values, rows.headings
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
    listing = listing_of(labels, entries, given, missing, source, place)
    if kind is None and (heading := next(filter(says_cost, headings + cost_function(keys)), None)):
        raise unstated_kind("the table", heading)
    return listing


def _by_position(labels: Sequence[Label], players: Members) -> Sequence[Label]:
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
