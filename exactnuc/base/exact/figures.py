"""Rationals as rounded decimals, for sentences and tables."""

from decimal import Decimal
from fractions import Fraction

from exactnuc.base.exact.rationals import decimal_text

LARGEST_MONEY = 10**24
_DIGITS = 10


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
