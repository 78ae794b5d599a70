"""Proposing n balanced coalitions whose weight is exactly the quota. None of this decides anything.

A coalition is drawn near the quota, from a fixed seed, with each player in it about q / W of the
time, as balance needs. Light players then change sides to close the gap. They are found by meeting
in the middle (Horowitz and Sahni, 1974), in a time that grows with the square root of their
weights.

From many such coalitions, floats then pick n independent ones that seem balanced. On a dense matrix
of hundreds of players that is far quicker than the simplex method.
"""

import numpy as np

from exactnuc.base.exact.highs import Floats
from exactnuc.base.progress import report
from exactnuc.games.rules.majorities import WholeRule
from exactnuc.games.table.encodings import Array

_MAX_TOTAL = 1 << 62
_MAX_HALF = 18  # players whose subset sums are listed at once
_MAX_SUMS = 1 << 27  # listed for one vote
_MAX_MISSES = 40  # in a row
_MAX_FROM_ONE = 4  # coalitions from one draw

_FEW_PLAYERS = 10
_MAX_NEWTON_STEPS = 40
_RESIDUAL = 1e-9
_PIVOT = 1e-6


class ExactQuotas:
    def __init__(self, rule: WholeRule) -> None:
        self._rule = rule
        self._random = np.random.Generator(np.random.PCG64(0))
        self._sums_left = _MAX_SUMS if sum(rule.weights) < _MAX_TOTAL else 0

    def draw(self, count: int) -> list[int]:
        """Those of `count` tries that succeed. It stops early where they are too rare."""
        if self._sums_left <= 0:
            return []
        weights = np.array(self._rule.weights, np.int64)
        ascending = np.argsort(weights, kind="stable")
        found: list[int] = []
        misses = 0
        for done, members in enumerate(self._near_quota(weights, ascending, count)):
            report("Drawing coalitions", done, count)
            exact = self._closed(members, weights, ascending[weights[ascending] > 0])
            found += exact
            misses = 0 if exact else misses + 1
            if misses > _MAX_MISSES or self._sums_left <= 0:
                break
        return found

    def _near_quota(self, weights: Array, ascending: Array, count: int) -> Array:
        """Heaviest first, each player joins as often as the weight left is needed."""
        members: Array = np.zeros((count, len(weights)), bool)
        lacking = np.full(count, self._rule.quota)
        total = left = int(weights.sum())
        for player in ascending[::-1]:
            weight = int(weights[player])
            chance = lacking / left if weight else self._rule.quota / total
            left -= weight
            joins = self._random.random(count) < chance
            if weight:
                joins = (joins | (lacking > left)) & (weight <= lacking)
            members[:, player] = joins
            lacking -= joins * weight
        return members

    def _closed(self, members: Array, weights: Array, ascending: Array) -> list[int]:
        gap = self._rule.quota - int(weights @ members)
        coalition = sum(1 << player for player in np.flatnonzero(members).tolist())
        if gap == 0:
            return [coalition]
        movers = self._movers(members, weights, ascending)
        changes = np.where(members, -weights, weights)[movers]
        half = len(movers) // 2
        first, second = _subset_sums(changes[:half]), gap - _subset_sums(changes[half:])
        self._sums_left -= len(first) + len(second)
        ranked, sought = np.sort(first), np.sort(second)
        common = sought[ranked.take(np.searchsorted(ranked, sought), mode="clip") == sought]
        # Several ways to close one gap are much alike, unless most players may move.
        wanted = _MAX_FROM_ONE if 2 * len(movers) > len(ascending) else 1
        found = []
        for value in self._random.permutation(common)[:wanted]:
            moved = int(np.argmax(first == value)) | int(np.argmax(second == value)) << half
            found.append(coalition ^ sum(1 << i for k, i in enumerate(movers) if moved >> k & 1))
        return found

    def _movers(self, members: Array, weights: Array, ascending: Array) -> list[int]:
        """As many light members as outsiders, and enough that their sums leave few gaps."""
        inside = members[ascending]
        fewer = np.minimum(np.cumsum(inside), np.cumsum(~inside))
        # The very lightest often weigh much the same, and then their sums lie in clusters.
        reach = int(self._random.integers(len(ascending) * 3 // 4 + 1))
        for half in range(4, _MAX_HALF + 1):
            window = ascending[: max(reach, int(np.searchsorted(fewer, half)) + 1)]
            spread = int(weights[window[len(window) // 2]]) * half
            if 2 * half >= spread.bit_length() + 2:
                break
        window = self._random.permutation(window)
        sides = window[members[window]], window[~members[window]]
        chosen = [*sides[0][:half], *sides[1][:half], *sides[0][half:], *sides[1][half:]]
        return [int(player) for player in chosen[: 2 * half]]


def _subset_sums(terms: Array) -> Array:
    """In binary order."""
    sums: Array = np.zeros(1, np.int64)
    for term in terms:
        sums = np.concatenate((sums, sums + term))
    return sums


def balanced_basis(vectors: Floats) -> list[int] | None:
    """The places of n of the rows, or None."""
    weights = _positive_weights(vectors)
    return None if weights is None else _caratheodory(vectors, weights)


def balances_the_heaviest(vectors: Floats, shares: Floats) -> bool:
    """A quick test on a few players, who are the usual obstacle. Every row has one total share."""
    heaviest = np.argsort(-shares, kind="stable")[:_FEW_PLAYERS]
    return _positive_weights(np.column_stack((vectors[:, heaviest], vectors @ shares))) is not None


def _positive_weights(vectors: Floats) -> Floats | None:
    """The balancing weights of most entropy, by a damped Newton's method on the dual."""
    weights = np.full(len(vectors), 1 / vectors.sum(axis=0).mean())
    for _ in range(_MAX_NEWTON_STEPS):
        lacking = 1 - weights @ vectors
        if np.abs(lacking).max() < _RESIDUAL:
            return weights
        try:
            change = vectors @ np.linalg.solve((vectors.T * weights) @ vectors, lacking)
        except np.linalg.LinAlgError:
            return None
        if not np.isfinite(change).all():
            return None
        weights = weights * np.exp(change / max(1, change.max(), -change.min() / 10))
    return None


def _caratheodory(vectors: Floats, weights: Floats) -> list[int] | None:
    """Pass each row's weight to a basis. A member whose weight runs out gives the row its place."""
    size = vectors.shape[1]
    basis, held, inverse = np.full(size, -1), np.zeros(size), np.eye(size)
    for row in np.argsort(-weights, kind="stable"):
        weight, parts = weights[row], inverse @ vectors[row]
        vacant = np.abs(parts) * (basis < 0)
        if vacant.max() > _PIVOT:
            place = vacant.argmax()
        else:
            room = np.divide(held, -parts, out=np.full(size, np.inf), where=parts < -_PIVOT)
            place = room.argmin()
            passed = min(weight, room[place])
            held += passed * parts
            if passed == weight:
                continue
            weight -= passed
        pivot = inverse[place] / parts[place]
        inverse -= np.outer(parts, pivot)
        basis[place], held[place], inverse[place] = row, weight, pivot
    return None if basis.min() < 0 else [int(row) for row in basis]
