"""Directed networks: their maximum flow, and an order in which to read their arcs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_NARROWEST = 3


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
