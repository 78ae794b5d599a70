"""The claim that the core is, or is not, empty; or that a payoff is inside it, or outside."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, Self

from exactnuc.base.exact.rationals import (
    Vector,
    certified_number,
    certified_vector,
    rational_text,
    rational_texts,
)
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim, Json, certificate_about
from exactnuc.games.description import certified_game
from exactnuc.games.game import Game

CoreVerdict = Literal["non-empty", "empty", "inside", "outside"]


@dataclass(frozen=True)
class CoreClaim(Claim):
    """A payoff's largest excess. Balancing weights show that no efficient payoff's is smaller.

    Attributes:
        game: It has no constraints.
        excess: The largest among the coalitions other than N; None for one player.
        coalitions: Some that have that excess.
        weights: They balance the coalitions; None if the claim is only about the payoff.
    """

    name = "core"

    game: Game
    payoff: Vector
    excess: Fraction | None
    coalitions: tuple[int, ...]
    weights: Vector | None = None

    @classmethod
    def read(cls, certificate: Certificate) -> Self:
        is_about_payoff = certificate["verdict"] in ("inside", "outside")
        game = certified_game(certificate["game"], certificate.folder)
        return cls(
            game,
            certified_vector(certificate["payoff"]),
            certified_number(certificate["excess"]) if "excess" in certificate else None,
            tuple(map(game.coalitions.from_listed, certificate.get("coalitions", ()))),
            None if is_about_payoff else certified_vector(certificate.get("weights", ())),
        )

    @property
    def total(self) -> Fraction:
        """v(N), in the user's signs."""
        return self.game.grand_value

    @property
    def paid(self) -> Fraction:
        return self.game.coalitions.whole(self.payoff)

    @property
    def is_blocked(self) -> bool:
        return self.excess is not None and self.excess > 0

    @property
    def in_core(self) -> bool:
        return not self.is_blocked and self.paid == self.total

    @property
    def verdict(self) -> CoreVerdict:
        if self.weights is None:
            return "inside" if self.in_core else "outside"
        return "non-empty" if self.in_core else "empty"

    @property
    def subject(self) -> Game:
        return self.game

    def format_version(self) -> int:
        return 2

    def evidence(self) -> Json:
        if self.excess is None:
            return {}
        evidence: Json = {
            "excess": rational_text(self.excess),
            "coalitions": list(map(self.game.coalitions.listed, self.coalitions)),
        }
        if self.weights is not None:
            evidence["weights"] = rational_texts(self.weights)
        return evidence

    def certificate(self) -> Certificate:
        return self.certificate_beside(None)

    def certificate_beside(self, other: Certificate | None) -> Certificate:
        function = self.game.characteristic.certified()
        statement = {"payoff": rational_texts(self.payoff), "verdict": self.verdict}
        keys = {**function.hints(), **statement, **self.evidence()}
        return certificate_about(self, self.game, function, keys, other)
