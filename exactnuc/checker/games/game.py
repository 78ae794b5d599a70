"""What every game has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple

from ..coalitions import Coalitions
from ..reading import Field
from ..text import (
    Column,
    Lines,
    coalition_text,
    name_text,
    number_text,
    number_texts,
    paragraph,
    sections,
    sum_text,
    table,
)
from ..vectors import Coalition, Vector, all_coalitions
from .digests import Canonical, object_digest

KINDS = ("profit", "cost")
MAX_PRINTED_PLAYERS = 6  # A larger table is named by its fingerprint alone.
TYPES_NOTE = (
    "Each listed player is a type. The game has as many interchangeable players of that type as "
    "its count, and each of them has the type's data."
)

Listing = AbstractContextManager[Iterator[Fraction]]


class CharacteristicFunction(ABC):
    """v, as one type of game defines it. A verdict rests on `listing`; the rest is for print."""

    type_name: ClassVar[str]

    @abstractmethod
    def listing(self, n: int) -> Listing:
        """The 2^n − 1 values in binary order, to be read inside a `with` block."""

    @abstractmethod
    def canonical(self, n: int) -> Canonical:
        """The type's keys, in the form that the fingerprint hashes."""

    @abstractmethod
    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """The definition, for a person. A table prints `beside` next to its values."""

    def player_columns(self) -> list[Column]:
        """The data to print beside each player's name."""
        return []


class Rule(CharacteristicFunction):
    """A game whose values follow from a rule."""

    @abstractmethod
    def value(self, coalition: Coalition) -> Fraction:
        """v(S)."""

    def listing(self, n: int) -> Listing:
        """The rule, applied to each coalition."""
        return nullcontext(map(self.value, all_coalitions(n)))


class Constraint(NamedTuple):
    """a·x r b, in the signs of the payoff as written."""

    coefficients: Vector
    relation: str
    value: Fraction

    def canonical(self) -> Canonical:
        """Its keys, in lowest terms."""
        return {
            "coefficients": number_texts(self.coefficients),
            "relation": self.relation,
            "value": number_text(self.value),
        }

    def describe(self, players: Sequence[str]) -> Lines:
        """Such as x(a) - 2*x(b) >= 0."""
        left = sum_text(self.coefficients, [f"x({name_text(name)})" for name in players])
        return paragraph(f"{left} {self.relation} {number_text(self.value)}", "  ")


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


def coalition_table(players: Sequence[str], columns: Sequence[Column]) -> Lines:
    """A row for each coalition, smallest first. The columns come in binary order."""
    coalitions = list(all_coalitions(len(players)))
    order = sorted(range(len(coalitions)), key=lambda k: (len(coalitions[k]), coalitions[k]))
    names: Column = ("coalition", [coalition_text(each, players) for each in coalitions])
    return table([(heading, [cells[k] for k in order]) for heading, cells in [names, *columns]])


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
        if isinstance(self.function, Rule):
            return nullcontext(map(self.function.value, self.coalitions))
        return self.function.listing(self.size)

    def share_columns(self, payoff: Vector) -> list[Column]:
        """Each player's share; or each type's count, a member's share and the type's total."""
        if not self.coalitions.are_profiles:
            return [("share", number_texts(payoff))]
        counts = self.coalitions.counts
        totals = [count * share for count, share in zip(counts, payoff, strict=True)]
        return [
            ("count", [str(count) for count in counts]),
            ("share each", number_texts(payoff)),
            ("total", number_texts(totals)),
        ]

    def fingerprint(self) -> str:
        """The SHA-256 of the game's canonical form."""
        common: Canonical = {
            "type": self.function.type_name,
            "kind": self.kind,
            "players": self.players,
            "constraints": [constraint.canonical() for constraint in self.constraints],
        }
        if self.coalitions.are_profiles:
            common["counts"] = self.coalitions.counts
        return object_digest(common | self.function.canonical(self.size))

    def describe(self, beside: Sequence[Column] = ()) -> Lines:
        """The definition, the constraints and the fingerprint."""
        constraints = [line for each in self.constraints for line in each.describe(self.players)]
        return sections(
            paragraph(TYPES_NOTE) if self.coalitions.are_profiles else [],
            self.function.describe(self.players, beside),
            ["A payoff x is subject to:", *constraints] if constraints else [],
            [f"Fingerprint: {self.fingerprint()}"],
        )
