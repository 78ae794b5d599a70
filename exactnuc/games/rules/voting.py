"""Weighted voting: one quota, several that must all be met, or a choice among such sets."""

from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from exactnuc.base.document import Column, formulas, vector
from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector, rational_text
from exactnuc.base.text import counted, in_words
from exactnuc.games.characteristic import RuleInWords
from exactnuc.games.masks import grand_coalition
from exactnuc.games.rules.automaton import MAX_STATES, Automaton, Moves, TooManyStates, state_graph
from exactnuc.games.rules.graph import StateGraph, minimised
from exactnuc.games.rules.majorities import WholeRule, alternative_keys, read_alternatives, reduced
from exactnuc.games.rules.rule import Bundle
from exactnuc.games.table.encodings import Array

_MOST_NAMED = 30


class Voting(Automaton):
    """The state is each rule's weight so far, capped at its quota; all the quotas once it is won.

    An alternative that can no longer be met is all 0. It stays lost, since the players still
    unread fall short of one of its quotas by themselves.

    Attributes:
        alternatives: A coalition wins if it meets all the rules of one of them.
        rules: Those of all the alternatives, in order.
    """

    denominator = 1
    name = "voting"
    kind = "profit"
    added_keys = ("weights",)

    def __init__(self, keys: Mapping[str, object]) -> None:
        self.alternatives = read_alternatives(keys)
        self.rules = [rule for rules in self.alternatives for rule in rules]
        self.size = len(self.rules[0].weights)
        self._quotas = [rule.whole.quota for rule in self.rules]
        ends = accumulate(map(len, self.alternatives), initial=0)
        self._parts = [slice(start, stop) for start, stop in pairwise(ends)]
        self.largest_entry = 2 * max(self._quotas)

    def evaluate(self, coalition: int) -> Fraction:
        return Fraction(
            any(all(rule.whole.is_met(coalition) for rule in rules) for rules in self.alternatives)
        )

    def veto_players(self) -> list[int]:
        """Those without whom no coalition wins."""
        everyone = grand_coalition(self.size)
        return [player for player in range(self.size) if not self.value(everyone - (1 << player))]

    def keys(self) -> dict[str, object]:
        listed = [alternative_keys(rules) for rules in self.alternatives]
        return listed[0] if len(listed) == 1 else {"any": listed}

    def format_version(self) -> int:
        return 1 if len(self.alternatives) == 1 else 2

    def in_words(self) -> RuleInWords:
        rules = self.rules
        if len(rules) == 1:
            sentence = (
                "This is a weighted voting game: $v(S)$ is 1 if the weights in $S$ add up to at "
                f"least ${rational_text(rules[0].quota)}$, and otherwise 0."
            )
            return RuleInWords(sentence, [Column("weight", formulas(rules[0].weights))])
        sentence = (
            f"This is a voting game with {len(rules)} rules, whose quotas are "
            f"${vector(rule.quota for rule in rules)}$. Each player has a weight under each rule, "
            f"and $v(S)$ is 1 if the weights in $S$ reach {self._quotas_in_words()}, and "
            "otherwise 0."
        )
        by_player = zip(*(rule.weights for rule in rules), strict=True)
        return RuleInWords(sentence, [Column("weights", formulas(map(vector, by_player)))])

    def _quotas_in_words(self) -> str:
        if len(self.alternatives) == 1:
            return "every quota"
        phrases = []
        for part in self._parts:
            *others, last = map(str, range(part.start + 1, part.stop + 1))
            if others:
                phrases.append(f"the quotas of rules {', '.join(others)} and {last}")
            else:
                phrases.append(f"the quota of rule {last}")
        return ", or ".join(phrases)

    def reference_shares(self) -> dict[str, Vector]:
        weights = self.rules[0].weights
        if len(self.rules) > 1 or not (total := self.coalitions.whole(weights)):
            return {}
        return {"share of seats": tuple(weight / total for weight in weights)}

    def notes_on_types(
        self, names: Sequence[str], paid: Set[int], bundles: Sequence[Bundle]
    ) -> list[str]:
        """Who has a veto, and who is a dummy."""
        if not self.value(grand_coalition(self.size)):
            return ["No coalition can win: all the players together fall short of the quota."]
        # The plain nucleolus and prenucleolus pay a dummy nothing.
        no_dummies = frozenset(i for i, bundle in enumerate(bundles) if bundle.owner in paid)
        idle, unknown = dummies(self, no_dummies)
        # A type matters if any bundle of it does, and has a veto if one member has.
        matter = {owner for i, (owner, _) in enumerate(bundles) if i not in {*idle, *unknown}}
        undecided = sorted({bundles[i].owner for i in unknown} - matter)
        certain = sorted(set(range(len(names))) - matter - set(undecided))
        vetoes = sorted({bundles[i].owner for i in self.veto_players() if bundles[i].size == 1})
        notes = []
        if vetoes:
            notes.append(f"Veto players, without whom no coalition wins: {_named(vetoes, names)}.")
        if certain:
            notes.append(f"Dummies, whose votes never matter: {_named(certain, names)}.")
        if undecided:
            notes.append(
                f"The vote is too large to tell whether {counted(len(undecided), 'player')} can "
                f"ever matter: {_named(undecided, names)}."
            )
        return notes

    @cached_property
    def order(self) -> Sequence[int]:
        """The heaviest first, so that votes are decided early."""
        columns = list(zip(*(rule.weights for rule in self.rules), strict=True))
        return sorted(range(self.size), key=columns.__getitem__, reverse=True)

    def graph(self) -> StateGraph | None:
        try:
            return super().graph()
        except LimitError as limit:
            raise LimitError(f"{limit}; nor was a proof by a bound found") from None

    def width(self, layer: int) -> int:
        return len(self.rules)

    def state_cost(self, layer: int) -> int:
        return 1 + sum(quota.bit_length() + 64 for quota in self._quotas) // 512

    def advance(self, states: Array, layer: int) -> Moves:
        player, *unread = self.order[layer:]
        rules = [rule.whole for rule in self.rules]
        added = np.array([weights[player] for weights, _ in rules], states.dtype)
        needed = [max(0, quota - sum(weights[i] for i in unread)) for weights, quota in rules]
        quotas = np.array(self._quotas, states.dtype)
        out, joined = states.copy(), np.minimum(states + added, quotas)
        for votes in out, joined:
            is_short = votes < np.array(needed, states.dtype)
            for part in self._parts:
                votes[is_short[:, part].any(axis=1), part] = 0
        joined[self._is_won(joined)] = quotas
        return Moves(out, joined)

    def _is_won(self, states: Array) -> Array:
        is_met = states == np.array(self._quotas, states.dtype)
        is_won: Array = np.any([is_met[:, part].all(axis=1) for part in self._parts], axis=0)
        return is_won

    def worths(self, states: Array) -> Array:
        return self._is_won(states).astype(np.int8)


def _named(players: Sequence[int], names: Sequence[str]) -> str:
    shown = [names[player] for player in players[:_MOST_NAMED]]
    hidden = len(players) - len(shown)
    return in_words(shown + [f"{hidden:,} more"] * bool(hidden))


class Dummies(NamedTuple):
    """Those who are dummies, and those of whom it is not known. To decide it is coNP-complete."""

    certain: list[int]
    undecided: list[int]


def dummies(vote: Voting, paid: frozenset[int] = frozenset()) -> Dummies:
    """The players who turn no losing coalition into a winning one. `paid` are known to be none."""
    rules = [reduced(rule.whole) for rule in vote.rules]
    players = range(vote.size)
    certain = [i for i in players if not any(rule.weights[i] for rule in rules)]
    undecided = [i for i in players if i not in certain and i not in paid]
    heaviest_first = [sorted(players, key=lambda i: -rule.weights[i]) for rule in rules]
    undecided = [
        player
        for player in undecided
        if not any(
            _swings(vote, player, rule, order)
            for rule, order in zip(rules, heaviest_first, strict=True)
        )
    ]
    if not undecided:
        return Dummies(certain, [])
    try:
        graph = vote.graph() or minimised(state_graph(vote, MAX_STATES)[0])
    except (LimitError, TooManyStates):
        return Dummies(certain, undecided)
    layers = zip(graph.order, graph.moves, strict=True)
    return Dummies(sorted(player for player, (out, joined) in layers if all(out == joined)), [])


def _swings(vote: Voting, player: int, rule: WholeRule, order: list[int]) -> bool:
    """Whether the player completes a coalition that was greedily filled to just below the quota."""
    coalition, room = grand_coalition(vote.size) - (1 << player), rule.quota - 1
    for other in order:
        if other != player and rule.weights[other] <= room:
            room -= rule.weights[other]
        else:
            coalition &= ~(1 << other)
    return vote.value(coalition | 1 << player) > vote.value(coalition)
