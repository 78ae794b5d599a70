"""The linear span of N and some coalitions, known by the vectors that are 0 on all of them."""

from dataclasses import dataclass
from math import gcd
from operator import mul

from .profiles import Counts
from .vectors import Coalition, total


@dataclass(frozen=True)
class Span:
    """S lies in the span exactly if z(S) = 0 for each z in `null_basis`."""

    counts: Counts  # e(N)
    null_basis: list[list[int]]

    @classmethod
    def of_grand_coalition(cls, counts: Counts) -> "Span":
        """The span of N alone. Its null space has a basis vector for each two neighbours."""
        n = len(counts)
        basis = [[0] * i + [counts[i + 1], -counts[i]] + [0] * (n - i - 2) for i in range(n - 1)]
        return cls(counts, basis)

    @property
    def rank(self) -> int:
        """The span's dimension."""
        return len(self.counts) - len(self.null_basis)

    def including(self, coalition: Coalition) -> "Span":
        """The span with one more coalition, by a round of Gaussian elimination."""
        basis = []
        pivot = None
        pivot_sum = 0
        for z in self.null_basis:
            z_sum = total(z, coalition)
            if z_sum == 0:
                basis.append(z)
            elif pivot is None:
                pivot = z
                pivot_sum = z_sum
            else:
                row = [a * pivot_sum - b * z_sum for a, b in zip(z, pivot, strict=True)]
                divisor = gcd(*row)
                basis.append([entry // divisor for entry in row])
        return Span(self.counts, basis)

    def packed(self) -> tuple[int, ...]:
        """One vector z with z(S) = 0 exactly if S lies in the span.

        Each vector of the basis is a digit of z. Its base exceeds the size of its sum over any
        coalition, so a digit that is not 0 cannot be cancelled by the higher ones.
        """
        z = [0] * len(self.counts)
        for digits in self.null_basis:
            base = sum(map(mul, self.counts, map(abs, digits))) + 1
            z = [higher * base + digit for higher, digit in zip(z, digits, strict=True)]
        return tuple(z)
