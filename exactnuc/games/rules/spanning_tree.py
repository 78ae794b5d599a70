"""Minimum-cost spanning tree games (Bird, 1976): a coalition connects itself to a source."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, as_list
from exactnuc.base.text import counted
from exactnuc.games.masks import player_numbers
from exactnuc.games.rules.fields import amount, in_whole_units, record
from exactnuc.games.rules.rule import GameType
from exactnuc.games.table.encodings import Array
from exactnuc.games.table.listing import table_from_integers
from exactnuc.games.table.table import Table, refuse_past_limit

MAX_PLAYERS = 20


class SpanningTree(GameType):
    """Vertex 0 is the source. A tree passes through no outsider, so a new member may save."""

    name = "spanning-tree"
    kind = "cost"
    is_monotone = False

    def __init__(self, keys: Mapping[str, object]) -> None:
        (costs,) = record(keys, ("costs",), "a spanning-tree game")
        self._costs = _symmetric_matrix(costs)
        self.size = len(self._costs) - 1
        flat = [cost for row in self._costs for cost in row]
        wholes, self._denominator = in_whole_units(flat, "costs")
        self._whole_costs = np.array(wholes, object).reshape(self.size + 1, -1)

    def keys(self) -> dict[str, object]:
        return {"costs": self._costs}

    def evaluate(self, coalition: int) -> Fraction:
        """By Prim's algorithm."""
        links = {member: self._costs[0][member] for member in player_numbers(coalition)}
        total = Fraction(0)
        while links:
            nearest = min(links, key=links.__getitem__)
            total += links.pop(nearest)
            links = {other: min(link, self._costs[nearest][other]) for other, link in links.items()}
        return total

    def list_values(self) -> Table:
        """Some member is a leaf of the tree, and is joined to the rest by its cheapest link."""
        too_much = self.size * self._whole_costs.max() + 1
        values: Array = np.full(1 << self.size, too_much, self.numerator_type(2 * too_much))
        values[0] = 0
        links = [self._cheapest_links(player, values.dtype) for player in range(self.size)]
        sizes = np.bitwise_count(np.arange(1 << self.size))
        for size in range(self.size):
            coalitions = np.flatnonzero(sizes == size)
            for leaf, (costs, ranks) in enumerate(links):
                rest = coalitions[coalitions >> leaf & 1 == 0]
                joined = rest | 1 << leaf
                values[joined] = np.minimum(values[joined], values[rest] + costs[ranks[rest]])
        return table_from_integers(values[1:], self._denominator)

    def _cheapest_links(self, player: int, dtype: np.dtype) -> tuple[Array, Array]:
        """The player's costs in order; and for each coalition, with the source, the least rank."""
        costs, by_vertex = np.unique(self._whole_costs[player + 1], return_inverse=True)
        ranks, others = np.split(by_vertex.astype(np.int8), [1])
        for rank in others:
            ranks = np.concatenate((ranks, np.minimum(ranks, rank)))
        return costs.astype(dtype), ranks


def _symmetric_matrix(given: object) -> list[Vector]:
    rows = as_list(given, "costs")
    if len(rows) < 2:
        raise InputError("costs: expected a row for the source, and one for each player")
    refuse_past_limit(len(rows) - 1, MAX_PLAYERS, "a spanning-tree game")
    matrix: list[Vector] = []
    for i, listed in enumerate(rows):
        place = f"costs, row {i + 1}"
        entries = as_list(listed, place)
        if len(entries) != len(rows):
            raise InputError(f"{place}: it has {counted(len(entries), 'cost')}, not {len(rows)}")
        row = tuple(amount(cost, f"{place}, column {j}") for j, cost in enumerate(entries, 1))
        if row[i]:
            raise InputError(f"{place}, column {i + 1}: a vertex's cost to itself must be 0")
        for j in range(i):
            if row[j] != matrix[j][i]:
                raise InputError(
                    f"{place}, column {j + 1}: it differs from row {j + 1}, column {i + 1}, but "
                    "the matrix must be symmetric"
                )
        matrix.append(row)
    return matrix
