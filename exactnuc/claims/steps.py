"""The evidence about one payoff: the steps that hold, and the violation that refutes it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, Literal, Self, TypeVar

from exactnuc.base.exact.rationals import (
    Vector,
    certified_number,
    certified_vector,
    rational_text,
    rational_texts,
)
from exactnuc.claims.claim import Json
from exactnuc.games.masks import from_player_numbers, player_numbers

Excess = TypeVar("Excess", Fraction, Vector)
Lister = Callable[[int], list[int]]  # writes a coalition as its players' numbers, or its profile
ListReader = Callable[[list[int]], int]
Reason = Literal["not-efficient", "out-of-bounds", "constraint-broken", "unbalanced"]


@dataclass(frozen=True)
class Step(Generic[Excess]):
    """A level of excess: a number, or an affine term on a piece of a family's range.

    Attributes:
        weights: One for each coalition of this and all earlier steps.
        bound_weights: By the player's number, from 1.
        constraint_weights: By the constraint's number, from 1; None if the game has none.
    """

    excess: Excess
    coalitions: tuple[int, ...]
    weights: Vector
    bound_weights: Mapping[int, Fraction]
    constraint_weights: Mapping[int, Fraction] | None = None

    def description(self, listed: Lister = player_numbers) -> Json:
        excess = self.excess
        step: Json = {
            "excess": rational_texts(excess)
            if isinstance(excess, tuple)
            else rational_text(excess),
            "coalitions": [listed(coalition) for coalition in self.coalitions],
            "weights": rational_texts(self.weights),
            "bound_weights": _describe_weights(self.bound_weights),
        }
        if self.constraint_weights is not None:
            step["constraint_weights"] = _describe_weights(self.constraint_weights)
        return step


AnyStep = Step[Fraction] | Step[Vector]


def read_steps(
    steps: list[dict[str, Any]],
    read_excess: Callable[[Any], Excess],
    from_listed: ListReader = from_player_numbers,
) -> tuple[Step[Excess], ...]:
    return tuple(
        Step(
            read_excess(step["excess"]),
            tuple(map(from_listed, step["coalitions"])),
            certified_vector(step["weights"]),
            _read_weights(step["bound_weights"]),
            _read_weights(step["constraint_weights"]) if "constraint_weights" in step else None,
        )
        for step in steps
    )


def _describe_weights(weights: Mapping[int, Fraction]) -> dict[str, str]:
    return {str(number): rational_text(weight) for number, weight in weights.items()}


def _read_weights(weights: Mapping[str, str]) -> dict[int, Fraction]:
    return dict(sorted((int(number), certified_number(text)) for number, text in weights.items()))


@dataclass(frozen=True)
class Witness:
    """What spares the checker a search at the refuted payoff.

    The move changes this coalition's total. Its excess is above `ceiling` before the move, and no
    such coalition's is afterwards.
    """

    coalition: int
    ceiling: Fraction

    def description(self, listed: Lister) -> Json:
        return {"coalition": listed(self.coalition), "ceiling": rational_text(self.ceiling)}


@dataclass(frozen=True)
class Violation:
    """Why a payoff is not the nucleolus: it is not feasible, or a move makes it better.

    Attributes:
        player: The one whose bound is broken, from 1.
        constraint: The one that is broken, from 1.
        direction: For "unbalanced", a move in the user's signs. By `distance`, it leads to a
            feasible payoff with a smaller list of excesses.
    """

    reason: Reason
    player: int | None = None
    constraint: int | None = None
    direction: Vector = ()
    distance: Fraction = Fraction(0)
    witness: Witness | None = None

    @classmethod
    def move(cls, direction: Vector, distance: Fraction, witness: Witness | None = None) -> Self:
        return cls("unbalanced", direction=direction, distance=distance, witness=witness)

    @classmethod
    def read(cls, given: Mapping[str, Any], from_listed: ListReader = from_player_numbers) -> Self:
        if given["reason"] != "unbalanced":
            return cls(**given)
        witness = None
        if stated := given.get("witness"):
            witness = Witness(from_listed(stated["coalition"]), certified_number(stated["ceiling"]))
        direction = certified_vector(given["direction"])
        return cls.move(direction, certified_number(given["distance"]), witness)

    @property
    def is_move(self) -> bool:
        return self.reason == "unbalanced"

    def applied_to(self, payoff: Vector) -> Vector:
        """The better payoff, if this is a move."""
        return tuple(x + self.distance * y for x, y in zip(payoff, self.direction, strict=True))

    def description(self, listed: Lister) -> Json:
        keys: Json = {"reason": self.reason}
        if self.player is not None:
            keys["player"] = self.player
        if self.constraint is not None:
            keys["constraint"] = self.constraint
        if self.is_move:
            keys["direction"] = rational_texts(self.direction)
            keys["distance"] = rational_text(self.distance)
        if self.witness is not None:
            keys["witness"] = self.witness.description(listed)
        return keys
