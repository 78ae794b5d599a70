"""A table: v(S) is listed, in binary order."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import Coalitions, read_coalitions, shown
from ..errors import limit
from ..reading import Field, rational
from ..text import Column, Lines, number_text, number_texts, table
from .digests import Canonical, int64_denominator, int64_digest, text_digest
from .game import MAX_PRINTED_PLAYERS, CharacteristicFunction, Listing, coalition_table
from .values_file import Sources, ValuesFile, read_values_file

MAX_TABLE_PLAYERS = 30
MAX_DECODED_PLAYERS = 16  # Past this, a fingerprint takes a binary file's entries in bulk.


class Table(CharacteristicFunction):
    """What all tables share, wherever their values are."""

    type_name = "table"

    def canonical(self, n: int) -> Canonical:
        """The hash of the values as int64 if they fit, and else as text."""
        with self.listing(n) as values:
            denominator = int64_denominator(values)
            for _ in values:  # A file must be read to its end.
                pass
        with self.listing(n) as values:
            if denominator is None:
                return canonical_table("text", 1, text_digest(values))
            return canonical_table("int64", denominator, int64_digest(values, denominator))

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """A small table in full."""
        n = len(players)
        if n > MAX_PRINTED_PLAYERS:
            return [f"The game is a table of {2**n - 1:,} values."]
        with self.listing(n) as values:
            texts = number_texts(values)
        return coalition_table(players, [("value", texts), *beside])


def canonical_table(encoding: str, denominator: int, sha256: str) -> Canonical:
    """What stands for a table's values in its fingerprint."""
    return {"encoding": encoding, "denominator": number_text(denominator), "sha256": sha256}


@dataclass(frozen=True)
class WrittenTable(Table):
    """`values`, as the certificate has them. Each is parsed when a search reaches it."""

    entries: list[object]

    def listing(self, n: int) -> Listing:
        """Each entry is a rational."""
        return nullcontext(rational(entry, "values") for entry in self.entries)


@dataclass(frozen=True)
class ProfileTable(WrittenTable):
    """`values` in a game with `counts`."""

    coalitions: Coalitions

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """A small table in full."""
        if len(self.entries) >= 2**MAX_PRINTED_PLAYERS:
            return [f"The game is a table of {len(self.entries):,} values, one for each profile."]
        profiles = [shown(profile, players) for profile in self.coalitions]
        with self.listing(len(players)) as values:
            return table([("coalition", profiles), ("value", number_texts(values))])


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

    def canonical(self, n: int) -> Canonical:
        """As for any table, but without a rational for each entry of a large binary file."""
        if n <= MAX_DECODED_PLAYERS or self.file.encoding == "text":
            return super().canonical(n)
        from ..accelerators.digests import canonical_file

        return canonical_file(self.file, n) or super().canonical(n)


def read_table(game: Field, n: int, sources: Sources) -> Table:
    """`"order": "binary"`, and one of `values` and `values_file`; with `counts`, `values`."""
    game["order"].one_of(["binary"])
    limit(n, MAX_TABLE_PLAYERS, "players in a table")
    coalitions = read_coalitions(game, n)
    if coalitions.are_profiles:
        return ProfileTable(game["values"].listed(coalitions.number), coalitions)
    if "values" in game:
        return WrittenTable(game["values"].listed(2**n - 1))
    return FileTable(read_values_file(game["values_file"], sources))
