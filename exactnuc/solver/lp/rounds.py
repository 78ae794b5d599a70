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
