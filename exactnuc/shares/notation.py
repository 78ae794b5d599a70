"""How a game's amounts are written: as fractions, or as decimals where the game is in decimals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Self

from exactnuc.exact.figures import apart, leading_place
from exactnuc.exact.rationals import decimal_text, rational_text
from exactnuc.games.game import Game

_DIGITS = 8
_CENTS = 2
_SHORT_FRACTION = 9  # characters
_LARGEST_MONEY = 10**24


def fixed_text(number: Fraction, places: int) -> str:
    """With exactly this many decimal places."""
    sign, digits, _ = Decimal(round(number * 10**places)).as_tuple()
    return f"{Decimal((sign, digits, -places)):f}"


def amount_text(number: Fraction) -> str:
    """Eight significant digits, but millions keep their cents."""
    if 10 ** (_DIGITS - _CENTS - 1) <= abs(number) < _LARGEST_MONEY:
        return fixed_text(number, 0 if number.denominator == 1 else _CENTS)
    return decimal_text(number, _DIGITS)


def amount_texts(numbers: Sequence[Fraction]) -> list[str]:
    """A column with the same decimal places throughout, unless its sizes are far apart."""
    sizes = [abs(number) for number in numbers if number]
    if not sizes or not Fraction(1, 1000) <= max(sizes) < _LARGEST_MONEY:
        return list(map(amount_text, numbers))
    most = max(_CENTS, _DIGITS - 1 - leading_place(max(sizes)))
    exact = (k for k in range(most) if all((size * 10**k).denominator == 1 for size in sizes))
    places = next(exact, most)
    # A number too small for the column must not pass for 0.
    return [
        decimal_text(number, 3) if 0 < abs(number) * 10**places < 1 else fixed_text(number, places)
        for number in numbers
    ]


def are_short(numbers: Iterable[Fraction]) -> bool:
    """Whether their fractions are worth showing beside their decimals."""
    return all(len(rational_text(number)) <= _SHORT_FRACTION for number in numbers)


def is_decimal(number: Fraction) -> bool:
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


@dataclass(frozen=True)
class Notation:
    """Where decimals lead, long fractions are left to the JSON."""

    in_decimals: bool

    @classmethod
    def of(cls, game: Game) -> Self:
        """A game is in decimals if its values are, as far as a few of them show."""
        players = game.players
        few = [game.value(players), *(game.value([player]) for player in players)]
        few += [game.value(players[:count]) for count in range(2, min(len(players), 6))]
        # Halves and quarters are as likely to have been typed as fractions.
        return cls(all(map(is_decimal, few)) and any(4 % value.denominator for value in few))

    def text(self, number: Fraction) -> str:
        """For a table's cell."""
        return amount_text(number) if self.in_decimals else rational_text(number)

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
