"""The certificate is the same, whoever scans."""

import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

from exactnuc import ExactnucError, Game, InputError, check, solve, verify
from exactnuc.base.progress import listening
from exactnuc.games.masks import player_numbers
from exactnuc.games.table import scan, workers
from exactnuc.games.table import table as storage

SIZE = 18


def values(masks):
    return masks * 2654435761 % 1009 * (np.bitwise_count(masks) > 1) + 2000 * (masks == 2**SIZE - 1)


@pytest.fixture
def expected(monkeypatch):
    certificate = solve(Game.from_values(values(np.arange(1, 2**SIZE)), order="binary")).certificate
    monkeypatch.setattr(scan, "PART", workers.BLOCK)
    monkeypatch.setattr(storage, "PART", workers.BLOCK)
    return certificate


@pytest.mark.parametrize("threads", [1, 3])
def test_threads(expected, threads):
    with ThreadPoolExecutor(threads) as executor:
        game = Game.from_function(values, SIZE, vectorised=True)
        assert solve(game, executor=executor).certificate == expected


def test_a_dead_worker_is_our_error_and_still_the_pools():
    game = Game.from_values(values(np.arange(1, 2**SIZE)), order="binary")
    with (
        ProcessPoolExecutor(1, get_context("spawn"), os._exit, (1,)) as executor,
        pytest.raises(ExactnucError, match="a worker of the executor died") as caught,
    ):
        solve(game, executor=executor)
    assert isinstance(caught.value, BrokenProcessPool)


def test_a_dask_cluster_that_loses_a_worker_midway(expected, tmp_path):
    from distributed import Client, LocalCluster

    def mortal(home, armed, died, masks):
        if os.getpid() != home and os.path.exists(armed) and masks[0] == 2**17:
            os.rename(armed, died)
            os._exit(1)
        return masks * 2654435761 % 1009 * (np.bitwise_count(masks) > 1) + 2000 * (
            masks == 2**18 - 1
        )

    armed, died = tmp_path / "armed", tmp_path / "died"
    function = partial(mortal, os.getpid(), str(armed), str(died))
    scans = []

    def arm_after_two_scans(task, done, total):
        if task.startswith("Scanning") and done == total:
            scans.append(task)
            if len(scans) == 2:
                Path(armed).touch()

    options = {"threads_per_worker": 1, "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        game = Game.from_function(function, SIZE, vectorised=True)
        with listening(arm_after_two_scans):
            result = solve(game, executor=client.get_executor(pure=False))
    assert died.exists()
    assert result.certificate == expected


def test_a_function_is_streamed_to_a_file_for_the_checker(tmp_path):
    solve(Game.from_function(values, SIZE, vectorised=True)).certificate.save(tmp_path / "c.json")
    (file,) = tmp_path.glob("*.values")
    assert np.array_equal(np.fromfile(file, "<i8"), values(np.arange(1, 2**SIZE)))
    assert check(tmp_path / "c.json")


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda masks: 1, "one 64-bit integer or float for each mask"),
        (lambda masks: masks.astype(str), "one 64-bit integer or float for each mask"),
        (lambda masks: np.where(masks == 70_000, np.nan, 1.0), "entry 70,000: nan"),
        (lambda masks: masks if masks[0] == 1 else masks / 2, "keep to one of them"),
        (lambda masks: np.ma.masked_equal(masks, 70_000), "masked entries"),
        (lambda masks: np.random.default_rng().random(len(masks)), "other values when"),
        ([1, 2, 3], "expected a function"),
    ],
)
def test_bad_functions(function, message):
    with pytest.raises(InputError, match=message):
        solve(Game.from_function(function, 17, vectorised=True), pre=True)


@pytest.mark.parametrize("size", [4, 14])
def test_a_function_whose_rounding_depends_on_the_batch_is_still_one_game(size):
    """A matrix product in floats does this."""

    def wobbling(masks):
        return values(masks) * (1 + len(masks) % 3 * 2.0**-50)

    game = Game.from_function(wobbling, size, vectorised=True)
    listed = [game.value(player_numbers(mask)) for mask in range(1, 2**size)]
    stored = Game.from_values(listed, order="binary")
    assert verify(stored, solve(game, pre=True).payoff, pre=True, algorithm=2)


def test_a_function_may_use_its_array_again(tmp_path):
    buffer = np.zeros(2**SIZE, np.int64)

    def thrifty(masks):
        buffer[: len(masks)] = values(masks)
        return buffer[: len(masks)]

    solve(Game.from_function(thrifty, SIZE, vectorised=True)).certificate.save(tmp_path / "c.json")
    (file,) = tmp_path.glob("*.values")
    assert np.array_equal(np.fromfile(file, "<i8"), values(np.arange(1, 2**SIZE)))
    assert check(tmp_path / "c.json")


def test_an_executor_is_refused_where_it_would_be_ignored():
    with ThreadPoolExecutor(1) as executor, pytest.raises(InputError, match="executor serves only"):
        solve(Game.voting([1, 1], 2), executor=executor)
