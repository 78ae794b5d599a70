"""Folders are written whole or not at all, and no input is taken for another file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactnuc import InputError
from exactnuc.base.files import atomic_folder, refuse_overwriting, write_files

FILES = {"a.txt": b"a", "inner/b.txt": b"b"}


@pytest.fixture(autouse=True)
def working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["new", "empty"])
def out(request):
    if request.param == "empty":
        os.mkdir("out")
    return Path("out")


def contents(folder):
    files = [path for path in Path(folder).rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_nothing_shows_until_all_is_written(out):
    with atomic_folder(out) as draft:
        write_files(draft, FILES)
        assert contents(out) == {}
    assert contents(out) == FILES
    assert (os.listdir(), sorted(os.listdir(out))) == (["out"], ["a.txt", "inner"])


def test_of_two_runs_one_is_refused(out):
    with pytest.raises(InputError, match="not a new or empty"), atomic_folder(out) as slow:
        write_files(slow, {"c.txt": b"c"})
        with atomic_folder(out) as quick:
            write_files(quick, FILES)
    assert contents(out) == FILES and os.listdir() == ["out"]


def test_a_killed_run_leaves_the_folder_free(out):
    script = (
        "import os; from exactnuc.base.files import atomic_folder\n"
        "with atomic_folder('out') as draft: (draft / 'part').touch(); os._exit(9)"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == 9
    with atomic_folder(out) as draft:
        write_files(draft, FILES)
    assert contents(out) == FILES


def test_a_failed_move_is_undone(monkeypatch):
    def move(source, destination):
        if Path(source).name == "inner":
            raise OSError(28, "No space left on device")
        os.rename(source, destination)

    os.mkdir("out")
    monkeypatch.setattr(shutil, "move", move)
    with pytest.raises(InputError, match="No space"), atomic_folder("out") as draft:
        write_files(draft, FILES)
    assert (os.listdir(), os.listdir("out")) == (["out"], [])


@pytest.mark.parametrize("is_mount", [False, True])
def test_the_working_directory_stays_the_same_folder(is_mount, monkeypatch):
    os.mkdir("out")
    monkeypatch.chdir("out")
    monkeypatch.setattr(os.path, "ismount", lambda _: is_mount)
    with atomic_folder(".") as draft:
        write_files(draft, FILES)
        assert (draft.parent == Path.cwd()) == is_mount
    assert sorted(os.listdir()) == ["a.txt", "inner"]


def test_a_used_folder_only_gains_files():
    write_files(Path("out"), {"inner/mine.txt": b"mine", "a.txt": b"a"})
    with atomic_folder("out", may_be_used=True) as draft:
        write_files(draft, FILES)
    with pytest.raises(InputError, match="change"), atomic_folder("out", may_be_used=True) as draft:
        write_files(draft, {"0.txt": b"new", "a.txt": b"other"})
    assert contents("out") == FILES | {"inner/mine.txt": b"mine"}


def test_a_drive_whose_inodes_are_all_0(monkeypatch):
    write_files(Path(), {"game.csv": b"1,2,3", "proof.json": b"{}"})
    real = os.stat

    def stat(*arguments, **options):
        found = real(*arguments, **options)
        return os.stat_result((found[0], 0, *found[2:]), {"st_mtime_ns": found.st_mtime_ns})

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", stat)
        assert os.path.samefile("proof.json", "game.csv")
        refuse_overwriting("proof.json", ["game.csv"])
        with pytest.raises(InputError, match="is an input"):
            refuse_overwriting("./game.csv", ["game.csv"])
