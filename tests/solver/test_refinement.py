"""Tables whose ties are broken by rounding, solved by refinement and by the textbook's LPs."""

from fractions import Fraction

import numpy as np
import pytest

from exactnuc import Game, solve, verify
from exactnuc.games.table import scan
from exactnuc.solver import nucleolus as solver
from tests.benchmarks.games import additive, community, energy, market, production, sums
from tests.oracles import textbook_nucleolus


def savings(players, generator):
    """Many coalitions save nothing, and so are worth some noise around 0."""
    values = production(players, generator)
    return values - sums(values[1 << np.arange(players)] * 3) / 3


def mixed_magnitudes(players, generator):
    return sums(generator.random(players) * 10.0 ** generator.integers(-5, 6, players))


def distant_levels(players, generator):
    """Each of several levels has near ties of its own."""
    return sums(generator.integers(1, 4, players) / 10) ** 2


def fifteen_digits(players, generator):
    """As a spreadsheet saves them."""
    return np.array([float(f"{value:.15g}") for value in production(players, generator)])


def loose_optimiser(players, generator):
    return market(players, generator) * (1 + 1e-11 * generator.standard_normal(1 << players))


FAMILIES = [
    market,
    production,
    energy,
    community,
    additive,
    savings,
    mixed_magnitudes,
    distant_levels,
    fifteen_digits,
    loose_optimiser,
]


@pytest.fixture
def refinements(monkeypatch):
    """Send even a small table the way of a large one, with no exact LPs to fall back on."""
    calls, refine = [], solver.refine_rounds
    monkeypatch.setattr(solver, "refine_rounds", lambda *given: calls.append(1) or refine(*given))
    monkeypatch.setattr(solver, "exact_nucleolus", lambda *_: pytest.fail("refinement gave up"))
    monkeypatch.setattr(scan, "MAX_SMALL_PLAYERS", 0)
    monkeypatch.setattr(scan, "_CROWD", 1)
    monkeypatch.setattr(scan, "_ROWS_AT_ONCE", 2)
    monkeypatch.setattr("exactnuc.games.table.excesses._ONE_ROW_PLAYERS", 1)
    return calls


@pytest.mark.parametrize("family", FAMILIES)
def test_refinement_finds_the_textbooks_nucleolus(family, refinements):
    for seed, players in enumerate([3, 4, 4, 4, 5, 5, 5, 5, 5, 7 if family is market else 6]):
        generator = np.random.default_rng([FAMILIES.index(family), seed])
        is_cost, pre, per_capita = (generator.random(3) < 0.4).tolist()
        profits = family(players, generator)[1:]
        decimals = [Fraction(repr(value)) for value in profits.tolist()]
        pre = pre or sum(decimals[(1 << i) - 1] for i in range(players)) > decimals[-1]
        weights = [s.bit_count() for s in range(1, 1 << players)] if per_capita else None
        sign, kind = (-1, "cost") if is_cost else (1, "profit")
        game = Game.from_values(sign * profits, order="binary", kind=kind)
        expected = textbook_nucleolus(decimals, pre, weights=weights)
        found = solve(game, pre=pre, per_capita=per_capita).payoff
        assert tuple(sign * share for share in found) == expected, seed
    assert refinements


def test_refinement_keeps_a_constraint_that_is_tight_but_for_rounding(refinements):
    for seed in range(5):
        values = additive(5, np.random.default_rng(seed))[1:].tolist()
        decimals = [Fraction(repr(value)) for value in values]
        constraint = ([3, 3, 0, 0, 0], ">=", 3 * decimals[2] + Fraction(1, 10**12))
        game = Game.from_values(values, order="binary").within([constraint])
        assert solve(game, pre=True).payoff == textbook_nucleolus(decimals, True, [constraint])
    assert refinements


def test_a_large_table_is_refined_and_a_payoff_a_hair_away_is_refuted(monkeypatch):
    monkeypatch.setattr(solver, "exact_nucleolus", lambda *_: pytest.fail("refinement gave up"))
    game = Game.from_values(market(17, np.random.default_rng(0))[1:], order="binary")
    first, second, *others = solve(game, pre=True).payoff
    hair = Fraction(1, 10**40)
    assert verify(game, [first + hair, second - hair, *others], pre=True).verdict == "refuted"


def test_a_table_that_cannot_be_magnified_is_solved_in_rationals(monkeypatch):
    values = production(5, np.random.default_rng(1))[1:].tolist()
    monkeypatch.setattr(scan, "MAX_SMALL_PLAYERS", 0)
    monkeypatch.setattr(scan, "MAX_MAGNIFIED_PLAYERS", 0)
    expected = textbook_nucleolus([Fraction(repr(value)) for value in values], pre=True)
    assert solve(Game.from_values(values, order="binary"), pre=True).payoff == expected
