"""A bankruptcy: claims on an estate that cannot meet them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import read_coalitions
from ..errors import require
from ..reading import Field
from ..text import Column, Lines, number_text, number_texts, paragraph
from ..vectors import Additive, Coalition
from .digests import Canonical
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Bankruptcy(Rule):
    """A coalition gets what the others' claims leave."""

    type_name = "bankruptcy"
    estate: Fraction
    claims: Additive
    all_claims: Fraction

    def value(self, coalition: Coalition) -> Fraction:
        """max(0, estate − the claims outside S)."""
        outside = self.all_claims - self.claims(coalition)
        return max(Fraction(0), self.estate - outside)

    def canonical(self, n: int) -> Canonical:
        """The keys, in lowest terms."""
        return {"estate": number_text(self.estate), "claims": number_texts(self.claims.entries())}

    def player_columns(self) -> list[Column]:
        """The claims."""
        return [("claim", number_texts(self.claims.entries()))]

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """The estate."""
        return paragraph(
            f"A bankruptcy: a coalition is worth the estate of {number_text(self.estate)} less "
            "the claims outside it, or 0 if that is negative."
        )


def read_bankruptcy(game: Field, n: int, sources: Sources) -> Bankruptcy:
    """No claim is negative, and the estate lies between 0 and their sum."""
    claims = Additive.of(game["claims"].amounts(n))
    estate = game["estate"].amount()
    all_claims = claims(read_coalitions(game, n).grand)
    require(estate <= all_claims, "the estate exceeds the claims")
    return Bankruptcy(estate, claims, all_claims)
