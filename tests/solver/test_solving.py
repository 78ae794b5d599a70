from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, NoImputationError, solve, verify
from exactnuc.base.exact import highs
from exactnuc.games.concept import Concept
from exactnuc.games.table import scan
from exactnuc.solver import nucleolus as solver
from exactnuc.solver.lp.exact import exact_nucleolus
from exactnuc.solver.lp.rounds import Round
from exactnuc.solver.problem import Problem
from exactnuc.testing.strategies import extreme_scale_games, near_tie_games, table_games
from tests.benchmarks.games import FAMILIES, table
from tests.drawing import PAPER, profit_values, textbook_payoffs
from tests.oracles import textbook_rounds


@st.composite
def awkward_games(draw):
    size = draw(st.integers(2, 5))
    numbers = draw(
        st.sampled_from(
            [
                st.integers(0, 10**15 - 1).map(lambda digits: Fraction(digits, 10**13)),
                st.builds(Fraction, st.integers(0, 10**20), st.integers(10**18, 10**19)),
                st.builds(
                    lambda a, b: a + Fraction(b, 10**20), st.integers(0, 2), st.integers(0, 2)
                ),
                st.sampled_from([0, 1, 2, -(10**30), Fraction(1, 10**400), 10**400]),
            ]
        )
    )
    values = [draw(numbers) for _ in range((1 << size) - 1)]
    values[-1] = max(values[-1], sum(values[(1 << player) - 1] for player in range(size)))
    return Game.from_values(values, order="binary")


@settings(max_examples=max(150, settings().max_examples))
@given(awkward_games() | near_tie_games() | extreme_scale_games() | table_games(), st.booleans())
def test_solve_is_right_at_any_scale(game, pre):
    payoff = solve(game, pre=pre).payoff
    assert payoff == textbook_payoffs(game, pre)[-1]
    with pytest.MonkeyPatch.context() as patch:  # the way of a larger table
        patch.setattr(scan, "MAX_SMALL_PLAYERS", 0)
        assert solve(game, pre=pre).payoff == payoff
    assert verify(game, payoff, pre=pre, algorithm=1)


@given(table_games() | awkward_games(), st.booleans())
def test_the_exact_route_needs_no_float_programme(game, pre):
    problem = Problem(game, Concept(pre=pre))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(highs.FloatProgramme, "solve", lambda _: None)
        patch.setattr(scan, "MAX_SMALL_PLAYERS", 0)
        payoff, _ = exact_nucleolus(problem)
        assert problem.signed(payoff) == textbook_payoffs(game, pre)[-1]
        assert solve(game, pre=pre).payoff == problem.signed(payoff)


@pytest.mark.parametrize("rounds", [[], [Round([1, 2, 4], [])], [Round([1, 2, 3, 4, 5, 6], [])]])
def test_a_wrong_proposal_changes_nothing(rounds, monkeypatch):
    monkeypatch.setattr(solver, "propose_rounds", lambda _: (rounds, [3]))
    monkeypatch.setattr(scan, "MAX_SMALL_PLAYERS", 0)
    assert solve(PAPER).payoff == (4, 5, 3)


@pytest.mark.parametrize("family", FAMILIES)
def test_both_routes_agree_past_one_row_of_the_table(family):
    game = Game.from_values(table(family, 12), order="binary")
    payoff = solve(game).payoff
    assert exact_nucleolus(Problem(game, Concept()))[0] == payoff
    assert verify(game, payoff, algorithm=4 if family == 6 else 2)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("pre", [False, True])
def test_the_small_route_at_its_largest_size(family, pre):
    game = Game.from_values(table(family, scan.MAX_SMALL_PLAYERS), order="binary")
    assert solve(game, pre=pre).payoff == exact_nucleolus(Problem(game, Concept(pre=pre)))[0]


def test_a_game_that_floats_see_as_symmetric():
    """Adding an additive game moves the nucleolus by just that."""
    shifts = [Fraction(player, 10**20) for player in range(11)]
    game = Game.from_function(lambda s: int(len(s) > 5) + sum(shifts[i - 1] for i in s), 11)
    assert solve(game).payoff == tuple(Fraction(1, 11) + shift for shift in shifts)


@given(table_games(min_players=2), st.booleans(), st.booleans())
def test_the_least_core_value_is_the_prenucleoluss_first_level(game, pre, per_capita):
    level, _ = next(textbook_rounds(profit_values(game), pre=True))
    assert solve(game, pre=pre, per_capita=per_capita).least_core_value == level


def test_a_tight_bound_can_put_the_first_level_above_the_least_core():
    result = solve(Game.from_values([0, 0, 0, 10, 0, 0, 2], order="size"))
    assert (result.payoff, result.steps[0].excess, result.least_core_value) == ((1, 1, 0), 8, 4)


@pytest.mark.parametrize(("kind", "total"), [("profit", 3), ("cost", 5)])
def test_no_imputation_points_to_the_prenucleolus(kind, total):
    game = Game.from_values([2, 2, total], order="size", kind=kind)
    with pytest.raises(NoImputationError, match=f"add up to 4.*{total}.*--pre"):
        solve(game)
    assert solve(game, pre=True).payoff == (Fraction(total, 2),) * 2
    assert not verify(game, [total / 2] * 2)


@pytest.mark.parametrize("scale", [5e-324, 1e-300, 1e300, 1e307])
def test_floats_at_the_ends_of_their_range(scale):
    values = np.array([0, 0, 7, 0, 7, 7, 9]) * scale
    game = Game.from_values(values, order="binary")
    assert solve(game).payoff == (Fraction(repr(float(values[-1]))) / 3,) * 3
