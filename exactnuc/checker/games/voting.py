"""A weighted vote, under one rule, several, or a choice among such sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..errors import require
from ..reading import Field
from ..text import Column, Lines, number_text, number_texts, paragraph
from ..vectors import Additive, Coalition
from .digests import Canonical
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

    def canonical(self) -> Canonical:
        """Its keys, in lowest terms."""
        return {"weights": number_texts(self.weights.entries()), "quota": number_text(self.quota)}


@dataclass(frozen=True)
class Voting(Rule):
    """A coalition wins if it meets all the rules of some alternative."""

    type_name = "voting"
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

    def canonical(self, n: int) -> Canonical:
        """Always `rules`, even for one; and `any` only for several alternatives."""
        listed: list[Canonical] = [
            {"rules": [rule.canonical() for rule in rules]} for rules in self.alternatives
        ]
        return listed[0] if len(listed) == 1 else {"any": listed}

    def _headings(self) -> list[str]:
        """What each rule's weights are called."""
        if len(self.rules) == 1:
            return ["weight"]
        return [f"weight {number}" for number in range(1, len(self.rules) + 1)]

    def player_columns(self) -> list[Column]:
        """The weights."""
        weights = [number_texts(rule.weights.entries()) for rule in self.rules]
        return list(zip(self._headings(), weights, strict=True))

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """The quotas."""
        tests = [
            f"its {heading} is at least {number_text(rule.quota)}"
            for heading, rule in zip(self._headings(), self.rules, strict=True)
        ]
        wins = ", or if ".join(" and ".join(tests[part]) for part in self.parts())
        return paragraph(f"A vote: a coalition is worth 1 if {wins}, and otherwise 0.")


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
