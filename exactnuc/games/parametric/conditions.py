"""Linear conditions on the parameters, from text and sympy relations. Nothing is run."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any, NamedTuple

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import primitive, rational_texts
from exactnuc.base.text import quoted
from exactnuc.games.parametric.expressions import MAX_LENGTH, MAX_NESTING, Reader, is_sympy
from exactnuc.games.parametric.polyhedra import Whole
from exactnuc.games.parametric.terms import Term, term_text

MAX_INEQUALITIES = 1_000

_RELATION = re.compile(r"(<=|>=|==|!=|[<>=≤≥≠])")
_SPELLINGS = {"≤": "<=", "≥": ">=", "=": "==", "≠": "!="}


class TermComparison(NamedTuple):
    """left ≤ right, or left < right, with the sides as their author wrote them."""

    left: Term
    right: Term
    is_strict: bool = False

    @property
    def halfspace(self) -> Whole:
        return primitive([b - a for a, b in zip(self.left, self.right, strict=True)])


Where = tuple[TermComparison, ...]  # all of them hold
Alternatives = list[Where]  # one of them holds


def halfspaces_of(where: Where) -> list[Whole]:
    return [comparison.halfspace for comparison in where]


def solved_for(halfspaces: Iterable[Whole], axes: Sequence[int]) -> Where:
    """Each halfspace as a bound on the first of the axes that it has, lower bounds first."""
    bounds = []
    for halfspace in halfspaces:
        axis = next(axis for axis in axes if halfspace[axis + 1])
        slope = halfspace[axis + 1]
        alone = tuple(Fraction(k == axis + 1) for k in range(len(halfspace)))
        rest = tuple(own - Fraction(a, slope) for own, a in zip(alone, halfspace, strict=True))
        sides = (rest, alone) if slope > 0 else (alone, rest)
        bounds.append((axes.index(axis), slope < 0, TermComparison(*sides)))
    return tuple(comparison for _, _, comparison in sorted(bounds))


def chains(where: Where, shown: Callable[[Term], str], at_most: str = "<=") -> list[str]:
    """Such as '0 <= a <= b' and 'c = 1'."""
    texts: list[str] = []
    end: Term | None = None  # of the last chain
    waiting = list(where)
    while waiting:
        left, right, _ = waiting.pop(0)
        sign = at_most
        if waiting and waiting[0][:2] == (right, left):
            sign = "="
            del waiting[0]
        start = texts.pop() if left == end else shown(left)
        texts.append(f"{start} {sign} {shown(right)}")
        end = right
    return texts


def where_text(where: Where, parameters: Sequence[str]) -> str:
    return " and ".join(chains(where, lambda term: term_text(term, parameters)))


def describe_where(where: Where) -> list[list[list[str]]]:
    return [[rational_texts(left), rational_texts(right)] for left, right, _ in where]


def read_condition(given: object, reader: Reader, place: str) -> Alternatives:
    """Text, a sympy condition, or a list of them and of a certificate's pairs of terms."""
    listed = given if isinstance(given, list | tuple) else [given]
    if len(listed) > MAX_INEQUALITIES:
        raise LimitError(f"{place}: at most {MAX_INEQUALITIES:,} inequalities are allowed")
    places = [f"{place}, entry {k}" for k in range(1, len(listed) + 1)]
    pairs = zip(listed, places if listed is given else [place], strict=True)
    return _all_of([_one_condition(each, reader, at) for each, at in pairs])


def _all_of(conditions: Sequence[Alternatives]) -> Alternatives:
    longest = sum(max(map(len, alternatives), default=0) for alternatives in conditions)
    if prod(map(len, conditions)) * longest > MAX_INEQUALITIES:
        raise LimitError(f"a condition may expand to at most {MAX_INEQUALITIES:,} inequalities")
    return [sum(choice, ()) for choice in product(*conditions)]


def _one_condition(given: object, reader: Reader, place: str) -> Alternatives:
    if isinstance(given, str):
        return _from_text(given, reader, place)
    if is_sympy(given):
        return _from_sympy(given, reader, place, 0)
    if isinstance(given, list | tuple) and [type(side) for side in given] == [list, list]:
        return _related(given[0], "<=", given[1], reader, place)
    hint = "; Python has decided it already, so write sympy.Eq for ==" * isinstance(given, bool)
    raise InputError(f"{place}: {quoted(given)} is not an inequality such as '0 <= t'{hint}")


def _from_text(text: str, reader: Reader, place: str) -> Alternatives:
    if len(text) > MAX_LENGTH:
        raise LimitError(f"{place}: a condition may have at most {MAX_LENGTH:,} characters")
    if text.strip() == "otherwise":
        return [()]
    alternatives = []
    for alternative in re.split(r"(?<=\s)or(?=\s)", text):
        relations = []
        for chain in re.split(r"(?<=\s)and(?=\s)", alternative.strip().removesuffix(",")):
            parts = [part.strip() for part in _RELATION.split(chain)]
            if len(parts) == 1:
                raise InputError(f"{place}: {quoted(chain)} is not an inequality such as '0 <= t'")
            for (left, right), sign in zip(pairwise(parts[::2]), parts[1::2], strict=True):
                relations.append(_related(left, _SPELLINGS.get(sign, sign), right, reader, place))
        alternatives += _all_of(relations)
    return alternatives


def _from_sympy(node: Any, reader: Reader, place: str, depth: int) -> Alternatives:
    sympy = sys.modules["sympy"]
    if depth > MAX_NESTING:
        raise LimitError(f"{place}: a condition may be nested at most {MAX_NESTING} deep")
    if node is sympy.true or node is sympy.false:
        return [()] if node else []
    if node.is_Relational:
        return _related(node.lhs, node.rel_op, node.rhs, reader, place)
    if isinstance(node, sympy.Not | sympy.ITE):
        return _from_sympy(node.to_nnf(simplify=False), reader, place, depth + 1)
    if not isinstance(node, sympy.And | sympy.Or):
        raise InputError(f"{place}: {quoted(node)} is not an inequality such as '0 <= t'")
    parts = [_from_sympy(part, reader, place, depth + 1) for part in node.args]
    return _all_of(parts) if isinstance(node, sympy.And) else [w for part in parts for w in part]


def _related(left: object, sign: str, right: object, reader: Reader, place: str) -> Alternatives:
    if sign in (">", ">="):
        return _related(right, sign.replace(">", "<"), left, reader, place)
    if sign in ("==", "!="):
        ways = ("<=", ">=") if sign == "==" else ("<", ">")
        first, second = (_related(left, way, right, reader, place) for way in ways)
        return _all_of([first, second]) if sign == "==" else first + second
    low, high = reader.value(left, place), reader.value(right, place)

    def under(term: Term) -> Alternatives:
        each = [TermComparison(term, other, sign == "<") for other in high.terms]
        return [tuple(each)] if high.pick == "min" else [(one,) for one in each]

    # A max is small if all its terms are, and a min if one is.
    parts = [under(term) for term in low.terms]
    return _all_of(parts) if low.pick == "max" else [where for part in parts for where in part]
