"""Wall-clock times, fresh processes and Markdown rows."""

import time
from multiprocessing import TimeoutError, get_context
from pathlib import Path


def timed(job, repeats=3):
    """The least of some runs' seconds, and the last run's answer."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = job()
        seconds.append(time.perf_counter() - start)
    return min(seconds), answer


def in_a_fresh_process(job, *arguments, seconds=None):
    """The job's answer, or None if it is stopped after so many seconds."""
    with get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(job, arguments).get(seconds)
        except TimeoutError:
            return None


def mebibytes(field):
    """A figure of this process from Linux, such as VmHWM or RssAnon."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    row(*cells)
    print("|" + "---|" * len(cells))


def require(condition, message):
    """Not SystemExit, which would end a fresh process and leave its parent waiting."""
    if not condition:
        raise RuntimeError(f"benchmark stopped: {message}")
