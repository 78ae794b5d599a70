"""A game: its players, its values and its constraints. The plainest type of game is a table."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalition, Coalitions, Vector
from ..reading import Field, limit, rational
from .values_file import Sources, ValuesFile, read_values_file

KINDS = ("profit", "cost")
MAX_TABLE_PLAYERS = 30

# A `with` block lets a values file compare its hash once its last value has been read.
Listing = AbstractContextManager[Iterator[Fraction]]


class CharacteristicFunction(ABC):
    """v, as one type of game defines it."""

    @abstractmethod
    def listing(self, coalitions: Coalitions) -> Listing:
        """The value of each coalition in turn, to be read inside a `with` block."""


class Rule(CharacteristicFunction):
    """A game whose values follow from a rule."""

    @abstractmethod
    def value(self, coalition: Coalition) -> Fraction:
        """v(S)."""

    def listing(self, coalitions: Coalitions) -> Listing:
        """The rule, applied to each coalition."""
        return nullcontext(map(self.value, coalitions))


class Table(CharacteristicFunction):
    """A game that lists a value for each of its coalitions, wherever they are kept."""


@dataclass(frozen=True)
class WrittenTable(Table):
    """`values`, as the certificate has them. Each is parsed when a search reaches it."""

    entries: list[object]

    def listing(self, coalitions: Coalitions) -> Listing:
        """Each entry is a rational."""
        return nullcontext(rational(entry, "values") for entry in self.entries)


@dataclass(frozen=True)
class ComputedTable(Table):
    """Values that the checker has worked out, such as a family's at one generator."""

    values: Sequence[Fraction]

    def listing(self, coalitions: Coalitions) -> Listing:
        """The values as they are."""
        return nullcontext(iter(self.values))


@dataclass(frozen=True)
class FileTable(Table):
    """A table in a `values_file`."""

    file: ValuesFile

    @contextmanager
    def listing(self, coalitions: Coalitions) -> Iterator[Iterator[Fraction]]:
        """Every entry is divided by the denominator. The hash is compared as the block ends."""
        with self.file.opened() as reader:
            yield (reader.entry() / self.file.denominator for _ in range(coalitions.number))


def read_table(game: Field, coalitions: Coalitions, sources: Sources) -> Table:
    """`"order": "binary"`, and one of `values` and `values_file`; with `counts`, `values`."""
    game["order"].one_of(["binary"])
    limit(len(coalitions.counts), MAX_TABLE_PLAYERS, "players in a table")
    if coalitions.are_profiles or "values" in game:
        return WrittenTable(game["values"].listed(coalitions.number))
    return FileTable(read_values_file(game["values_file"], sources))


class Constraint(NamedTuple):
    """a·x r b, in the signs of the payoff as written."""

    coefficients: Vector
    relation: str
    value: Fraction


def read_constraints(game: Field, n: int) -> tuple[Constraint, ...]:
    """`constraints`, if it is present, is a non-empty list."""
    if "constraints" not in game:
        return ()
    return tuple(
        Constraint(
            given["coefficients"].vector(n),
            given["relation"].one_of([">=", "<=", "="]),
            given["value"].rational(),
        )
        for given in game["constraints"].each()
    )


@dataclass(frozen=True)
class Game:
    """Players, their characteristic function, and any constraints on their payoff."""

    kind: str
    players: tuple[str, ...]
    coalitions: Coalitions
    function: CharacteristicFunction
    constraints: tuple[Constraint, ...] = ()

    @property
    def size(self) -> int:
        """n, which with `counts` is the number of types."""
        return len(self.players)

    @property
    def sign(self) -> int:
        """σ is 1 for a profit game and −1 for a cost game."""
        return 1 if self.kind == "profit" else -1

    def listing(self) -> Listing:
        """The value of each of `coalitions` in turn, to be read inside a `with` block."""
        return self.function.listing(self.coalitions)
