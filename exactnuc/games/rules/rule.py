"""A type of game: a rule, with its data, that gives every coalition's value."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence, Set
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import rational_text
from exactnuc.games.characteristic import CharacteristicFunction, RuleInWords
from exactnuc.games.masks import grand_coalition
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.players import Kind
from exactnuc.games.table.encodings import entry_bytes, integer_type
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.table import Listable, Table, refuse_past_limit

MAX_LISTED_PLAYERS = 22
MAX_LISTED_BYTES = 256 << 20


class GameType(Listable):
    """By default the game is solved as a table, which its certificate carries.

    Attributes:
        name: The `type` in a game file.
        is_monotone: Whether no value is negative, and none falls as players join.
    """

    name: ClassVar[str]
    kind: Kind
    is_monotone: ClassVar[bool]

    @abstractmethod
    def __init__(self, keys: Mapping[str, object]) -> None:
        """Read the type's own keys, strictly."""

    @abstractmethod
    def keys(self) -> dict[str, object]:
        """The type's own keys, as lists and dicts of names and `Fraction`s."""

    def description(self) -> dict[str, object]:
        return {"type": self.name} | {key: _as_json(part) for key, part in self.keys().items()}

    def list_values(self) -> Table:
        """A type overrides this where it knows a quicker way than one value at a time."""
        return table_from_list(list(map(self.evaluate, self.coalitions.every())), "binary")

    @cached_property
    def _table(self) -> Table:
        what = f"a game of type {self.name} is listed as a table for this job, so it"
        refuse_past_limit(self.size, MAX_LISTED_PLAYERS, what)
        return self.list_values()

    def table(self) -> Table:
        return self._table

    def certified(self, *, is_weighted: bool = False) -> CharacteristicFunction:
        return self.table()

    def numerator_type(self, largest: int) -> type:
        """The type of an array that lists numerators up to this size."""
        if entry_bytes(largest) << self.size > MAX_LISTED_BYTES:
            raise LimitError(
                "this game is too large: the list of its values passes the limit of "
                f"{MAX_LISTED_BYTES >> 20} MiB"
            )
        return object if integer_type(largest) is object else np.int64

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        if self.is_monotone:
            return self.value(grand_coalition(self.size))
        return self.table().magnitude()

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        return self.table().oracle(sign, weights, executor)


class Bundle(NamedTuple):
    """So many members of one type."""

    owner: int
    size: int


class CertifiedType(GameType):
    """A type that the checker knows, so that a certificate carries just the rule.

    It takes `counts` if it names its lists by player, which may lie at any depth of its keys.

    Attributes:
        added_keys: The lists whose entries add up when like players act as one, as weights do.
        shared_keys: The lists in which like players together have the entry of one.
    """

    added_keys: ClassVar[tuple[str, ...]] = ()
    shared_keys: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def of_members(cls, keys: Mapping[str, object], counts: Sequence[int]) -> Self:
        """Read keys in which each entry stands for so many players."""
        return cls(keys)

    def certified(self, *, is_weighted: bool = False) -> CharacteristicFunction:
        """Without counts, the checker weights the excesses only of a table."""
        return self.table() if is_weighted else self

    @abstractmethod
    def in_words(self) -> RuleInWords: ...

    def notes(self, names: Sequence[str], paid: Set[int]) -> list[str]:
        alone = [Bundle(player, 1) for player in range(self.size)]
        return self.notes_on_types(names, paid, alone)

    def notes_on_types(
        self, names: Sequence[str], paid: Set[int], bundles: Sequence[Bundle]
    ) -> list[str]:
        """As `notes`, where each player of this rule is a bundle of one of the named types."""
        return []


def _as_json(part: object) -> object:
    if isinstance(part, dict):
        return {key: _as_json(inner) for key, inner in part.items()}
    if isinstance(part, list | tuple):
        return [_as_json(inner) for inner in part]
    return rational_text(part) if isinstance(part, Fraction) else part
