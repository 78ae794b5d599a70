"""A table: v(S) is listed, in binary order."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import read_coalitions
from ..errors import limit
from ..reading import Field, rational
from .game import CharacteristicFunction, Listing
from .values_file import Sources, ValuesFile, read_values_file

MAX_TABLE_PLAYERS = 30


class Table(CharacteristicFunction):
    """What all tables share, wherever their values are."""


@dataclass(frozen=True)
class WrittenTable(Table):
    """`values`, as the certificate has them. Each is parsed when a search reaches it."""

    entries: list[object]

    def listing(self, n: int) -> Listing:
        """Each entry is a rational."""
        return nullcontext(rational(entry, "values") for entry in self.entries)


@dataclass(frozen=True)
class ComputedTable(Table):
    """The game that a family gives at one generator."""

    values: Sequence[Fraction]

    def listing(self, n: int) -> Listing:
        """The values as they are."""
        return nullcontext(iter(self.values))


@dataclass(frozen=True)
class FileTable(Table):
    """`values_file`."""

    file: ValuesFile

    @contextmanager
    def listing(self, n: int) -> Iterator[Iterator[Fraction]]:
        """Every entry is divided by the denominator. The hash is compared as the block ends."""
        with self.file.opened() as reader:
            yield (reader.entry() / self.file.denominator for _ in range(2**n - 1))


def read_table(game: Field, n: int, sources: Sources) -> Table:
    """`"order": "binary"`, and one of `values` and `values_file`; with `counts`, `values`."""
    game["order"].one_of(["binary"])
    limit(n, MAX_TABLE_PLAYERS, "players in a table")
    coalitions = read_coalitions(game, n)
    if coalitions.are_profiles or "values" in game:
        return WrittenTable(game["values"].listed(coalitions.number))
    return FileTable(read_values_file(game["values_file"], sources))
