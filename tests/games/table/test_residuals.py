"""Residuals against plain fractions: each is within its stated bound."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from exactnuc import Game
from exactnuc.games.masks import picked
from exactnuc.games.table.decimals import decimal_remainders
from exactnuc.games.table.encodings import ShortestDecimals
from exactnuc.games.table.residuals import RELATIVE_ERROR, PreciseTable


def awkward_floats():
    generator = np.random.default_rng(0)
    anything = generator.integers(0, 0x7FF0 << 48, 1000).view(float)
    usual = generator.standard_normal(4000) * 10.0 ** generator.integers(-10, 18, 4000)
    powers = np.concatenate((2.0 ** np.arange(-40, 60), 10.0 ** np.arange(-12, 20)))
    beside = [np.nextafter(powers, 0), np.nextafter(powers, np.inf)]
    short = generator.integers(-(10**6), 10**6, 500) / 100
    return np.concatenate((anything, usual, powers, *beside, short, [0, 5e-324, 2**50 + 0.25]))


def test_a_remainder_is_the_printed_decimal_less_the_float():
    floats = awkward_floats()
    for each, remainder in zip(floats.tolist(), decimal_remainders(floats).tolist(), strict=True):
        exact = Fraction(repr(each)) - Fraction(each)
        assert abs(Fraction(remainder) - exact) <= abs(exact) / 2**50 + Fraction(1, 2**1074)


def test_floats_in_bulk_mean_what_python_prints():
    floats, encoding = awkward_floats(), ShortestDecimals()
    printed = [Fraction(repr(each)) for each in floats.tolist()]
    numerators, denominator = encoding.over_one_denominator(floats)
    assert [Fraction(each, denominator) for each in numerators] == printed
    assert encoding.texts(floats) == list(map(str, printed))
    for start in range(0, len(floats), 2):
        common = encoding.common_denominator(floats[start : start + 2])
        assert all(common % each.denominator == 0 for each in printed[start : start + 2])


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("scale", "stored"),
    [
        (1, float),
        (Fraction(1, 10**12), float),
        (10**200, float),
        (2**59, round),
        (1, lambda value: value + Fraction(1, 3**50)),
    ],
)
def test_residuals_keep_their_bound(scale, stored, sign):
    rng, size = Random(0), 11
    shares = tuple(Fraction(rng.randint(-(10**9), 10**9), 10**9 + 7) * scale for _ in range(size))
    level = Fraction(scale, 3)
    tied = [sum(picked(s, shares)) + level for s in range(1, 1 << size)]
    values = [stored(sign * value * rng.choice([1, 1, 1, -1])) for value in tied]
    table = Game.from_values(values, order="binary").characteristic
    precise = PreciseTable(size, table.entries, table.encoding, table.magnitude())
    floats, absolute_error = precise.residuals(sign, shares, level)
    assert absolute_error * table.encoding.unit < scale * 2.0**-85
    for value, paid, found in zip(values, tied, floats[1:].tolist(), strict=True):
        exact = (sign * Fraction(str(value)) - paid) / table.encoding.unit
        assert 4 * abs(Fraction(found) - exact) <= RELATIVE_ERROR * abs(exact) + absolute_error
