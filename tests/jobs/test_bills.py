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
from exactnuc.jobs.bills import bill_for
from exactnuc.solver import stable_bill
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


BLOCKED_AT_FIRST = Game.from_values(
    [4, 4, 7, 4, 8, 6, 10, 4, 7, 8, 12, 6, 10, 12, 13], order="binary", kind="cost"
)


def test_a_bill_in_the_core_is_preferred():
    bill = solve(BLOCKED_AT_FIRST).rounded(0)
    assert (bill.payoff, bill.in_core, bill.unequal) == ((4, 3, 3, 3), True, (("1", "2", "4"),))
    assert bill.certificate["payoff"] == ["4", "3", "3", "3"] and check(bill.certificate)
    assert "departs" in str(bill) and "had to" not in str(bill)


@pytest.mark.parametrize("bound", ["_MOST_QUESTIONS", "_MOST_ROW_TESTS"])
def test_a_search_that_gives_up_leaves_the_largest_remainders(bound, monkeypatch):
    monkeypatch.setattr(stable_bill, bound, 0)
    bill = solve(BLOCKED_AT_FIRST).rounded(0)
    assert (bill.payoff, bill.blocked_by) == ((4, 4, 2, 3), ("1", "2"))
    assert "departs" not in str(bill)


def total(mask, numbers):
    return sum(number for player, number in enumerate(numbers) if mask >> player & 1)


def best_bill(exact, values, sign, constraint):
    """The bill in whole units that the documented preferences choose, among all that there are."""
    first = largest_remainder(exact, 0)

    def is_unblocked(bill):
        return all(sign * total(s, bill) >= sign * v for s, v in enumerate(values[:-1], 1))

    def meets(bill):
        return sum(a * x for a, x in zip(constraint[0], bill, strict=True)) <= constraint[2]

    bills = [
        bill
        for bill in product(*({floor(x), ceil(x)} for x in exact))
        if sum(bill) == sum(first) and is_unblocked(bill) and (meets(bill) or not meets(first))
    ]
    if first in bills or not bills:
        return first
    players = range(len(exact))
    groups = [[i for i in players if exact[i] == x] for x in exact]
    groups = [group for group in groups if len({first[i] for i in group}) == 1]
    order = sorted(players, key=lambda i: (-(exact[i] % 1), first[i] < exact[i]))
    return max(
        bills,
        key=lambda bill: (
            [len({bill[i] for i in group}) == 1 for group in groups],
            [bill[i] for i in order],
        ),
    )


def test_the_bill_is_the_one_that_brute_force_finds():
    generator, moved, blocked = Random(0), 0, 0
    for _ in range(300):
        size, sign = generator.randint(2, 8), generator.choice([1, -1])
        exact = tuple(Fraction(generator.randint(-3, 6), 4) for _ in range(size))
        values = [
            total(mask, exact) - sign * Fraction(generator.randint(0, 4 * size**2), 8)
            for mask in range(1, 2**size - 1)
        ] + [sum(exact)]
        normal = [generator.randint(-2, 2) for _ in range(size - 1)] + [1]
        constraint = (normal, "<=", sum(a * x for a, x in zip(normal, exact, strict=True)))
        places, kind = generator.randint(-1, 2), "profit" if sign == 1 else "cost"
        unit = Fraction(10) ** -places
        game = Game.from_values([value * unit for value in values], order="binary", kind=kind)
        game = game.within([(normal, "<=", constraint[2] * unit)])
        bill = bill_for(game, tuple(x * unit for x in exact), places, check=True)
        expected = best_bill(exact, values, sign, constraint)
        assert bill.payoff == tuple(x * unit for x in expected)
        moved += expected != largest_remainder(exact, 0)
        blocked += bill.blocked_by is not None
    assert moved > 20 and blocked > 20


def test_a_large_airport_with_whole_costs_gets_a_whole_bill_in_the_core():
    """Its core is a base polyhedron, which meets a box of whole bounds in a whole point."""
    generator, moved = Random(1), 0
    for _ in range(4):
        result = solve(Game.airport([generator.randint(1, 40) for _ in range(40)]), check=False)
        bill = result.rounded(0)
        assert bill.in_core and check(bill.certificate)
        moved += bill.payoff != largest_remainder(result.payoff, 0)
    assert moved


def test_a_core_that_is_plainly_empty_costs_no_further_search(monkeypatch):
    monkeypatch.setattr(stable_bill._Search, "_is_unblocked", lambda *_: pytest.fail("searched"))
    assert solve(Game.voting([1] * 31, 16)).rounded(3).blocked_by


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
