"""Sequential LPs in rationals, with row generation. This route serves wherever floats fail."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Row, Span
from exactnuc.base.exact.programmes import minimise_last
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.progress import report
from exactnuc.solver.lp.rounds import Round
from exactnuc.solver.problem import Problem


class SolvedRound(NamedTuple):
    """The optimum of one linear programme, in profit form.

    Attributes:
        level: The largest excess at the payoff, outside the span of the earlier rounds.
        duals: The positive dual weight of each coalition that the round fixes.
    """

    payoff: Vector
    level: Fraction
    fixed: Round
    duals: Vector


def exact_nucleolus(problem: Problem, seeds: Iterable[int] = ()) -> tuple[Vector, list[Round]]:
    """The nucleolus in profit form. `seeds` are coalitions that are likely to matter."""
    solved = list(exact_rounds(problem, seeds))
    payoff = solved[-1].payoff if solved else _equal_split(problem)
    return payoff, [each.fixed for each in solved]


def exact_rounds(problem: Problem, seeds: Iterable[int] = ()) -> Iterator[SolvedRound]:
    """Each round, solved only once it is asked for."""
    size, coalitions = problem.size, problem.coalitions
    span = coalitions.grand_span()
    payoff = _equal_split(problem)
    known = list(dict.fromkeys([*problem.box(), *seeds]))
    while span.rank < size:
        report("Solving exactly", span.rank - 1, size - 1)
        known = coalitions.outside(span, known)
        while True:
            solved = _least_excess(problem, span, payoff, known)
            payoff = solved.payoff
            if not (violated := _above(solved.level, problem, span, payoff)):
                break
            known += violated
        yield solved
        span = span.extended(solved.fixed.vectors(coalitions))


def _equal_split(problem: Problem) -> Vector:
    return (problem.total / sum(problem.coalitions.counts),) * problem.size


def _above(level: Fraction, problem: Problem, span: Span, payoff: Vector) -> list[int]:
    """Some coalitions outside the span whose excess is above the level, if there is any."""
    for search in (problem.oracle.nearly_worst, problem.oracle.worst):
        found = search(payoff, span.null_basis, 2 * problem.size)
        if violated := [s for s in found if problem.excess(payoff, s) > level]:
            return violated
    return []


def _least_excess(problem: Problem, span: Span, start: Vector, known: list[int]) -> SolvedRound:
    """Move from `start`, orthogonally to the span, to make the largest known excess least."""
    rows: list[Row] = []
    floors = []
    for coalition, vector in zip(
        known, span.project(problem.coalitions.vectors(known)), strict=True
    ):
        weight = problem.weight(coalition)
        rows.append([*(weight.denominator * entry for entry in vector), weight.numerator])
        floors.append(weight.numerator * problem.excess(start, coalition))
    rows += [
        [*vector, 0]
        for vector in span.project([inequality.normal for inequality in problem.inequalities])
    ]
    floors += [-inequality.slack(start) for inequality in problem.inequalities]
    optimum = minimise_last(rows, floors)
    if optimum is None:
        raise InternalError("a feasible, bounded linear programme has no optimum")
    move = span.lift(optimum.point[:-1])
    on_known = {known[row]: dual for row, dual in optimum.duals.items() if row < len(known)}
    tight = [problem.inequalities[row - len(known)] for row in optimum.duals if row >= len(known)]
    payoff = tuple(x + y for x, y in zip(start, move, strict=True))
    fixed = Round(list(on_known), tight)
    return SolvedRound(payoff, optimum.point[-1], fixed, tuple(on_known.values()))
