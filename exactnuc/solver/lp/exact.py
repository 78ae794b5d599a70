"""Sequential LPs in rationals, with row generation. This route serves wherever floats fail."""

from collections.abc import Iterable
from fractions import Fraction

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Row, Span
from exactnuc.base.exact.programmes import minimise_last
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.progress import report
from exactnuc.solver.kohlberg.levels import outside
from exactnuc.solver.lp.rounds import Fixed, box_coalitions
from exactnuc.solver.problem import Problem


def exact_nucleolus(problem: Problem, seeds: Iterable[int] = ()) -> tuple[Vector, list[Fixed]]:
    """The nucleolus in profit form. `seeds` are coalitions that are likely to matter."""
    size, coalitions = problem.size, problem.coalitions
    span = coalitions.grand_span()
    payoff: Vector = (problem.total / sum(coalitions.counts),) * size
    known = list(dict.fromkeys([*box_coalitions(coalitions), *seeds]))
    rounds = []
    while span.rank < size:
        report("Solving exactly", span.rank - 1, size - 1)
        known = outside(problem, span, known)
        while True:
            payoff, level, fixed = _least_excess(problem, span, payoff, known)
            if not (violated := _above(level, problem, span, payoff)):
                break
            known += violated
        rounds.append(fixed)
        span = span.extended(fixed.vectors(coalitions))
    return payoff, rounds


def _above(level: Fraction, problem: Problem, span: Span, payoff: Vector) -> list[int]:
    """Some coalitions outside the span whose excess is above the level, if there is any."""
    for search in (problem.oracle.nearly_worst, problem.oracle.worst):
        found = search(payoff, span.normal, 2 * problem.size)
        if violated := [s for s in found if problem.excess(payoff, s) > level]:
            return violated
    return []


def _least_excess(
    problem: Problem, span: Span, start: Vector, known: list[int]
) -> tuple[Vector, Fraction, Fixed]:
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
    fixed = Fixed(
        [known[row] for row in optimum.duals if row < len(known)],
        [problem.inequalities[row - len(known)] for row in optimum.duals if row >= len(known)],
    )
    return tuple(x + y for x, y in zip(start, move, strict=True)), optimum.point[-1], fixed
