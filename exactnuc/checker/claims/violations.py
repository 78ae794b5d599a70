"""The reasons for which a payoff is not the nucleolus."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import Coalitions
from ..errors import require
from ..problem import Problem, Values, bound_name, constraint_name
from ..reading import Field
from ..search.questions import Question
from ..vectors import Additive, Coalition, Vector


@dataclass(frozen=True)
class NotEfficient:
    """The reason "not-efficient"."""

    def questions(self, x: Vector) -> list[Question]:
        """It needs no search."""
        return []

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x(N) ≠ v(N)."""
        require(not problem.is_efficient(v, x), "the payoff is efficient")


@dataclass(frozen=True)
class Broken:
    """The reasons "out-of-bounds" and "constraint-broken"."""

    name: str

    def questions(self, x: Vector) -> list[Question]:
        """It needs no search."""
        return []

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """The problem has that bound or constraint, and it is broken."""
        inequality = problem.inequalities(v, x).get(self.name)
        require(inequality is not None and not inequality.is_met, f"{self.name} is not broken")


@dataclass(frozen=True)
class Move:
    """The reason "unbalanced": a direction y and a distance δ that lead to a better payoff."""

    direction: Vector
    distance: Fraction

    def moved(self, x: Vector) -> Vector:
        """x + δy."""
        return tuple(a + self.distance * b for a, b in zip(x, self.direction, strict=True))

    def questions(self, x: Vector) -> list[Question]:
        """worst(x, y) and worst(x + δy, y)."""
        y = Additive.of(self.direction).numerators
        return [Question(Additive.of(x), y), Question(Additive.of(self.moved(x)), y)]

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x + δy is feasible, and worst(x + δy, y) < worst(x, y)."""
        problem.require_feasible(v, self.moved(x), "the moved payoff")
        before, after = worst
        require(after < before, "the moved payoff is no better")


@dataclass(frozen=True)
class WitnessedMove:
    """A move with a `witness`: a coalition S, and a ceiling c on the excesses after the move."""

    move: Move
    coalition: Coalition
    ceiling: Fraction

    def questions(self, x: Vector) -> list[Question]:
        """Whether worst(x + δy, y) is above c."""
        y = Additive.of(self.move.direction).numerators
        return [Question(Additive.of(self.move.moved(x)), y, floor=self.ceiling)]

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x + δy is feasible, y(S) ≠ 0, and worst(x + δy, y) ≤ c < the excess of S at x."""
        problem.require_feasible(v, self.move.moved(x), "the moved payoff")
        require(Additive.of(self.move.direction)(self.coalition) != 0, "the witness is not moved")
        excess = problem.excess(self.coalition, v[self.coalition], Additive.of(x))
        require(self.ceiling < excess, "the witness is not above the ceiling")
        require(worst[0] <= self.ceiling, "the moved payoff has an excess above the ceiling")


Violation = NotEfficient | Broken | Move | WitnessedMove


def read_violation(given: Field, among: Coalitions, constraint_count: int) -> Violation:
    """A reason and its keys. A move has δ > 0 and y ≠ 0."""
    n = len(among.counts)
    reasons = ["not-efficient", "out-of-bounds", "constraint-broken", "unbalanced"]
    reason = given["reason"].one_of(reasons)
    if reason == "not-efficient":
        return NotEfficient()
    if reason == "out-of-bounds":
        return Broken(bound_name(given["player"].index(n)))
    if reason == "constraint-broken":
        return Broken(constraint_name(given["constraint"].index(constraint_count)))
    move = Move(given["direction"].vector(n), given["distance"].rational())
    require(move.distance > 0, "violation: the distance is not positive")
    require(any(move.direction), "violation: the direction is 0")
    if "witness" not in given:
        return move
    given.needs("key witness")
    witness = given["witness"]
    return WitnessedMove(move, among.read(witness["coalition"]), witness["ceiling"].rational())
