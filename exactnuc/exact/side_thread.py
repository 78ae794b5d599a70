"""One thread on which calls are made for all others, to keep thread-local state out of theirs."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue

_Calls = SimpleQueue[tuple[Callable[[], object], Future[None]]]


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
