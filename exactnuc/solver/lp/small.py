"""Sequential LPs in integers, over all the coalitions of a small table at once.

Setting up one LP for a library takes longer than all of this. It is the primal simplex method,
with Bland's rule, so it cannot cycle. A round makes the level t least, subject to x(S) + t ≥ v(S)
for each coalition that can still move, and to the bounds. The next starts where it ends.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import gcd
from operator import mul
from typing import NamedTuple

from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import grand_coalition, indicator
from exactnuc.games.table.scan import SmallTableOracle
from exactnuc.solver.lp.rounds import Round
from exactnuc.solver.problem import Problem

_NO_ROW = -1


class _Rows(NamedTuple):
    """The inequalities, by number. Row S is x(S) + t ≥ v(S), and row 2^n + i is player i's bound.

    Attributes:
        in_order: All but those of ∅ and N, in the fixed order that Bland's rule needs. It puts the
            larger coalitions first.
        precedence: Each row's place in that order. _NO_ROW comes before them all.
        normals: Each row's coefficients of (x, t).
    """

    in_order: Sequence[int]
    precedence: Mapping[int, int]
    normals: Sequence[tuple[int, ...]]


@cache
def _all_rows(size: int, *, has_bounds: bool) -> _Rows:
    pairs = [(coalition, 1) for coalition in range(1 << size)]
    pairs += [(1 << player, 0) for player in range(size)]
    rows = [*range(1, grand_coalition(size)), *(range(1 << size, len(pairs)) if has_bounds else ())]
    rows.sort(key=lambda row: (-pairs[row][0].bit_count(), pairs[row]))
    precedence = {row: place for place, row in enumerate([_NO_ROW, *rows])}
    return _Rows(rows, precedence, [(*indicator(s, size), slope) for s, slope in pairs])


def _left_sides(vector: list[int]) -> list[int]:
    """Each row's left side at (x, t)."""
    *shares, level = vector
    sides = [level]
    for share in shares:
        sides += [side + share for side in sides] if share else sides
    return sides + shares


@dataclass(slots=True, eq=False)
class _Edge:
    """A direction for (x, t) that loosens this row, and keeps the other edges' rows tight."""

    row: int
    direction: list[int]


def small_nucleolus(problem: Problem, table: SmallTableOracle) -> tuple[Vector, list[Round]]:
    """The nucleolus in profit form, of a problem with no constraints and no excess weights."""
    size, first_bound = problem.size, 1 << problem.size
    simplex = _Simplex(size, table.numerators, _all_rows(size, has_bounds=problem.has_bounds))
    free = [[(k == player) - (k == 0) for k in range(size + 1)] for player in range(1, size)]
    rounds: list[Round] = []
    while free:
        if rounds:
            simplex.keep_rows_moved_by(free)
        edges = simplex.minimise_level(free)
        # An edge that raises the level is a row of positive dual weight.
        fixed = [edge.row for edge in edges if edge.direction[-1]]
        free = [edge.direction for edge in edges if not edge.direction[-1]]
        bounds = [problem.inequalities[row - first_bound] for row in fixed if row >= first_bound]
        rounds.append(Round([row for row in fixed if row < first_bound], bounds))
    denominator = simplex.scale * table.denominator
    return tuple([Fraction(share, denominator) for share in simplex.point[:-1]]), rounds


class _Simplex:
    """A feasible (x, t), as numerators over `scale`. It starts with the surplus shared equally.

    Attributes:
        rows: Those that still count, in order of precedence.
        floors: Each row's right side.
        sides: Each row's left side, over `scale`; or None until it is needed.
    """

    def __init__(self, size: int, values: Sequence[int], rows: _Rows) -> None:
        alone = [values[1 << player] for player in range(size)]
        surplus = values[-1] - sum(alone)
        shares = [size * value + surplus for value in alone]
        paid = _left_sides([*shares, 0])
        level = max([size * value - total for value, total in zip(values, paid, strict=False)])
        self.point, self.scale = [*shares, level], size
        self.rows, self.precedence, self.normals = rows
        self.floors = [*values, *alone]
        self.sides: list[int] | None = None

    def keep_rows_moved_by(self, free: list[list[int]]) -> None:
        """Drop each row that no free direction moves, and that t is in."""
        # With the directions as digits, a sum is 0 only if each one's is.
        moves = _left_sides(list(NullBasis(free).packed((1,) * len(self.point))))
        self.rows = [row for row in self.rows if moves[row] or not self.normals[row][-1]]

    def minimise_level(self, free: list[list[int]]) -> list[_Edge]:
        """Move along the free directions to an optimum, and return the edges there."""
        upwards = [0] * (len(self.point) - 1) + [1]
        edges = [_Edge(_NO_ROW, direction) for direction in (*free, upwards)]
        while (edge := self._first_downhill(edges)) is not None:
            edges.remove(edge)
            direction = edge.direction if edge.direction[-1] < 0 else _opposite(edge.direction)
            row, fall = self._move(direction)
            normal = self.normals[row]
            for other in edges:
                if rate := sum(map(mul, normal, other.direction)):
                    other.direction = _combined(fall, other.direction, rate, direction)
            edges.append(_Edge(row, _opposite(direction)))
        return edges

    def _first_downhill(self, edges: list[_Edge]) -> _Edge | None:
        """The first that lowers the level. An edge with no row may be followed either way."""
        first = None
        for edge in edges:
            if (slope := edge.direction[-1]) and edge.row == _NO_ROW:
                return edge
            if slope < 0 and (not first or self.precedence[edge.row] < self.precedence[first.row]):
                first = edge
        return first

    def _move(self, direction: list[int]) -> tuple[int, int]:
        """Go as far as is feasible. Return the row in the way, and how fast its slack fell."""
        rates = _left_sides(direction)
        sides = self.sides = self.sides or _left_sides(self.point)
        scale, floors = self.scale, self.floors
        nearest, its_slack, its_rate = _NO_ROW, 1, 0
        for row in self.rows:
            if (rate := rates[row]) < 0:
                slack = sides[row] - scale * floors[row]
                if slack * its_rate > its_slack * rate:
                    if slack == 0:
                        return row, -rate
                    nearest, its_slack, its_rate = row, slack, rate
        moved = _combined(-its_rate, [*self.point, scale], its_slack, [*direction, 0])
        *self.point, self.scale = moved
        self.sides = None
        return nearest, -its_rate


def _combined(a: int, first: list[int], b: int, second: list[int]) -> list[int]:
    """a · first + b · second, in lowest terms."""
    vector = [a * first[k] + b * second[k] for k in range(len(first))]
    divisor = gcd(*vector)
    return vector if divisor == 1 else [entry // divisor for entry in vector]


def _opposite(vector: list[int]) -> list[int]:
    return [-entry for entry in vector]
