"""Ranges and formulas that are stated by inequalities."""

import json
from fractions import Fraction
from functools import cache, partial
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Family, Game, InputError, check, read_game, solve, verify
from exactnuc.base.exact.engine import maximal_weights
from exactnuc.checker.polyhedra import Cone
from exactnuc.claims.registry import read_claim
from exactnuc.games.parametric.polyhedra import Polyhedron, height
from exactnuc.report import proof_text
from tests.jobs.families.examples import bankruptcy, shares_at, talmud_rule, textbook_shares
from tests.oracles import textbook_nucleolus

a, b, t = sympy.symbols("a b t")
family = partial(Family.from_values, order="binary")
SYMBOLIC = {
    "type": "bankruptcy",
    "parameters": ["E", "c_1", "c_2", "c_3"],
    "where": ["0 <= c_1 <= c_2 <= c_3", "0 <= E <= c_1 + c_2 + c_3"],
    "estate": "E",
    "claims": ["c_1", "c_2", "c_3"],
}
GARMENT = family(["max(0, t - 50)", 0, "t"], parameters={"t": [0, 100]})
PLANE = family(["max(0, a - b)", 0, "a"], parameters={"a": [0, 4], "b": [0, 4]})


@cache
def symbolic():
    return solve(Family.bankruptcy(**{k: v for k, v in SYMBOLIC.items() if k != "type"}))


def test_symbolic_claims_give_the_talmuds_five_cases_in_order():
    result = symbolic()
    for claims in [(0, 0, 0), (1, 2, 3), (2, 2, 9), (0, 3, 4), (4, 5, 5)]:
        for estate in range(0, sum(claims) + 1, 2):
            point = map(Fraction, (estate, *claims))
            assert shares_at(result, *point) == talmud_rule(Fraction(estate), claims)
    claims = dict(zip(sympy.symbols("c_1:4"), (100, 200, 300), strict=True))
    conditions = [piece.condition.subs(claims).as_set() for piece in result.pieces]
    assert [each.sup for each in conditions] == [150, 250, 350, 450, sympy.oo]
    assert [len(case.pieces) for case in result.claim.cases] == [1] * 5


def test_the_checker_prints_the_range_and_the_merged_cases():
    statement = " ".join(check(symbolic().certificate).message.split())
    assert "0 <= c_1 <= c_2 <= c_3 and 0 <= E <= c_1 + c_2 + c_3" in statement
    assert "the range where 3/2*c_1 <= E <= 1/2*c_1 + c_2:" in statement
    assert statement.count("For ") == 5 and statement.index("The range") < statement.index("For ")
    talmud = solve(bankruptcy([100, 200, 300], {"t": [0, 600]})).certificate
    assert len(talmud["pieces"]) > 5 == check(talmud).message.count("For ")


def test_airports():
    games = Family.airport(
        {"S": a, "M": b, "L": 10}, parameters=[a, b], where=[a >= 0, a <= b, b <= 10]
    )
    result = solve(games)
    assert games.players == ("S", "M", "L")
    for x, y in [(0, 0), (1, 9), (6, 7), (10, 10), (3, 4)]:
        expected = textbook_shares(Game.airport([x, y, 10]))
        assert shares_at(result, Fraction(x), Fraction(y)) == expected


@pytest.mark.parametrize("kind", ["profit", "cost"])
def test_a_max_or_min_that_is_held_down_under_bounds(kind):
    values = ["max(0, a - 3)", "min(1, b)", "max(a, b)", "max(0, b - 3)", "2*a", "abs(a - b)", 4]
    sign = 1 if kind == "profit" else -1
    signed = [f"{sign}*({value})" for value in values]
    games = family(signed, parameters={"a": [0, 4], "b": [0, 4]}, kind=kind)
    result = solve(games)
    for point in product(map(Fraction, (0, "3/2", "7/2", 4)), repeat=2):
        table = [sign * value for value in games.at(*point).characteristic.table().values()]
        assert [sign * x for x in shares_at(result, *point)] == list(textbook_nucleolus(table))


def test_from_function():
    claims = {"A": 100, "B": "c"}
    games = Family.from_function(
        lambda members: "max(0, t" + "".join(f" - {claims[i]}" for i in {*claims} - members) + ")",
        list(claims),
        parameters={"t": [0, None], "c": [0, 200]},
        where="t <= 100 + c",
    )
    assert solve(games.at(t=120, c=40)).payoff == (90, 30)
    with pytest.raises(InputError, match=r"v\(\{1\}\).*not linear"):
        Family.from_function(lambda members: t * t, 2, parameters={t: [0, 1]})


def test_an_interval_is_written_as_version_1_however_it_is_given():
    stated = family(["max(0, t - 50)", 0, "t"], parameters=["t"], where=["abs(t - 50) <= 50"])
    assert solve(stated).certificate.text() == solve(GARMENT).certificate.text()
    assert solve(stated).certificate["version"] == 1


@pytest.mark.parametrize(
    "where", [["a = b", "0 <= a <= 1"], [a <= b, b <= a], sympy.Eq(a, b) & (b >= 0), "a = b = 1"]
)
def test_a_flat_range(where):
    games = family([a, b, a + b + 2], parameters=[a, b], where=where)
    assert verify(games, [b + 1, a + 1]) and verify(games, solve(games).payoff)
    point = verify(games, [a, a + 2]).counterexample
    assert point["a"] == point["b"]


def test_a_range_is_shown_as_it_was_written():
    games = family([0, 0, 1], parameters=["a", "b"], where=["0 <= a = b", "3 >= a + b"])
    assert repr(games).endswith("0 <= a = b and a + b <= 3>")


@pytest.mark.parametrize(
    ("where", "message"),
    [
        (["0 < a"], "no strict inequality; 0 <= a"),
        ([a > b], "no strict inequality; b <= a"),
        (["a <= 0", "1 <= a"], "empty"),
        (["1 <= 0"], "empty"),
        (["a <= 0 or b <= 0"], "convex"),
        (["a != b"], "convex"),
        (["0 <= a", "a*b <= 1"], "entry 2.*not linear"),
        (["a + b"], "not an inequality"),
        (["a <= "], "term is missing"),
        ([a == b], "sympy.Eq"),
        (["0 <= __import__('os')"], "not linear"),
        (["0 <= c"], "'c' is not a parameter"),
    ],
)
def test_bad_ranges(where, message):
    with pytest.raises(InputError, match=message):
        family([0, 0, 1], parameters=["a", "b"], where=where)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"where": ["0 <= c_1 <= c_2 <= c_3", "0 <= E"]}, r"keep E <= c_1 \+ c_2 \+ c_3"),
        ({"where": ["c_1 <= c_2 <= c_3", "0 <= E <= c_3"]}, "entry 1.*keep 0 <= c_1"),
        ({"claims": []}, "at least one"),
        ({"estate": "max(E, 0)"}, "affine"),
        ({"kind": "cost"}, "is a profit game"),
    ],
)
def test_bad_bankruptcies(changes, message, tmp_path):
    (tmp_path / "game.json").write_text(json.dumps(SYMBOLIC | changes))
    with pytest.raises(InputError, match=message):
        read_game(tmp_path / "game.json")


@pytest.mark.parametrize(
    "games", [GARMENT, PLANE, family([t, 1, 4], parameters={t: [None, None]})], ids=repr
)
def test_verify_takes_what_solve_gives(games):
    result = solve(games)
    for form in (result, result.payoff, result.pieces, result.certificate):
        again = verify(games, form)
        assert again and list(map(repr, again.pieces)) == list(map(repr, result.pieces))


@pytest.mark.parametrize(
    "game", [SYMBOLIC, {"parameters": {"t": [0, None]}, "order": "size", "values": ["t", 1, 4]}]
)
def test_the_command_takes_what_solve_writes(game, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "game.json").write_text(json.dumps(game))
    printed = run("solve", "game.json", "--json", "-o", "proof.json").out
    assert run("verify", "game.json", "-", stdin=printed).code == 0
    assert run("verify", "game.json", "proof.json").code == 0
    assert run("check", "proof.json", "--game", "game.json").code == 0


@pytest.mark.parametrize(
    "formula",
    [
        "t < 50: t/2, t/2; otherwise: 25 + t - 50, 25",
        "t > 50: t - 25, 25\nt < 50: t/2, t/2\nt = 50: 25, 25",
        "t < 10 or 10 <= t <= 50: t/2, t/2; t <= 200: t - 25, 25; otherwise: 0, 0",
        "max(t/2, t - 25), min(t/2, 25)",
        [{"where": "t <= 50", "payoff": "t/2, t/2"}, {"where": [], "payoff": [t - 25, 25]}],
        [sympy.Piecewise((t / 2, t < 50), (t - 25, True)), sympy.Min(t / 2, 25)],
    ],
)
def test_formulas_in_cases(formula):
    result = verify(GARMENT, formula)
    assert result.certificate["version"] == 1
    assert [(piece.start, piece.end) for piece in result.pieces if piece.start != piece.end] == [
        (0, 50),
        (50, 100),
    ]


@pytest.mark.parametrize(
    ("games", "formula", "is_wrong"),
    [
        (GARMENT, "t <= 60: t/2, t/2; otherwise: t - 25, 25", lambda t: 50 < t <= 60),
        (GARMENT, "t <= 50: t/2, t/2; otherwise: t - 24, 24", lambda t: t > 50),
        (GARMENT, "t < 50: t/2, t/2; t > 50: t - 25, 25; otherwise: 0, 50", lambda t: t == 50),
        (PLANE, "a <= b: a/2, a/2; otherwise: a, 0", lambda a, b: a > b > 0),
        (PLANE, "a < b: a/2, a/2; a > b: a - b/2, b/2; a = b: a, 0", lambda a, b: a == b > 0),
        (PLANE, "a <= b + 1/999: a/2, a/2; a >= b: a - b/2, b/2", lambda a, b: 0 < a - b < 0.01),
    ],
)
def test_a_refutation_is_where_the_wrong_case_applies(games, formula, is_wrong):
    result = verify(games, formula)
    assert result.verdict == "refuted" and is_wrong(**result.counterexample)


def test_a_case_loses_the_points_of_earlier_ones():
    result = verify(PLANE, "a <= b: a/2, a/2; otherwise: a - b/2, b/2")
    assert [piece.condition for piece in result.pieces] == [b >= a, a >= b]


@pytest.mark.parametrize(
    ("games", "formula", "place"),
    [
        (GARMENT, "t < 50: t/2, t/2; t > 50: t - 25, 25", "t = 50"),
        (GARMENT, "t <= 50: t/2, t/2; otherwise: no imputation", "t = 100"),
        (family([t, 1, 4], parameters={t: [0, 9]}), "t < 3: t/2 + 3/2, 5/2 - t/2", "t = 3"),
        (PLANE, "a <= b: a/2, a/2", "a = "),
    ],
)
def test_a_formula_with_a_gap_is_not_proved(games, formula, place):
    with pytest.raises(InputError, match=f"no shares at {place}"):
        verify(games, formula)


VECTORS = st.tuples(*[st.integers(-2, 2)] * 4)


@given(st.lists(VECTORS, max_size=7), st.lists(VECTORS, min_size=6, max_size=6))
def test_generators_span_just_what_the_inequalities_allow(halfspaces, probes):
    everything = Polyhedron.everything(3)
    cut = everything.within(halfspaces)
    halfspaces = [(1, 0, 0, 0), *halfspaces]
    needed = everything.within(cut.walls_in(everything))
    for found in (cut.generators, needed.generators, Cone.of(halfspaces, 4).generators()):
        assert all(height(h, g) >= 0 for h in halfspaces for g in found)
        for probe in filter(any, [*probes, *cut.generators]):
            if all(height(h, probe) >= 0 for h in halfspaces):
                assert maximal_weights([0] * len(found), found, probe) is not None


HALVES = family([0, 0, "t"], parameters={"t": [0, 10]})


@pytest.mark.parametrize(
    ("formula", "where"),
    [
        ("t <= 5: t/2, t/2; otherwise: 5/2, t - 5/2", [[["5", "0"], ["0", "1"]]]),
        ("t < 5: 0, t; otherwise: t/2, t/2", [[["0", "1"], ["5", "0"]]]),
        ("t/2, min(t/2, 5/2)", [[["5/2", "0"], ["0", "1/2"]]]),
        # The last branch makes two cases, and the first of them is refuted.
        ("2 <= t <= 8: t/2, t/2; otherwise: 1, t - 1", [[["0", "1"], ["2", "0"]]]),
    ],
)
def test_a_refutation_holds_the_case_that_fails(formula, where):
    certificate = verify(HALVES, formula).certificate
    assert (certificate["version"], certificate["where"]) == (3, where)
    assert read_claim(certificate).certificate() == certificate


def test_every_statement_of_a_refuted_case_has_its_condition():
    result = verify(HALVES, "t <= 5: t/2, t/2; otherwise: 5/2, t - 5/2")
    assert "5 <= t" in str(result).splitlines()[0]
    assert "5 <= t" in check(result.certificate).message
    for markup in ("md", "tex"):
        assert r"range where $5 \le t$" in " ".join(proof_text(result, markup=markup).split())
    with pytest.raises(InputError, match="gives no shares at t = 0"):
        verify(HALVES, result)


def test_a_refuted_case_of_two_parameters():
    result = verify(PLANE, "a <= b: a/2, a/2; otherwise: a/2, a/2 + a - b")
    assert result.certificate["where"] == [[["0", "0", "1"], ["0", "1", "0"]]]
    assert result.counterexample["a"] > result.counterexample["b"]


@pytest.mark.parametrize("formula", ["0, t", "t <= 5: 0, t; otherwise: 0, t"])
def test_one_formula_is_still_refuted_in_version_1(formula):
    certificate = verify(HALVES, formula).certificate
    assert certificate["version"] == 1 and "where" not in certificate
