"""Algorithm 2: look only outside the span of the coalitions so far. At most n − 1 rounds."""

from exactnuc.exact.linear import Span
from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import indicators
from exactnuc.kohlberg.algorithm3 import balance
from exactnuc.kohlberg.levels import levels, outside
from exactnuc.kohlberg.outcome import BalancingWeights, Outcome, Round
from exactnuc.problem import Problem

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
