"""Linear programmes solved by cddlib in rational arithmetic. The only module that imports cdd."""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import cdd

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Numbers
from exactnuc.base.exact.rationals import Vector

if not hasattr(cdd, "NumberTypeable"):
    raise ImportError("this cdd is not pycddlib 2; pycddlib 3 has another interface")

ENGINE = f"cddlib (pycddlib {cdd.__version__})"

_DIGITS_LOCK = threading.Lock()


@contextmanager
def _any_number_of_digits() -> Iterator[None]:
    """pycddlib passes numbers as text, which Python refuses past 4,300 digits."""
    with _DIGITS_LOCK:
        limit = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            yield
        finally:
            sys.set_int_max_str_digits(limit)


@_any_number_of_digits()
def _minimum(cost: Numbers, inequalities: list[Numbers], equations: list[Numbers]) -> Vector | None:
    """cdd writes a·x ≥ b as the row (−b, a)."""
    matrix = cdd.Matrix([*equations, *inequalities], number_type="fraction")
    matrix.lin_set = frozenset(range(len(equations)))
    matrix.obj_type = cdd.LPObjType.MIN
    matrix.obj_func = [0, *cost]
    programme: Any = cdd.LinProg(matrix)
    programme.solve()
    if programme.status == cdd.LPStatusType.UNDECIDED:
        raise InternalError("cddlib left a linear programme undecided")
    if programme.status != cdd.LPStatusType.OPTIMAL:
        return None
    return tuple(map(Fraction, programme.primal_solution))


def minimal_point(cost: Numbers, rows: Sequence[Numbers], floors: Numbers) -> Vector | None:
    """Minimise cost·x subject to rows·x ≥ floors. None if infeasible or unbounded."""
    return _minimum(cost, [[-floor, *row] for row, floor in zip(rows, floors, strict=True)], [])


def maximal_weights(gains: Numbers, vectors: Sequence[Numbers], target: Numbers) -> Vector | None:
    """Maximise gains·w over the weights w ≥ 0 with which the vectors add up to the target.

    The answer is a vertex. None if infeasible or unbounded.
    """
    count = len(vectors)
    signs: list[Numbers] = [[0, *(int(i == j) for j in range(count))] for i in range(count)]
    sums: list[Numbers] = [
        [-side, *(vector[i] for vector in vectors)] for i, side in enumerate(target)
    ]
    return _minimum([-gain for gain in gains], signs, sums)
