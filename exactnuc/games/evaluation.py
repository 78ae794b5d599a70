"""Calling a user's function on coalitions, where each call may be costly and may fail."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import closing, suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.base.files import StrPath
from exactnuc.base.progress import report
from exactnuc.base.text import quoted
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.players import Kind

if TYPE_CHECKING:
    from exactnuc.games.cache import Cache

Value = int | Fraction

_IN_FLIGHT = 1024  # calls that an executor holds at one time
_WAKE_SECONDS = 0.5  # so that a bar appears, and Ctrl-C is heard on Windows, during a long call


@dataclass(frozen=True)
class ValueFunction:
    """A user's function of the coalition, and the game that it is for.

    Attributes:
        members: The players as the user gave them, of which the function gets a frozenset. If this
            is None, the function gets a profile.
    """

    function: Callable[[Any], Any]
    players: tuple[str, ...]
    kind: Kind
    coalitions: Coalitions
    members: Sequence[object] | None

    def argument(self, coalition: int) -> object:
        if self.members is None:
            return self.coalitions.vector(coalition)
        return frozenset(picked(coalition, self.members))

    def value(self, coalition: int, call: Callable[[], object]) -> Value:
        """What a call returns for the coalition, exactly. Any error names the coalition."""
        try:
            returned = call()
        except BrokenExecutor:  # every call in flight gets this, whichever was the cause
            raise
        except Exception as error:
            error.add_note(f"This was raised while working out {self._place(coalition)}.")
            raise
        return returned if type(returned) is int else to_rational(returned, self._place(coalition))

    def _place(self, coalition: int) -> str:
        if self.members is None:
            return f"v{self.coalitions.vector(coalition)}"
        return f"v({coalition_text(picked(coalition, self._shown_names))})"

    @cached_property
    def _shown_names(self) -> list[str]:
        return name_texts(self.players)


def values_of(
    function: ValueFunction,
    coalitions: Sequence[int],
    executor: Executor | None = None,
    cache: StrPath | None = None,
) -> list[Value]:
    """The value of each of these distinct coalitions, in their order. Progress is reported.

    Args:
        executor: It makes the calls. Otherwise they are made here, in order.
        cache: The path of a file. A value that it holds is not worked out again, and any other
            is added to it as soon as it is known.
    """
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            "the executor must be a concurrent.futures.Executor, such as a Dask client's "
            f"get_executor(), not {quoted(executor)}"
        )
    if cache is None:
        return _Run(function, coalitions, None).finish(executor)
    from exactnuc.games.cache import Cache  # some builds of Python have no sqlite3

    with closing(Cache(cache, function.players, function.coalitions.counts, function.kind)) as file:
        return _Run(function, coalitions, file).finish(executor)


class _Run:
    """The values that are known so far, and the positions in the list that still lack theirs."""

    def __init__(
        self, function: ValueFunction, coalitions: Sequence[int], cache: "Cache | None"
    ) -> None:
        self._function, self._coalitions, self._cache = function, coalitions, cache
        known = cache.values() if cache else {}
        self._values: list[Value] = [known.get(coalition, 0) for coalition in coalitions]
        self._missing = (at for at, coalition in enumerate(coalitions) if coalition not in known)
        self._done = sum(map(known.__contains__, coalitions))
        if cache and self._done < len(coalitions):
            cache.start_writing()

    def finish(self, executor: Executor | None) -> list[Value]:
        self._report()
        if executor is None:
            for position in self._missing:
                self._keep(position, partial(self._function.function, self._argument(position)))
                self._report()
        else:
            self._finish_on(executor)
        return self._values

    def _finish_on(self, executor: Executor) -> None:
        in_flight: dict[Future[object], int] = {}
        try:
            while self._done < len(self._values):
                for position in islice(self._missing, _IN_FLIGHT - len(in_flight)):
                    future = executor.submit(self._function.function, self._argument(position))
                    in_flight[future] = position
                for future in _finished(in_flight):
                    self._keep(in_flight[future], future.result)
                    del in_flight[future]
                self._report()
        finally:
            self._wind_down(in_flight)

    def _wind_down(self, in_flight: dict[Future[object], int]) -> None:
        """After an error or Ctrl-C, start no more calls, and save those that have started.

        A further Ctrl-C ends the wait. A further error is dropped, as the first is on its way.
        """
        started = {
            future: position for future, position in in_flight.items() if not future.cancel()
        }
        while self._cache and started:
            for future in _finished(started):
                position = started.pop(future)
                with suppress(Exception):
                    if future.exception() is None:
                        self._keep(position, future.result)

    def _argument(self, position: int) -> object:
        return self._function.argument(self._coalitions[position])

    def _keep(self, position: int, call: Callable[[], object]) -> None:
        coalition = self._coalitions[position]
        self._values[position] = value = self._function.value(coalition, call)
        if self._cache:
            self._cache.keep(coalition, value)
        self._done += 1

    def _report(self) -> None:
        report("Valuing the coalitions", self._done, len(self._values))


def _finished(futures: dict[Future[object], int]) -> list[Future[object]]:
    """Those that are done, after a short wait if none is. `wait` alone misses cancelled ones."""
    wait(futures, _WAKE_SECONDS, FIRST_COMPLETED)
    return [future for future in futures if future.done()]
