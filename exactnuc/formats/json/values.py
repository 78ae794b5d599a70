"""Parsed JSON that is not a game object: a list, an object by label, or records."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.formats.arrays.matrices import array_contents
from exactnuc.formats.choices import PointerError, chosen_column
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.numerals import is_numeral, plain_numerals
from exactnuc.games.labels.headings import (
    BOOKKEEPING_HEADING,
    LABEL_HEADING,
    MASK_HEADING,
    column_choices,
    named_column,
)
from exactnuc.games.labels.labels import Places, Unread
from exactnuc.games.labels.rows import to_label
from exactnuc.games.masks import player_numbers

_REMARK_KEYS = ("title", "source", "name", "description", "comment")


def entry_place(index: int) -> str:
    return f"entry {index + 1:,}"


def json_contents(document: Any, context: ReadContext) -> Labelled | Listed:
    if isinstance(document, np.ndarray):
        return array_contents(document, context)
    if isinstance(document, Mapping):
        remarks = [key for key in _REMARK_KEYS if _is_words(document.get(key))]
        context.headings += [document[key] for key in remarks]
        keys = [key for key in document if key not in remarks]

        def key(index: int) -> str:
            return f"key {quoted(keys[index])}"

        return Labelled(keys, _numbers([document[k] for k in keys], key, context), key)
    if not isinstance(document, list):
        raise InputError(f"{context.source}: {quoted(document)} is not a list or an object")
    if len(document) == 1 and isinstance(document[0], list) and not _is_pair(document[0]):
        return json_contents(document[0], context)
    if document and all(isinstance(item, Mapping) for item in document):
        pairs = _records(document, context)
    elif document and all(map(_is_pair, document)):
        pairs = document
    elif _is_matrix(document):
        return array_contents(np.array(document, dtype=object), context)
    else:
        column = all(isinstance(item, list) and len(item) == 1 for item in document)
        return Listed(
            _numbers([x[0] for x in document] if column else document, entry_place, context)
        )
    labels = [
        to_label(pair[0], f"{context.source}, {entry_place(k)}") for k, pair in enumerate(pairs)
    ]
    return Labelled(
        labels, _numbers([pair[1] for pair in pairs], entry_place, context), entry_place
    )


def _is_pair(item: object) -> bool:
    """Such as [[1, 2], 7] or ["A+B", 7]."""
    return isinstance(item, list) and len(item) == 2 and isinstance(item[0], list | str)


def _is_words(item: object) -> bool:
    return isinstance(item, str) and not is_numeral(item)


def _is_matrix(rows: list[Any]) -> bool:
    return len(rows) > 2 and all(
        isinstance(row, list)
        and len(row) == len(rows[0]) > 2
        and all(type(cell) in (int, Decimal) for cell in row)
        for row in rows
    )


def _records(records: list[Mapping[str, Any]], context: ReadContext) -> list[tuple[Any, Any]]:
    """Each key is a column, and one is chosen as in a CSV."""
    keys = list(records[0])
    labels = [key for key in keys if LABEL_HEADING.fullmatch(key)]
    masks = [key for key in keys if MASK_HEADING.fullmatch(key) and not labels]
    if masks and all(type(x.get(masks[0])) is int and x[masks[0]] >= 0 for x in records):
        labels = masks
        records = [{**x, masks[0]: player_numbers(x[masks[0]])} for x in records]
    numeric = [
        key
        for key in keys
        if key not in labels and any(_is_number(record.get(key)) for record in records[:200])
    ]
    numeric = [key for key in numeric if not BOOKKEEPING_HEADING.fullmatch(key)] or numeric
    if len(labels) != 1 or not numeric:
        wanted = "'coalition' and 'value'" if context.players is None else "'player' and 'share'"
        raise context.error(entry_place(0), f"expected the keys {wanted}")
    numbers = [keys.index(key) + 1 for key in numeric]
    if (name := context.follow("column")) is None:
        columns = ([record.get(key) for record in records] for key in numeric)
        found: int | None = chosen_column(numeric, numbers, columns, context)
    else:
        found = named_column(name, numeric, numbers)
    if found is None:
        raise PointerError(
            f"{context.source}: the records have no number {quoted(name)}; "
            + context.choose("column", column_choices(numeric, numbers))
        )
    label, value = labels[0], numeric[found]
    context.headings.append(value)
    context.unread += [Unread(f"the key {quoted(key)}") for key in numeric if key != value]
    if len(numeric) > 1 or name:
        context.notes.append(f"values from column {quoted(value)}")
    for index, record in enumerate(records):
        if label not in record or value not in record:
            raise context.error(
                entry_place(index), f"expected the keys {quoted(label)} and {quoted(value)}"
            )
    return [(record[label], record[value]) for record in records]


def _is_number(item: object) -> bool:
    return type(item) in (int, float, Decimal) or (isinstance(item, str) and is_numeral(item))


def _numbers(items: list[Any], place: Places, context: ReadContext) -> list[Any]:
    """JSON's own numbers stay as they are. Those in strings may be written in any way."""
    texts = []
    for index, item in enumerate(items):
        if isinstance(item, str):
            texts.append(index)
        elif isinstance(item, bool | list | Mapping | np.ndarray) or item is None:
            spelling = {"None": "null", "True": "true", "False": "false"}
            shown = spelling[str(item)] if item is None or isinstance(item, bool) else quoted(item)
            raise context.error(place(index), f"{shown} is not a number")
    numbers = list(items)
    numerals = plain_numerals([items[k] for k in texts], lambda k: place(texts[k]), context)
    for index, numeral in zip(texts, numerals, strict=True):
        numbers[index] = numeral
    return numbers
