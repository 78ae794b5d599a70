"""The search of a table against plain fractions, at the edges of int64 and of floats."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.base.exact.linear import NullBasis
from exactnuc.games.concept import Concept
from exactnuc.games.masks import picked
from exactnuc.games.oracle import ExcessWeights
from exactnuc.games.table import scan
from exactnuc.games.table.encodings import Numerators
from exactnuc.games.table.excesses import rigorous_evaluator
from exactnuc.solver.problem import Problem

TOP = 2**63
PALETTES = [
    [0, 1, 2],
    [TOP - 1, TOP - 2, 1 - TOP, 0],
    [TOP // 2 - 1, TOP // 2 - 2, TOP // 2 - 3],
    [TOP, TOP + 1, -TOP],
    [2**53, 2**53 + 1, 2**53 + 2],
    [0.1, 0.2, 0.30000000000000004, 0.3],
    [0.1, 0.10000000000000002, 0.2, 0.20000000000000004, 2.7755575615628914e-17, 0.0],
    [5e-324, 1e-323, 0.0],
    [1.7976931348623157e308, -1.7976931348623157e308, 1.0],
    [1 + Fraction(k, 10**25) for k in range(3)],
    [Fraction(1, 3), 10**400, Fraction(1, 10**400), -(10**30)],
]
SHARES = [
    [0, 1, -1],
    [Fraction(1, 3), Fraction(2, 3), Fraction(1, 10)],
    [0, 1, TOP // 2, -TOP // 2],
    [0, Fraction(1, 10), Fraction(1, 10**17)],
    [Fraction(1, 10) + Fraction(k, 10**30) for k in range(3)],
    [0, Fraction(1, 10**324), Fraction(5, 10**324)],
    [10**999, -(10**999), 1],
]
VECTORS = st.sampled_from([0, 0, 1, -1, 2, TOP, -TOP, 2 * TOP, -2 * TOP - 1])


@settings(max_examples=max(400, settings().max_examples))
@given(st.integers(1, 6), st.sampled_from(PALETTES), st.sampled_from(SHARES), st.data())
def test_worst_and_unhelped_against_plain_fractions(size, palette, shares, data):
    def vector(entries, length=size):
        return data.draw(st.lists(entries, min_size=length, max_size=length))

    coalitions = range(1, 1 << size)
    values = vector(st.sampled_from(palette), len(coalitions))
    payoff = tuple(map(Fraction, vector(st.sampled_from(shares))))
    normal, direction = [*vector(VECTORS, size - 1), 1], vector(VECTORS)
    sign, style = data.draw(st.sampled_from([1, -1])), data.draw(st.integers(0, 2))
    weights = [1 if style == 0 else s.bit_count() for s in coalitions]
    divisors = ExcessWeights() if style == 1 else None
    if style == 2:
        weights = vector(st.sampled_from([1, 3, Fraction(1, 10**40)]), len(coalitions))
        divisors = ExcessWeights(tuple(map(Fraction, weights)))

    excesses = {
        s: (sign * Fraction(str(values[s - 1])) - sum(picked(s, payoff))) / weights[s - 1]
        for s in coalitions
        if sum(picked(s, normal))
    }
    level = max(excesses.values())
    tied = {s for s, excess in excesses.items() if excess == level}
    tied_not_improved = {s for s in tied if sum(picked(s, direction)) <= 0}

    with pytest.MonkeyPatch.context() as patch:  # many rows and batches, even for a small game
        patch.setattr("exactnuc.games.table.excesses._ONE_ROW_PLAYERS", 1)
        patch.setattr(scan, "_ROWS_AT_ONCE", 2)
        patch.setattr(scan, "_CROWD", data.draw(st.sampled_from([0, 64])))
        patch.setattr(scan, "MAX_SMALL_PLAYERS", data.draw(st.sampled_from([0, 0, 6])))
        game = Game.from_values(values, order="binary", kind="profit" if sign == 1 else "cost")
        search = Problem(game, Concept(weights=divisors)).oracle
        assert set(search.worst(payoff, NullBasis([normal]), 99)) == tied
        (one,) = search.worst(payoff, NullBasis([normal]), 1)
        assert one in tied
        assert set(search.nearly_worst(payoff, NullBasis([normal]), 3)) <= set(excesses)
        found = set(search.tied_not_improved(payoff, NullBasis([normal]), level, direction, 99))
        assert found <= tied_not_improved
        assert bool(found) == bool(tied_not_improved)


@pytest.mark.parametrize(("largest", "is_exact"), [(TOP // 3 - 1, True), (TOP // 3, False)])
def test_int64_is_used_up_to_its_bound_and_no_further(largest, is_exact):
    # The bound is 3 · largest + 1 + 2, and TOP is 3 · (TOP // 3) + 2.
    payoff = (Fraction(-1, 3), Fraction(-2, 3))
    evaluator = rigorous_evaluator(payoff, Numerators(1), Fraction(largest), 1, None)
    assert evaluator.is_exact == is_exact
    assert evaluator.readings(np.full((1, 4), largest), np.array([0])).min() > 0


def test_ties_under_a_large_denominator_are_not_settled_one_by_one(monkeypatch):
    size = 16
    game = Game.from_values(np.bitwise_count(np.arange(1, 1 << size)) > 8, order="binary")
    payoff = tuple(Fraction(1, size) + Fraction(2**player, 10**40) for player in range(size))
    settled = []
    ratio = Numerators.ratio
    monkeypatch.setattr(Numerators, "ratio", lambda *given: settled.append(given) or ratio(*given))
    assert Problem(game, Concept()).oracle.worst(payoff, NullBasis([[1] * size]), 5) == [
        0b111111111
    ]
    assert 0 < len(settled) <= 64  # one for each row, of 11,440 that floats cannot tell apart


@pytest.mark.parametrize("kind", ["profit", "cost"])
def test_a_proposal_that_skips_rows_misses_no_worst_coalition(kind, monkeypatch):
    monkeypatch.setattr(scan, "_MIN_SKIPPING_PLAYERS", 0)
    monkeypatch.setattr(scan, "_ROWS_AT_ONCE", 2)
    monkeypatch.setattr(scan, "_MOST_READ_SINGLY", 1)
    size, generator = 16, np.random.default_rng(0)
    values = generator.integers(-(10**6), 10**6, 2**size - 1)
    problem = Problem.plain(Game.from_values(values, order="binary", kind=kind))
    basis = problem.coalitions.grand_span().null_basis
    members = problem.coalitions.matrix(problem.coalitions.proper())
    payoff = np.zeros(size)
    for _ in range(20):
        payoff += generator.normal(0, 0.02, size)
        excesses = problem.sign * values[:-1] / np.abs(values).max() - members @ payoff
        worst = int(excesses.argmax()) + 1
        assert problem.oracle.propose(payoff, basis, excesses.max() + 1e-6, 1) == []
        assert problem.oracle.propose(payoff, basis, 0, 1) == [worst]
