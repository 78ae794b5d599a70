"""How counts are given, and what is refused."""

import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas
import pytest

from exactnuc import Game, InputError, compare, read_game, solve, verify
from exactnuc.games.description import describe, game_from_description
from exactnuc.games.game import game_difference
from exactnuc.solver.shapley import find_shapley_value
from exactnuc.testing import assert_nucleolus, listed_values
from tests.games.counts.examples import us_federal

GLOVES = [0, 0, 0, 1, 1, 0, 1, 2, 0, 1, 2]
TABLE = {"type": "table", "order": "binary", "counts": [2, 3], "values": GLOVES}


def gloves():
    return Game.from_values(GLOVES, order="binary", counts=[2, 3])


@pytest.mark.parametrize(
    "build",
    [
        lambda: Game.from_function(min, counts=[2, 3]),
        lambda: Game.from_function(min, 2, counts=np.array([2, 3])),
        lambda: Game.from_values([0, *GLOVES], order="binary", counts=iter([2, 3])),
        lambda: Game.from_values(np.minimum.outer(range(3), range(4)), counts=[2.0, "3"]),
        lambda: Game.from_values(
            [x + 1e-9 for x in GLOVES], order="binary", counts=[2, 3], round_values=3
        ),
        lambda: Game.from_mapping(
            {(a, b): min(a, b) for a in (1, 2) for b in (1, 2, 3)}, counts=[2, 3], missing=0
        ),
        lambda: game_from_description(TABLE),
    ],
)
def test_every_way_to_give_a_table_agrees(build):
    assert game_difference(build(), gloves()) is None


def test_a_game_comes_back_from_its_description_and_its_repr():
    for game in gloves(), us_federal(), Game.bankruptcy(50, [1, 2], counts=[30, 30]):
        assert game_difference(game_from_description(describe(game)), game) is None
        assert f"counts={list(game.counts)}" in repr(game)
    assert game_difference(Game.airport([1, 2], counts=[2, 3]), Game.airport([1, 2], counts=[3, 2]))
    assert game_difference(Game.airport([1, 2], counts=[2, 3]), Game.airport([1, 2]))


@pytest.mark.parametrize("counts", [{"B": 5, "A": 2}, pandas.Series({"B": 5, "A": 2})])
def test_counts_by_name_follow_the_players(counts):
    assert Game.airport([1, 2], players=["A", "B"], counts=counts).counts == (2, 5)


def test_a_relative_quota_counts_every_members_seats():
    game = Game.voting({"B": 1, "A": 10}, "majority", counts={"A": 2, "B": 31})
    assert (describe(game)["weights"], describe(game)["quota"]) == (["10", "1"], "26")
    assert describe(Game.voting([10, 1], "60%", counts=iter([2, 30])))["quota"] == "30"


def test_counts_of_one_give_the_ordinary_certificate():
    plain = solve(Game.airport([1, 2, 4])).certificate
    assert solve(Game.airport([1, 2, 4], counts=[1, 1, 1])).certificate == plain
    by_profile = Game.from_function(lambda k: k[0] + 2 * k[1], counts=[1, 1])
    assert listed_values(by_profile) == (1, 2, 3)


def test_a_coalition_is_a_mapping():
    game = us_federal()
    assert game.value({"Senator": 67, "Representative": 290}) == 1
    assert game.value({1: 1, 2: 50, 3: 435}) == 0
    for coalition in game.players, [1, 2], {"Senator": 101}, {"Senator": -1}, {"Judge": 1}:
        with pytest.raises(InputError):
            game.value(coalition)


def test_the_estate_is_held_against_every_members_claim():
    assert solve(Game.bankruptcy(60, [10, 20], counts=[4, 1])).payoff == (10, 20)
    with pytest.raises(InputError, match="add up to '60'"):
        Game.bankruptcy(61, [10, 20], counts=[4, 1])


@pytest.mark.parametrize(
    "counts",
    [[], [2], [2, 3, 4], [0, 2], [-1, 2], [1.5, 2], [True, 2], ["x", 2], 5, "23", [10**9, 1]],
)
def test_bad_counts_are_refused(counts):
    for build in Game.airport, lambda claims, counts: Game.bankruptcy(3, claims, counts=counts):
        with pytest.raises(InputError, match="counts"):
            build([1, 2], counts=counts)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Game.from_values(GLOVES, counts=[2, 3]), "last type counts fastest"),
        (lambda: Game.from_values(GLOVES, order="size", counts=[2, 3]), "'size'"),
        (lambda: Game.from_values(GLOVES[1:], order="binary", counts=[2, 3]), "11 profiles"),
        (lambda: Game.from_values([1, *GLOVES], order="binary", counts=[2, 3]), "11 profiles"),
        (lambda: Game.from_values([1] * 7, order="binary", counts=[1, 1]), "3 profiles"),
        (lambda: Game.from_mapping({(1, 0): 1}, counts=[2, 3]), r"\(2, 0\) has no value"),
        (lambda: Game.from_mapping({(3, 0): 1}, counts=[2, 3]), "from 0 to 2"),
        (lambda: Game.from_mapping({"A+B": 1}, counts=[2, 3]), "profiles"),
        (lambda: Game.from_function(min, counts=[9999, 9999]), "at most 1,048,576"),
        (lambda: Game.from_function(lambda k: None, counts=[2, 3]), r"v\(1, 0\)"),
        (lambda: Game.from_function(min), "players"),
    ],
)
def test_a_bad_table_is_refused(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


FLOW = {"type": "flow", "source": "s", "sink": "t", "arcs": [["s", "t", 1]], "counts": [2]}
WEIGHTS = Game.from_values([1, 1, 2], order="binary")


@pytest.mark.parametrize(
    ("job", "name"),
    [
        (lambda: solve(gloves(), algorithm=1), "Algorithm 1"),
        (lambda: verify(gloves(), [1, 0], algorithm=2), "Algorithm 2"),
        (lambda: verify(gloves(), [5, 5], algorithm=4), "Algorithm 4"),
        (lambda: solve(gloves(), excess_weights=WEIGHTS), "excess weights"),
        (lambda: solve(WEIGHTS, excess_weights=gloves()), "excess weights"),
        (lambda: solve(gloves(), executor=ThreadPoolExecutor()), "executor"),
        (lambda: gloves().within([([1, 0], "<=", 1)]), "constraints"),
        (lambda: Game.from_function(min, counts=[2, 3], vectorised=True), "vectorised"),
        (lambda: compare(gloves()), "compare"),
        (lambda: find_shapley_value(gloves()), "Shapley"),
        (lambda: solve(gloves()).rounded(2), "bill"),
        (lambda: listed_values(gloves()), "listed_values"),
        (lambda: assert_nucleolus(gloves(), [1, 0]), "assert_nucleolus"),
        (lambda: game_from_description(FLOW), "flow"),
        (lambda: game_from_description({"type": "spanning-tree", "counts": [2]}), "spanning-tree"),
    ],
)
def test_other_jobs_are_refused_by_name(job, name):
    with pytest.raises(InputError, match=f"{name}.*`counts`"):
        job()


@pytest.mark.parametrize(
    "document",
    [
        {"counts": [2, 2], "values": [1, 2, 4], "note": "another tool's"},
        {"counts": [2, 2], "game": {"type": "airport", "costs": [1, 2]}},
        {"counts": [2, 2], "values": {"1": 1, "2": 2, "1,2": 4}},
        {"counts": [2, 2], "v": [1, 2, 4]},
        {"counts": [2, 2], "parameters": {"t": [0, 1]}, "values": ["t", 0, 2]},
    ],
)
def test_a_file_never_loses_its_counts(document, tmp_path):
    (tmp_path / "game.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match="counts"):
        read_game(tmp_path / "game.json")


def test_too_many_repeated_players_are_pointed_to_counts():
    with pytest.raises(InputError, match="`counts`"):
        Game.airport([1] * 400 + [2] * 200)
    assert solve(Game.airport([1, 2], counts=[400, 200])).payoff[0] == Fraction(1, 401)
    with pytest.raises(InputError) as refusal:
        Game.airport(range(600))
    assert "counts" not in str(refusal.value)
