"""Vectors and coalitions. Inside the checker, players count from 0."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import lcm

from .profiles import Profile

Vector = tuple[Fraction, ...]
Members = tuple[int, ...]  # in increasing order
Coalition = Members | Profile  # a profile only in a game with `counts`


def grand_coalition(n: int) -> Members:
    """N."""
    return tuple(range(n))


def mask_of(coalition: Coalition) -> int:
    """A coalition's place in binary order: its members are the bits."""
    return sum(1 << player for player in coalition)


@lru_cache(maxsize=2**8)
def members_of(mask: int) -> Members:
    """The coalition at a place in binary order."""
    return tuple([player for player in range(mask.bit_length()) if mask >> player & 1])


def all_coalitions(n: int) -> Iterator[Members]:
    """The 2^n − 1 coalitions in binary order, N last."""
    return map(members_of, range(1, 2**n))


def total(z: Sequence[int], coalition: Iterable[int]) -> int:
    """z(S), the sum of z over the members of S."""
    if isinstance(coalition, Profile):
        return sum(number * entry for number, entry in zip(coalition.numbers, z, strict=True))
    return sum([z[player] for player in coalition])


def present(coalition: Coalition) -> Iterable[int]:
    """The members of S, or the types of which it has any."""
    if isinstance(coalition, Profile):
        return [player for player, number in enumerate(coalition.numbers) if number > 0]
    return coalition


def dot(a: Sequence[Fraction], b: Sequence[Fraction]) -> Fraction:
    """The inner product."""
    return sum((left * right for left, right in zip(a, b, strict=True)), Fraction(0))


def combination(weights: Vector, vectors: Sequence[Vector]) -> Vector:
    """Σ weight · vector."""
    return tuple(dot(weights, column) for column in zip(*vectors, strict=True))


@dataclass(frozen=True, eq=False)
class Additive:
    """A vector x over a common denominator, as the function that takes S to x(S)."""

    numerators: tuple[int, ...]
    denominator: int

    @classmethod
    def of(cls, x: Sequence[Fraction]) -> "Additive":
        """The vector x, over its least common denominator."""
        common = lcm(*{entry.denominator for entry in x})
        return cls(tuple([entry.numerator * (common // entry.denominator) for entry in x]), common)

    def __call__(self, coalition: Iterable[int]) -> Fraction:
        """x(S)."""
        return Fraction(total(self.numerators, coalition), self.denominator)

    def entries(self) -> Vector:
        """The vector x."""
        return tuple(Fraction(numerator, self.denominator) for numerator in self.numerators)


def weighted_sum(n: int, coalitions: Sequence[Coalition], weights: Vector) -> list[Fraction]:
    """Σ weight · e(S)."""
    scaled = Additive.of(weights)
    sums = [0] * n
    for coalition, weight in zip(coalitions, scaled.numerators, strict=True):
        if isinstance(coalition, Profile):
            for player, number in enumerate(coalition.numbers):
                sums[player] += weight * number
        else:
            for player in coalition:
                sums[player] += weight
    return [Fraction(entry, scaled.denominator) for entry in sums]
