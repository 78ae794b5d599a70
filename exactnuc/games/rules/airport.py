"""Airport games: a coalition pays for the longest runway that a member needs."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import numpy as np

from exactnuc.base.document import Column, formulas
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.characteristic import Proposal, RuleInWords
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.masks import picked
from exactnuc.games.rules.automaton import Automaton, Moves
from exactnuc.games.rules.fields import in_whole_units, player_amounts, record
from exactnuc.games.table.encodings import Array, integer_type


class Airport(Automaton):
    """The dearest player is read first, so the state only says whether anyone has joined."""

    name = "airport"
    kind = "cost"
    shared_keys = ("costs",)
    largest_entry = 1

    def __init__(self, keys: Mapping[str, object]) -> None:
        (costs,) = record(keys, ("costs",), "an airport game")
        self._costs = player_amounts(costs, "costs")
        self.size = len(self._costs)
        self._whole_costs, self.denominator = in_whole_units(self._costs, "costs")

    def evaluate(self, coalition: int) -> Fraction:
        return Fraction(max(picked(coalition, self._whole_costs), default=0), self.denominator)

    def keys(self) -> dict[str, object]:
        return {"costs": self._costs}

    def in_words(self) -> RuleInWords:
        sentence = "This is an airport game: $c(S)$ is the largest cost of a member of $S$."
        return RuleInWords(sentence, [Column("cost", formulas(self._costs))])

    def proposal(self) -> Proposal:
        return littlechild(self._costs, self.coalitions)

    @cached_property
    def order(self) -> Sequence[int]:
        return sorted(range(self.size), key=self._whole_costs.__getitem__, reverse=True)

    def advance(self, states: Array, layer: int) -> Moves:
        cost = self._whole_costs[self.order[layer]]
        earned: Array = np.array([cost, 0], integer_type(cost))
        return Moves(states, np.ones_like(states), earned[states[:, 0]])


def littlechild(costs: Vector, among: Coalitions) -> Proposal:
    """An airport's nucleolus, by the recursion of Littlechild (1974).

    Each round finds the cheapest players who, with one more, can share what is left of their
    runway at the least each. It fixes their coalition, and the complement of each new member.
    """
    size = len(costs)
    order = sorted(range(size), key=costs.__getitem__)
    shares = [Fraction(0)] * size
    levels = []
    # Of the dearest players, the last is never among the cheapest. That one pays what is left.
    ends = [0, *accumulate(among.counts[player] for player in order)]
    ends[-1] -= 1
    last = size if ends[-1] > ends[-2] else size - 1
    done, paid, cheapest = 0, Fraction(0), 0
    while done < last:
        rates = {
            k: (costs[order[k - 1]] - paid) / (ends[k] - ends[done] + 1)
            for k in range(done + 1, last + 1)
        }
        end = min(reversed(rates), key=rates.__getitem__)
        group = order[done:end]
        for player in group:
            shares[player] = rates[end]
            cheapest += among.counts[player] * among.alone(player)
        levels.append([cheapest, *(among.grand - among.alone(i) for i in group)])
        done, paid = end, paid + (ends[end] - ends[done]) * rates[end]
    shares[order[-1]] = costs[order[-1]] - paid
    return Proposal(tuple(shares), levels)
