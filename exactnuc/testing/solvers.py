"""Asking someone else's solver for an answer, whether it is a command or a function."""

import os
import shlex
import signal
import sys
import threading
import time
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from types import FrameType
from typing import Literal

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.files import StrPath
from exactnuc.base.text import printable, quoted
from exactnuc.games.game import Game
from exactnuc.testing.comparing import to_shares
from exactnuc.testing.processes import MAX_LOG_BYTES, MAX_OUTPUT_BYTES, run_command
from exactnuc.testing.values import decimal_lines, listed_values

DEFAULT_SECONDS = 30
MAX_SECONDS = 86_400
_MOST_SHARES = 1 << 16

Function = Callable[[list[Fraction]], object]
SolverFault = Literal["wrong", "crash", "timeout", "unreadable"]


@dataclass(frozen=True)
class Reply:
    """A solver's shares, if it gave any, and its fault with the cause, if it has one."""

    shares: Vector | None = None
    fault: SolverFault | None = None
    cause: str = ""
    output: str = ""
    log: str = ""


def _read(answer: object, game: Game, output: str = "", log: str = "") -> Reply:
    try:
        return Reply(to_shares(answer, game), output=output, log=log)
    except InputError as error:
        return Reply(None, "unreadable", str(error), output, log)


class Solver(ABC):
    """Someone's solver, and how to call it."""

    def __init__(self, name: str, order: str, seconds: float) -> None:
        self.name, self.order, self.seconds = printable(name), order, seconds

    @abstractmethod
    def ask(self, game: Game) -> Reply: ...

    def _late(self, output: str = "", log: str = "") -> Reply:
        return Reply(None, "timeout", f"no answer within {self.seconds:g} s", output, log)


class _CommandSolver(Solver):
    def __init__(self, command: Sequence[str], order: str, seconds: float) -> None:
        super().__init__(shlex.join(command), order, seconds)
        self.command = command

    def ask(self, game: Game) -> Reply:
        given = decimal_lines(listed_values(game, self.order))
        run = run_command(self.command, given, self.seconds)
        output = run.output.decode("utf-8-sig", errors="replace")
        log = run.log_tail.decode(errors="replace")
        if run.flooded:
            cause = (
                f"more than {MAX_OUTPUT_BYTES >> 20} MiB of output, "
                f"or {MAX_LOG_BYTES >> 20} MiB on standard error"
            )
            return Reply(None, "unreadable", cause, output, log)
        if run.status is None:
            return self._late(output, log)
        if run.status:
            cause = f"exit code {run.status}" if run.status > 0 else f"signal {-run.status}"
            if log.strip():
                cause += f", after {quoted(log.strip().splitlines()[-1], 200)}"
            return Reply(None, "crash", cause, output, log)
        return _read(output, game, output, log)


class _OutOfTime(BaseException):
    """Not an Exception, so that a solver's own handlers let it through."""


class _FunctionSolver(Solver):
    def __init__(self, function: Function, order: str, seconds: float) -> None:
        super().__init__(getattr(function, "__name__", type(function).__name__), order, seconds)
        self.function = function

    def ask(self, game: Game) -> Reply:
        values = list(listed_values(game, self.order))
        start = time.monotonic()
        try:
            with _alarm(self.seconds):
                # Caught inside the block, which would trip over a frozen exception.
                answer = self._answer(values)
        except _OutOfTime:
            return self._late()
        if time.monotonic() - start > self.seconds:
            return self._late()
        return answer if isinstance(answer, Reply) else _read(answer, game)

    def _answer(self, values: list[Fraction]) -> object:
        """What the function returns, or the Reply for its crash."""
        try:
            answer = self.function(values)
            # An iterator's work, and its faults, are still to come. It may never end.
            return list(islice(answer, _MOST_SHARES)) if isinstance(answer, Iterator) else answer
        except (KeyboardInterrupt, _OutOfTime):
            raise
        except BaseException as error:  # sys.exit and a Rust extension's panic are crashes too
            cause = f"{type(error).__name__}: {quoted(error, 200)}"
            return Reply(None, "crash", cause, log=traceback.format_exc())


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt the block in time, where there is an alarm and nobody else has set it."""
    if (
        sys.platform == "win32"
        or threading.current_thread() is not threading.main_thread()
        or signal.getitimer(signal.ITIMER_REAL)[0]
    ):
        yield
        return

    def ring(_number: int, _frame: FrameType | None) -> None:
        raise _OutOfTime

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def to_solver(solver: Function | Sequence[StrPath], order: str, seconds: float) -> Solver:
    if not isinstance(seconds, int | float) or not 0 < seconds <= MAX_SECONDS:
        raise InputError(
            f"the time-out must be above 0 and at most {MAX_SECONDS:,} seconds, "
            f"not {quoted(seconds)}"
        )
    if callable(solver):
        return _FunctionSolver(solver, order, seconds)
    words = solver if isinstance(solver, list | tuple) else ()
    if not words or not all(isinstance(word, str | os.PathLike) for word in words):
        raise InputError(
            "a solver is a function, or a command as a list of words such as "
            f"['Rscript', 'solver.R'], not {quoted(solver)}"
        )
    return _CommandSolver([os.fspath(word) for word in words], order, seconds)
