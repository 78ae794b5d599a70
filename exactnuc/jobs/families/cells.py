"""Covering the range of several parameters, by cutting it into cells, as format 1 does.

Take the proof at a point inside a cell. If it fails at a generator, take a halfspace of its region
that parts the two, and cut until no cell has generators on both sides of its boundary.
"""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction

from exactnuc.base.errors import NoImputationError
from exactnuc.base.exact.linear import null_space
from exactnuc.base.exact.rationals import Vector, dot, primitive
from exactnuc.base.progress import report
from exactnuc.claims.family import Cell, Counterexample, Cut, CutBetween, CutByRelation, apply_cut
from exactnuc.games.parametric.family import deficit, game_at
from exactnuc.games.parametric.polyhedra import Whole, height
from exactnuc.games.parametric.region import ONE, Region, point_text
from exactnuc.jobs.families.prover import Cover, Finding, Prover, Undecided
from exactnuc.jobs.families.region_proofs import RegionProof
from exactnuc.solver.no_imputation import gap_text, kind_advice
from exactnuc.solver.problem import Problem

MAX_CELLS = 2_000
MAX_TIES = 50
ALL_TIED = Undecided(f"the proofs at {MAX_TIES} points of one cell all rest on chance ties")


def too_many_cells() -> Undecided:
    return Undecided(f"{MAX_CELLS:,} cells did not cover the range; try smaller ranges")


def _cut(number: int, cell: Cell, halfspace: Whole) -> Cut:
    """How to cut a cell that the halfspace's boundary crosses.

    Simplices come first: cut along a hyperplane, other cells have parts that overlap.
    """
    if relations := null_space([primitive(row) for row in zip(*cell, strict=True)], len(cell)):
        signed = [tuple(sign * entry for entry in one) for one in relations for sign in (1, -1)]
        fewest_parts = min(
            (one for one in signed if max(one) > 0), key=lambda one: sum(entry > 0 for entry in one)
        )
        return CutByRelation(number, tuple(map(Fraction, fewest_parts)))
    # The new generator lies on the boundary, between one on either side.
    heights = [dot(halfspace, generator) for generator in cell]
    i, j = heights.index(max(heights)), heights.index(min(heights))
    weights = primitive([-heights[j], heights[i]])
    return CutBetween(number, (i + 1, j + 1), tuple(map(Fraction, weights)))


def cover_by_cells(prover: Prover) -> Finding:
    """Breadth first, so that the whole range is probed before the budget runs out."""
    cells = [prover.family.range.generators]
    cuts: list[Cut] = []
    known: list[RegionProof] = []
    served: dict[int, RegionProof] = {}
    waiting: deque[tuple[int, Whole | None]] = deque([(1, None)])
    while waiting:
        report("Covering the range", len(served), len(cells))
        if len(cells) > MAX_CELLS:
            return too_many_cells()
        number, halfspace = waiting.popleft()
        region = Region.generated_by(cells[number - 1])
        generators = list(map(primitive, region.generators))
        if proof := next((one for one in known if one.holds_at(generators)), None):
            served[number] = proof
            continue
        if halfspace is None or not _crosses(halfspace, generators):
            point, found = _prove_inside(prover, region, known)
            if not isinstance(found, RegionProof):
                return found
            if found.holds_at(generators):
                served[number] = found
                continue
            halfspace = _nearest_halfspace(found, point, generators)
        cuts.append(_cut(number, cells[number - 1], halfspace))
        waiting += [(part, halfspace) for part in apply_cut(cuts[-1], cells)]
    parts = [(Region.generated_by(cell), served[k]) for k, cell in enumerate(cells, 1)]
    return Cover(parts, cuts)


def _crosses(halfspace: Whole, generators: list[Whole]) -> bool:
    heights = [height(halfspace, generator) for generator in generators]
    return min(heights) < 0 < max(heights)


def _prove_inside(
    prover: Prover, region: Region, known: list[RegionProof]
) -> tuple[Whole, RegionProof | Counterexample | Undecided]:
    """A point with weight on every generator, and what holds there. A new proof joins `known`."""
    for point in points_inside(region):
        whole = primitive((ONE, *point))
        if old := next((one for one in known if one.holds_at([whole])), None):
            return whole, old
        found = prover.prove_at(point, region)
        if isinstance(found, RegionProof):
            if found.formula is None:
                raise no_imputation_error(prover, point)
            known.append(found)
        if found is not None:
            return whole, found
    return (), ALL_TIED


def points_inside(region: Region) -> Iterator[Vector]:
    generators = region.generators
    for attempt in range(MAX_TIES):
        # Uneven weights, because games tie at the centre.
        weights = [50 + pow(attempt + 17, k + 2, 101) for k in range(len(generators))]
        total, *sums = (dot(weights, column) for column in zip(*generators, strict=True))
        yield tuple(entry / total for entry in sums)


def no_imputation_error(prover: Prover, inner: Vector) -> NoImputationError:
    family = prover.family
    point = next(point for point in (*family.range.corners, inner) if deficit(family, point) > 0)
    gap = gap_text(Problem(game_at(family, point), prover.concept))
    return NoImputationError(
        f"the game has no imputation at {point_text(family.parameters, point)}: {gap}. With "
        "several parameters solve needs one everywhere, which a narrower range may give. "
        + kind_advice(family.kind)
    )


def _nearest_halfspace(proof: RegionProof, point: Whole, generators: list[Whole]) -> Whole:
    """The first condition to fail on the way from the point to a generator where one does."""
    outside = next(generator for generator in generators if not proof.holds_at([generator]))
    failing = (halfspace for halfspace in proof.conditions if height(halfspace, outside) < 0)
    return min(
        failing,
        key=lambda halfspace: Fraction(height(halfspace, point), -height(halfspace, outside)),
    )
