"""A formula in cases: covering a polyhedron by the regions of proofs, and merging those.

Take the proof at a point of what is left, and take its whole region away. Regions with one formula
then make one case wherever their union is convex.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from exactnuc.base.progress import report
from exactnuc.claims.family import Counterexample, ProvedCase, ProvedPiece
from exactnuc.games.parametric.conditions import Where, halfspaces_of, solved_for
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Polyhedron, Whole, height
from exactnuc.games.parametric.region import Region
from exactnuc.games.parametric.terms import Formula
from exactnuc.jobs.families import cells
from exactnuc.jobs.families.prover import Prover, Undecided
from exactnuc.jobs.families.region_proofs import RegionProof

# Past this, looking for needless pieces takes longer than checking them.
_MOST_PRUNED = 12


@dataclass(frozen=True)
class Patch:
    """A convex part of the range, the halfspaces that cut it out, and proofs that cover it."""

    walls: tuple[Whole, ...]
    generators: Sequence[Whole]
    proofs: tuple[tuple[RegionProof, tuple[Whole, ...]], ...]  # each with its own walls


def cover_by_proofs(prover: Prover, whole: Polyhedron) -> list[Patch] | Counterexample | Undecided:
    """Breadth first, so that the whole range is probed before the budget runs out."""
    patches: list[Patch] = []
    left = deque([whole])
    while left:
        report("Covering the range", len(patches), len(patches) + len(left))
        if len(patches) + len(left) > cells.MAX_CELLS:
            return cells.too_many_cells()
        proof = _proof_inside(prover, left[0])
        if not isinstance(proof, RegionProof):
            return proof
        region = whole.within(proof.conditions)
        walls = region.walls_in(whole)
        patches.append(Patch(walls, region.generators, ((proof, walls),)))
        left.rotate(-1)
        left = deque(part for cell in left for part in cell.without(walls))
    return patches


def _proof_inside(prover: Prover, cell: Polyhedron) -> RegionProof | Counterexample | Undecided:
    """A proof that takes more than a flat part of the cell."""
    region = Region.of(cell)
    for point in cells.points_inside(region):
        found = prover.prove_at(point, region)
        if isinstance(found, Counterexample):
            return found
        if found is not None and found.formula is None:
            raise cells.no_imputation_error(prover, point)
        if found is not None and cell.without(found.conditions) != [cell]:
            return found
    return cells.ALL_TIED


def merged_cases(family: Family, patches: Sequence[Patch], whole: Polyhedron) -> list[ProvedCase]:
    """As few convex cases as a greedy search finds, in the order of the leading parameter."""
    groups: dict[Formula, list[Patch]] = {}
    for patch in patches:
        groups.setdefault(patch.proofs[0][0].formula or (), []).append(patch)
    merged = [(x, patch) for x, group in groups.items() for patch in _merged(group, whole)]
    axes = _axes(family)
    floors = {
        wall
        for _, patch in merged
        for wall in patch.walls
        if next(wall[axis + 1] for axis in axes if wall[axis + 1]) > 0
    }

    def place(case: tuple[Formula, Patch]) -> tuple[int, Formula]:
        centre = tuple(map(sum, zip(*case[1].generators, strict=True)))
        return sum(height(floor, centre) > 0 for floor in floors), case[0]

    return [
        proved_case(family, whole, solved_for(patch.walls, axes), formula, [patch])
        for formula, patch in sorted(merged, key=place)
    ]


def proved_case(
    family: Family, whole: Polyhedron, where: Where, formula: Formula, patches: Sequence[Patch]
) -> ProvedCase:
    """The case that some patches cover, without the pieces that it can spare."""
    part = whole.within(halfspaces_of(where))
    proofs = dict(pair for patch in patches for pair in patch.proofs)
    for proof in list(proofs) if len(proofs) <= _MOST_PRUNED else ():
        if part.is_covered_by(walls for other, walls in proofs.items() if other is not proof):
            del proofs[proof]
    pieces = []
    for proof, walls in proofs.items():
        region = part.within(walls)
        own = bounds_of(family, region.walls_in(part))
        pieces.append(ProvedPiece(Region.of(region), formula, proof.steps, own))
    return ProvedCase(where, formula, tuple(pieces))


def bounds_of(family: Family, halfspaces: Sequence[Whole]) -> Where:
    return solved_for(halfspaces, _axes(family))


def _axes(family: Family) -> list[int]:
    """Authors state their cases by what there is to share, so the parameters of v(N) lead."""
    terms = family.values[-1].terms
    return sorted(range(len(family.parameters)), key=lambda k: not any(t[k + 1] for t in terms))


def _merged(group: Sequence[Patch], whole: Polyhedron) -> list[Patch]:
    if union := _convex_union(group, whole):
        return [union]
    done: list[Patch] = []
    waiting = list(group)
    while waiting:
        patch = waiting.pop(0)
        for other in done:
            if union := _convex_union([other, patch], whole):
                done.remove(other)
                waiting.append(union)
                break
        else:
            done.append(patch)
    return done


def _convex_union(patches: Sequence[Patch], whole: Polyhedron) -> Patch | None:
    """A union is convex exactly if it fills the halfspaces that hold on all of its parts."""
    generators = {generator for patch in patches for generator in patch.generators}
    walls = dict.fromkeys(wall for patch in patches for wall in patch.walls)
    envelope = whole.within(w for w in walls if all(height(w, g) >= 0 for g in generators))
    if not envelope.is_covered_by(patch.walls for patch in patches):
        return None
    proofs = tuple(pair for patch in patches for pair in patch.proofs)
    return Patch(envelope.walls_in(whole), envelope.generators, proofs)
