"""One job on a family: solves or verifies plain games, and extends their proofs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from exactnuc.exact.rationals import Vector, primitive
from exactnuc.families.region_proofs import (
    LocalTable,
    RegionProof,
    Whole,
    difference,
    extended,
    formula_from,
    height,
    without_imputation,
)
from exactnuc.games.game import Game
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.region import ONE, Region
from exactnuc.games.parametric.terms import Formula, formula_at
from exactnuc.kohlberg.verification import prove_or_refute
from exactnuc.problem import Problem
from exactnuc.progress import listening
from exactnuc.results import Result
from exactnuc.solver import find_nucleolus


@dataclass(frozen=True)
class Cover:
    """Regions that cover the range, each with its proof, and the cuts that made them."""

    parts: list[tuple[Region, RegionProof]]
    cuts: list[dict[str, Any]]


@dataclass(frozen=True)
class Counterexample:
    point: Vector
    result: Result


@dataclass(frozen=True)
class Undecided:
    reason: str


Outcome = Cover | Counterexample | Undecided


@dataclass
class Prover:
    """Verifies `claim`, or solves if that is None."""

    family: Family
    claim: Formula | None
    pre: bool
    per_capita: bool
    weights: Game | None
    algorithm: int | None

    def __post_init__(self) -> None:
        family = self.family
        self._scale = lcm(
            *(entry.denominator for value in family._values for t in value.terms for entry in t)
        )
        self._choices = [
            (
                1 if value.pick == "max" else -1,
                [tuple(int(entry * self._scale) for entry in term) for term in value.terms],
            )
            for value in family._values
        ]

    def problem_at(self, point: Vector) -> tuple[Problem, LocalTable]:
        generator = primitive((ONE, *point))
        terms: list[Whole] = [(0,) * len(generator)]
        conditions: set[Whole] = set()
        for sign, choices in self._choices:
            _, winner = max((sign * height(term, generator), term) for term in choices)
            terms.append(winner)
            conditions.update(
                difference(winner, term) if sign > 0 else difference(term, winner)
                for term in choices
            )
        values = [Fraction(height(t, generator), self._scale * generator[0]) for t in terms[1:]]
        game = Game.from_values(
            values, order="binary", kind=self.family.kind, players=self.family.players
        )
        problem = Problem.of(
            game, pre=self.pre, per_capita=self.per_capita, excess_weights=self.weights
        )
        return problem, LocalTable(terms, self._scale, conditions)

    def prove_at(self, point: Vector, region: Region) -> RegionProof | Counterexample | None:
        """The proof at a point, extended across the region's span.

        None if it rests on a tie that holds only by coincidence: then try another point.
        """
        problem, table = self.problem_at(point)
        generators = list(map(primitive, region.generators))
        if problem.lacks_imputation and self.claim is None:
            return without_imputation(table, problem)
        result = self._result(problem, point)
        if not result:
            return self.counterexample(_roundings(point)) or Counterexample(point, result)
        steps = result.certificate["steps"]
        formula = self.claim or formula_from(steps, table, problem, generators)
        if formula is None:
            return None
        return extended(formula, steps, table, problem, generators)

    def counterexample(self, points: Iterable[Vector]) -> Counterexample | None:
        """The first of the points that is in the range and refutes the claim."""
        for point in dict.fromkeys(points):
            if self.family._range.mixture((ONE, *point)) is not None:
                result = self._result(self.problem_at(point)[0], point)
                if not result:
                    return Counterexample(point, result)
        return None

    def _result(self, problem: Problem, point: Vector) -> Result:
        with listening(None):  # one bar for the family, not one for each game
            if self.claim is None:
                return find_nucleolus(problem, self.algorithm)
            return prove_or_refute(problem, formula_at(self.claim, (ONE, *point)), self.algorithm)


def _roundings(point: Vector) -> Sequence[Vector]:
    """Nearby points that are easier to check with a pencil."""
    return [tuple(round(number, digits) for number in point) for digits in range(-2, 4)]
