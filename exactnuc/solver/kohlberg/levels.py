"""Every level of excess, listed in full, for the paper's algorithms."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import grand_coalition
from exactnuc.solver.problem import Problem


def levels(problem: Problem, payoff: Vector) -> list[tuple[Fraction, list[int]]]:
    """Each excess with its coalitions, from the largest down. ∅ and N are in no level."""
    by_excess = defaultdict(list)
    for coalition in range(1, grand_coalition(problem.size)):
        by_excess[problem.excess(payoff, coalition)].append(coalition)
    return sorted(by_excess.items(), reverse=True)


def outside(problem: Problem, span: Span, coalitions: Sequence[int]) -> list[int]:
    return [each for each in coalitions if sum(problem.coalitions.parts(each, span.normal))]
