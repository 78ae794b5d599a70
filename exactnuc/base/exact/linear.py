"""Ranks, spans and linear systems over the rationals."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import mul
from typing import Any

from flint import fmpz_mat

from exactnuc.base.exact.rationals import Vector, in_lowest_terms, over_common_denominator

Row = Sequence[int]
Numbers = Sequence[Fraction | int]

_FEW_PRODUCTS = 25  # up to here, flint's set-up costs more than it saves


def _matrix(rows: Sequence[Row], width: int) -> Any:
    return fmpz_mat(len(rows), width, list(chain.from_iterable(rows)))


def transposed(rows: Sequence[Row]) -> list[Row]:
    return list(zip(*rows, strict=True))


def rank(rows: Sequence[Row]) -> int:
    return int(_matrix(rows, len(rows[0])).rank()) if rows else 0


def null_space(rows: Sequence[Row], width: int) -> list[tuple[int, ...]]:
    """An integer basis of the vectors that are orthogonal to every row."""
    padded, nullity = _matrix(rows, width).nullspace()
    return [
        in_lowest_terms([int(padded[row, column]) for row in range(width)])
        for column in range(nullity)
    ]


def inner_products(left: Sequence[Row], right: Sequence[Row]) -> list[list[int]]:
    """For each vector on the left, its product with each on the right."""
    if len(left) * len(right) <= _FEW_PRODUCTS:
        return [[sum(map(mul, row, column)) for column in right] for row in left]
    width = len(left[0])
    product = _matrix(left, width) * _matrix(right, width).transpose()
    return [[int(entry) for entry in row] for row in product.tolist()]


def whole_solution(rows: Sequence[Row], sides: Row, width: int) -> tuple[list[int], int] | None:
    """What `solve_system` finds, as numerators over a positive denominator."""
    augmented = [[*row, side] for row, side in zip(rows, sides, strict=True)]
    echelon, pivot, pivots = _matrix(augmented, width + 1).rref()
    sign = -1 if pivot < 0 else 1  # Every row's pivot is the same number.
    numerators = [0] * width
    column = 0
    for row in range(pivots):
        while not echelon[row, column]:
            column += 1
        if column == width:
            return None
        numerators[column] = sign * int(echelon[row, width])
    return numerators, sign * int(pivot)


def solve_system(rows: Sequence[Row], sides: Sequence[Fraction | int], width: int) -> Vector | None:
    """A solution of rows · x = sides, with free unknowns at 0, or None if there is none."""
    whole_sides, scale = over_common_denominator(sides)
    if (solution := whole_solution(rows, whole_sides, width)) is None:
        return None
    numerators, denominator = solution
    return tuple(Fraction(numerator, denominator * scale) for numerator in numerators)


def only_solution(rows: Sequence[Row], sides: Row) -> Vector | None:
    """The x with rows · x = sides, or None if the square matrix is singular."""
    try:
        solution = _matrix(rows, len(rows)).solve(_matrix([[side] for side in sides], 1))
    except ZeroDivisionError:
        return None
    return tuple(Fraction(int(entry.p), int(entry.q)) for entry in solution.entries())


def combination(vectors: Sequence[Row], target: Sequence[Fraction | int]) -> Vector | None:
    """Coefficients with which the vectors add up to the target, preferring the first vectors."""
    return solve_system(transposed(vectors), target, len(vectors))


def weighted_sum(vectors: Sequence[Row], weights: Sequence[Fraction | int]) -> Vector:
    numerators, denominator = over_common_denominator(weights)
    (sums,) = inner_products([numerators], transposed(vectors))
    return tuple(Fraction(entry, denominator) for entry in sums)


class NullBasis(tuple[Row, ...]):
    """Integer rows z that say which vectors lie outside a span: those on which some z is not 0.

    Attributes:
        spanned_by: The vectors of the span, if the rows were made from those.
    """

    spanned_by: tuple[Row, ...] = ()

    def extends(self, other: "NullBasis") -> bool:
        """True only if this span is known to hold the other."""
        earlier = other.spanned_by
        return bool(earlier) and self.spanned_by[: len(earlier)] == earlier

    @cached_property
    def _packings(self) -> dict[tuple[int, ...], tuple[int, ...]]:
        return {}

    def packed(self, counts: tuple[int, ...]) -> tuple[int, ...]:
        """One row that is 0 on a coalition exactly if all the rows are.

        Each row is a digit of it, in a base that exceeds the row's sum over any coalition.
        `counts` is the most that each entry of a coalition's vector can be. The entries grow long,
        so this suits a search in exact integers, and not a solver that works in floats.
        """
        if (packed := self._packings.get(counts)) is None:
            digits = [0] * len(counts)
            for row in self:
                # Odd, so that the low 64 bits still depend on every row.
                base = (sum(map(mul, counts, map(abs, row))) + 1) | 1
                digits = [high * base + low for high, low in zip(digits, row, strict=True)]
            packed = self._packings[counts] = tuple(digits)
        return packed


class Span:
    """The linear span of some integer vectors, held as a basis of its null space."""

    def __init__(self, vectors: Sequence[Row]) -> None:
        self.vectors = tuple(vectors)
        self.width = len(vectors[0])
        self.null_basis = NullBasis(null_space(vectors, self.width))
        self.null_basis.spanned_by = self.vectors

    @property
    def rank(self) -> int:
        return self.width - len(self.null_basis)

    def extended(self, vectors: Sequence[Row]) -> "Span":
        return Span([*self.vectors, *vectors])

    def project(self, vectors: Sequence[Row]) -> list[list[int]]:
        """Coordinates modulo the span: all zero exactly for a vector inside it."""
        return inner_products(vectors, self.null_basis)

    def lift(self, coordinates: Sequence[Fraction | int]) -> Vector:
        """The vector of the null space that has these coordinates."""
        return weighted_sum(self.null_basis, coordinates)
