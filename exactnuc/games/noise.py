"""How far a game's listed values may be from the true ones: as a user states, or as digits show."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import (
    certified_number,
    figure,
    leading_place,
    rational_text,
    to_rational,
)
from exactnuc.base.text import quoted
from exactnuc.games.game import Game
from exactnuc.games.listed.partition import Partition
from exactnuc.games.players import sign_of
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.table import Table

MAX_SHIFTED_PLAYERS = 22

# Significant digits. People seldom type more than the first, and noise does not reach the second.
TYPED_DIGITS = 12
SOUND_DIGITS = 9
_COARSEST = Fraction(2, 100)  # of the largest value: nobody rounds a table by more
_SAMPLE = 64

Extreme = Literal["hardest", "easiest"]


@dataclass(frozen=True)
class StatedError:
    """Each value may be off by `amount`, or if `is_relative`, by that fraction of itself."""

    amount: Fraction
    is_relative: bool

    @classmethod
    def given(cls, error: object, game: Game) -> Self | None:
        """From a user's number, or a percentage such as "1%", if the game can take one."""
        if error is None:
            return None
        place = "--error (error= in Python)"
        text = error.strip() if isinstance(error, str) else ""
        is_relative = text.endswith("%")
        amount = to_rational(text[:-1].strip() if is_relative else error, place)
        if amount < 0:
            raise InputError(f"{place} must be 0 or more, not {quoted(error)}")
        if not game.characteristic.lists_values:
            name = quoted(game.characteristic.description()["type"])
            raise InputError(
                f"{place} needs a game that lists its values, and one of type {name} has a rule"
            )
        if game.coalitions.number >= 1 << MAX_SHIFTED_PLAYERS:
            raise LimitError(
                f"with {place} a table may have at most {MAX_SHIFTED_PLAYERS} players, and this "
                f"game has {len(game.players)}"
            )
        return cls(amount / 100 if is_relative else amount, is_relative)

    @classmethod
    def read(cls, description: Mapping[str, str]) -> Self:
        """From a certificate's `error`."""
        ((key, amount),) = description.items()
        return cls(certified_number(amount), key == "relative")

    def description(self) -> dict[str, str]:
        return {"relative" if self.is_relative else "absolute": rational_text(self.amount)}

    def __str__(self) -> str:
        """Such as '4.1' or '1%', exactly."""
        number = self.amount * 100 if self.is_relative else self.amount
        text = figure(number) if Fraction(figure(number)) == number else rational_text(number)
        return f"{text}%" if self.is_relative else text

    def of(self, value: Fraction) -> Fraction:
        """How far this value may be off."""
        return self.amount * abs(value) if self.is_relative else self.amount

    def extreme_value(self, game: Game, extreme: Extreme, coalition: int) -> Fraction:
        """v(S) in one of the two games that decide for all within the error.

        In the hardest, N has least to share and every other coalition asks for most. If its core
        is not empty, no game's is. The easiest is the reverse: if its core is empty, every game's
        is.
        """
        value = game.characteristic.value(coalition)
        side = sign_of(game.kind) * (1 if extreme == "hardest" else -1)
        return value + (-side if coalition == game.coalitions.grand else side) * self.of(value)

    def extreme_game(self, game: Game, extreme: Extreme) -> Game:
        function = game.characteristic
        values = [self.extreme_value(game, extreme, each) for each in game.coalitions.every()]
        if isinstance(function, Table):
            return replace(game, characteristic=table_from_list(values, "binary"))
        return replace(game, characteristic=function.with_values(values))


def rounding_of(game: Game, deciding: Iterable[int] = ()) -> Fraction:
    """How far each number given may have been moved by rounding, to judge by the digits of some.

    That is half a unit in the last place of the longest. Floats count as sound to nine digits. It
    is 0 for a rule, for whole numbers and for fractions. It only chooses a warning, and decides no
    verdict. `deciding` are the coalitions on which the verdict rests.
    """
    values = list(filter(None, _some_given(game, deciding)))
    digits = list(map(significant_digits, values))
    most = max(filter(None, digits), default=0)
    # Halves and quarters are as likely to have been typed as fractions.
    if not any(4 % value.denominator for value, known in zip(values, digits, strict=True) if known):
        return Fraction(0)
    largest = max(map(abs, values))
    if most > TYPED_DIGITS and _has_float_tail(values):
        return Fraction(10) ** (leading_place(largest) - SOUND_DIGITS)
    if None in digits:
        return Fraction(0)
    # A round total such as 100.00 has lost its zeros, and must not set the place.
    longest, size = max(
        (known, abs(value))
        for value, known in zip(values, digits, strict=True)
        if known and value.denominator > 1
    )
    last_place = leading_place(size) - longest + 1
    return min(Fraction(10) ** last_place / 2, _COARSEST * largest)


def _some_given(game: Game, deciding: Iterable[int]) -> list[Fraction]:
    """A sample of the values that the user listed, with those of N and the deciding coalitions."""
    function, among = game.characteristic, game.coalitions
    if isinstance(function, Partition):
        worths, every = function.listing.worths, function.listing.masks
        chosen = {among.grand, *deciding, *every[:: len(every) // _SAMPLE | 1]}
        return [worths[each] for each in chosen if each in worths]
    if not function.lists_values:
        return []
    spread = among.every()[:: among.number // _SAMPLE | 1]
    return list(map(function.value, {among.grand, *deciding, *spread}))


def could_explain(rounding: Fraction) -> str:
    """The end of a sentence about a small miss."""
    return f"rounding or noise of up to {figure(rounding)} in each value could explain"


def _has_float_tail(values: Iterable[Fraction]) -> bool:
    """Billions with their cents have many digits too, but all of those are meant."""
    return any(100 % value.denominator for value in values)


def significant_digits(number: Fraction) -> int | None:
    """From the first digit to the last decimal, or to the units. None if there is no last."""
    denominator, places = number.denominator, 0
    if pow(10, denominator.bit_length(), denominator):
        return None
    while 10**places % denominator:
        places += 1
    return leading_place(number) + places + 1 if number else 0
