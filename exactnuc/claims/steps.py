"""The evidence about one payoff: the steps that hold, and the fault that refutes it."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any, Generic, Literal, TypeVar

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
Infeasibility = Literal["not-efficient", "out-of-bounds", "constraint-broken"]


@dataclass(frozen=True)
class ProofStep(Generic[Excess]):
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


AnyStep = ProofStep[Fraction] | ProofStep[Vector]


def read_steps(
    steps: list[dict[str, Any]],
    read_excess: Callable[[Any], Excess],
    from_listed: ListReader = from_player_numbers,
) -> tuple[ProofStep[Excess], ...]:
    return tuple(
        ProofStep(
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
class Breach:
    """Why a payoff is not feasible. Players and constraints count from 1."""

    reason: Infeasibility
    player: int | None = None
    constraint: int | None = None

    def description(self, listed: Lister) -> Json:
        return {key: part for key, part in asdict(self).items() if part is not None}


@dataclass(frozen=True)
class Witness:
    """A moved coalition whose excess is above `ceiling`, which none is after the move."""

    coalition: int
    ceiling: Fraction

    def description(self, listed: Lister) -> Json:
        return {"coalition": listed(self.coalition), "ceiling": rational_text(self.ceiling)}


@dataclass(frozen=True)
class Improvement:
    """A move, in the user's signs, to a feasible payoff with a smaller list of excesses."""

    direction: Vector
    distance: Fraction
    witness: Witness | None = None

    def applied_to(self, payoff: Vector) -> Vector:
        return tuple(x + self.distance * y for x, y in zip(payoff, self.direction, strict=True))

    def description(self, listed: Lister) -> Json:
        move: Json = {
            "reason": "unbalanced",
            "direction": rational_texts(self.direction),
            "distance": rational_text(self.distance),
        }
        return move | {"witness": self.witness.description(listed)} if self.witness else move


Fault = Breach | Improvement


def read_fault(violation: dict[str, Any], from_listed: ListReader = from_player_numbers) -> Fault:
    if violation["reason"] != "unbalanced":
        return Breach(**violation)
    direction = certified_vector(violation["direction"])
    witness = None
    if given := violation.get("witness"):
        coalition = from_listed(given["coalition"])
        witness = Witness(coalition, certified_number(given["ceiling"]))
    return Improvement(direction, certified_number(violation["distance"]), witness)
