"""The search of a table so small that a plain loop in integers is quicker than numpy's set-up."""

from collections.abc import Sequence
from fractions import Fraction
from operator import neg

import numpy as np

from exactnuc.exact.rationals import Vector, over_common_denominator
from exactnuc.games.coalitions import coalition_sums
from exactnuc.games.table.encodings import ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.scan import TableOracle, scrambled

MAX_SMALL_PLAYERS = 7

_SAMPLING_KEYS = scrambled(np.arange(1 << MAX_SMALL_PLAYERS)).tolist()


class SmallTableOracle(TableOracle):
    """For excesses without weights.

    Attributes:
        numerators: sign · v(S) over `denominator`, by coalition, from the empty one.
    """

    def __init__(
        self, size: int, entries: Entries, encoding: ValueEncoding, magnitude: Fraction, sign: int
    ) -> None:
        super().__init__(size, entries, encoding, magnitude, sign, None, None)
        values, self.denominator = encoding.over_one_denominator(entries.block(1, 1 << size))
        self.numerators = [0, *values] if sign == 1 else [0, *map(neg, values)]
        self._payoff: Vector = ()
        self._excesses: tuple[list[int], int] = [], 1

    def _excesses_at(self, payoff: Vector) -> tuple[list[int], int]:
        """Every coalition's excess, as numerators over one denominator. The latest are kept."""
        if payoff != self._payoff:
            shares, scale = over_common_denominator(payoff)
            paid = coalition_sums([share * self.denominator for share in shares])
            pairs = zip(self.numerators, paid, strict=True)
            numerators = [value * scale - total for value, total in pairs]
            self._payoff, self._excesses = payoff, (numerators, scale * self.denominator)
        return self._excesses

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        numerators, denominator = self._excesses_at(payoff)
        return Fraction(numerators[coalition], denominator)

    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        excesses, _ = self._excesses_at(payoff)
        outside = [coalition for coalition, total in enumerate(coalition_sums(normal)) if total]
        level = max(map(excesses.__getitem__, outside))
        tied = [coalition for coalition in outside if excesses[coalition] == level]
        return tied if len(tied) <= count else sorted(tied, key=_SAMPLING_KEYS.__getitem__)[:count]
