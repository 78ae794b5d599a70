"""The checker as a referee meets it: a copied folder, and a Python with no packages."""

import ast
import hashlib
import json
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from exactnuc import checker
from tests.checker.forging import DROP, NAMES, SAMPLES, forged
from tests.checker.test_methods import equal_split

FOLDER = Path(checker.__file__).parent
SOURCES = sorted(FOLDER.rglob("*.py"))
GALLERY_VOTE = Path(__file__).parents[2] / "certificates" / "un-security-council.json"


@pytest.fixture
def standalone(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "checker", ignore=lambda *_: ["__pycache__"])

    def run(*files, encoding="utf-8"):
        command = [sys.executable, "-S", "-m", "checker", *map(str, files)]
        environment = os.environ | {"PYTHONPATH": "", "PYTHONIOENCODING": encoding}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, encoding=encoding
        )

    return run


def test_a_copy_accepts_every_sample(standalone):
    done = standalone(*(SAMPLES / f"{name}.json" for name in NAMES))
    assert (done.returncode, done.stdout.count(": valid.\n"), done.stderr) == (0, len(NAMES), "")


def test_the_worst_file_decides_the_exit_code(standalone, tmp_path):
    good = SAMPLES / "proved.json"
    (tmp_path / "bad.json").write_text(json.dumps(forged("proved", {"steps/0/excess": "0"})))
    (tmp_path / "cut.json").write_bytes(good.read_bytes()[:200])
    done = standalone("bad.json", good)
    assert done.returncode == 1
    assert "'bad.json': Invalid: step 1, Excess" in done.stdout
    assert standalone("bad.json", "cut.json", good).returncode == 2
    assert standalone("missing.json").returncode == 2
    done = standalone()
    assert (done.returncode, done.stderr[:6]) == (2, "usage:")


def test_a_crash_is_not_a_verdict(standalone, tmp_path):
    with open(tmp_path / "checker" / "validation.py", "a") as source:
        source.write("def validate(*_, **__): raise MemoryError\n")
    done = standalone(SAMPLES / "proved.json")
    assert (done.returncode, done.stdout) == (3, "")


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_control_characters_never_reach_the_terminal(encoding, standalone, tmp_path):
    name = "Malmö\x1b[2J\r\x9b\u202e\ud800"
    documents = [
        forged("proved", {"game/players/0": name}),
        forged("balanced", {"players/0": name}),
        forged("family", {"game/parameters/0": name}),
        forged("proved", {name: "1"}),
        forged("file-text", {"game/values_file/name": name}),
    ]
    for number, document in enumerate(documents):
        (tmp_path / f"{number}.json").write_text(json.dumps(document))
    done = standalone(*(f"{k}.json" for k in range(5)), "\x1b.json", encoding=encoding)
    assert (done.returncode, done.stdout.count(": valid.\n"), done.stderr) == (2, 3, "")
    assert done.stdout.replace("\n", "").isprintable()


def test_it_imports_the_standard_library_and_itself_alone():
    for source in SOURCES:
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            assert not isinstance(node, ast.Assert)  # python -O would skip it.
            if isinstance(node, ast.Import):
                assert {alias.name for alias in node.names} <= sys.stdlib_module_names
            elif isinstance(node, ast.ImportFrom):
                assert 0 < node.level <= len(source.relative_to(FOLDER).parts) or (
                    not node.level and node.module.split(".")[0] in sys.stdlib_module_names
                )


def test_the_folder_runs_by_its_path(standalone, tmp_path):
    command = [sys.executable, "-I", "-S", tmp_path / "checker", GALLERY_VOTE]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == standalone(GALLERY_VOTE).stdout


def test_small_games_and_plain_need_no_accelerator(standalone, tmp_path):
    shutil.rmtree(tmp_path / "checker" / "accelerators")
    assert standalone(*(SAMPLES / f"{name}.json" for name in NAMES)).returncode == 0
    assert standalone(GALLERY_VOTE).returncode == 3
    done = standalone("--plain", GALLERY_VOTE)
    assert done.returncode == 0
    assert "plain loop" in done.stdout


@pytest.mark.parametrize(("encoding", "letter"), [("int8", "b"), ("float64", "d")])
def test_plain_finds_a_large_files_fingerprint_with_no_accelerator(
    encoding, letter, standalone, tmp_path
):
    n = 17
    content = struct.pack(f"<{2**n - 1}{letter}", *[0] * (2**n - 2), 1)
    (tmp_path / "values").write_bytes(content)
    file = {"name": "values", "encoding": encoding, "denominator": "1"}
    changes = {
        "version": 2,
        "game/players": list(map(str, range(n))),
        "game/values": DROP,
        "game/values_file": file | {"sha256": hashlib.sha256(content).hexdigest()},
        "payoff": ["0"] * n,
        "steps": [],
    }
    (tmp_path / "c.json").write_text(json.dumps(forged("not-efficient", changes)))
    accelerated = standalone("c.json")
    shutil.rmtree(tmp_path / "checker" / "accelerators")
    plain = standalone("--plain", "c.json")
    assert (accelerated.returncode, plain.returncode) == (0, 0)
    assert "Fingerprint" in plain.stdout
    assert plain.stdout.splitlines()[:-1] == accelerated.stdout.splitlines()[:-1]


def test_plain_refuses_a_large_game_without_the_shortcut_to_its_rank(standalone, tmp_path):
    (tmp_path / "c.json").write_text(json.dumps(equal_split(60, form="voting")))
    assert standalone("c.json").returncode == 0
    shutil.rmtree(tmp_path / "checker" / "accelerators")
    done = standalone("--plain", "c.json")
    assert done.returncode == 2
    assert "30 players in the plain loop" in done.stdout


def test_a_verdict_needs_no_statement_and_no_fingerprint(standalone, tmp_path):
    shutil.rmtree(tmp_path / "checker" / "statements")
    (tmp_path / "checker" / "fingerprints.py").unlink()
    script = (
        "import checker, pathlib, sys\n"
        "for path in map(pathlib.Path, sys.argv[1:]):\n"
        "    checker.require_valid(checker.load(path), folder=path.parent)\n"
    )
    files = [*SAMPLES.parent.glob("*/*.json"), GALLERY_VOTE]
    command = [sys.executable, "-E", "-S", "-c", script, *files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
