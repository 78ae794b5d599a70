"""All excesses at one payoff as machine numbers: exact in int64, or floats with an error bound.

A table is a matrix whose columns are the coalitions of the first half of the players, and whose
rows are those of the second half. Then payoff(S) is a column's sum plus a row's.
Where floats cannot tell two excesses apart, a tie-breaker compares them exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

import numpy as np

from exactnuc.base.exact.rationals import Ratio, Vector, over_common_denominator
from exactnuc.games.oracle import ExcessWeights
from exactnuc.games.table.encodings import Array, Numerators, ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.workers import BLOCK, ranges

_INT64 = 1 << 63
FLOAT_BITS = 900  # readings stay below 2^900, far from overflow
_UNDERFLOW = 2.0**-1000
_ONE_ROW_PLAYERS = 10


def column_players(size: int) -> int:
    return min(size, max(_ONE_ROW_PLAYERS, (size + 1) // 2))


def half_sums(vector: Sequence[Any], dtype: type) -> tuple[Array, Array]:
    """The vector's sum over each column, and over each row, by doubling."""
    split = column_players(len(vector))
    halves = []
    for half in (vector[:split], vector[split:]):
        sums: Array = np.zeros(1 << len(half), dtype=dtype)
        for player, entry in enumerate(half):
            sums[1 << player : 2 << player] = sums[: 1 << player] + entry
        halves.append(sums)
    return halves[0], halves[1]


def comparable_sums(vector: Sequence[int]) -> tuple[Array, Array]:
    """int64 arrays such that vector(S) has the sign of columns[j] − rows[r], at any size."""
    fits = sum(map(abs, vector)) < _INT64
    columns, rows = half_sums(vector, np.int64 if fits else object)
    if fits:
        return columns, -rows
    ranks = np.unique(np.concatenate((columns, -rows)), return_inverse=True)[1]
    return ranks[: len(columns)], ranks[len(columns) :]


@dataclass(frozen=True)
class Divisors:
    """w(S) over the least w, as floats: listed by row and column, or else |S|."""

    listed: Array | None

    def at(self, rows: Array, width: int) -> Array:
        if self.listed is not None:
            chosen: Array = self.listed[rows]
            return chosen
        sizes = np.bitwise_count(rows)[:, None] + np.bitwise_count(np.arange(width))
        divisors: Array = np.maximum(sizes, 1.0)
        return divisors


@dataclass(frozen=True)
class ExcessEvaluator:
    """Reads (factor · entry − column's sum − row's sum) / divisor, which is `scale` · excess."""

    encoding: ValueEncoding
    factor: int | float
    columns: Array
    rows: Array
    divisors: Divisors | None
    scale: Fraction = Fraction(1)
    relative_error: float = 0
    absolute_error: float = 0

    @property
    def is_exact(self) -> bool:
        return self.columns.dtype.kind == "i"

    def _before_rows(self, entries: Array, out: Array | None = None) -> Array:
        values = self.encoding.in_units(entries)
        if self.factor == -1:
            return np.subtract(-self.columns, values, out=out)
        if self.factor != 1:
            values = np.multiply(values, self.factor, out=out)
        return np.subtract(values, self.columns, out=out)

    def readings(self, entries: Array, rows: Array) -> Array:
        readings = self._before_rows(entries)
        readings -= self.rows[rows, None]
        if self.divisors:
            readings /= self.divisors.at(rows, len(self.columns))
        return readings

    def least_reading(self, scaled_excess: Any) -> Any:
        """No coalition whose scaled excess is at least this reads lower."""
        if self.is_exact:
            return int(scaled_excess)
        near = float(scaled_excess)
        return near - self.relative_error * abs(near) - self.absolute_error

    def least_rival(self, reading: Any) -> Any:
        """No coalition reads lower than this and has as large an excess as one that reads so."""
        # Once from the reading down to its excess, and once from there to the rival's reading.
        return self.least_reading(self.least_reading(reading))

    def spread(self, reading: Any) -> Fraction:
        """No two scaled excesses differ by more, if they read from `least_rival` up to this."""
        # The readings lie within two errors of each other, and each is off by one. Twice that
        # covers the change in the relative error across so short a range.
        return 8 * Fraction(self.relative_error * abs(float(reading)) + self.absolute_error)

    def row_maxima(self, entries: Entries, start: int, stop: int) -> Array:
        """The largest reading in each row from one coalition to another."""
        width = len(self.columns)
        scratch = np.empty((min(BLOCK, stop - start) // width, width), dtype=self.columns.dtype)
        maxima = []
        for first, last in ranges(start, stop, BLOCK):
            block = entries.block(first, last).reshape(-1, width)
            if self.divisors:
                rows = np.arange(first // width, last // width)
                maxima.append(self.readings(block, rows).max(axis=1))
            else:
                best = self._before_rows(block, scratch).max(axis=1)
                maxima.append(best - self.rows[first // width : last // width])
        return np.concatenate(maxima)


def rough_evaluator(
    payoff: Sequence[float], encoding: ValueEncoding, factor: float, divisors: Divisors | None
) -> ExcessEvaluator:
    """An evaluator with no error bound, for a payoff in the encoding's units."""
    return ExcessEvaluator(encoding, factor, *half_sums(payoff, float), divisors)


def rigorous_evaluator(
    payoff: Vector,
    encoding: ValueEncoding,
    magnitude: Fraction,
    sign: int,
    divisors: Divisors | None,
) -> ExcessEvaluator:
    """The exact evaluator if a bound shows that nothing overflows, and else one in floats."""
    shares = [share / encoding.unit for share in payoff]
    numerators, denominator = over_common_denominator(shares)
    total = Fraction(sum(map(abs, numerators)), denominator)
    reach = max(magnitude / encoding.unit, Fraction(1)) + total
    if isinstance(encoding, Numerators) and not divisors and reach * denominator < _INT64:
        sums = half_sums(numerators, np.int64)
        return ExcessEvaluator(
            encoding, sign * denominator, *sums, None, denominator / encoding.unit
        )
    shrink = Fraction(1, 1 << max(0, int(reach).bit_length() - FLOAT_BITS))
    floats = [float(share * shrink) for share in shares]
    # A reading takes at most n + 6 roundings of 2^−53, each relative to (|v| + Σ|x|) / w, and
    # that is at most |excess| + 2Σ|x| as w ≥ 1. The bound below has a margin of four.
    relative = (len(payoff) + 8) * 2.0**-51
    return replace(
        rough_evaluator(floats, encoding, sign * float(shrink), divisors),
        scale=shrink / encoding.unit,
        relative_error=relative,
        absolute_error=2 * relative * float(total * shrink) + _UNDERFLOW,
    )


@dataclass(frozen=True)
class ExactTieBreaker:
    """Exact excesses at one payoff. Times `scale`, none is too large for a float."""

    payoff: Vector
    encoding: ValueEncoding
    sign: int
    weights: ExcessWeights | None
    scale: Fraction

    @cached_property
    def _sums(self) -> tuple[Array, Array, int]:
        numerators, denominator = over_common_denominator(self.payoff)
        return *half_sums(numerators, object), denominator

    @cached_property
    def _column_ranks(self) -> Array:
        return np.unique(self._sums[0], return_inverse=True)[1]

    def _excesses(self, coalitions: Array, entries: Array) -> list[Ratio]:
        columns, rows, denominator = self._sums
        paid = columns[coalitions % len(columns)] + rows[coalitions // len(columns)]
        values = map(self.encoding.ratio, entries.tolist())
        excesses = [
            (self.sign * denominator * top - share * bottom, denominator * bottom)
            for (top, bottom), share in zip(values, paid.tolist(), strict=True)
        ]
        if self.weights is None:
            return excesses
        pairs = zip(excesses, map(self.weights.of, coalitions.tolist()), strict=True)
        return [(top * w.denominator, bottom * w.numerator) for (top, bottom), w in pairs]

    def _gaps(self, excesses: list[Ratio]) -> Array:
        """Each less the first. Python rounds a quotient correctly, so no order is reversed."""
        (first, below), (up, down) = excesses[0], self.scale.as_integer_ratio()
        down *= below
        return np.array([(a * below - first * b) * up / (b * down) for a, b in excesses])

    def keys(self, coalitions: Array, entries: Array) -> Array:
        """Floats in the order of the excesses, however close those are to each other."""
        return self._gaps(self._excesses(coalitions, entries))

    def _are_tied(self, entries: Array, spread: Fraction) -> bool:
        """Whether the spread is less than the gap between any two unequal excesses.

        With D a common denominator of the values and the shares, that gap is at least 1/D, and per
        capita at least 1/(D · n²).
        """
        common = self.encoding.common_denominator(entries)
        if common is None or (self.weights and self.weights.listed):
            return False
        sizes = len(self.payoff) ** 2 if self.weights else 1
        return spread * lcm(common, self._sums[2]) * sizes < 1

    def worst(self, coalitions: Array, entries: Array, spread: Fraction) -> tuple[Fraction, Array]:
        """The largest excess, and all that have it. No two differ by more than the spread."""
        if len(coalitions) == 1 or self._are_tied(entries, spread):
            return Fraction(*self._excesses(coalitions[:1], entries[:1])[0]), coalitions
        # Among those of one row, value and weight, the least column sum wins: ties cost no loop.
        width = len(self._column_ranks)
        kinds = np.unique(entries, return_inverse=True)[1] << 32 | coalitions // width << 16
        if self.weights:
            kinds |= coalitions if self.weights.listed else np.bitwise_count(coalitions)
        _, groups = np.unique(kinds, return_inverse=True)
        ranks = self._column_ranks[coalitions % width]
        least = np.full(groups.max() + 1, width)
        np.minimum.at(least, groups, ranks)
        winners = np.flatnonzero(ranks == least[groups])
        representatives = np.empty_like(least)
        representatives[groups[winners]] = winners

        excesses = self._excesses(coalitions[representatives], entries[representatives])
        gaps = self._gaps(excesses)
        rivals = {at: Fraction(*excesses[at]) for at in np.flatnonzero(gaps == gaps.max()).tolist()}
        level = max(rivals.values())
        at_level = np.isin(groups[winners], [at for at, it in rivals.items() if it == level])
        return level, coalitions[winners[at_level]]
