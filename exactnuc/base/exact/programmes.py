"""Exact linear programmes, with proof of optimality.

The exact engine solves the small ones. It is slow on large ones, so there HiGHS proposes a basis,
which counts only once it is primal and dual feasible in rationals. Failing that, the engine solves
it all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.engine import maximal_weights, minimal_point
from exactnuc.base.exact.highs import FloatProgramme
from exactnuc.base.exact.linear import (
    Row,
    combination,
    inner_products,
    solve_system,
    transposed,
    whole_solution,
)
from exactnuc.base.exact.rationals import (
    Vector,
    in_lowest_terms,
    over_common_denominator,
    primitive,
)

SMALL_ENTRIES = 60
_REFINEMENTS = 50
_FAR = Fraction(10**6)


@dataclass(frozen=True)
class Optimum:
    """An optimal point, and the positive weights of a vertex of the dual, by row."""

    point: Vector
    duals: dict[int, Fraction]


def minimise_last(rows: Sequence[Row], floors: Sequence[Fraction | int]) -> Optimum | None:
    """Minimise the last variable subject to rows · x ≥ floors. None if infeasible or unbounded."""
    cost = [0] * (len(rows[0]) - 1) + [1]
    if len(rows) * len(cost) > SMALL_ENTRIES and (optimum := _from_floats(cost, rows, floors)):
        return optimum
    if (point := minimal_point(cost, rows, floors)) is None:
        return None
    tight = [row for row, slack in enumerate(_slacks(rows, floors, point)[0]) if slack == 0]
    weights = maximal_weights([0] * len(tight), [rows[row] for row in tight], cost)
    if weights is None:
        raise InternalError("an optimal point of a linear programme has no dual weights")
    return Optimum(point, _positive(tight, weights))


def _positive(rows: Sequence[int], weights: Vector) -> dict[int, Fraction]:
    return {row: weight for row, weight in zip(rows, weights, strict=True) if weight}


def _slacks(
    rows: Sequence[Row], floors: Sequence[Fraction | int], point: Sequence[Fraction | int]
) -> tuple[list[int], int]:
    """rows · point − floors, as numerators over one denominator."""
    numerators, denominator = over_common_denominator([*point, *floors])
    (sums,) = inner_products([numerators[: len(point)]], rows)
    return [a - b for a, b in zip(sums, numerators[len(point) :], strict=True)], denominator


def _from_floats(
    cost: Row, rows: Sequence[Row], floors: Sequence[Fraction | int]
) -> Optimum | None:
    # Only the optimal basis is read back, so the columns may be scaled freely. Unscaled, the last
    # would vanish beside coordinates of 1e10.
    widths = [max(map(abs, column)) or 1 for column in zip(*rows, strict=True)]
    widest = max(widths)
    factors = [widest // width for width in widths]
    scaled = [[a * factor for a, factor in zip(row, factors, strict=True)] for row in rows]
    sizes = [max(map(abs, row)) or 1 for row in scaled]
    matrix = np.array([[a / size for a in row] for row, size in zip(scaled, sizes, strict=True)])
    last: Vector = (Fraction(0),) * len(cost)
    slacks, _ = _slacks(rows, floors, last)
    for _ in range(_REFINEMENTS):
        # Seen from the last point and magnified, a violation too small for floats is plain.
        gaps = [Fraction(-slack, size) for slack, size in zip(slacks, sizes, strict=True)]
        zoom = max(gaps) if max(gaps) > 0 else -min(gaps) or Fraction(1)
        with FloatProgramme(len(cost)) as programme:
            programme.add(matrix, np.array([float(max(gap / zoom, -_FAR)) for gap in gaps]))
            if programme.solve() is None:
                return None
            active, idle = programme.active_rows(), programme.idle_columns()
        basis = [rows[row] for row in active]
        # The active rows may leave some variables free. Those must stay where HiGHS left them.
        pins = [[int(k == column) for k in range(len(cost))] for column in idle]
        sides = [*(floors[row] for row in active), *(last[column] for column in idle)]
        point = solve_system([*basis, *pins], sides, len(cost))
        weights = combination(basis, cost) if basis else None
        if point is None or weights is None or min(weights) < 0:
            return None
        slacks, _ = _slacks(rows, floors, point)
        if min(slacks) >= 0:
            return Optimum(point, _positive(active, weights))
        last = point
    return None


@dataclass(frozen=True)
class Circuit:
    """The least whole weights ≥ 0 with which the vectors add up to zero. `strict` is not all 0."""

    strict: tuple[int, ...]
    weak: tuple[int, ...]


def circuit_or_direction(strict: Sequence[Row], weak: Sequence[Row]) -> Circuit | Vector:
    """Farkas's alternative: a circuit, or a y that is positive on `strict` and ≥ 0 on `weak`.

    A circuit is a vertex, so it uses at most one more strict vector than their rank.
    """
    rows = [[*vector, 1] for vector in strict] + [[*vector, 0] for vector in weak]
    last = [0] * len(strict[0]) + [1]
    # Often the first vectors are a circuit already.
    solution = None
    if len(rows) <= 4 * len(last):
        equations = list(filter(any, transposed(rows)))  # the last is never all zeros
        solution = whole_solution(equations, last[-len(equations) :], len(rows))
    if solution is not None and min(solution[0]) >= 0:
        weights = in_lowest_terms(solution[0])
    else:
        optimum = minimise_last([*rows, last], [0] * len(rows) + [-1])
        if optimum is None:
            raise InternalError("a feasible, bounded linear programme has no optimum")
        if optimum.point[-1] < 0:
            return optimum.point[:-1]
        weights = primitive([optimum.duals.get(row, 0) for row in range(len(rows))])
    return Circuit(weights[: len(strict)], weights[len(strict) :])
