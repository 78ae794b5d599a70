"""The claim that the core is, or is not, empty; or that a payoff is inside it, or outside."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, Self

from exactnuc.base.exact.rationals import (
    Vector,
    certified_number,
    certified_vector,
    rational_text,
    rational_texts,
)
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim, Json, certificate_about, read_split, stated_function
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.description import certified_game
from exactnuc.games.game import Game
from exactnuc.games.listed.splits import PricedSplit
from exactnuc.games.noise import StatedError

CoreVerdict = Literal["non-empty", "empty", "undecided", "inside", "outside"]


class Objection(NamedTuple):
    """A balanced collection. If it asks for more than v(N), the core is empty."""

    coalitions: tuple[int, ...]
    weights: Vector


@dataclass(frozen=True)
class WithinError:
    """What holds for all the games whose values are within an error of the stated ones.

    Attributes:
        holds_payoff: For a claim about a payoff, whether the core of some such game holds it.
        core_payoff: For a claim about the game, a payoff in the core of the hardest such game. If
            there is an objection too, it is in the core of the easiest.
        objection: One that empties the core of the easiest such game. If there is a core payoff
            too, it empties that of the hardest.
    """

    error: StatedError
    holds_payoff: bool | None = None
    core_payoff: Vector | None = None
    objection: Objection | None = None

    @classmethod
    def read(cls, certificate: Certificate, among: Coalitions) -> Self:
        payoff, objection = certificate.get("core_payoff"), certificate.get("objection")
        if objection is not None:
            coalitions = tuple(map(among.from_listed, objection["coalitions"]))
            objection = Objection(coalitions, certified_vector(objection["weights"]))
        return cls(
            StatedError.read(certificate["error"]),
            certificate.get("within_error"),
            None if payoff is None else certified_vector(payoff),
            objection,
        )

    @property
    def verdict(self) -> CoreVerdict:
        """That of a claim about the game."""
        if self.objection is None:
            return "non-empty"
        return "empty" if self.core_payoff is None else "undecided"

    def description(self, among: Coalitions) -> Json:
        keys: Json = {"error": self.error.description()}
        if self.holds_payoff is not None:
            keys["within_error"] = self.holds_payoff
        if self.core_payoff is not None:
            keys["core_payoff"] = rational_texts(self.core_payoff)
        if self.objection is not None:
            keys["objection"] = {
                "coalitions": list(map(among.listed, self.objection.coalitions)),
                "weights": rational_texts(self.objection.weights),
            }
        return keys


@dataclass(frozen=True)
class CoreClaim(Claim):
    """A payoff's largest excess. Balancing weights show that no efficient payoff's is smaller.

    Attributes:
        game: It has no constraints.
        excess: The largest among the coalitions other than N; None for one player.
        coalitions: Some that have that excess.
        weights: They balance the coalitions; None if the claim is only about the payoff.
        within: What also holds if the values may be off. All else is about the values as stated.
        split: For a partition game, it lets the listed coalitions stand for all.
    """

    name = "core"

    game: Game
    payoff: Vector
    excess: Fraction | None
    coalitions: tuple[int, ...]
    weights: Vector | None = None
    within: WithinError | None = None
    split: PricedSplit | None = None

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
            WithinError.read(certificate, game.coalitions) if "error" in certificate else None,
            read_split(certificate),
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
    def may_understate(self) -> bool:
        """Whether `excess` is only the listed coalitions' largest, which a union may pass."""
        return self.split is not None and self.is_blocked

    @property
    def in_core(self) -> bool:
        return not self.is_blocked and self.paid == self.total

    @property
    def within_error(self) -> bool | None:
        """For a payoff and an error, whether the core of some game within it holds the payoff."""
        return None if self.within is None else self.within.holds_payoff

    @property
    def verdict(self) -> CoreVerdict:
        if self.weights is None:
            return "inside" if self.in_core else "outside"
        if self.within is not None:
            return self.within.verdict
        return "non-empty" if self.in_core else "empty"

    @property
    def subject(self) -> Game:
        return self.game

    def format_version(self) -> int:
        return 2 if self.within is None else 3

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
        function, hints = stated_function(self.game, self.split)
        statement = {"payoff": rational_texts(self.payoff), "verdict": self.verdict}
        keys = {**hints, **statement, **self.evidence()}
        if self.within is not None:
            keys |= self.within.description(self.game.coalitions)
        return certificate_about(self, self.game, function, keys, other)
