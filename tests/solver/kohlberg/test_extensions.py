"""The nucleolus within a polyhedron, and with weighted excesses, against a textbook solver."""

from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, InputError, NoImputationError, read_game, solve, verify
from exactnuc.games.description import game_from_description
from exactnuc.testing.strategies import table_games, voting_games
from tests.drawing import PAPER, telling_payoffs, textbook_payoffs
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value


@st.composite
def constraints_near(draw, payoff):
    """Constraints that often cut the payoff off, and sometimes leave nothing."""
    entries = st.sampled_from([0, 0, 1, 1, -1, 2, Fraction(1, 3)])
    constraints = []
    for _ in range(draw(st.integers(1, 3))):
        coefficients = [draw(entries) for _ in payoff]
        value = sum(a * x for a, x in zip(coefficients, payoff, strict=True))
        shift = draw(st.sampled_from([0, Fraction(1, 7), Fraction(-1, 7), 1, -1]))
        constraints.append((coefficients, draw(st.sampled_from([">=", "<=", "="])), value + shift))
    return constraints


def agrees(game, payoffs, data, **options):
    assert solve(game, **options).payoff == payoffs[-1]
    payoff = data.draw(telling_payoffs(payoffs))
    for algorithm in (1, 2, 4, None):
        result = verify(game, payoff, algorithm=algorithm, **options)
        assert bool(result) == (payoff == payoffs[-1])
    return result


def test_within_a_polyhedron():
    seen = Counter()

    @settings(max_examples=max(200, settings().max_examples))
    @given(table_games(max_players=4) | voting_games(max_players=4), st.booleans(), st.data())
    def agree(plain, pre, data):
        free = textbook_payoffs(plain, pre)[-1]
        game = plain.within(data.draw(constraints_near(free)))
        if payoffs := textbook_payoffs(game, pre):
            result = agrees(game, payoffs, data, pre=pre)
            seen[result.violation.reason if result.violation else "proved"] += 1
            seen["moved"] += payoffs[-1] != free
            return
        seen["empty"] += 1
        with pytest.raises(InputError, match="polyhedron is empty"):
            solve(game, pre=pre)
        with pytest.raises(InputError, match="polyhedron is empty"):
            verify(game, free, pre=pre)

    agree()
    assert min(seen[k] for k in ("proved", "unbalanced", "constraint-broken", "moved", "empty")) > 1


@given(table_games(max_players=4), st.booleans(), st.booleans(), st.data())
def test_per_capita_and_weighted(game, pre, per_capita, data):
    coalitions = range(1, 1 << len(game.players))
    if per_capita:
        weights, options = [s.bit_count() for s in coalitions], {"per_capita": True}
    else:
        choices = st.sampled_from([1, 2, Fraction(1, 3), 10**20])
        weights = [data.draw(choices) for _ in coalitions]
        options = {"excess_weights": Game.from_values(weights, order="binary")}
    agrees(game, textbook_payoffs(game, pre, weights), data, pre=pre, **options)


def test_a_floor_in_a_cost_game_has_the_right_sign():
    game = Game.from_values([10, 10, 10], kind="cost", order="size").within([([1, 0], ">=", 3)])
    assert solve(game).payoff == (5, 5)
    assert not verify(game, [3, 7])


def test_no_imputation_is_not_blamed_on_the_constraints():
    game = Game.from_values([2, 2, 3], order="size").within([([1, 0], "<=", 1)])
    with pytest.raises(NoImputationError):
        solve(game)
    assert solve(game, pre=True).payoff == (1, 2)


@pytest.mark.parametrize(
    ("game", "options", "message"),
    [
        (PAPER, {"per_capita": True, "excess_weights": PAPER}, "exclude each other"),
        (PAPER, {"excess_weights": Game.from_values([1])}, "Game of 3 players"),
        (PAPER, {"excess_weights": Game.voting([1, 1, 1], 2)}, r"of \{1\} must be positive"),
        (PAPER, {"excess_weights": Game.airport([1, 1, 1], players=[*"abc"])}, "other players"),
        (PAPER, {"excess_weights": Game.airport([1, 1, 10**101])}, "factor of at most"),
        (Game.voting([1] * 23, 2), {"per_capita": True}, "at most 22 players"),
    ],
)
def test_weights_that_cannot_serve_are_refused(game, options, message):
    with pytest.raises(InputError, match=message):
        solve(game, **options)


def test_the_published_per_capita_nucleoli():
    """Young, Okada and Hashimoto 1982, through the tests of github.com/matsu7874/coopgame."""
    towns = Game.from_values([0, 0, 0, 0.4, 0, 0.4, 1.6], order="size")
    assert verify(towns, [0.4, 0.8, 0.4], per_capita=True)
    sweden = read_game(Path(__file__).parents[3] / "certificates/games/sweden-water.json")
    shares = solve(sweden, per_capita=True).payoff
    assert [round(100 * share) for share in shares] == [2003, 1252, 394, 907, 1854, 1971]


@pytest.mark.parametrize("name", DESCRIPTIONS)
@settings(max_examples=8)
@given(data=st.data())
def test_a_small_game_of_any_type_has_weighted_nucleoli(name, data):
    description = data.draw(DESCRIPTIONS[name])
    game = game_from_description(description)
    masks = range(1, 1 << len(game.players))
    values = [defined_value(description, mask) for mask in masks]
    table = Game.from_values(values, order="binary", kind=game.kind)
    weights = Game.from_values([1 + mask % 3 for mask in masks], order="binary")
    for options in ({"per_capita": True}, {"excess_weights": weights}):
        result = solve(game, pre=True, **options)
        assert result.game is game
        assert verify(table, result.payoff, pre=True, algorithm=2, **options)
