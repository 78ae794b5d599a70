"""Numbers and coalitions as an audit's sentences show them."""

from collections.abc import Iterable
from fractions import Fraction

from exactnuc.auditing.tolerances import leading_place
from exactnuc.exact.rationals import decimal_text
from exactnuc.games.coalitions import coalition_text
from exactnuc.text import printable

_DIGITS = 10


def figure(number: Fraction, digits: int = _DIGITS) -> str:
    return decimal_text(number, digits)


def apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Two numbers, with enough digits to look different if they are."""
    if first == second:
        return figure(first), figure(second)
    lost = leading_place(max(abs(first), abs(second))) - leading_place(first - second)
    digits = max(_DIGITS, lost + 3)
    return figure(first, digits), figure(second, digits)


def coalition_name(names: Iterable[str]) -> str:
    return printable(coalition_text(names))


def listing(phrases: Iterable[str], conjunction: str = "and") -> str:
    """Such as 'a, b and c'."""
    *others, last = phrases
    return f"{', '.join(others)} {conjunction} {last}" if others else last
