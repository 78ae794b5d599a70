"""The two-phase simplex method in flint's rationals, for machines without cddlib.

The column with the largest reduced gain enters. The row that leaves is chosen by the lexicographic
rule of Dantzig, Orden and Wolfe (1955), under which no basis recurs, so the method cannot cycle.
"""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mat

from exactnuc.base.exact.linear import Numbers
from exactnuc.base.exact.rationals import Vector

ENGINE = "the built-in simplex method (pycddlib 2 is not installed)"


def _matrix(rows: Sequence[Numbers], width: int) -> fmpq_mat:
    entries = [fmpq(entry.numerator, entry.denominator) for row in rows for entry in row]
    return fmpq_mat(len(rows), width, entries)


def _fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


class Tableau:
    """The equations "the weighted vectors add up to the target", solved for a feasible basis.

    The columns are the vectors, then one artificial vector for each equation, then the target.
    The artificial vectors are the first basis, and never enter again.
    """

    def __init__(self, vectors: Sequence[Numbers], target: Numbers) -> None:
        self.count = len(vectors)
        self.height = len(target)
        self.last = self.count + self.height
        self.basis = list(range(self.count, self.last))
        # An equation with a negative side is negated, which makes the first basis feasible.
        self.signs = [-1 if side < 0 else 1 for side in target]
        rows = []
        for row, sign in enumerate(self.signs):
            unit = [int(other == row) for other in range(self.height)]
            rows.append([*(sign * vector[row] for vector in vectors), *unit, sign * target[row]])
        self.entries = _matrix(rows, self.last + 1)

    def make_feasible(self) -> bool:
        """Phase 1: bring the artificial weights to 0, if that can be done."""
        self.maximise([0] * self.count, artificial_gain=-1)
        artificial_rows = [row for row, column in enumerate(self.basis) if column >= self.count]
        if any(self.entries[row, self.last] != 0 for row in artificial_rows):
            return False
        # Phase 2 could raise them again. One that cannot leave has a row of zeros, and stays at 0.
        for row in artificial_rows:
            for column in range(self.count):
                if self.entries[row, column] != 0:
                    self.pivot(row, column)
                    break
        return True

    def maximise(self, gains: Numbers, artificial_gain: int = 0) -> Vector | None:
        """Pivot to an optimal basis, and give its dual prices. None if the gain is unbounded."""
        all_gains = [*gains, *[artificial_gain] * self.height, 0]
        objective = _matrix([all_gains], self.last + 1)
        tie_breakers = [self.last, *self.basis]
        while True:
            basic_gains = _matrix([[all_gains[column] for column in self.basis]], self.height)
            priced = basic_gains * self.entries
            reduced = (objective - priced).entries()[: self.count]
            if not reduced or max(reduced) <= 0:
                prices = priced.entries()[self.count : self.last]
                return tuple(
                    sign * _fraction(price) for sign, price in zip(self.signs, prices, strict=True)
                )
            column = reduced.index(max(reduced))
            row = self.leaving_row(column, tie_breakers)
            if row is None:
                return None
            self.pivot(row, column)

    def leaving_row(self, column: int, tie_breakers: Sequence[int]) -> int | None:
        """The row whose ratios to the entering column are lexicographically least.

        The tie-breakers are the target, then the basis with which the phase began. Those columns
        are independent, so one row is left.
        """
        rows = [row for row in range(self.height) if self.entries[row, column] > 0]
        for other in tie_breakers:
            if len(rows) <= 1:
                break
            ratios = {row: self.entries[row, other] / self.entries[row, column] for row in rows}
            least = min(ratios.values())
            rows = [row for row in rows if ratios[row] == least]
        return rows[0] if rows else None

    def pivot(self, row: int, column: int) -> None:
        """Divide the row by its entry in the column, and clear that column in the other rows."""
        selector = fmpq_mat(1, self.height)
        selector[0, row] = 1 / self.entries[row, column]
        multiples = fmpq_mat(self.height, 1, [self.entries[i, column] for i in range(self.height)])
        multiples[row, 0] -= 1
        self.entries -= multiples * (selector * self.entries)
        self.basis[row] = column

    def weights(self) -> Vector:
        """The vertex that the basis stands for."""
        basic = {column: self.entries[row, self.last] for row, column in enumerate(self.basis)}
        return tuple(_fraction(basic.get(column, fmpq(0))) for column in range(self.count))


def minimal_point(cost: Numbers, rows: Sequence[Numbers], floors: Numbers) -> Vector | None:
    """Minimise cost·x subject to rows·x ≥ floors. None if infeasible or unbounded."""
    # The dual has an optimum exactly if this has one, and then its prices are an optimal x.
    # It needs no slack variables, and has one equation for each of the few free variables.
    tableau = Tableau(rows, cost)
    return tableau.maximise(floors) if tableau.make_feasible() else None


def maximal_weights(gains: Numbers, vectors: Sequence[Numbers], target: Numbers) -> Vector | None:
    """Maximise gains·w over the weights w ≥ 0 with which the vectors add up to the target.

    The answer is a vertex. None if infeasible or unbounded.
    """
    tableau = Tableau(vectors, target)
    if not tableau.make_feasible() or tableau.maximise(gains) is None:
        return None
    return tableau.weights()
