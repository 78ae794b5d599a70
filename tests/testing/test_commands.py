"""exactnuc stress and exactnuc corpus"""

import csv
import json
import subprocess
import sys
from fractions import Fraction

import pytest

from exactnuc import Game, check
from exactnuc.games.description import describe
from exactnuc.testing import corpus, harness

# The standard solution, which is the nucleolus of every game of two players.
STANDARD = "a, b, both = map(float, open(0)); half = (both - a - b) / 2; print(a + half, b + half)"
PYTHON = [sys.executable, "-S", "-c"]


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_right_solver_passes_and_leaves_no_file(run, tmp_path):
    result = run("stress", "--games", 20, "--max-players", 2, "--", *PYTHON, STANDARD)
    assert (result.code, result.out) == (0, "PASSED 20 games.\n")
    assert not list(tmp_path.iterdir())


def test_a_wrong_solver_fails_with_a_report_whose_check_works(run, tmp_path, monkeypatch):
    solver = STANDARD.replace("a, b, both", "b, a, both")
    result = run("stress", "--games", 1, "--max-players", 2, "-o", "out", "--", *PYTHON, solver)
    assert result.code == 1
    assert result.out.startswith("FAILED on 1 of 1 game: 1 wrong.")
    monkeypatch.chdir(tmp_path / "out" / "stress-failure")
    with open("report.md") as report:
        program, *arguments = report.readlines()[-1].split()
    assert (program, run(*arguments).code) == ("exactnuc", 0)
    assert "refutation.json" in arguments


def test_json_is_one_object_and_the_solvers_text_stays_text(run, tmp_path):
    solver = r"import sys; sys.exit('\x1b[2J\n```\n<b>')"
    result = run("stress", "--json", "--games", 1, "--max-players", 2, "--", *PYTHON, solver)
    document = json.loads(result.out)
    assert (result.code, document["verdict"], document["counts"]["crash"]) == (1, "failed", 1)
    assert document["trials"][0]["name"] == "two-players"
    assert document["failure"]["payoff"] is None
    report = (tmp_path / document["failure"]["folder"] / "report.md").read_text()
    assert "\n    \\x1b[2J\n    ```\n    <b>\n" in report


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--", "./absent"], "cannot start './absent'"),
        (["--", "python solver.py"], "no shell"),
        ([], "COMMAND"),
        (["--games", "0", "--", "true"], "at least 1"),
        (["--relative-tolerance", "-1", "--", "true"], "negative"),
        (["-o", "file/below", "--", "true"], "not a writable folder"),
    ],
)
def test_bad_input_exits_2(run, tmp_path, arguments, message):
    (tmp_path / "file").touch()
    result = run("stress", *arguments)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_the_export_holds_every_game_with_its_certified_answers(run, tmp_path):
    assert run("corpus", "games", "--order", "size").code == 0
    with open("games/index.csv", newline="") as index:
        rows = list(csv.DictReader(index))
    assert [row["name"] for row in rows] == [entry.name for entry in corpus(pre=True)]
    assert (tmp_path / "games/paper-example/values.txt").read_text() == "1\n1\n1\n7\n4\n5\n12\n"
    for row in rows:
        folder = tmp_path / "games" / row["name"]
        game = Game.from_values((folder / "values.txt").read_text().split(), order=row["order"])
        for concept in ("nucleolus", "prenucleolus"):
            if not row[concept]:
                assert not list(folder.glob(f"{concept}.*"))
                continue
            certificate = json.loads((folder / f"{concept}.json").read_text())
            assert check(certificate)
            assert (certificate["verdict"], certificate["concept"]) == ("proved", concept)
            assert certificate["game"] == describe(game)
            assert certificate["payoff"] == row[concept].split()
            decimals = map(Fraction, (folder / f"{concept}.txt").read_text().split())
            for near, share in zip(decimals, map(Fraction, row[concept].split()), strict=True):
                assert abs(near - share) <= abs(share) / 10**16
    assert run("corpus", "games", "--order", "size").code == 0


def test_the_export_changes_no_file(run, tmp_path):
    (tmp_path / "index.csv").write_text("mine")
    for folder, message in (
        (".", "index.csv exists"),
        ("index.csv", "cannot write"),
        ("", "a name"),
    ):
        result = run("corpus", folder)
        assert result.code == 2
        assert message in result.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_only_the_strategies_need_hypothesis():
    script = f"""
import sys
sys.modules["hypothesis"] = None
from exactnuc.cli import main
from exactnuc.testing import assert_nucleolus, corpus
assert_nucleolus(corpus()[0].game, [4, 5, 3])
main(["stress", "--games", "4", "--max-players", "2", "--", *{PYTHON}, {STANDARD!r}])
import exactnuc.testing.strategies
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout == "PASSED 4 games.\n"
    assert result.stderr.endswith("needs Hypothesis: pip install hypothesis\n")


def test_ctrl_c_reports_and_saves_the_failures_so_far(run, tmp_path, monkeypatch):
    honest, left = harness._Judge.reply, iter(range(2))

    def reply(judge, case):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return honest(judge, case)

    monkeypatch.setattr(harness._Judge, "reply", reply)
    done = run(
        "stress", "-o", tmp_path, "--json", "--", sys.executable, "-c", "raise SystemExit(1)"
    )
    document = json.loads(done.out)
    assert (done.code, document["verdict"], document["interrupted"]) == (130, "failed", True)
    assert document["counts"]["crash"] == 2 and len(list(tmp_path.iterdir())) == 1
