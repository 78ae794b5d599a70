from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, InputError, audit
from exactnuc.auditing.judging import fails_only_by_rounding
from exactnuc.auditing.tolerances import leading_place
from exactnuc.concept import Concept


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
        ([33, 67], "wrong", [0, 0]),
        (["33", Decimal(67)], "wrong", [0, 0]),
        (np.array([33, 67]), "wrong", [0, 0]),
        (["33.33", "66.67"], "rounded", ["0.005"] * 2),
        ([Decimal("33.33"), Decimal("66.67")], "rounded", ["0.005"] * 2),
        (["3.333e1", " +6.667E+01 "], "rounded", ["0.005"] * 2),
        (["33.33", "66.66"], "wrong", ["0.005"] * 2),
        (["33.30", "66.70"], "wrong", ["0.005"] * 2),
        (["33.3", "66.667"], "wrong", ["0.0005"] * 2),
        (["100/3", "66.7"], "rounded", ["0.05"] * 2),
        (["33.33333330000000", "66.66666670000000"], "rounded", [F(200, 3 * 10**9)] * 2),
        (["3e1", "7e1"], "wrong", [F(4, 3)] * 2),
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
