"""The Shapley value from sums by size.

Split the players into the first `bits` and the rest. Then v is a matrix, and the Shapley value of
each part needs only its sums over the other part's coalitions of each size.
"""

from fractions import Fraction
from math import factorial

import numpy as np

from exactnuc.exact.rationals import Vector
from exactnuc.games.table.encodings import Array


def orders_before(size: int) -> list[int]:
    """For each s up to n: the orders in which a player comes just after s given others."""
    return [factorial(s) * factorial(size - s - 1) for s in range(size)] + [0]


def subset_sizes(bits: int) -> Array:
    return np.bitwise_count(np.arange(1 << bits)).astype(np.intp)


def part_of_value(margin: Array, denominator: int) -> Vector:
    """The shares of one part of the players.

    `margin[k, S]` sums v(S ∪ T) over the T of size k from the other part, in Python's integers.
    """
    others, bits = len(margin) - 1, margin.shape[1].bit_length() - 1
    size = others + bits
    orders = np.array(orders_before(size), object)
    sizes = np.arange(others + 1)[:, None] + subset_sizes(bits)
    # v(S) counts for each member, who may come last in S, and against each who may come next.
    against = (margin * orders[sizes]).sum(axis=0)
    both = (margin * orders[sizes - 1]).sum(axis=0) + against
    lost, scale = against.sum(), denominator * factorial(size)
    return tuple(
        Fraction(both.reshape(-1, 2, 1 << player)[:, 1].sum() - lost, scale)
        for player in range(bits)
    )
