"""The rounds of a sequential LP, and the one payoff that they determine."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactnuc.base.exact.linear import Row, solve_system
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.coalitions import Coalitions
from exactnuc.solver.problem import Inequality, Problem


@dataclass(frozen=True)
class Round:
    """What one linear programme of the sequence fixes for all later ones.

    These are only the rows with a positive dual weight, never all that are tight.
    """

    coalitions: Sequence[int]
    inequalities: Sequence[Inequality]

    def vectors(self, among: Coalitions) -> list[Row]:
        return [
            *among.vectors(self.coalitions),
            *(inequality.normal for inequality in self.inequalities),
        ]


def payoff_from(problem: Problem, rounds: Sequence[Round]) -> Vector | None:
    """Solve for x and each round's excess: x(N) = v(N), and all that is fixed is tight."""
    size, padding = problem.size, [0] * len(rounds)
    rows = [[*problem.coalitions.counts, *padding]]
    sides: list[Fraction] = [problem.total]
    for number, fixed in enumerate(rounds):
        for coalition in fixed.coalitions:
            weight = problem.weight(coalition)
            row = [weight.denominator * entry for entry in problem.coalitions.vector(coalition)]
            row += padding
            row[size + number] = weight.numerator
            rows.append(row)
            sides.append(weight.denominator * problem.value(coalition))
        rows += [[*inequality.normal, *padding] for inequality in fixed.inequalities]
        sides += [inequality.floor for inequality in fixed.inequalities]
    solution = solve_system(rows, sides, size + len(rounds))
    return None if solution is None else solution[:size]


def scaled_slacks(problem: Problem, payoff: Vector) -> list[Fraction]:
    """Each inequality's slack, once its largest coefficient is scaled to 1."""
    is_zero = not any(payoff)
    return [
        (-each.floor if is_zero else each.slack(payoff)) / (max(map(abs, each.normal)) or 1)
        for each in problem.inequalities
    ]


def error_of(problem: Problem, payoff: Vector, rounds: Sequence[Round]) -> Fraction:
    """The most by which the rounds' payoff breaks an inequality, or exceeds a round's level."""
    errors = [Fraction(0), *(-slack for slack in scaled_slacks(problem, payoff))]
    span = problem.coalitions.grand_span()
    for fixed in rounds:
        (worst,) = problem.oracle.worst(payoff, span.null_basis, 1)
        errors += [
            problem.excess(payoff, worst) - problem.excess(payoff, coalition)
            for coalition in fixed.coalitions[:1]
        ]
        span = span.extended(fixed.vectors(problem.coalitions))
    return max(errors)
