"""One job on a family: solves or verifies plain games, and extends their proofs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.rationals import Vector, primitive
from exactnuc.base.progress import listening
from exactnuc.claims.family import Counterexample, Cut
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Whole, height
from exactnuc.games.parametric.region import ONE, Region
from exactnuc.games.parametric.terms import Formula, formula_at
from exactnuc.games.players import sign_of
from exactnuc.jobs.families.region_proofs import (
    LocalTable,
    RegionProof,
    difference,
    extended,
    formula_from,
    without_imputation,
)
from exactnuc.solver.nucleolus import find_nucleolus, prove_or_refute
from exactnuc.solver.problem import Problem


@dataclass(frozen=True)
class Cover:
    """Regions that cover the range, each with its proof, and the cuts that made them."""

    parts: list[tuple[Region, RegionProof]]
    cuts: list[Cut]


@dataclass(frozen=True)
class Undecided:
    reason: str


Finding = Cover | Counterexample | Undecided


@dataclass
class Prover:
    """Verifies `formula`, or solves if that is None.

    Attributes:
        applies: Whether the formula is claimed at a point of the range.
        holds_terms_down: Do not cut where a max changes its term, if the proof allows that.
    """

    family: Family
    concept: Concept
    formula: Formula | None
    algorithm: int | None
    applies: Callable[[Vector], bool] = lambda point: True
    holds_terms_down: bool = False

    def __post_init__(self) -> None:
        family = self.family
        self._scale = lcm(
            *(entry.denominator for value in family.values for t in value.terms for entry in t)
        )
        self._choices = [
            (
                1 if value.pick == "max" else -1,
                [tuple(int(entry * self._scale) for entry in term) for term in value.terms],
            )
            for value in family.values
        ]

    def problem_at(self, point: Vector) -> tuple[Problem, LocalTable]:
        generator = primitive((ONE, *point))
        terms: list[Whole] = [(0,) * len(generator)]
        conditions: set[Whole] = set()
        leads: dict[int, list[Whole]] = {}
        for coalition, (sign, choices) in enumerate(self._choices, 1):
            _, winner = max((sign * height(term, generator), term) for term in choices)
            terms.append(winner)
            ahead = [
                difference(winner, term) if sign > 0 else difference(term, winner)
                for term in choices
                if term != winner
            ]
            is_convex = sign == sign_of(self.family.kind)
            if self.holds_terms_down and is_convex and coalition < len(self._choices):
                leads[coalition] = ahead
            else:
                conditions.update(ahead)
        values = [Fraction(height(t, generator), self._scale * generator[0]) for t in terms[1:]]
        game = Game.from_values(
            values, order="binary", kind=self.family.kind, players=self.family.players
        )
        return Problem(game, self.concept), LocalTable(terms, self._scale, conditions, leads)

    def prove_at(self, point: Vector, region: Region) -> RegionProof | Counterexample | None:
        """The proof at a point, extended across the region's span.

        None if it rests on a tie that holds only by coincidence, or if the formula fails where it
        is not claimed: then try another point.
        """
        problem, table = self.problem_at(point)
        generators = list(map(primitive, region.generators))
        if problem.lacks_imputation and self.formula is None:
            return without_imputation(table, problem)
        claim = self._judge(problem, point)
        if claim.verdict == "refuted":
            if found := self.counterexample([*_roundings(point), point]):
                return found
            if not self.applies(point):
                return None
            raise InternalError("a counterexample lies outside the range")
        formula = self.formula or formula_from(claim.steps, table, problem, generators)
        if formula is None:
            return None
        return extended(formula, claim.steps, table, problem, generators)

    def counterexample(self, points: Iterable[Vector]) -> Counterexample | None:
        """The first of the points that is in the range and refutes the formula."""
        for point in filter(self.applies, dict.fromkeys(points)):
            if (mixture := self.family.range.mixture((ONE, *point))) is not None:
                claim = self._judge(self.problem_at(point)[0], point)
                if claim.verdict == "refuted":
                    return Counterexample(point, mixture, claim)
        return None

    def _judge(self, problem: Problem, point: Vector) -> NucleolusClaim:
        with listening(None):  # one bar for the family, not one for each game
            if self.formula is None:
                return find_nucleolus(problem, self.algorithm)
            return prove_or_refute(problem, formula_at(self.formula, (ONE, *point)), self.algorithm)


def _roundings(point: Vector) -> Sequence[Vector]:
    """Nearby points that are easier to check with a pencil."""
    return [tuple(round(number, digits) for number in point) for digits in range(-2, 4)]
