"""The questions that a proof asks of a game: a separation oracle for its excesses."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactnuc.base.exact.rationals import Vector, rational_texts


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


class ExcessOracle(ABC):
    """Finds the coalitions of large excess, without storing a level.

    All is in profit form: the excess of S is (sign · v(S) − payoff(S)) / w(S). Only coalitions
    with normal(S) ≠ 0 count, and `normal` is never all zero. Entries may have any size. The same
    question always gets the same answer.
    """

    @abstractmethod
    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        """From 1 to `count` coalitions that all have exactly the largest excess.

        Where more are tied, a varied sample serves best: the caller wants a balanced set.
        """

    def worst_proper(self, payoff: Vector) -> int:
        """A coalition of largest excess among all but N. There are at least two players.

        This serves only where every player is listed: then no other lies in the span of N.
        """
        return self.worst(payoff, [1 - len(payoff), *[1] * (len(payoff) - 1)], 1)[0]

    def nearly_worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        """Up to `count` coalitions of large excess, at any precision. They only save rounds."""
        return []

    @abstractmethod
    def tied_not_improved(
        self,
        payoff: Vector,
        normal: Sequence[int],
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        """Up to `count` coalitions of excess `level`, the largest, with direction(S) ≤ 0.

        The list is empty only if there is no such coalition.
        """

    @abstractmethod
    def propose(
        self, payoff: Sequence[float], normal: Sequence[int], floor: float, count: int
    ) -> list[int]:
        """Up to `count` varied coalitions whose excess seems to be above `floor`, worst first.

        This works in floats and decides nothing. The payoff and the floor are in units of the
        game's `magnitude`, or of 1 where that is 0, and the least w(S) counts as 1.
        """
