"""A collection is, or is not, balanced."""

from dataclasses import dataclass

from ..coalitions import Additive, Coalition, Coalitions, Vector, grand_coalition, weighted_sum
from ..games.values_file import Sources
from ..reading import Field, is_proved, require
from ..search import Search
from . import Claim


@dataclass(frozen=True)
class Collection:
    """Coalitions that need a positive weight, and those of T0, which may have none."""

    players: tuple[str, ...]
    coalitions: list[Coalition]
    t0: list[Coalition]


@dataclass(frozen=True)
class Balanced:
    """The witness is the weights."""

    collection: Collection
    weights: Vector
    t0_weights: Vector

    def check(self, search: Search) -> set[str]:
        """The weights are positive, the T0 weights are not negative, and Σ weight · e(S) = e(N)."""
        require(all(weight > 0 for weight in self.weights), "a weight is not positive")
        require(all(weight >= 0 for weight in self.t0_weights), "a T0 weight is negative")
        both = self.collection.coalitions + self.collection.t0
        sums = weighted_sum(len(self.collection.players), both, self.weights + self.t0_weights)
        require(all(entry == 1 for entry in sums), "the weights do not add up to e(N)")
        return set()


@dataclass(frozen=True)
class Unbalanced:
    """The witness is a direction y."""

    collection: Collection
    direction: Vector

    def check(self, search: Search) -> set[str]:
        """y(N) = 0; y(S) ≥ 0 on both lists; and y(S) > 0 for some S of the collection."""
        y = Additive.of(self.direction)
        coalitions = self.collection.coalitions
        both = coalitions + self.collection.t0
        require(y(grand_coalition(len(self.direction))) == 0, "the direction does not add up to 0")
        require(all(y(each) >= 0 for each in both), "the direction is negative on a coalition")
        require(
            any(y(each) > 0 for each in coalitions), "the direction is 0 on the whole collection"
        )
        return set()


def read_balanced(certificate: Field, sources: Sources) -> Claim:
    """`collection` is a non-empty list of coalitions, and `t0` is a list of coalitions."""
    players = certificate["players"].names()
    n = len(players)
    among = Coalitions((1,) * n)
    coalitions = [among.read(each) for each in certificate["collection"].each()]
    t0 = [among.read(each) for each in certificate["t0"].each(may_be_empty=True)]
    collection = Collection(players, coalitions, t0)
    if not is_proved(certificate):
        return Unbalanced(collection, certificate["direction"].vector(n))
    weights = certificate["weights"].vector(len(coalitions))
    return Balanced(collection, weights, certificate["t0_weights"].vector(len(t0)))
