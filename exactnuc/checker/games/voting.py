"""A weighted vote, under one rule, several, or a choice among such sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..errors import require
from ..reading import Field
from ..vectors import Additive, Coalition
from .game import Rule
from .values_file import Sources


class Majority(NamedTuple):
    """One rule of a vote."""

    weights: Additive
    quota: Fraction

    def in_whole_units(self) -> tuple[Sequence[int], int]:
        """The same rule in integers. A weight above the quota counts as the quota."""
        *weights, quota = Additive.of([*self.weights.entries(), self.quota]).numerators
        return [min(weight, quota) for weight in weights], quota


@dataclass(frozen=True)
class Voting(Rule):
    """A coalition wins if it meets all the rules of some alternative."""

    alternatives: tuple[tuple[Majority, ...], ...]

    @property
    def rules(self) -> list[Majority]:
        """Those of all the alternatives, in order."""
        return [rule for rules in self.alternatives for rule in rules]

    def parts(self) -> list[slice]:
        """Where each alternative lies among `rules`."""
        ends = accumulate(map(len, self.alternatives), initial=0)
        return [slice(start, stop) for start, stop in pairwise(ends)]

    def value(self, coalition: Coalition) -> Fraction:
        """1 if S's weight reaches every quota of some alternative, else 0."""
        for rules in self.alternatives:
            if all(rule.weights(coalition) >= rule.quota for rule in rules):
                return Fraction(1)
        return Fraction(0)


def read_majority(given: Field, n: int) -> Majority:
    """No weight is negative, and the quota is positive."""
    weights = given["weights"].amounts(n)
    quota = given["quota"].amount()
    require(quota > 0, "a quota must be positive")
    return Majority(Additive.of(weights), quota)


def read_alternative(given: Field, n: int) -> tuple[Majority, ...]:
    """`weights` and `quota`; or `rules`, a non-empty list of objects with those two keys."""
    rules = given["rules"].each() if "rules" in given else [given]
    return tuple(read_majority(rule, n) for rule in rules)


def read_voting(game: Field, n: int, sources: Sources) -> Voting:
    """The keys of one alternative; or `any`, a non-empty list of objects with such keys."""
    if "any" not in game:
        return Voting((read_alternative(game, n),))
    game.needs("key any")
    return Voting(tuple(read_alternative(given, n) for given in game["any"].each()))
