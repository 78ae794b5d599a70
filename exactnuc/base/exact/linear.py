"""Ranks, spans and linear systems over the rationals."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress
from math import gcd
from operator import mul
from typing import Any, NamedTuple

from flint import fmpz_mat

from exactnuc.base.exact.rationals import Vector, in_lowest_terms, over_common_denominator

Row = Sequence[int]
Numbers = Sequence[Fraction | int]
Terms = dict[int, int]  # a row's entries that are not 0, by column

_FEW_PRODUCTS = 25  # up to here, flint's set-up costs more than it saves
_NARROW = 64  # up to this width, it does not pay to pass over a row's zeros
_SPARSE = 4  # the most terms for each column, on average, of a null basis that counts as sparse
_MOST_REWRITES = 4  # for each entry of a square matrix; past these, flint is quicker from scratch


def _matrix(rows: Sequence[Row], width: int) -> Any:
    entries = list(chain.from_iterable(rows))
    if width <= _NARROW or entries.count(0) < 0.9 * len(entries):
        return fmpz_mat(len(rows), width, entries)
    matrix = fmpz_mat(len(rows), width)
    for place in compress(range(len(entries)), entries):
        matrix[divmod(place, width)] = entries[place]
    return matrix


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


def _terms(row: Row) -> Terms:
    return {column: row[column] for column in compress(range(len(row)), row)}


def _row(terms: Terms, width: int) -> Row:
    row = [0] * width
    for column, entry in terms.items():
        row[column] = entry
    return tuple(row)


def _product(terms: Terms, vector: Row) -> int:
    return sum([entry * vector[column] for column, entry in terms.items()])


def _cancelled(terms: Terms, product: int, pivot: Terms, pivot_product: int) -> Terms:
    """The combination of two rows that is 0 on a vector, given their products with it."""
    found = {column: entry * pivot_product for column, entry in terms.items()}
    for column, entry in pivot.items():
        found[column] = found.get(column, 0) - entry * product
    divisor = gcd(*found.values())
    return {column: entry // divisor for column, entry in found.items() if entry}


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
    def terms(self) -> list[Terms]:
        return list(map(_terms, self))

    @cached_property
    def is_sparse(self) -> bool:
        """Whether the rows are long, and nearly all their entries are 0."""
        width = len(self[0]) if self else 0
        return width > _NARROW and sum(map(len, self.terms)) <= _SPARSE * width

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
            digits, place = [0] * len(counts), 1
            rows = map(dict.items, self.terms) if len(counts) > _NARROW else map(enumerate, self)
            for row in reversed(list(rows)):
                base = 1
                for column, entry in row:
                    digits[column] += place * entry
                    base += counts[column] * abs(entry)
                place *= base | 1  # odd, so that the low 64 bits still depend on every row
            packed = self._packings[counts] = tuple(digits)
        return packed


class _Pivot(NamedTuple):
    """A row that left a null basis: it is 0 on the vectors before `place`, but not on that one."""

    place: int
    terms: Terms
    product: int


class Span:
    """The linear span of some integer vectors, held as a basis of its null space.

    flint finds that basis from scratch, unless the span is wide. Then it is updated by a round of
    elimination for each new vector, which in a sparse basis changes only a few entries.

    Args:
        vectors: Those that span it.
        earlier: The span of the first few of them, if it is at hand.

    Attributes:
        pivots: One for each vector that raised the rank. None once flint has found a basis.
    """

    def __init__(self, vectors: Sequence[Row], earlier: "Span | None" = None) -> None:
        self.vectors = tuple(vectors)
        self.width = len(vectors[0])
        self.pivots: list[_Pivot] | None = None
        if self.width <= _NARROW or (basis := self._updated(earlier)) is None:
            basis = NullBasis(null_space(vectors, self.width))
        self.null_basis = basis
        self.null_basis.spanned_by = self.vectors

    def _updated(self, earlier: "Span | None") -> NullBasis | None:
        """The null basis by elimination, or None if its rows fill up."""
        width, pivots = self.width, []
        rows = earlier.null_basis.terms if earlier else [{column: 1} for column in range(width)]
        budget = _MOST_REWRITES * width * width
        for place in range(len(earlier.vectors) if earlier else 0, len(self.vectors)):
            vector, pivot, kept = self.vectors[place], None, []
            support = _terms(vector).keys()
            for row in rows:
                if support.isdisjoint(row.keys()) or not (product := _product(row, vector)):
                    kept.append(row)
                elif pivot is None:
                    pivots.append(pivot := _Pivot(place, row, product))
                else:
                    kept.append(_cancelled(row, product, pivot.terms, pivot.product))
                    budget -= len(row) + len(pivot.terms)
            if budget < 0:
                return None
            rows = kept
        if (earlier_pivots := earlier.pivots if earlier else []) is not None:
            self.pivots = earlier_pivots + pivots
        basis = NullBasis(_row(row, width) for row in rows)
        basis.terms = rows
        return basis

    @property
    def rank(self) -> int:
        return self.width - len(self.null_basis)

    def extended(self, vectors: Sequence[Row]) -> "Span":
        return Span([*self.vectors, *vectors], self)

    def coefficients(self, target: Row) -> tuple[list[int], int] | None:
        """Those with which `vectors` add up to the target, over a positive denominator.

        A vector in the span of those before it gets 0. None if the target lies outside the span.
        """
        if self.pivots is None:
            return whole_solution(transposed(self.vectors), target, len(self.vectors))
        numerators, denominator, rest = [0] * len(self.vectors), 1, list(target)
        for place, terms, product in reversed(self.pivots):
            if not (part := _product(terms, rest)):
                continue
            if (scale := abs(product) // gcd(part, product)) > 1:
                numerators = [scale * numerator for numerator in numerators]
                rest, denominator = [scale * entry for entry in rest], scale * denominator
            numerators[place] = times = scale * part // product
            for column, entry in _terms(self.vectors[place]).items():
                rest[column] -= times * entry
        return None if any(rest) else (numerators, denominator)

    @cached_property
    def _columns(self) -> list[Terms]:
        """The null basis, transposed."""
        columns: list[Terms] = [{} for _ in range(self.width)]
        for number, row in enumerate(self.null_basis.terms):
            for column, entry in row.items():
                columns[column][number] = entry
        return columns

    def project(self, vectors: Sequence[Row]) -> list[list[int]]:
        """Coordinates modulo the span: all zero exactly for a vector inside it."""
        if self.width <= _NARROW or not self.null_basis.is_sparse:
            return inner_products(vectors, self.null_basis)
        projected = [[0] * len(self.null_basis) for _ in vectors]
        for vector, coordinates in zip(vectors, projected, strict=True):
            for column, times in _terms(vector).items():
                for number, entry in self._columns[column].items():
                    coordinates[number] += times * entry
        return projected

    def lift(self, coordinates: Sequence[Fraction | int]) -> Vector:
        """The vector of the null space that has these coordinates."""
        return weighted_sum(self.null_basis, coordinates)
