"""Bankruptcy games: a coalition gets what is left once all others are paid in full."""

from collections.abc import Mapping
from concurrent.futures import Executor
from fractions import Fraction
from typing import Any

from exactnuc.errors import InputError
from exactnuc.exact.rationals import rational_text, rational_texts
from exactnuc.games.automata.graph import additive_graph
from exactnuc.games.automata.search import PathOracle
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import picked
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.types.fields import amount, in_whole_units, player_amounts, record
from exactnuc.text import quoted


class Bankruptcy(CharacteristicFunction):
    """The larger of two additive games: 0, and the claims of S less the shortfall."""

    def __init__(self, keys: Mapping[str, Any]) -> None:
        estate, claims = record(keys, ("estate", "claims"), "a bankruptcy game")
        self._estate = amount(estate, "estate")
        self._claims = player_amounts(claims, "claims")
        self.size = len(self._claims)
        (whole, *parts), self._denominator = in_whole_units([self._estate, *self._claims], "claims")
        if whole > sum(parts):
            raise InputError(
                f"estate: {quoted(rational_text(self._estate))} is more than all the claims, "
                f"which add up to {quoted(rational_text(sum(self._claims)))}"
            )
        # Cutting a claim down to the estate changes no value, and keeps the floats in scale.
        self._cut_claims = [min(part, whole) for part in parts]
        self._shortfall = sum(self._cut_claims) - whole

    def value(self, coalition: int) -> Fraction:
        left = sum(picked(coalition, self._cut_claims)) - self._shortfall
        return Fraction(max(0, left), self._denominator)

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        return self._estate

    def description(self) -> dict[str, Any]:
        return {
            "type": "bankruptcy",
            "estate": rational_text(self._estate),
            "claims": rational_texts(self._claims),
        }

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        nothing = additive_graph(0, [0] * self.size, 1)
        remainder = additive_graph(-self._shortfall, self._cut_claims, self._denominator)
        return PathOracle(self, [nothing, remainder], sign)
