"""The Shapley value of a rule, without listing its coalitions."""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial

import numpy as np

from exactnuc.exact.rationals import Vector
from exactnuc.games.automata.graph import StateGraph
from exactnuc.games.coalitions import coalition_sums
from exactnuc.games.shapley.margins import orders_before, part_of_value, subset_sizes
from exactnuc.games.table.encodings import Array
from exactnuc.games.table.integers import integer_type


def graph_shapley_value(graph: StateGraph) -> Vector:
    """Count the paths into each state by size, and add up what the paths out of it earn."""
    size = len(graph.order)
    most = sum(int(np.abs(earned).max()) for earned in (*graph.bonuses, graph.worths))
    dtype = integer_type(max(most, 1) << size + 1)
    counts: list[Array] = [np.ones((1, 1), np.int32)]  # by state, and by the size so far
    for move in graph.moves[:-1]:
        reached = np.zeros((move.max() + 1, len(counts) + 1), np.int32)
        np.add.at(reached[:, :-1], move[0], counts[-1])
        np.add.at(reached[:, 1:], move[1], counts[-1])
        counts.append(reached)

    orders = np.array(orders_before(size), object)
    earnings: Array = graph.worths.astype(dtype)[:, None]  # by state, and by the size to come
    paths: Array = np.ones(1, dtype)
    shares = {}
    for layer in reversed(range(size)):
        out, joined = earnings[graph.moves[layer]]
        joined = joined + graph.bonuses[layer].astype(dtype)[:, None] * paths
        gains = counts[layer].T.astype(dtype) @ (joined - out)
        sizes = np.add.outer(np.arange(layer + 1), np.arange(size - layer))
        total = (gains.astype(object) * orders[sizes]).sum()
        shares[graph.order[layer]] = Fraction(total, graph.denominator * factorial(size))
        earnings, paths = _either(out, joined), _either(paths, paths)
    return tuple(shares[player] for player in range(size))


def _either(out: Array, joined: Array) -> Array:
    """Sums by size, over the paths that leave a player out and those that are one longer."""
    both: Array = np.zeros((*out.shape[:-1], out.shape[-1] + 1), out.dtype)
    both[..., :-1] += out
    both[..., 1:] += joined
    return both


def surplus_shapley_value(amounts: Sequence[int], threshold: int, denominator: int) -> Vector:
    """For v(S) = max(0, amounts(S) − threshold), by meeting in the middle."""
    first, later = amounts[: len(amounts) // 2], amounts[len(amounts) // 2 :]
    margins = _surpluses(first, later, threshold), _surpluses(later, first, threshold)
    return part_of_value(margins[0], denominator) + part_of_value(margins[1], denominator)


def _surpluses(own: Sequence[int], others: Sequence[int], threshold: int) -> Array:
    dtype = integer_type(sum(own) + sum(others) + threshold << len(others) + 1)
    lacking: Array = threshold - np.array(coalition_sums(own), dtype)
    offers: Array = np.array(coalition_sums(others), dtype)
    sizes = subset_sizes(len(others))
    margin = []
    for size in range(len(others) + 1):
        rising = np.sort(offers[sizes == size])
        sums_from = np.append(np.cumsum(rising[::-1])[::-1], 0)
        too_small = np.searchsorted(rising, lacking)
        margin.append(sums_from[too_small] - (len(rising) - too_small) * lacking)
    return np.array(margin).astype(object)
