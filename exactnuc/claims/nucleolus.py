"""The claim that a payoff is, or is not, the nucleolus of a game."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from exactnuc.base.exact.rationals import Vector, certified_number, certified_vector, rational_texts
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import (
    Claim,
    Json,
    Verdict,
    certificate_about,
    read_split,
    stated_function,
)
from exactnuc.claims.steps import Step, Violation, read_steps
from exactnuc.games.concept import Concept
from exactnuc.games.description import certified_game
from exactnuc.games.game import Game
from exactnuc.games.listed.splits import PricedSplit
from exactnuc.games.table.table import Table


@dataclass(frozen=True)
class NucleolusClaim(Claim):
    """The steps that hold at the payoff, and the violation if it is refuted.

    A partition game's claim may bring a `split`. Its steps are then about the listed coalitions.
    """

    name = None

    game: Game
    concept: Concept
    payoff: Vector
    steps: tuple[Step[Fraction], ...]
    violation: Violation | None
    split: PricedSplit | None = None

    @classmethod
    def read(cls, certificate: Certificate, game: Game | None = None) -> Self:
        """Give the `game` if it is known already."""
        game = game or certified_game(certificate["game"], certificate.folder)
        from_listed = game.coalitions.from_listed
        return cls(
            game,
            Concept.read(certificate),
            certified_vector(certificate["payoff"]),
            read_steps(certificate["steps"], certified_number, from_listed),
            Violation.read(certificate["violation"], from_listed)
            if "violation" in certificate
            else None,
            read_split(certificate),
        )

    @property
    def verdict(self) -> Verdict:
        return "proved" if self.violation is None else "refuted"

    @property
    def subject(self) -> Game:
        return self.game

    def format_version(self) -> int:
        return 2 if self.violation and self.violation.witness else 1

    def evidence(self) -> Json:
        listed = self.game.coalitions.listed
        steps: Json = {"steps": [step.description(listed) for step in self.steps]}
        return (
            steps
            if self.violation is None
            else steps | {"violation": self.violation.description(listed)}
        )

    def certificate(self) -> Certificate:
        is_weighted = self.concept.weights is not None
        function, hints = stated_function(self.game, self.split, is_weighted=is_weighted)
        # An infeasible payoff takes no scan, so its certificate must not depend on other jobs'.
        if isinstance(function, Table) and self.violation and not self.violation.is_move:
            function = function.as_built()
        keys = {
            **hints,
            **self.concept.description(),
            "payoff": rational_texts(self.payoff),
            "verdict": self.verdict,
            **self.evidence(),
        }
        return certificate_about(self, self.game, function, keys)
