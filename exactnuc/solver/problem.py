"""A game and a solution concept in profit form. Cost games are converted here, and only here."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple, Self

from exactnuc.base.errors import InputError
from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, dot, over_common_denominator, primitive
from exactnuc.claims.steps import Violation
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.masks import indicator
from exactnuc.games.oracle import ExcessOracle, excess_of, weight_of
from exactnuc.games.players import sign_of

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
    """What to solve. Payoffs here are in profit form, and `signed` turns the user's into those.

    Attributes:
        anchors: Coalitions whose excesses bound a payoff, where the game lacks some singletons.
    """

    game: Game
    concept: Concept
    executor: Executor | None = None
    anchors: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        executor, weights = self.executor, self.concept.weights
        if self.has_bounds and not self.coalitions.offers(Capability.OWN_VALUES):
            absent = next(
                each for each in self.coalitions.singletons() if each not in self.coalitions
            )
            raise InputError(
                f"the game does not list {self.game.coalition_text(absent)}, but the nucleolus "
                "holds each player to their own value. List every player alone, or ask for the "
                "prenucleolus with --pre (pre=True in Python)"
            )
        if executor is not None:
            self.coalitions.require(Capability.EVERY_SUBSET, "an executor")
        if weights is not None and weights.listed is not None:
            self.coalitions.require(Capability.EVERY_SUBSET, "listed excess weights")
        if executor is not None and not self.game.characteristic.lists_values:
            raise InputError(NO_EXECUTOR)
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            raise InputError("the executor must be a concurrent.futures.Executor")

    @classmethod
    def plain(cls, game: Game, executor: Executor | None = None) -> Self:
        """With no bounds, constraints or excess weights, as the core has it."""
        return cls(replace(game, constraints=()), Concept(pre=True), executor)

    @property
    def name(self) -> str:
        """Of its solution, such as 'per-capita nucleolus within the constraints'."""
        return self.concept.name_within(self.game.constraints)

    @property
    def has_bounds(self) -> bool:
        return not self.concept.pre

    @property
    def size(self) -> int:
        return len(self.game.players)

    @cached_property
    def coalitions(self) -> Coalitions:
        return self.game.coalitions

    def box(self) -> list[int]:
        """Coalitions whose excesses keep each linear programme bounded."""
        return [*self.coalitions.box(), *self.anchors]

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
        return weight_of(coalition, self.coalitions, self.concept.weights)

    def paid(self, payoff: Vector) -> Fraction:
        """x(N)."""
        shares, denominator = over_common_denominator(payoff)
        return Fraction(sum(map(mul, self.coalitions.counts, shares)), denominator)

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        values = self.game.characteristic
        return excess_of(coalition, payoff, values, self.sign, self.concept.weights)

    def worst_moved(self, payoff: Vector, direction: Sequence[Fraction | int]) -> int:
        """A coalition of largest excess among those whose total a move in the direction changes."""
        return self.oracle.worst(payoff, NullBasis([primitive(direction)]), 1)[0]

    def normal(self, constraint: Constraint) -> Vector:
        """The vector that a certificate's weight on the constraint multiplies."""
        side = -self.sign if constraint.relation == "<=" else self.sign
        return tuple(side * coefficient for coefficient in constraint.coefficients)

    @cached_property
    def oracle(self) -> ExcessOracle:
        return self.game.characteristic.oracle(self.sign, self.concept.weights, self.executor)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """The bounds, then the constraints."""
        inequalities = [
            Inequality(indicator(1 << player, self.size), self.value(alone), True, player + 1)
            for player, alone in enumerate(self.coalitions.singletons() if self.has_bounds else [])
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

    def breach(self, payoff: Vector) -> Violation | None:
        """The first condition of feasibility that the payoff fails."""
        if self.paid(payoff) != self.total:
            return Violation("not-efficient")
        for inequality, margin in self._margins(payoff):
            if margin < 0:
                if inequality.is_bound:
                    return Violation("out-of-bounds", player=inequality.number)
                return Violation("constraint-broken", constraint=inequality.number)
        return None

    @property
    def deficit(self) -> Fraction:
        """By how much the players' own values exceed v(N). If positive, no imputation exists."""
        return self.paid(tuple(map(self.value, self.coalitions.singletons()))) - self.total

    @property
    def lacks_imputation(self) -> bool:
        return self.has_bounds and self.deficit > 0
