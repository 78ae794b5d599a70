"""Network flow games: the players are arcs, and a coalition is worth its maximum flow."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactnuc.base.document import Column, Name, formulas
from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import RuleInWords
from exactnuc.games.masks import picked
from exactnuc.games.rules.automaton import Automaton, Moves, TooManyStates, state_graph
from exactnuc.games.rules.fields import Names, amount, in_whole_units, player_entries, record
from exactnuc.games.table.encodings import Array

_NARROWEST = 3


class Flow(Automaton):
    """The state is the least cut so far, for each way to place the open vertices.

    What all those cuts share is earned at once, and the rest is capped at v(N).
    Bit k of an entry's position says whether the k-th open vertex is on the sink's side.
    """

    name = "flow"
    kind = "profit"

    def __init__(self, keys: Mapping[str, object]) -> None:
        source, sink, arcs = record(keys, ("source", "sink", "arcs"), "a flow game")
        names = Names()
        self._source, self._sink = names.one(source, "source"), names.one(sink, "sink")
        if self._source == self._sink:
            raise InputError(f"sink: {quoted(self._sink)} is the source too")
        ends, capacities = [], []
        for arc, place in player_entries(arcs, "arcs", may_repeat=False):
            tail, head, capacity = record(arc, ("from", "to", "capacity"), place)
            ends.append((names.one(tail, f"{place}, from"), names.one(head, f"{place}, to")))
            capacities.append(amount(capacity, f"{place}, capacity"))
        names.warn_of_lookalikes("vertices")
        wholes, self.denominator = in_whole_units(capacities, "arcs")
        self._arcs = [Arc(*pair, whole) for pair, whole in zip(ends, wholes, strict=True)]
        self.size = len(self._arcs)
        self._cap = maximum_flow(self._arcs, self._source, self._sink)
        self.largest_entry = 3 * self._cap

    def evaluate(self, coalition: int) -> Fraction:
        flow = maximum_flow(picked(coalition, self._arcs), self._source, self._sink)
        return Fraction(flow, self.denominator)

    def _capacities(self) -> list[Fraction]:
        return [Fraction(arc.capacity, self.denominator) for arc in self._arcs]

    def keys(self) -> dict[str, object]:
        arcs = [
            {"from": arc.tail, "to": arc.head, "capacity": capacity}
            for arc, capacity in zip(self._arcs, self._capacities(), strict=True)
        ]
        return {"source": self._source, "sink": self._sink, "arcs": arcs}

    def in_words(self) -> RuleInWords:
        sentence = (
            "This is a flow game: each player is a directed arc, and $v(S)$ is the maximum flow "
            "through the arcs of $S$ from the source ",
            Name(self._source),
            " to the sink ",
            Name(self._sink),
            ".",
        )
        columns = [
            Column("from", [Name(arc.tail) for arc in self._arcs], flush_left=True),
            Column("to", [Name(arc.head) for arc in self._arcs], flush_left=True),
            Column("capacity", formulas(self._capacities())),
        ]
        return RuleInWords(sentence, columns)

    def hints(self) -> dict[str, object]:
        return {"reading_order": [arc + 1 for arc in self.order]}

    @cached_property
    def order(self) -> Sequence[int]:
        """Whichever narrow order has the fewest states."""
        orders = narrow_orders(self._arcs, self._source, self._sink)
        # Trials stop short of the limit, so that a hopeless network is refused quickly.
        chosen, fewest = orders[0], self.state_limit // 4
        for order in orders:
            trial = copy(self)
            trial.order = order
            with suppress(TooManyStates):
                _, count = state_graph(trial, fewest)
                chosen, fewest = order, count - 1
        return chosen

    @cached_property
    def _frontiers(self) -> list[tuple[list[str], list[str]]]:
        return frontiers([inner_ends(self._arcs[a], self._source, self._sink) for a in self.order])

    def width(self, layer: int) -> int:
        return 1 << len(self._frontiers[layer][0])

    def state_cost(self, layer: int) -> int:
        frontier, closed = self._frontiers[layer]
        return (1 + self._cap.bit_length() // 512) << (len(frontier) - len(closed))

    def advance(self, states: Array, layer: int) -> Moves:
        tail, head, capacity = self._arcs[self.order[layer]]
        frontier, closed = self._frontiers[layer]
        # No cut so far depends on the side of a vertex that opens now.
        out = np.tile(states, self.width(layer) // states.shape[1])
        placings = np.arange(self.width(layer))

        def on_sink_side(vertex: str) -> Array:
            if vertex in frontier:
                return (placings >> frontier.index(vertex) & 1).astype(bool)
            return np.full(len(placings), vertex == self._sink)

        crosses = ~on_sink_side(tail) & on_sink_side(head)
        joined = out.copy()
        joined[:, crosses] = out[:, crosses] + min(capacity, 2 * self._cap)
        for vertex in reversed(closed):
            out, joined = (_better_side(cuts, frontier.index(vertex)) for cuts in (out, joined))
        shared = joined.min(axis=1)
        return Moves(out, np.minimum(joined - shared[:, None], self._cap), shared)


def _better_side(cuts: Array, bit: int) -> Array:
    """Forget a vertex whose arcs are all read: it takes whichever side cuts less."""
    sides = cuts.reshape(len(cuts), -1, 2, 1 << bit)
    least: Array = np.minimum(sides[:, :, 0], sides[:, :, 1])
    return least.reshape(len(cuts), -1)


class Arc(NamedTuple):
    tail: str
    head: str
    capacity: int


def maximum_flow(arcs: Iterable[Arc], source: str, sink: str) -> int:
    """Augment along shortest paths (Edmonds and Karp)."""
    spare: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for tail, head, capacity in arcs:
        spare[tail][head] = spare[tail].get(head, 0) + capacity
        spare[head].setdefault(tail, 0)
    flow = 0
    while True:
        previous = {source: source}
        queue = [source]
        for vertex in queue:
            for neighbour, room in spare[vertex].items():
                if room and neighbour not in previous:
                    previous[neighbour] = vertex
                    queue.append(neighbour)
        if sink not in previous:
            return flow
        path = []
        vertex = sink
        while vertex != source:
            path.append((previous[vertex], vertex))
            vertex = previous[vertex]
        added = min(spare[tail][head] for tail, head in path)
        for tail, head in path:
            spare[tail][head] -= added
            spare[head][tail] += added
        flow += added


def frontiers(ends: Sequence[Sequence[str]]) -> list[tuple[list[str], list[str]]]:
    """For each arc in turn, the vertices that are open while it is read, and those that it closes.

    `ends` has each arc's vertices other than the source and the sink. A vertex is open from its
    first arc to its last. Those that open later come later in the list.
    """
    unread = Counter(vertex for pair in ends for vertex in pair)
    frontier: list[str] = []
    layers = []
    for pair in ends:
        frontier = frontier + [vertex for vertex in pair if vertex not in frontier]
        unread.subtract(pair)
        layers.append((frontier, [vertex for vertex in frontier if not unread[vertex]]))
        frontier = [vertex for vertex in frontier if unread[vertex]]
    return layers


def inner_ends(arc: Arc, source: str, sink: str) -> list[str]:
    return [vertex for vertex in dict.fromkeys(arc[:2]) if vertex not in (source, sink)]


def narrow_orders(arcs: Sequence[Arc], source: str, sink: str) -> list[list[int]]:
    """A few orders that keep few vertices open: the narrowest of several sweeps, each both ways.

    The arcs are sorted first, so the order in which they were listed plays no part.
    """
    listed = sorted(range(len(arcs)), key=arcs.__getitem__)
    ends = [inner_ends(arcs[arc], source, sink) for arc in listed]
    leaving = [k for k, arc in enumerate(listed) if arcs[arc].tail == source]
    arriving = [k for k, arc in enumerate(listed) if arcs[arc].head == sink]
    tries = min(10, 1 + 500 // len(arcs))  # A sweep takes time of order arcs².
    starts = [
        start
        for group in (leaving, arriving, range(len(arcs)))
        for start in group[:: len(group) // tries + 1]
    ]
    sweeps = dict.fromkeys(_sweep(ends, start, age) for start in starts for age in (1, -1))

    def breadth(sweep: Sequence[int]) -> int:
        return sum(4 ** len(frontier) for frontier, _ in frontiers([ends[k] for k in sweep]))

    narrowest = sorted(sweeps, key=breadth)[:_NARROWEST]
    return [[listed[k] for k in sweep[::way]] for sweep in narrowest for way in (1, -1)]


def _sweep(ends: Sequence[Sequence[str]], start: int, age: int) -> tuple[int, ...]:
    """Always read the arc that leaves the fewest vertices open.

    Ties go to the vertex that opened first if `age` is 1, which suits grids, and to the one that
    opened last if it is −1, which suits trees.
    """
    unread: defaultdict[str, set[int]] = defaultdict(set)
    for arc, pair in enumerate(ends):
        for vertex in pair:
            unread[vertex].add(arc)
    opened: dict[str, int] = {}
    order: list[int] = []
    left = dict.fromkeys([start, *range(len(ends))])
    nearby: set[int] = set()

    def cost(arc: int) -> tuple[int, int, int, int]:
        pair = ends[arc]
        growth = sum((vertex not in opened) - (len(unread[vertex]) == 1) for vertex in pair)
        seniority = min(age * opened[vertex] for vertex in pair if vertex in opened)
        return growth, seniority, sum(len(unread[vertex]) for vertex in pair), arc

    while left:
        arc = min(nearby, key=cost) if nearby else next(iter(left))
        for vertex in ends[arc]:
            opened.setdefault(vertex, len(opened))
            unread[vertex].remove(arc)
            nearby |= unread[vertex]
        nearby.discard(arc)
        del left[arc]
        order.append(arc)
    return tuple(order)
