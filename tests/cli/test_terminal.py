"""What a person sees on a terminal of 80 columns."""

import json
import re
import sys
from pathlib import Path

import pytest

from exactnuc.base.text import hanging

GAMES = Path(__file__).parents[2] / "certificates" / "games"


@pytest.fixture
def terminal(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("NO_COLOR", "1")

    def lines(*arguments):
        for stream in (sys.stdout, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        monkeypatch.setattr("exactnuc.base.progress._QUIET_SECONDS", float("inf"))
        done = run(*arguments)
        return re.sub(r"\x1b\[[0-9;]*m", "", done.out + done.err).splitlines()

    return lines


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", GAMES / "bankruptcy-family.json"],
        ["solve", GAMES / "birmingham.json"],
        ["solve", "3,1,2"],
        ["audit", "3,1,2", "2.0,0.0", "--order", "size"],
        ["compare", GAMES / "sweden-water.json", "--round", "2"],
    ],
)
def test_no_line_is_too_wide(terminal, arguments):
    lines = terminal(*arguments)
    assert len(lines) > 1 and max(map(len, lines)) <= 80


def test_a_wide_formula_keeps_each_share_on_one_line(terminal):
    # Equal losses: player 3 bears a third of c_1 + c_2 + c_3 - E.
    lines = terminal("solve", GAMES / "bankruptcy-family.json")
    assert "3       E/3 - c_1/3 - c_2/3 + 2*c_3/3" in lines


def test_a_large_votes_coalitions_do_not_flood_the_screen(terminal):
    lines = terminal("core", GAMES / "imf.json")
    assert len(lines) < 50 and max(map(len, lines)) <= 80
    assert any(line.startswith("and 179 more") for line in lines)


def test_a_coalition_of_nearly_all_is_named_by_those_left_out(run):
    done = run("core", json.dumps({"type": "airport", "costs": [1] * 7}), "0,1,1,1,1,1,1")
    assert "all but {1} saves most by leaving: 5" in done.out


def test_a_bullet_goes_on_below_its_first_word():
    assert hanging("- one two three", 9) == ["- one two", "  three"]
    assert hanging("  one two", 6) == ["  one", "  two"]
    assert hanging("", 6) == [""]
