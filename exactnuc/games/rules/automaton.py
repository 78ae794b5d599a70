"""Games that are a small automaton, which reads the players in turn.

To find the worst coalition by dynamic programming is the approach of Pashkovich (2018) for votes,
and of Könemann and Toth (2020) in general. Here the programme runs on the automaton's states.
"""

from abc import abstractmethod
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactnuc.base import progress
from exactnuc.base.errors import LimitError
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.rules.graph import StateGraph, minimised
from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS, CertifiedType
from exactnuc.games.rules.search import PathOracle
from exactnuc.games.table.encodings import Array, entry_bytes, integer_type
from exactnuc.games.table.listing import table_from_integers
from exactnuc.games.table.table import Table

# States are counted as the checker counts them, so that it can check whatever is solved here.
MAX_STATES = 2_000_000
MAX_STATE_COST = 4096
MAX_STATE_BYTES = 256 << 20

_FEW_STATES = 50_000
_BATCH_BYTES = 4 << 20


class Moves(NamedTuple):
    """The next states if a player stays out and if the player joins, and what joining earns."""

    out: Array
    joined: Array
    bonuses: Array = np.zeros(1, np.int8)


class TooManyStates(Exception):
    """The state graph is past a limit, which the message names."""


class Automaton(CertifiedType):
    """A monotone game whose states are rows of integers. Its methods move many states at once.

    Attributes:
        denominator: The one by which bonuses and worths are divided.
        largest_entry: A bound on every integer that `advance` computes.
    """

    is_monotone = True  # the checker lists the values on that ground, and v(N) bounds them here
    denominator: int
    largest_entry: int

    @cached_property
    def order(self) -> Sequence[int]:
        """The players in the order in which they are read."""
        return range(self.size)

    def width(self, layer: int) -> int:
        """The entries that a state needs in this layer. All are 0 at the start of the first."""
        return 1

    def state_cost(self, layer: int) -> int:
        """What a state after this layer counts for against `MAX_STATES`."""
        return 1

    @abstractmethod
    def advance(self, states: Array, layer: int) -> Moves:
        """Read this layer's player."""

    def worths(self, states: Array) -> Array:
        """What is earned on top of the bonuses, in states that have read every player."""
        return np.zeros(len(states), np.int8)

    def start(self) -> Array:
        return np.zeros((1, self.width(0)), integer_type(self.largest_entry))

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        if weights is None and (graph := self.graph()) is not None:
            return PathOracle(self, [graph], sign)
        return super().oracle(sign, weights, executor)

    def list_values(self) -> Table:
        return enumerated(self)

    @property
    def state_limit(self) -> int:
        if self.size > MAX_LISTED_PLAYERS:
            return MAX_STATES
        # A state costs a search far more than a table's entry does.
        return max(_FEW_STATES, 1 << self.size >> 4)

    def graph(self) -> StateGraph | None:
        """The least graph, or None where a table serves better."""
        found = self._graph_or_reason
        if isinstance(found, StateGraph):
            return found
        if self.size > MAX_LISTED_PLAYERS:
            raise LimitError(
                f"this game is too large: {found}, and its {self.size} players are past the "
                f"limit of {MAX_LISTED_PLAYERS} for listing every coalition instead"
            )
        return None

    @cached_property
    def _graph_or_reason(self) -> StateGraph | str:
        try:
            return minimised(state_graph(self, self.state_limit)[0])
        except TooManyStates as reason:
            return str(reason)


def state_graph(automaton: Automaton, limit: int) -> tuple[StateGraph, int]:
    """The states that some coalition reaches, and what they count for, if that is within limit."""
    states = automaton.start()
    moves, bonuses = [], []
    count = 0
    for layer in range(automaton.size):
        progress.report("Listing states", layer, automaton.size)
        cost = automaton.state_cost(layer)
        if cost > MAX_STATE_COST:
            raise TooManyStates(f"one state passes the limit of {MAX_STATE_COST:,} entries")
        memory = 2 * len(states) * automaton.width(layer) * entry_bytes(automaton.largest_entry)
        if memory > MAX_STATE_BYTES:
            raise TooManyStates(f"its states pass the limit of {MAX_STATE_BYTES >> 20} MiB")
        out, joined, earned = automaton.advance(states, layer)
        states, successors = _distinct(np.concatenate((out, joined)))
        bonuses.append(earned)
        moves.append(successors.reshape(2, -1))
        count += len(states) * cost
        if count > limit:
            raise TooManyStates(f"it has more than the limit of {limit:,} states")
    progress.report("Listing states", automaton.size, automaton.size)
    worths = automaton.worths(states)
    return StateGraph(automaton.order, moves, bonuses, worths, automaton.denominator), count


def _distinct(states: Array) -> tuple[Array, Array]:
    """The different rows, and the position of each row among them."""
    if states.dtype == object:
        seen: dict[tuple[int, ...], int] = {}
        positions = [seen.setdefault(tuple(row), len(seen)) for row in states.tolist()]
        return np.array(list(seen), object), np.array(positions)
    keys = np.ascontiguousarray(states)
    if states.shape[1] > 1:
        keys = keys.view(np.dtype((np.void, states[0].nbytes)))
    _, first, inverse = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    return states[first], inverse


def enumerated(automaton: Automaton) -> Table:
    """The table of all the game's values."""
    size = automaton.size
    largest = int(automaton.magnitude() * automaton.denominator)
    values: Array = np.empty(1 << size, automaton.numerator_type(largest))
    done = 0
    batches = [(automaton.start(), np.zeros(1, values.dtype), 0)]
    while batches:
        states, earned, layer = batches.pop()
        if layer == size:
            values[done : done + len(states)] = earned + automaton.worths(states)
            done += len(states)
            progress.report("Listing coalitions", done, len(values))
        elif len(states) > 1 and states.size * entry_bytes(automaton.largest_entry) > _BATCH_BYTES:
            half = len(states) // 2
            batches += [
                (states[half:], earned[half:], layer),
                (states[:half], earned[:half], layer),
            ]
        else:
            out, joined, bonuses = automaton.advance(states, layer)
            states = np.stack((out, joined), axis=1).reshape(2 * len(states), -1)
            batches.append((states, np.stack((earned, earned + bonuses), 1).ravel(), layer + 1))
    # Axis k is now layer k's player; in binary order the last player comes first.
    values = values.reshape((2,) * size).transpose(np.argsort(automaton.order)[::-1]).ravel()[1:]
    return table_from_integers(values, automaton.denominator)
