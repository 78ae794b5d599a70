"""What a method finds: the steps that hold, and a direction of improvement if one fails."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exactnuc.base.exact.linear import Numbers
from exactnuc.base.exact.rationals import Vector


@dataclass(frozen=True)
class BalancingWeights:
    """Weights with which some coalitions and tight inequalities add up to a multiple of e(N)."""

    weights: tuple[Fraction | int, ...]
    inequality_weights: tuple[Fraction | int, ...]


@dataclass(frozen=True)
class Round:
    """The coalitions that a round keeps, with an identity for all that are kept so far."""

    excess: Fraction
    coalitions: Sequence[int]
    identity: BalancingWeights


@dataclass
class Outcome:
    steps: list[Round] = field(default_factory=list)
    direction: Vector | None = None
    rounds: int = 0
    programmes: int = 0

    @property
    def kept(self) -> list[int]:
        return [coalition for step in self.steps for coalition in step.coalitions]


def outweighing(weights: Numbers, span_coefficients: Numbers) -> int:
    """The least whole M ≥ 1 with M · weight > coefficient throughout. The weights are positive."""
    ratios = (
        coefficient // weight
        for weight, coefficient in zip(weights, span_coefficients, strict=True)
        if coefficient > 0
    )
    return 1 + max(ratios, default=0)
