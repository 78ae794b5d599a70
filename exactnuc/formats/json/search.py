"""Finding the game in a document that holds other things too, and what is said beside it."""

import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.formats.choices import PointerError, evident_choice
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.json.members import (
    Member,
    choose_member,
    found_in,
    is_collection,
    pointed_member,
)
from exactnuc.formats.json.siblings import member_contents
from exactnuc.formats.label_sets import are_labels, is_whole, only_count
from exactnuc.games.labels.headings import is_derived, names_values, says_cost

REMARK_KEYS = ("title", "source")

_FACT_KEYS = ("kind", "order", "players", "constraints")
_TABLE_KEYS = {"type", "values", "counts", *_FACT_KEYS, *REMARK_KEYS}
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
    from exactnuc.games.listed.reading import LISTED_TYPES
    from exactnuc.games.rules.registry import TYPES

    return name in ("table", "family", *TYPES, *LISTED_TYPES)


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
        if not likely and sum(isinstance(x, Real | Decimal) for x in start.value.values()) > 1:
            return start  # values by coalition, of which one is spoilt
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
    is_table = "values" in value and not {"parameters", "coalitions"} & set(value)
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
    if isinstance(member.value, np.ndarray) and not member.siblings:
        return False  # an archive's only array
    return not isinstance(member.value, Mapping) and bool(_PER_PLAYER_KEY.fullmatch(member.name))


def _is_named_as_values(member: Member) -> bool:
    return member.name in ("game", "data") or names_values(member.name)


def _is_evident(member: Member, context: ReadContext) -> bool:
    """A short bare list needs a reason to be the game: `costs` may be an airport's."""
    if is_derived(member.name) and member.siblings:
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
