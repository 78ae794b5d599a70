"""The claim that a payoff is the Shapley value."""

from dataclasses import dataclass
from typing import Self

from exactnuc.base.exact.rationals import Vector, certified_vector, rational_texts
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim, Verdict, certificate_about
from exactnuc.games.description import certified_game
from exactnuc.games.game import Game


@dataclass(frozen=True)
class ShapleyClaim(Claim):
    """It needs no witness: the checker adds the value up again. The game has no constraints."""

    name = "shapley"

    game: Game
    payoff: Vector

    @classmethod
    def read(cls, certificate: Certificate) -> Self:
        game = certified_game(certificate["game"], certificate.folder)
        return cls(game, certified_vector(certificate["payoff"]))

    @property
    def verdict(self) -> Verdict:
        return "proved"

    @property
    def subject(self) -> Game:
        return self.game

    def format_version(self) -> int:
        return 2

    def certificate(self) -> Certificate:
        return self.certificate_beside(None)

    def certificate_beside(self, other: Certificate | None) -> Certificate:
        function = self.game.characteristic.certified()
        keys = {**function.hints(), "payoff": rational_texts(self.payoff), "verdict": self.verdict}
        return certificate_about(self, self.game, function, keys, other)
