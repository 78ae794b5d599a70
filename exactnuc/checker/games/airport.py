"""An airport: one runway must be long enough for every member."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..reading import Field
from ..text import Column, Lines, number_texts, paragraph
from ..vectors import Additive, Coalition, present
from .digests import Canonical
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Airport(Rule):
    """A coalition pays for its dearest member."""

    type_name = "airport"
    costs: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The largest cost in S."""
        largest = max((self.costs.numerators[player] for player in present(coalition)), default=0)
        return Fraction(largest, self.costs.denominator)

    def canonical(self, n: int) -> Canonical:
        """The costs, in lowest terms."""
        return {"costs": number_texts(self.costs.entries())}

    def player_columns(self) -> list[Column]:
        """The costs."""
        return [("cost", number_texts(self.costs.entries()))]

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """The rule."""
        return paragraph("An airport: a coalition costs the largest of its members' costs.")


def read_airport(game: Field, n: int, sources: Sources) -> Airport:
    """No cost is negative."""
    return Airport(Additive.of(game["costs"].amounts(n)))
