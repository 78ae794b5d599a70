"""Solving and verifying on boxes, hulls and cones."""

from fractions import Fraction
from functools import partial

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Family, NoImputationError, check, solve, verify
from exactnuc.jobs.families import cells
from tests.jobs.families.examples import bankruptcy, shares_at, tables, talmud_rule, textbook_shares
from tests.oracles import textbook_nucleolus

a, b, c = sympy.symbols("a b c")
family = partial(Family.from_values, order="binary")


def test_the_standard_solution_of_every_two_player_game():
    games = family([a, b, c], parameters=dict.fromkeys("abc", (None, None)))
    standard = ((c + a - b) / 2, (c - a + b) / 2)
    assert solve(games, pre=True).payoff == standard
    assert verify(games, standard, pre=True).certificate["cuts"] == []
    point = verify(games, standard).counterexample
    assert point["a"] + point["b"] > point["c"]
    with pytest.raises(NoImputationError, match=r"no imputation at a = .*--pre"):
        solve(games)


def test_a_cone_of_games_with_an_imputation():
    rays = [[1, 0, 1], [-1, 0, -1], [0, 1, 1], [0, -1, -1], [0, 0, 1]]
    games = family([a, b, c], parameters=[a, b, c], corners=[[0, 0, 0]], rays=rays)
    assert verify(games, [(c + a - b) / 2, (c - a + b) / 2])


def test_the_talmud_with_a_claim_that_varies():
    result = solve(bankruptcy([100, 200, "c"], {"t": [0, 400], "c": [200, 300]}))
    assert result.certificate["cases"] and check(result.certificate)
    assert len(result.pieces) == 5
    for estate in map(Fraction, range(0, 401, 50)):
        for claim in map(Fraction, (200, 225, 300)):
            assert shares_at(result, estate, claim) == talmud_rule(estate, [100, 200, claim])


def test_every_normalised_three_player_game():
    games = family([0, 0, a, 0, b, c, 1], parameters=dict.fromkeys([a, b, c], (0, 1)))
    result = solve(games)
    for point in [(0, 0, 0), (1, 9, 4), (10, 10, 0), (7, 2, 3), (5, 6, 7), (10, 1, 10)]:
        x, y, z = (Fraction(tenths, 10) for tenths in point)
        assert shares_at(result, x, y, z) == tuple(textbook_nucleolus([0, 0, x, 0, y, z, 1]))


def test_one_formula_that_needs_a_split(monkeypatch):
    games = bankruptcy([100, 200, "c"], {"t": [0, 150], "c": [100, 300]})
    result = verify(games, "t/3, t/3, t/3")
    assert result and result.certificate["cuts"] and len(result.pieces) == 1
    monkeypatch.setattr(cells, "MAX_CELLS", 1)
    assert verify(games, "t/3, t/3, t/3").certificate["cases"]
    monkeypatch.setattr(cells, "MAX_CELLS", 0)
    result = verify(games, "t/3, t/3, t/3")
    assert (result.verdict, result.certificate, result.counterexample) == ("undecided", None, None)
    assert not result


def test_a_fault_away_from_every_corner():
    cone = "abs(a - 7) + abs(b - 2)"
    games = family([f"max(0.01, {cone})", cone, 50], parameters={"a": [0, 10], "b": [0, 10]})
    result = verify(games, "25, 25")
    point = result.counterexample
    assert abs(point["a"] - 7) + abs(point["b"] - 2) < Fraction(1, 100)


def test_a_flat_range_needs_the_formula_only_there():
    games = family([a, b, 4], parameters=[a, b], corners=[[0, 0], [1, 1], [2, 2]])
    assert verify(games, "2, 2") and verify(games, "2 + a - b, 2")
    assert solve(games).payoff == (2, 2)


def test_a_rounded_counterexample_stays_in_the_range():
    games = family(["abs(a - 0.15)", 0, 4], parameters=[a, b], corners=[[0.1, 0.3], [0.2, 0.6]])
    point = verify(games, "2.025, 1.975").counterexample
    assert 3 * point["a"] == point["b"] and Fraction(1, 10) < point["a"] < Fraction(1, 5)


RANGES = [
    ([[0, 0], [2, 0], [0, 2]], []),
    ([[0, 0], [0, 1], [1, 0], [1, 1]], []),
    ([[1, -1]], [[1, 0], [1, 1]]),
    ([[0, 0], [1, 0]], [[0, 1], [0, -1]]),
    ([[-2, 1], [2, 0]], [[0, 0]]),
]


@settings(max_examples=settings().max_examples // 2)
@given(tables(2, max_players=3), st.sampled_from(RANGES), st.booleans(), st.data())
def test_families_agree_with_the_textbook(values, region, per_capita, data):
    corners, rays = region
    games = family(values, parameters=["a", "b"], corners=corners, rays=rays)
    options = {"pre": True, "per_capita": per_capita}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "MAX_CELLS", 150)
        result = solve(games, **options)
        if not result:
            assert result.verdict == "undecided"
            return
        claimed = verify(games, result.pieces[0].payoff, **options)
    assert claimed.verdict != ("refuted" if result.claim.formula else "proved")
    assert verify(games, result.payoff, **options)
    pieces = result.claim.pieces or [one for case in result.claim.cases for one in case.pieces]
    points = [corner for piece in pieces for corner in piece.region.corners]
    for _ in range(3):
        one, other = (map(Fraction, data.draw(st.sampled_from(points))) for _ in range(2))
        part = data.draw(st.fractions(0, 1, max_denominator=7))
        point = [x + part * (y - x) for x, y in zip(one, other, strict=True)]
        weights = [s.bit_count() for s in range(1, len(values) + 1)] if per_capita else None
        assert shares_at(result, *point) == textbook_shares(games.at(*point), True, weights)
