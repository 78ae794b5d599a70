"""Parsed JSON that is not a game object: a list, an object by label, or records."""

from collections.abc import Mapping
from typing import Any

from exactnuc.errors import InputError
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.numerals import plain_numerals
from exactnuc.formats.sheets.columns import LABEL_HEADING, VALUE_HEADING
from exactnuc.games.labelled.labels import Places
from exactnuc.games.labelled.rows import to_label
from exactnuc.text import quoted


def json_contents(document: Any, context: ReadContext) -> Labelled | Listed:
    def entry(index: int) -> str:
        return f"entry {index + 1:,}"

    if isinstance(document, Mapping):
        keys = list(document)

        def key(index: int) -> str:
            return f"key {quoted(keys[index])}"

        return Labelled(keys, _numbers(list(document.values()), key, context), key)
    if not isinstance(document, list):
        raise InputError(f"{context.source}: {quoted(document)} is not a list or an object")
    if len(document) == 1 and isinstance(document[0], list) and not _is_pair(document[0]):
        return json_contents(document[0], context)
    if document and all(isinstance(item, Mapping) for item in document):
        pairs = [_record(item, entry(index), context) for index, item in enumerate(document)]
    elif document and all(map(_is_pair, document)):
        pairs = document
    else:
        column = all(isinstance(item, list) and len(item) == 1 for item in document)
        return Listed(_numbers([x[0] for x in document] if column else document, entry, context))
    labels = [to_label(pair[0], f"{context.source}, {entry(k)}") for k, pair in enumerate(pairs)]
    return Labelled(labels, _numbers([pair[1] for pair in pairs], entry, context), entry)


def _is_pair(item: object) -> bool:
    """Such as [[1, 2], 7] or ["A+B", 7]."""
    return isinstance(item, list) and len(item) == 2 and isinstance(item[0], list | str)


def _record(record: Mapping[str, Any], place: str, context: ReadContext) -> tuple[Any, Any]:
    labels = [key for key in record if LABEL_HEADING.fullmatch(key)]
    values = [key for key in record if VALUE_HEADING.fullmatch(key) and key not in labels]
    if len(labels) != 1 or len(values) != 1:
        wanted = "'coalition' and 'value'" if context.players is None else "'player' and 'share'"
        raise context.error(place, f"expected the keys {wanted}")
    if values[0] not in context.headings[-5:]:
        context.headings.append(values[0])
    return record[labels[0]], record[values[0]]


def _numbers(items: list[Any], place: Places, context: ReadContext) -> list[Any]:
    """JSON's own numbers stay as they are. Those in strings may be written in any way."""
    texts = []
    for index, item in enumerate(items):
        if isinstance(item, str):
            texts.append(index)
        elif isinstance(item, bool | list | Mapping) or item is None:
            spelling = {"None": "null", "True": "true", "False": "false"}
            shown = quoted(item) if isinstance(item, list | Mapping) else spelling[str(item)]
            raise context.error(place(index), f"{shown} is not a number")
    numbers = list(items)
    numerals = plain_numerals([items[k] for k in texts], lambda k: place(texts[k]), context)
    for index, numeral in zip(texts, numerals, strict=True):
        numbers[index] = numeral
    return numbers
