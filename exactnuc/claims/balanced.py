"""The claim that a collection of coalitions is, or is not, balanced."""

from dataclasses import dataclass
from typing import Self

from exactnuc.base.exact.rationals import Vector, certified_vector, rational_texts
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim, Json, Verdict
from exactnuc.games.masks import from_player_numbers, player_numbers


@dataclass(frozen=True)
class BalancedClaim(Claim):
    """Either the weights, or a direction that shows that there are none."""

    name = "balanced"

    players: tuple[str, ...]
    collection: tuple[int, ...]
    t0: tuple[int, ...]
    weights: Vector = ()
    t0_weights: Vector = ()
    direction: Vector | None = None

    @classmethod
    def read(cls, certificate: Certificate) -> Self:
        return cls(
            tuple(certificate["players"]),
            tuple(map(from_player_numbers, certificate["collection"])),
            tuple(map(from_player_numbers, certificate["t0"])),
            certified_vector(certificate.get("weights", ())),
            certified_vector(certificate.get("t0_weights", ())),
            certified_vector(certificate.get("direction", ())) or None,
        )

    @property
    def verdict(self) -> Verdict:
        return "proved" if self.direction is None else "refuted"

    def description(self) -> Json:
        """The certificate's keys after its header."""
        statement: Json = {
            "players": list(self.players),
            "collection": list(map(player_numbers, self.collection)),
            "t0": list(map(player_numbers, self.t0)),
            "verdict": self.verdict,
        }
        if self.direction is not None:
            return statement | {"direction": rational_texts(self.direction)}
        return statement | {
            "weights": rational_texts(self.weights),
            "t0_weights": rational_texts(self.t0_weights),
        }

    def certificate(self) -> Certificate:
        return Certificate(self.header() | self.description())
