"""Algorithm 4: as Algorithm 2, but keep only linearly independent representatives of a level."""

from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.exact.linear import Numbers, Span, null_space, transposed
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
        # The representatives may span less than their level, which then serves another round.
        while span.rank < size and (worst := outside(problem, span, level)):
            kept = outcome.kept
            answer, programmes = balance(indicators(kept + worst, size), t0)
            outcome.rounds += 1
            outcome.programmes += programmes
            if not isinstance(answer, BalancingWeights):
                outcome.direction = answer
                return outcome
            chosen = representatives(worst, answer.weights[len(kept) :], size)
            weights = (*answer.weights[: len(kept)], *chosen.values())
            identity = BalancingWeights(weights, answer.inequality_weights)
            outcome.steps.append(Round(excess, list(chosen), identity))
            span = span.extended(indicators(chosen, size))
    return outcome


def representatives(coalitions: Sequence[int], weights: Numbers, size: int) -> dict[int, Fraction]:
    """Carathéodory: the same weighted sum, from independent coalitions with positive weights."""
    chosen: dict[int, Fraction] = {}
    for coalition, weight in zip(coalitions, weights, strict=True):
        chosen[coalition] = Fraction(weight)
        for relation in null_space(transposed(indicators(chosen, size)), len(chosen)):
            # Those before were independent, so there is one relation at most. It has both signs.
            terms = list(zip(chosen.items(), relation, strict=True))
            shift = min(held / share for (_, held), share in terms if share > 0)
            chosen = {
                member: left for (member, held), share in terms if (left := held - shift * share)
            }
    return chosen
