"""How a game's amounts are written: as fractions, or as decimals where the game is in decimals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import Self

from exactnuc.base.exact.rationals import (
    LARGEST_MONEY,
    apart,
    decimal_text,
    leading_place,
    rational_text,
)
from exactnuc.games.game import Game

_DIGITS = 8
_CENTS = 2
_FLOAT_DENOMINATOR = 10**6
_SHORT_FRACTION = 9  # characters


def fixed_text(number: Fraction, places: int) -> str:
    """With exactly this many decimal places."""
    sign, digits, _ = Decimal(round(number * Fraction(10) ** places)).as_tuple()
    return f"{Decimal((sign, digits, -places)):f}"


def amount_text(number: Fraction) -> str:
    """Eight significant digits, but millions keep their cents."""
    if 10 ** (_DIGITS - _CENTS - 1) <= abs(number) < LARGEST_MONEY:
        return fixed_text(number, 0 if number.denominator == 1 else _CENTS)
    return decimal_text(number, _DIGITS)


def amount_texts(
    numbers: Sequence[Fraction], digits: int = _DIGITS, places: int = _CENTS
) -> list[str]:
    """A column with the same decimal places throughout, unless its sizes are far apart.

    What is not exact has at least so many places, and the largest so many digits.
    """
    sizes = [abs(number) for number in numbers if number]
    if not sizes or not Fraction(1, 1000) <= max(sizes) < LARGEST_MONEY:
        return list(map(amount_text, numbers))
    most = max(places, digits - 1 - leading_place(max(sizes)))
    exact = (k for k in range(most) if all((size * 10**k).denominator == 1 for size in sizes))
    places = next(exact, most)
    if places == 1 and max(sizes) >= 1000:
        places = _CENTS
    # A number too small for the column must not pass for 0.
    return [
        decimal_text(number, 3) if 0 < abs(number) * 10**places < 1 else fixed_text(number, places)
        for number in numbers
    ]


def are_short(numbers: Iterable[Fraction]) -> bool:
    """Whether their fractions are worth showing beside their decimals."""
    return all(len(rational_text(number)) <= _SHORT_FRACTION for number in numbers)


def suit_fractions(numbers: Sequence[Fraction]) -> bool:
    """Whether fractions alone read best, as 2/3 does and 201513/2 does not."""
    are_small = all(abs(number) < 100 or number.denominator == 1 for number in numbers)
    return are_small and are_short(numbers) and not are_decimals(numbers)


def are_decimals(numbers: Sequence[Fraction]) -> bool:
    """Whether they seem to have been given as decimals, or as floats."""
    decimals = [each.denominator for each in numbers if _is_decimal(each)]
    if max(decimals, default=1) >= _FLOAT_DENOMINATOR:
        return True
    # Halves and quarters are as likely to have been typed as fractions.
    return len(decimals) == len(numbers) and any(4 % denominator for denominator in decimals)


def _is_decimal(number: Fraction) -> bool:
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


@dataclass(frozen=True)
class Notation:
    """Where decimals lead, long fractions are left to the JSON."""

    in_decimals: bool

    @classmethod
    def of(cls, game: Game) -> Self:
        """A game is in decimals if its values are, as far as a few of them show."""
        firsts = accumulate(game.coalitions.singletons()[:5])
        listed = [each for each in firsts if each in game.coalitions] or game.coalitions.every()[:5]
        few = [game.grand_value, *game.own_values(), *map(game.characteristic.value, listed)]
        return cls(are_decimals(few))

    def text(self, number: Fraction) -> str:
        """For a table's cell."""
        return amount_text(number) if self.in_decimals else rational_text(number)

    def brief(self, number: Fraction) -> str:
        """For a narrow cell, where a long fraction has no room in any game."""
        return self.text(number) if suit_fractions([number]) else amount_text(number)

    def apart(self, first: Fraction, second: Fraction) -> tuple[str, str]:
        """Two numbers for a sentence, which look different if they are."""
        texts = self.text(first), self.text(second)
        return apart(first, second) if texts[0] == texts[1] else texts

    def in_full(self, number: Fraction) -> str:
        """For a sentence, such as '5', '8/3 (2.6666667)' and 'about 1328.6984'."""
        exact, decimal = rational_text(number), amount_text(number)
        if number.denominator == 1:
            return exact
        if not self.in_decimals:
            return f"{exact} ({decimal})"
        if Fraction(Decimal(decimal)) == number:
            return decimal
        return f"{decimal} ({exact})" if are_short([number]) else f"about {decimal}"
