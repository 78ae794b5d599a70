"""Wide spans, whose null bases are updated by elimination, against flint."""

import random
from operator import mul

import pytest

from exactnuc.base.exact import linear
from exactnuc.base.exact.linear import Span, inner_products, rank, transposed, whole_solution

WIDTH = 70


def drawn(draw, members):
    vector = [0] * WIDTH
    for column in draw.sample(range(WIDTH), members):
        vector[column] = draw.choice([1, 1, 1, 2, 3])
    return tuple(vector)


def combined(vectors, weights):
    return [sum(map(mul, column, weights)) for column in transposed(vectors)]


@pytest.mark.parametrize("most_rewrites", [0, 0.05, 4])
@pytest.mark.parametrize("members", [1, 2, 5, WIDTH - 1])
def test_a_wide_span_grows_as_flints_does(members, most_rewrites, monkeypatch):
    monkeypatch.setattr(linear, "_MOST_REWRITES", most_rewrites)
    draw = random.Random(members)
    span = Span([drawn(draw, WIDTH)])
    for _ in range(8):
        new = [drawn(draw, members) for _ in range(draw.randint(1, 20))]
        span = span.extended([*new, new[0]])
        assert span.rank == rank(span.vectors)
        assert rank(span.null_basis) == WIDTH - span.rank
        if not span.null_basis:
            break
        assert not any(map(any, inner_products(span.vectors, span.null_basis)))
        probes = [drawn(draw, members) for _ in range(3)] + new[:1]
        assert span.project(probes) == inner_products(probes, span.null_basis)
        normal = span.null_basis.packed((3,) * WIDTH)
        for probe in probes:
            is_inside = rank([*span.vectors, probe]) == span.rank
            assert (sum(map(mul, normal, probe)) == 0) == is_inside
            assert (span.coefficients(probe) is not None) == is_inside

        target = combined(span.vectors, [draw.randint(-3, 3) for _ in span.vectors])
        tops, bottom = span.coefficients(target)
        assert combined(span.vectors, tops) == [bottom * entry for entry in target]
        flints, below = whole_solution(transposed(span.vectors), target, len(span.vectors))
        assert bottom > 0
        assert [top * below for top in tops] == [top * bottom for top in flints]


def test_coefficients_may_be_fractions():
    pairs = [[int(k in pair) for k in range(WIDTH)] for pair in [(0, 1), (1, 2), (0, 2)]]
    assert Span(pairs).coefficients([1] + [0] * (WIDTH - 1)) == ([1, -1, 1], 2)


def test_a_long_matrix_of_nearly_all_zeros_is_read_rightly():
    rows = [[(k + 1) * (column == WIDTH - 1 - k) for column in range(WIDTH)] for k in range(WIDTH)]
    assert linear.solve_system(rows, range(1, WIDTH + 1), WIDTH) == (1,) * WIDTH
