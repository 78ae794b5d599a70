from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import InputError, check, is_balanced
from exactnuc.base.exact.linear import rank
from exactnuc.games.masks import indicators, player_numbers
from exactnuc.solver.kohlberg.algorithms import algorithm3, unbalancing_direction


def test_algorithm_3_agrees_with_one_programme_for_each_coalition():
    verdicts = []

    @settings(max_examples=200)
    @given(st.integers(1, 6), st.data())
    def agree(size, data):
        coalitions = st.integers(1, (1 << size) - 1)
        collection = data.draw(st.lists(coalitions, min_size=1, max_size=14))
        t0 = data.draw(st.lists(coalitions, max_size=3))
        result = is_balanced(
            map(player_numbers, collection), players=size, t0=map(player_numbers, t0)
        )
        vectors, optional = indicators(collection, size), indicators(t0, size)
        assert bool(result) == (unbalancing_direction(vectors, optional)[0] is None)
        assert algorithm3(vectors, optional)[1] <= rank(vectors)
        verdicts.append(bool(result))

    agree()
    assert 20 < sum(verdicts) < len(verdicts) - 20


def test_a_collection_that_a_public_tool_called_unbalanced():
    collection = [{1}, {2}, {3}, {1, 2}, {1, 3}, {2, 4}, {3, 4}, {2, 3, 4}]
    weights = is_balanced(collection).weights
    assert min(weights) > 0
    for player in range(1, 5):
        assert sum(w for w, s in zip(weights, collection, strict=True) if player in s) == 1


def test_the_collection_on_which_the_printed_algorithm_loops():
    result = is_balanced([[1, 2], [3], [1]])
    assert result.direction == (1, -1, 0)
    assert check(result.certificate)


def test_t0_may_take_no_weight_or_some():
    assert not is_balanced([["A"]], players=["A", "B"])
    assert is_balanced([["A"]], t0=[["B"]]).t0_weights == (1,)
    assert is_balanced([[1, 2]], t0=[[1]]).t0_weights == (Fraction(0),)


@pytest.mark.parametrize(
    ("collection", "message"),
    [
        ([], "is empty"),
        ([[1], []], "entry 2: a coalition cannot be empty"),
        ([[0, 1]], "no player '0'"),
        ([[1, 1]], "appears twice"),
        ([[1, "A"]], "mix names and numbers"),
        ([[10**9]], "at most 500 players"),
        (["12"], "expected a list"),
    ],
)
def test_bad_collections(collection, message):
    with pytest.raises(InputError, match=message):
        is_balanced(collection)
