"""The exact Shapley value: of a table in one pass, of a graph of states, and of a bankruptcy.

Split the players into the first few and the rest. Then v is a matrix, and the Shapley value of each
part needs only its *margins*: its sums over the other part's coalitions of each size.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import factorial, lcm

import numpy as np

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.progress import report
from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability
from exactnuc.games.game import Game
from exactnuc.games.masks import coalition_sums
from exactnuc.games.rules.automaton import Automaton
from exactnuc.games.rules.bankruptcy import Bankruptcy
from exactnuc.games.rules.graph import StateGraph
from exactnuc.games.table.decimals import shortest_decimals
from exactnuc.games.table.encodings import Array, Numerators, ShortestDecimals, integer_type
from exactnuc.games.table.table import Table, refuse_past_limit, table_of
from exactnuc.games.table.workers import ranges

MAX_SHAPLEY_PLAYERS = 24

# The common denominator may have this many bits, and all the entries over it this many in all.
MAX_DENOMINATOR_BITS = 1 << 17
MAX_TABLE_BITS = 1 << 35

# A sum has under 2^12 terms, and so fits in int64: each is a limb of an int64, or one of these
# powers times a limb of a decimal's 57 bits.
_LIMB = 29  # bits
_TENS = 10 ** np.arange(7)
_BLOCK = 1 << 14

Layer = tuple[int, Fraction, Array]  # from this coalition on, v gains this unit times these


def find_shapley_value(game: Game) -> ShapleyClaim:
    """Constraints play no part in it.

    Raises:
        LimitError: The game is too large, or lists only some coalitions. The message says which.
    """
    game.coalitions.require(Capability.SINGLE_PLAYERS, "the Shapley value")
    if not game.coalitions.offers(Capability.EVERY_SUBSET):
        raise LimitError(f"it is not defined for {game.coalitions.wording.games}")
    what = "it adds up every coalition's value, so its game"
    refuse_past_limit(len(game.players), MAX_SHAPLEY_PLAYERS, what)
    return ShapleyClaim(replace(game, constraints=()), _shapley_value(game.characteristic))


def _shapley_value(function: CharacteristicFunction) -> Vector:
    if isinstance(function, Bankruptcy):
        return surplus_shapley_value(function.cut_claims, function.shortfall, function.denominator)
    if isinstance(function, Automaton) and (graph := function.graph()) is not None:
        return graph_shapley_value(graph)
    return table_shapley_value(table_of(function))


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


class _Margins:
    """Sums by size, of a table of integers whose rows have 2^bits entries."""

    def __init__(self, size: int, bits: int, dtype: type) -> None:
        self.of_first: Array = np.zeros((size - bits + 1, 1 << bits), dtype)
        self.of_later: Array = np.zeros((bits + 1, 1 << size - bits), dtype)
        self._bits = bits
        sizes = subset_sizes(bits)
        self._by_size = np.argsort(sizes, kind="stable")
        self._starts = np.searchsorted(sizes[self._by_size], np.arange(bits + 1))

    def add(self, start: int, numerators: Array) -> None:
        """Whole rows, from this coalition on."""
        first, rows = start >> self._bits, numerators.reshape(-1, 1 << self._bits)
        for number, row in enumerate(rows, first):
            self.of_first[number.bit_count()] += row
        sums = np.add.reduceat(rows.take(self._by_size, axis=1), self._starts, axis=1)
        self.of_later[:, first : first + len(rows)] += sums.T


def table_shapley_value(table: Table) -> Vector:
    """For up to 28 players. Raises LimitError where the values' common denominator is too long."""
    size, bits = table.size, (table.size + 1) // 2
    is_fixed_width = isinstance(table.encoding, Numerators | ShortestDecimals)
    layers = _fixed_width_layers(table) if is_fixed_width else _long_layers(table, 1 << bits)
    empty = partial(_Margins, size, bits, np.int64 if is_fixed_width else object)
    margins: dict[Fraction, _Margins] = defaultdict(empty)
    for start, unit, numerators in layers:
        margins[unit].add(start, numerators)
        report("Adding up the Shapley value", start + len(numerators), 1 << size)
    denominator = lcm(*(unit.denominator for unit in margins))
    total = _Margins(size, bits, object)
    for unit, each in margins.items():
        total.of_first += each.of_first.astype(object) * int(unit * denominator)
        total.of_later += each.of_later.astype(object) * int(unit * denominator)
    return part_of_value(total.of_first, denominator) + part_of_value(total.of_later, denominator)


def _fixed_width_layers(table: Table) -> Iterator[Layer]:
    for start, stop in ranges(0, 1 << table.size, _BLOCK):
        block = table.entries.block(start, stop)
        if isinstance(table.encoding, Numerators):
            yield from _in_limbs(start, table.encoding.unit, block)
            continue
        digits, powers = shortest_decimals(block)
        # One band of powers, down from the largest entry's, most often holds the whole block.
        least = int(powers[np.abs(block).argmax()]) + 1 - len(_TENS)
        bands = (powers - least) // len(_TENS)
        factors = _TENS[powers - least - bands * len(_TENS)] * (block != 0)
        for band in range(bands.min(), bands.max() + 1):
            if (in_band := factors * (bands == band)).any():
                unit = Fraction(10) ** (least + band * len(_TENS))
                for _, part, limbs in _in_limbs(start, unit, digits):
                    yield start, part, limbs * in_band


def _in_limbs(start: int, unit: Fraction, numerators: Array) -> Iterator[Layer]:
    if max(-int(numerators.min()), int(numerators.max())) < 1 << _LIMB:
        yield start, unit, numerators
    else:
        yield start, unit, numerators & (1 << _LIMB) - 1
        yield start, unit * (1 << _LIMB), numerators >> _LIMB


def _long_layers(table: Table, length: int) -> Iterator[Layer]:
    """Python's integers over one denominator, a row at a time."""
    blocks = [table.entries.block(*ends) for ends in ranges(0, 1 << table.size, length)]
    ratio = table.encoding.ratio
    denominators = {ratio(entry)[1] for block in blocks for entry in block.tolist()}
    common, most = 1, min(MAX_DENOMINATOR_BITS, MAX_TABLE_BITS >> table.size)
    for denominator in denominators:
        if (common := lcm(common, denominator)).bit_length() > most:
            raise LimitError(f"the values' common denominator passes the limit of {most:,} bits")
    factors = {denominator: common // denominator for denominator in denominators}
    unit = Fraction(1, common)
    for number, block in enumerate(blocks):
        row = [top * factors[bottom] for top, bottom in map(ratio, block.tolist())]
        yield number * length, unit, np.array(row, object)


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
