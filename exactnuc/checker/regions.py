"""Regions of parameters, and the conditions under which some of them cover another."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from .coalitions import Vector, combination
from .reading import Field, require

Generator = Vector  # (1, t) for a corner t, or (0, d) for a ray d
Region = list[Generator]


def read_region(given: Field, p: int) -> Region:
    """A region's generators are (1, t) for each corner t, then (0, d) for each ray d."""
    corners = [(Fraction(1), *corner.vector(p)) for corner in given["corners"].each()]
    rays = [(Fraction(0), *ray.vector(p)) for ray in given["rays"].each(may_be_empty=True)]
    return corners + rays


def is_corner(generator: Generator) -> bool:
    """Whether a generator is a corner and not a ray."""
    return generator[0] != 0


class Interval(NamedTuple):
    """A closed interval. The only floats are −inf and inf, for an end that is missing."""

    low: Fraction | float
    high: Fraction | float


def interval_of(region: Region) -> Interval:
    """With one parameter, each region is a closed interval."""
    corners = [generator[1] for generator in region if is_corner(generator)]
    rays = [generator[1] for generator in region if not is_corner(generator)]
    low = -inf if any(ray < 0 for ray in rays) else min(corners)
    high = inf if any(ray > 0 for ray in rays) else max(corners)
    return Interval(low, high)


def check_intervals(whole: Region, pieces: Sequence[Region]) -> None:
    """With one parameter, the union of the pieces is the range."""
    target = interval_of(whole)
    intervals = sorted(interval_of(piece) for piece in pieces)
    require(intervals[0].low == target.low, "the pieces do not start with the range")
    reach = target.low
    for interval in intervals:
        require(interval.low <= reach, "the pieces leave a gap")
        reach = max(reach, interval.high)
    require(reach == target.high, "the pieces do not end with the range")


def cut_between(cell: Region, cut: Field) -> list[Region]:
    """With i ≠ j and a, b > 0: a copy with g for its i-th generator, then one with g for its j-th.

    g is a times the i-th plus b times the j-th, divided by its first entry unless that is 0.
    """
    i, j = cut["between"].indices(len(cell), 2)
    weights = cut["weights"].vector(2)
    require(min(weights) > 0, "a cut's weights must be positive")
    g = combination(weights, [cell[i], cell[j]])
    if is_corner(g):
        g = tuple(entry / g[0] for entry in g)
    return [[*cell[:k], g, *cell[k + 1 :]] for k in (i, j)]


def cut_by_relation(cell: Region, cut: Field) -> list[Region]:
    """With Σ r_i · generator i = 0: for each r_i > 0, a copy without the i-th generator."""
    relation = cut["relation"].vector(len(cell))
    require(any(r > 0 for r in relation), "a cut's relation must have a positive entry")
    require(not any(combination(relation, cell)), "a cut's relation must add up to 0")
    return [cell[:i] + cell[i + 1 :] for i, r in enumerate(relation) if r > 0]


def cells_after(whole: Region, cuts: Sequence[Field]) -> list[Region]:
    """Each cut splits a cell: the first part takes its place, and the others join the end."""
    cells = [whole]
    for cut in cuts:
        k = cut["cell"].index(len(cells))
        split = cut_by_relation if "relation" in cut else cut_between
        parts = split(cells[k], cut)
        cells[k] = parts[0]
        cells += parts[1:]
    return cells


def check_cells(cells: Sequence[Region], pieces: Sequence[Region]) -> None:
    """There is one piece for each cell, in order, with the same set of non-zero generators."""
    cell_sets = [{generator for generator in cell if any(generator)} for cell in cells]
    piece_sets = [{generator for generator in piece if any(generator)} for piece in pieces]
    require(cell_sets == piece_sets, "the pieces are not the cells that the cuts leave")
