"""Running the parts of a scan on threads, or on the user's executor."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from exactnuc.base.errors import ExactnucError
from exactnuc.base.progress import report

Answer = TypeVar("Answer")

BLOCK = 1 << 16  # entries that stay in the cache between two operations
PART = 1 << 21  # entries that are worth a task, and short enough to interrupt
_IN_FLIGHT = 256


def ranges(start: int, stop: int, length: int) -> Iterator[tuple[int, int]]:
    return ((first, min(first + length, stop)) for first in range(start, stop, length))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parts(
    task: Callable[..., Answer], parts: Sequence[tuple[Any, ...]], executor: Executor | None
) -> list[Answer]:
    """The task's answers in the order of the parts, whoever computed them."""
    if executor is None:
        if len(parts) == 1:
            return [task(*parts[0])]
        with ThreadPoolExecutor(_cores()) as threads:
            return in_parts(task, parts, threads)
    answers: list[Answer] = []
    running: deque[Future[Answer]] = deque()
    try:
        while len(answers) < len(parts):
            for part in parts[len(answers) + len(running) : len(answers) + _IN_FLIGHT]:
                running.append(executor.submit(task, *part))
            answers.append(running[0].result())
            running.popleft()
            report("Scanning the coalitions", len(answers), len(parts))
    except BrokenExecutor as error:
        raise _lost_worker(error) from error
    finally:
        for future in running:
            future.cancel()
    return answers


def _lost_worker(error: BrokenExecutor) -> Exception:
    """Our own error, which is still of the executor's class, for programs that catch that."""
    both: type[Exception] = type(
        "WorkerError", (ExactnucError, type(error)), {"__module__": __name__}
    )
    return both(
        "a worker of the executor died, so there is no verdict. It may have run out of memory, or "
        "the game's function may have crashed it. Try a new executor with fewer workers, or none"
    )
