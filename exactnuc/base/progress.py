"""Progress of long runs, for whoever listens, and a bar that shows it. By default nobody does."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted

if TYPE_CHECKING:
    from rich.progress import Progress

Listener = Callable[[str, int, int], object]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)

_QUIET_SECONDS = 1.0
_NOTEBOOK_SECONDS = 0.2  # between two drawings, each of which is a message to the browser


def report(task: str, done: int, total: int) -> None:
    """Say that `done` of the `total` parts of a task are finished."""
    if (listener := _listener.get()) is not None:
        listener(task, done, total)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the reports made inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def showing(progress: bool | Listener) -> Iterator[None]:
    """Serve a user's `progress=` inside the block. False leaves any listener in place."""
    if progress is False:
        yield
    elif progress is True:
        bar = Bar()
        try:
            with listening(bar):
                yield
        finally:
            bar.hide()
    elif callable(progress):
        with listening(progress):
            yield
    else:
        raise InputError(
            "progress must be True, False or a function of (task, done, total), not "
            f"{quoted(progress)}"
        )


class Bar:
    """One progress bar, which appears only once a run has taken a while.

    It is drawn in a notebook's cell, or else on standard error if that is a terminal.
    """

    def __init__(self) -> None:
        self._bars: Progress | None = None
        self._in_notebook: Any = None  # IPython's handle on the drawing
        self._since = time.monotonic()

    def __call__(self, task: str, done: int, total: int) -> None:
        if self._bars is None:
            if time.monotonic() - self._since < _QUIET_SECONDS:
                return
            self._bars = self._started(task, done, total)
        self._bars.update(self._bars.task_ids[0], description=task, completed=done, total=total)
        if self._in_notebook and time.monotonic() - self._since >= _NOTEBOOK_SECONDS:
            self._in_notebook.update(self._bars.make_tasks_table(self._bars.tasks))
            self._since = time.monotonic()

    def _started(self, task: str, done: int, total: int) -> "Progress":
        from rich.console import Console
        from rich.progress import Progress

        console = Console(stderr=True)
        bars = Progress(console=console, transient=True, redirect_stdout=False)
        bars.add_task(task, completed=done, total=total)
        if console.is_jupyter:
            # rich draws there only with ipywidgets, which many notebooks lack.
            display = import_module("IPython.display").display
            self._in_notebook = display(bars.make_tasks_table(bars.tasks), display_id=True)
        elif console.is_terminal:
            bars.start()
        return bars

    def hide(self) -> None:
        if self._in_notebook:
            self._in_notebook.update({"text/plain": ""}, raw=True)
        elif self._bars and self._bars.live.is_started:
            self._bars.stop()
        self._bars, self._in_notebook, self._since = None, None, time.monotonic()
