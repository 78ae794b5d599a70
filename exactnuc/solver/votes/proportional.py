"""At x = w / W no excess is above 1 − q / W: so balance n coalitions that attain that."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from exactnuc.base.exact.linear import only_solution, transposed
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import indicators, picked
from exactnuc.games.rules.majorities import Proportional, WholeRule, costs_at_least, reduced
from exactnuc.games.rules.voting import Voting
from exactnuc.solver.kohlberg.outcome import Outcome
from exactnuc.solver.problem import Problem
from exactnuc.solver.votes.sampling import ExactQuotas, balanced_basis, balances_the_heaviest

_SAMPLE = 3  # tries for each player; fewer than 2n coalitions are seldom balanced
_MIN_SAMPLE = 300
_MAX_SAMPLES = 4


def proportional_payoffs(vote: Voting) -> Iterator[Proportional]:
    """Each rule's, if no alternative can be met for less than that rule can."""
    for rule in dict.fromkeys(reduced(rule.whole) for rule in vote.rules):
        if sum(rule.weights) >= rule.quota:
            found = Proportional(rule)
            payoff = found.payoff
            if all(
                any(costs_at_least(each.whole, payoff, found.price) for each in rules)
                for rules in vote.alternatives
            ):
                yield found


def proportional_outcome(problem: Problem, vote: Voting, found: Proportional) -> Outcome | None:
    """One step, which uses no bound or constraint. None if the coalitions drawn do not make one."""
    level = _balanced_level(vote, found.rule)
    if level is None:
        return None
    outcome = Outcome(problem, found.payoff)
    outcome.add_plain_step(1 - found.price, *level)
    return outcome


@lru_cache(maxsize=4)  # An audit asks several times.
def _balanced_level(vote: Voting, rule: WholeRule) -> tuple[tuple[int, ...], Vector] | None:
    """n independent winners that meet the quota exactly, and positive weights that balance them."""
    source, size = ExactQuotas(rule), vote.size
    shares = np.array(Proportional(rule).payoff, float)
    drawn: list[int] = []
    for _ in range(_MAX_SAMPLES):
        new = [
            coalition
            for coalition in set(source.draw(max(_MIN_SAMPLE, _SAMPLE * size))).difference(drawn)
            if sum(picked(coalition, rule.weights)) == rule.quota and vote.value(coalition)
        ]
        if not new:
            break
        drawn += sorted(new)
        vectors = np.array(indicators(drawn, size), float)
        # More draws seldom help with that, and for many players they are slow.
        if _SAMPLE * size > _MIN_SAMPLE and not balances_the_heaviest(vectors, shares):
            break
        if len(drawn) >= size and (basis := balanced_basis(vectors)):
            coalitions = tuple(sorted(drawn[place] for place in basis))
            weights = only_solution(transposed(indicators(coalitions, size)), [1] * size)
            if weights is not None and min(weights) > 0:
                return coalitions, weights
    return None
