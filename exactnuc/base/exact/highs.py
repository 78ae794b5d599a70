"""Linear programmes solved by HiGHS in floats. They propose, and decide nothing."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import warn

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


class FloatProgramme:
    """Minimise the last of some free variables, subject to rows · x ≥ floors.

    Rows may be added between solves, each of which starts from the last basis. If HiGHS
    cannot be loaded, or refuses some rows, there is no solution, and the caller goes on exactly.
    """

    def __init__(self, width: int) -> None:
        # Setting HiGHS up costs as much as a small solve, so a thread keeps its last one.
        self._highs: Any = vars(_idle).pop("highs", None) or _new_highs()
        self._is_usable = self._highs is not None
        if self._is_usable:
            self._highs.addVars(width, np.full(width, -np.inf), np.full(width, np.inf))
            self._highs.changeColCost(width - 1, 1.0)

    def __enter__(self) -> "FloatProgramme":
        return self

    def __exit__(self, *_: object) -> None:
        if self._highs is not None:
            self._highs.clearModel()
            _idle.highs = self._highs

    def add(self, rows: Floats, floors: Floats) -> None:
        """HiGHS drops an entry under 1e-9, and refuses all the rows if one is over 1e15."""
        if not self._is_usable:
            return
        where, columns = np.nonzero(np.abs(rows) > TOLERANCE)
        starts = np.searchsorted(where, np.arange(len(rows))).astype(np.int32)
        ceilings = np.full(len(rows), np.inf)
        entries = rows[where, columns]
        status = self._highs.addRows(
            len(rows), floors, ceilings, len(entries), starts, columns.astype(np.int32), entries
        )
        self._is_usable = status.name != "kError"

    def solve(self) -> Floats | None:
        """An optimal point, or None if HiGHS finds none."""
        if not self._is_usable:
            return None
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
    ones, rows = np.ones(width), np.arange(count, dtype=np.int32)
    if (highs := _new_highs()) is None:
        return []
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


@cache
def _library() -> Any:
    """highspy, or None if it cannot be loaded.

    OR-Tools carries its own HiGHS under the same name, and some versions of the two clash.
    """
    try:
        import highspy  # verifying a small game never needs it
    except ImportError as error:
        warn(
            f"HiGHS cannot be loaded, so large games will be solved more slowly ({error}). If this "
            "program imports OR-Tools, upgrade highspy, or give exactnuc a process of its own"
        )
        return None
    return highspy


def _new_highs() -> Any:
    if _library() is None:
        return None
    highs = _library().Highs()
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    return highs


class _SideThread:
    """A thread that starts with the first call, and serves until the process forks.

    One for each call would slow small games by half, and an executor would stop when the main
    thread ends. From Python 3.12, a `fork` warns if the process has another thread.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._calls: SimpleQueue[tuple[Callable[[], object], Future[None]] | None] = SimpleQueue()
        self._thread: threading.Thread | None = None
        if hasattr(os, "register_at_fork"):
            release = self._lock.release
            os.register_at_fork(before=self._hold, after_in_parent=release, after_in_child=release)

    def submit(self, function: Callable[[], object]) -> Future[None]:
        done: Future[None] = Future()
        with self._lock:
            if self._thread is None:
                thread = threading.Thread(target=self._serve, name="exactnuc", daemon=True)
                thread.start()
                self._thread = thread
            self._calls.put((function, done))
        return done

    def _serve(self) -> None:
        while call := self._calls.get():
            function, done = call
            try:
                function()
            except Exception as error:
                done.set_exception(error)
            else:
                done.set_result(None)

    def _hold(self) -> None:
        """End the thread, and let no call start another until the lock is released."""
        self._lock.acquire()
        if (thread := self._thread) is None:
            return
        self._thread = None
        self._calls.put(None)
        thread.join()
        # Before Python 3.13, join returns while the system may still count the thread.
        deadline = time.monotonic() + 1
        while os.path.exists(f"/proc/self/task/{thread.native_id}") and time.monotonic() < deadline:
            time.sleep(0.001)


_side_thread = _SideThread()


def call_aside(function: Callable[[], object]) -> None:
    """Call the function on the side thread, and wait for it."""
    done = _side_thread.submit(function)
    try:
        done.result()
    finally:
        done.exception()  # Ctrl-C must wait too: the call is still using the caller's objects.
