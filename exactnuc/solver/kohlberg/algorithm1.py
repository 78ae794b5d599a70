"""Algorithm 1, Kohlberg's own test: the union of the levels so far must always be T0-balanced.

This is the reference for the other methods. Its verdict rests on no span, no search and no float.
"""

from collections.abc import Sequence

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.engine import minimal_point
from exactnuc.base.exact.linear import Row, rank
from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.base.progress import report
from exactnuc.games.masks import indicators
from exactnuc.solver.kohlberg.algorithm3 import balance
from exactnuc.solver.kohlberg.levels import levels
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, Round
from exactnuc.solver.problem import Problem

MAX_PLAYERS = 8


def run(problem: Problem, payoff: Vector) -> Outcome:
    t0 = [inequality.normal for inequality in problem.tight_inequalities(payoff)]
    outcome = Outcome()
    union: list[Row] = []
    for excess, level in levels(problem, payoff):
        report("Algorithm 1", len(union), (1 << problem.size) - 2)
        earlier = [(1,) * problem.size, *union]
        union += indicators(level, problem.size)
        outcome.rounds += 1
        outcome.direction, programmes = unbalancing_direction(union, t0)
        outcome.programmes += programmes
        if outcome.direction is not None:
            break
        if rank(earlier) < problem.size:  # later levels add nothing to the certificate
            outcome.steps.append(Round(excess, level, _weights_for_certificate(union, t0)))
    return outcome


def unbalancing_direction(
    collection: Sequence[Row], t0: Sequence[Row]
) -> tuple[Vector | None, int]:
    """The baseline test, with one LP for each coalition S. Also gives the number of LPs.

    S can have a positive weight exactly if no y with y(N) = 0, and y ≥ 0 on the collection and on
    T0, has y(S) > 0. This dual form has n variables, where an exact LP is quick.
    """
    size = len(collection[0])
    rows = [(1,) * size, (-1,) * size, *collection, *t0]
    for done, coalition in enumerate(collection, 1):
        negated = [-entry for entry in coalition]
        direction = minimal_point(negated, [*rows, negated], [0] * len(rows) + [-1])
        if direction is None:
            raise InternalError("a feasible, bounded linear programme has no optimum")
        if dot(coalition, direction) > 0:
            return direction, done
    return None, len(collection)


def _weights_for_certificate(union: Sequence[Row], t0: Sequence[Row]) -> BalancingWeights:
    identity, _ = balance(union, t0)
    if not isinstance(identity, BalancingWeights):
        raise InternalError("Algorithms 1 and 3 disagree on whether a collection is balanced")
    return identity
