"""Games with too many states: enumerated where the players are few, and otherwise refused."""

import json
import random
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from exactnuc.base import progress
from exactnuc.base.errors import LimitError
from exactnuc.checker import validate
from exactnuc.games.description import game_from_description
from exactnuc.games.game import Game
from exactnuc.games.rules import automaton, search
from exactnuc.games.rules.search import PathOracle
from exactnuc.jobs.nucleolus import solve, verify
from tests.games.rules.descriptions import defined_value, grid
from tests.oracles import textbook_nucleolus


def millions(count):
    return random.Random(count).sample(range(10**6, 10**7), count)


def network_of(pairs):
    arcs = [
        {"from": tail, "to": head, "capacity": capacity}
        for (tail, head), capacity in zip(pairs, millions(len(pairs)), strict=True)
    ]
    return {"type": "flow", "source": "s", "sink": "t", "arcs": arcs}


@pytest.mark.parametrize(
    "description",
    [
        {"type": "voting", "weights": millions(7), "quota": sum(millions(7)) // 2},
        {
            "type": "skill",
            "skills": [[k, k + 72] for k in range(6)],
            "tasks": [{"needs": list(range(78)), "value": 1}, {"needs": [1, 77], "value": 10**30}],
        },
        network_of(["sa", "sb", "ab", "ba", "at", "bt", "st", "as"]),
    ],
    ids=["voting", "skill", "flow"],
)
def test_enumerating_in_batches_solves_the_game_and_embeds_no_table(description, monkeypatch):
    monkeypatch.setattr(automaton.Automaton, "state_limit", 5)
    monkeypatch.setattr(automaton, "_BATCH_BYTES", 20)
    game = game_from_description(description)
    values = [defined_value(description, mask) for mask in range(1, 1 << len(game.players))]
    assert not isinstance(game.characteristic.oracle(1, None, None), PathOracle)
    result = solve(game, pre=True)
    assert result.payoff == textbook_nucleolus(values, pre=True)
    assert "values" not in result.certificate["game"]


def test_twenty_voters_with_weights_in_the_millions():
    # Any 11 of these win and no 10 do, so the voters are symmetric.
    weights = [10**7 + extra // 20 for extra in millions(20)]
    assert solve(Game.voting(weights, 11 * 10**7)).payoff == (Fraction(1, 20),) * 20


def test_a_dense_network_of_fourteen_arcs():
    network = network_of(random.Random(3).sample(list(permutations("stabc", 2)), 14))
    sides = [{"s", *inner} for size in range(4) for inner in combinations("abc", size)]
    cuts = [
        [
            (1 << player, arc["capacity"])
            for player, arc in enumerate(network["arcs"])
            if arc["from"] in side and arc["to"] not in side
        ]
        for side in sides
    ]
    # A largest flow is a least cut. The table is past the textbook's LP, so the checker judges.
    values = [
        min(sum(capacity for bit, capacity in cut if mask & bit) for cut in cuts)
        for mask in range(1, 1 << 14)
    ]
    payoff = solve(game_from_description(network)).payoff
    result = verify(Game.from_values(values, order="binary"), payoff, check=False)
    assert result
    assert validate(json.loads(result.certificate.text()))


@pytest.mark.parametrize(
    "build",
    [
        lambda: Game.voting([10**9, *millions(60)], 10**9 + 10**8).within([({"1": 1}, "=", 0)]),
        lambda: Game.skill([[k] for k in range(30)], [(range(30), 1)]),
        lambda: Game.flow("s", "t", grid(9, 9)),
    ],
    ids=["voting", "skill", "flow"],
)
def test_too_many_states_and_players_are_refused_by_name(build):
    game = build()
    assert game.value([1]) == 0
    with pytest.raises(LimitError, match=r"limit of 2,000,000 states.*limit of 22"):
        solve(game, pre=True)


def test_states_that_would_fill_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(automaton, "MAX_STATE_BYTES", 1 << 20)
    monkeypatch.setattr("exactnuc.games.rules.rule.MAX_LISTED_BYTES", 1 << 20)
    with pytest.raises(LimitError, match="its states pass the limit of 1 MiB"):
        solve(Game.skill([[k] for k in range(30)], [(range(5000), 1)]))
    with pytest.raises(LimitError, match="its values passes the limit of 1 MiB"):
        solve(Game.skill([[k] for k in range(21)], [(range(21), 1)]))


def test_a_payoff_too_long_for_the_states_is_refused(monkeypatch):
    monkeypatch.setattr(search, "MAX_LAYER_BITS", 10_000)
    game, tiny = Game.voting([1] * 31, 16), Fraction(1, 10**300)
    payoff = [Fraction(1, 31)] * 31
    assert verify(game, payoff)
    with pytest.raises(LimitError, match="too long for a game with 17 states in one layer"):
        verify(game, [payoff[0] + tiny, payoff[1] - tiny, *payoff[2:]])


def test_the_states_are_listed_once_with_progress_and_survive_an_interruption():
    def interrupt(task, done, total):
        if task == "Listing states" and done == 3:
            raise KeyboardInterrupt

    game, payoff, heard = Game.voting([1] * 5, 3), ["1/5"] * 5, []
    with pytest.raises(KeyboardInterrupt), progress.listening(interrupt):
        verify(game, payoff)
    with progress.listening(lambda *report: heard.append(report)):
        assert verify(game, payoff)
        assert verify(game, payoff, pre=True)
    assert [done for task, done, _ in heard if task == "Listing states"] == [0, 1, 2, 3, 4, 5]


def test_the_order_in_which_arcs_are_listed_plays_no_part():
    def as_read(arcs):
        order = Game.flow("s", "t", arcs).characteristic.hints()["reading_order"]
        return [arcs[number - 1] for number in order]

    arcs = grid(12, 2)  # Column by column, as listed, 12 vertices would be open at once.
    shuffled = random.Random(1).sample(arcs, len(arcs))
    assert as_read(arcs) == as_read(shuffled)
    assert sum(solve(Game.flow("s", "t", shuffled)).payoff) == 12
