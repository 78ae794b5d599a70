"""A weighted vote, under one rule or several."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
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


@dataclass(frozen=True)
class Voting(Rule):
    """A coalition wins if it meets all the rules."""

    type_name = "voting"
    rules: tuple[Majority, ...]

    def value(self, coalition: Coalition) -> Fraction:
        """1 if S's weight reaches every quota, else 0."""
        wins = all(rule.weights(coalition) >= rule.quota for rule in self.rules)
        return Fraction(1 if wins else 0)

    def canonical(self, n: int) -> Canonical:
        """Always `rules`, even for one."""
        rules = [
            {"weights": number_texts(rule.weights.entries()), "quota": number_text(rule.quota)}
            for rule in self.rules
        ]
        return {"rules": rules}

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
        tests = " and ".join(
            f"its {heading} is at least {number_text(rule.quota)}"
            for heading, rule in zip(self._headings(), self.rules, strict=True)
        )
        return paragraph(f"A vote: a coalition is worth 1 if {tests}, and otherwise 0.")


def read_majority(given: Field, n: int) -> Majority:
    """No weight is negative, and the quota is positive."""
    weights = given["weights"].amounts(n)
    quota = given["quota"].amount()
    require(quota > 0, "a quota must be positive")
    return Majority(Additive.of(weights), quota)


def read_voting(game: Field, n: int, sources: Sources) -> Voting:
    """`weights` and `quota`; or `rules`, a non-empty list of objects with those two keys."""
    rules = game["rules"].each() if "rules" in game else [game]
    return Voting(tuple(read_majority(rule, n) for rule in rules))
