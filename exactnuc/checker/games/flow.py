"""A flow game: each player owns one directed arc of a network."""

from collections import Counter, defaultdict, deque
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..errors import require
from ..reading import Field
from ..vectors import Additive, Coalition
from .game import Rule
from .values_file import Sources

Room = defaultdict[str, Counter[str]]  # how much more can go from one vertex to another


class Arc(NamedTuple):
    """An arc goes from its tail to its head."""

    tail: str
    head: str


def shortest_path(room: Room, source: str, sink: str) -> list[str] | None:
    """The vertices of a shortest path that has room, if there is one."""
    paths = {source: [source]}
    queue = deque([source])
    while queue:
        tail = queue.popleft()
        for head, amount in room[tail].items():
            if amount > 0 and head not in paths:
                paths[head] = [*paths[tail], head]
                queue.append(head)
    return paths.get(sink)


@dataclass(frozen=True)
class Flow(Rule):
    """A coalition is worth what it can carry from the source to the sink."""

    source: str
    sink: str
    arcs: tuple[Arc, ...]
    capacities: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The maximum flow through S's arcs, by Edmonds and Karp's shortest paths."""
        room: Room = defaultdict(Counter)
        for player in coalition:
            arc = self.arcs[player]
            room[arc.tail][arc.head] += self.capacities.numerators[player]
        flow = 0
        while path := shortest_path(room, self.source, self.sink):
            pushed = min(room[tail][head] for tail, head in pairwise(path))
            for tail, head in pairwise(path):
                room[tail][head] -= pushed
                room[head][tail] += pushed
            flow += pushed
        return Fraction(flow, self.capacities.denominator)


def read_flow(game: Field, n: int, sources: Sources) -> Flow:
    """Vertices are strings, the source is not the sink, and no capacity is negative."""
    source = game["source"].text()
    sink = game["sink"].text()
    require(source != sink, "the source is the sink")
    given = game["arcs"].each(n)
    arcs = tuple(Arc(arc["from"].text(), arc["to"].text()) for arc in given)
    return Flow(source, sink, arcs, Additive.of([arc["capacity"].amount() for arc in given]))
