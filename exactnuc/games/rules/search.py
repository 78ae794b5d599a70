"""The questions of an `ExcessOracle`, put to the dynamic programme on a graph of states."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator, primitive
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.masks import grand_coalition, picked
from exactnuc.games.oracle import ExcessOracle
from exactnuc.games.rules.detours import Detours
from exactnuc.games.rules.graph import BestPaths, StateGraph
from exactnuc.games.table.encodings import Array

MAX_LAYER_BITS = 1 << 30
_MAX_WALKS = 1024
# In a graph with more layers than these, and so few states in each, numpy's calls are all the cost.
_FEW_LAYERS = 64
_FEW_STATES = 4


class PathOracle(ExcessOracle):
    """Searches a game whose value is the largest that any of the graphs gives."""

    def __init__(
        self, worth: CharacteristicFunction, graphs: Sequence[StateGraph], sign: int
    ) -> None:
        super().__init__(worth, sign)
        self._branches = [
            _Branch(graph, sign, worth.magnitude() or Fraction(1)) for graph in graphs
        ]
        self._grand = grand_coalition(worth.size)
        self._is_narrow = worth.size > _FEW_LAYERS and all(
            moves.shape[1] <= _FEW_STATES for graph in graphs for moves in graph.moves
        )

    @cached_property
    def _alone(self) -> list[Fraction]:
        return [self.sign * self.game.value(each) for each in self.game.coalitions.singletons()]

    @cached_property
    def _without(self) -> list[Fraction]:
        singletons = self.game.coalitions.singletons()
        return [self.sign * self.game.value(self._grand - each) for each in singletons]

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        normal = self.packed(null_basis)
        if count == 1 and self._is_narrow:
            return [max(branch.worst_detour(payoff, normal) for branch in self._branches)[1]]
        found = [branch.worst(payoff, normal, count) for branch in self._branches]
        level = max(excess for excess, _ in found)
        samples = [tied for excess, tied in found if excess == level]
        return _mixed([*samples, self._extremes(payoff, normal, level)], count)

    def _extremes(self, payoff: Vector, normal: Sequence[int], level: Fraction) -> list[int]:
        """The level's singletons and their complements, which it often needs and walks miss."""
        paid, whole = sum(payoff), sum(normal)
        found = []
        for player, (share, entry) in enumerate(zip(payoff, normal, strict=True)):
            if entry != 0 and self._alone[player] - share == level:
                found.append(1 << player)
            if entry != whole and self._without[player] - (paid - share) == level:
                found.append(self._grand - (1 << player))
        return found

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        normal = self.packed(null_basis)
        return _mixed(
            [
                branch.tied_not_improved(payoff, normal, level, direction, count)
                for branch in self._branches
            ],
            count,
        )

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        normal = self.packed(null_basis)
        shares = np.asarray(payoff, float)
        found = [branch.propose(shares, normal, floor, count) for branch in self._branches]
        members, excesses = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
        if len(self._branches) > 1:  # A coalition found in one graph may be worth more in another.
            worths = np.max([branch.rough_worths(members) for branch in self._branches], axis=0)
            excesses = worths - shares @ members
        return _coalitions(members[:, np.argsort(-excesses, kind="stable")])[:count]


class _Branch:
    """The search in one graph. `members` has a row for each player and a column for each path."""

    def __init__(self, graph: StateGraph, sign: int, unit: Fraction) -> None:
        self._graph = graph
        self._order = np.array(graph.order)
        self._layer_of = np.argsort(self._order)
        self._rate = Fraction(sign, graph.denominator)
        earnings = [*graph.bonuses, graph.worths]
        self._most_earned = sum(int(np.abs(amounts).max()) for amounts in earnings)
        rate = self._rate / unit
        *self._rough_bonuses, self._rough_ends = (
            (amounts.astype(object) * rate.numerator / rate.denominator).astype(float)
            for amounts in earnings
        )
        self._detours: tuple[Vector, Detours, int] | None = None  # with the gains' denominator

    def worst_detour(self, payoff: Vector, normal: Sequence[int]) -> tuple[Fraction, int]:
        """The largest excess, and a coalition that has it. Every step asks about one payoff."""
        if self._detours is None or self._detours[0] != payoff:
            (*shares, rate), denominator = over_common_denominator([*payoff, self._rate])
            self._detours = payoff, Detours(self._graph, rate, shares), denominator
        _, detours, denominator = self._detours
        gain, coalition = detours.best(normal)
        return Fraction(gain, denominator), coalition

    def worst(
        self, payoff: Vector, normal: Sequence[int], count: int
    ) -> tuple[Fraction, list[int]]:
        """The largest excess, and coalitions that have it."""
        (*shares, rate), denominator = over_common_denominator([*payoff, self._rate])
        paths = self._exact_paths(rate, shares, normal, 1)
        members, _ = self._sample(paths, normal, 0.0, count)
        return Fraction(paths.top, denominator), _coalitions(members)

    def tied_not_improved(
        self,
        payoff: Vector,
        normal: Sequence[int],
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        # The direction only breaks ties: all of it is under a quarter of a unit of excess.
        unit = 4 * sum(map(abs, direction)) + 1
        numerators, _ = over_common_denominator([*payoff, self._rate, level])
        *shares, rate, floor = (unit * numerator for numerator in numerators)
        tilted = [share + tilt for share, tilt in zip(shares, direction, strict=True)]
        paths = self._exact_paths(rate, tilted, normal, unit)
        if paths.top < floor:
            return []
        # Leaving the level loses over 3/4 of a unit: no rounding lets a walk afford that.
        members, _ = self._sample(paths, normal, (paths.top - floor) / unit, count)
        return [tied for tied in _coalitions(members) if sum(picked(tied, direction)) <= 0]

    def propose(
        self, shares: Array, normal: Sequence[int], floor: float, count: int
    ) -> tuple[Array, Array]:
        """The members of some paths above the floor, and their excesses."""
        read = shares[self._order].tolist()
        paths = BestPaths(
            self._graph.moves,
            lambda layer: self._rough_bonuses[layer] - read[layer],
            _remainders(tuple(normal))[self._order],
            self._rough_ends,
            -1e200,
        )
        if not paths.top > floor:
            return np.zeros((len(shares), 0), bool), np.zeros(0)
        widest = float(np.abs(shares).sum()) + 2  # The floor may be −∞.
        members, losses = self._sample(paths, normal, min(paths.top - floor, widest), count)
        return members, paths.top - losses

    def rough_worths(self, members: Array) -> Array:
        state = np.zeros(members.shape[1], np.intp)
        earned = np.zeros(members.shape[1])
        layers = zip(self._graph.moves, self._rough_bonuses, members[self._order], strict=True)
        for moves, bonuses, joined in layers:
            earned += joined * bonuses.take(state, mode="clip")
            state = moves.take(state + joined * moves.shape[1])
        earned += self._rough_ends.take(state)
        return earned

    def _exact_paths(
        self, rate: int, shares: list[int], normal: Sequence[int], unit: int
    ) -> BestPaths:
        """The programme for rate · earnings − shares(S). Its walks count losses in `unit`s."""
        graph = self._graph
        bound = abs(rate) * (self._most_earned + 1) + sum(map(abs, shares)) + unit
        label_bound = sum(map(abs, normal))
        widest = max(moves.shape[1] for moves in graph.moves)
        if widest * (bound.bit_length() + label_bound.bit_length()) > MAX_LAYER_BITS:
            raise LimitError(
                f"the numbers are too long for a game with {widest:,} states in one layer: "
                f"together they pass the limit of {MAX_LAYER_BITS >> 23} MiB"
            )
        # Impossible gains stay between −4 and −2 bounds, so no difference passes 5 bounds.
        wide = _wide_type(5 * bound)

        def to_float(margins: Array) -> Array:
            ratios = (np.minimum(np.maximum(margins, -unit), unit) / unit).astype(float)
            if unit > 1 << 1000:  # A ratio can round to 0 and pass for a tie.
                ratios += np.sign(margins).astype(float) * 1e-300
            return ratios

        return BestPaths(
            graph.moves,
            lambda layer: graph.bonuses[layer].astype(wide) * rate - shares[graph.order[layer]],
            np.array(normal, _wide_type(label_bound))[self._order],
            graph.worths.astype(wide) * rate,
            -3 * bound,
            to_float,
        )

    def _sample(
        self, paths: BestPaths, normal: Sequence[int], slack: float, count: int
    ) -> tuple[Array, Array]:
        """The members and losses of walks whose normal(S) is surely not 0."""
        joins, losses = paths.walks(_perturbations(len(normal), count) * (slack or 1.0), slack)
        members = joins[self._layer_of]
        # The first walk never strays. A remainder that is not 0 vouches for any other.
        outside = _remainders(tuple(normal)) @ members != 0
        outside[0] = True
        return members[:, outside], losses[outside]


def _coalitions(members: Array) -> list[int]:
    """Each different column as a bit mask."""
    rows = np.packbits(members.T, axis=1, bitorder="little")
    return list(dict.fromkeys(int.from_bytes(row.tobytes(), "little") for row in rows))


def _wide_type(bound: int) -> type:
    return np.int64 if bound < 1 << 63 else object


@lru_cache(maxsize=2)
def _remainders(normal: tuple[int, ...]) -> Array:
    """The normal modulo 2^64, once a common factor is gone: then some entry is odd."""
    return np.array([entry % (1 << 64) for entry in primitive(normal)], np.uint64)


@lru_cache(maxsize=4)
def _perturbations(size: int, count: int) -> Array:
    """For each layer and walk, as a share of the walk's slack. The first walk has none.

    Walks differ in amplitude and in bias, which is often strong: a balanced set may need very
    small or very large coalitions. The numbers only vary the sample, and never change.
    """
    walks = min(2 * count, _MAX_WALKS)
    draws = (np.random.PCG64(0).random_raw((size + 2, walks)) >> np.uint64(11)) / 2.0**53
    amplitude, bias = draws[:2]
    for _ in range(2):
        bias = bias * bias * (3 - 2 * bias)
    perturbations: Array = (draws[2:] - bias) * amplitude
    perturbations[:, 0] = 0
    return perturbations


def _mixed(samples: list[list[int]], count: int) -> list[int]:
    """Up to `count` different coalitions, taken from the samples in turn."""
    ranked = sorted(pair for sample in samples for pair in enumerate(sample))
    return list(dict.fromkeys(coalition for _, coalition in ranked))[:count]
