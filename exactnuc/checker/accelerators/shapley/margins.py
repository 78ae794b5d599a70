"""The Shapley value of some of the players, from the sums of v by the size of the rest."""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from operator import add

from ...coalitions import Vector
from ...problem import orders_before

# margin[k][j] sums v(S ∪ T), for the j-th set S of these players, over the sets T of k others.
Margin = Sequence[Sequence[int]]


def margin_shares(margin: Margin, denominator: int) -> Vector:
    """Each v(S) counts against every player, and then for its members with both weights."""
    bits = len(margin[0]).bit_length() - 1
    n = bits + len(margin) - 1
    against = [*orders_before(n), 0]
    both = [0, *map(add, against, against[1:])]
    sizes = [j.bit_count() for j in range(2**bits)]
    lost = 0
    gained = [0] * 2**bits
    for k, sums in enumerate(margin):
        lost += sum([against[k + size] * each for size, each in zip(sizes, sums, strict=True)])
        terms = [both[k + size] * each for size, each in zip(sizes, sums, strict=True)]
        gained = list(map(add, gained, terms))
    shares = []
    for _ in range(bits):  # The odd places hold the first player, who is then summed out.
        shares.append(Fraction(sum(gained[1::2]) - lost, denominator * factorial(n)))
        gained = list(map(add, gained[::2], gained[1::2]))
    return tuple(shares)


def both_shares(columns: Margin, rows: Sequence[Sequence[int]], denominator: int) -> Vector:
    """The first players' shares, and then the later ones', whose margin is the rows' transpose."""
    later = list(zip(*rows, strict=True))
    return margin_shares(columns, denominator) + margin_shares(later, denominator)
