import json
import sys
from pathlib import Path

import pytest

from exactnuc import Game, solve
from exactnuc.cli import options
from exactnuc.cli.options import expand_wildcards


@pytest.fixture(autouse=True)
def folder_on_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(options, "_SHELL_LEAVES_WILDCARDS", True)
    Path("run[1]").mkdir()
    # Most are what a typed game or formula would match, were it taken for a pattern.
    for name in ["b.csv", "a.csv", "run[1]/c.csv", "-o.txt", "3", "ab", "a0.5", "x.R"]:
        Path(name).touch()


@pytest.mark.parametrize(
    ("word", "paths"),
    [
        ("*.csv", ["a.csv", "b.csv"]),
        ("?.csv", ["a.csv", "b.csv"]),
        ("run[1]/*", ["run[1]/c.csv"]),
        ("*/*.csv", ["run[1]/c.csv"]),
        ("*.txt", ["./-o.txt"]),
    ],
)
def test_a_pattern_becomes_its_files(word, paths):
    expanded = expand_wildcards(["--json", word], set())
    assert [path.replace("\\", "/") for path in expanded] == ["--json", *paths]


@pytest.mark.parametrize(
    "words",
    [
        ["[3; 2,1,1]"],
        ["a*b"],
        ["a*0.5"],
        ["*.xlsx"],
        ["-"],
        ["--sheet", "x*"],
        ["-o", "*.csv"],
        ["-o*"],
        ["--", "Rscript", "*.R"],
    ],
)
def test_everything_else_stays_as_typed(words):
    assert expand_wildcards(words, {"--sheet", "-o"}) == words


def test_check_takes_a_pattern(run):
    certificate = solve(Game.from_values([0, 0, 1], order="binary")).certificate
    for name in ["one.json", "two.json"]:
        certificate.save(name)
    done = run("check", "*.json", "--json")
    assert done.code == 0
    assert [row["file"] for row in json.loads(done.out)["certificates"]] == ["one.json", "two.json"]


@pytest.mark.parametrize("dashes", [["--"], []])
def test_a_solver_gets_its_own_words(run, dashes):
    Path("solver.py").write_text("import sys; open('got', 'w').write(sys.argv[1])")
    run("stress", "--games", 1, "--max-players", 2, *dashes, sys.executable, "solver.py", "*.R")
    assert Path("got").read_text() == "*.R"
