"""A warning stands above the verdict, in the JSON, and on standard error."""

import json
import subprocess
import sys

import pytest

TWINS = json.dumps({"type": "voting", "players": ["a", "\u0430"], "weights": [1, 1], "quota": 2})
PLAIN = "[2; 1,1]"
COMMANDS = [
    ["solve"],
    ["verify", "1/2,1/2"],
    ["audit", "0.5,0.5"],
    ["core"],
    ["core", "1,0"],
    ["compare"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_every_command_about_a_game_lists_its_warnings(run, command):
    name, *rest = command
    assert json.loads(run(name, PLAIN, *rest, "--json").out)["warnings"] == []
    done = run(name, TWINS, *rest, "--json")
    (warning,) = json.loads(done.out)["warnings"]
    assert "look alike" in warning
    assert (done.code, done.err) == (0, f"exactnuc: warning: {warning}\n")


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_a_saved_verdict_keeps_its_warning_above_it(run, command):
    name, *rest = command
    first, *others = run(name, TWINS, *rest).out.splitlines()
    assert first.startswith("Warning: ") and "look alike" in first
    assert not any("look alike" in line for line in others)


def test_one_stream_gets_a_warning_once():
    done = subprocess.run(
        [sys.executable, "-m", "exactnuc", "solve", TWINS],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    first, second, *_ = done.stdout.splitlines()
    assert "look alike" in first and second.startswith("Proved")
    assert done.stdout.count("look alike") == 1


def test_check_lists_the_warnings_about_its_game(run, tmp_path):
    saved = tmp_path / "proof.json"
    run("solve", TWINS, "-o", saved)
    assert json.loads(run("check", saved, "--game", TWINS, "--json").out)["warnings"]
    assert json.loads(run("check", saved, "--json").out)["warnings"] == []


def test_each_row_of_an_audit_has_its_own_warnings(run, tmp_path):
    plain = {"type": "voting", "weights": [1, 1], "quota": 2}
    games = [json.loads(TWINS), plain, json.loads(TWINS)]
    rows = tmp_path / "rows.jsonl"
    rows.write_text("".join(json.dumps({"game": g, "payoff": ["1/2"] * 2}) + "\n" for g in games))
    said = json.loads(run("audit", rows, "--json").out)
    assert [len(row["warnings"]) for row in said["rows"]] == [1, 0, 1]
    assert ["line 1" in each for each in said["warnings"]] == [True, False]


def test_converted_data_holds_no_warning(run):
    done = run("convert", TWINS)
    assert json.loads(done.out)["weights"] and "look alike" in done.err
