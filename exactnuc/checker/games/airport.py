"""An airport: one runway must be long enough for every member."""

from dataclasses import dataclass
from fractions import Fraction

from ..reading import Field
from ..vectors import Additive, Coalition, present
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Airport(Rule):
    """A coalition pays for its dearest member."""

    costs: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The largest cost in S."""
        largest = max((self.costs.numerators[player] for player in present(coalition)), default=0)
        return Fraction(largest, self.costs.denominator)


def read_airport(game: Field, n: int, sources: Sources) -> Airport:
    """No cost is negative."""
    return Airport(Additive.of(game["costs"].amounts(n)))
