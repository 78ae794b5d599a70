"""Sequential LPs in floats, which propose the coalitions that each round fixes.

Each round moves in a basis of the directions still free, so there are no equations to drift apart.
That is the exact null basis where it is sparse, which keeps the LPs sparse too, and otherwise an
orthonormal one. Values are in units of the game's largest, so its scale does not matter.

Where excesses differ by less than floats can see, the rounds give a payoff that is slightly wrong.
They are then run again on what is left of the game once that payoff is subtracted, in units of its
error. This is the iterative refinement of Gleixner, Steffy and Wolter (2016).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.exact.highs import TOLERANCE, FloatProgramme, Floats
from exactnuc.base.exact.linear import NullBasis, Row
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.progress import report
from exactnuc.games.oracle import FloatGame
from exactnuc.solver.lp.rounds import Round, error_of, scaled_slacks
from exactnuc.solver.problem import Problem

_VIOLATED = 10 * TOLERANCE
_POSITIVE_DUAL = 100 * TOLERANCE
_INSIDE_SPAN = 1e-7
_FAR = Fraction(10**9)
_MAX_SOLVES = 500
_PLAIN_SOLVES = 2
_PLAIN_ENTRY = 1000
# In units of a payoff's error: how far a refinement may move it, and how far the level may fall
# before the game is magnified anew.
_REACH = 10**4
_SAME_LEVEL = 100


def propose_rounds(problem: Problem) -> tuple[list[Round] | None, list[int]]:
    """The rounds, or None where floats fail; and the coalitions that came close to mattering."""
    unit = problem.game.characteristic.magnitude(problem.executor) or Fraction(1)
    route = _Route(problem, (Fraction(0),) * problem.size, unit, _FAR)
    route.look_at(_ScaledGame(problem, unit))
    while route.span.rank < problem.size:
        report("Solving", route.span.rank - 1, problem.size - 1)
        if not route.advance():
            return None, route.seeds
    return route.rounds, route.seeds


def refine_rounds(
    problem: Problem, payoff: Vector, rounds: Sequence[Round]
) -> tuple[list[Round] | None, list[int]]:
    """As `propose_rounds`, given rounds and their payoff that are nearly right.

    Levels may lie far apart, so each round looks at the game magnified about its own level. That is
    the largest excess at the given payoff, outside the span so far.
    """
    oracle = problem.oracle
    if not oracle.can_magnify or not (error := error_of(problem, payoff, rounds)):
        return None, []
    route = _Route(problem, payoff, error, Fraction(_REACH))
    centre = None
    while route.span.rank < problem.size:
        report("Refining", route.span.rank - 1, problem.size - 1)
        level = problem.excess(payoff, oracle.worst(payoff, route.span.null_basis, 1)[0])
        if centre is None or centre - level > _SAME_LEVEL * error:
            centre = level
            if (game := oracle.magnified(payoff, centre, error)) is None:
                return None, route.seeds
            route.look_at(game)
        if not route.advance():
            return None, route.seeds
    return route.rounds, route.seeds


@dataclass(frozen=True)
class _ScaledGame:
    """The game itself, in units of its magnitude."""

    problem: Problem
    unit: Fraction

    def values(self, coalitions: Sequence[int]) -> list[float]:
        down, up = self.unit.as_integer_ratio()
        values = map(self.problem.value, coalitions)
        return [value.numerator * up / (value.denominator * down) for value in values]

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        return self.problem.oracle.propose(payoff, null_basis, floor, count)


class _Pool:
    """Coalitions outside the span that have been proposed, so that most solves need no search.

    A value below −reach counts as −reach, which keeps the LPs' vertices where floats are precise.
    """

    def __init__(self, problem: Problem, game: FloatGame, reach: float) -> None:
        self._problem, self.game, self._reach = problem, game, reach
        self.coalitions: list[int] = []
        self.vectors = np.zeros((0, problem.size))
        self.values, self.weights = np.zeros(0), np.zeros(0)
        self._seen: set[int] = set()

    def add(self, coalitions: Sequence[int]) -> None:
        problem = self._problem
        new = [coalition for coalition in dict.fromkeys(coalitions) if coalition not in self._seen]
        if not new:
            return
        self._seen.update(new)
        self.coalitions += new
        self.vectors = np.concatenate((self.vectors, problem.coalitions.matrix(new)))
        self.values = np.concatenate((self.values, np.maximum(self.game.values(new), -self._reach)))
        weights = problem.concept.weights
        ratios = [float(problem.weight(s) / weights.least) if weights else 1.0 for s in new]
        self.weights = np.concatenate((self.weights, ratios))

    def keep_outside(self, free: Floats) -> None:
        kept = np.flatnonzero(np.abs(self.vectors @ free).max(axis=1) > _INSIDE_SPAN)
        self.coalitions = [self.coalitions[place] for place in kept.tolist()]
        self.vectors, self.values = self.vectors[kept], self.values[kept]
        self.weights = self.weights[kept]

    def excesses(self, payoff: Floats) -> Floats:
        return (self.values - self.vectors @ payoff) / self.weights


class _Route:
    """The rounds so far, and the best payoff that they have reached.

    Its payoffs are measured from an exact origin, in some unit. It needs a game to `look_at`.

    Attributes:
        span: That of N and of all that is fixed. It is exact.
        free: A basis of the directions in which the payoff may still move.
        level: No coalition outside the span has a larger excess at the payoff.
        seeds: The coalitions that have been tight, from which the exact route can start.
    """

    def __init__(self, problem: Problem, origin: Vector, unit: Fraction, reach: Fraction) -> None:
        self.problem, size = problem, problem.size
        counts = problem.coalitions.counts
        self.span = problem.coalitions.grand_span()
        self.free, self._is_orthonormal = np.eye(size), True
        self._narrow([counts])
        unpaid = problem.total - problem.paid(origin)
        self.payoff = np.full(size, float(unpaid / unit) / sum(counts))
        self.rounds: list[Round] = []
        self.seeds: list[int] = []
        self.reach = float(reach)
        self.normals = _unit_rows([inequality.normal for inequality in problem.inequalities], size)
        floors = (-slack / unit for slack in scaled_slacks(problem, origin))
        self.floors = np.array([float(max(-reach, min(floor, reach))) for floor in floors])

    def look_at(self, game: FloatGame) -> None:
        """Take the values of the next rounds from this game."""
        self.level = np.inf
        self.pool = _Pool(self.problem, game, self.reach)
        box = self.problem.box()
        self.pool.add(self.problem.coalitions.outside(self.span, box) if self.rounds else box)
        if self.span.rank < self.problem.size:
            self._search(self.payoff, -float(_FAR))

    def _search(self, payoff: Floats, floor: float) -> None:
        """Add to the pool some coalitions whose excess seems to be above the floor."""
        pool, count = self.pool, 4 * (self.free.shape[1] + 1)
        pool.add(pool.game.propose(payoff.tolist(), self.span.null_basis, floor, count))

    def advance(self) -> bool:
        """Solve one more round, and fix what it fixes. False if floats fail."""
        if (fixed := self.next_round()) is None:
            return False
        self.rounds.append(fixed)
        return self.fix(fixed)

    def next_round(self) -> Round | None:
        """Make the largest excess outside the span least, and say what that fixes.

        The LP starts with the pool's worst coalitions. After each solve, those above the LP's level
        become rows, from the pool if it has any and else from the game. That ends when there are
        none, or when `_approach` shows that the best payoff so far is optimal. None if HiGHS fails
        or does not settle.
        """
        pool, start, free = self.pool, self.payoff, self.free
        batch = 2 * (free.shape[1] + 1)
        all_but_one = sum(self.problem.coalitions.counts) - 1
        is_box = np.isin(pool.vectors.sum(axis=1), (1, all_but_one))
        if anchors := set(self.problem.anchors):
            is_box |= [coalition in anchors for coalition in pool.coalitions]
        box = np.flatnonzero(is_box)
        new = np.union1d(box, np.argsort(-pool.excesses(start), kind="stable")[: 2 * batch])
        rows: list[int] = []
        with FloatProgramme(free.shape[1] + 1) as programme:
            inequalities = np.column_stack((self.normals @ free, np.zeros(len(self.floors))))
            moving = np.flatnonzero(np.abs(inequalities).max(axis=1) > _INSIDE_SPAN)
            programme.add(inequalities[moving], (self.floors - self.normals @ start)[moving])
            for solves in range(_MAX_SOLVES):
                vectors = pool.vectors[new]
                matrix = np.column_stack((vectors @ free, pool.weights[new]))
                programme.add(matrix, pool.values[new] - vectors @ start)
                rows += new.tolist()
                if (point := programme.solve()) is None:
                    return None
                payoff, floor = start + free @ point[:-1], point[-1] + _VIOLATED
                new = self._cuts(payoff, floor, rows)[:batch]
                if not len(new):
                    self.payoff, self.level = payoff, floor
                    break
                if solves >= _PLAIN_SOLVES and not len(new := self._approach(payoff, floor, rows)):
                    break
                new = new[:batch]
            else:
                return None
            positive = np.flatnonzero(programme.duals() > _POSITIVE_DUAL).tolist()
            active = [row - len(moving) for row in programme.active_rows()]
        self.seeds += [pool.coalitions[rows[row]] for row in active if row >= 0]
        return Round(
            [pool.coalitions[rows[row - len(moving)]] for row in positive if row >= len(moving)],
            [self.problem.inequalities[moving[row]] for row in positive if row < len(moving)],
        )

    def _approach(self, vertex: Floats, floor: float, rows: list[int]) -> NDArray[np.intp]:
        """Move the best payoff so far towards the LP's, and return the coalitions in the way.

        Where the LP has a large optimal face, its vertices wander, and cutting them off one by one
        takes thousands of rows. Cuts found near a good payoff are the ones that matter (the in-out
        separation of Ben-Ameur and Neto, 2007). There are none once that payoff is optimal.
        """
        if self.level == np.inf:
            if np.any(self.normals @ self.payoff < self.floors - _VIOLATED):
                self.payoff = vertex
            self._search(self.payoff, -float(_FAR))
            self.level = self.pool.excesses(self.payoff).max()
        while self.level > floor + _VIOLATED:
            halfway, level = (self.payoff + vertex) / 2, (self.level + floor) / 2
            if len(cuts := self._cuts(halfway, level, rows)):
                return cuts
            self.payoff, self.level = halfway, level
        return np.zeros(0, np.intp)

    def _cuts(self, payoff: Floats, floor: float, rows: list[int]) -> NDArray[np.intp]:
        """As `_violated`, but the game is searched if the pool has no such coalition."""
        if not len(violated := self._violated(payoff, floor, rows)):
            self._search(payoff, floor)
            violated = self._violated(payoff, floor, rows)
        return violated

    def _violated(self, payoff: Floats, floor: float, rows: list[int]) -> NDArray[np.intp]:
        """The places in the pool of coalitions above the floor and not in the LP, worst first."""
        excesses = self.pool.excesses(payoff)
        excesses[rows] = -np.inf
        places = np.flatnonzero(excesses > floor)
        return places[np.argsort(-excesses[places], kind="stable")]

    def fix(self, fixed: Round) -> bool:
        """Take away the directions that the round fixes. False if it fixes none."""
        size = self.problem.size
        vectors, rank = fixed.vectors(self.problem.coalitions), self.span.rank
        self.span = self.span.extended(vectors)
        if rank < self.span.rank < size:
            self._narrow(vectors)
            self.pool.keep_outside(self.free)
        return self.span.rank > rank

    def _narrow(self, vectors: Sequence[Row]) -> None:
        """Bring `free` up to date with the span, which has gained these vectors."""
        size, null_basis = self.problem.size, self.span.null_basis
        if null_basis.is_sparse and (sparse := _plain_columns(null_basis)) is not None:
            self.free, self._is_orthonormal = sparse, False
            return
        basis = self.free if self._is_orthonormal else np.linalg.qr(self.free)[0]
        self.free = _orthogonal_part(basis, _unit_rows(vectors, size), len(null_basis))
        self._is_orthonormal = True


def _plain_columns(null_basis: NullBasis) -> Floats | None:
    """The basis as columns whose largest entries are 1, unless that leaves some very small."""
    columns = np.zeros((len(null_basis[0]), len(null_basis)))
    for column, terms in zip(columns.T, null_basis.terms, strict=True):
        if (largest := max(map(abs, terms.values()))) > _PLAIN_ENTRY:
            return None
        for player, entry in terms.items():
            column[player] = entry / largest
    return columns


def _unit_rows(vectors: Sequence[Sequence[int]], size: int) -> Floats:
    largest = [max(map(abs, vector)) or 1 for vector in vectors]
    rows = [[x / top for x in vector] for vector, top in zip(vectors, largest, strict=True)]
    return np.array(rows, dtype=float).reshape(-1, size)


def _orthogonal_part(basis: Floats, vectors: Floats, dimension: int) -> Floats:
    """An orthonormal basis of the part of a space that is orthogonal to the vectors."""
    axes = np.linalg.svd(vectors @ basis)[2]
    part: Floats = basis @ axes[len(axes) - dimension :].T
    return part
