"""Judging one payoff: the method that tests it, and the claim that comes of the test."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactnuc.base.errors import InputError, InternalError, LimitError
from exactnuc.base.exact.programmes import minimise_last
from exactnuc.base.exact.rationals import Vector, dot, primitive
from exactnuc.base.text import quoted
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Step, Violation
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.table.table import refuse_past_limit
from exactnuc.solver.kohlberg import circuits
from exactnuc.solver.kohlberg.algorithms import algorithm1, algorithm2, algorithm3, algorithm4
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, normalised
from exactnuc.solver.problem import Problem
from exactnuc.solver.votes.bounds import bounded_proofs, improvement_by_bound

Steps = Sequence[Step[Fraction]]


class Algorithm(NamedTuple):
    run: Callable[[Problem, Vector], Outcome]
    max_players: int


ALGORITHMS = {
    1: Algorithm(algorithm1, 8),
    2: Algorithm(algorithm2, 16),
    4: Algorithm(algorithm4, 16),
}


def require_algorithm(algorithm: object, among: Coalitions) -> None:
    """Refuse an algorithm that is not the paper's, or that cannot list these coalitions."""
    if algorithm is None:
        return
    if type(algorithm) is not int or algorithm not in ALGORITHMS:
        raise InputError(f"the algorithm is 1, 2 or 4, or left out; not {quoted(algorithm)}")
    among.require(Capability.EVERY_SUBSET, f"Algorithm {algorithm}")
    what = f"Algorithm {algorithm} lists every coalition, so unlike the default method it"
    refuse_past_limit(among.size, ALGORITHMS[algorithm].max_players, what)


def proof_of(
    problem: Problem, payoff: Vector, algorithm: int | None, hints: Sequence[Sequence[int]]
) -> NucleolusClaim | None:
    """As `evidence_on`, but None in place of a refutation, whose move can be dear to find.

    `hints` are sets of coalitions that are likely to be the proof's steps.
    """
    point = problem.signed(payoff)
    if problem.breach(point):
        return None
    steps, direction = _tested(problem, point, algorithm, hints)
    if direction is not None:
        return None
    return NucleolusClaim(problem.game, problem.concept, payoff, tuple(steps), None)


def evidence_on(problem: Problem, payoff: Vector, algorithm: int | None = None) -> NucleolusClaim:
    """Test a payoff, given in the user's signs, against all the game's coalitions."""
    require_algorithm(algorithm, problem.coalitions)
    point = problem.signed(payoff)
    steps: Steps = ()
    if violation := problem.breach(point):
        require_feasible_constraints(problem)
    else:
        steps, violation = _evidence(problem, point, algorithm)
    return NucleolusClaim(problem.game, problem.concept, payoff, tuple(steps), violation)


def _tested(
    problem: Problem, point: Vector, algorithm: int | None, hints: Sequence[Sequence[int]] = ()
) -> tuple[Steps, Vector | None]:
    """The steps that hold at a feasible payoff, and a better direction if the criterion fails.

    The default method is by circuits; or, for a vote with too many states to search, by a bound.
    """
    if algorithm is not None:
        outcome = ALGORITHMS[algorithm].run(problem, point)
    else:
        for _, steps in bounded_proofs(problem, point):
            return steps, None
        outcome = circuits.run(problem, point, hints)
    return outcome.steps, outcome.direction


def _evidence(
    problem: Problem, point: Vector, algorithm: int | None
) -> tuple[Steps, Violation | None]:
    """The steps, and the move to a better payoff if the criterion fails."""
    try:
        steps, direction = _tested(problem, point, algorithm)
    except LimitError:
        # This comes last, since its witness needs version 2 of the format.
        if (violation := improvement_by_bound(problem, point)) is None:
            raise
        return (), violation
    if direction is None:
        return steps, None
    whole = primitive(direction)
    signed = problem.signed(tuple(map(Fraction, whole)))
    return steps, Violation.move(signed, _distance(problem, point, whole))


def _distance(problem: Problem, payoff: Vector, direction: Sequence[int]) -> Fraction:
    """How far to move: the payoff stays feasible, and the largest excess that it moves falls.

    The answer is at least half of the longest such move.
    """
    level = problem.excess(payoff, problem.worst_moved(payoff, direction))

    def halfway(loser: int) -> Fraction:
        """Half the distance at which this coalition's excess would reach the level."""
        loss = -sum(problem.coalitions.parts(loser, direction)) / problem.weight(loser)
        room = level - problem.excess(payoff, loser)
        if loss <= 0 or room <= 0:
            raise InternalError("a direction does not improve the worst coalitions that it moves")
        return room / loss / 2

    loser = problem.coalitions.alone(direction.index(min(direction)))
    distance = halfway(loser) if loser in problem.coalitions else Fraction(1)
    for inequality in problem.inequalities:
        if (rate := dot(inequality.normal, direction)) < 0:
            distance = min(distance, inequality.slack(payoff) / -rate)
    # Newton's method on a convex function: a few scans, at any scale.
    while True:
        moved = tuple(x + distance * y for x, y in zip(payoff, direction, strict=True))
        worst = problem.worst_moved(moved, direction)
        if problem.excess(moved, worst) < level:
            return distance
        distance = halfway(worst)


def balancedness(
    players: tuple[str, ...], collection: tuple[int, ...], t0: tuple[int, ...]
) -> BalancedClaim:
    """Decide by Algorithm 3. The checker has not seen the claim yet."""
    among = Coalitions(len(players))
    answer, _ = algorithm3(among.vectors(collection), among.vectors(t0))
    if not isinstance(answer, BalancingWeights):
        direction = tuple(map(Fraction, primitive(answer)))
        return BalancedClaim(players, collection, t0, direction=direction)
    weights, t0_weights = normalised(answer, among.vectors(collection + t0), among)
    return BalancedClaim(players, collection, t0, weights, t0_weights)


def require_feasible_constraints(problem: Problem) -> None:
    """Refuse constraints that no payoff meets. A game with no imputation is another matter."""
    if not problem.game.constraints:
        return
    inequalities = problem.inequalities[problem.size if problem.lacks_imputation else 0 :]
    rows = [(*inequality.normal, 0) for inequality in inequalities]
    rows += [(*(side * count for count in problem.coalitions.counts), 0) for side in (1, -1)]
    floors = [*(inequality.floor for inequality in inequalities), problem.total, -problem.total]
    if minimise_last([*rows, (*[0] * problem.size, 1)], [*floors, 0]) is None:
        what = (
            "imputation" if inequalities[0].is_bound else "payoff that adds up to the game's total"
        )
        raise InputError(f"the polyhedron is empty: no {what} meets all the constraints")
