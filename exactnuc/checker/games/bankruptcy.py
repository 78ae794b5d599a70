"""A bankruptcy: claims on an estate that cannot meet them all."""

from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import read_coalitions
from ..errors import require
from ..reading import Field
from ..vectors import Additive, Coalition
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Bankruptcy(Rule):
    """A coalition gets what the others' claims leave."""

    estate: Fraction
    claims: Additive
    all_claims: Fraction

    def value(self, coalition: Coalition) -> Fraction:
        """max(0, estate − the claims outside S)."""
        outside = self.all_claims - self.claims(coalition)
        return max(Fraction(0), self.estate - outside)


def read_bankruptcy(game: Field, n: int, sources: Sources) -> Bankruptcy:
    """No claim is negative, and the estate lies between 0 and their sum."""
    claims = Additive.of(game["claims"].amounts(n))
    estate = game["estate"].amount()
    all_claims = claims(read_coalitions(game, n).grand)
    require(estate <= all_claims, "the estate exceeds the claims")
    return Bankruptcy(estate, claims, all_claims)
