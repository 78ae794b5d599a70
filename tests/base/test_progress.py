"""`progress=`: a function that listens, or a bar in a terminal or a notebook."""

import builtins
import io
import sys
from types import SimpleNamespace

import pytest

from exactnuc import Game, solve, verify
from exactnuc.base import progress
from exactnuc.errors import InputError

GAME = Game.from_function(lambda members: sum(members) ** 2, 11)


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_NOTEBOOK_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    for forcing in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(forcing, raising=False)


@pytest.mark.parametrize(
    "job", [solve, lambda game, **how: verify(game, solve(game).payoff, **how)]
)
def test_a_function_hears_of_a_job_and_of_no_later_one(job):
    heard = []
    job(GAME, progress=lambda *parts: heard.append(parts))
    assert heard and all(task and 0 <= done <= total for task, done, total in heard)
    heard.clear()
    job(GAME)
    assert not heard
    with pytest.raises(InputError, match="progress"):
        job(GAME, progress="yes")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_bar_is_drawn_only_on_a_terminal_and_ends_with_an_error(is_terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with pytest.raises(KeyError), progress.showing(True):
        progress.report("Counting", 1, 4)
        raise KeyError
    assert sys.stderr is stream
    assert "25%" in stream.getvalue() if is_terminal else not stream.getvalue()


def test_the_bar_is_one_drawing_in_a_notebook(monkeypatch):
    drawn = []

    def draw(thing, raw=False, display_id=False):
        drawn.append((thing if raw else thing._repr_mimebundle_((), ()))["text/plain"])
        return SimpleNamespace(update=draw)

    shell = type("ZMQInteractiveShell", (), {})()
    monkeypatch.setattr(builtins, "get_ipython", lambda: shell, raising=False)
    monkeypatch.setattr("rich._console", None)  # which would otherwise stay a notebook's
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=draw))
    with progress.showing(True):
        progress.report("Counting", 1, 4)
        progress.report("Counting", 3, 4)
    assert "25%" in drawn[0] and "75%" in drawn[-2] and drawn[-1] == ""
