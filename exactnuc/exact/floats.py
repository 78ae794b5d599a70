"""The shortest decimal of a float from any library.

`str` will not do: numpy's follows its print options, and sympy's and mpmath's drop digits.
"""

import sys
from bisect import bisect_left
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from exactnuc.errors import LimitError

_DOUBLE_BITS = 53
# Each is a little past what a number's text may have, and only keeps the work small.
_MOST_BITS = 34_000
_LARGEST_POWER = 3_400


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
