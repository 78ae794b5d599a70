"""The claim that a payoff is, or is not, the nucleolus of a game."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Self

from exactnuc.certificate import Certificate
from exactnuc.claims.claim import Claim, Json, Verdict
from exactnuc.claims.steps import Breach, Fault, Improvement, ProofStep, read_fault, read_steps
from exactnuc.concept import Concept
from exactnuc.exact.rationals import Vector, certified_number, certified_vector, rational_texts
from exactnuc.games.description import certified_game, describe
from exactnuc.games.game import Game
from exactnuc.games.game_type import CertifiedType
from exactnuc.games.table.storage import MAX_EMBEDDED_PLAYERS, Table


@dataclass(frozen=True)
class NucleolusClaim(Claim):
    name = None

    game: Game
    concept: Concept
    payoff: Vector
    steps: tuple[ProofStep[Fraction], ...]
    fault: Fault | None

    @classmethod
    def read(cls, certificate: Certificate, game: Game | None = None) -> Self:
        """Give the `game` if it is known already."""
        return cls(
            game or certified_game(certificate["game"], certificate.folder),
            Concept.read(certificate),
            certified_vector(certificate["payoff"]),
            read_steps(certificate["steps"], certified_number),
            read_fault(certificate["violation"]) if "violation" in certificate else None,
        )

    @property
    def verdict(self) -> Verdict:
        return "proved" if self.fault is None else "refuted"

    @property
    def subject(self) -> Game:
        return self.game

    def format_version(self) -> int:
        return 2 if isinstance(self.fault, Improvement) and self.fault.witness else 1

    def evidence(self) -> Json:
        steps: Json = {"steps": [step.description() for step in self.steps]}
        return steps if self.fault is None else steps | {"violation": self.fault.description()}

    def certificate(self) -> Certificate:
        function = self.game.characteristic
        # The checker weights the excesses only of a table.
        if self.concept.weights is not None or not isinstance(function, CertifiedType):
            function = function.table()
            function.entries.require_unchanged()
            # A breach takes no scan, and its certificate must not depend on those of other jobs.
            if isinstance(self.fault, Breach):
                function = function.as_built()
        document = {
            **self.header(function),
            "game": describe(replace(self.game, characteristic=function)),
            **function.hints(),
            **self.concept.description(),
            "payoff": rational_texts(self.payoff),
            "verdict": self.verdict,
            **self.evidence(),
        }
        if isinstance(function, Table) and function.size > MAX_EMBEDDED_PLAYERS:
            return Certificate.with_table(
                document, partial(function.encoded, function.file_encoding())
            )
        return Certificate(document)
