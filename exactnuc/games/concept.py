"""Which nucleolus is meant: with bounds or without, and how its excesses are weighted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import certified_vector, to_flag
from exactnuc.base.text import printable
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.oracle import ExcessWeights, weight_of
from exactnuc.games.players import player_names
from exactnuc.games.table.table import MAX_EMBEDDED_PLAYERS, refuse_past_limit, table_of

MAX_WEIGHT_RATIO = 10**100
PER_CAPITA = ExcessWeights()

BaseName = Literal["nucleolus", "prenucleolus"]


@dataclass(frozen=True)
class Concept:
    pre: bool = False
    weights: ExcessWeights | None = None

    @classmethod
    def of(
        cls, players: tuple[str, ...], pre: bool, per_capita: bool, excess_weights: object
    ) -> "Concept":
        """From the options of a public function, for a game with these players."""
        pre, per_capita = to_flag(pre, "pre"), to_flag(per_capita, "per_capita")
        if excess_weights is None:
            return cls(pre, PER_CAPITA if per_capita else None)
        if per_capita:
            raise InputError("per-capita and excess weights exclude each other; choose one")
        return cls(pre, _listed_weights(excess_weights, players))

    @classmethod
    def read(cls, certificate: Mapping[str, Any]) -> "Concept":
        pre, stated = certificate["concept"] == "prenucleolus", certificate.get("excess_weights")
        if stated is None:
            return cls(pre)
        return cls(pre, ExcessWeights(None if stated == "per-capita" else certified_vector(stated)))

    def description(self) -> dict[str, object]:
        """Its keys in a certificate."""
        if self.weights is None:
            return {"concept": self.base}
        return {"concept": self.base, "excess_weights": self.weights.description()}

    @property
    def base(self) -> BaseName:
        return "prenucleolus" if self.pre else "nucleolus"

    @property
    def name(self) -> str:
        """Such as 'per-capita nucleolus'."""
        if self.weights is None:
            return self.base
        return f"{'weighted' if self.weights.listed else 'per-capita'} {self.base}"

    def name_within(self, constraints: Sequence[Constraint]) -> str:
        return self.name + (" within the constraints" if constraints else "")

    def difference(self, other: "Concept", size: int) -> str | None:
        """None for one concept on `size` players. Weights in proportion give the same."""
        if self.pre == other.pre and self._weighs_like(other, size):
            return None
        if self.name == other.name:
            return "their excess weights differ"
        return f"one is the {self.name}, the other the {other.name}"

    def _weighs_like(self, other: "Concept", size: int) -> bool:
        if not any(each.weights and each.weights.listed for each in (self, other)):
            return (self.weights is None) == (other.weights is None)
        among = Coalitions(size)
        ratios = {
            weight_of(each, among, self.weights) / weight_of(each, among, other.weights)
            for each in among.proper()
        }
        return len(ratios) <= 1


def _listed_weights(given: object, players: tuple[str, ...]) -> ExcessWeights:
    size = len(players)
    refuse_past_limit(size, MAX_EMBEDDED_PLAYERS, "a game with excess weights")
    if not isinstance(given, Game) or len(given.players) != size or given.constraints:
        raise InputError(f"the excess weights must be a Game of {size} players, with values w(S)")
    given.coalitions.require(Capability.EVERY_SUBSET, "listed excess weights")
    if given.players not in (players, player_names(None, size)):
        raise InputError("the excess weights name other players than the game, or in another order")
    listed = tuple(table_of(given.characteristic).values())
    for coalition, weight in enumerate(listed, 1):
        if weight <= 0:
            members = printable(coalition_text(picked(coalition, players)))
            raise InputError(f"the excess weight of {members} must be positive")
    if max(listed) > MAX_WEIGHT_RATIO * min(listed):
        raise LimitError("the excess weights may differ by a factor of at most 1e100")
    return ExcessWeights(listed)
