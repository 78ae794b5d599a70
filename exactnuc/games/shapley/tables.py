"""A table's Shapley value, in one pass."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import lcm

import numpy as np

from exactnuc.errors import LimitError
from exactnuc.exact.rationals import Vector
from exactnuc.games.shapley.decimals import shortest_decimals
from exactnuc.games.shapley.margins import part_of_value, subset_sizes
from exactnuc.games.table.encodings import Array, Numerators, ShortestDecimals
from exactnuc.games.table.storage import Table
from exactnuc.games.table.workers import ranges
from exactnuc.progress import report

# The common denominator may have this many bits, and all the entries over it this many in all.
MAX_DENOMINATOR_BITS = 1 << 17
MAX_TABLE_BITS = 1 << 35

# A sum has under 2^12 terms, and so fits in int64: each is a limb of an int64, or one of these
# powers times a limb of a decimal's 57 bits.
_LIMB = 29  # bits
_TENS = 10 ** np.arange(7)
_BLOCK = 1 << 14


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


Layer = tuple[int, Fraction, Array]  # from this coalition on, v gains this unit times these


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
