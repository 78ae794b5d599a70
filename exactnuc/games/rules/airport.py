"""Airport games: a coalition pays for the longest runway that a member needs."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from exactnuc.base.document import Column, formulas
from exactnuc.games.masks import picked
from exactnuc.games.rules.automaton import Automaton, Moves
from exactnuc.games.rules.fields import in_whole_units, player_amounts, record
from exactnuc.games.rules.rule import RuleInWords
from exactnuc.games.table.encodings import Array


class Airport(Automaton):
    """The state is the rank of the largest cost so far."""

    name = "airport"
    kind = "cost"
    shared_keys = ("costs",)

    def __init__(self, keys: Mapping[str, object]) -> None:
        (costs,) = record(keys, ("costs",), "an airport game")
        self._costs = player_amounts(costs, "costs")
        self.size = self.largest_entry = len(self._costs)
        self._whole_costs, self.denominator = in_whole_units(self._costs, "costs")
        self._ranked = sorted({0, *self._whole_costs})

    def value(self, coalition: int) -> Fraction:
        return Fraction(max(picked(coalition, self._whole_costs), default=0), self.denominator)

    def keys(self) -> dict[str, object]:
        return {"costs": self._costs}

    def in_words(self) -> RuleInWords:
        sentence = "This is an airport game: $c(S)$ is the largest cost of a member of $S$."
        return RuleInWords(sentence, [Column("cost", formulas(self._costs))])

    def advance(self, states: Array, layer: int) -> Moves:
        return Moves(states, np.maximum(states, self._ranked.index(self._whole_costs[layer])))

    def worths(self, states: Array) -> Array:
        costs: Array = np.array(self._ranked, object)[states[:, 0]]
        return costs
