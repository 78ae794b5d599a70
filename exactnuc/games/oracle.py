"""The one question that a proof asks of a game: which coalition outside a span has most excess?

An answer to it is a separation oracle for the game's excesses. All here is in profit form.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator, rational_texts
from exactnuc.games.coalitions import Coalitions


@dataclass(frozen=True)
class ExcessWeights:
    """The positive w(S) by which each excess is divided: listed in binary order, or else |S|."""

    listed: Vector | None = None

    def of(self, coalition: int) -> Fraction:
        if self.listed is None:
            return Fraction(coalition.bit_count())
        return self.listed[coalition - 1]

    def description(self) -> str | list[str]:
        """A certificate's `excess_weights`."""
        return "per-capita" if self.listed is None else rational_texts(self.listed)

    @cached_property
    def least(self) -> Fraction:
        return min(self.listed or [Fraction(1)])


class Values(Protocol):
    """What an oracle needs of its game."""

    @property
    def coalitions(self) -> Coalitions: ...

    def value(self, coalition: int) -> Fraction: ...

    def magnitude(self) -> Fraction: ...


class FloatGame(Protocol):
    """A game in floats and in profit form, as the LPs in floats see it. It decides nothing."""

    def values(self, coalitions: Sequence[int]) -> Sequence[float]: ...

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        """As `ExcessOracle.propose`, in the units of `values`."""


def weight_of(coalition: int, among: Coalitions, weights: ExcessWeights | None) -> Fraction:
    """w(S)."""
    if weights is None:
        return Fraction(1)
    return weights.of(coalition) if weights.listed else Fraction(among.headcount(coalition))


def excess_of(
    coalition: int, payoff: Vector, game: Values, sign: int, weights: ExcessWeights | None
) -> Fraction:
    """(sign · v(S) − payoff(S)) / w(S), where `sign` is 1 for profits and −1 for costs."""
    terms = [game.value(coalition), *game.coalitions.parts(coalition, payoff)]
    (value, *shares), denominator = over_common_denominator(terms)
    excess = Fraction(sign * value - sum(shares), denominator)
    return excess / weight_of(coalition, game.coalitions, weights) if weights else excess


class ExcessOracle(ABC):
    """Finds the coalitions of large excess, without storing a level.

    Each question comes with a null basis, which has at least one row and no row of zeros. Only the
    coalitions on which some row is not 0 count. Entries may have any size.

    A subclass must answer `worst`. The other questions are answered through it, and a subclass
    overrides them where it knows a quicker way. The same questions, asked in the same order, always
    get the same answers.
    """

    def __init__(self, game: Values, sign: int, weights: ExcessWeights | None = None) -> None:
        self.game, self.sign, self.weights = game, sign, weights

    @abstractmethod
    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        """From 1 to `count` coalitions that all have exactly the largest excess.

        Where more are tied, a varied sample serves best: the caller wants a balanced set.
        """

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        return excess_of(coalition, payoff, self.game, self.sign, self.weights)

    def packed(self, null_basis: NullBasis) -> tuple[int, ...]:
        """The rows as one, for a search that adds up integers of any size."""
        return null_basis.packed(self.game.coalitions.counts)

    def worst_proper(self, payoff: Vector) -> int:
        """A coalition of largest excess among all but N. There are at least two players.

        An oracle for profiles overrides this: among those, others may lie in the span of N.
        """
        zero_only_on_grand = (1 - len(payoff), *[1] * (len(payoff) - 1))
        return self.worst(payoff, NullBasis([zero_only_on_grand]), 1)[0]

    def nearly_worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        """Up to `count` coalitions of large excess, at any precision. They only save rounds."""
        return []

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        """Up to `count` coalitions of excess `level`, the largest, with direction(S) ≤ 0.

        The list is empty only if there is no such coalition. After a move in the direction, those
        are the coalitions that began at the level and are not below it. A lower one may overtake
        them, and then a shorter move leaves it behind for good.
        """
        distance = Fraction(1)
        while True:
            moved = tuple(x + distance * y for x, y in zip(payoff, direction, strict=True))
            found = self.worst(moved, null_basis, count)
            reached = self.excess(moved, found[0])
            if reached < level:
                return []
            if tied := [each for each in found if self.excess(payoff, each) == level]:
                return tied
            began = self.excess(payoff, found[0])
            distance *= (level - began) / (reached - began) / 2

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        """Up to `count` varied coalitions whose excess seems to be above `floor`, worst first.

        This may work in floats, and decides nothing. The payoff and the floor are in units of the
        game's `magnitude`, or of 1 where that is 0, and the least w(S) counts as 1.
        """
        unit = self.game.magnitude() or Fraction(1)
        exact = tuple(Fraction(share) * unit for share in payoff)
        found = self.worst(exact, null_basis, count)
        least_weight = self.weights.least if self.weights else 1
        return found if self.excess(exact, found[0]) * least_weight / unit > floor else []

    @property
    def can_magnify(self) -> bool:
        """Whether `magnified` is worth asking for."""
        return False

    def magnified(self, payoff: Vector, level: Fraction, unit: Fraction) -> FloatGame | None:
        """The game (sign · v(S) − payoff(S) − level · w(S)) / unit, or None if it is not at hand.

        Its floats tell apart excesses near the level that are too close for the game's own.
        """
        return None
