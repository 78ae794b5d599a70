"""Values and formulas from text, sympy expressions and a certificate's lists. Nothing is run."""

import operator
import re
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import as_list, parse_rational, to_rational, to_vector
from exactnuc.base.text import printable, quoted
from exactnuc.games.parametric.terms import Term, Value, affine, extreme, picked_from

MAX_LENGTH = 25_000
MAX_TOKENS = 2_000
MAX_NESTING = 50

_NAME = r"[^\W\d]\w*"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|{_NAME}|\*\*|\S")
_ALLOWED = "use numbers, parameters, + - * /, max, min and abs"


def is_sympy(thing: object) -> bool:
    """Whoever made a sympy object has imported sympy, so there is no need to import it here."""
    return "sympy" in sys.modules and isinstance(thing, sys.modules["sympy"].Basic)


def entries(items: Any, place: str) -> list[object]:
    """As `as_list`, where a sympy row or column is a list too."""
    is_vector = getattr(items, "is_Matrix", False) and 1 in items.shape
    return list(items) if is_vector else as_list(items, place)


class Reader:
    """Reads values in some parameters, and notes the sympy symbols that stood for them."""

    def __init__(self, parameters: Sequence[str]) -> None:
        self.parameters = parameters
        self.symbols: dict[str, Any] = {}

    def value(self, given: object, place: str) -> Value:
        if isinstance(given, Mapping):
            if list(given) not in (["max"], ["min"]):
                raise InputError(f"{place}: an object here has one key, 'max' or 'min'")
            ((pick, listed),) = given.items()
            terms = [self._listed_term(term, place) for term in as_list(listed, place)]
            if not terms:
                raise InputError(f"{place}: a {pick} needs at least one term")
            return extreme(pick, terms)
        if isinstance(given, list | tuple):
            return affine(self._listed_term(given, place))
        if not (isinstance(given, str) or is_sympy(given)):
            return self.number(to_rational(given, place))
        try:
            return _Parser(given, self).whole() if isinstance(given, str) else self._walk(given, 0)
        except InputError as error:
            raise type(error)(f"{place}, {quoted(given)}: {error}") from None

    def number(self, number: Fraction) -> Value:
        return affine((number, *(Fraction(0) for _ in self.parameters)))

    def parameter(self, name: str) -> Value:
        if name not in self.parameters:
            known = printable(", ".join(self.parameters))
            raise InputError(f"{quoted(name)} is not a parameter; the family has {known}")
        return affine((Fraction(0), *(Fraction(name == other) for other in self.parameters)))

    def _listed_term(self, given: object, place: str) -> Term:
        term = to_vector(given, place)
        if len(term) != len(self.parameters) + 1:
            raise InputError(
                f"{place}: a term as a list has {len(self.parameters) + 1} numbers, the constant "
                "and then a coefficient for each parameter"
            )
        return term

    def _walk(self, node: Any, depth: int) -> Value:
        _refuse_deep(depth)
        if node.is_Rational or node.is_Float:
            return self.number(to_rational(node, "a number"))
        if node.is_Symbol:
            self.symbols.setdefault(node.name, node)
            return self.parameter(node.name)
        if node.is_Pow:
            raise InputError("a power, root or division by a parameter is not linear")
        sympy = sys.modules["sympy"]
        if not isinstance(node, sympy.Add | sympy.Mul | sympy.Max | sympy.Min | sympy.Abs):
            raise InputError(f"{quoted(type(node).__name__)} is not linear or rational; {_ALLOWED}")
        parts = [self._walk(part, depth + 1) for part in node.args]
        if node.is_Add or node.is_Mul:
            return reduce(operator.add if node.is_Add else operator.mul, parts)
        return _applied(type(node).__name__.lower(), parts)


def _refuse_deep(depth: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"an expression may be nested at most {MAX_NESTING} deep")


def _applied(function: str, parts: list[Value]) -> Value:
    if function != "abs":
        return picked_from("max" if function == "max" else "min", parts)
    if len(parts) != 1:
        raise InputError("abs takes one term")
    return picked_from("max", [parts[0], -parts[0]])


def split_shares(text: str) -> list[object]:
    """Cut a formula at the commas, semicolons and line ends that are outside brackets."""
    text = text.strip()
    shares = _split(text)
    if len(shares) == 1 and text[:1] + text[-1:] in ("()", "[]") and len(_split(text[1:-1])) > 1:
        shares = _split(text[1:-1].strip())
    return list(shares)


def _split(text: str) -> list[str]:
    shares, start, depth = [], 0, 0
    for mark in re.finditer(r"[()\[\]]|[,;]\s*|\n\s*", text):
        if mark[0] in ("(", "[", ")", "]"):
            depth += 1 if mark[0] in "([" else -1
        elif depth == 0:
            shares.append(text[start : mark.start()])
            start = mark.end()
    return [*shares, text[start:]]


class _Parser:
    """Recursive descent: a sum of products of signed numbers, parameters, calls and brackets."""

    def __init__(self, text: str, reader: Reader) -> None:
        if len(text) > MAX_LENGTH:
            raise LimitError(f"an expression may have at most {MAX_LENGTH:,} characters")
        for name in reader.parameters:
            if not re.fullmatch(_NAME, name):
                raise InputError(
                    f"the parameter {quoted(name)} cannot be written in an expression; give it a "
                    "name of letters, digits and _ that starts with a letter"
                )
        tokens = _TOKEN.findall(text.replace("\N{MINUS SIGN}", "-"))
        if len(tokens) > MAX_TOKENS:
            raise LimitError(f"an expression may have at most {MAX_TOKENS:,} symbols")
        self.reader = reader
        self.ahead: list[str] = ["", *reversed(tokens)]  # the next is last, and "" is the end

    def whole(self) -> Value:
        value = self._sum(0)
        self._expect("")
        return value

    def _take(self, *tokens: str) -> str | None:
        return self.ahead.pop() if self.ahead[-1] in tokens else None

    def _expect(self, token: str) -> None:
        found = self.ahead[-1]
        if self._take(token) is not None:
            return
        if found in ("**", "^"):
            raise InputError("a power is not linear")
        if found == "(" or re.fullmatch(f"{_NAME}|{_NUMBER}", found):
            raise InputError(f"an operator is missing before {quoted(found)}; write 2*t, not 2t")
        raise InputError(f"unexpected {quoted(found)}; {_ALLOWED}" if found else "a ')' is missing")

    def _sum(self, depth: int) -> Value:
        _refuse_deep(depth)
        value = self._product(depth)
        while sign := self._take("+", "-"):
            part = self._product(depth)
            value += part if sign == "+" else -part
        return value

    def _product(self, depth: int) -> Value:
        value = self._signed(depth)
        while sign := self._take("*", "/"):
            part = self._signed(depth)
            value = value * part if sign == "*" else value / part
        return value

    def _signed(self, depth: int) -> Value:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign == "-"
        value = self._atom(depth)
        return -value if negative else value

    def _atom(self, depth: int) -> Value:
        token = self.ahead.pop()
        if token == "(":
            value = self._sum(depth + 1)
            self._expect(")")
            return value
        if re.fullmatch(_NUMBER, token):
            return self.reader.number(parse_rational(token, "a number"))
        if not re.fullmatch(_NAME, token):
            raise InputError(
                f"unexpected {quoted(token)}; {_ALLOWED}" if token else "a term is missing"
            )
        if token.lower() in ("max", "min", "abs") and self._take("("):
            parts = [self._sum(depth + 1)]
            while self._take(","):
                parts.append(self._sum(depth + 1))
            self._expect(")")
            return _applied(token.lower(), parts)
        if self.ahead[-1] == "(" and token not in self.reader.parameters:
            raise InputError(f"the function {quoted(token)} is not linear; {_ALLOWED}")
        return self.reader.parameter(token)
