from fractions import Fraction
from itertools import product
from math import gcd

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.base.exact import highs, programmes
from exactnuc.base.exact.engine import minimal_point
from exactnuc.base.exact.linear import Span, rank
from exactnuc.base.exact.programmes import Circuit, circuit_or_direction, minimise_last
from exactnuc.base.exact.rationals import dot, parse_rational, rational_text

VECTORS = st.lists(st.integers(-2, 2), min_size=4, max_size=4)
FLOORS = st.builds(lambda a, b: a + Fraction(b, 10**40), st.integers(-1, 1), st.integers(-3, 3))


@given(st.lists(st.tuples(VECTORS, st.integers(0, 1), FLOORS), min_size=12, max_size=25))
def test_a_confirmed_basis_is_the_engines_optimum(drawn):
    rows = [[*vector, last] for vector, last, _ in drawn] + [[0, 0, 0, 0, 1]]
    floors = [floor for *_, floor in drawn] + [-9]
    optimum, expected = minimise_last(rows, floors), minimal_point(rows[-1], rows, floors)
    if expected is None:
        assert optimum is None
        return
    assert optimum.point[-1] == expected[-1]
    assert all(dot(row, optimum.point) >= floor for row, floor in zip(rows, floors, strict=True))
    assert sum(weight * floors[row] for row, weight in optimum.duals.items()) == expected[-1]


@pytest.mark.parametrize("basis", [[], [0], [0, 2], [2, 3], [0, 3], [0, 1, 2, 3]])
def test_a_wrong_basis_from_floats_decides_nothing(basis, monkeypatch):
    monkeypatch.setattr(programmes, "SMALL_ENTRIES", 0)
    monkeypatch.setattr(highs.FloatProgramme, "active_rows", lambda _: basis)
    # The least ε above both 2 − x and x is 1.
    assert minimise_last([[1, 1], [-1, 1], [1, 0], [0, 1]], [2, 0, -5, -5]).point == (1, 1)


@given(st.lists(VECTORS, min_size=1, max_size=20), st.lists(VECTORS, max_size=3))
def test_either_answer_of_farkas_holds(strict, weak):
    answer = circuit_or_direction(strict, weak)
    if isinstance(answer, Circuit):
        weights = answer.strict + answer.weak
        assert min(weights) >= 0
        assert any(answer.strict)
        assert gcd(*weights) == 1
        assert all(dot(column, weights) == 0 for column in zip(*strict, *weak, strict=True))
        assert sum(map(bool, answer.strict)) <= rank(strict) + 1
    else:
        assert all(dot(vector, answer) > 0 for vector in strict)
        assert all(dot(vector, answer) >= 0 for vector in weak)


@given(st.lists(st.lists(st.integers(-3, 3), min_size=5, max_size=5), min_size=1, max_size=5))
def test_one_normal_tells_every_coalition_outside_a_span(vectors):
    normal = Span(vectors).null_basis.packed((1,) * 5)
    for coalition in product((0, 1), repeat=5):
        assert (dot(normal, coalition) == 0) == (rank([*vectors, coalition]) == rank(vectors))


def test_numbers_past_pythons_limit_on_digits():
    huge = Fraction(10**5000 + 1, 3)
    assert parse_rational(rational_text(huge), "here") == huge
    assert minimal_point([1], [[1]], [huge]) == (huge,)


@settings(derandomize=True, max_examples=50)  # HiGHS itself gives up on a rare one
@given(st.lists(st.tuples(VECTORS, st.integers(-3, 3)), min_size=15, max_size=25), st.data())
def test_large_coordinates_and_free_variables_do_not_need_the_engine(drawn, data):
    """Its fallback is right but slow. Here ε ≥ 0 holds alone at an unbounded optimal face."""
    scale = data.draw(st.sampled_from([1, 10**11]))
    rows = [[scale, *(scale * a for a in vector), 1] for vector, _ in drawn] + [[0] * 5 + [1]]
    floors = [floor for _, floor in drawn] + [0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(programmes, "minimal_point", lambda *_: pytest.fail("the engine was needed"))
        assert minimise_last(rows, floors).point[-1] == 0
