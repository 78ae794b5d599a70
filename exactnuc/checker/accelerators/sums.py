"""A vector's sums over the coalitions of a block."""

from collections.abc import Sequence

from ..coalitions import members_of, total


def subset_sums(numbers: Sequence[int]) -> list[int]:
    """The sum of each subset, in binary order from the empty one."""
    sums = [0]
    for number in numbers:
        sums += [earlier + number for earlier in sums]
    return sums


class BlockSums:
    """z(S) for the coalitions at `start` + j, where `start` is a multiple of 2^bits."""

    def __init__(self, z: Sequence[int], bits: int) -> None:
        """Keep two short tables, one for each half of j's bits."""
        self._z = z
        self._half = bits // 2
        self._lower = subset_sums(z[: self._half])
        self._upper = subset_sums(z[self._half : bits])

    def at(self, start: int, places: Sequence[int]) -> list[int]:
        """The sum for each j in `places`."""
        shared = total(self._z, members_of(start))
        half = self._half
        lower = self._lower
        upper = self._upper
        mask = len(lower) - 1
        return [shared + lower[j & mask] + upper[j >> half] for j in places]
