"""What a method finds: the steps that hold, and a direction of improvement if one fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactnuc.base.exact.linear import Numbers, Row
from exactnuc.base.exact.rationals import Vector, over_common_denominator
from exactnuc.claims.steps import Step
from exactnuc.games.coalitions import Coalitions
from exactnuc.solver.problem import Problem


@dataclass(frozen=True)
class BalancingWeights:
    """Weights with which some coalitions and tight inequalities add up to a multiple of e(N)."""

    weights: tuple[Fraction | int, ...]
    inequality_weights: tuple[Fraction | int, ...]


class Outcome:
    """What a method has found so far about a feasible payoff.

    Attributes:
        tight: The bounds and constraints that the payoff meets with equality.
        t0: Their normals. This is the paper's T0.
        steps: Those that hold, as a certificate states them.
        kept: The coalitions of all those steps, in order.
        direction: If the criterion fails, a move that improves the payoff.
        rounds: How many levels the method has tested.
        programmes: How many linear programmes that took.
    """

    def __init__(self, problem: Problem, payoff: Vector) -> None:
        self.problem = problem
        self.tight = problem.tight_inequalities(payoff)
        self.t0 = [inequality.normal for inequality in self.tight]
        self.steps: list[Step[Fraction]] = []
        self.kept: list[int] = []
        self._vectors: list[Row] = []
        self.direction: Vector | None = None
        self.rounds = self.programmes = 0

    def add_step(
        self, excess: Fraction, coalitions: Sequence[int], identity: BalancingWeights
    ) -> None:
        """The identity has a weight for each coalition kept, these too, and for each of `t0`."""
        among = self.problem.coalitions
        self.kept += coalitions
        self._vectors += among.vectors(coalitions)
        weights, on_tight = normalised(identity, [*self._vectors, *self.t0], among)
        on_bounds: dict[int, Fraction] = {}
        on_constraints: dict[int, Fraction] = {}
        for each, weight in zip(self.tight, on_tight, strict=True):
            if each.is_bound:
                on_bounds[each.number] = weight
            else:  # An equation is two inequalities.
                earlier = on_constraints.get(each.number, 0)
                on_constraints[each.number] = earlier + weight * each.multiple
        step = Step(
            excess,
            tuple(coalitions),
            weights,
            _without_zeros(on_bounds),
            _without_zeros(on_constraints) if self.problem.game.constraints else None,
        )
        self.steps.append(step)

    def add_plain_step(self, excess: Fraction, coalitions: Sequence[int], weights: Numbers) -> None:
        """A step that puts no weight on any bound or constraint."""
        self.add_step(excess, coalitions, BalancingWeights(tuple(weights), (0,) * len(self.t0)))


def _without_zeros(weights: dict[int, Fraction]) -> dict[int, Fraction]:
    return {number: weight for number, weight in weights.items() if weight}


def normalised(
    identity: BalancingWeights, vectors: Sequence[Row], among: Coalitions
) -> tuple[Vector, Vector]:
    """Both lists of weights, scaled so that a positive multiple of e(N) becomes e(N) itself.

    `vectors` are the coalitions', and then the inequalities'.
    """
    numerators, common = over_common_denominator(identity.weights + identity.inequality_weights)
    # The sum is a multiple of e(N), so its first entry tells which.
    first = sum([vector[0] * weight for vector, weight in zip(vectors, numerators, strict=True)])
    factor, divisor = (among.counts[0], first) if first > 0 else (1, common)
    weights = tuple([Fraction(numerator * factor, divisor) for numerator in numerators])
    return weights[: len(identity.weights)], weights[len(identity.weights) :]


def outweighing(weights: Numbers, span_coefficients: Numbers) -> int:
    """The least whole M ≥ 1 with M · weight > coefficient throughout. The weights are positive."""
    ratios = (
        coefficient // weight
        for weight, coefficient in zip(weights, span_coefficients, strict=True)
        if coefficient > 0
    )
    return 1 + max(ratios, default=0)
