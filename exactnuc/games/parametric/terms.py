"""Affine terms, and the max or min of several.

A term is a constant, then a coefficient for each parameter. Its value at a generator, (1, t) for a
point or (0, d) for a direction, is their inner product.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import MAX_DIGITS, Vector, dot, rational_text
from exactnuc.base.text import printable

Term = Vector
Formula = tuple[Term, ...]

Pick = Literal["max", "min"]

MAX_TERMS = 100
_TOO_LARGE = 10**MAX_DIGITS


@dataclass(frozen=True)
class Value:
    """The "max" or "min" of some terms, in one standard form. Build one with `extreme`.

    The operators raise InputError, with no place, where the result is not of this form.
    """

    pick: Pick
    terms: tuple[Term, ...]

    @property
    def constant(self) -> Fraction | None:
        """The number that this is, if no parameter matters."""
        return self.terms[0][0] if len(self.terms) == 1 and not any(self.terms[0][1:]) else None

    def at(self, generator: Vector) -> Fraction:
        values = (dot(term, generator) for term in self.terms)
        return max(values) if self.pick == "max" else min(values)

    def scaled(self, factor: Fraction) -> "Value":
        opposite: Pick = "min" if self.pick == "max" else "max"
        pick = self.pick if factor >= 0 else opposite
        return extreme(pick, (tuple(factor * entry for entry in term) for term in self.terms))

    def __neg__(self) -> "Value":
        return self.scaled(Fraction(-1))

    def __add__(self, other: "Value") -> "Value":
        pick = self.pick if len(self.terms) > 1 else other.pick
        _refuse_mixing(pick, [other])
        if len(self.terms) * len(other.terms) > 4 * MAX_TERMS:
            raise LimitError(f"a sum may expand to at most {4 * MAX_TERMS:,} terms")
        pairs = (zip(left, right, strict=True) for left in self.terms for right in other.terms)
        return extreme(pick, (tuple(a + b for a, b in pair) for pair in pairs))

    def __mul__(self, other: "Value") -> "Value":
        if other.constant is not None:
            return self.scaled(other.constant)
        if self.constant is not None:
            return other.scaled(self.constant)
        raise InputError("a product of parameters is not linear")

    def __truediv__(self, other: "Value") -> "Value":
        if other.constant is None:
            raise InputError("dividing by a parameter is not linear")
        if other.constant == 0:
            raise InputError("it divides by zero")
        return self.scaled(1 / other.constant)


def extreme(pick: Pick, terms: Iterable[Term]) -> Value:
    """The max or min of some terms. Of parallel terms only one can ever win, and it alone stays."""
    better = max if pick == "max" else min
    constants: dict[Vector, Fraction] = {}
    for term in terms:
        if any(max(abs(entry.numerator), entry.denominator) >= _TOO_LARGE for entry in term):
            raise LimitError(f"a number may have at most {MAX_DIGITS:,} digits")
        constants[term[1:]] = better(term[0], constants.get(term[1:], term[0]))
    if len(constants) > MAX_TERMS:
        raise LimitError(f"a {pick} may have at most {MAX_TERMS} terms")
    kept = tuple((constants[slopes], *slopes) for slopes in sorted(constants))
    return Value(pick if len(kept) > 1 else "max", kept)


def affine(term: Term) -> Value:
    return extreme("max", [term])


def picked_from(pick: Pick, values: Sequence[Value]) -> Value:
    """The max of maxima, or the min of minima."""
    _refuse_mixing(pick, values)
    return extreme(pick, (term for value in values for term in value.terms))


def _refuse_mixing(pick: Pick, values: Iterable[Value]) -> None:
    if any(len(value.terms) > 1 and value.pick != pick for value in values):
        raise InputError(
            "it mixes max and min (a negated max is a min); a value must come to one max or one "
            "min of affine terms, so split the range where it changes from one to the other"
        )


def formula_at(formula: Formula, generator: Vector) -> Vector:
    return tuple(dot(term, generator) for term in formula)


def term_text(term: Term, parameters: Sequence[str]) -> str:
    """Such as '2*t/3 - 25' or '100 - t', as the parser reads it."""
    parts = []
    for factor, name in zip(term[1:], parameters, strict=True):
        if factor:
            times, over = rational_text(abs(factor.numerator)), rational_text(factor.denominator)
            text = ("" if times == "1" else f"{times}*") + printable(name)
            parts.append((factor < 0, text + ("" if over == "1" else f"/{over}")))
    if term[0] or not parts:
        leads = bool(parts) and parts[0][0] and term[0] > 0
        parts.insert(0 if leads else len(parts), (term[0] < 0, rational_text(abs(term[0]))))
    (negative, first), *rest = parts
    return "-" * negative + first + "".join(f" {'-' if minus else '+'} {s}" for minus, s in rest)


def value_text(value: Value, parameters: Sequence[str]) -> str:
    texts = [term_text(term, parameters) for term in value.terms]
    return texts[0] if len(texts) == 1 else f"{value.pick}({', '.join(texts)})"
