"""Algorithm 2: look only outside the span of the coalitions so far. At most n − 1 rounds."""

from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import indicators
from exactnuc.solver.kohlberg.algorithm3 import balance
from exactnuc.solver.kohlberg.levels import levels, outside
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, Round
from exactnuc.solver.problem import Problem

MAX_PLAYERS = 16


def run(problem: Problem, payoff: Vector) -> Outcome:
    size = problem.size
    t0 = [inequality.normal for inequality in problem.tight_inequalities(payoff)]
    outcome = Outcome()
    span = Span([(1,) * size])
    for excess, level in levels(problem, payoff):
        if span.rank == size:
            break
        if not (worst := outside(problem, span, level)):
            continue
        answer, programmes = balance(indicators(outcome.kept + worst, size), t0)
        outcome.rounds += 1
        outcome.programmes += programmes
        if not isinstance(answer, BalancingWeights):
            outcome.direction = answer
            break
        outcome.steps.append(Round(excess, worst, answer))
        span = span.extended(indicators(worst, size))
    return outcome
