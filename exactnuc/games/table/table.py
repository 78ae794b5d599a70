"""A game that has a value listed, or computed, for each coalition."""

from abc import abstractmethod
from collections.abc import Iterator
from concurrent.futures import Executor
from fractions import Fraction

import numpy as np

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import rational_text
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.table import scan
from exactnuc.games.table.encodings import Array, Numerators, Positions, ValueEncoding
from exactnuc.games.table.entries import ComputedEntries, Entries
from exactnuc.games.table.workers import BLOCK, PART, in_parts, ranges

MAX_TABLE_PLAYERS = 30
MAX_EMBEDDED_PLAYERS = 16
# Narrow integers need format 2, which a smaller values file gains too little from.
_MIN_NARROWED_PLAYERS = 20


def refuse_past_limit(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise LimitError(f"{what} may have at most {limit} players, and this game has {size}")


class Listable(CharacteristicFunction):
    """A game whose values can be listed, one for each set of players."""

    @abstractmethod
    def table(self) -> "Table":
        """The same values, listed.

        Raises:
            LimitError: There are too many to list.
        """


class Table(Listable):
    """An entry for each coalition, and the encoding that says which rational it stands for."""

    lists_values = True

    def __init__(self, size: int, entries: Entries, encoding: ValueEncoding) -> None:
        self.size = size
        self.entries = entries
        self.encoding = encoding
        self._extremes: Array | None = None  # the least entry and the largest
        self._magnitude = Fraction(0)

    @classmethod
    def measured(cls, size: int, entries: Entries, encoding: ValueEncoding) -> "Table":
        """A table that knows its magnitude from the start, as all do but a function's."""
        table = cls(size, entries, encoding)
        table.magnitude()
        return table

    def as_built(self) -> "Table":
        """The same table, without anything that a scan has found out about it."""
        if isinstance(self.entries, ComputedEntries):
            return Table(self.size, self.entries, self.encoding)
        return self

    def value(self, coalition: int) -> Fraction:
        """Nothing is kept: a lookup is quick, and must notice if the table's file has changed."""
        return self.evaluate(coalition)

    def evaluate(self, coalition: int) -> Fraction:
        if coalition == 0:
            return Fraction(0)
        return self.encoding.exact(self.entries.entry(coalition))

    def table(self) -> "Table":
        return self

    def _blocks(self) -> Iterator[Array]:
        return (self.entries.block(*ends) for ends in ranges(1, 1 << self.size, BLOCK))

    def values(self) -> Iterator[Fraction]:
        """In binary order."""
        for block in self._blocks():
            yield from map(self.encoding.exact, block.tolist())

    def file_encoding(self) -> str:
        """The encoding of the values file. No function is called just to choose it."""
        is_narrowed = isinstance(self.encoding, Numerators) and self.size >= _MIN_NARROWED_PLAYERS
        if is_narrowed and self._extremes is not None:
            for name in ("int8", "int16", "int32"):
                if np.array_equal(self._extremes.astype(name), self._extremes):
                    return name
        return self.encoding.name

    def encoded(self, name: str) -> Iterator[bytes | memoryview]:
        """The bytes of a values file in that encoding."""
        return (self.encoding.encoded(block, name) for block in self._blocks())

    def first_difference(self, other: "Table") -> int:
        """The first coalition that the other table values differently, or 0."""
        mine, theirs = self.encoding, other.encoding
        alike = (mine.name, mine.unit) == (theirs.name, theirs.unit)
        alike = alike and not isinstance(mine, Positions)
        for start, stop in ranges(1, 1 << self.size, BLOCK):
            own, others = self.entries.block(start, stop), other.entries.block(start, stop)
            if alike and np.array_equal(own, others):
                continue
            if mine.name == theirs.name == "text" and mine.texts(own) == theirs.texts(others):
                continue
            for coalition, a, b in zip(range(start, stop), own, others, strict=True):
                if mine.exact(a) != theirs.exact(b):
                    return coalition
        return 0

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        if self._extremes is None:
            parts = [(self.entries.part(*ends), *ends) for ends in ranges(0, 1 << self.size, PART)]
            found = np.concatenate(in_parts(_block_extremes, parts, executor))
            self._magnitude = self.encoding.magnitude(found)
            self._extremes = np.array([found.min(), found.max()])
        return self._magnitude

    def description(self) -> dict[str, object]:
        if self.size <= MAX_EMBEDDED_PLAYERS:
            values = self.encoding.texts(self.entries.block(1, 1 << self.size))
            return {"type": "table", "order": "binary", "values": values}
        denominator = self.encoding.unit.denominator if isinstance(self.encoding, Numerators) else 1
        file = {"encoding": self.file_encoding(), "denominator": rational_text(denominator)}
        return {"type": "table", "order": "binary", "values_file": file}

    def certified(self, *, is_weighted: bool = False) -> "Table":
        self.entries.require_unchanged()
        return self

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        self.magnitude(executor)
        # Numbers of any size can have a common denominator far longer than any of them.
        is_small = self.size <= scan.MAX_SMALL_PLAYERS and not isinstance(self.encoding, Positions)
        if is_small and weights is None:
            return scan.SmallTableOracle(self, self.entries, self.encoding, sign)
        return scan.TableOracle(self, self.entries, self.encoding, sign, weights, executor)


def table_of(function: CharacteristicFunction) -> Table:
    """The game's values, listed, for a job that reads them all.

    Raises:
        InputError: Not every set of players has a value, or there are too many to list.
    """
    if not isinstance(function, Listable):
        raise function.coalitions.refusal("a list of every coalition")
    return function.table()


def _block_extremes(entries: Entries, start: int, stop: int) -> Array:
    blocks = (entries.block(*ends) for ends in ranges(start, stop, BLOCK))
    return np.array([(block.min(), block.max()) for block in blocks])
