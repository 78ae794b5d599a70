"""What games take from a graph: its edges, its costs, and its connected coalitions.

A graph is anything with networkx's `nodes` and `edges`. That library is never imported.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.masks import grand_coalition, player_numbers
from exactnuc.games.rules.fields import amount

Edge = tuple[object, object, object]


def is_graph(given: object) -> bool:
    return all(hasattr(given, name) for name in ("nodes", "edges", "is_directed"))


def _nodes(graph: Any) -> list[object]:
    if not is_graph(graph):
        raise InputError(f"expected a networkx graph, but found {quoted(graph)}")
    if graph.is_directed() or graph.is_multigraph():
        raise InputError("the graph must be undirected, with at most one edge for each pair")
    return list(graph.nodes)


def node_name(node: object) -> object:
    """A node such as the (0, 1) of a grid is named by its text."""
    return node if isinstance(node, str | Integral) else str(node)


def weighted_edges(graph: Any) -> tuple[list[object], list[Edge]]:
    """The nodes, and each edge with its `weight`. If no edge has any attribute, each weighs 1."""
    nodes = list(map(node_name, _nodes(graph)))
    edges = [
        (node_name(one), node_name(other), data) for one, other, data in graph.edges(data=True)
    ]
    if not any(data for _, _, data in edges):
        return nodes, [(one, other, 1) for one, other, _ in edges]
    for one, other, data in edges:
        if "weight" not in data:
            raise InputError(f"the edge from {quoted(one)} to {quoted(other)} has no 'weight'")
    return nodes, [(one, other, data["weight"]) for one, other, data in edges]


def spanning_costs(graph: Any, source: object) -> tuple[list[object], list[list[Fraction]]]:
    """The players, and the costs with the source first. By default that is the first node.

    An edge that is left out costs as much as the dearer of its ends' links to the source, which
    no cheapest tree then needs.
    """
    nodes, edges = weighted_edges(graph)
    source = None if source is None else node_name(source)
    if not nodes or (source is not None and source not in nodes):
        raise InputError(f"the source {quoted(source)} is not a node of the graph")
    source = nodes[0] if source is None else source
    players = [node for node in nodes if node != source]
    costs: dict[tuple[object, object], Fraction] = {(node, node): Fraction(0) for node in nodes}
    for one, other, weight in edges:
        place = f"the edge from {quoted(one)} to {quoted(other)}"
        if one == other:
            raise InputError(f"{place}: it is a loop")
        costs[one, other] = costs[other, one] = amount(weight, place)
    for player in players:
        if (source, player) not in costs:
            raise InputError(
                f"{quoted(player)} has no edge to the source {quoted(source)}, and so no cost alone"
            )
    order = [source, *players]
    return players, [
        [costs.get((one, other), max(costs[source, one], costs[source, other])) for other in order]
        for one in order
    ]


def neighbours_in(graph: Any, players: Sequence[object]) -> list[int]:
    """For each player, the mask of those next to them. The players are the graph's nodes."""
    nodes = _nodes(graph)
    position = {player: place for place, player in enumerate(players)}
    if strangers := [*(set(nodes) ^ set(players))]:
        name = quoted(min(strangers, key=str))
        raise InputError(
            f"{name} is only one of a player and a node of the graph, but must be both"
        )
    neighbours = [0] * len(players)
    for one, other in graph.edges():
        neighbours[position[one]] |= 1 << position[other]
        neighbours[position[other]] |= 1 << position[one]
    return neighbours


def connected_coalitions(size: int, neighbours: Sequence[int] | None, most: int) -> Iterator[int]:
    """Each connected set of up to `most` players, once. With no graph, all are neighbours.

    A set grows from its first player. It takes the players on its border in turn, and those passed
    over stay out, so no set is reached twice.
    """
    neighbours = neighbours or [grand_coalition(size)] * size
    for first in range(size):
        waiting = [(1 << first, neighbours[first], (2 << first) - 1)]
        while waiting:
            coalition, border, barred = waiting.pop()
            yield coalition
            if coalition.bit_count() < most:
                for number in player_numbers(border & ~barred):
                    barred |= 1 << number - 1
                    waiting.append(
                        (coalition | 1 << number - 1, border | neighbours[number - 1], barred)
                    )
