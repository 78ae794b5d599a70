"""A game as a layered graph of states, in which each path is a coalition."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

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
