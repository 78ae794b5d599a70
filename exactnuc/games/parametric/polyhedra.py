"""Polyhedra of parameters, held both as halfspaces and as generators.

This is Motzkin's double description method, with the combinatorial test of adjacency. It is not
left to cddlib, which is optional and cannot add one halfspace to a result. A halfspace is a term
that must not be negative.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import gcd
from operator import mul

from exactnuc.base.errors import LimitError

MAX_EDGES = 1_000

Whole = tuple[int, ...]


def height(term: Whole, generator: Whole) -> int:
    return sum(map(mul, term, generator))


def opposite(term: Whole) -> Whole:
    return tuple(-entry for entry in term)


def _slid(vector: Whole, along: Whole, halfspace: Whole) -> Whole:
    """The vector, moved along one that is inside the halfspace until it is on the boundary."""
    rise, offset = height(halfspace, along), height(halfspace, vector)
    moved = [rise * a - offset * b for a, b in zip(vector, along, strict=True)]
    divisor = gcd(*moved)
    return tuple(entry // divisor for entry in moved)


@dataclass(frozen=True, eq=False)
class Polyhedron:
    """The cone over a set of points (1, t).

    Attributes:
        halfspaces: Those that made it.
        lines: A basis of the lines in it.
        edges: Its extreme rays, each with a bit for each halfspace on whose boundary it lies.
    """

    halfspaces: tuple[Whole, ...]
    lines: tuple[Whole, ...]
    edges: dict[Whole, int]

    @classmethod
    def _space(cls, width: int) -> "Polyhedron":
        axes = tuple(tuple(int(i == j) for j in range(width)) for i in range(width))
        return cls((), axes, {})

    @classmethod
    def everything(cls, parameters: int) -> "Polyhedron":
        return cls._space(parameters + 1).cut((1,) + (0,) * parameters)

    @classmethod
    def hull(cls, generators: Sequence[Whole]) -> "Polyhedron":
        width = len(generators[0])
        return cls.everything(width - 1).within(cls._space(width).within(generators).generators)

    @cached_property
    def generators(self) -> list[Whole]:
        return [*self.edges, *self.lines, *map(opposite, self.lines)]

    @property
    def is_empty(self) -> bool:
        return not any(edge[0] for edge in self.edges)

    def obeys(self, halfspace: Whole) -> bool:
        return all(height(halfspace, generator) >= 0 for generator in self.generators)

    def enters(self, halfspace: Whole) -> bool:
        """Whether some of it is strictly inside."""
        return any(height(halfspace, generator) > 0 for generator in self.generators)

    def within(self, halfspaces: Iterable[Whole]) -> "Polyhedron":
        return reduce(Polyhedron.cut, halfspaces, self)

    def cut(self, halfspace: Whole) -> "Polyhedron":
        if self.obeys(halfspace):
            return self
        bit, halfspaces = 1 << len(self.halfspaces), (*self.halfspaces, halfspace)
        if line := next((one for one in self.lines if height(halfspace, one)), None):
            along = line if height(halfspace, line) > 0 else opposite(line)
            lines = tuple(_slid(one, along, halfspace) for one in self.lines if one != line)
            slid = {_slid(edge, along, halfspace): on | bit for edge, on in self.edges.items()}
            return Polyhedron(halfspaces, lines, slid | {along: bit - 1})
        heights = {edge: height(halfspace, edge) for edge in self.edges}
        edges = {
            e: on if heights[e] else on | bit for e, on in self.edges.items() if heights[e] >= 0
        }
        inside = [edge for edge in self.edges if heights[edge] > 0]
        for lost in (edge for edge in self.edges if heights[edge] < 0):
            for kept in inside:
                both = self.edges[lost] & self.edges[kept]
                if sum(both & on == both for on in self.edges.values()) == 2:
                    edges[_slid(lost, kept, halfspace)] = both | bit
            if len(edges) > MAX_EDGES:
                raise LimitError(f"a part of the range has over {MAX_EDGES:,} corners and rays")
        return Polyhedron(halfspaces, self.lines, edges)

    def without(self, halfspaces: Iterable[Whole]) -> list["Polyhedron"]:
        """The closure of what is outside their intersection, in parts of this dimension.

        It is this very polyhedron if the intersection takes no more than a flat part.
        """
        parts, rest = [], self
        for halfspace in halfspaces:
            if not rest.obeys(halfspace):
                if not rest.enters(halfspace):
                    return [self]
                parts.append(rest.cut(opposite(halfspace)))
                rest = rest.cut(halfspace)
        return parts

    def is_covered_by(self, parts: Iterable[Sequence[Whole]]) -> bool:
        left = [self]
        for halfspaces in parts:
            left = [part for cell in left for part in cell.without(halfspaces)]
        return not left

    def walls_in(self, parent: "Polyhedron") -> tuple[Whole, ...]:
        """The halfspaces that are needed to cut this out of one from which it was cut."""
        everywhere = frozenset(self.edges)
        faces = [
            frozenset(edge for edge, on in self.edges.items() if on >> k & 1)
            for k in range(len(self.halfspaces))
        ]
        # A facet is a largest proper face. Of two halfspaces that give it, the earlier stays.
        return tuple(
            self.halfspaces[k]
            for k, face in enumerate(faces)
            if k >= len(parent.halfspaces)
            and (
                face == everywhere
                or not (face in faces[:k] or any(face < other < everywhere for other in faces))
            )
        )
