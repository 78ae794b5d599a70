"""A game that has a value listed, or computed, for each coalition."""

from collections.abc import Iterator
from concurrent.futures import Executor
from fractions import Fraction

from exactnuc.errors import LimitError
from exactnuc.exact.rationals import rational_text
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.table.encodings import Array, ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.scan import TableOracle
from exactnuc.games.table.workers import BLOCK, PART, in_parts, ranges

MAX_TABLE_PLAYERS = 30
MAX_EMBEDDED_PLAYERS = 16


def refuse_past_limit(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise LimitError(f"{what} may have at most {limit} players, and this game has {size}")


class Table(CharacteristicFunction):
    def __init__(self, size: int, entries: Entries, encoding: ValueEncoding) -> None:
        self.size = size
        self.entries = entries
        self.encoding = encoding
        self._magnitude: Fraction | None = None

    def value(self, coalition: int) -> Fraction:
        if coalition == 0:
            return Fraction(0)
        return self.encoding.exact(self.entries.block(coalition, coalition + 1)[0])

    def table(self) -> "Table":
        return self

    def _blocks(self) -> Iterator[Array]:
        return (self.entries.block(*ends) for ends in ranges(1, 1 << self.size, BLOCK))

    def values(self) -> Iterator[Fraction]:
        """In binary order."""
        for block in self._blocks():
            yield from map(self.encoding.exact, block.tolist())

    def encoded(self) -> Iterator[bytes | memoryview]:
        """The bytes of the values file."""
        return map(self.encoding.encoded, self._blocks())

    def first_difference(self, other: "Table") -> int:
        """The first coalition that the other table values differently, or 0."""
        mine, theirs = self.encoding, other.encoding
        for start, stop in ranges(1, 1 << self.size, BLOCK):
            own, others = self.entries.block(start, stop), other.entries.block(start, stop)
            alike = (mine.name, mine.unit) == (theirs.name, theirs.unit)
            if alike and bytes(mine.encoded(own)) == bytes(theirs.encoded(others)):
                continue
            for coalition, a, b in zip(range(start, stop), own, others, strict=True):
                if mine.exact(a) != theirs.exact(b):
                    return coalition
        return 0

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        if self._magnitude is None:
            parts = [
                (self.entries.part(*ends), self.encoding, *ends)
                for ends in ranges(0, 1 << self.size, PART)
            ]
            self._magnitude = max(in_parts(_magnitude, parts, executor))
        return self._magnitude

    def description(self) -> dict[str, object]:
        if self.size <= MAX_EMBEDDED_PLAYERS:
            values = self.encoding.texts(self.entries.block(1, 1 << self.size))
            return {"type": "table", "order": "binary", "values": values}
        encoding = self.encoding.name
        denominator = rational_text(self.encoding.unit.denominator if encoding == "int64" else 1)
        file = {"encoding": encoding, "denominator": denominator}
        return {"type": "table", "order": "binary", "values_file": file}

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        magnitude = self.magnitude(executor)
        return TableOracle(
            self.size, self.entries, self.encoding, magnitude, sign, weights, executor
        )


def _magnitude(entries: Entries, encoding: ValueEncoding, start: int, stop: int) -> Fraction:
    return max(encoding.magnitude(entries.block(*ends)) for ends in ranges(start, stop, BLOCK))
