"""What every game has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalitions
from ..reading import Field
from ..vectors import Coalition, Vector, all_coalitions

KINDS = ("profit", "cost")

Listing = AbstractContextManager[Iterator[Fraction]]


class CharacteristicFunction(ABC):
    """v, as one type of game defines it."""

    @abstractmethod
    def listing(self, n: int) -> Listing:
        """The 2^n − 1 values in binary order, to be read inside a `with` block."""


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
        if isinstance(self.function, Rule):
            return nullcontext(map(self.function.value, self.coalitions))
        return self.function.listing(self.size)
