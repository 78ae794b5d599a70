"""Short descriptions of parts of a range, for display. A halfspace is a term that must be ≥ 0."""

from collections.abc import Iterable, Sequence

from exactnuc.exact.engine import minimal_point
from exactnuc.exact.rationals import primitive
from exactnuc.families.region_proofs import Whole, height
from exactnuc.games.parametric.region import Region

Polyhedron = tuple[Whole, ...]


def simplified_union(parts: Iterable[Polyhedron], region: Region) -> tuple[Polyhedron, ...]:
    """The same points, with no needless halfspace, and with convex pairs of parts joined."""
    generators = list(map(primitive, region.generators))
    done: list[Polyhedron] = []
    waiting = [_needed(part, generators) for part in parts]
    while waiting:
        part = waiting.pop(0)
        for other in done:
            if (union := _convex_union(part, other, generators)) is not None:
                done.remove(other)
                waiting.append(_needed(union, generators))
                break
        else:
            done.append(part)
    return tuple(done)


def _implied(halfspace: Whole, others: Sequence[Whole], generators: Sequence[Whole]) -> bool:
    """By Farkas: the halfspace, less a combination of the others, is negative at no generator."""
    target = [height(halfspace, generator) for generator in generators]
    if min(target) >= 0:
        return True
    vectors = [[height(other, generator) for generator in generators] for other in others]
    rows = [[-entry for entry in column] for column in zip(*vectors, strict=True)]
    signs = [[int(i == j) for j in range(len(others))] for i in range(len(others))]
    floors = [-entry for entry in target] + [0] * len(others)
    return bool(others) and minimal_point([0] * len(others), rows + signs, floors) is not None


def _needed(halfspaces: Polyhedron, generators: Sequence[Whole]) -> Polyhedron:
    kept: list[Whole] = []
    for halfspace in halfspaces:
        if not _implied(halfspace, kept, generators):
            kept.append(halfspace)
    for halfspace in list(kept):
        if _implied(halfspace, [other for other in kept if other != halfspace], generators):
            kept.remove(halfspace)
    return tuple(
        sorted(kept, key=lambda halfspace: ([not entry for entry in halfspace[1:]], halfspace))
    )


def _convex_union(
    first: Polyhedron, second: Polyhedron, generators: Sequence[Whole]
) -> Polyhedron | None:
    """One part inside the other, or two that differ only by the side of one halfspace."""
    left = [halfspace for halfspace in first if not _implied(halfspace, second, generators)]
    right = [halfspace for halfspace in second if not _implied(halfspace, first, generators)]
    if not left or not right:
        return second if left else first
    if len(left) == len(right) == 1 and left[0] == tuple(-entry for entry in right[0]):
        return tuple(halfspace for halfspace in first + second if halfspace not in left + right)
    return None
