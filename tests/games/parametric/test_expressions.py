"""Values from text and from sympy."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Family, InputError, LimitError
from exactnuc.games.parametric.expressions import Reader
from exactnuc.games.parametric.terms import extreme, value_text
from exactnuc.jobs.families.formulas import FormulaReader

s, t = sympy.symbols("s t")


def read(given):
    return Reader(["s", "t"]).value(given, "here")


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("2*t + 1", lambda s, t: 2 * t + 1),
        ("1 - t - s", lambda s, t: 1 - t - s),
        ("t/2/3*4", lambda s, t: 2 * t / 3),
        ("-(t - 0.1)*3 + --s", lambda s, t: s - 3 * t + Fraction(3, 10)),
        ("1e2*t \N{MINUS SIGN} .5", lambda s, t: 100 * t - Fraction(1, 2)),
        ("max(0, t - 5)", lambda s, t: max(0, t - 5)),
        ("Min(s, t, 2, 3)", lambda s, t: min(s, t, 2)),
        ("s - 2*min(t, 1)", lambda s, t: s - 2 * min(t, 1)),
        ("max(0, t) + max(1, s) / 2", lambda s, t: max(0, t) + Fraction(max(1, s)) / 2),
        ("max(max(0, t), -min(s, 3))", lambda s, t: max(0, t, -min(s, 3))),
        ("abs(t - s)", lambda s, t: abs(t - s)),
        ("(t - t)*s + min(2, 3)*t + 0*min(s, t)", lambda s, t: 2 * t),
    ],
)
def test_text_means_what_python_would(text, function):
    for a in map(Fraction, range(-7, 8, 2)):
        for b in map(Fraction, range(-8, 9, 3)):
            assert read(text).at((1, a, b)) == function(a, b)


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (2 * t + 1, "2*t + 1"),
        ((t - s) / 3, "t/3 - s/3"),
        (0.1 * t + 1 / 3, "t/10 + 0.3333333333333333"),
        (sympy.Float("0.1", 30) * t, "t/10"),
        (5 - sympy.Max(0, t - 2), "min(5, 7 - t)"),
        (sympy.Abs(t), "max(t, -t)"),
        (sympy.Symbol("t", positive=True), "t"),
        (sympy.Rational(1, 3), "1/3"),
    ],
)
def test_sympy_agrees_with_text(expression, text):
    assert read(expression) == read(text)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("t*t", "product of parameters is not linear"),
        ("s*max(0, t)", "not linear"),
        ("t**2", "power is not linear"),
        ("2^t", "power is not linear"),
        ("1/t", "dividing by a parameter"),
        ("sqrt(t)", "function 'sqrt' is not linear"),
        ("t/(1 - 1)", "divides by zero"),
        ("max(0, min(t, 1))", "mixes max and min"),
        ("max(0, t) - max(0, s)", "mixes max and min"),
        ("2t", "write 2\\*t"),
        ("1_000", "operator is missing"),
        ("u + 1", "'u' is not a parameter; the family has s, t"),
        ("nan", "not a parameter"),
        ("", "term is missing"),
        ("t +", "term is missing"),
        ("(t", "'\\)' is missing"),
        ("t)", "unexpected"),
        ("max()", "unexpected"),
        ("abs(s, t)", "one term"),
        ("t.real", "unexpected '.'"),
        ("\N{ARABIC-INDIC DIGIT THREE}", "unexpected"),
        (t * s, "not linear"),
        (t**2, "not linear"),
        (sympy.sin(t), "'sin' is not linear"),
        (sympy.Function("max")(t, 1), "not linear"),
        (sympy.pi * t, "'Pi' is not linear or rational"),
        (sympy.oo, "not linear or rational"),
        (True, "not a number"),
        (None, "not a number"),
        (["1", "2"], "has 3 numbers"),
        ({"max": []}, "at least one term"),
        ({"mean": [[0, 0, 0]]}, "'max' or 'min'"),
    ],
)
def test_refusals_name_the_place_and_the_cause(given, message):
    with pytest.raises(InputError, match=f"^here.*{message}"):
        read(given)


def test_text_is_never_run(tmp_path):
    with pytest.raises(InputError):
        read(f"open({str(tmp_path / 'made')!r}, 'w')")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "text",
    [
        "(" * 60 + "t" + ")" * 60,
        "t+" * 1_500 + "t",
        " " * 30_000 + "t",
        "1e99999999*t",
        "*".join(["1e1000"] * 11),
        "max(" + ",".join(f"{k}*t" for k in range(101)) + ")",
        "+".join(f"abs({2**k}*t)" for k in range(30)),
    ],
    ids=lambda text: text[:12],
)
def test_limits(text):
    with pytest.raises(LimitError):
        read(text)


numbers = st.fractions(-9, 9, max_denominator=6)


@given(st.sampled_from(["max", "min"]), st.lists(st.tuples(*[numbers] * 3), min_size=1, max_size=3))
def test_printed_values_read_back(pick, terms):
    value = extreme(pick, terms)
    assert read(value_text(value, ["s", "t"])) == value


@pytest.mark.parametrize(
    "given",
    [
        "t, (s + 1)/2",
        "(t, (s + 1)/2)",
        "[t; s/2 + 1/2]",
        "(t),\n(s + 1)/2\n",
        "t\n\ns/2 + 0.5",
        [t, "s/2 + 1/2"],
        {"B": (s + 1) / 2, "A": t},
        sympy.Matrix([t, (s + 1) / 2]),
    ],
)
def test_formulas(given):
    half = Fraction(1, 2)
    assert branches(given) == [((), ((0, 0, 1), (half, half, 0)))]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("t", "2 players, but the formula has 1 share"),
        ("t,,t", "3 shares"),
        ("t <= 1: t, t; t, s", "'t, s' is not a case"),
        ("t: t, t", "case 1: 't' is not an inequality"),
        ([{"payoff": [t, t]}], "case 1: expected an object with 'where'"),
        ({"A": t, "C": t}, "each of the players"),
        ([sympy.Piecewise((t, t * s > 0), (0, True)), 0], "entry 1.*not linear"),
    ],
)
def test_bad_formulas(given, message):
    with pytest.raises(InputError, match=message):
        branches(given)


def branches(formula):
    games = Family.from_values({"A": 0, "B": 0, "A+B": 1}, parameters={"s": [0, 1], "t": [0, 1]})
    return FormulaReader(games).branches(formula)
