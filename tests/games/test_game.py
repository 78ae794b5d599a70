from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, InputError, LimitError, solve, verify
from exactnuc.games.description import describe, game_from_description
from exactnuc.games.game import game_difference
from exactnuc.games.masks import player_numbers
from exactnuc.games.orders import listed_coalitions
from exactnuc.games.table.encodings import ShortestDecimals
from exactnuc.testing import listed_values
from tests.drawing import PAPER

SEVEN = [1, 1, 1, 7, 4, 5, 12]


@pytest.mark.parametrize(
    ("order", "beginning"),
    [
        ("binary", "1 2 12 3 13 23 123 4"),
        ("size", "1 2 3 4 12 13 14 23"),
        ("binary-msb", "4 3 34 2 24 23 234 1"),
        ("size-binary", "1 2 3 4 12 13 23 14"),
        ("dictionary", "1 12 123 1234 124 13 134 14"),
    ],
)
def test_the_four_orders(order, beginning):
    listed = listed_coalitions(order, 4).tolist()
    assert sorted(listed) == list(range(1, 16))
    assert ["".join(map(str, player_numbers(s))) for s in listed[:8]] == beginning.split()


def test_the_order_changes_the_game_so_it_is_never_guessed():
    assert solve(Game.from_values(SEVEN, order="size")).payoff == (4, 5, 3)
    assert solve(Game.from_values(SEVEN, order="binary")).payoff == (2, 2, 8)
    with pytest.raises(InputError, match=r"(?s)--order.*binary.*size-binary.*dictionary"):
        Game.from_values(SEVEN)
    assert Game.from_values([1, 3, 3]).value([1, 2]) == 3


@pytest.mark.parametrize(
    "values",
    [
        [0, *SEVEN],
        [*SEVEN, 0],
        iter(SEVEN),
        np.array(SEVEN, dtype=np.uint8),
        np.array(SEVEN, dtype=">f4").reshape(7, 1),
        np.array(SEVEN, dtype=object),
        pd.Series(SEVEN),
        ["1", 1.0, Decimal(1), "14/2", Fraction(4), "5e0", np.int64(12)],
    ],
)
def test_forms_of_one_list(values):
    assert game_difference(Game.from_values(values, order="size"), PAPER) is None


@pytest.mark.parametrize("number", [0.1, "0.1", Decimal("0.1"), np.float32(0.1), np.float64(0.1)])
def test_a_tenth_is_a_tenth(number):
    assert Game.from_values([number]).value([1]) == Fraction(1, 10)
    assert Game.from_values(np.array([number])).value([1]) == Fraction(1, 10)


SHORT_DECIMALS = st.builds(
    lambda m, e: float(f"{m}e{e}"), st.integers(-(10**15), 10**15), st.integers(-25, 3)
)


@given(
    st.lists(
        st.floats(allow_nan=False, allow_infinity=False)
        | st.floats(-0.02, 0.02)
        | st.floats(1e14, 1e17)
        | st.floats(-1e3, 1e3)
        | SHORT_DECIMALS,
        min_size=7,
        max_size=7,
    )
)
def test_a_float_means_its_shortest_decimal_in_a_game_and_in_a_certificate(floats):
    expected = [Fraction(repr(number)) for number in floats]
    assert list(Game.from_values(floats, order="binary").characteristic.values()) == expected
    assert ShortestDecimals().texts(np.array(floats)) == list(map(str, expected))


def test_integers_past_int64_do_not_wrap():
    assert Game.from_values(np.array([2**63], dtype=np.uint64)).value([1]) == 2**63
    assert solve(Game.from_values(np.array([-(2**63), 0, 0]), order="size")).payoff == (
        -(2**62),
        2**62,
    )


def test_a_game_does_not_follow_its_array():
    values = np.array(SEVEN)
    game = Game.from_values(values, order="binary")
    values[:] = 0
    assert game.value([1, 2, 3]) == 12


@pytest.mark.parametrize("options", [{"legacy": "1.13"}, {"precision": 2, "floatmode": "fixed"}])
@pytest.mark.parametrize(
    ("dtype", "text"), [("f2", "0.1235"), ("f4", "1.2345678"), ("f8", "0.12345678901234566")]
)
def test_print_options_change_no_value(options, dtype, text):
    values = np.array([float(text)], dtype)
    with np.printoptions(**options):
        assert Game.from_values(values).value([1]) == Fraction(text)
        assert Game.from_function(lambda _: values, 1, vectorised=True).value([1]) == Fraction(text)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([], {}, "found 0"),
        ([1] * 5, {}, "3 for 2 players, and 7 for 3"),
        ([1] * 4, {}, "neither the first nor the last is 0"),
        ([0, 1, 2, 0], {}, "either may be the empty set's"),
        ([1, float("nan"), 1.0], {}, "entry 2"),
        (np.array([1, np.inf, 1]), {}, "entry 2"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), {}, "masked"),
        ([1, True, 1], {}, "entry 2"),
        (["1_0"], {}, "not a number"),
        (["1e1001"], {}, "exponent"),
        ("123", {}, "expected a list"),
        (np.ones((2, 2)), {}, "shape"),
        ([1], {"order": "lex"}, "not a coalition order"),
        ([1], {"kind": "gain"}, "'profit' or 'cost'"),
        ([1] * 3, {"players": ["a"]}, "has 2 players"),
        ([1] * 3, {"players": ["a", "a"]}, "appears 2 times"),
        ([1] * 3, {"players": ["a", ""]}, "not a name"),
    ],
)
def test_bad_lists(values, options, message):
    with pytest.raises(InputError, match=message):
        Game.from_values(values, **options)


def test_too_many_players_are_refused_before_any_call():
    with pytest.raises(LimitError, match="at most 24"):
        Game.from_function(pytest.fail, 25)
    with pytest.raises(LimitError, match="at most 30"):
        Game.from_function(pytest.fail, 31, vectorised=True)


def test_a_payoff_by_name():
    game = Game.from_values(SEVEN, order="size", players=["a", "b", "c"])
    assert verify(game, {"c": 3, "a": 4, "b": 5})
    assert verify(game, pd.Series({"c": 3, "a": 4, "b": 5}))
    assert verify(PAPER, pd.Series([4, 5, 3]))
    for payoff, message in [
        ({"a": 4, "b": 5}, "no entry for player 'c'"),
        ({"d": 1}, "no player 'd'"),
        (pd.Series({"x": 3, "y": 4, "z": 5}), "no player 'x'"),
        ([4, 8], "expected 3 numbers"),
    ]:
        with pytest.raises(InputError, match=message):
            verify(game, payoff)


def test_a_description_round_trips_and_differences_are_named():
    game = PAPER.within([({"2": "0.5"}, "<=", 2)])
    assert game_difference(game_from_description(describe(game)), game) is None
    assert game_difference(game, PAPER) == "their constraints differ"
    other = Game.from_values([1, 1, 1, 7, 4, 6, 12], order="size")
    assert game_difference(PAPER, other) == "{2, 3} is worth '5' in one and '6' in the other"
    majority = Game.from_values([0, 0, 0, 1, 1, 1, 1], order="size")
    assert game_difference(Game.voting([1, 1, 1], 2), majority) is None
    assert game_difference(Game.voting([2, 1, 1], 3), majority).startswith("{2, 3}")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: verify(PAPER, pd.DataFrame([[4, 5, 3]])), "pass one row or column"),
        (lambda: Game.airport(pd.DataFrame([[4, 5, 3]])), "pass one row or column"),
        (lambda: verify(PAPER, np.array(3)), "expected a list"),
        (lambda: verify(PAPER, np.arange(3).astype("m8[s]")), "is not a number"),
        (lambda: solve(PAPER, pre="no"), "pre must be True or False"),
        (lambda: solve(PAPER, per_capita=[]), "per_capita must be True or False"),
        (lambda: solve(PAPER, check=None), "check must be True or False"),
        (lambda: Game.from_values(SEVEN, order=np.ones(3)), "not a coalition order"),
        (lambda: Game.from_function(len, 10**5000), "players: expected a list"),
    ],
)
def test_a_wrong_type_is_refused_and_never_read_as_something_else(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_flag_may_come_from_numpy():
    assert solve(PAPER, pre=np.True_).concept == "prenucleolus"


def test_renumbered_players_make_another_game():
    renumbered = Game.from_values(SEVEN, order="size", players=[2, 1, 3])
    assert game_difference(renumbered, PAPER) == "one has player '2' where the other has '1'"


@pytest.mark.parametrize(
    "coalition",
    [{1, 2}, frozenset("AB"), {"A": 0, "B": 0}.keys(), range(1, 3), np.array([2, 1]), ("B", 1)],
)
def test_any_collection_of_players_is_a_coalition(coalition):
    game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size", players=["A", "B", "C"])
    assert game.value(coalition) == 7


@pytest.mark.parametrize("players", [3, ["A", "B", "C"], [10, 20, 30]])
def test_a_games_value_is_a_function_of_the_coalition(players):
    names = None if players == 3 else players
    other = Game.bankruptcy(200, [100, 200, 300], players=names)
    assert listed_values(Game.from_function(other.value, players)) == (0, 0, 0, 0, 0, 100, 200)


def test_games_with_the_same_values_are_equal():
    table = Game.from_values([1, 2, 4, 2, 4, 4, 4], order="size", kind="cost")
    same = [
        Game.from_values(["1", 2.0, 2, "8/2", 4, 4, 4], order="binary", kind="cost"),
        Game.from_function(lambda members: 2 ** (max(members) - 1), 3, kind="cost"),
        Game.airport([1, 2, 4]),
    ]
    assert same == [table] * 3
    assert len({table, *same}) == 1
    assert Game.voting([1] * 40, 21) == Game.voting([1] * 40, "majority")
    typed = Game.from_function(lambda k: 9 if k[1] else 3, counts=[4, 2], kind="cost")
    assert len({typed, Game.airport([3, 9], counts=[4, 2])}) == 1


@pytest.mark.parametrize(
    "other",
    [
        Game.airport([1, 2, 5]),
        Game.airport([1, 2]),
        Game.airport([1, 2, 4], players=["A", "B", "C"]),
        Game.airport([1, 2, 4], counts=[1, 1, 2]),
        Game.airport([1, 2, 4]).within([([1, 0, 0], ">=", 0)]),
        Game.from_values([1, 2, 4, 2, 4, 4, 4], order="size"),
        Game.from_values([1, 2, 4, 2, 4, 3, 4], order="size", kind="cost"),
        [1, 2, 4],
    ],
)
def test_any_difference_makes_games_unequal(other):
    assert Game.airport([1, 2, 4]) != other


def test_where_the_players_are_integers_a_name_wins_over_a_position():
    game = Game.from_function(lambda members: sum(10**each for each in members), range(3))
    assert [game.value(each) for each in ([0, 1], [1], [2], [0, 1, 2])] == [11, 10, 100, 111]
    assert game.value([3]) == 100  # no player has that name
    with pytest.raises(InputError, match="1 is one player's name and another's position"):
        game.value([1, 3])


def test_among_other_names_a_number_that_is_both_is_refused():
    with pytest.raises(InputError, match="1 is one player's name and another's position"):
        Game.airport([1, 2], players=["A", "1"]).value([1])
