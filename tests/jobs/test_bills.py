"""Rounding by largest remainder, and what a bill says of itself."""

import json
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import product
from math import ceil, floor
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, InputError, check, solve, verify
from exactnuc.display.rounding import largest_remainder, split_equals
from tests.jobs.games import as_profits, games
from tests.oracles import sorted_excesses

shares = st.lists(
    st.sampled_from([2, 3, 4]).flatmap(lambda d: st.integers(-7, 7).map(lambda k: Fraction(k, d))),
    min_size=1,
    max_size=7,
)


@given(shares, st.integers(-2, 3))
def test_no_bill_that_adds_up_is_nearer_or_treats_equals_better(units, places):
    unit = Fraction(10) ** -places
    rounded = [share / unit for share in largest_remainder([x * unit for x in units], places)]
    total = (Decimal(sum(units).numerator) / sum(units).denominator).quantize(1, ROUND_HALF_UP)
    bills = [b for b in product(*({floor(x), ceil(x)} for x in units)) if sum(b) == total]

    def distance(bill):
        return sum(abs(a - b) for a, b in zip(bill, units, strict=True))

    nearest = [bill for bill in bills if distance(bill) == min(map(distance, bills))]
    assert tuple(rounded) in nearest
    assert bool(split_equals(units, rounded)) == all(split_equals(units, bill) for bill in nearest)


def test_equals_stay_equal_where_a_tie_allows_it():
    halves = [Fraction(k, 2) for k in (1, 3, 3, 5)]
    assert largest_remainder(halves, 0) == (0, 2, 2, 2)


@given(games, st.integers(0, 2))
def test_a_bills_place_in_the_core_is_by_the_definition(case, places):
    game, values = case
    bill = solve(game, pre=True).rounded(places)
    excesses = sorted_excesses(as_profits(game, values), as_profits(game, bill.payoff))
    assert (bill.blocked_by is None) == (max(excesses, default=0) <= 0)
    assert bill.in_core == (bill.blocked_by is None and sum(bill.payoff) == values[-1])
    assert tuple(map(Fraction, bill.values())) == bill.payoff
    assert check(bill.certificate)


def test_rounding_can_leave_the_core(run):
    arguments = ["solve", "0,0,0,2/3,2/3,2/3,1", "--order", "size", "--round", 2]
    found = json.loads(run(*arguments, "--json").out)
    assert (found["payoff"], found["rounded"]) == (["1/3"] * 3, ["0.34", "0.33", "0.33"])
    bill = {
        "in_core": False,
        "coalition": [2, 3],
        "largest_excess": "1/150",
        "unequal": [[1, 2, 3]],
    }
    assert bill.items() <= found["bill"].items()
    assert all(words in run(*arguments).out for words in ("not in the core", "differently"))


def test_a_broken_constraint_is_named():
    game = Game.from_values([0, 0, 0, 0, 0, 0, 1], order="size").within([([1, -1, 0], "=", 0)])
    assert "constraint 1" in str(solve(game).rounded(2))


@pytest.mark.parametrize("places", [31, -31, 1.5, "2", True, None])
def test_wrong_places(places):
    with pytest.raises(InputError, match="whole number"):
        solve(Game.airport([1, 2])).rounded(places)


def test_shares_that_do_not_add_up_make_no_bill():
    with pytest.raises(InputError, match="add up"):
        verify(Game.airport([1, 2]), [1, 2]).rounded(2)


def test_a_vote_too_large_to_search_gets_a_bill_if_its_core_is_empty():
    generator = Random(0)
    weights = [generator.randint(10**5, 10**6) for _ in range(80)]
    bill = solve(Game.voting(weights, "majority")).rounded(4)
    assert sum(bill.values()) == 1
    assert (bill.in_core, bill.blocked_by, bill.certificate["verdict"]) == (False, None, "empty")
