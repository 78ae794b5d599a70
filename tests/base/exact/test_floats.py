from fractions import Fraction as F

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Family, Game, InputError, audit, verify
from exactnuc.base.exact.rationals import to_rational

LONG = "0.1234567890123456789012345678901234567"


@pytest.mark.parametrize("options", [{"legacy": "1.13"}, {"precision": 2, "floatmode": "fixed"}])
def test_print_options_change_nothing(options):
    game = Game.from_values([0, 0, 1], order="binary")
    near = np.array([0.5 + 1e-14, 0.5 - 1e-14])
    with np.printoptions(**options):
        assert to_rational(np.float64(1 / 3), "x") == F("0.3333333333333333")
        assert to_rational(np.float32(1 / 3), "x") == F("0.33333334")
        assert to_rational(np.float16(0.1), "x") == F("0.1")
        assert to_rational(np.longdouble("0.1"), "x") == F("0.1")
        assert not verify(game, near)
        assert audit(game, near).verdict == "rounded"


def test_print_options_make_no_member_of_a_number_near_1():
    frame = pd.DataFrame({"a": [1 + 1e-14, 0, 1], "b": [0.0, 1.0, 1.0], "value": [1, 2, 5]})
    with np.printoptions(legacy="1.13"):
        assert Game.from_mapping(frame.round()).value(["a", "b"]) == 5
        with pytest.raises(InputError):
            Game.from_mapping(frame)


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_a_double_means_the_same_in_every_library(double):
    for convert in (np.float64, sympy.Float, mpmath.mpf):
        assert to_rational(convert(double), "x") == F(repr(double))


@pytest.mark.parametrize("text", ["0.1", "-0.5", LONG, f"-{LONG}e-400", "1e400", str(2**70)])
def test_more_precision_keeps_every_digit(text):
    assert to_rational(sympy.Float(text, 40), "x") == F(text)
    with mpmath.workdps(40):
        assert to_rational(mpmath.mpf(text), "x") == F(text)


def test_digits_outlast_the_precision_that_made_them():
    with mpmath.workdps(60):
        number = mpmath.mpf(LONG)
    assert to_rational(number, "x") == F(LONG)


@given(st.integers(1, 2**80), st.integers(-200, 200), st.integers(5, 120))
def test_the_decimal_gives_the_float_back(mantissa, exponent, precision):
    with mpmath.workprec(precision):
        number = mpmath.ldexp(mpmath.mpf(mantissa), exponent)
        read = to_rational(number, "x")
        assert mpmath.fdiv(read.numerator, read.denominator) == number


def test_games_and_families_keep_the_digits():
    number = sympy.Float(0.1 + 0.2)
    expected = F("0.30000000000000004")
    assert Game.from_values([0, 0, number], order="binary").value([1, 2]) == expected
    values = [0, 0, number * sympy.Symbol("t")]
    family = Family.from_values(values, order="binary", parameters={"t": [0, 1]})
    assert family.at(1).value([1, 2]) == expected


@pytest.mark.parametrize("make", [mpmath.mpf, sympy.Float, np.float32, float])
@pytest.mark.parametrize("text", ["inf", "-inf", "nan"])
def test_what_is_not_finite_is_refused(make, text):
    with pytest.raises(InputError, match="the place"):
        to_rational(make(text), "the place")


def test_a_huge_exponent_is_refused():
    with pytest.raises(InputError, match="exponent"):
        to_rational(mpmath.ldexp(1, 10**12), "x")
