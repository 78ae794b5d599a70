"""A certificate's game, payoff and steps, as numbers to show. Nothing here decides a verdict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from exactnuc.certificate import Certificate
from exactnuc.exact.rationals import Vector, dot, parse_rational, primitive
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import from_player_numbers, grand_coalition, picked, player_numbers
from exactnuc.games.constraints import Constraint
from exactnuc.games.oracle import ExcessWeights
from exactnuc.results import concept_name

Json = Mapping[str, Any]


def number(text: str) -> Fraction:
    """A rational that the checker has accepted, whatever its length."""
    return parse_rational(text, "the certificate", max_digits=len(text))


def numbers(texts: Sequence[str]) -> Vector:
    return tuple(map(number, texts))


@dataclass(frozen=True)
class Step:
    coalitions: tuple[int, ...]
    weights: Vector
    bound_weights: dict[int, Fraction]
    constraint_weights: dict[int, Fraction]


def steps_of(holder: Json) -> list[Step]:
    """The steps of a certificate or of a piece. Their excess is that of any of their coalitions."""

    def by_number(weights: Mapping[str, str]) -> dict[int, Fraction]:
        return dict(sorted((int(key), number(weight)) for key, weight in weights.items()))

    return [
        Step(
            tuple(map(from_player_numbers, step["coalitions"])),
            numbers(step["weights"]),
            by_number(step["bound_weights"]),
            by_number(step.get("constraint_weights", {})),
        )
        for step in holder.get("steps", [])
    ]


@dataclass(frozen=True)
class Rules:
    """What a certificate says of a game apart from its values."""

    players: tuple[str, ...]
    sign: int
    concept: str
    weights: ExcessWeights | None
    constraints: tuple[Constraint, ...]
    solution: str  # the concept in full, such as 'per-capita nucleolus'

    @classmethod
    def of(cls, certificate: Json) -> "Rules":
        game, listed = certificate["game"], certificate.get("excess_weights")
        weights = listed and ExcessWeights(None if listed == "per-capita" else numbers(listed))
        constraints = tuple(
            Constraint(numbers(each["coefficients"]), each["relation"], number(each["value"]))
            for each in game.get("constraints", [])
        )
        sign = -1 if game["kind"] == "cost" else 1
        concept, solution = certificate["concept"], concept_name(Certificate(certificate))
        return cls(tuple(game["players"]), sign, concept, weights, constraints, solution)

    @property
    def size(self) -> int:
        return len(self.players)

    @property
    def everyone(self) -> int:
        return grand_coalition(self.size)

    @property
    def bounded(self) -> bool:
        return self.concept == "nucleolus"

    @property
    def letter(self) -> str:
        return "v" if self.sign > 0 else "c"

    def weight(self, coalition: int) -> Fraction:
        return self.weights.of(coalition) if self.weights else Fraction(1)

    def singletons(self) -> list[int]:
        return [1 << player for player in range(self.size)]

    def proper_coalitions(self) -> list[int]:
        """All but N, by size."""
        return sorted(range(1, self.everyone), key=lambda s: (s.bit_count(), player_numbers(s)))

    def normal(self, constraint: Constraint) -> Vector:
        sign = -self.sign if constraint.relation == "<=" else self.sign
        return tuple(sign * coefficient for coefficient in constraint.coefficients)


@dataclass(frozen=True)
class Allocation:
    """One game and one payoff, in the user's signs."""

    rules: Rules
    value: Callable[[int], Fraction]
    payoff: Vector
    worth: CharacteristicFunction | None = None  # for a game that may be too large to go through

    def paid(self, coalition: int) -> Fraction:
        return sum(picked(coalition, self.payoff), Fraction(0))

    def slack(self, coalition: int) -> Fraction:
        return self.rules.sign * (self.paid(coalition) - self.value(coalition))

    def excess(self, coalition: int) -> Fraction:
        return -self.slack(coalition) / self.rules.weight(coalition)

    def meets(self, constraint: Constraint) -> bool:
        gap = dot(constraint.coefficients, self.payoff) - constraint.value
        return {">=": gap >= 0, "<=": gap <= 0, "=": gap == 0}[constraint.relation]

    def worst(self, direction: Sequence[Fraction]) -> int:
        """A coalition of largest excess among those whose total the direction changes."""
        if self.worth is None:
            moved = (s for s in range(1, self.rules.everyone) if sum(picked(s, direction)))
            return max(moved, key=self.excess)
        sign = self.rules.sign
        search = self.worth.oracle(sign, self.rules.weights, None)
        profits = tuple(sign * share for share in self.payoff)
        return search.worst(profits, primitive(direction), 1)[0]


@dataclass(frozen=True)
class Improvement:
    """A feasible payoff with a lexicographically smaller list of excesses."""

    direction: Vector
    distance: Fraction
    better: Allocation


def _breach(case: Allocation) -> Json | None:
    rules = case.rules
    if case.slack(rules.everyone):
        return {"reason": "not-efficient"}
    for player, alone in enumerate(rules.singletons(), 1):
        if rules.bounded and case.slack(alone) < 0:
            return {"reason": "out-of-bounds", "player": player}
    for position, constraint in enumerate(rules.constraints, 1):
        if not case.meets(constraint):
            return {"reason": "constraint-broken", "constraint": position}
    return None


def fault_of(case: Allocation, violation: Json) -> Improvement | Json:
    """The improvement, or the violation that makes the payoff infeasible.

    The format allows a direction from an infeasible payoff. The plainer reason is given then.
    """
    if violation["reason"] != "unbalanced":
        return violation
    direction, distance = numbers(violation["direction"]), number(violation["distance"])
    moved = tuple(x + distance * y for x, y in zip(case.payoff, direction, strict=True))
    return _breach(case) or Improvement(direction, distance, replace(case, payoff=moved))
