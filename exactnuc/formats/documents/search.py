"""Finding the game in a document that holds other things too, and what is said beside it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from exactnuc.errors import InputError
from exactnuc.formats.arrays.matrices import are_flags, is_vector, memberships
from exactnuc.formats.choices import PointerError, evident_choice
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.documents.members import (
    Member,
    choose_member,
    found_in,
    is_collection,
    pointed_member,
)
from exactnuc.formats.documents.values import entry_place, json_contents
from exactnuc.formats.label_sets import are_labels, is_whole, only_count
from exactnuc.games.labelled.headings import (
    COUNT_HEADING,
    LABEL_HEADING,
    MASK_HEADING,
    is_derived,
    names_values,
    says_cost,
)
from exactnuc.games.labelled.rows import to_label
from exactnuc.games.orders import ORDERS
from exactnuc.text import quoted

REMARK_KEYS = ("title", "source")

_FACT_KEYS = ("kind", "order", "players", "constraints")
_TABLE_KEYS = {"type", "values", *_FACT_KEYS, *REMARK_KEYS}
_PLAYERS_KEY = re.compile(r"players|agents|(?:player|agent)_?(?:names|labels)", re.I)
_METADATA_KEY = re.compile(r"meta(?:data)?|info|config|settings|param(?:eter)?s|header", re.I)
# To pass over one of these would change the values.
_UNREAD_KEY = re.compile(r"denominator|scale|factor|multiplier|missing|default(?:_value)?", re.I)
_PER_PLAYER_KEY = re.compile(
    r".*(?:players?|agents?|names|labels|weights|claims|payoffs?|nucleolus|shapley|allocation"
    r"|shares|coalitions?|masks?|sizes?)(?:_values?)?|x",
    re.I,
)


def is_game_object(value: object) -> bool:
    """Whether it is in exactnuc's own format, where a key that is not known is an error."""
    if not isinstance(value, Mapping):
        return False
    if str(value.get("format")).startswith("exactnuc") or "values_file" in value:
        return True
    kind = value.get("type")
    if isinstance(kind, str) and kind != "table" and re.match("[a-z]", kind):
        # Other tools' files have a `type` too.
        return _is_known_type(kind) or not {"values", "data"} & set(value)
    if "corners" in value or ("values" in value and _are_parameters(value.get("parameters"))):
        return True
    values = value.get("values")
    if isinstance(values, Mapping):
        is_plain = not only_count(list(values)) and not any(map(is_collection, values.values()))
    else:
        is_plain = isinstance(values, list) and not any(map(is_collection, values))
    return is_plain and set(value) <= _TABLE_KEYS and type(value.get("players")) is not int


def _is_known_type(name: object) -> bool:
    from exactnuc.games.types import TYPES

    return name in ("table", "family", *TYPES)


def _are_parameters(parameters: object) -> bool:
    """A family's have ranges, where another tool's settings have values."""
    if isinstance(parameters, Mapping):
        return any(isinstance(part, list) for part in parameters.values())
    return parameters is not None


def game_member(document: Any, context: ReadContext) -> Member:
    """The member that the user named, or else the only one that makes a whole game."""
    if is_game_object(document) and "values" not in document:
        context.refuse_unfollowed("key")
    start = pointed_member(document, lambda root: _candidates(root, context), context)
    return _only_game(start, context)


def _candidates(start: Member, context: ReadContext) -> list[Member]:
    """Those that make a whole game. Three weights or seven shares are as long as one, too."""
    found = found_in(start, lambda member: _is_typed(member) or _holds_game(member, context))
    return [x for x in found if not _is_per_player(x) or _names_its_coalitions(x, context)]


def _only_game(start: Member, context: ReadContext) -> Member:
    if is_game_object(start.value) or not any(start.children()) or _holds_game(start, context):
        return start
    found = _candidates(start, context)
    evident = [member for member in found if _is_evident(member, context)]
    # What is named as the values is not passed over for being spoilt.
    if not any(map(_is_named_as_values, evident)):
        named = found_in(
            start, lambda x: x is not start and _is_named_as_values(x) and not any(x.children())
        )
        evident += [
            x for x in named if evident and not _is_per_player(x) and not _is_inside(x, evident)
        ]
    if evident and all(member.holder is evident[0].holder for member in evident):
        choice = evident_choice([member.name for member in evident], (), context)
        if choice is not None:
            return evident[choice]
    if evident:
        raise choose_member(f"{len(evident)} members could be the game", evident, context)
    if isinstance(start.value, list):
        return start
    # Let the likeliest member say what it lacks.
    children = [child for child in start.children() if not _is_per_player(child)]
    likely = [child for child in children if _is_named_as_values(child)]
    if not found and len(likely or children) == 1:
        return _only_game((likely or children)[0], context)
    cause = "it has neither a 'type' nor a member that is plainly a game's values"
    if not children:
        raise InputError(f"{context.source}: {cause}")
    raise choose_member(cause, found or children, context)


def _is_typed(member: Member) -> bool:
    """Whether it is a game object that is more than its `values`."""
    value = member.value
    if not is_game_object(value):
        return False
    is_table = "values" in value and "parameters" not in value
    return member.name == "game" or (_is_known_type(value.get("type", "table")) and not is_table)


def _holds_game(member: Member, context: ReadContext) -> bool:
    if isinstance(member.value, Mapping) and any(map(is_collection, member.value.values())):
        return False
    try:
        contents = member_contents(member, context.attempt())
    except PointerError:
        return True
    except InputError:
        return False
    if isinstance(contents, Listed):
        return len(contents.numbers) > 2 and context.fits(len(contents.numbers))
    if len(contents.labels) < 3 and not context.sparse:
        return False
    return is_whole(contents, context) or (context.sparse and are_labels(contents.labels, context))


def _is_inside(member: Member, others: list[Member]) -> bool:
    return any(each.value is other.value for each in member.lineage for other in others)


def _is_per_player(member: Member) -> bool:
    return not isinstance(member.value, Mapping) and bool(_PER_PLAYER_KEY.fullmatch(member.name))


def _is_named_as_values(member: Member) -> bool:
    return member.name in ("game", "data") or names_values(member.name)


def _is_evident(member: Member, context: ReadContext) -> bool:
    """A short bare list needs a reason to be the game: `costs` may be an airport's."""
    if is_derived(member.name):
        return False
    if not isinstance(member.value, list) or len(member.value) > 7:
        return True
    is_named = _is_named_as_values(member) and not says_cost(member.name)
    return is_named or _names_its_coalitions(member, context)


def _names_its_coalitions(member: Member, context: ReadContext) -> bool:
    try:
        contents = member_contents(member, context.attempt())
    except PointerError:
        return True
    return isinstance(contents, Labelled) and not only_count(contents.labels)


def member_contents(member: Member, context: ReadContext) -> Labelled | Listed:
    """Its values, with the coalitions that a member of the same length gives them."""
    contents = json_contents(member.value, context)
    if isinstance(contents, Labelled) and not only_count(contents.labels):
        return contents
    found = {
        name: rows
        for name, part in member.siblings.items()
        if (rows := _labelled_by(name, part, contents, context))
    }
    if len(found) > 1:
        whole = {name: rows for name, rows in found.items() if not rows.are_masks}
        found = dict([next(iter((whole or found).items()))]) if len(whole) < 2 else whole
    if len(found) > 1:
        first, second, *_ = map(quoted, found)
        raise InputError(f"{context.source}: both {first} and {second} may be the coalitions")
    for name, rows in found.items():
        context.notes.append(f"coalitions from key {quoted(name)}")
        return rows
    return contents


def _labelled_by(
    name: str, part: Any, contents: Labelled | Listed, context: ReadContext
) -> Labelled | None:
    count = len(contents.numbers)
    if isinstance(part, Mapping) and isinstance(contents, Labelled):  # as pandas writes columns
        part = list(part.values()) if list(part) == contents.labels else None
    if not isinstance(part, list | np.ndarray) or _PLAYERS_KEY.fullmatch(name):
        return None
    flags = _flags(part, count)
    if flags is None and len(part) != count:
        return None
    rows = Labelled([], list(contents.numbers), entry_place)
    if flags is not None:
        labels, players = memberships(flags)
        return replace(rows, labels=labels, players=players)
    is_named = bool(LABEL_HEADING.fullmatch(name) or MASK_HEADING.fullmatch(name))
    if isinstance(part, np.ndarray) and is_named and is_vector(part) and part.dtype.kind in "iuf":
        part = list(_members(part.reshape(-1)))
    if not is_named and not all(isinstance(x, str | list) for x in part):
        return None
    try:
        rows = replace(rows, labels=[to_label(_members(x), context.source) for x in part])
    except InputError:
        if is_named:
            raise
        return None
    rows = replace(rows, are_masks=bool(MASK_HEADING.fullmatch(name)))
    return rows if is_named or are_labels(rows.labels, context) else None


def _members(cell: Any) -> Any:
    """MATLAB keeps players' numbers as floats."""
    if isinstance(cell, np.ndarray) and cell.dtype.kind == "f":
        return [int(x) if x.is_integer() else x for x in cell.reshape(-1).tolist()]
    return cell


def _flags(part: Any, count: int) -> Any:
    """The part as `count` distinct 0/1 rows, if it is that."""
    if isinstance(part, list):
        if not all(isinstance(row, list) and len(row) == len(part[0]) for row in part):
            return None
        if any(is_collection(cell) for row in part for cell in row):
            return None
        part = np.array(part, dtype=object)
    if part.ndim != 2 or count not in part.shape or min(part.shape) < 2 or not are_flags(part):
        return None
    return part if len(part) == count else part.T


@dataclass
class Facts:
    """What the objects around the values say of the game."""

    kind: Any = None
    order: Any = None
    players: Any = None
    constraints: Any = None
    count: int | None = None


def facts_about(member: Member, context: ReadContext) -> Facts:
    """The nearest word counts. Any other text may say "cost", and so is a heading."""
    facts = Facts()
    context.headings += [each.name for each in member.lineage]
    for name, part in _beside(member):
        if name in ("kind", "order", "constraints"):
            if getattr(facts, name) is None:
                setattr(facts, name, part)
        elif COUNT_HEADING.fullmatch(name) and type(part) is int:
            facts.count = facts.count or part
        elif _PLAYERS_KEY.fullmatch(name) and isinstance(part, list | np.ndarray):
            if facts.players is None and not any(map(is_collection, part)):
                facts.players = list(_members(part))
        elif part is not None:
            _refuse_misspelt(name, part, context)
            if isinstance(part, str) or part is True:
                context.headings.append(name if part is True else part)
    return facts


def _beside(member: Member) -> Iterator[tuple[str, Any]]:
    for each in member.lineage:
        yield from each.siblings.items()
        for name, part in each.siblings.items():
            if _METADATA_KEY.fullmatch(name) and isinstance(part, Mapping):
                yield from part.items()


def _refuse_misspelt(name: str, part: object, context: ReadContext) -> None:
    if _UNREAD_KEY.fullmatch(name) and not isinstance(part, bool):
        raise InputError(
            f"{context.source}: the key {quoted(name)} is not read, and may change the values; "
            "give the values themselves, without it"
        )
    known = ("kind", "order") if isinstance(part, str) else ("players", "constraints")
    is_alike = isinstance(part, str | list)
    meant = get_close_matches(name.lower(), known, 1, 0.75) if is_alike else []
    if isinstance(part, str) and part in ORDERS:
        meant = ["order"]
    if meant:
        raise InputError(
            f"{context.source}: a game has no key {quoted(name)}; did you mean '{meant[0]}'?"
        )
