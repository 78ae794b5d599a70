"""Linear programmes solved by HiGHS in floats. They propose, and decide nothing."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TOLERANCE = 1e-9
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": 100_000,
    "primal_feasibility_tolerance": TOLERANCE,
    "dual_feasibility_tolerance": TOLERANCE,
}
_MOST_NODES = 10_000
_idle = threading.local()

_Calls = SimpleQueue[tuple[Callable[[], object], Future[None]]]


class FloatProgramme:
    """Minimise the last of some free variables, subject to rows · x ≥ floors.

    Rows may be added between solves, each of which starts from the last basis.
    """

    def __init__(self, width: int) -> None:
        # Setting HiGHS up costs as much as a small solve, so a thread keeps its last one.
        self._highs: Any = vars(_idle).pop("highs", None) or _new_highs()
        self._highs.addVars(width, np.full(width, -np.inf), np.full(width, np.inf))
        self._highs.changeColCost(width - 1, 1.0)

    def __enter__(self) -> "FloatProgramme":
        return self

    def __exit__(self, *_: object) -> None:
        self._highs.clearModel()
        _idle.highs = self._highs

    def add(self, rows: Floats, floors: Floats) -> None:
        where, columns = np.nonzero(np.abs(rows) > TOLERANCE)
        starts = np.searchsorted(where, np.arange(len(rows))).astype(np.int32)
        ceilings = np.full(len(rows), np.inf)
        entries = rows[where, columns]
        self._highs.addRows(
            len(rows), floors, ceilings, len(entries), starts, columns.astype(np.int32), entries
        )

    def solve(self) -> Floats | None:
        """An optimal point, or None if HiGHS finds none."""
        # The first run on a thread fixes `threads` for all later ones there, the user's too.
        # Resetting the scheduler afterwards would crash a HiGHS whose callback has called us.
        call_aside(self._highs.run)
        if self._highs.getModelStatus().name != "kOptimal":
            return None
        return np.array(self._highs.getSolution().col_value)

    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def active_rows(self) -> list[int]:
        """The rows that the optimal basis holds with equality."""
        statuses = self._highs.getBasis().row_status
        return [row for row, it in enumerate(statuses) if it != it.kBasic]

    def idle_columns(self) -> list[int]:
        """The variables that the optimal basis leaves at 0."""
        statuses = self._highs.getBasis().col_status
        return [k for k, it in enumerate(statuses) if it != it.kBasic]


def exact_cover(members: NDArray[np.integer]) -> list[int]:
    """Rows of a 0/1 matrix that seem to add up to a row of ones; or none, if none are found."""
    count, width = members.shape
    highs, ones, rows = _new_highs(), np.ones(width), np.arange(count, dtype=np.int32)
    highs.setOptionValue("presolve", "on")
    highs.setOptionValue("solver", "choose")
    highs.setOptionValue("mip_max_nodes", _MOST_NODES)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsIntegrality(count, rows, np.ones(count, np.uint8))
    columns, chosen = np.nonzero(members.T)
    starts = np.searchsorted(columns, np.arange(width)).astype(np.int32)
    highs.addRows(
        width, ones, ones, len(chosen), starts, chosen.astype(np.int32), np.ones(len(chosen))
    )
    call_aside(highs.run)
    if highs.getModelStatus().name != "kOptimal":
        return []
    return [row for row, value in enumerate(highs.getSolution().col_value) if value > 0.5]


def _new_highs() -> Any:
    import highspy  # verifying a small game never needs it

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    return highs


def call_aside(function: Callable[[], object]) -> None:
    """Call the function on the side thread, and wait for it."""
    done: Future[None] = Future()
    _calls(os.getpid()).put((function, done))
    try:
        done.result()
    finally:
        done.exception()  # Ctrl-C must wait too: the call is still using the caller's objects.


@cache
def _calls(_process: int) -> _Calls:
    """A forked process needs a new thread. An executor would stop when the main thread ends."""
    calls: _Calls = SimpleQueue()
    threading.Thread(target=_serve, args=(calls,), name="exactnuc", daemon=True).start()
    return calls


def _serve(calls: _Calls) -> None:
    while True:
        function, done = calls.get()
        try:
            function()
        except Exception as error:
            done.set_exception(error)
        else:
            done.set_result(None)
