"""Sequential LPs in integers, over all the coalitions of a small table at once.

Setting up one LP for a library takes longer than all of this. It is the primal simplex method,
with Bland's rule, so it cannot cycle. A round makes the level t least, subject to x(S) + t ≥ v(S)
for each coalition that can still move, and to the bounds. The next starts where it ends.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import coalition_sums, picked
from exactnuc.games.table.small import SmallTableOracle
from exactnuc.problem import Problem
from exactnuc.solver.rounds import Fixed


class _Row(NamedTuple):
    """x(S) + slope · t ≥ v(S): the slope is 1 for an excess, and 0 for a player's bound."""

    coalition: int
    slope: int


_NO_ROW = _Row(0, 0)


class _Edge(NamedTuple):
    """A direction for (x, t) that loosens this row, and keeps the other edges' rows tight."""

    row: _Row
    direction: list[int]


def small_nucleolus(problem: Problem, table: SmallTableOracle) -> tuple[Vector, list[Fixed]]:
    """The nucleolus in profit form, of a problem with no constraints and no excess weights."""
    size = problem.size
    simplex = _Simplex(size, table.numerators)
    bounds = [] if problem.concept.pre else [_Row(1 << player, 0) for player in range(size)]
    free = [[(k == player) - (k == 0) for k in range(size + 1)] for player in range(1, size)]
    rounds = []
    while free:
        moves = zip(*(coalition_sums(direction[:-1]) for direction in free), strict=True)
        rows = [_Row(coalition, 1) for coalition, move in enumerate(moves) if any(move)]
        edges = simplex.minimise_level(free, sorted(rows + bounds, key=_precedence))
        # An edge that raises the level is a row of positive dual weight.
        fixed = [row for row, direction in edges if direction[-1]]
        free = [direction for _, direction in edges if not direction[-1]]
        players = [row.coalition.bit_length() - 1 for row in fixed if not row.slope]
        coalitions = [row.coalition for row in fixed if row.slope]
        rounds.append(Fixed(coalitions, [problem.inequalities[player] for player in players]))
    denominator = simplex.scale * table.denominator
    return tuple(Fraction(share, denominator) for share in simplex.point[:-1]), rounds


class _Simplex:
    """A feasible (x, t), as numerators over `scale`. It starts with the surplus shared equally."""

    def __init__(self, size: int, values: Sequence[int]) -> None:
        alone = [values[1 << player] for player in range(size)]
        surplus = values[-1] - sum(alone)
        shares = [size * value + surplus for value in alone]
        pairs = zip(values, coalition_sums(shares), strict=True)
        self.values, self.scale = values, size
        self.point = [*shares, max(size * value - paid for value, paid in pairs)]

    def minimise_level(self, free: list[list[int]], rows: list[_Row]) -> list[_Edge]:
        """Move along the free directions to an optimum, and return the edges there."""
        upwards = [0] * (len(self.point) - 1) + [1]
        edges = [_Edge(_NO_ROW, direction) for direction in (*free, upwards)]
        while downhill := [edge for edge in edges if _can_descend(edge)]:
            edges.remove(edge := min(downhill, key=lambda each: _precedence(each.row)))
            direction = edge.direction if edge.direction[-1] < 0 else _opposite(edge.direction)
            row, fall = self._move(direction, rows)
            for place, (own, other) in enumerate(edges):
                if rate := _rate(row, other):
                    edges[place] = _Edge(own, _reduced(_combined(fall, other, rate, direction)))
            edges.append(_Edge(row, _opposite(direction)))
        return edges

    def _move(self, direction: list[int], rows: list[_Row]) -> tuple[_Row, int]:
        """Go as far as is feasible. Return the row in the way, and how fast its slack fell."""
        rates, paid = coalition_sums(direction[:-1]), coalition_sums(self.point[:-1])
        descent, level = direction[-1], self.point[-1]
        nearest, its_slack, its_fall = _NO_ROW, 1, 0
        for row in rows:
            coalition, slope = row
            if (fall := -rates[coalition] - slope * descent) > 0:
                slack = paid[coalition] + slope * level - self.scale * self.values[coalition]
                if slack * its_fall < its_slack * fall:
                    nearest, its_slack, its_fall = row, slack, fall
        point = _combined(its_fall, self.point, its_slack, direction)
        *self.point, self.scale = _reduced([*point, its_fall * self.scale])
        return nearest, its_fall


def _precedence(row: _Row) -> tuple[bool, int, _Row]:
    """The fixed order that Bland's rule needs: free directions, then the larger coalitions."""
    return row is not _NO_ROW, -row.coalition.bit_count(), row


def _can_descend(edge: _Edge) -> bool:
    """An edge with no row may be followed either way."""
    return edge.direction[-1] != 0 if edge.row is _NO_ROW else edge.direction[-1] < 0


def _rate(row: _Row, direction: list[int]) -> int:
    return sum(picked(row.coalition, direction)) + row.slope * direction[-1]


def _combined(a: int, first: list[int], b: int, second: list[int]) -> list[int]:
    return [a * x + b * y for x, y in zip(first, second, strict=True)]


def _opposite(vector: list[int]) -> list[int]:
    return [-entry for entry in vector]


def _reduced(vector: list[int]) -> list[int]:
    divisor = gcd(*vector)
    return vector if divisor == 1 else [entry // divisor for entry in vector]
