"""Weighted voting, with one quota or several that must all be met."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactnuc.document import Column, formulas, vector
from exactnuc.errors import InputError
from exactnuc.exact.rationals import Vector, rational_text
from exactnuc.games.automata.automaton import Automaton, Moves
from exactnuc.games.coalitions import picked
from exactnuc.games.game_type import RuleInWords
from exactnuc.games.table.encodings import Array
from exactnuc.games.types.fields import amount, entries, in_whole_units, player_amounts, record
from exactnuc.text import counted


@dataclass(frozen=True)
class _Rule:
    weights: Vector
    quota: Fraction

    @classmethod
    def read(cls, given: object, place: str, prefix: str) -> "_Rule":
        weights, quota = record(given, ("weights", "quota"), place)
        rule = cls(player_amounts(weights, f"{prefix}weights"), amount(quota, f"{prefix}quota"))
        if rule.quota == 0:
            raise InputError(f"{prefix}quota: it must be positive, or the empty coalition meets it")
        return rule


def _rules(keys: Mapping[str, object]) -> list[_Rule]:
    if "rules" not in keys:
        return [_Rule.read(keys, "a voting game", "")]
    if "weights" in keys or "quota" in keys:
        raise InputError("a voting game has either 'weights' and 'quota', or 'rules', but not both")
    (listed,) = record(keys, ("rules",), "a voting game")
    rules = [_Rule.read(rule, place, f"{place}, ") for rule, place in entries(listed, "rules")]
    if not rules:
        raise InputError("rules: the list is empty, but a voting game needs at least one rule")
    for position, rule in enumerate(rules, 1):
        if len(rule.weights) != len(rules[0].weights):
            raise InputError(
                f"rules, entry {position}: it has {counted(len(rule.weights), 'weight')}, but the "
                f"first rule has {len(rules[0].weights)}"
            )
    return rules


class Voting(Automaton):
    """The state is each rule's weight so far, capped at its quota; all 0 once the vote is lost.

    A lost vote stays lost, since the players still unread fall short of some quota by themselves.
    """

    denominator = 1
    name = "voting"
    kind = "profit"

    def __init__(self, keys: Mapping[str, object]) -> None:
        self._rules = _rules(keys)
        self.size = len(self._rules[0].weights)
        self._quotas: list[int] = []
        self._weights: list[list[int]] = []
        for rule in self._rules:
            (quota, *weights), _ = in_whole_units([rule.quota, *rule.weights], "weights")
            self._quotas.append(quota)
            self._weights.append([min(weight, quota) for weight in weights])
        self.largest_entry = 2 * max(self._quotas)

    def value(self, coalition: int) -> Fraction:
        rules = zip(self._weights, self._quotas, strict=True)
        return Fraction(all(sum(picked(coalition, weights)) >= quota for weights, quota in rules))

    def keys(self) -> dict[str, object]:
        rules: list[dict[str, object]] = [
            {"weights": rule.weights, "quota": rule.quota} for rule in self._rules
        ]
        return rules[0] if len(rules) == 1 else {"rules": rules}

    def in_words(self) -> RuleInWords:
        rules = self._rules
        if len(rules) == 1:
            sentence = (
                "This is a weighted voting game: $v(S)$ is 1 if the weights in $S$ add up to at "
                f"least ${rational_text(rules[0].quota)}$, and otherwise 0."
            )
            return RuleInWords(sentence, [Column("weight", formulas(rules[0].weights))])
        sentence = (
            f"This is a voting game with {len(rules)} rules, whose quotas are "
            f"${vector(rule.quota for rule in rules)}$. Each player has a weight under each rule, "
            "and $v(S)$ is 1 if the weights in $S$ reach every quota, and otherwise 0."
        )
        by_player = zip(*(rule.weights for rule in rules), strict=True)
        return RuleInWords(sentence, [Column("weights", formulas(map(vector, by_player)))])

    @cached_property
    def order(self) -> Sequence[int]:
        """The heaviest first, so that votes are decided early."""
        columns = list(zip(*(rule.weights for rule in self._rules), strict=True))
        return sorted(range(self.size), key=columns.__getitem__, reverse=True)

    def width(self, layer: int) -> int:
        return len(self._rules)

    def state_cost(self, layer: int) -> int:
        return 1 + sum(quota.bit_length() + 64 for quota in self._quotas) // 512

    def advance(self, states: Array, layer: int) -> Moves:
        player, *unread = self.order[layer:]
        added = np.array([weights[player] for weights in self._weights], states.dtype)
        rules = zip(self._weights, self._quotas, strict=True)
        needed = [max(0, quota - sum(weights[i] for i in unread)) for weights, quota in rules]
        joined = np.minimum(states + added, np.array(self._quotas, states.dtype))
        out, joined = (
            np.where(np.all(votes >= np.array(needed, states.dtype), 1, keepdims=True), votes, 0)
            for votes in (states, joined)
        )
        return Moves(out, joined)

    def worths(self, states: Array) -> Array:
        met: Array = np.all(states == np.array(self._quotas, states.dtype), axis=1)
        return met.astype(np.int8)
