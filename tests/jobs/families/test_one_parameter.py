"""Solving and verifying on an interval."""

from fractions import Fraction
from itertools import islice

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import (
    Family,
    Game,
    InputError,
    InternalError,
    NoImputationError,
    check,
    solve,
    verify,
)
from exactnuc.jobs.families import intervals, jobs
from tests.jobs.families.examples import bankruptcy, shares_at, tables, talmud_rule, textbook_shares

t = sympy.Symbol("t")
CLAIMS = [100, 200, 300]


def family(values, start, end, **options):
    return Family.from_values(values, order="size", parameters={"t": [start, end]}, **options)


def outline(result):
    return [(piece.condition, piece.payoff) for piece in result.pieces]


def test_the_talmud_for_every_estate():
    result = solve(bankruptcy(CLAIMS, {"t": [0, 600]}))
    assert result and check(result.certificate)
    assert [piece.end for piece in result.pieces] == [150, 250, 350, 450, 600]
    for estate in map(Fraction, range(0, 601, 25)):
        assert shares_at(result, estate) == talmud_rule(estate, CLAIMS)
    assert result.payoff[0] == sympy.Piecewise(
        (t / 3, (t >= 0) & (t <= 150)),
        (50, (t >= 150) & (t <= 450)),
        (t / 3 - 100, (t >= 450) & (t <= 600)),
    )
    assert shares_at(result, Fraction(601)) is None


def test_six_claims():
    claims = [1, 2, 2, 5, 9, 14]
    result = solve(bankruptcy(claims, {"t": [0, 33]}))
    for estate in (Fraction(k, 3) for k in range(0, 100, 7)):
        assert shares_at(result, estate) == talmud_rule(estate, claims)


def test_a_formula_holds_up_to_its_breakpoint_and_no_further():
    proved = verify(bankruptcy(CLAIMS, {"t": [0, 150]}), [t / 3] * 3)
    assert (proved.verdict, proved.payoff, proved.counterexample) == ("proved", (t / 3,) * 3, None)
    assert proved.certificate["payoff"] == [["0", "1/3"]] * 3
    refuted = verify(bankruptcy(CLAIMS, {"t": [0, 150 + Fraction(1, 10**40)]}), [t / 3] * 3)
    assert not refuted and refuted.verdict == "refuted" and refuted.pieces == ()
    assert refuted.counterexample["t"] > 150 and refuted.refutation.violation.better_payoff


def test_a_formula_that_holds_at_both_ends_only():
    result = verify(family(["max(0, 2*t - 1)", 0, 2], 0, 1), "1 + t/2, 1 - t/2")
    assert result.counterexample == {"t": Fraction(1, 2)}


@pytest.mark.parametrize(("start", "end"), [(0, 10**6), (0, None), (None, None)])
def test_a_fault_on_a_tiny_interval_is_found(start, end):
    """The worths of {1} and {2} differ only where t is within 1e-30 of 1234."""
    values = ["max(t - 1234, 1234 - t, 1e-30)", "abs(t - 1234)", 0]
    result = verify(family(values, start, end), "0, 0", pre=True)
    assert abs(result.counterexample["t"] - 1234) < Fraction(1, 10**30)


def test_unbounded_ranges():
    result = solve(family(["max(0, t)", 0, 2], None, None), pre=True)
    assert outline(result) == [(t <= 0, (1, 1)), (t >= 0, (1 + t / 2, 1 - t / 2))]
    assert [(piece.start, piece.end) for piece in result.pieces] == [(None, 0), (0, None)]
    assert solve(family([0, 0, "t"], None, None), pre=True).payoff == (t / 2, t / 2)
    far = verify(family(["max(0, t - 1e50)", 0, "t"], 0, None), "t/2, t/2")
    assert far.counterexample["t"] > 10**50


def test_a_range_of_one_point():
    point = bankruptcy(CLAIMS, {"t": [200, 200]})
    assert solve(point).pieces[0].payoff == (50, 75, 75)
    assert verify(point, "t/4, 275 - t, 75")
    assert verify(point, "t/3, t/3, t/3").counterexample == {"t": 200}


@pytest.mark.parametrize("algorithm", [None, 1, 2, 4])
def test_ties_at_the_points_that_are_tried(algorithm):
    """Each pair's worth meets 0 at one of the first three points, so that levels merge there."""
    pairs = [
        f"t - {point}" for point in islice(intervals.inner_points(Fraction(0), Fraction(1)), 3)
    ]
    games = family([0, 0, 0, *pairs, 0], 0, 1)
    result = solve(games, pre=True, algorithm=algorithm)
    assert all(len(piece["corners"]) == 2 for piece in result.certificate["pieces"])
    for point in [piece.end for piece in result.pieces]:
        assert shares_at(result, point) == textbook_shares(games.at(point), pre=True)


def test_a_formula_that_is_right_only_at_the_corner_and_the_first_point_tried():
    first = next(intervals.inner_points(Fraction(0), None))
    result = verify(family([f"max(-t, t - {first})", 0, 2], 0, None), "1, 1", pre=True)
    assert result.counterexample["t"] not in (0, first)


@pytest.mark.parametrize(
    ("values", "kind", "expected"),
    [
        (["t", 0, 0], "profit", [(t <= 0, (t / 2, -t / 2)), (t > 0, None)]),
        (["t", 0, 0], "cost", [(t < 0, None), (t >= 0, (t / 2, -t / 2))]),
        (
            ["abs(t)", 0, 0],
            "profit",
            [(t < 0, None), ((t >= 0) & (t <= 0), (0, 0)), (t > 0, None)],
        ),
    ],
)
def test_where_there_is_no_imputation(values, kind, expected):
    result = solve(family(values, None, None, kind=kind))
    assert outline(result) == expected
    assert result.certificate["payoff"] is None


def test_no_imputation_anywhere_is_refused_as_for_a_plain_game():
    games = family(["abs(t)", 1, 0], None, None)
    with pytest.raises(NoImputationError, match=r"for any t\. .*--pre"):
        solve(games)
    assert solve(games, pre=True)
    assert verify(games, "0, 0").verdict == "refuted"


@pytest.mark.parametrize("start", ["inf", "+oo", float("inf"), sympy.oo])
def test_a_range_written_backwards_from_infinity_is_not_guessed_at(start):
    with pytest.raises(InputError, match="starts at plus infinity"):
        family(["t", 0, 0], start, 0)


def test_an_imputation_at_one_end_only():
    games = family(["t", 0, 0], 0, 1)
    assert [(piece.closed, piece.payoff) for piece in solve(games).pieces] == [
        ((True, True), (0, 0)),
        ((False, True), None),
    ]
    assert verify(games, "t/2, -t/2").refutation.violation.reason == "out-of-bounds"
    assert verify(games, "t/2, -t/2", pre=True)


def test_the_budget_stops_solve_but_never_verify(monkeypatch):
    monkeypatch.setattr(intervals, "MAX_SOLVES", 1)
    games = bankruptcy(CLAIMS, {"t": [0, 150]})
    result = solve(games)
    assert (result.verdict, result.certificate, result.payoff) == ("undecided", None, None)
    assert not result
    assert verify(games, "t/3, t/3, t/3")


def test_results_pass_the_checker_unless_told_not_to(monkeypatch):
    honest = jobs._proved
    monkeypatch.setattr(jobs, "_proved", lambda prover, pieces, _: honest(prover, pieces[1:]))
    games = bankruptcy(CLAIMS, {"t": [0, 600]})
    with pytest.raises(InternalError, match="checker rejects"):
        solve(games)
    assert not check(solve(games, check=False).certificate)


def test_the_users_own_symbols_come_back():
    e = sympy.Symbol(r"\epsilon", positive=True)
    result = solve(
        Family.from_values(sympy.Matrix([0, e, 2]), order="size", parameters={e: [1, 2]})
    )
    assert result.pieces[0].payoff == (1 - e / 2, 1 + e / 2)
    real = sympy.Symbol("t", real=True)
    assert verify(family([0, 0, "t"], 0, 1), [real / 2] * 2).payoff == (real / 2,) * 2


def test_names_stay_text_in_jupyter():
    games = family([0, 0, "t"], 0, 1, players=["<b>&", "B"])
    for result in (solve(games), verify(games, "t, 0")):
        assert "&lt;b&gt;&amp;" in result._repr_html_() and "<b>" not in result._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"algorithm": 3}, "algorithm"), ({"per_capita": True, "excess_weights": 1}, "exclude")],
)
def test_bad_options_are_refused_even_with_no_imputation(options, message):
    with pytest.raises(InputError, match=message):
        solve(family([1, 1, "t"], 0, 1), **options)


@given(
    values=tables(1, max_players=4),
    ends=st.sampled_from([(-3, 3), (0, 1), (None, 2), (-1, None), (None, None), (1, 1)]),
    kind=st.sampled_from(["profit", "cost"]),
    pre=st.booleans(),
    weighting=st.sampled_from([None, None, "per_capita", "excess_weights"]),
    algorithm=st.sampled_from([None, None, 1, 2, 4]),
    points=st.lists(st.fractions(-6, 6, max_denominator=12), min_size=2, max_size=2),
    surplus=st.integers(0, 12),
)
def test_families_agree_with_the_textbook(
    values, ends, kind, pre, weighting, algorithm, points, surplus
):
    sign = 1 if kind == "profit" else -1
    if isinstance(values[-1], tuple):  # most random games would have no imputation
        values[-1] = (values[-1][0] + sign * surplus, values[-1][1])
    options, weights = {"pre": pre, "algorithm": algorithm}, None
    if weighting == "per_capita":
        options[weighting], weights = True, [(k + 1).bit_count() for k in range(len(values))]
    elif weighting:
        weights = [Fraction(1 + k % 3, 1 + k % 2) for k in range(len(values))]
        options[weighting] = Game.from_values(weights, order="binary")

    def on(start, end):
        return Family.from_values(values, order="binary", kind=kind, parameters={"t": [start, end]})

    games = on(*ends)
    try:
        result = solve(games, **options)
    except NoImputationError:
        result = None
    low, high = -99 if ends[0] is None else ends[0], 99 if ends[1] is None else ends[1]
    points = [Fraction(min(max(point, low), high)) for point in points]
    if result is None:
        for point in [low, high, *points]:
            assert textbook_shares(games.at(point), pre, weights) is None
        return
    stops = {stop for piece in result.pieces for stop in (piece.start, piece.end)} - {None}
    for point in stops.union(points):
        assert shares_at(result, point) == textbook_shares(games.at(point), pre, weights)
    for piece in [piece for piece in result.pieces if piece.payoff][:2]:
        assert verify(on(piece.start, piece.end), piece.payoff, **options)
        whole = verify(games, piece.payoff, **options)
        assert whole.verdict == ("proved" if len(result.pieces) == 1 else "refuted")
