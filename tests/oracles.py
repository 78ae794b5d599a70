"""A textbook sequential LP, which shares no code and no shortcut with the product.

It lists every coalition, and fixes one only after an LP of its own has shown that no optimal
payoff lowers its excess. It uses neither dual weights nor spans.

cddlib solves its LPs. Without cddlib the product's simplex method proposes each answer, and the
answer counts only with a proof by duality, which is checked here.
"""

from fractions import Fraction
from itertools import permutations
from math import factorial

from exactnuc.base.exact import simplex

try:
    import cdd
except ImportError:
    cdd = None


def _minimum(cost, inequalities, equations):
    """Each row is (a, b), for a·x ≥ b or a·x = b. None if infeasible; none here is unbounded."""
    solver = _cddlib_minimum if hasattr(cdd, "NumberTypeable") else _proved_minimum
    return solver(cost, inequalities, equations)


def _dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True) if a and b)


def _proved_minimum(cost, inequalities, equations):
    opposites = [([-entry for entry in a], -b) for a, b in equations]
    rows, floors = zip(*inequalities, *equations, *opposites, strict=True)
    point = simplex.minimal_point(cost, rows, floors)
    if point is None:
        target = [*[0] * len(cost), 1]  # the rows add up to 0 ≥ 1
    else:
        assert all(_dot(row, point) >= floor for row, floor in zip(rows, floors, strict=True))
        target = [*cost, _dot(cost, point)]  # they add up to cost·x ≥ cost·point
    vectors = [[*row, floor] for row, floor in zip(rows, floors, strict=True)]
    weights = simplex.maximal_weights([0] * len(vectors), vectors, target)
    assert min(weights) >= 0
    assert [_dot(column, weights) for column in zip(*vectors, strict=True)] == target
    return None if point is None else list(point)


def _cddlib_minimum(cost, inequalities, equations):
    rows = [[-b, *a] for a, b in [*equations, *inequalities]]
    matrix = cdd.Matrix(rows, number_type="fraction")
    matrix.lin_set = frozenset(range(len(equations)))
    matrix.obj_type = cdd.LPObjType.MIN
    matrix.obj_func = [0, *cost]
    programme = cdd.LinProg(matrix)
    programme.solve()
    if programme.status != cdd.LPStatusType.OPTIMAL:
        return None
    return [Fraction(x) for x in programme.primal_solution]


def _paid(coalition, payoff):
    return sum(x for i, x in enumerate(payoff) if coalition >> i & 1)


def textbook_rounds(values, pre=False, constraints=(), weights=None):
    """Each round's (level, optimal payoff) for a profit game whose values are in binary order.

    A value of None leaves its coalition out.
    A constraint is (coefficients, relation, value). Nothing is yielded if no payoff is feasible.
    """
    values = [0, *(None if value is None else Fraction(value) for value in values)]
    size, grand = (len(values) - 1).bit_length(), len(values) - 1
    weights = [1] * len(values) if weights is None else [1, *map(Fraction, weights)]

    def row(coalition, last=0):
        return [*(coalition >> i & 1 for i in range(size)), last]

    equations = [(row(grand), values[grand])]
    limits = [] if pre else [(row(1 << i), values[1 << i]) for i in range(size)]
    for coefficients, relation, value in constraints:
        side = -1 if relation == "<=" else 1
        limit = ([*(side * Fraction(a) for a in coefficients), 0], side * Fraction(value))
        (equations if relation == "=" else limits).append(limit)

    free = {s for s in range(1, grand) if values[s] is not None}
    if not free and (point := _minimum(row(0), limits, equations)):
        yield None, tuple(point[:size])
    while free:
        rows = [(row(s, weights[s]), values[s]) for s in sorted(free)]
        if (point := _minimum(row(0, 1), rows + limits, equations)) is None:
            return
        level = point[-1]
        yield level, tuple(point[:size])
        optimal = [*equations, (row(0, 1), level)]
        for s in sorted(free):
            least = values[s] - weights[s] * level
            if _paid(s, point[:size]) == least:
                best = _minimum([-a for a in row(s)], rows + limits, optimal)
                if _paid(s, best[:size]) == least:
                    free.remove(s)
                    equations.append((row(s), least))


def textbook_nucleolus(values, pre=False, constraints=(), weights=None):
    """The nucleolus of a profit game, or None if no payoff is feasible."""
    rounds = list(textbook_rounds(values, pre, constraints, weights))
    return rounds[-1][1] if rounds else None


def sorted_excesses(values, payoff, weights=None):
    """The list that the nucleolus of a profit game minimises lexicographically."""
    excesses = [
        (Fraction(value) - _paid(s, payoff)) / (1 if weights is None else weights[s - 1])
        for s, value in enumerate(values[:-1], 1)
    ]
    return sorted(excesses, reverse=True)


def textbook_least_core_value(values):
    """One LP with every coalition of a profit game. None for one player."""
    return next(textbook_rounds(values, pre=True))[0]


def textbook_shapley_value(values):
    """Each player's mean marginal contribution, over every order in which the players can come."""
    values = [0, *map(Fraction, values)]
    size = (len(values) - 1).bit_length()
    sums = [Fraction(0)] * size
    for order in permutations(range(size)):
        before = 0
        for player in order:
            sums[player] += values[before | 1 << player] - values[before]
            before |= 1 << player
    return tuple(total / factorial(size) for total in sums)
