"""The filter for rationals that are known by their nearest floats. It skips by a proved margin."""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub

# Between these sizes nothing overflows, and a rounding is off by at most 2^−53 of the size.
SMALLEST = Fraction(1, 2**1000)
LARGEST = 2**1000


class FloatFilter:
    """Finds every j with σ · entry_j > P_j + c, and perhaps some that are just short of it."""

    def __init__(self, sums: Sequence[int], denominator: int, sign: int) -> None:
        """P_j is sums[j] / denominator. Python rounds a quotient of integers correctly."""
        self._sign = sign
        self._size = max(Fraction(max(map(abs, sums)), denominator), SMALLEST)
        is_in_range = self._size <= LARGEST
        self._nearest = [sign * each / denominator for each in sums] if is_in_range else []

    def above(self, entries: Sequence[float], c: Fraction) -> Sequence[int]:
        """The places that may be above the bar. Each float is the nearest to its entry."""
        size = self._size + abs(c)
        if size > LARGEST:
            return range(len(entries))
        bar = float(c - size / 2**50)
        left, right = (entries, self._nearest) if self._sign == 1 else (self._nearest, entries)
        if max(map(sub, left, right)) < bar:
            return []
        return [j for j, gap in enumerate(map(sub, left, right)) if gap >= bar]
