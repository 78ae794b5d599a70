"""Strict JSON: exact numbers, no repeated keys, and bounded nesting."""

import json
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_EXPONENT, parse_rational
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ParsedJSON, ReadContext
from exactnuc.formats.text import MAX_NESTING, too_deep

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = re.compile(r"[^\[\]{}]+")
_SURELY_SHORT = 100


class NotJSONError(InputError):
    """The text breaks JSON's grammar, so it may be in another form."""


def read_json(text: str, context: ReadContext) -> ParsedJSON | None:
    # Only JSON holds a game object, so its own message is the useful one.
    if re.match(r"\s*+\{", text) and re.search(r"[\"']\s*+:\s*+[\[{]", text):
        return ParsedJSON(parse_json(text, context.source))
    return json_or_none(text, context)


def json_or_none(text: str, context: ReadContext) -> ParsedJSON | None:
    if not re.match(r"\s*+[\[{]", text):
        return None
    try:
        return ParsedJSON(parse_json(text, context.source))
    except NotJSONError:
        return None


def parse_json(text: str, place: str) -> Any:
    """Parse JSON. A number with a point or an exponent becomes a `Decimal`, digit for digit."""

    def integer(token: str) -> int:
        return int(token) if len(token) < _SURELY_SHORT else int(parse_rational(token, place))

    def decimal(token: str) -> Decimal:
        exponent = token.lower().partition("e")[2].lstrip("+-")
        if len(token) >= _SURELY_SHORT or len(exponent) >= len(str(MAX_EXPONENT)):
            parse_rational(token, place)
        return Decimal(token)

    def constant(token: str) -> None:
        blanked = _STRING.sub('""', text)
        line = blanked.count("\n", 0, blanked.find(token)) + 1
        raise InputError(f"{place}, line {line}: {token} is not a finite number")

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{place}: the key {quoted(key)} appears twice{_lines(key, text)}")
            found[key] = value
        return found

    _refuse_deep(text, place)
    try:
        return json.loads(
            text,
            parse_int=integer,
            parse_float=decimal,
            parse_constant=constant,
            object_pairs_hook=mapping,
        )
    except json.JSONDecodeError as error:
        raise NotJSONError(
            f"{place}, line {error.lineno}, column {error.colno}: not valid JSON: "
            + error.msg.removesuffix(" at").removesuffix(" starting")
        ) from error


def _refuse_deep(text: str, place: str) -> None:
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    brackets = _NOT_BRACKETS.sub("", _STRING.sub("", text))
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    if any(depth > MAX_NESTING for depth in depths):
        raise too_deep(place)


def _lines(key: str, text: str) -> str:
    """Where a key stands, if it stands in just two places."""
    spellings = {re.escape(json.dumps(key, ensure_ascii=plain)) for plain in (True, False)}
    starts = [match.start() for match in re.finditer(rf"(?:{'|'.join(spellings)})\s*:", text)]
    if len(starts) != 2:
        return ""
    first, second = (text.count("\n", 0, start) + 1 for start in starts)
    return f", on line {first}" if first == second else f", on lines {first} and {second}"
