"""What every kind of game provides: its values, and a search for its worst coalitions.

The rest are hooks, by which a type of game tells the solver and the views what only it knows.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence, Set
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple

from exactnuc.base.document import Block, Column, Text
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.oracle import ExcessOracle, ExcessWeights

_MOST_KEPT_VALUES = 1 << 16


class RuleInWords(NamedTuple):
    """How a written proof states a game: a sentence, the players' data, and anything more."""

    sentence: Text
    columns: Sequence[Column]
    more: Sequence[Block] = ()


class Proposal(NamedTuple):
    """A closed form's nucleolus, in the user's signs, and the coalitions that settle each level."""

    payoff: Vector
    levels: list[list[int]]


class CharacteristicFunction(ABC):
    """A characteristic function on `size` players, in the user's signs.

    Attributes:
        lists_values: Whether the user gave the values themselves. Then they may be rounded, and
            may be profits or costs; a rule fixes both.
        is_dear_to_search: Whether a question to its oracle is so slow that a job should ask as
            few as it can, even where more would give a payoff that is canonical.
    """

    size: int
    lists_values: ClassVar[bool] = False
    is_dear_to_search: ClassVar[bool] = False

    @cached_property
    def coalitions(self) -> Coalitions:
        """Which coalitions exist. With counts, `size` is the number of types."""
        return Coalitions(self.size)

    @cached_property
    def _known_values(self) -> dict[int, Fraction]:
        return {}

    def value(self, coalition: int) -> Fraction:
        """v(S). A proof names the same few coalitions again and again, so each is kept."""
        known = self._known_values
        if (value := known.get(coalition)) is None:
            if len(known) >= _MOST_KEPT_VALUES:  # only a pass over all the coalitions has so many
                known.clear()
            value = known[coalition] = self.evaluate(coalition)
        return value

    @abstractmethod
    def evaluate(self, coalition: int) -> Fraction:
        """v(S), worked out anew."""

    @abstractmethod
    def magnitude(self, executor: Executor | None = None) -> Fraction:
        """The largest |v(S)|."""

    @abstractmethod
    def description(self) -> dict[str, object]:
        """The `type` and that type's own keys, as a game file has them."""

    @abstractmethod
    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        """An oracle for one job. `sign` is 1 for a profit game and −1 for a cost game."""

    def with_values(self, values: Sequence[Fraction]) -> "CharacteristicFunction":
        """A game that lists other values for the same coalitions, in the order of `every`."""
        raise self.coalitions.refusal("another list of values")

    def certified(self, *, is_weighted: bool = False) -> "CharacteristicFunction":
        """The same values in a form that the checker knows, with or without excess weights."""
        return self

    def format_version(self) -> int:
        """The first version of the certificate format that can state this game.

        A values file's encoding is the certificate's own affair.
        """
        return self.coalitions.format_version

    def hints(self) -> dict[str, object]:
        """Top-level keys of a certificate that spare the checker work."""
        return {}

    def proposal(self) -> Proposal | None:
        """The unweighted nucleolus by a closed form, if there is one. The proof still decides."""
        return None

    def in_words(self) -> RuleInWords | None:
        """The rule, for a written proof. None where the certificate lists the values."""
        return None

    def reference_shares(self) -> dict[str, Vector]:
        """Columns to show beside any payoff, by heading, such as a vote's share of seats."""
        return {}

    def notes(self, names: Sequence[str], paid: Set[int]) -> list[str]:
        """Sentences about the players, to show below a payoff.

        `paid` are players, counted from 0, to whom the plain nucleolus is known to give something.
        """
        return []
