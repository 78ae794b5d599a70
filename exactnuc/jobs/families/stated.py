"""From where a claimed formula's branches apply to the closed cases that a certificate states.

The nucleolus is continuous, so a branch is right where it applies exactly if it is right on the
closure of that.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector
from exactnuc.claims.family import ProvedPiece
from exactnuc.games.parametric.conditions import TermComparison, Where, halfspaces_of
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Polyhedron
from exactnuc.games.parametric.region import Region, point_text
from exactnuc.games.parametric.terms import Formula
from exactnuc.jobs.families.branches import Reach
from exactnuc.jobs.families.cases import bounds_of
from exactnuc.jobs.families.cells import points_inside
from exactnuc.jobs.families.intervals import cover_interval
from exactnuc.jobs.families.prover import Cover, Prover, Undecided


class StatedCase(NamedTuple):
    where: Where
    formula: Formula
    part: Polyhedron
    reach: Reach


def stated_cases(family: Family, reach: Reach, whole: Polyhedron) -> Iterator[StatedCase]:
    """The author's own inequalities, with more if earlier branches take some of their points."""
    where, formula = reach.branch
    if formula is None:
        return
    own = whole.within(halfspaces_of(where))
    if own.is_covered_by(portion.closure.halfspaces for portion in reach.portions):
        yield StatedCase(tuple(TermComparison(a, b) for a, b, _ in where), formula, own, reach)
        return
    for portion in reach.portions:
        part = portion.closure
        yield StatedCase(bounds_of(family, part.walls_in(whole)), formula, part, reach)


def gap_pieces(solver: Prover, gaps: Sequence[Reach]) -> list[ProvedPiece] | Undecided:
    """Where a formula gives no payoff there must be no imputation, which one parameter can show."""
    family, pieces = solver.family, []
    for portion in (portion for gap in gaps for portion in gap.portions):
        region = Region.of(portion.closure)
        if len(family.parameters) > 1:
            raise _silent(family, next(points_inside(region)), "")
        found = cover_interval(solver, region)
        if isinstance(found, Undecided):
            return found
        for part, proof in found.parts if isinstance(found, Cover) else ():
            if proof.formula is None:
                pieces.append(ProvedPiece(part, None, ()))
                continue
            for point in (*part.corners, next(points_inside(part))):
                if point in portion:
                    raise _silent(family, point, f", where there is a {solver.concept.name}")
    return pieces


def _silent(family: Family, point: Vector, remark: str) -> InputError:
    return InputError(
        f"payoff: the formula gives no shares at {point_text(family.parameters, point)}{remark}; "
        "add a case, or narrow the range"
    )
