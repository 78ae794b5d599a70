"""Rationals from and to text and Python numbers. Standard library only."""

import numbers
import re
import sys
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted

MAX_DIGITS = 10_000
MAX_CERTIFICATE_DIGITS = 100_000
MAX_EXPONENT = 1_000

Number = int | float | str | Fraction | Decimal
Vector = tuple[Fraction, ...]
Ratio = tuple[int, int]  # a numerator and a positive denominator, where a Fraction is too slow

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?(?P<exponent>[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")

_DOUBLE_BITS = 53
# Each is a little past what a number's text may have, and only keeps the work small.
_MOST_BITS = 34_000
_LARGEST_POWER = 3_400

LARGEST_MONEY = 10**24
_DIGITS = 10


def parse_rational(text: str, place: str, max_digits: int = MAX_DIGITS) -> Fraction:
    """Read an integer, a decimal or a fraction as exactly what is typed."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > max_digits:
        raise LimitError(f"{place}: a number may have at most {max_digits:,} digits")
    # Decimal reads any number of digits, where int() stops at 4,300.
    if match := _FRACTION.fullmatch(text):
        numerator, denominator = (int(Decimal(part)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{place}: {quoted(text)} divides by zero")
        return Fraction(numerator, denominator)
    if match := _DECIMAL.fullmatch(text):
        if match["exponent"] and Decimal(match["exponent"]) > MAX_EXPONENT:
            raise LimitError(f"{place}: the exponent of {quoted(text)} is past ±{MAX_EXPONENT:,}")
        return Fraction(*Decimal(text).as_integer_ratio())
    raise InputError(f"{place}: {quoted(text)} is not a number such as 12, 0.25 or 1/3")


def to_rational(number: object, place: str) -> Fraction:
    """Convert any Python, numpy, sympy or mpmath number. A float means its shortest decimal."""
    if type(number) is Fraction:
        return number
    if isinstance(number, str):
        return parse_rational(number, place)
    if isinstance(number, bool):
        raise InputError(f"{place}: {number} is not a number; write {int(number)}")
    # numpy registers its time spans as integers.
    if isinstance(number, numbers.Rational) and hasattr(number.numerator, "__index__"):
        return Fraction(int(number.numerator), int(number.denominator))
    if (text := float_text(number, place)) is not None:
        return parse_rational(text, place)
    if isinstance(number, Decimal | numbers.Real):
        return parse_rational(str(number), place)
    raise InputError(f"{place}: {quoted(number)} is not a number")


def to_flag(flag: object, name: str) -> bool:
    """Refuse what is true or false only by accident, such as the string "no"."""
    if isinstance(flag, bool):
        return flag
    if isinstance(flag, str) or quoted(flag) not in ("'True'", "'False'", "'1'", "'0'"):
        raise InputError(f"{name} must be True or False, not {quoted(flag)}")
    return bool(flag)


def as_list(items: object, place: str) -> list[object]:
    """The entries of anything that has them in an order."""
    if hasattr(items, "columns"):  # iterating over a DataFrame gives its headings
        raise InputError(f"{place}: expected a list, but found a table; pass one row or column")
    is_other = isinstance(items, str | bytes | bytearray | Mapping | Set)
    if is_other or not isinstance(items, Iterable) or getattr(items, "ndim", 1) == 0:
        raise InputError(f"{place}: expected a list, but found {quoted(items)}")
    return list(items)


def to_vector(items: object, place: str) -> Vector:
    """Convert a list of numbers."""
    return tuple(
        to_rational(item, f"{place}, entry {position}")
        for position, item in enumerate(as_list(items, place), 1)
    )


def rational_text(number: Fraction | int) -> str:
    """Write a rational as a certificate does, at any size."""
    return ratio_text(number.numerator, number.denominator)


def ratio_text(numerator: int, denominator: int) -> str:
    try:
        return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"
    except ValueError:  # past 4,300 digits
        return f"{Decimal(numerator)}/{Decimal(denominator)}".removesuffix("/1")


def rational_texts(vector: Iterable[Fraction | int]) -> list[str]:
    return [rational_text(number) for number in vector]


def decimal_text(number: Fraction, digits: int = 8) -> str:
    """Round to significant digits for display. No float is used, so any size works."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(number.numerator, number.denominator).normalize(context)
    return f"{rounded:f}" if -6 <= rounded.adjusted() < digits else f"{rounded:e}"


def over_common_denominator(vector: Sequence[Fraction | int]) -> tuple[list[int], int]:
    """The numerators of a vector over its least common denominator, and that denominator."""
    ratios = [number.as_integer_ratio() for number in vector]
    denominator = 1
    for _, bottom in ratios:
        if denominator % bottom:
            denominator = lcm(denominator, bottom)
    return [top * (denominator // bottom) for top, bottom in ratios], denominator


def primitive(vector: Sequence[Fraction | int]) -> tuple[int, ...]:
    """The smallest integer vector that points the same way."""
    numerators, _ = over_common_denominator(vector)
    return in_lowest_terms(numerators)


def in_lowest_terms(integers: Sequence[int]) -> tuple[int, ...]:
    divisor = gcd(*integers) or 1
    return tuple([integer // divisor for integer in integers])


def dot(left: Sequence[Fraction | int], right: Sequence[Fraction | int]) -> Fraction:
    return Fraction(sum(a * b for a, b in zip(left, right, strict=True) if a))


def certified_number(text: str) -> Fraction:
    """Read a certificate's rational, which may be longer than a user's."""
    return parse_rational(text, "the certificate", max_digits=len(text))


def certified_vector(texts: Iterable[str]) -> Vector:
    return tuple(map(certified_number, texts))


def float_text(number: Any, place: str) -> str | None:
    """The shortest decimal that gives this float at its own precision; None if it is no float."""
    if isinstance(number, float):
        return float.__repr__(number)
    # Whoever made a numpy float has imported numpy.
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(number, numpy.floating):
        return str(numpy.format_float_scientific(number, unique=True, trim="-"))
    if isinstance(getattr(number, "_mpf_", None), tuple):  # how sympy and mpmath share floats
        return _multiprecision_text(number, place)
    return None


def _multiprecision_text(number: Any, place: str) -> str:
    negative, mantissa, exponent, bits = map(int, number._mpf_)
    if mantissa == 0:
        return "0.0" if exponent == 0 else str(number)  # infinite, or not a number
    if bits > _MOST_BITS or abs(exponent + bits) > _LARGEST_POWER:
        raise LimitError(f"{place}: this float has too many digits, or too large an exponent")
    precision = max(bits, min(_precision(number), _MOST_BITS))
    value: Fraction = (-1) ** negative * mantissa * Fraction(2) ** exponent
    if precision == _DOUBLE_BITS and sys.float_info.min <= abs(value) <= sys.float_info.max:
        return repr(float(value))
    # Half the way to the nearest other float, which is closer below a power of 2.
    radius = Fraction(2) ** (exponent + bits - precision - (2 if mantissa == 1 else 1))

    def rounded(digits: int) -> Decimal:
        return Context(prec=digits).divide(value.numerator, value.denominator)

    def is_enough(digits: int) -> bool:
        return abs(Fraction(rounded(digits)) - value) < radius

    return str(rounded(bisect_left(range(precision + 3), True, lo=1, key=is_enough)))


def _precision(number: Any) -> int:
    """In bits. An mpmath float has its context's, and a sympy Float tells its own only this way."""
    if hasattr(number, "context"):
        return int(number.context.prec)
    return int(getattr(number, "_prec", _DOUBLE_BITS))


def leading_place(number: Fraction) -> int:
    """The p with 10^p ≤ |number| < 10^(p+1). The number is not 0."""
    place = Decimal(number.numerator).adjusted() - Decimal(number.denominator).adjusted()
    return place if abs(number) >= Fraction(10) ** place else place - 1


def figure(number: Fraction, digits: int = _DIGITS) -> str:
    return decimal_text(number, digits)


def apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Two numbers, with enough digits to look different if they are."""
    size = max(abs(first), abs(second))
    # Millions and billions keep their cents.
    least = leading_place(size) + 3 if 10**7 <= size < LARGEST_MONEY else _DIGITS
    if first == second:
        return figure(first, least), figure(second, least)
    lost = leading_place(size) - leading_place(first - second)
    digits = max(least, lost + 3)
    return figure(first, digits), figure(second, digits)
