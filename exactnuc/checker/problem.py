"""A game with a concept: the format's terms excess, bound, feasible, tight and normal."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .errors import require
from .games.game import Game
from .reading import Field
from .vectors import Additive, Coalition, Vector, dot, mask_of, total

Values = Mapping[Coalition, Fraction]  # v(S), for the coalitions that a condition names


@dataclass(frozen=True)
class Concept:
    """Which nucleolus is meant. Only the nucleolus has bounds; the prenucleolus has none."""

    has_bounds: bool
    is_per_capita: bool = False
    listed_weights: Vector | None = None

    def weight(self, coalition: Coalition) -> Fraction | int:
        """w(S): |S| per capita, or as listed in binary order, or else 1."""
        if self.is_per_capita:
            return len(coalition)
        if self.listed_weights is not None:
            return self.listed_weights[mask_of(coalition) - 1]
        return 1


def read_concept(certificate: Field, n: int, *, may_have_weights: bool) -> Concept:
    """`concept`, and `excess_weights`: "per-capita", or 2^n − 1 positive rationals."""
    has_bounds = certificate["concept"].one_of(["nucleolus", "prenucleolus"]) == "nucleolus"
    if not may_have_weights or "excess_weights" not in certificate:
        return Concept(has_bounds)
    given = certificate["excess_weights"]
    if given.value == "per-capita":
        return Concept(has_bounds, is_per_capita=True)
    weights = given.vector(2**n - 1)
    require(min(weights) > 0, "excess_weights must be positive")
    return Concept(has_bounds, listed_weights=weights)


class Inequality(NamedTuple):
    """A bound or a constraint at some payoff. It is tight if its slack is 0."""

    normal: Mapping[int, Fraction | int]  # by player, and 0 for the others
    slack: Fraction
    is_equation: bool

    @property
    def is_met(self) -> bool:
        """Whether the payoff meets it."""
        return self.slack == 0 if self.is_equation else self.slack >= 0


def bound_name(player: int) -> str:
    """What steps and messages call a player's bound."""
    return f"bound {player + 1}"


def constraint_name(index: int) -> str:
    """What steps and messages call a constraint."""
    return f"constraint {index + 1}"


@dataclass(frozen=True)
class Problem:
    """A game and a concept. `reading_order` changes no condition: it is a hint for a search."""

    game: Game
    concept: Concept
    reading_order: tuple[int, ...] | None = None

    def excess(self, coalition: Coalition, value: Fraction, x: Additive) -> Fraction:
        """The excess of S at x is σ(v(S) − x(S)) / w(S), here over a common denominator."""
        gain = value.numerator * x.denominator - total(x.numerators, coalition) * value.denominator
        divisor = value.denominator * x.denominator * self.concept.weight(coalition)
        return Fraction(self.game.sign * gain, divisor)

    def is_efficient(self, v: Values, x: Vector) -> bool:
        """x(N) = v(N)."""
        grand = self.game.coalitions.grand
        return Additive.of(x)(grand) == v[grand]

    def inequalities(self, v: Values, x: Vector) -> dict[str, Inequality]:
        """Each bound and constraint at x, by name.

        Player i's bound is σx_i ≥ σv({i}). A constraint's normal is σa for ">=" and "=", and −σa
        for "<=".
        """
        sign = self.game.sign
        found = {}
        if self.concept.has_bounds:
            for player, share in enumerate(x):
                alone = v[self.game.coalitions.alone(player)]
                slack = share - alone if sign == 1 else alone - share
                found[bound_name(player)] = Inequality({player: 1}, slack, False)
        for index, constraint in enumerate(self.game.constraints):
            side = -1 if constraint.relation == "<=" else 1
            normal = {i: sign * side * a for i, a in enumerate(constraint.coefficients)}
            slack = side * (dot(constraint.coefficients, x) - constraint.value)
            found[constraint_name(index)] = Inequality(normal, slack, constraint.relation == "=")
        return found

    def require_feasible(self, v: Values, x: Vector, what: str) -> None:
        """x is feasible if x(N) = v(N) and it meets every bound and constraint."""
        require(self.is_efficient(v, x), f"{what} is not efficient")
        broken = [name for name, each in self.inequalities(v, x).items() if not each.is_met]
        require(not broken, f"{what} breaks {', '.join(broken)}")
