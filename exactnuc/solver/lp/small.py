"""Sequential LPs in integers, over all the coalitions of a small table at once.

Setting up one LP for a library takes longer than all of this. It is the primal simplex method,
with Bland's rule, so it cannot cycle. A round makes the level t least, subject to x(S) + t ≥ v(S)
for each coalition that can still move, and to the bounds. The next starts where it ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import gcd
from operator import mul

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import coalition_sums, grand_coalition, indicator
from exactnuc.games.table.scan import SmallTableOracle
from exactnuc.solver.lp.rounds import Round
from exactnuc.solver.problem import Problem


@dataclass(frozen=True, slots=True)
class _Row:
    """x(S) + slope · t ≥ v(S): the slope is 1 for an excess, and 0 for a player's bound.

    Attributes:
        precedence: Its place in the fixed order that Bland's rule needs.
        normal: The coefficients of (x, t).
    """

    precedence: int
    coalition: int
    slope: int
    normal: tuple[int, ...]


_NO_ROW = _Row(-1, 0, 0, ())


@dataclass(slots=True, eq=False)
class _Edge:
    """A direction for (x, t) that loosens this row, and keeps the other edges' rows tight."""

    row: _Row
    direction: list[int]


def small_nucleolus(problem: Problem, table: SmallTableOracle) -> tuple[Vector, list[Round]]:
    """The nucleolus in profit form, of a problem with no constraints and no excess weights."""
    size = problem.size
    simplex = _Simplex(size, table.numerators)
    rows = _all_rows(size, has_bounds=not problem.concept.pre)
    free = [[(k == player) - (k == 0) for k in range(size + 1)] for player in range(1, size)]
    rounds: list[Round] = []
    while free:
        if rounds:
            moves = zip(*[coalition_sums(direction[:-1]) for direction in free], strict=True)
            can_move = list(map(any, moves))
            rows = [row for row in rows if can_move[row.coalition] or not row.slope]
        edges = simplex.minimise_level(free, rows)
        # An edge that raises the level is a row of positive dual weight.
        fixed = [edge.row for edge in edges if edge.direction[-1]]
        free = [edge.direction for edge in edges if not edge.direction[-1]]
        players = [row.coalition.bit_length() - 1 for row in fixed if not row.slope]
        coalitions = [row.coalition for row in fixed if row.slope]
        rounds.append(Round(coalitions, [problem.inequalities[player] for player in players]))
    denominator = simplex.scale * table.denominator
    return tuple([Fraction(share, denominator) for share in simplex.point[:-1]]), rounds


@cache
def _all_rows(size: int, *, has_bounds: bool) -> Sequence[_Row]:
    """All but N's, in order of precedence, which puts the larger coalitions first."""
    pairs = [(coalition, 1) for coalition in range(1, grand_coalition(size))]
    if has_bounds:
        pairs += [(1 << player, 0) for player in range(size)]
    pairs.sort(key=lambda pair: (-pair[0].bit_count(), pair))
    return tuple(
        _Row(precedence, coalition, slope, (*indicator(coalition, size), slope))
        for precedence, (coalition, slope) in enumerate(pairs)
    )


class _Simplex:
    """A feasible (x, t), as numerators over `scale`. It starts with the surplus shared equally.

    Attributes:
        paid: x(S) for each coalition, over `scale`.
    """

    def __init__(self, size: int, values: Sequence[int]) -> None:
        alone = [values[1 << player] for player in range(size)]
        surplus = values[-1] - sum(alone)
        shares = [size * value + surplus for value in alone]
        self.values, self.scale = values, size
        self.paid = coalition_sums(shares)
        level = max([size * value - paid for value, paid in zip(values, self.paid, strict=True)])
        self.point = [*shares, level]

    def minimise_level(self, free: list[list[int]], rows: Sequence[_Row]) -> list[_Edge]:
        """Move along the free directions to an optimum, and return the edges there."""
        upwards = [0] * (len(self.point) - 1) + [1]
        edges = [_Edge(_NO_ROW, direction) for direction in (*free, upwards)]
        while downhill := list(filter(_can_descend, edges)):
            edge = min(downhill, key=_precedence)
            edges.remove(edge)
            direction = edge.direction if edge.direction[-1] < 0 else _opposite(edge.direction)
            row, fall = self._move(direction, rows)
            for other in edges:
                if rate := sum(map(mul, row.normal, other.direction)):
                    other.direction = _combined(fall, other.direction, rate, direction)
            edges.append(_Edge(row, _opposite(direction)))
        return edges

    def _move(self, direction: list[int], rows: Sequence[_Row]) -> tuple[_Row, int]:
        """Go as far as is feasible. Return the row in the way, and how fast its slack fell."""
        rates = coalition_sums(direction[:-1])
        descent, level = -direction[-1], self.point[-1]
        paid, scale, values = self.paid, self.scale, self.values
        nearest, its_slack, its_fall = _NO_ROW, 1, 0
        for row in rows:
            coalition = row.coalition
            if (fall := row.slope * descent - rates[coalition]) > 0:
                slack = paid[coalition] + row.slope * level - scale * values[coalition]
                if slack == 0:
                    return row, fall
                if slack * its_fall < its_slack * fall:
                    nearest, its_slack, its_fall = row, slack, fall
        moved = _combined(its_fall, [*self.point, scale], its_slack, [*direction, 0])
        *self.point, self.scale = moved
        self.paid = coalition_sums(self.point[:-1])
        return nearest, its_fall


def _precedence(edge: _Edge) -> int:
    return edge.row.precedence


def _can_descend(edge: _Edge) -> bool:
    """An edge with no row may be followed either way."""
    return edge.direction[-1] != 0 if edge.row is _NO_ROW else edge.direction[-1] < 0


def _combined(a: int, first: list[int], b: int, second: list[int]) -> list[int]:
    """a · first + b · second, in lowest terms."""
    vector = [a * first[k] + b * second[k] for k in range(len(first))]
    divisor = gcd(*vector)
    return vector if divisor == 1 else [entry // divisor for entry in vector]


def _opposite(vector: list[int]) -> list[int]:
    return [-entry for entry in vector]
