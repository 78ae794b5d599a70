"""Rationals as rounded decimals, for sentences and tables."""

from decimal import Decimal
from fractions import Fraction

from exactnuc.exact.rationals import decimal_text

_DIGITS = 10


def leading_place(number: Fraction) -> int:
    """The p with 10^p ≤ |number| < 10^(p+1). The number is not 0."""
    place = Decimal(number.numerator).adjusted() - Decimal(number.denominator).adjusted()
    return place if abs(number) >= Fraction(10) ** place else place - 1


def figure(number: Fraction, digits: int = _DIGITS) -> str:
    return decimal_text(number, digits)


def apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Two numbers, with enough digits to look different if they are."""
    if first == second:
        return figure(first), figure(second)
    lost = leading_place(max(abs(first), abs(second))) - leading_place(first - second)
    digits = max(_DIGITS, lost + 3)
    return figure(first, digits), figure(second, digits)
