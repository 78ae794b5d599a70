"""Why a payoff is not the nucleolus."""

from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.errors import InputError, InternalError
from exactnuc.base.exact.programmes import minimise_last
from exactnuc.base.exact.rationals import Vector, dot, primitive
from exactnuc.claims.steps import Improvement
from exactnuc.solver.problem import Problem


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


def improvement(problem: Problem, payoff: Vector, kohlberg_direction: Vector) -> Improvement:
    """The move that improves the payoff, given a direction in which Kohlberg's criterion fails."""
    direction = primitive(kohlberg_direction)
    signed = problem.signed(tuple(map(Fraction, direction)))
    return Improvement(signed, _distance(problem, payoff, direction))


def _distance(problem: Problem, payoff: Vector, direction: Sequence[int]) -> Fraction:
    """A distance that passes, and is at least half of the largest that does."""
    level = problem.excess(payoff, problem.oracle.worst(payoff, direction, 1)[0])

    def halfway(loser: int) -> Fraction:
        """Half the distance at which this coalition's excess would reach the level."""
        loss = -sum(problem.coalitions.parts(loser, direction)) / problem.weight(loser)
        room = level - problem.excess(payoff, loser)
        if loss <= 0 or room <= 0:
            raise InternalError("a direction does not improve the worst coalitions that it moves")
        return room / loss / 2

    distance = halfway(problem.coalitions.alone(direction.index(min(direction))))
    for inequality in problem.inequalities:
        if (rate := dot(inequality.normal, direction)) < 0:
            distance = min(distance, inequality.slack(payoff) / -rate)
    # Newton's method on a convex function: a few scans, at any scale.
    while True:
        moved = tuple(x + distance * y for x, y in zip(payoff, direction, strict=True))
        (worst,) = problem.oracle.worst(moved, direction, 1)
        if problem.excess(moved, worst) < level:
            return distance
        distance = halfway(worst)
