"""Regions that are given by inequalities: their generators, and whether some cover another.

Generators are found by Motzkin's double description method, in integers. A cone is held as a basis
of its lines and its extreme rays, and is cut by one halfspace h at a time. If h is not 0 on some
line, half of that line becomes a ray, and all else slides along it until h is 0. Otherwise the rays
with h ≥ 0 stay, and each pair of adjacent rays on opposite sides gives one with h = 0. Two rays are
adjacent exactly if the smallest face that holds both has no third.

To test a cover, each region is taken away in turn. A cell is split along the region's halfspaces,
and only the part inside them all is dropped. So no point is lost unless a region holds it. A cell
that the region meets only on a boundary stays whole, so every cell keeps the full dimension, and a
true cover by closed regions leaves none.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from .coalitions import Additive, Vector
from .reading import Field, limit, require
from .regions import Region

MAX_GENERATORS = 4_000
MAX_CELLS = 100_000

Integers = tuple[int, ...]


class Comparison(NamedTuple):
    """An inequality between two terms: left ≤ right."""

    left: Vector
    right: Vector

    def slack(self) -> Integers:
        """A positive multiple of right − left. The inequality holds where this is not negative."""
        return Additive.of([b - a for a, b in zip(self.left, self.right, strict=True)]).numerators


def read_where(given: Field, p: int) -> list[Comparison]:
    """`where` is a list, possibly empty, of pairs of terms."""
    pairs = [pair.each(2) for pair in given["where"].each(may_be_empty=True)]
    return [Comparison(left.vector(p + 1), right.vector(p + 1)) for left, right in pairs]


def inner(h: Integers, g: Integers) -> int:
    """h·g."""
    return sum([a * b for a, b in zip(h, g, strict=True)])


def negated(g: Integers) -> Integers:
    """−g."""
    return tuple(-entry for entry in g)


def onto_boundary(h: Integers, above: Integers, g: Integers) -> Integers:
    """(h·above) g − (h·g) above, in lowest terms. At this vector h is 0."""
    a, b = inner(h, above), inner(h, g)
    entries = [a * mine - b * other for mine, other in zip(g, above, strict=True)]
    divisor = gcd(*entries)
    return tuple(entry // divisor for entry in entries)


@dataclass(frozen=True)
class Cone:
    """The vectors g with h·g ≥ 0 for some `count` vectors h, by the double description method.

    They are any combination of the lines, plus a non-negative one of the edges. Each edge comes
    with the numbers of the h that are 0 on it.
    """

    lines: list[Integers]
    edges: dict[Integers, frozenset[int]]
    count: int

    @classmethod
    def of(cls, halfspaces: Iterable[Integers], size: int) -> "Cone":
        """Start from all of space, and cut."""
        cone = cls([tuple(int(i == j) for j in range(size)) for i in range(size)], {}, 0)
        for h in halfspaces:
            cone = cone.cut(h)
        return cone

    def generators(self) -> list[Integers]:
        """The edges, and each line in both directions."""
        return [*self.edges, *self.lines, *map(negated, self.lines)]

    def region(self) -> Region:
        """The generators, with each corner scaled to start with 1."""
        return [tuple(Fraction(entry, g[0] or 1) for entry in g) for g in self.generators()]

    def cut(self, h: Integers) -> "Cone":
        """The part where h is not negative: the edges on that side, and new ones where h is 0."""
        for line in self.lines:
            if inner(h, line) != 0:
                return self._cut_line(h, line)
        above = [g for g in self.edges if inner(h, g) > 0]
        below = [g for g in self.edges if inner(h, g) < 0]
        edges = {g: self.edges[g] for g in above}
        edges |= {g: zeros | {self.count} for g, zeros in self.edges.items() if inner(h, g) == 0}
        for first in above:
            for second in below:
                shared = self.edges[first] & self.edges[second]
                # Two edges are adjacent if no third lies on every boundary that both lie on.
                if sum(shared <= zeros for zeros in self.edges.values()) == 2:
                    edges[onto_boundary(h, first, second)] = shared | {self.count}
            limit(len(edges), MAX_GENERATORS, "generators of a region")
        return Cone(self.lines, edges, self.count + 1)

    def _cut_line(self, h: Integers, line: Integers) -> "Cone":
        """Half of the line becomes an edge. All else slides along it until h is 0."""
        half = line if inner(h, line) > 0 else negated(line)
        lines = [onto_boundary(h, half, other) for other in self.lines if other != line]
        edges = {onto_boundary(h, half, g): zeros | {self.count} for g, zeros in self.edges.items()}
        edges[half] = frozenset(range(self.count))
        return Cone(lines, edges, self.count + 1)

    def within(self, where: Sequence[Comparison]) -> "Cone":
        """The part that meets some inequalities. It must have a point."""
        cone = self
        for comparison in where:
            cone = cone.cut(comparison.slack())
        require(any(g[0] > 0 for g in cone.edges), "no point meets the inequalities")
        return cone


def all_points(p: int) -> Cone:
    """The cone of every (1, t): the vectors whose first entry is not negative."""
    return Cone.of([(1, *[0] * p)], p + 1)


def cone_of(region: Region) -> Cone:
    """By duality, a region's inequalities generate the h that are negative at no generator."""
    size = len(region[0])
    dual = Cone.of([Additive.of(generator).numerators for generator in region], size)
    return Cone.of(dual.generators(), size)


def outside(cell: Cone, halfspaces: Sequence[Integers]) -> list[Cone]:
    """Parts of a cell that hold all its points at which one of the h is negative."""
    parts = []
    rest = cell
    for h in halfspaces:
        heights = [inner(h, g) for g in rest.generators()]
        if min(heights) < 0:
            if max(heights) <= 0:
                return [cell]
            parts.append(rest.cut(negated(h)))
            rest = rest.cut(h)
    return parts


def covers(wheres: Iterable[Sequence[Comparison]], whole: Cone) -> bool:
    """Whether each point of the whole meets one of the lists: take each away, and none is left."""
    left = [whole]
    for where in wheres:
        halfspaces = [comparison.slack() for comparison in where]
        left = [part for cell in left for part in outside(cell, halfspaces)]
        limit(len(left), MAX_CELLS, "cells left to cover")
    return not left
