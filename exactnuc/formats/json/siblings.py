"""Values whose coalitions are in another member of the same length."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.formats.arrays.matrices import are_flags, is_vector, memberships
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.json.members import Member, is_collection
from exactnuc.formats.json.values import entry_place, json_contents
from exactnuc.formats.label_sets import are_labels, only_count
from exactnuc.games.labels.headings import LABEL_HEADING, MASK_HEADING
from exactnuc.games.labels.rows import to_label

PLAYERS_KEY = re.compile(r"players|agents|(?:player|agent)_?(?:names|labels)", re.I)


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
        found = {name: rows for name, rows in found.items() if not rows.are_masks} or found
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
    if not isinstance(part, list | np.ndarray) or PLAYERS_KEY.fullmatch(name):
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
        part = list(whole_numbers(part.reshape(-1)))
    if not is_named and not all(isinstance(x, str | list) for x in part):
        return None
    try:
        rows = replace(rows, labels=[to_label(whole_numbers(x), context.source) for x in part])
    except InputError:
        if is_named:
            raise
        return None
    rows = replace(rows, are_masks=bool(MASK_HEADING.fullmatch(name)))
    return rows if is_named or are_labels(rows.labels, context) else None


def whole_numbers(cell: Any) -> Any:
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
