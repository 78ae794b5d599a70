from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.base.exact import engine, simplex
from exactnuc.base.exact.linear import rank
from exactnuc.base.exact.rationals import dot, over_common_denominator

needs_cddlib = pytest.mark.skipif(engine.ENGINE == simplex.ENGINE, reason="cddlib is missing")
each_engine = pytest.mark.parametrize("solver", [engine, simplex], ids=["in use", "simplex"])

# Few values make ties, dependent rows and degenerate vertices common.
SMALL = st.sampled_from([0, 1, -1, 0, 1, 2])
AWKWARD = SMALL | st.sampled_from([Fraction(-2, 3), 10**30, 1 + Fraction(1, 10**40)])


@st.composite
def programmes(draw):
    """Vectors, a number for each, and a target, which is often in their cone."""
    numbers = draw(st.sampled_from([SMALL, AWKWARD]))
    width = draw(st.integers(1, 4))
    vector = st.lists(numbers, min_size=width, max_size=width)
    vectors = draw(st.lists(vector, min_size=1, max_size=9))
    weights = [abs(draw(SMALL)) for _ in vectors]
    inside = [dot(column, weights) for column in zip(*vectors, strict=True)]
    return vectors, [draw(numbers) for _ in vectors], draw(st.just(inside) | vector)


def rank_of(vectors):
    return rank([over_common_denominator(vector)[0] for vector in vectors])


@needs_cddlib
@settings(max_examples=max(300, settings().max_examples))
@given(programmes())
def test_the_engines_find_the_same_optimal_values(programme):
    vectors, numbers, target = programme

    def values(solver):
        point = solver.minimal_point(target, vectors, numbers)
        weights = solver.maximal_weights(numbers, vectors, target)
        return point and dot(target, point), weights and dot(numbers, weights)

    assert values(simplex) == values(engine)


@each_engine
@settings(max_examples=max(150, settings().max_examples))
@given(programme=programmes())
def test_the_answers_prove_each_other_optimal_and_the_weights_are_a_vertex(solver, programme):
    vectors, numbers, target = programme
    point = solver.minimal_point(target, vectors, numbers)
    weights = solver.maximal_weights(numbers, vectors, target)
    assert (point is None) == (weights is None)
    if point is not None:
        assert all(dot(row, point) >= floor for row, floor in zip(vectors, numbers, strict=True))
        assert min(weights) >= 0
        assert [dot(column, weights) for column in zip(*vectors, strict=True)] == target
        assert dot(target, point) == dot(numbers, weights)
        used = [vector for vector, weight in zip(vectors, weights, strict=True) if weight]
        assert rank_of(used) == len(used)


@each_engine
def test_programmes_without_an_optimum(solver):
    assert solver.minimal_point([1], [[1], [-1]], [1, 0]) is None  # 1 ≤ x ≤ 0
    assert solver.minimal_point([-1], [[1]], [0]) is None  # x grows for ever
    assert solver.minimal_point([0, 1], [[1, 0], [-1, 0]], [1, 0]) is None  # and so is the dual
    assert solver.maximal_weights([0], [[1]], [-1]) is None
    assert solver.maximal_weights([1, 0], [[1], [-1]], [0]) is None


@each_engine
def test_free_variables_repeated_equations_and_huge_numbers(solver):
    assert solver.minimal_point([1, 1], [[1, 0], [0, 2]], [-3, -1]) == (-3, Fraction(-1, 2))
    assert solver.minimal_point([1, 0], [[1, 0]], [-3])[0] == -3
    assert solver.maximal_weights([1, 3], [[1, 1, 0], [2, 2, 0]], [4, 4, 0]) == (0, 2)
    huge = 10**5000
    assert solver.minimal_point([1], [[huge], [huge + 1]], [1, 1]) == (Fraction(1, huge),)


# Beale (1955): maximise 3/4 a − 150 b + 1/50 c − 6 d, subject to three inequalities.
BEALE_GAINS = [Fraction(3, 4), -150, Fraction(1, 50), -6]
BEALE_COLUMNS = [
    [Fraction(1, 4), Fraction(1, 2), 0],
    [-60, -90, 0],
    [Fraction(-1, 25), Fraction(-1, 50), 1],
    [9, 3, 0],
]
SLACKS = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


class Cycle(Exception):
    pass


class Watched(simplex.Tableau):
    """Beale's programme, started from its slack variables, where the cycle begins."""

    def __init__(self):
        super().__init__([*BEALE_COLUMNS, *SLACKS], [0, 0, 1])
        self.basis = [4, 5, 6]
        self.seen = []

    def pivot(self, row, column):
        if set(self.basis) in self.seen:
            raise Cycle
        self.seen.append(set(self.basis))
        super().pivot(row, column)


class Naive(Watched):
    """Of tied rows, the first leaves."""

    def leaving_row(self, column, tie_breakers):
        return super().leaving_row(column, tie_breakers[:1])


def test_beales_example_cycles_only_without_the_lexicographic_rule():
    gains = [*BEALE_GAINS, 0, 0, 0]
    optimum = (Fraction(1, 25), 0, 1, 0)
    with pytest.raises(Cycle):
        Naive().maximise(gains)
    tableau = Watched()
    tableau.maximise(gains)
    assert tableau.weights()[:4] == optimum
    assert simplex.maximal_weights(gains, [*BEALE_COLUMNS, *SLACKS], [0, 0, 1])[:4] == optimum
