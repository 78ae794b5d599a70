"""Building, describing and comparing families."""

import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

from exactnuc import Family, InputError, LimitError
from exactnuc.games.parametric.description import (
    describe_family,
    family_difference,
    family_from_description,
)
from exactnuc.jobs.nucleolus import solve

BASE = {"parameters": {"t": [0, 1]}, "order": "size", "values": [0, 0, 1, "max(0, t)", 2, 3, "9"]}


def described(**changes):
    merged = BASE | changes
    return family_from_description({key: part for key, part in merged.items() if part is not None})


def test_the_game_at_a_point():
    family, t = described(players=["A", "B", "C"], kind="cost"), sympy.Symbol("t")
    for game in (family.at("1/2"), family.at(t=0.5), family.at({t: sympy.Rational(1, 2)})):
        assert (game.players, game.kind) == (("A", "B", "C"), "cost")
        assert [game.value(members) for members in (["A", "B"], ["C"])] == [Fraction(1, 2), 1]
    with pytest.raises(InputError, match="t = 2 is outside the family's range, 0 <= t <= 1"):
        family.at(2)
    for point, named in [((), {}), ((0, 1), {}), ((), {"s": 0}), ((0,), {"t": 0})]:
        with pytest.raises(InputError, match="one value for each parameter"):
            family.at(*point, **named)


def test_a_hull_is_not_its_box():
    family = Family.from_values(
        ["a", "b", 1], order="size", parameters=["a", "b"], corners=[[0, 0], [1, 0]], rays=[[1, 1]]
    )
    assert family.at(b=50, a=51).value([1]) == 51
    with pytest.raises(InputError, match="outside"):
        family.at(0, 1)


@pytest.mark.parametrize(
    "changes",
    [
        {"order": "binary", "values": [0, 0, "max(t, 0, -1)", 1, 2, 3, 9]},
        {"values": ["t - t", *BASE["values"]]},
        {"parameters": ["t"], "corners": [[1], ["1/2"], [0]]},
        {"players": ["A", "B", "C"], "type": "table"},
        {
            "order": None,
            "values": {"1": 0, "2": 0, "3": 1, "1,2": "max(0, t)", "1,3": 2, "2,3": 3, "1,2,3": 9},
        },
    ],
)
def test_one_family_written_in_other_ways(changes):
    assert family_difference(described(), described(**changes)) is None


def test_missing_values():
    family = Family.from_values({"A+B": 5}, parameters={"t": [0, 1]}, missing="t")
    assert family.at(1).value(["B"]) == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"kind": "cost"}, "cost"),
        ({"values": [0, 0, "t"]}, "3 players"),
        ({"parameters": {"t": [0, 2]}}, "ranges differ"),
        ({"parameters": {"t": [0, None]}}, "ranges differ"),
        ({"parameters": {"t": [0, 1], "s": [0, 1]}}, "parameters are"),
        ({"values": [0, 0, 1, "min(0, t)", 2, 3, 9]}, "{1, 2} is max(0, t) in one and min(0, t)"),
    ],
)
def test_differences(changes, message):
    assert message in family_difference(described(), described(**changes))
    assert family_difference(described(**changes), described()) is not None


def test_names_count_unless_one_family_has_none():
    assert "player 'A'" in family_difference(
        described(players=[*"ABC"]), described(players=[*"BAC"])
    )
    assert "player '1'" in family_difference(described(), described(players=[*"213"]))


@pytest.mark.parametrize("unbounded", [None, "inf", float("inf"), sympy.oo])
def test_a_certificates_game_is_a_game_file(unbounded):
    family = described(parameters={"t": ["-inf", "1/2"], "s": [0, unbounded]})
    description = describe_family(family)
    assert description["corners"] == [["1/2", "0"]]
    assert description["rays"] == [["-1", "0"], ["0", "1"]]
    assert description["values"][2] == {"max": [["0", "0", "0"], ["0", "1", "0"]]}
    assert describe_family(family_from_description(description)) == description


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"constraints": []}, "cannot have constraints"),
        ({"type": "voting"}, "only a table, a bankruptcy game or an airport game"),
        ({"values_file": {}}, "no key 'values_file'"),
        ({"values": None}, "needs the key 'values'"),
        ({"order": None}, "--order"),
        ({"values": [0, 0, 0, "t"] * 2 + [1]}, "found 9"),
        ({"values": [0, "t*t", 1]}, "values, entry 2, 't\\*t'"),
        ({"values": {"1": "t"}}, "order is for a list"),
        ({"parameters": {}}, "at least one"),
        ({"parameters": ["t"]}, "or corners"),
        ({"corners": [[0]]}, "or corners"),
        ({"rays": [[1]]}, "or corners"),
        ({"parameters": {"t": [1, 0]}}, "is empty"),
        ({"parameters": {"t": [0, "-inf"]}}, "is empty"),
        ({"parameters": {"t": [0]}}, "two ends"),
        ({"parameters": {"t": 5}}, "expected a list"),
        ({"parameters": {"t": [0, float("nan")]}}, "not a number"),
        ({"parameters": {"t": [0, 1], "t-1": [0, 1]}}, "'t-1' cannot be written"),
        ({"parameters": ["t", "t"], "corners": [[0, 0]]}, "appears 2 times"),
        ({"parameters": [3], "corners": [[0]]}, "not a name"),
        ({"parameters": ["t"], "corners": []}, "at least one"),
        ({"parameters": ["t"], "corners": [[0], [0, 1]]}, "corners, entry 2"),
    ],
)
def test_bad_descriptions(changes, message):
    with pytest.raises(InputError, match=message):
        described(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"values": ["t"] * (2**13 - 1)},
        {"parameters": {f"t{k}": [0, 1] for k in range(30)}},
        {"parameters": {f"t{k}": [0, 0] for k in range(33)}},
    ],
)
def test_limits(changes):
    with pytest.raises(LimitError):
        described(**changes)


def test_sympy_is_loaded_only_on_request():
    code = (
        "import sys, exactnuc as en\n"
        "family = en.Family.from_values([0, 0, 't'], order='size', parameters={'t': [0, 1]})\n"
        "print(en.solve(family).pieces, 'sympy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "(<Piece: 0 <= t <= 1: t/2, t/2>,) False\n"


@pytest.mark.parametrize(
    ("sign", "kept", "broken"),
    [
        ("positive", [0, 1], [-1, 1]),
        ("nonnegative", [0, None], [None, 1]),
        ("negative", [-1, 0], [-1, 1]),
    ],
)
def test_a_symbols_sign_must_agree_with_its_range(sign, kept, broken):
    t = sympy.Symbol("t", **{sign: True})
    values = [sympy.Max(0, t), 0, 5]
    assert Family.from_values(values, order="size", parameters={t: kept}).at(0).value([1]) == 0
    with pytest.raises(InputError, match="assumes a sign"):
        Family.from_values(values, order="size", parameters={t: broken})


def test_a_number_cannot_name_a_parameter():
    with pytest.raises(InputError, match="read as a number"):
        Family.from_values([0, 0, "1"], order="size", parameters={"1": [0, 5]})


def test_print_shows_the_formula():
    games = Family.from_values([0, 0, "t"], order="binary", parameters={"t": [0, 1]})
    *_, headings, shares = str(solve(games)).splitlines()
    assert (headings.split(), shares.split()[-2:]) == (["where", "1", "2"], ["t/2", "t/2"])
