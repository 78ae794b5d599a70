"""Excesses less a level, to twice the precision of a float.

A table from an optimiser has thousands of excesses that differ only by rounding. Floats cannot
order them. What is left of each, once a payoff and a level near the true ones are subtracted, is
small, and floats can order that. To subtract with so little error, each number is held as two
floats, as in Dekker (1971).
"""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.table.encodings import Array, ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.excesses import FLOAT_BITS, half_sums
from exactnuc.games.table.workers import ranges

RELATIVE_ERROR = 2.0**-49
_BATCH = 1 << 13  # entries whose many temporary arrays all stay in the cache


class Residuals(NamedTuple):
    """A float for each coalition, from the empty one, in the units of the table's encoding.

    Each is off by at most RELATIVE_ERROR of its true size, plus `absolute_error`.
    """

    floats: Array
    absolute_error: float


class PreciseTable:
    """A table's values, each as its nearest float and the remainder. Those are found just once."""

    def __init__(
        self, size: int, entries: Entries, encoding: ValueEncoding, magnitude: Fraction
    ) -> None:
        self._size, self._entries, self._encoding = size, entries, encoding
        self._magnitude = magnitude

    @cached_property
    def _remainders(self) -> Array:
        remainders = np.empty(1 << self._size)
        for start, stop in ranges(0, len(remainders), _BATCH):
            remainders[start:stop] = self._encoding.remainders(self._entries.block(start, stop))
        return remainders

    def residuals(self, sign: int, shares: Vector, constant: Fraction) -> Residuals | None:
        """sign · v(S) − shares(S) − constant. None near the ends of the range of floats.

        Let M be the largest value plus the sizes of the shares and the constant. Each of those
        terms is split into a multiple of a grid g, a power of two from 2^−51 M to 2^−49 M, and a
        fine part of at most g/2. Sums on the grid stay below 2^53 g, so they are exact. Then

            residual = (nearest float − sum on the grid) + (remainder − sum of fine parts).

        The terms in the second bracket add up to at most F = (n + 2) · 2^−50 M in size. It takes
        at most n + 4 roundings of 2^−53 F, and the remainder is off by at most 2^−100 M. The first
        bracket is at most |residual| + F, and is rounded once, as is the sum. With n ≤ 30 the error
        is below 2^−51 |residual| + 2^−92 M. The bound that is returned has a margin of four.
        """
        unit = self._encoding.unit
        terms = [sign * term / unit for term in (*shares, constant)]
        reach = self._magnitude / unit + sum(map(abs, terms))
        bits = reach.numerator.bit_length() - reach.denominator.bit_length()
        if not reach or abs(bits) >= FLOAT_BITS:
            return None
        grid = Fraction(2) ** (bits - 50)
        on_grid = [round(term / grid) * grid for term in terms]
        columns, rows = _sums(on_grid)
        fine_columns, fine_rows = _sums([a - b for a, b in zip(terms, on_grid, strict=True)])

        width = len(columns)
        floats, remainders = np.empty((len(rows), width)), self._remainders.reshape(-1, width)
        for first, last in ranges(0, len(rows), max(_BATCH // width, 1)):
            entries = self._entries.block(first * width, last * width).reshape(-1, width)
            coarse = self._encoding.in_units(entries) - (columns + rows[first:last, None])
            fine = remainders[first:last] - (fine_columns + fine_rows[first:last, None])
            floats[first:last] = sign * (coarse + fine)
        return Residuals(floats.ravel(), float(reach) * 2.0**-90)


def _sums(terms: list[Fraction]) -> tuple[Array, Array]:
    """The sums by column and by row. The last term is no player's, and is added to every row."""
    columns, rows = half_sums(list(map(float, terms[:-1])), float)
    return columns, rows + float(terms[-1])
