"""The worst coalition outside any span, from one pass over a narrow graph at one payoff.

A move's *detour* is the best path that takes it: the best way to its state, the move, and the best
way on. Whatever the labels, some detour has the largest gain among the paths whose label is not 0.

To see that, take such a path. The detours of its moves, and of the best moves from its states, all
gain at least as much as it does. If their labels were all 0, each of its moves would have the same
label to the end as the best move from that state. Its whole label would be the best path's, 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

from exactnuc.games.rules.graph import StateGraph


class _Move(NamedTuple):
    """Between states that are numbered through all the layers."""

    source: int
    target: int
    player: int
    joins: int
    gain: int


class Detours:
    """The detours for the gain rate · earnings − shares(S), ranked."""

    def __init__(self, graph: StateGraph, rate: int, shares: Sequence[int]) -> None:
        moves, first = [], 0
        for player, successors, bonuses in zip(
            graph.order, graph.moves, graph.bonuses, strict=True
        ):
            beyond = first + successors.shape[1]
            for state, (out, joined) in enumerate(successors.T.tolist()):
                gain = rate * int(bonuses[state % len(bonuses)]) - shares[player]
                moves.append(_Move(first + state, beyond + out, player, 0, 0))
                moves.append(_Move(first + state, beyond + joined, player, 1, gain))
            first = beyond
        self._states = first + len(graph.worths)
        # The last move of the best way to each state, and the first of the best way on from it.
        self._way_to: dict[int, _Move] = {}
        self._way_on: dict[int, _Move] = {}
        before = {0: 0}
        for move in moves:
            gain = before[move.source] + move.gain
            if move.target not in before or gain > before[move.target]:
                before[move.target], self._way_to[move.target] = gain, move
        after = {first + end: rate * worth for end, worth in enumerate(graph.worths.tolist())}
        for move in reversed(moves):
            gain = move.gain + after[move.target]
            if move.source not in after or gain > after[move.source]:
                after[move.source], self._way_on[move.source] = gain, move
        # Past the start, the best move from a state has the same detour as the best move to it.
        gains = [
            (before[move.source] + move.gain + after[move.target], move)
            for move in moves
            if move.source == 0 or move is not self._way_on[move.source]
        ]
        self._ranked = sorted(gains, key=lambda pair: pair[0], reverse=True)

    def best(self, labels: Sequence[int]) -> tuple[int, int]:
        """The largest gain of a coalition whose labels do not add up to 0, and that coalition.

        There is a label for each player, and not all are 0.
        """
        before, after = [0] * self._states, [0] * self._states
        for source, target, player, joins, _ in self._way_to.values():
            before[target] = before[source] + labels[player] if joins else before[source]
        for source, target, player, joins, _ in self._way_on.values():
            after[source] = after[target] + labels[player] if joins else after[target]
        return next(
            (gain, self._members(move))
            for gain, move in self._ranked
            if before[move.source] + move.joins * labels[move.player] + after[move.target]
        )

    def _members(self, move: _Move) -> int:
        """Those of the move's detour, as a bit mask."""
        path = [move]
        while path[-1].source in self._way_to:
            path.append(self._way_to[path[-1].source])
        path.reverse()
        while path[-1].target in self._way_on:
            path.append(self._way_on[path[-1].target])
        return sum([1 << each.player for each in path if each.joins])
