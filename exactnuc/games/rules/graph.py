"""A game as a layered graph of states, and the dynamic programme that finds its best paths.

Each layer has a gain and a label, which a path collects if that layer's player joins. For each
state the programme keeps the best way to the end, and the best one with another label. Whatever
came before, at most one of the two makes the whole label 0.

A walk from the start is *cornered* while the best way on would end at label 0. It must then
follow the second way, until it takes a move that changes the label.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from exactnuc.games.table.encodings import Array


@dataclass(frozen=True)
class StateGraph:
    """Layer k reads player `order[k]`. A path starts in state 0 of the first layer.

    Attributes:
        order: The players, counted from 0.
        moves: For each layer, two rows with each state's successor: the first if the player stays
            out, the second if the player joins.
        bonuses: For each layer, what joining earns at once: in each state, or one entry for all.
        worths: What each state after the last layer earns.
        denominator: The one by which the integer `bonuses` and `worths` are divided.
    """

    order: Sequence[int]
    moves: Sequence[Array]
    bonuses: Sequence[Array]
    worths: Array
    denominator: int


def additive_graph(constant: int, bonuses: Sequence[int], denominator: int) -> StateGraph:
    """The game constant + bonuses(S), which needs a single state."""
    return StateGraph(
        range(len(bonuses)),
        [np.zeros((2, 1), np.intp)] * len(bonuses),
        [np.array([bonus], object) for bonus in bonuses],
        np.array([constant], object),
        denominator,
    )


def minimised(graph: StateGraph) -> StateGraph:
    """Merge the states from which every choice of the later players earns the same."""
    worths, classes = np.unique(graph.worths, return_inverse=True)
    moves, bonuses = [], []
    for move, bonus in zip(graph.moves[::-1], graph.bonuses[::-1], strict=True):
        move = classes[move]
        amounts, ranks = np.unique(bonus, return_inverse=True)
        pairs = np.unique(move[0] * (move.max() + 1) + move[1], return_inverse=True)[1]
        keys = pairs * len(amounts) + ranks
        _, kept, classes = np.unique(keys, return_index=True, return_inverse=True)
        moves.append(np.ascontiguousarray(move[:, kept]))
        bonuses.append(bonus[kept] if len(amounts) > 1 else amounts)
    return replace(graph, moves=moves[::-1], bonuses=bonuses[::-1], worths=worths)


@dataclass(frozen=True)
class _Junctions:
    """The choices in one layer.

    Attributes:
        moves: As in `StateGraph`.
        margins: By how much joining beats staying out: for each state, then for each again when
            cornered.
        escapes: Whether staying out, then whether joining, leaves the label of the best way.
    """

    moves: Array
    margins: Array
    escapes: Array


class BestPaths:
    """One backward pass, in the number types of `ends` and `labels`.

    Args:
        moves: As in `StateGraph`.
        gains: For a layer, the gain in each state, or one entry for all.
        labels: One for each layer, not all 0.
        ends: The gain of each state after the last layer.
        impossible: A gain so low that no path can lift it to that of a real one.
        to_float: Shrinks margins for the walks. It must keep their signs.

    Attributes:
        top: The largest gain of a path whose label is not 0.
    """

    def __init__(
        self,
        moves: Sequence[Array],
        gains: Callable[[int], Array],
        labels: Array,
        ends: Array,
        impossible: Any,
        to_float: Callable[[Array], Array] | None = None,
    ) -> None:
        best = ends
        second = np.full_like(ends, impossible)
        label = np.zeros(len(ends), labels.dtype)
        self._layers: list[_Junctions] = []
        for layer in reversed(range(len(moves))):
            both = moves[layer]
            free, cornered, reached = best.take(both), second.take(both), label.take(both)
            gain = gains(layer)
            free[1] += gain
            cornered[1] += gain
            reached[1] += labels[layer]
            margin = free[1] - free[0]
            best = np.maximum(free[0], free[1])
            label = np.where(margin > 0, reached[1], reached[0])
            escapes = reached != label
            np.copyto(cornered, free, where=escapes)
            second = np.maximum(cornered[0], cornered[1])
            margins = np.concatenate((margin, cornered[1] - cornered[0]))
            margins = to_float(margins) if to_float else margins
            self._layers.append(_Junctions(both, margins, escapes))
        self._layers.reverse()
        self._starts_cornered = bool(label[0] == 0)
        self.top = (second if self._starts_cornered else best).item(0)

    def walks(self, perturbations: Array, slack: float) -> tuple[Array, Array]:
        """Many paths at once: who joins in each layer, and how far each falls short of the top.

        `perturbations` has a row for each layer and a column for each walk. Each is added to the
        margin for joining, so that a walk may stray from the better move, while its losses stay
        within `slack`. An unperturbed walk has the top gain and a label that is not 0. The others'
        labels may be 0.
        """
        count = perturbations.shape[1]
        state = np.zeros(count, np.intp)
        cornered = np.full(count, self._starts_cornered)
        left = np.full(count, slack)
        joins = np.empty(perturbations.shape, bool)
        for layer, perturbation, joined in zip(self._layers, perturbations, joins, strict=True):
            states = layer.moves.shape[1]
            margin = layer.margins.take(state + cornered * states)
            loss = np.abs(margin)
            better = margin > 0
            strays = ((margin + perturbation > 0) != better) & (loss <= left)
            np.subtract(left, loss, out=left, where=strays)
            np.not_equal(better, strays, out=joined)
            move = state + joined * states
            cornered = cornered > layer.escapes.take(move)
            state = layer.moves.take(move)
        return joins, slack - left
