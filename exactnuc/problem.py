"""A game and a solution concept in profit form. Cost games are converted here, and only here."""

from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import Vector, dot, over_common_denominator, to_flag
from exactnuc.games.coalitions import coalition_text, grand_coalition, indicator, picked
from exactnuc.games.game import Game, require_game
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.table.storage import MAX_EMBEDDED_PLAYERS, Table, refuse_past_limit
from exactnuc.text import printable

MAX_WEIGHT_RATIO = 10**100


@dataclass(frozen=True)
class Inequality:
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
    pre: bool
    weights: ExcessWeights | None
    executor: Executor | None

    @classmethod
    def of(
        cls,
        game: Game,
        *,
        pre: bool = False,
        per_capita: bool = False,
        excess_weights: Game | None = None,
        executor: Executor | None = None,
    ) -> "Problem":
        """Check the options against the game."""
        pre, per_capita = to_flag(pre, "pre"), to_flag(per_capita, "per_capita")
        weights = _excess_weights(require_game(game), per_capita, excess_weights)
        if executor is not None and not isinstance(game.characteristic, Table):
            raise InputError("an executor serves only games given by a table or a function")
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            raise InputError("the executor must be a concurrent.futures.Executor")
        return cls(game, pre, weights, executor)

    @property
    def size(self) -> int:
        return len(self.game.players)

    @property
    def sign(self) -> int:
        return -1 if self.game.kind == "cost" else 1

    @property
    def concept(self) -> str:
        return "prenucleolus" if self.pre else "nucleolus"

    def signed(self, vector: Vector) -> Vector:
        """A payoff or direction, from the user's signs to profit form or back."""
        return vector if self.sign == 1 else tuple(-entry for entry in vector)

    def value(self, coalition: int) -> Fraction:
        value = self.game.characteristic.value(coalition)
        return value if self.sign == 1 else -value

    @cached_property
    def total(self) -> Fraction:
        return self.value(grand_coalition(self.size))

    def weight(self, coalition: int) -> Fraction:
        return self.weights.of(coalition) if self.weights else Fraction(1)

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        numerators, denominator = over_common_denominator(picked(coalition, payoff))
        excess = self.value(coalition) - Fraction(sum(numerators), denominator)
        return excess / self.weights.of(coalition) if self.weights else excess

    @cached_property
    def oracle(self) -> ExcessOracle:
        return self.game.characteristic.oracle(self.sign, self.weights, self.executor)

    @cached_property
    def inequalities(self) -> tuple[Inequality, ...]:
        """The bounds, then the constraints."""
        inequalities = [
            Inequality(indicator(1 << player, self.size), self.value(1 << player), True, player + 1)
            for player in range(0 if self.pre else self.size)
        ]
        for number, constraint in enumerate(self.game.constraints, 1):
            numerators, denominator = over_common_denominator(constraint.coefficients)
            for side in {">=": (1,), "<=": (-1,), "=": (1, -1)}[constraint.relation]:
                normal = tuple(side * self.sign * entry for entry in numerators)
                multiple = side * denominator if constraint.relation == "=" else denominator
                floor = side * denominator * constraint.value
                inequalities.append(Inequality(normal, floor, False, number, multiple))
        return tuple(inequalities)

    def tight_inequalities(self, payoff: Vector) -> list[Inequality]:
        return [inequality for inequality in self.inequalities if inequality.slack(payoff) == 0]

    @property
    def lacks_imputation(self) -> bool:
        return (
            not self.pre
            and sum(inequality.floor for inequality in self.inequalities[: self.size]) > self.total
        )


def _excess_weights(game: Game, per_capita: bool, given: Game | None) -> ExcessWeights | None:
    if not per_capita and given is None:
        return None
    if per_capita and given is not None:
        raise InputError("per-capita and excess weights exclude each other; choose one")
    if not isinstance(game.characteristic, Table):
        raise InputError("per-capita and weighted nucleoli need a game given by a table")
    if given is None:
        return ExcessWeights()
    size = len(game.players)
    refuse_past_limit(size, MAX_EMBEDDED_PLAYERS, "a game with excess weights")
    if not isinstance(given, Game) or len(given.players) != size or given.constraints:
        raise InputError(f"the excess weights must be a Game of {size} players, with values w(S)")
    numbered = tuple(str(number) for number in range(1, size + 1))
    if given.players not in (game.players, numbered):
        raise InputError("the excess weights name other players than the game, or in another order")
    listed = tuple(given.characteristic.value(coalition) for coalition in range(1, 1 << size))
    for coalition, weight in enumerate(listed, 1):
        if weight <= 0:
            members = printable(coalition_text(picked(coalition, game.players)))
            raise InputError(f"the excess weight of {members} must be positive")
    if max(listed) > MAX_WEIGHT_RATIO * min(listed):
        raise LimitError("the excess weights may differ by a factor of at most 1e100")
    return ExcessWeights(listed)
