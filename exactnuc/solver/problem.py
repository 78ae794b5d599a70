"""A game and a solution concept in profit form. Cost games are converted here, and only here."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, dot, over_common_denominator
from exactnuc.claims.steps import Breach
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.masks import indicator
from exactnuc.games.oracle import ExcessOracle
from exactnuc.games.players import sign_of
from exactnuc.games.table.table import Table

NO_EXECUTOR = "an executor serves only games given by a table or a function"


class Inequality(NamedTuple):
    """normal · payoff ≥ floor: a player's bound, a constraint, or half of an equation.

    Attributes:
        number: The player's or the constraint's, from 1.
        multiple: `normal` over the normal that a certificate's weight refers to.
    """

    normal: tuple[int, ...]
    floor: Fraction
    is_bound: bool
    number: int
    multiple: int = 1

    def slack(self, payoff: Vector) -> Fraction:
        return dot(self.normal, payoff) - self.floor


@dataclass(frozen=True)
class Problem:
    game: Game
    concept: Concept
    executor: Executor | None = None

    def __post_init__(self) -> None:
        executor, weights = self.executor, self.concept.weights
        if executor is not None:
            self.game.refuse_counts("an executor")
        if weights is not None and weights.listed is not None:
            self.game.refuse_counts("listed excess weights")
        if executor is not None and not isinstance(self.game.characteristic, Table):
            raise InputError(NO_EXECUTOR)
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            raise InputError("the executor must be a concurrent.futures.Executor")

    @property
    def size(self) -> int:
        return len(self.game.players)

    @cached_property
    def coalitions(self) -> Coalitions:
        return self.game.coalitions

    @property
    def sign(self) -> int:
        return sign_of(self.game.kind)

    def signed(self, vector: Vector) -> Vector:
        """A payoff or direction, from the user's signs to profit form or back."""
        return vector if self.sign == 1 else tuple(-entry for entry in vector)

    def value(self, coalition: int) -> Fraction:
        value = self.game.characteristic.value(coalition)
        return value if self.sign == 1 else -value

    @cached_property
    def total(self) -> Fraction:
        return self.value(self.coalitions.grand)

    def weight(self, coalition: int) -> Fraction:
        return self.concept.weight(coalition, self.coalitions)

    def paid(self, payoff: Vector) -> Fraction:
        """x(N)."""
        shares, denominator = over_common_denominator(payoff)
        return Fraction(sum(map(mul, self.coalitions.counts, shares)), denominator)

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        terms = [self.value(coalition), *self.coalitions.parts(coalition, payoff)]
        (value, *shares), denominator = over_common_denominator(terms)
        excess = Fraction(value - sum(shares), denominator)
        return excess / self.weight(coalition) if self.concept.weights else excess

    @cached_property
    def oracle(self) -> ExcessOracle:
        return self.game.characteristic.oracle(self.sign, self.concept.weights, self.executor)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """The bounds, then the constraints."""
        inequalities = [
            Inequality(indicator(1 << player, self.size), self.value(alone), True, player + 1)
            for player, alone in enumerate([] if self.concept.pre else self.coalitions.singletons())
        ]
        for number, constraint in enumerate(self.game.constraints, 1):
            numerators, denominator = over_common_denominator(constraint.coefficients)
            for side in {">=": (1,), "<=": (-1,), "=": (1, -1)}[constraint.relation]:
                normal = tuple(side * self.sign * entry for entry in numerators)
                multiple = side * denominator if constraint.relation == "=" else denominator
                floor = side * denominator * constraint.value
                inequalities.append(Inequality(normal, floor, False, number, multiple))
        return tuple(inequalities)

    def _margins(self, payoff: Vector) -> Iterator[tuple[Inequality, int]]:
        """Each inequality, with an integer that has the sign of its slack."""
        shares, denominator = over_common_denominator(payoff)
        for inequality in self.inequalities:
            top, bottom = inequality.floor.as_integer_ratio()
            yield inequality, sum(map(mul, inequality.normal, shares)) * bottom - top * denominator

    def tight_inequalities(self, payoff: Vector) -> list[Inequality]:
        return [inequality for inequality, margin in self._margins(payoff) if margin == 0]

    def breach(self, payoff: Vector) -> Breach | None:
        """The first condition of feasibility that the payoff fails."""
        if self.paid(payoff) != self.total:
            return Breach("not-efficient")
        for inequality, margin in self._margins(payoff):
            if margin < 0:
                if inequality.is_bound:
                    return Breach("out-of-bounds", player=inequality.number)
                return Breach("constraint-broken", constraint=inequality.number)
        return None

    @property
    def lacks_imputation(self) -> bool:
        if self.concept.pre:
            return False
        return (
            self.paid(tuple(bound.floor for bound in self.inequalities[: self.size])) > self.total
        )
