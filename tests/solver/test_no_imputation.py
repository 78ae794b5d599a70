import json
import re
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, NoImputationError, solve


def message(game):
    with pytest.raises(NoImputationError) as raised:
        solve(game)
    return str(raised.value)


def flags(text):
    return re.findall(r"--[a-z-]+", text)


@pytest.mark.parametrize(
    "command", [["solve"], ["verify", "4,6"], ["audit", "4,6"], ["audit", "4,6", "--per-capita"]]
)
@pytest.mark.parametrize(
    ("values", "reading", "advised"), [("5,7,10", [], "--cost"), ("3,5,10", ["--cost"], "--profit")]
)
def test_the_other_kind_comes_first_and_gives_the_answer(run, command, values, reading, advised):
    arguments = [command[0], values, *command[1:], "--order", "size"]
    done = run(*arguments, *reading)
    assert flags(done.out + done.err)[:2] == [advised, "--pre"]
    # Two players split the gap of 2 equally.
    followed = run(*arguments, advised, "--json")
    assert (followed.code, json.loads(followed.out)["payoff"]) == (0, ["4", "6"])


@pytest.mark.parametrize(
    "ranges",
    [{"t": [0, 1]}, {"t": [0, 3]}, {"t": [0, 1], "s": [0, 1]}],
    ids=["nowhere", "in part", "several"],
)
def test_a_family_gets_the_same_advice(run, ranges):
    family = json.dumps({"parameters": ranges, "order": "size", "values": [5, 7, "10 + t"]})
    done = run("solve", "-", stdin=family)
    assert flags(done.out + done.err) == ["--cost", "--pre"]
    followed = json.loads(run("solve", "-", "--cost", "--json", stdin=family).out)
    assert followed["pieces"][0]["shares"] == ["t/2 + 4", "t/2 + 6"]


def test_a_type_of_game_has_no_other_kind():
    assert flags(message(Game.voting([1, 1], 1))) == ["--pre"]


def test_the_gap_is_in_decimals():
    assert " 0.1666666667 more " in message(Game.from_values(["1/2", "2/3", 1], order="size"))


def rounded_as_advised(values, kind, rounding):
    said = message(Game.from_values(values, order="size", kind=kind))
    assert flags(said) == ["--round-values"]
    unit = Decimal(10) ** -int(re.search(r"--round-values (\d+)", said)[1])
    rounded = [Decimal(repr(value)).quantize(unit, rounding) for value in values]
    return Game.from_values(rounded, order="size", kind=kind)


@pytest.mark.parametrize("rounding", [ROUND_HALF_UP, ROUND_HALF_DOWN])
@pytest.mark.parametrize(
    ("values", "kind", "payoff"),
    [
        ([0.1, 0.7, 0.8000000000000002], "cost", ["0.1", "0.7"]),
        ([0.1, 0.7, 0.1 + 0.7], "profit", ["0.1", "0.7"]),
        ([1e-7, 7e-7, 7.999999999999999e-7], "profit", ["1e-7", "7e-7"]),
        ([1e9 + 0.01, 0.02, 1000000000.0299999], "profit", ["1000000000.01", "0.02"]),
        ([1, 2, 2.999999999987654], "profit", [1, 2]),
        ([0, 0, 0, -1, -1, -1, 0.3 - 0.1 - 0.2], "profit", [0, 0, 0]),
    ],
)
def test_rounding_as_advised_removes_the_noise(values, kind, payoff, rounding):
    assert solve(rounded_as_advised(values, kind, rounding)).payoff == tuple(map(F, payoff))


@given(st.integers(1, 10**9), st.integers(1, 10**9), st.sampled_from(["profit", "cost"]))
def test_noise_on_any_cents_is_removed(first, second, kind):
    total = (first + second) / 100 * (1 + (5e-16 if kind == "cost" else -5e-16))
    game = rounded_as_advised([first / 100, second / 100, total], kind, ROUND_HALF_UP)
    assert solve(game).payoff == (F(first, 100), F(second, 100))


@pytest.mark.parametrize(
    "values",
    [
        [10**13, 10**13, 2 * 10**13 - 1],
        ["100000000.01", "100000000.01", "200000000.01"],
        [1 / 3, 1 / 3, 0.6666],
        [2 / 3, 2 / 3, 1.333333333333333],  # noise, but 0.67 + 0.67 > 1.33 at any length
    ],
)
def test_rounding_is_not_advised_where_it_would_mislead(values):
    assert sorted(flags(message(Game.from_values(values, order="size")))) == ["--cost", "--pre"]


def test_a_gap_that_rounding_explains_leads_to_the_prenucleolus_first():
    game = Game.from_values(["3.34", "3.34", "3.33", "6.67", "6.67", "6.67", 10], order="size")
    assert flags(message(game)) == ["--pre", "--cost"] and "0.005" in message(game)
