"""Costly values: a function that is called on an executor, and a cache from which a run resumes."""

import multiprocessing
import os
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import closing
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from exactnuc import Game
from exactnuc.errors import InputError
from exactnuc.games import evaluation
from exactnuc.games.coalitions import Coalitions


def mask(members):
    return sum(1 << player - 1 for player in members)


def masks(size):
    """The game in which each coalition is worth its bit mask."""
    return Game.from_values(range(1, 1 << size), order="binary")


class Recorded:
    """`mask`, which remembers its calls, and raises at one of them."""

    def __init__(self, failing=None, error=None):
        self.calls, self.failing, self.error = [], failing, error

    def __call__(self, members):
        if mask(members) == self.failing:
            raise self.error
        self.calls.append(mask(members))
        return mask(members)


def never(coalition):
    pytest.fail("the function was called")


def processes():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "values.sqlite"


def assert_serves(executor, cache):
    sums = Game.from_values([1, 2, 3, 3, 4, 5, 6], order="binary")
    assert Game.from_function(sum, 3, executor=executor, cache=cache) == sums
    assert Game.from_function(never, 3, cache=cache) == sums
    gloves = Game.from_values([0, 0, 0, 1, 1], order="binary", counts=[2, 1])
    assert Game.from_function(min, counts=[2, 1], executor=executor) == gloves
    with pytest.raises(TypeError) as caught:
        Game.from_function(sum, [1, "Mill"], executor=executor)
    assert "Mill})" in caught.value.__notes__[-1]


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, processes])
def test_threads_and_processes(pool, cache):
    with pool() as executor:
        assert_serves(executor, cache)


def test_dask(cache):
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        assert_serves(client.get_executor(), cache)
        with pytest.raises(InputError, match="get_executor"):
            Game.from_function(never, 2, executor=client)


def test_work_in_flight_is_bounded_and_may_finish_in_any_order(monkeypatch):
    waiting, most = [], []

    class LastFirst(Executor):
        def submit(self, function, argument):
            waiting.append((Future(), function(argument)))
            most.append(len(waiting))
            return waiting[-1][0]

    def finish_the_last(*_):
        future, value = waiting.pop()
        future.set_result(value)

    monkeypatch.setattr(evaluation, "_IN_FLIGHT", 4)
    monkeypatch.setattr(evaluation, "wait", finish_the_last)
    assert Game.from_function(mask, 5, executor=LastFirst()) == masks(5)
    assert max(most) == 4


@pytest.mark.parametrize("error", [KeyError("no"), StopIteration(), sqlite3.Error(), OSError()])
def test_an_error_keeps_its_type_and_names_its_coalition_and_the_run_resumes(error, cache):
    with pytest.raises(type(error)) as caught:
        Game.from_function(Recorded(5, error), 3, cache=cache)
    assert caught.value is error and "{1, 3}" in error.__notes__[0]
    again = Recorded()
    assert Game.from_function(again, 3, cache=cache) == masks(3)
    assert again.calls == [5, 6, 7]
    assert os.listdir(cache.parent) == [cache.name]


def test_an_error_names_its_profile():
    with pytest.raises(ZeroDivisionError) as caught:
        Game.from_function(lambda k: 1 / (k != (2, 1)), counts=[2, 3])
    assert "(2, 1)" in caught.value.__notes__[0]


def test_a_run_resumes_after_ctrl_c(cache):
    with pytest.raises(KeyboardInterrupt):
        Game.from_function(Recorded(7, KeyboardInterrupt()), 3, cache=cache)
    again = Recorded()
    assert Game.from_function(again, 3, cache=cache) == masks(3) and again.calls == [7]


def test_a_run_resumes_after_its_process_dies(cache):
    program = (
        "import os, sys, exactnuc; exactnuc.Game.from_function(lambda s: os._exit(9) if s == {2, 3}"
        " else sum(2 ** (i - 1) for i in s), 3, cache=sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", program, cache], check=False).returncode == 9
    again = Recorded()
    assert Game.from_function(again, 3, cache=cache) == masks(3) and again.calls == [6, 7]


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_value_that_finishes_after_another_has_raised_is_kept(error, cache):
    started, cancelled, finished = threading.Event(), threading.Event(), []

    def value(members):
        if members == {1}:
            started.wait()
            raise error
        started.set()
        cancelled.wait()
        finished.append(mask(members))
        return mask(members)

    class Watched(ThreadPoolExecutor):
        def submit(self, function, members):
            future = super().submit(function, members)
            if len(members) == 4:  # the last to be cancelled
                future.add_done_callback(lambda _: cancelled.set())
            return future

    with Watched(2) as executor, pytest.raises(error):
        Game.from_function(value, 4, executor=executor, cache=cache)
    assert 2 in finished and set(finished) <= {2, 3}
    again = Recorded()
    assert Game.from_function(again, 4, cache=cache) == masks(4)
    assert sorted(again.calls + finished) == list(range(1, 16))


def test_a_dead_worker_is_blamed_on_no_coalition():
    with processes() as executor, pytest.raises(BrokenExecutor) as caught:
        executor.submit(os._exit, 1)
        Game.from_function(len, 2, executor=executor)
    assert not hasattr(caught.value, "__notes__")


def test_the_cache_holds_exact_and_unrounded_values(cache):
    given = [0.1, Fraction(1, 3), -(10**5000), Decimal("2.675"), "1e-30", np.float32(0.3), 0]
    exact = [Fraction(1, 10), *given[1:5], Fraction(3, 10), 0]
    rounded = Game.from_function(lambda s: given[mask(s) - 1], 3, cache=cache, round_values=2)
    assert [rounded.value(s) for s in ([2], [3], [1, 3])] == [Fraction("0.33"), Fraction("2.68"), 0]
    assert Game.from_function(never, 3, cache=cache) == Game.from_values(exact, order="binary")


def test_a_value_that_is_no_number_is_not_kept(cache):
    with pytest.raises(InputError, match=r"v\(\{2}\)"):
        Game.from_function(lambda s: float("nan") if s == {2} else mask(s), 2, cache=cache)
    again = Recorded()
    assert Game.from_function(again, 2, cache=cache) == masks(2) and again.calls == [2, 3]


def test_some_coalitions_of_500_players(cache):
    members, wanted = range(1, 501), [1 << 499, 5, (1 << 500) - 1, (1 << 64) + 5]
    for function, listed in ((mask, wanted), (never, wanted[:0:-1])):
        called = evaluation.ValueFunction(
            function, tuple(map(str, members)), "cost", Coalitions(500), members
        )
        assert evaluation.values_of(called, listed, cache=cache) == listed


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"players": ["B", "A"]}, "players"),
        ({"players": ["A", "B", "C"], "counts": [2, 1, 1]}, "players"),
        ({"counts": [1, 2]}, "counts"),
        ({"counts": None}, "counts"),
        ({"kind": "cost"}, "kind"),
    ],
)
def test_another_games_cache_is_refused_and_left_alone(other, cause, cache):
    game = {"players": ["A", "B"], "counts": [2, 1]}
    Game.from_function(min, **game, cache=cache)
    before = cache.read_bytes()
    with pytest.raises(InputError, match=f"made for the {cause}"):
        Game.from_function(never, **game | other, cache=cache)
    assert cache.read_bytes() == before


def test_another_file_is_refused_and_left_alone(tmp_path):
    (tmp_path / "costs.csv").write_text("1")
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE game (players)")
    Game.from_function(len, 2, cache=tmp_path / "cut.db")
    os.truncate(tmp_path / "cut.db", 5000)
    Game.from_function(len, 2, cache=tmp_path / "edited.db")
    with closing(sqlite3.connect(tmp_path / "edited.db")) as database, database:
        database.execute("UPDATE value SET value = NULL")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in [*before, tmp_path, tmp_path / "no folder" / "values.db"]:
        with pytest.raises(InputError, match="the cache"):
            Game.from_function(never, 2, cache=path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_cache_serves_one_run_at_a_time(cache, monkeypatch):
    monkeypatch.setattr("exactnuc.games.cache._LOCK_SECONDS", 0)
    with pytest.raises(InputError, match="another run"):
        Game.from_function(lambda _: Game.from_function(never, 1, cache=cache), 1, cache=cache)


def test_progress_starts_from_what_the_cache_holds(cache):
    with pytest.raises(KeyError):
        Game.from_function(Recorded(5, KeyError()), 3, cache=cache)
    heard = []
    Game.from_function(mask, 3, cache=cache, progress=lambda _, *parts: heard.append(parts))
    assert heard == [(4, 7), (5, 7), (6, 7), (7, 7)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"kind": "costs"}, "kind"),
        ({"round_values": -1}, "round_values"),
        ({"round_values": 2, "players": 23}, "rounded"),
        ({"executor": ThreadPoolExecutor}, "executor"),
        ({"progress": "yes"}, "progress"),
        ({"cache": True}, "path"),
        ({"vectorised": True}, "`cache`"),
        ({"vectorised": True, "cache": None, "progress": True}, "`progress`"),
        ({"vectorised": True, "cache": None, "executor": Executor()}, "`executor`"),
    ],
)
def test_a_bad_argument_is_refused_before_any_call(arguments, cause, cache):
    with pytest.raises(InputError, match=cause):
        Game.from_function(never, **{"players": 2, "cache": cache} | arguments)
    assert not cache.exists()


def test_values_are_rounded_with_counts_and_when_vectorised():
    thirds = ["0.3", "0.7", "1"]
    typed = Game.from_function(lambda k: k[0] / 3, counts=[3], round_values=1)
    assert typed == Game.from_values(thirds, order="binary", counts=[3])
    vectorised = Game.from_function(lambda m: m / 3, 2, vectorised=True, round_values=1)
    assert vectorised == Game.from_values(thirds, order="binary")
