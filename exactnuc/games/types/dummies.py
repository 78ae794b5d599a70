"""A vote's dummies: the players who turn no losing coalition into a winning one."""

from typing import NamedTuple

from exactnuc.errors import LimitError
from exactnuc.games.automata.automaton import MAX_STATES, TooManyStates, state_graph
from exactnuc.games.automata.graph import minimised
from exactnuc.games.coalitions import grand_coalition
from exactnuc.games.types.majorities import WholeRule
from exactnuc.games.types.proportional import reduced
from exactnuc.games.types.voting import Voting


class Dummies(NamedTuple):
    """Those who are dummies, and those of whom it is not known. To decide it is coNP-complete."""

    certain: list[int]
    undecided: list[int]


def dummies(vote: Voting, paid: frozenset[int] = frozenset()) -> Dummies:
    """`paid` are players known to be no dummies."""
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
