"""A small game's repr builds the game."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.games.description import describe, game_from_description
from exactnuc.testing import assert_nucleolus, strategies
from tests.games.rules.descriptions import DESCRIPTIONS

GAMES = strategies.table_games() | st.one_of(*DESCRIPTIONS.values()).map(game_from_description)


def pasted(text):
    return eval(text, {"Game": Game})  # noqa: S307


@given(GAMES)
def test_a_repr_can_be_pasted_back(game):
    assert describe(pasted(repr(game))) == describe(game)


def test_names_kind_constraints_and_long_numbers_survive():
    game = Game.from_values([10**5000, "1/3", 0.1], order="size", kind="cost", players=["'", "é\n"])
    game = game.within([({"'": 1}, "<=", "1/2")])
    assert describe(pasted(repr(game))) == describe(game)


def test_a_large_game_is_summed_up():
    assert repr(Game.from_function(len, 12)) == "<Game: profit, 12 players>"


def test_a_failing_example_and_a_failing_assertion_show_the_game():
    game = Game.from_values([1, 2, 5], order="binary")

    @settings(max_examples=1)
    @given(st.sampled_from([game]))
    def fails(drawn):
        assert_nucleolus(drawn, [5, 0])

    with pytest.raises(AssertionError) as caught:
        fails()
    assert repr(game) in str(caught.value)
    assert repr(game) in "".join(caught.value.__notes__)
