"""The search of a table so small that a plain loop in integers is quicker than numpy's set-up."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from exactnuc.exact.rationals import Vector, over_common_denominator
from exactnuc.games.coalitions import coalition_sums
from exactnuc.games.table.encodings import ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.scan import TableOracle, sample

MAX_SMALL_PLAYERS = 7


class SmallTableOracle(TableOracle):
    """For excesses without weights.

    Attributes:
        numerators: sign · v(S) over `denominator`, by coalition, from the empty one.
    """

    def __init__(
        self, size: int, entries: Entries, encoding: ValueEncoding, magnitude: Fraction, sign: int
    ) -> None:
        super().__init__(size, entries, encoding, magnitude, sign, None, None)
        ratios = [(0, 1), *map(encoding.ratio, entries.block(1, 1 << size).tolist())]
        self.denominator = lcm(*(bottom for _, bottom in ratios))
        self.numerators = [sign * top * (self.denominator // bottom) for top, bottom in ratios]

    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        shares, scale = over_common_denominator(payoff)
        paid = coalition_sums([share * self.denominator for share in shares])
        excesses = {
            coalition: self.numerators[coalition] * scale - paid[coalition]
            for coalition, is_outside in enumerate(coalition_sums(normal))
            if is_outside
        }
        level = max(excesses.values())
        tied = [coalition for coalition, excess in excesses.items() if excess == level]
        return tied if len(tied) <= count else sample(np.array(tied), count)
