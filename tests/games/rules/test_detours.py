"""The best detour, against every coalition in turn."""

from fractions import Fraction

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, solve, verify
from exactnuc.games.rules.detours import Detours
from exactnuc.games.rules.graph import StateGraph

small = st.integers(-2, 2)


@st.composite
def graphs(draw):
    """Every state is reached."""
    size, states = draw(st.integers(1, 6)), 1
    moves, bonuses = [], []
    for _ in range(size):
        targets = draw(st.lists(st.integers(0, 3), min_size=2 * states, max_size=2 * states))
        moves.append(np.unique(targets, return_inverse=True)[1].reshape(2, -1))
        bonuses.append(np.array([draw(small) for _ in range(draw(st.sampled_from([1, states])))]))
        states = len(set(targets))
    worths = np.array([draw(small) for _ in range(states)])
    return StateGraph(draw(st.permutations(range(size))), moves, bonuses, worths, 1)


def earned(graph, coalition):
    state = total = 0
    for player, moves, bonuses in zip(graph.order, graph.moves, graph.bonuses, strict=True):
        joins = coalition >> player & 1
        total += joins * bonuses[state if len(bonuses) > 1 else 0]
        state = moves[joins, state]
    return total + graph.worths[state]


def total(vector, coalition):
    return sum(entry for player, entry in enumerate(vector) if coalition >> player & 1)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(graphs(), st.sampled_from([-1, 2]), st.data())
def test_some_detour_is_the_best_path_with_a_label(graph, rate, data):
    vectors = st.tuples(*[small] * len(graph.order))
    shares = data.draw(vectors)
    detours = Detours(graph, rate, shares)
    for labels in data.draw(st.lists(vectors.filter(any), min_size=3, max_size=3)):
        gains = {
            coalition: rate * earned(graph, coalition) - total(shares, coalition)
            for coalition in range(1 << len(shares))
            if total(labels, coalition)
        }
        gain, coalition = detours.best(labels)
        assert gain == gains[coalition] == max(gains.values())


def test_a_long_bankruptcy_is_proved_and_then_another_payoff_refuted():
    # Aumann and Maschler: equal awards of 20, but nobody gets over half their claim.
    halves = range(1, 71)
    awards = [min(half, 20) for half in halves]
    game = Game.bankruptcy(sum(awards), [2 * half for half in halves])
    assert list(solve(game).payoff) == awards
    assert not verify(game, [Fraction(1, 2), Fraction(5, 2), *awards[2:]])
