"""An oracle that answers only `worst`, from the rows of the null basis, is enough for every job."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, core, solve, verify
from exactnuc.base.exact.linear import NullBasis
from exactnuc.games.masks import picked
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.table import Listable
from exactnuc.testing import listed_values
from exactnuc.testing.strategies import table_games
from tests.drawing import profit_values, telling_payoffs, textbook_payoffs
from tests.oracles import textbook_least_core_value


class PlainOracle(ExcessOracle):
    def worst(self, payoff, null_basis, count):
        self.game.asked.append(null_basis)
        excesses = {
            coalition: (self.sign * value - sum(picked(coalition, payoff)))
            / (coalition.bit_count() if self.weights else 1)
            for coalition, value in enumerate(self.game.listed, 1)
            if any(sum(picked(coalition, row)) for row in null_basis)
        }
        return [max(excesses, key=excesses.get)]


class DearGame(Listable):
    """It notes each question and each value that it is asked for."""

    is_dear_to_search = True

    def __init__(self, values):
        self.listed, self.size = list(map(Fraction, values)), len(values).bit_length()
        self.asked, self.evaluated = [], Counter()

    def evaluate(self, coalition):
        self.evaluated[coalition] += 1
        return self.listed[coalition - 1]

    def magnitude(self, executor=None):
        return max(map(abs, self.listed))

    def table(self):
        return table_from_list(self.listed, "binary")

    def certified(self, *, is_weighted=False):
        return self.table()

    def description(self):
        return self.table().description()

    def oracle(self, sign, weights, executor):
        return PlainOracle(self, sign, weights)


def dear(game):
    return Game(game.players, game.kind, DearGame(listed_values(game)))


@given(table_games(max_players=5), st.booleans(), st.booleans(), st.data())
def test_it_solves_and_verifies(table, pre, per_capita, data):
    game, options = dear(table), {"pre": pre, "per_capita": per_capita}
    sizes = [coalition.bit_count() for coalition in range(1, 2 ** len(game.players))]
    payoffs = textbook_payoffs(table, pre, sizes if per_capita else None)
    assert solve(game, **options).payoff == payoffs[-1]
    payoff = data.draw(telling_payoffs(payoffs))
    assert bool(verify(game, payoff, **options)) == (payoff == payoffs[-1])


@given(st.lists(st.integers(-2, 2), min_size=15, max_size=15), st.booleans(), st.data())
def test_the_ties_that_a_direction_does_not_improve(values, per_capita, data):
    vectors = st.tuples(*[st.integers(-2, 2)] * 4)
    payoff = tuple(Fraction(share, 2) for share in data.draw(vectors))
    rows = data.draw(st.lists(vectors.filter(any), min_size=1, max_size=2))
    direction = data.draw(vectors)
    excesses = {
        s: (values[s - 1] - sum(picked(s, payoff))) / (s.bit_count() if per_capita else 1)
        for s in range(1, 16)
        if any(sum(picked(s, row)) for row in rows)
    }
    level = max(excesses.values())
    expected = {s for s in excesses if excesses[s] == level and sum(picked(s, direction)) <= 0}
    oracle = PlainOracle(DearGame(values), 1, ExcessWeights() if per_capita else None)
    found = oracle.tied_not_improved(payoff, NullBasis(rows), level, direction, 3)
    assert set(found) <= expected
    assert bool(found) == bool(expected)


@given(table_games(max_players=5))
def test_the_least_core_of_a_dear_game_takes_one_round(table):
    game = dear(table)
    assert core(game).least_core_value == textbook_least_core_value(profit_values(table))
    # Each question is about the span of N alone.
    assert all(len(rows) == len(game.players) - 1 for rows in game.characteristic.asked)


def test_any_other_games_least_core_payoff_is_the_prenucleolus():
    game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
    assert core(game).payoff == (4, 5, 3)


@pytest.mark.parametrize("job", [solve, core])
def test_no_value_is_worked_out_twice(job):
    game = dear(Game.airport([1, 3, 4, 8, 9, 20]))
    assert str(job(game))
    assert set(game.characteristic.evaluated.values()) == {1}


def test_the_rows_stay_small_enough_for_a_solver_in_floats():
    """Packed into one row, those of ten players would have entries of over 3^8."""
    game = dear(Game.airport(range(1, 11)))
    solve(game)
    rows = [row for null_basis in game.characteristic.asked for row in null_basis]
    assert max(abs(entry) for row in rows for entry in row) < 10
