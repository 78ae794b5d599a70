"""Spanning-tree games. The tests that every type shares hold their values against networkx."""

import json
import random

import pytest

from exactnuc import Game, InputError, solve
from tests.games.rules.descriptions import defined_value
from tests.oracles import textbook_nucleolus

HUB = [[0, 10, 10, 3], [10, 0, 10, 1], [10, 10, 0, 2], [3, 1, 2, 0]]


def test_a_hub_lowers_the_cost_and_is_paid_for_it():
    result = solve(Game.spanning_tree(HUB))
    costs = [10, 10, 20, 3, 4, 5, 6]
    assert result.certificate["game"]["values"] == list(map(str, costs))
    assert result.payoff == tuple(-x for x in textbook_nucleolus([-c for c in costs], pre=False))
    assert result.payoff[2] < 0


def test_a_large_game_is_certified_by_a_values_file(run, tmp_path):
    draw = random.Random(1)
    places = [(draw.randrange(99), draw.randrange(99)) for _ in range(18)]
    costs = [[abs(a - c) + abs(b - d) for c, d in places] for a, b in places]
    description = {"type": "spanning-tree", "costs": costs}
    table = Game.spanning_tree(costs).characteristic.table()
    for mask in draw.sample(range(1, 1 << 17), 50):
        assert table.value(mask) == defined_value(description, mask)
    game, proof = tmp_path / "game.json", tmp_path / "proof.json"
    game.write_text(json.dumps(description))
    assert run("solve", game, "-o", proof).code == 0
    assert run("check", proof, "--game", game).code == 0
    costs[0][17] = costs[17][0] = costs[0][17] + 1
    game.write_text(json.dumps(description))
    assert "another game" in run("check", proof, "--game", game).out


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ([[0]], "a row for the source"),
        ([[0, 1], [1]], "row 2: it has 1 cost, not 2"),
        ([[0, 1], [2, 0]], "row 2, column 1.*symmetric"),
        ([[0, 1], [1, 5]], "row 2, column 2.*itself"),
        ([[0, -1], [-1, 0]], "row 1, column 2.*negative"),
        ([[0] * 22] * 22, "at most 20 players"),
    ],
)
def test_a_bad_matrix_is_refused_by_place(costs, message):
    with pytest.raises(InputError, match=message):
        Game.spanning_tree(costs)
