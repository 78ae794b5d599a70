from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, InputError, audit
from exactnuc.base.exact.rationals import leading_place
from exactnuc.games.concept import Concept
from exactnuc.jobs.audit.judging import fails_only_by_rounding
from exactnuc.testing import assert_nucleolus


def paying(*shares, players=None):
    """An additive game: its only imputation, and so its nucleolus, is `shares`."""
    values = [
        sum(F(share) for player, share in enumerate(shares) if coalition >> player & 1)
        for coalition in range(1, 1 << len(shares))
    ]
    return Game.from_values(values, order="binary", players=players)


THIRDS = paying("100/3", "200/3")


@pytest.mark.parametrize(
    ("payoff", "verdict", "tolerances"),
    [
        (["100/3", "200/3"], "exact", [0, 0]),
        ([F(100, 3), F(200, 3)], "exact", [0, 0]),
        ([33, 67], "rounded", ["0.5"] * 2),
        ([F(33), F(67)], "wrong", [0, 0]),
        ([34, 66], "wrong", [0, 0]),
        (["33", Decimal(67)], "rounded", ["0.5"] * 2),
        (np.array([33, 67]), "rounded", ["0.5"] * 2),
        (["33.33", "66.67"], "rounded", ["0.005"] * 2),
        ([Decimal("33.33"), Decimal("66.67")], "rounded", ["0.005"] * 2),
        (["3.333e1", " +6.667E+01 "], "rounded", ["0.005"] * 2),
        (["33.33", "66.66"], "wrong", ["0.005"] * 2),
        (["33.30", "66.70"], "wrong", ["0.005"] * 2),
        (["33.3", "66.667"], "rounded", ["0.05", "0.0005"]),
        (["33.4", "66.667"], "wrong", ["0.0005"] * 2),
        (["100/3", "66.7"], "rounded", ["0.05"] * 2),
        (["33.33333330000000", "66.66666670000000"], "rounded", [F(200, 3 * 10**9)] * 2),
        (["3e1", "7e1"], "rounded", [F(10, 3)] * 2),
        ([33.3333, 66.6667], "rounded", [F(200, 3 * 10**6)] * 2),
        ([33.33, 66.67], "wrong", [F(200, 3 * 10**6)] * 2),
        (np.array([100, 200], dtype=np.float32) / 3, "rounded", [F(200, 3 * 10**6)] * 2),
        (["33.3", 66.7], "wrong", ["0.05", F(200, 3 * 10**6)]),
    ],
)
def test_default_tolerance(payoff, verdict, tolerances):
    found = audit(THIRDS, payoff)
    assert found.verdict == verdict
    assert found.tolerances == tuple(map(F, tolerances))
    assert bool(found) == (verdict != "wrong") == (found.refutation is None)


def test_significant_digits_give_large_shares_more_room():
    found = audit(paying("10000/3", "1/3", 0), ["3333", "0.3333", "0"])
    assert found.verdict == "rounded"
    assert found.tolerances == (F("0.5"), F("0.00005"), F("0.00005"))
    assert "up to 0.5 (half a unit in the last of 4 significant digits)" in str(found)


def test_zeros_never_pass_for_tiny_shares():
    found = audit(paying("1e-9", "2e-9"), ["0.0", "0.0"])
    assert (found.verdict, found.tolerance) == ("wrong", F("4e-11"))


def test_the_games_largest_value_is_the_scale_of_a_zero_nucleolus():
    game = Game.from_values([-1000, -1000, 0], order="binary")
    found = audit(game, ["1.0e-12", "\N{MINUS SIGN}1.0e-12"])
    assert (found.verdict, found.tolerance) == ("rounded", F("1e-6"))
    assert audit(paying(0, 0), ["0.0", "0.0"]).verdict == "exact"
    assert audit(paying(0, 0), [1e-300, 0.0]).verdict == "wrong"


def test_a_given_tolerance_is_absolute_exact_and_uncapped():
    assert audit(THIRDS, [30, 70], tolerance="10/3").verdict == "rounded"
    assert audit(THIRDS, [30, 70], tolerance=F(10, 3) - F(1, 10**40)).verdict == "wrong"
    assert audit(THIRDS, ["33.33", "66.67"], tolerance=0).verdict == "wrong"


@pytest.mark.parametrize("tolerance", [-1, "-1e-30", float("nan"), float("inf"), "wide", True])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="the tolerance"):
        audit(THIRDS, [33, 67], tolerance=tolerance)


@pytest.mark.parametrize("payoff", [[1], "33,67", [1, None], [1, float("nan")], {"1": 1}, 5])
def test_a_bad_payoff_is_refused(payoff):
    with pytest.raises(InputError, match="payoff"):
        audit(THIRDS, payoff)


@pytest.mark.parametrize("wrap", [dict, pd.Series, lambda shares: reversed(shares.values())])
def test_shares_by_name_or_from_an_iterator_keep_their_digits(wrap):
    found = audit(paying("1/3", "2/3", players=["a", "b"]), wrap({"b": "0.667", "a": "0.333"}))
    assert (found.verdict, found.tolerance) == ("rounded", F("0.0005"))
    assert found.errors == (F(-1, 3000), F(1, 3000))
    assert found.largest_error == F(1, 3000)


@given(
    st.lists(st.fractions(1, 1000, max_denominator=999), min_size=2, max_size=3),
    st.sampled_from([-30, -9, 0, 30]),
    st.integers(2, 20),
)
def test_correct_rounding_passes_at_any_scale(shares, exponent, places):
    shares = [share * F(10) ** exponent for share in shares]
    printed = [f"{Decimal(share.numerator) / share.denominator:.{places}e}" for share in shares]
    assert audit(paying(*shares), printed, check=False)


@given(st.fractions().filter(bool), st.integers(-50, 50))
def test_leading_place(number, exponent):
    number *= F(10) ** exponent
    place = leading_place(number)
    assert F(10) ** place <= abs(number) < F(10) ** (place + 1)


def test_fails_only_by_rounding():
    assert fails_only_by_rounding(THIRDS, Concept(pre=True), ["33.33", "66.67"])
    assert not fails_only_by_rounding(THIRDS, Concept(), ["33.00", "67.00"])
    assert not fails_only_by_rounding(THIRDS, Concept(), ["33", "67"])
    assert not fails_only_by_rounding(paying("1/2", "1/2"), Concept(), ["0.5", "0.5"])
    no_imputation = Game.from_values([1, 1, "2/3"], order="binary")
    assert not fails_only_by_rounding(no_imputation, Concept(), ["0.333", "0.333"])
    assert fails_only_by_rounding(no_imputation, Concept(pre=True), ["0.333", "0.333"])


TENTHS = paying("10/3", "10/3", "10/3")


@pytest.mark.parametrize(
    ("game", "payoff", "verdict"),
    [
        (TENTHS, "3.33 3.33 3.34", "rounded"),
        (TENTHS, "3.334 3.333 3.333", "rounded"),
        (paying("-10/3", "-10/3", "-10/3"), "-3.33 -3.34 -3.33", "rounded"),
        (paying(*["3.3333333333333335"] * 3), "3.33 3.33 3.34", "rounded"),
        (paying("2.504", "2.503", "2.503"), "2.5 2.5 2.51", "rounded"),
        (TENTHS, "3.32 3.34 3.34", "wrong"),  # more than a cent out
        (TENTHS, "3.33 3.34 3.34", "wrong"),  # does not add up
        (TENTHS, "3.3 3.3 3.4", "wrong"),  # coarser than cents
        (TENTHS, "3.340 3.330 3.330", "wrong"),
        (TENTHS, "3.34 3.325 3.335", "wrong"),
        (TENTHS, "3.34 665/200 667/200", "wrong"),  # not in cents
        (paying("3", "3.505", "3.505"), "3.01 3.50 3.50", "wrong"),  # 3 needs no rounding
        (paying("1/30", "1/30", "1/30"), "0.03 0.03 0.04", "wrong"),  # past the cap
    ],
)
def test_a_bill_may_round_the_far_way(game, payoff, verdict):
    found = audit(game, payoff.split())
    assert found.verdict == verdict
    pairs = zip(found.errors, found.tolerances, strict=True)
    assert all(abs(error) <= allowed for error, allowed in pairs) == bool(found)


@pytest.mark.parametrize("options", [{"tolerance": "0.005"}, {"floats": True}])
def test_a_stated_tolerance_holds_for_a_bill_too(options):
    assert not audit(TENTHS, ["3.33", "3.33", "3.34"], **options)


@given(st.lists(st.fractions(1, 1000, max_denominator=999), min_size=2, max_size=4))
def test_a_bill_by_largest_remainders_passes_until_two_cents_move(shares):
    shares = [*shares[:-1], 5000 - sum(shares[:-1])]
    cents = [int(100 * share) for share in shares]
    by_remainder = sorted(range(len(shares)), key=lambda i: cents[i] - 100 * shares[i])
    for player in by_remainder[: 500_000 - sum(cents)]:
        cents[player] += 1
    game = paying(*shares)
    assert audit(game, [Decimal(each).scaleb(-2) for each in cents], check=False)
    cents[0] += 2
    cents[1] -= 2
    assert not audit(game, [Decimal(each).scaleb(-2) for each in cents], check=False)


@pytest.mark.parametrize(
    ("true", "payoff", "verdict"),
    [
        (["10000000/3"] * 3, ["3333333"] * 3, "rounded"),
        (["100000000/3", "-200000000/3"], [33333333, -66666667], "rounded"),
        (["10000000/3", "500000.03", 0], ["3333333", "500000", "0"], "rounded"),
        (["10000000/3", "500000.6"], ["3333333", "500000"], "wrong"),
        (["10000000/3", "0.6"], ["3333333", "0"], "wrong"),
        (["10000000/3"] * 2, ["3333333", "3333334"], "wrong"),
        (["100000000/3"] * 2, ["33333330"] * 2, "wrong"),
        (["10000000/3", "1/3"], ["3333333", "1/4"], "wrong"),
        (["10000000/3"] * 2, [F(3333333)] * 2, "wrong"),
    ],
)
def test_seven_digits_hide_the_decimals_of_millions(true, payoff, verdict):
    assert audit(paying(*true), payoff).verdict == verdict


@pytest.mark.parametrize(
    ("true", "payoff", "usual", "as_floats"),
    [
        (["4.03", "3.97"], ["4.0", "4.0"], "rounded", "wrong"),
        ([4, 4], ["4.000000141237", "3.999999858763"], "wrong", "rounded"),
        (["4.000001", 4], [F(4), F(4)], "wrong", "rounded"),
        ([4, 4], ["4.0", "4.0"], "exact", "exact"),
    ],
)
def test_floats_ignores_the_digits(true, payoff, usual, as_floats):
    found = audit(paying(*true), payoff)
    assert found.verdict == usual
    assert audit(paying(*true), payoff, floats=True).verdict == as_floats


def test_floats_is_advised_only_where_it_passes():
    assert "--floats" in str(audit(paying(4, 4), ["4.000000141237", "3.999999858763"]))
    assert "--floats" not in str(audit(paying(4, 4), ["4.000141237", "3.999858763"]))


@pytest.mark.parametrize("options", [{"floats": "no"}, {"floats": True, "tolerance": 0}])
def test_bad_uses_of_floats_are_refused(options):
    with pytest.raises(InputError, match="floats"):
        audit(THIRDS, [33, 67], **options)


NEAREST = [
    (paying(*["100000/3"] * 3), ["33333"] * 3),
    (Game.voting([1] * 13, 7), ["0.08"] * 13),
    (paying("9.5", "10"), ["9", "10"]),  # a tie, and exactly 5%
    (paying("9.5", "10"), ["10", "10"]),
    (paying("100/3", "200/3"), ["100/3", "67"]),
]


@pytest.mark.parametrize(("game", "payoff"), NEAREST)
def test_the_nearest_at_the_printed_place_is_rounded(game, payoff):
    assert audit(game, payoff).verdict == "rounded"
    assert not audit(game, payoff, floats=True)
    assert not audit(game, payoff, tolerance="0.001")
    assert not audit(game, [float(F(share)) for share in payoff])
    with pytest.raises(AssertionError):
        assert_nucleolus(game, payoff)


@pytest.mark.parametrize(
    ("game", "payoff"),
    [
        (TENTHS, ["3", "3", "4"]),
        (TENTHS, ["3", "3", "3"]),  # the nearest, but 10% off
        (paying("9.5", "9.99"), ["9", "10"]),  # just over 5%
        (paying(*["100000/3"] * 3), ["33333", "33333", "33334"]),
        (paying(*["100000/3"] * 3), ["33333", "33333", "33333.0"]),
        (paying("100/3", "200/3"), ["333/10", "67"]),
    ],
)
def test_what_is_not_the_nearest_or_is_too_far_stays_wrong(game, payoff):
    assert audit(game, payoff).verdict == "wrong"


@pytest.mark.parametrize("wrap", [dict, pd.Series])
def test_a_printed_place_stays_with_its_player(wrap):
    game = paying("20.3", "20.003", players=["a", "b"])
    assert audit(game, wrap({"b": "20.00", "a": "20"}))
    assert not audit(game, wrap({"b": "20", "a": "20.00"}))
