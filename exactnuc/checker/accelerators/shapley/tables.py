"""A table's two margins, in one pass: that of a block's own players, and that of the later ones."""

from collections.abc import Iterable, Iterator
from math import lcm
from operator import add
from typing import cast

from ...coalitions import Vector
from ...problem import Progress
from ...reading import MAX_DIGITS, limit
from ..blocks import Block, Blocks, FloatBlock, IntegerBlock, QuotientBlock
from .decimals import decimal_numerators
from .lanes import integer_shares
from .margins import both_shares

FIRST_PLACES = 24


class Sums:
    """The margins of the blocks so far."""

    def __init__(self, n: int, bits: int) -> None:
        """`columns` is the margin of the first `bits` players, and `rows` the other's transpose."""
        self.columns = [[0] * 2**bits for _ in range(n - bits + 1)]
        self.rows: list[list[int]] = []
        self._by_size: list[list[int]] = [[] for _ in range(bits + 1)]
        for j in range(2**bits):
            self._by_size[j.bit_count()].append(j)

    def add(self, entries: list[int]) -> None:
        """Take in the next block."""
        k = len(self.rows).bit_count()
        self.columns[k] = list(map(add, self.columns[k], entries))
        self.rows.append([sum([entries[j] for j in places]) for places in self._by_size])

    def multiply(self, factor: int) -> None:
        """Scale all the sums."""
        for sums in self.columns + self.rows:
            sums[:] = [factor * each for each in sums]


def float_shares(blocks: Iterable[FloatBlock], n: int, bits: int) -> Vector:
    """Add up the shortest decimals, with as many places as they need so far."""
    sums = Sums(n, bits)
    places = FIRST_PLACES
    for block in blocks:
        while (numerators := decimal_numerators(block.data, places)) is None:
            sums.multiply(10**places)
            places *= 2
        sums.add(numerators)
    return both_shares(sums.columns, sums.rows, 10**places)


def quotients(block: Block, length: int) -> QuotientBlock:
    """A block's numerators and denominators."""
    if isinstance(block, QuotientBlock):
        return block
    entries = block.exact(range(length))
    numerators = [each.numerator for each in entries.numerators]
    denominators = [each.denominator * entries.denominator for each in entries.numerators]
    return QuotientBlock(numerators, denominators)


def rational_shares(blocks: Iterable[Block], n: int, bits: int) -> Vector:
    """Add up numerators over the least common denominator so far."""
    sums = Sums(n, bits)
    common = 1
    for block in blocks:
        row = quotients(block, 2**bits)
        distinct = set(row.denominators)
        before = common
        for denominator in distinct:
            common = lcm(common, denominator)
            limit(common.bit_length(), 4 * MAX_DIGITS, "bits in the values' common denominator")
        if common != before:
            sums.multiply(common // before)
        factor = {denominator: common // denominator for denominator in distinct}
        pairs = zip(row.numerators, row.denominators, strict=True)
        sums.add([numerator * factor[denominator] for numerator, denominator in pairs])
    return both_shares(sums.columns, sums.rows, common)


def reported(source: Blocks, n: int, progress: Progress) -> Iterator[Block]:
    """The blocks, with a report after each."""
    for number, block in enumerate(source.blocks, 1):
        yield block
        progress(number << source.bits, 2**n)


def table_shares(source: Blocks, letter: str | None, n: int, progress: Progress) -> Vector:
    """`letter` is that of the module struct, if every block has entries of that one type."""
    blocks = reported(source, n, progress)
    if letter is None:
        shares = rational_shares(blocks, n, source.bits)
    elif letter == "d":
        shares = float_shares(cast(Iterator[FloatBlock], blocks), n, source.bits)
    else:
        shares = integer_shares(cast(Iterator[IntegerBlock], blocks), letter, n, source.bits)
    return tuple(share / source.denominator for share in shares)
