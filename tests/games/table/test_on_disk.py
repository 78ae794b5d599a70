"""A game never follows the file that it was read from."""

import os
import pickle
from pathlib import Path

import numpy as np
import pytest

from exactnuc import Game, InputError, check, read_game, solve, verify
from exactnuc.games.game import game_difference
from exactnuc.games.table import on_disk
from tests.benchmarks.games import table

SIZE = 17
VALUES = table(1, SIZE)
GAME = Game.from_values(VALUES, order="binary")
EVERYONE = range(1, SIZE + 1)


@pytest.fixture
def left_on_disk(monkeypatch):
    monkeypatch.setattr(on_disk, "MAX_COPIED_PLAYERS", SIZE - 1)


def from_npy(folder):
    np.save(path := folder / "v.npy", VALUES)
    return read_game(path, order="binary"), path


def from_map(folder):
    np.save(path := folder / "v.npy", VALUES)
    return Game.from_values(np.load(path, mmap_mode="r"), order="binary"), path


def from_values_file(folder):
    verify(GAME, [0] * SIZE, check=False).certificate.save(folder / "proof.json")
    return read_game(folder / "proof.json"), next(folder.glob("*.values"))


def saved_again(path):
    with open(path, "wb") as stream:
        np.save(stream, VALUES + 1)


def cut_short(path):
    path.write_bytes(b"")


def changed_with_the_same_stamp(path):
    before = path.stat()
    with open(path, "r+b") as stream:
        stream.seek(-8, os.SEEK_END)
        stream.write(np.array([VALUES[-1] + 1], "<i8").tobytes())
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


SOURCES = pytest.mark.parametrize("source", [from_npy, from_map, from_values_file])
CHANGES = pytest.mark.parametrize(
    "change", [saved_again, cut_short, changed_with_the_same_stamp, Path.unlink]
)


@SOURCES
@CHANGES
def test_a_table_is_copied(source, change, tmp_path):
    game, path = source(tmp_path)
    change(path)
    assert game_difference(game, GAME) is None


@SOURCES
@CHANGES
def test_a_change_to_a_huge_table_stops_every_job(source, change, tmp_path, left_on_disk):
    game, path = source(tmp_path)
    certificate = solve(game, check=False).certificate
    assert certificate == solve(GAME, check=False).certificate
    change(path)
    for job in (
        lambda: game.value(EVERYONE),
        lambda: solve(game, check=False),
        lambda: verify(game, [0] * SIZE, check=False),
        lambda: certificate.save(tmp_path / "late.json"),
        lambda: check(certificate),
        certificate.text,
    ):
        with pytest.raises(InputError, match=r"has changed|cannot read"):
            job()
    assert not list(tmp_path.glob("late*"))


def test_a_change_that_no_step_reads_still_stops_a_result(tmp_path, left_on_disk):
    game, path = from_npy(tmp_path)
    before = path.stat()
    writable = np.load(path, mmap_mode="r+")
    writable[100_000] -= 1
    writable.flush()
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(InputError, match="has changed"):
        verify(game, [0] * SIZE, check=False)


@pytest.mark.parametrize("dtype", ["<i2", ">i4", "<u8", "<f8", ">f8", "<f4"])
@pytest.mark.parametrize(
    "view",
    [
        lambda rows: rows[1],
        lambda rows: rows[1, 1:],
        lambda rows: rows[1:],
        lambda rows: rows[0, ::-1],
    ],
)
def test_any_view_of_a_map(dtype, view, tmp_path, left_on_disk):
    rows = [[*VALUES[::-1], 0], [0, *VALUES]]
    np.save(tmp_path / "v.npy", np.array(rows, dtype))
    game = Game.from_values(view(np.load(tmp_path / "v.npy", mmap_mode="r")), order="binary")
    assert np.array_equal(game.characteristic.entries.block(1, 2**SIZE), VALUES)


@pytest.mark.parametrize("dtype", ["<i2", ">i4", "<u8", ">f8"])
def test_a_file_of_several_parts_knows_its_magnitude(dtype, tmp_path, left_on_disk, monkeypatch):
    monkeypatch.setattr(on_disk, "PART", on_disk.BLOCK)
    values = VALUES.astype(dtype)
    values[100_000] = 30_000 if "u" in dtype else -30_000
    np.save(tmp_path / "v.npy", values)
    filed = read_game(tmp_path / "v.npy", order="binary").characteristic
    assert isinstance(filed.entries, on_disk.FiledEntries) and filed.magnitude() == 30_000
    assert np.array_equal(filed.entries.block(1, 2**SIZE), values)


def test_a_map_whose_file_was_replaced_keeps_its_own_values(tmp_path, left_on_disk):
    np.save(tmp_path / "v.npy", VALUES)
    mapped = np.load(tmp_path / "v.npy", mmap_mode="r")
    np.save(tmp_path / "other.npy", VALUES + 1)
    os.replace(tmp_path / "other.npy", tmp_path / "v.npy")
    assert game_difference(Game.from_values(mapped, order="binary"), GAME) is None


def test_a_map_whose_file_was_cut_short_is_refused(tmp_path):
    np.save(tmp_path / "v.npy", VALUES)
    mapped = np.load(tmp_path / "v.npy", mmap_mode="r")
    cut_short(tmp_path / "v.npy")
    with pytest.raises(InputError, match="shorter"):
        Game.from_values(mapped, order="binary")


def test_a_worker_needs_no_access_to_the_file(tmp_path, left_on_disk):
    game, path = from_npy(tmp_path)
    sent = pickle.dumps(game.characteristic.entries.part(0, 1024))
    path.unlink()
    assert pickle.loads(sent).block(0, 1024).tolist() == [0, *VALUES[:1023]]  # noqa: S301
