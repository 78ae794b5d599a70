"""Rounding a table by blocks gives what Python's rounding of each exact value gives."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.games.building import rounded_table
from exactnuc.games.table import rounding


def assert_rounds(values, places):
    exact = [Fraction(str(value)) for value in values]
    expected = [round(value, places) for value in exact]
    given = Game.from_values(values, order="binary").characteristic
    table, changed = rounded_table(given, places)
    assert list(table.values()) == expected
    assert changed == sum(a != b for a, b in zip(exact, expected, strict=True))
    # A values file states its denominator, so that must be the same too.
    listed = Game.from_values(expected, order="binary").characteristic
    assert (type(table.encoding), table.encoding.unit) == (
        type(listed.encoding),
        listed.encoding.unit,
    )
    return given


@pytest.mark.parametrize("places", [0, 2, 6, 22])
@pytest.mark.parametrize("digits", [1, 8, 13, 15, 16, 18])
def test_ties_and_the_floats_beside_them(places, digits, monkeypatch):
    monkeypatch.setattr(rounding, "_BLOCK", 100)
    units = np.random.default_rng([places, digits]).integers(-(10**digits), 10**digits, 73)
    ties = np.array([float(f"{unit}.5e-{places}") for unit in units])
    wholes = np.array([float(f"{unit}e-{places}") for unit in units])
    above, below = np.nextafter(ties, np.inf), np.nextafter(ties, -np.inf)
    others = [np.nextafter(above, np.inf), np.nextafter(wholes, 0), ties / 3]
    given = assert_rounds(np.concatenate([ties, above, below, wholes, *others]).tolist(), places)
    assert rounding.rounded_in_int64(given, places)


NUMBERS = [
    st.floats(allow_nan=False, allow_infinity=False),
    st.floats(-1e12, 1e12),
    st.floats(-1e-300, 1e-300),
    st.integers(-(2**63), 2**63),
    st.integers(-999, 999).map(lambda k: k / 200),
    st.fractions(-5, 5, max_denominator=40),
    st.integers(-(2**62), 2**62).map(lambda k: Fraction(k, 3 * 10**17)),
]


@given(
    st.sampled_from(NUMBERS).flatmap(lambda each: st.lists(each, min_size=3, max_size=3)),
    st.integers(0, 25),
)
def test_any_numbers(values, places):
    assert_rounds(values, places)
