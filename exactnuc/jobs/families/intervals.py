"""Covering the range of one parameter.

Take a point inside a gap, find the interval where the proof there holds, and go on with what is
left. A family has finitely many proofs, and each is found at most once, so this ends.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count

from exactnuc.base.errors import InternalError
from exactnuc.base.progress import report
from exactnuc.claims.family import Counterexample
from exactnuc.games.parametric.polyhedra import height
from exactnuc.games.parametric.region import ZERO, End, Region
from exactnuc.jobs.families.prover import Cover, Finding, Prover, Undecided
from exactnuc.jobs.families.region_proofs import RegionProof

MAX_SOLVES = 20_000

Part = tuple[End, End, RegionProof]


def cover_interval(prover: Prover, region: Region) -> Finding:
    """To verify always decides. To solve gives up after `MAX_SOLVES` plain games."""
    parts: list[Part] = []
    gaps = [region.ends()]
    solves = count(1)
    while gaps:
        report("Covering the range", len(parts), len(parts) + len(gaps))
        start, end = gaps.pop()
        for point in inner_points(start, end):
            if next(solves) > MAX_SOLVES and prover.formula is None:
                return Undecided(f"{MAX_SOLVES:,} plain games did not cover the range")
            found = prover.prove_at((point,), Region.box([(start, end)]))
            if isinstance(found, Counterexample):
                return found
            if found is not None:
                low, high = _reach(found, start, end)
                if low is None or low != high or start == end == low:
                    break
        else:
            raise InternalError("a proof does not hold at its own point")
        parts.append((low, high, found))
        if high != end:
            gaps.append((high, end))
        if low != start:
            gaps.append((start, low))
    parts += _lone_imputations(prover, parts)
    parts.sort(key=lambda part: (part[0] is not None, part[0] or 0, part[0] != part[1]))
    report("Covering the range", len(parts), len(parts))
    return Cover([(Region.box([(low, high)]), proof) for low, high, proof in parts], [])


def inner_points(start: End, end: End) -> Iterator[Fraction]:
    """Endless distinct points near the middle, but off it: games tie at round numbers."""
    if start is not None and start == end:
        yield start
        return
    if start is None:
        start = -1 + ZERO if end is None else end - abs(end) - 1
    if end is None:
        end = start + abs(start) + 1
    for attempt in count():
        yield start + (end - start) * Fraction(47 + attempt, 101 + 2 * attempt)


def _reach(proof: RegionProof, start: End, end: End) -> tuple[End, End]:
    """The part of a gap where a proof holds, given that it holds at some point there."""
    for constant, slope in proof.conditions:
        if slope:
            root = Fraction(-constant, slope)
            if slope > 0 and (start is None or root > start):
                start = root
            if slope < 0 and (end is None or root < end):
                end = root
    return start, end


def _lone_imputations(prover: Prover, parts: list[Part]) -> Iterator[Part]:
    """The points that have an imputation although none of their neighbours does."""
    served = {end for *ends, proof in parts if proof.formula for end in ends}
    for start, end, proof in list(parts):
        for point in (start, end):
            if proof.formula or point is None or point in served:
                continue
            if height(proof.deficit, (point.denominator, point.numerator)) == 0:
                found = prover.prove_at((point,), Region.box([(point, point)]))
                if not isinstance(found, RegionProof):
                    raise InternalError("a proof does not hold at its own point")
                served.add(point)
                yield point, point, found
