"""The Shapley value of a rule, without listing its coalitions.

For a machine with one start, write a sum by size as a polynomial in t. What a player adds depends
only on the state before it and on the later players. So Σ t^|S| · (v(S ∪ {i}) − v(S)) is the sum,
over those states, of the ways in times the difference in gains between the ways out with and
without i. Each coefficient has at most 2^(n − 1) terms, each at most twice the machine's bound in
size, so it lies within ±t/2 at the power of two that is used for t, and is read off exactly.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import factorial

from ...coalitions import Additive, Vector
from ...games.rules import Bankruptcy
from ...problem import orders_before
from ..machines import Machine
from ..programme import Layer
from ..sums import subset_sums
from .margins import Margin, margin_shares


def machine_shares(machine: Machine, graph: Sequence[Layer]) -> Vector:
    """For a machine with one start. A sum by size is a polynomial in t, held as its value at t.

    t is so large that each coefficient of a player's marginal contributions lies within ±t/2.
    """
    n = len(graph)
    shift = machine.bound.bit_length() + n + 2
    t = 1 << shift
    ways_in = [[1]]  # for each state before each layer: Σ t^size, over the ways to it
    for layer in graph[:-1]:
        reached = [0] * layer.width
        for state, ways in enumerate(ways_in[-1]):
            reached[layer.staying.targets[state]] += ways
            reached[layer.joining.targets[state]] += ways << shift
        ways_in.append(reached)

    gains_out = [0] * graph[-1].width  # for each state: Σ gain · t^size, over the ways from it
    ways_out = 1  # Σ t^size, which is the same from every state
    shares = [Fraction(0)] * n
    for layer in reversed(graph):
        staying = [gains_out[to] + gain * ways_out for to, gain in zip(*layer.staying, strict=True)]
        joining = [gains_out[to] + gain * ways_out for to, gain in zip(*layer.joining, strict=True)]
        triples = zip(ways_in.pop(), staying, joining, strict=True)
        marginal = sum([ways * (joined - out) for ways, out, joined in triples])
        for orders in orders_before(n):
            marginal, coefficient = divmod(marginal + t // 2, t)
            shares[layer.player] += orders * (coefficient - t // 2)
        gains_out = [out + (joined << shift) for out, joined in zip(staying, joining, strict=True)]
        ways_out *= 1 + t
    return tuple(share / (machine.scale * factorial(n)) for share in shares)


def bankruptcy_margin(own: Sequence[int], others: Sequence[int], shortfall: int) -> Margin:
    """v(S ∪ T) is what T's claims exceed the shortfall less S's claims by, or else 0."""
    lacking = [shortfall - claimed for claimed in subset_sums(own)]
    claimed_by = subset_sums(others)
    margin = []
    for k in range(len(others) + 1):
        rising = sorted([claimed for j, claimed in enumerate(claimed_by) if j.bit_count() == k])
        before = [0, *accumulate(rising)]
        sums = []
        for gap in lacking:
            first = bisect_left(rising, gap)
            sums.append(before[-1] - before[first] - (len(rising) - first) * gap)
        margin.append(sums)
    return margin


def bankruptcy_shares(game: Bankruptcy) -> Vector:
    """Each half of the players has its margin from the other's sorted sums."""
    amounts = Additive.of([*game.claims.entries(), game.estate])
    *claims, estate = amounts.numerators
    shortfall = sum(claims) - estate
    first = claims[: len(claims) // 2]
    later = claims[len(claims) // 2 :]
    shares = margin_shares(bankruptcy_margin(first, later, shortfall), amounts.denominator)
    return shares + margin_shares(bankruptcy_margin(later, first, shortfall), amounts.denominator)
