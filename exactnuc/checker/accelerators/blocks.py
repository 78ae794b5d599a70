"""A block: the entries of the 2^bits coalitions that agree on all the later players."""

import re
import struct
import sys
from array import array
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isfinite, lcm
from operator import truediv
from typing import NamedTuple, Protocol

from ..coalitions import Additive
from ..games.game import FileTable, Game, WrittenTable
from ..games.values_file import BINARY_ENCODINGS, Reader, shortest_decimal
from ..reading import rational, require
from .decimals import decimal_numerators
from .filters import Filters

# Numerators and denominators in turn, each followed by a slash, and too short to overflow a float.
SHORT_RATIONALS = re.compile(r"(?:-?[0-9]{1,300}+/[1-9][0-9]{0,300}+/)*+")
MAX_COMMON_BITS = 20_000
UNFILTERED_PLAYERS = 8  # A table so small is one block, and a filter would cost more than it saves.
FEW_FLOATS = 32
MAX_PLACES = 32  # enough for noise around 0, such as 2.220446049250313e-16


class Entries(NamedTuple):
    """Some exact entries. The numerators are integers unless no common denominator is short."""

    numerators: Sequence[int | Fraction]
    denominator: int


def over_common_denominator(values: Sequence[Fraction]) -> Entries:
    """Integers are much quicker to compare than fractions."""
    denominators = {value.denominator for value in values}
    if sum(each.bit_length() for each in denominators) > MAX_COMMON_BITS:
        return Entries(values, 1)
    common = Additive.of(values)
    return Entries(common.numerators, common.denominator)


def shortest_decimals(floats: Sequence[float]) -> Entries:
    """From their bits, if there are many and none has over MAX_PLACES decimal places."""
    if len(floats) > FEW_FLOATS:
        numerators = decimal_numerators(struct.pack(f"<{len(floats)}d", *floats), MAX_PLACES)
        if numerators is not None:
            return Entries(numerators, 10**MAX_PLACES)
    return over_common_denominator([shortest_decimal(each) for each in floats])


class Block(Protocol):
    """The first block starts with 0, for the empty coalition."""

    def candidates(self, filters: Filters, c: Fraction) -> Sequence[int]:
        """Places j, among them all those with σ · entry_j > P_j + c."""

    def exact(self, places: Sequence[int]) -> Entries:
        """The entries at these places."""


@dataclass(frozen=True)
class IntegerBlock:
    """Little-endian signed integers, by their letter in the module struct."""

    data: bytes
    letter: str

    def candidates(self, filters: Filters, c: Fraction) -> Sequence[int]:
        """By lanes."""
        return filters.lanes.above(self.data, struct.calcsize(f"<{self.letter}"), c)

    def exact(self, places: Sequence[int]) -> Entries:
        """The integers themselves."""
        entries = array(self.letter, self.data)
        if sys.byteorder == "big":
            entries.byteswap()
        return Entries([entries[j] for j in places], 1)


@dataclass(frozen=True)
class FloatBlock:
    """Floats, each of which means its shortest decimal, and so is the nearest float to it."""

    data: bytes

    @cached_property
    def entries(self) -> Sequence[float]:
        """They are little-endian."""
        return struct.unpack(f"<{len(self.data) // 8}d", self.data)

    def candidates(self, filters: Filters, c: Fraction) -> Sequence[int]:
        """By floats."""
        return filters.floats.above(self.entries, c)

    def exact(self, places: Sequence[int]) -> Entries:
        """The decimals. Each distinct one is found once, since ties come in crowds."""
        chosen = [self.entries[j] for j in places]
        distinct = list(set(chosen))
        decimals = shortest_decimals(distinct)
        numerator_of = dict(zip(distinct, decimals.numerators, strict=True))
        return Entries([numerator_of[entry] for entry in chosen], decimals.denominator)


@dataclass(frozen=True)
class QuotientBlock:
    """Quotients of integers that are too short to overflow a float."""

    numerators: Sequence[int]
    denominators: Sequence[int]

    def candidates(self, filters: Filters, c: Fraction) -> Sequence[int]:
        """By floats. Python rounds a quotient of integers correctly."""
        return filters.floats.above(list(map(truediv, self.numerators, self.denominators)), c)

    def exact(self, places: Sequence[int]) -> Entries:
        """The quotients, over their common denominator if that is short."""
        distinct = {self.denominators[j] for j in places}
        if sum(each.bit_length() for each in distinct) > MAX_COMMON_BITS:
            return Entries([Fraction(self.numerators[j], self.denominators[j]) for j in places], 1)
        common = lcm(*distinct)
        factor = {each: common // each for each in distinct}
        return Entries([self.numerators[j] * factor[self.denominators[j]] for j in places], common)


@dataclass(frozen=True)
class RationalBlock:
    """Rationals of any size, which no filter reads."""

    values: Sequence[Fraction]

    def candidates(self, filters: Filters, c: Fraction) -> Sequence[int]:
        """Every place."""
        return range(len(self.values))

    def exact(self, places: Sequence[int]) -> Entries:
        """The rationals themselves."""
        return over_common_denominator([self.values[j] for j in places])


def integer_block(entries: Sequence[int]) -> Block:
    """Integers as int64, if they fit."""
    try:
        return IntegerBlock(struct.pack(f"<{len(entries)}q", *entries), "q")
    except struct.error:
        return RationalBlock([Fraction(entry) for entry in entries])


def text_block(entries: Sequence[object]) -> Block:
    """Rationals as text: in bulk if all are short, and else one at a time."""
    texts = [each if "/" in each else each + "/1" for each in entries if isinstance(each, str)]
    joined = "/".join(texts)
    parts = joined.split("/")
    # Every text has a slash, so this count leaves exactly one to each.
    are_pairs = len(texts) == len(entries) and len(parts) == 2 * len(texts)
    if not are_pairs or not SHORT_RATIONALS.fullmatch(joined + "/"):
        return RationalBlock([rational(entry, "values") for entry in entries])
    numerators = list(map(int, parts[::2]))
    denominator_of = {text: int(text) for text in set(parts[1::2])}
    if set(denominator_of) == {"1"}:
        return integer_block(numerators)
    return QuotientBlock(numerators, [denominator_of[text] for text in parts[1::2]])


def float_block(data: bytes) -> FloatBlock:
    """Every entry is finite. Only one whose top byte is 7F or FF could fail to be."""
    block = FloatBlock(data)
    top_bytes = data[7::8]
    if 0x7F in top_bytes or 0xFF in top_bytes:
        require(all(map(isfinite, block.entries)), "values_file has an entry that is not finite")
    return block


def file_block(reader: Reader, encoding: str, length: int, *, is_first: bool) -> Block:
    """The next block of a values file."""
    padding = 1 if is_first else 0
    if encoding == "text":
        return text_block(["0"] * padding + [reader.line() for _ in range(length - padding)])
    letter = BINARY_ENCODINGS[encoding]
    data = struct.pack(f"<{letter}", 0) * padding + reader.packed(length - padding)
    return float_block(data) if encoding == "float64" else IntegerBlock(data, letter)


class Blocks(NamedTuple):
    """All of a game's blocks in order. v(S) is an entry divided by `denominator`."""

    blocks: Iterator[Block]
    bits: int
    denominator: int


def block_bits(n: int) -> int:
    """Larger blocks are quicker to filter, but their filter takes longer to make."""
    return n if n <= UNFILTERED_PLAYERS else min(n // 2 + 2, 14)


@contextmanager
def table_blocks(game: Game) -> Iterator[Blocks]:
    """A table in blocks. A values file's hash is compared as the `with` block ends."""
    table = game.function
    bits = block_bits(game.size)
    length = 2**bits
    starts = range(0, 2**game.size, length)
    if isinstance(table, FileTable):
        encoding = table.file.encoding
        with table.file.opened() as reader:
            read = (file_block(reader, encoding, length, is_first=start == 0) for start in starts)
            yield Blocks(read, bits, table.file.denominator)
    elif isinstance(table, WrittenTable):
        entries = ["0", *table.entries]
        yield Blocks((text_block(entries[start : start + length]) for start in starts), bits, 1)
    else:
        with game.listing() as listing:
            values = [Fraction(0), *listing]
        yield Blocks((RationalBlock(values[start : start + length]) for start in starts), bits, 1)
