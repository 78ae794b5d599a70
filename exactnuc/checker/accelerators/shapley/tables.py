"""A table's two margins, in one pass: that of a block's own players, and that of the later ones."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import MAX_PREC, Context, Decimal, Inexact, localcontext
from itertools import chain
from math import lcm
from operator import add
from typing import Generic, TypeVar, cast

from ...errors import limit
from ...reading import MAX_DIGITS
from ...search.questions import Progress
from ...vectors import Vector
from ..blocks import Block, Blocks, FloatBlock, IntegerBlock, QuotientBlock
from .lanes import integer_shares
from .margins import both_shares

Summand = TypeVar("Summand", int, Decimal)

EXACTLY = Context(prec=MAX_PREC, traps=[Inexact])


class Sums(Generic[Summand]):
    """The margins of the blocks so far."""

    def __init__(self, n: int, bits: int, zero: Summand) -> None:
        """`columns` is the margin of the first `bits` players, and `rows` the other's transpose."""
        self.columns: list[list[Summand]] = [[zero] * 2**bits for _ in range(n - bits + 1)]
        self.rows: list[list[Summand]] = [[zero] * (bits + 1) for _ in range(2 ** (n - bits))]
        self._zero: Summand = zero
        self._by_size: list[list[int]] = [[] for _ in range(bits + 1)]
        for j in range(2**bits):
            self._by_size[j.bit_count()].append(j)

    def add(self, number: int, entries: Sequence[Summand]) -> None:
        """Take in the block with this number."""
        k = number.bit_count()
        self.columns[k] = list(map(add, self.columns[k], entries))
        entry = entries.__getitem__
        self.rows[number] = [sum(map(entry, places), self._zero) for places in self._by_size]

    def multiply(self, factor: int) -> None:
        """Scale all the sums."""
        for sums in self.columns + self.rows:
            sums[:] = [factor * each for each in sums]


def float_shares(blocks: Iterable[FloatBlock], n: int, bits: int) -> Vector:
    """Add up the shortest decimals, at a precision that rounds nothing."""
    sums = Sums(n, bits, Decimal(0))
    with localcontext(EXACTLY):
        for number, block in enumerate(blocks):
            sums.add(number, list(map(Decimal, map(repr, block.entries))))
        # A sum has the places of its finest term, and the rows hold every term.
        places = -int(sum(chain(*sums.rows), Decimal(0)).as_tuple().exponent)
        columns = [[int(each.scaleb(places)) for each in line] for line in sums.columns]
        rows = [[int(each.scaleb(places)) for each in line] for line in sums.rows]
    return both_shares(columns, rows, 10**places)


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
    sums = Sums(n, bits, 0)
    common = 1
    for number, block in enumerate(blocks):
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
        sums.add(number, [numerator * factor[denominator] for numerator, denominator in pairs])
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
