"""Exact comparison of a table's coalitions whose excesses floats cannot tell apart."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactnuc.exact.rationals import Ratio, Vector, over_common_denominator
from exactnuc.games.oracle import ExcessWeights
from exactnuc.games.table.encodings import Array, ValueEncoding
from exactnuc.games.table.excesses import half_sums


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

    def worst(self, coalitions: Array, entries: Array) -> tuple[Fraction, Array]:
        """The largest excess, and all the coalitions that have it."""
        if len(coalitions) == 1:
            return Fraction(*self._excesses(coalitions, entries)[0]), coalitions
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
