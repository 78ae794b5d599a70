"""Bankruptcy games: a coalition gets what is left once all others are paid in full."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from itertools import repeat
from operator import mul
from typing import Self

import numpy as np

from exactnuc.base.document import Column, formulas
from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, rational_text
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import Proposal, RuleInWords
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.masks import picked
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.rules.fields import amount, in_whole_units, player_amounts, record
from exactnuc.games.rules.graph import additive_graph
from exactnuc.games.rules.rule import CertifiedType
from exactnuc.games.rules.search import PathOracle
from exactnuc.games.table.encodings import Array
from exactnuc.games.table.listing import table_from_integers
from exactnuc.games.table.table import Table


class Bankruptcy(CertifiedType):
    """The larger of two additive games: 0, and the claims of S less the shortfall.

    Attributes:
        cut_claims: The claims, none above the estate, as numerators over `denominator`.
        shortfall: By how much those exceed the estate.
    """

    name = "bankruptcy"
    kind = "profit"
    is_monotone = True
    added_keys = ("claims",)

    def __init__(self, keys: Mapping[str, object], counts: Sequence[int] | None = None) -> None:
        estate, claims = record(keys, ("estate", "claims"), "a bankruptcy game")
        self.estate = amount(estate, "estate")
        self.claims = player_amounts(claims, "claims")
        self.size = len(self.claims)
        (whole, *parts), self.denominator = in_whole_units([self.estate, *self.claims], "claims")
        claimed = sum(map(mul, counts or repeat(1), self.claims))
        # Counts of another length are refused by whoever gave them.
        if self.estate > claimed and len(counts or parts) == self.size:
            raise InputError(
                f"estate: {quoted(rational_text(self.estate))} is more than all the claims, "
                f"which add up to {quoted(rational_text(claimed))}"
            )
        # Cutting a claim down to the estate changes no value, and keeps the floats in scale.
        self.cut_claims = [min(part, whole) for part in parts]
        self.shortfall = sum(self.cut_claims) - whole

    @classmethod
    def of_members(cls, keys: Mapping[str, object], counts: Sequence[int]) -> Self:
        return cls(keys, counts)

    def evaluate(self, coalition: int) -> Fraction:
        left = sum(picked(coalition, self.cut_claims)) - self.shortfall
        return Fraction(max(0, left), self.denominator)

    def keys(self) -> dict[str, object]:
        return {"estate": self.estate, "claims": self.claims}

    def in_words(self) -> RuleInWords:
        sentence = (
            f"This is a bankruptcy game with an estate of ${rational_text(self.estate)}$: $v(S)$ "
            "is the estate less the claims of the players outside $S$, or 0 if that is negative."
        )
        return RuleInWords(sentence, [Column("claim", formulas(self.claims))])

    def list_values(self) -> Table:
        left: Array = np.array([-self.shortfall], self.numerator_type(sum(self.cut_claims)))
        for claim in self.cut_claims:
            left = np.concatenate((left, left + claim))
        return table_from_integers(np.maximum(left[1:], 0), self.denominator)

    def proposal(self) -> Proposal:
        # The singletons and their complements are enough to determine the nucleolus.
        return Proposal(talmud(self.estate, self.claims, self.coalitions), [self.coalitions.box()])

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        if weights is not None:
            return super().oracle(sign, weights, executor)
        nothing = additive_graph(0, [0] * self.size, 1)
        remainder = additive_graph(-self.shortfall, self.cut_claims, self.denominator)
        return PathOracle(self, [nothing, remainder], sign)


def talmud(estate: Fraction, claims: Vector, among: Coalitions) -> Vector:
    """A bankruptcy's nucleolus, by the rule of Aumann and Maschler (1985)."""
    halves = [claim / 2 for claim in claims]
    if estate <= among.whole(halves):
        return _equal_awards(estate, halves, among.counts)
    losses = _equal_awards(among.whole(claims) - estate, halves, among.counts)
    return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))


def _equal_awards(amount: Fraction, caps: list[Fraction], counts: tuple[int, ...]) -> Vector:
    """Share out the amount equally, but give nobody more than their cap."""
    award, waiting = Fraction(0), sum(counts)
    for cap, count in sorted(zip(caps, counts, strict=True)):
        award = min(cap, amount / waiting)
        amount, waiting = amount - count * award, waiting - count
    return tuple(min(cap, award) for cap in caps)
