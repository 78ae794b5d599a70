"""Every method against Algorithm 1 and a textbook solver. `verify` runs the checker each time."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, InputError, LimitError, solve, verify
from exactnuc.base.exact.linear import Span, rank
from exactnuc.games.concept import Concept
from exactnuc.games.masks import indicators
from exactnuc.solver.kohlberg import circuits
from exactnuc.solver.kohlberg.algorithms import algorithm2, algorithm4, all_levels
from exactnuc.solver.problem import Problem
from exactnuc.testing.strategies import table_games, tied_games
from exactnuc.testing.values import listed_values
from tests.drawing import PAPER, profit_values, sign_of, telling_payoffs, textbook_payoffs
from tests.oracles import sorted_excesses

METHODS = [None, 1, 2, 4]


def test_every_method_agrees_with_algorithm_1_and_the_textbook():
    seen = Counter()

    @settings(max_examples=max(200, settings().max_examples))
    @given(table_games(max_players=5), st.booleans(), st.data())
    def agree(game, pre, data):
        payoffs = textbook_payoffs(game, pre)
        payoff = data.draw(telling_payoffs(payoffs))
        for algorithm in METHODS:
            result = verify(game, payoff, pre=pre, algorithm=algorithm)
            assert bool(result) == (payoff == payoffs[-1])
            if result.violation and (better := result.violation.better_payoff):
                values, sign = profit_values(game), sign_of(game)
                assert sorted_excesses(values, [sign * x for x in better]) < sorted_excesses(
                    values, [sign * x for x in payoff]
                )
        seen[result.verdict, min(len(result.steps), 2)] += 1
        seen["bound"] += any(step["bound_weights"] for step in result.certificate["steps"])

    agree()
    assert min(seen["proved", 2], seen["refuted", 0], seen["bound"]) >= 5


def test_a_miss_that_only_the_last_level_can_see():
    depths = []

    @settings(max_examples=100)
    @given(table_games(min_players=4, max_players=5))
    def refute(game):
        nucleolus, size = textbook_payoffs(game, pre=True)[-1], len(game.players)
        problem = Problem(game, Concept(pre=True))
        span = Span([(1,) * size])
        for _, level in all_levels(problem, problem.signed(nucleolus)):
            if (wider := span.extended(indicators(level, size))).rank == size:
                break
            span = wider
        moves = zip(nucleolus, span.null_basis[0], strict=True)
        payoff = [x + Fraction(y, 10**99) for x, y in moves]
        for algorithm in METHODS:
            result = verify(game, payoff, pre=True, algorithm=algorithm)
            assert not result
        depths.append(len(result.steps))

    refute()
    assert sum(depth >= 2 for depth in depths) >= 5


@given(table_games(min_players=2, max_players=7), st.booleans())
def test_the_bounds_on_rounds_programmes_and_coalitions(game, pre):
    problem, size = Problem(game, Concept(pre=pre)), len(game.players)
    payoff = problem.signed(solve(game, pre=pre).payoff)
    second, fourth, default = (m(problem, payoff) for m in (algorithm2, algorithm4, circuits.run))
    for outcome in (second, fourth, default):
        assert outcome.direction is None
        assert outcome.rounds <= size - 1
    assert max(second.programmes, fourth.programmes) <= size * (size - 1)
    assert len(fourth.kept) <= size * (size - 1)
    for step in fourth.steps:
        assert rank(indicators(step.coalitions, size)) == len(step.coalitions)
    assert len(default.kept) <= size - 1 + default.rounds <= 2 * (size - 1)


@pytest.mark.parametrize("algorithm", [1, 2])
def test_the_papers_example_has_the_papers_levels(algorithm):
    steps = verify(PAPER, [4, 5, 3], algorithm=algorithm).steps
    assert [(step.excess, set(map("".join, step.coalitions))) for step in steps] == [
        (-2, {"12", "3"}),
        (-3, {"1", "13", "23"}),
    ]


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_papers_near_miss_fails_the_second_level(algorithm):
    result = verify(PAPER, ["9/2", "9/2", 3], algorithm=algorithm)
    assert [step.excess for step in result.steps] == [-2]
    assert result.violation.direction == (-1, 1, 0)
    # {1} and {1, 3} reach the level of {2, 3} at distance 1.
    assert Fraction(1, 2) <= result.violation.distance < 1


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize("digits", [12, 30, 400, 5000])
def test_a_payoff_is_judged_as_given(algorithm, digits):
    gap = Fraction(1, 10**digits)
    assert not verify(PAPER, [4 + gap, 5 - gap, 3], algorithm=algorithm)


@pytest.mark.parametrize("algorithm", METHODS)
def test_one_player(algorithm):
    game = Game.from_values(["2.5"])
    assert verify(game, [2.5], algorithm=algorithm).steps == ()
    assert verify(game, [2], algorithm=algorithm).violation.reason == "not-efficient"


def test_a_broken_bound_names_the_player_and_spares_the_prenucleolus():
    game = Game.from_values([0, 0, 0, 10, 0, 0, 2], order="size", players=["A", "B", "C"])
    assert verify(game, [3, 3, -4]).violation.player == "C"
    assert verify(game, [3, 3, -4], pre=True)


@given(tied_games(min_players=2), st.booleans(), st.data())
def test_the_verdict_survives_renaming_scaling_shifting_and_negation(game, pre, data):
    size, values = len(game.players), profit_values(game)
    payoffs = textbook_payoffs(game, pre)
    payoff = data.draw(telling_payoffs(payoffs))
    places = data.draw(st.permutations(range(size)))
    scale = data.draw(st.sampled_from([Fraction(1, 10**9), Fraction(7, 3), 10**30]))
    shifts = data.draw(st.lists(st.integers(-9, 9), min_size=size, max_size=size))
    sign = data.draw(st.sampled_from([1, -1]))

    def value(members):
        old = [places[member - 1] for member in members]
        return sign * (scale * values[sum(1 << i for i in old) - 1] + sum(shifts[i] for i in old))

    changed = Game.from_function(value, size, kind="profit" if sign == 1 else "cost")
    moved = [sign * (scale * sign_of(game) * payoff[i] + shifts[i]) for i in places]
    assert bool(verify(changed, moved, pre=pre)) == (payoff == payoffs[-1])


def test_a_tied_level_is_not_kept():
    majority = Game.from_function(lambda members: int(len(members) > 6), 13)
    assert listed_values(majority).count(1) == 4096
    result = verify(majority, [Fraction(1, 13)] * 13)
    assert result
    assert sum(len(step.coalitions) for step in result.steps) <= 24


@pytest.mark.parametrize(("algorithm", "size"), [(1, 9), (2, 17), (4, 17)])
def test_listing_algorithms_refuse_large_games(algorithm, size):
    with pytest.raises(LimitError, match=f"Algorithm {algorithm} .* at most {size - 1} players"):
        solve(Game.voting([1] * size, 5), algorithm=algorithm)


@pytest.mark.parametrize("algorithm", [3, 0, "1", True])
def test_other_algorithms_are_refused(algorithm):
    with pytest.raises(InputError, match="1, 2 or 4"):
        verify(PAPER, [4, 5, 3], algorithm=algorithm)
