"""What every claim provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from exactnuc.certificate import Certificate, confirm
from exactnuc.exact.rationals import to_flag

if TYPE_CHECKING:
    from exactnuc.games.characteristic import CharacteristicFunction
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.family import Family

Verdict = Literal["proved", "refuted"]
Json = dict[str, object]


class Claim(ABC):
    """A statement with its evidence.

    Attributes:
        name: The certificate's `claim`, or None where that key is left out.
    """

    name: ClassVar[str | None]

    @classmethod
    @abstractmethod
    def read(cls, certificate: Certificate) -> Self:
        """Parse a certificate that the checker has accepted."""

    @property
    @abstractmethod
    def verdict(self) -> str: ...

    @property
    def subject(self) -> "Game | Family | None":
        """The game that the claim is about, if any."""
        return None

    @abstractmethod
    def certificate(self) -> Certificate:
        """A new certificate, which shares nothing that can change with this claim."""

    def certificate_beside(self, other: Certificate) -> Certificate:
        """The same as `certificate`. It may be quicker, given one about the same values."""
        return self.certificate()

    def format_version(self) -> int:
        """The first version of the certificate format that has this claim's own keys."""
        return 1

    def header(self, *stated: "CharacteristicFunction") -> Json:
        """The first keys, with the oldest version that can say the claim and the games in it."""
        version = max([self.format_version(), *(game.format_version() for game in stated)])
        header: Json = {"format": "exactnuc-certificate", "version": version}
        return header if self.name is None else header | {"claim": self.name}

    def released(self, check: bool) -> Certificate:
        """The certificate, once the checker has accepted it, unless that is waived."""
        certificate = self.certificate()
        if to_flag(check, "check"):
            confirm(certificate)
        return certificate


def released_together(claims: Sequence[Claim], check: bool) -> list[Certificate]:
    """The certificates of claims about the same values. The checker answers no question twice."""
    first = claims[0].certificate()
    certificates = [first, *(claim.certificate_beside(first) for claim in claims[1:])]
    waiting = certificates if to_flag(check, "check") else []
    while waiting:
        # Constraints and excess weights can make a claim state its game differently.
        game = waiting[0]["game"]
        confirm(*(each for each in waiting if each["game"] == game))
        waiting = [each for each in waiting if each["game"] != game]
    return certificates
