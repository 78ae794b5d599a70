"""From a proof at one point of the range to the whole region where it holds.

With the steps' coalitions and weights fixed, and the winning term of each max and min, all else
that a proof needs is linear in the parameters.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from exactnuc.base.exact.linear import Span, rank, solve_system
from exactnuc.base.exact.rationals import primitive
from exactnuc.claims.steps import Step
from exactnuc.games.masks import coalition_sums, indicator, indicators
from exactnuc.games.parametric.polyhedra import Whole, height, opposite
from exactnuc.games.parametric.terms import Formula, Term
from exactnuc.solver.problem import Problem

PlainStep = Step[Fraction]


@dataclass(frozen=True, eq=False)
class RegionProof:
    """A formula and its steps, which hold wherever no condition is negative.

    With no formula, it shows that there is no imputation wherever `deficit` is positive too.
    """

    formula: Formula | None
    steps: tuple[Step[Term], ...]
    conditions: tuple[Whole, ...]
    deficit: Whole = ()

    def holds_at(self, generators: Iterable[Whole]) -> bool:
        return all(
            height(condition, generator) >= 0
            for generator in generators
            for condition in self.conditions
        )


@dataclass(frozen=True)
class LocalTable:
    """The terms that win at some point, as numerators over one denominator.

    `terms[S]` is coalition S's. They go on winning wherever no condition is negative. A coalition
    in `leads` has its conditions there instead: by how much its term beats each of the others.
    """

    terms: list[Whole]
    denominator: int
    conditions: set[Whole]
    leads: dict[int, list[Whole]]


def difference(left: Whole, right: Whole, times: int = 1) -> Whole:
    return tuple(a - times * b for a, b in zip(left, right, strict=True))


def without_imputation(table: LocalTable, problem: Problem) -> RegionProof:
    surplus = table.terms[-1]
    for player in range(problem.size):
        surplus = difference(surplus, table.terms[1 << player])
    deficit = opposite(surplus) if problem.sign > 0 else surplus
    return RegionProof(None, (), _distinct([*table.conditions, deficit]), deficit)


def formula_from(
    steps: Sequence[PlainStep], table: LocalTable, problem: Problem, generators: Sequence[Whole]
) -> Formula | None:
    """The one payoff that keeps the steps' ties and tight bounds across the generators' span.

    None if there is none: then the steps rest on a tie that holds only by coincidence.
    """
    size = problem.size
    # The unknowns are the shares, then each step's signed excess.
    rows = [((1,) * size + (0,) * len(steps), table.terms[-1])]
    for position, step in enumerate(steps):
        for coalition in step.coalitions:
            above, below = problem.weight(coalition).as_integer_ratio()
            level = (above * (other == position) for other in range(len(steps)))
            shares = (below * member for member in indicator(coalition, size))
            rows.append(((*shares, *level), tuple(below * a for a in table.terms[coalition])))
        rows += [(indicator(one, size + len(steps)), table.terms[one]) for one in _bounds(step)]
    basis: list[Whole] = []
    for generator in generators:
        if rank([*basis, generator]) > len(basis):
            basis.append(generator)
    payoffs = []
    for generator in basis:
        sides = [Fraction(height(term, generator), table.denominator) for _, term in rows]
        payoff = solve_system([row for row, _ in rows], sides, size + len(steps))
        if payoff is None:
            return None
        payoffs.append(payoff[:size])
    # The basis is independent, so each of these systems has a solution.
    return tuple(solve_system(basis, x, len(basis[0])) or () for x in zip(*payoffs, strict=True))


def extended(
    formula: Formula,
    steps: Sequence[PlainStep],
    table: LocalTable,
    problem: Problem,
    generators: Sequence[Whole],
) -> RegionProof | None:
    """Where steps that prove the formula at the table's point go on proving it.

    None if they need a tie that does not hold at every generator.
    """
    scale = lcm(table.denominator, *(entry.denominator for term in formula for entry in term))
    gaps = _gaps(formula, table, problem.sign, scale)
    ties = [gaps[-1], *(gaps[one] for step in steps for one in _bounds(step))]
    conditions = [*table.conditions]
    # Where a proof needs only that an excess is small, each term of its max can be held down.
    rivals: dict[int, list[Whole]] = {}
    named = {one for step in steps for one in (*step.coalitions, *_bounds(step))}
    for coalition, leads in table.leads.items():
        if coalition in named:
            conditions += leads
        else:
            times = scale // table.denominator
            rivals[coalition] = [difference(gaps[coalition], one, times) for one in leads]

    def each_gap(coalition: int) -> list[Whole]:
        return [gaps[coalition], *rivals.get(coalition, ())]

    if not problem.concept.pre:
        conditions += [opposite(gap) for i in range(problem.size) for gap in each_gap(1 << i)]

    def lead(first: int, second: int, gap: Whole | None = None) -> Whole:
        """A positive multiple of one coalition's excess less another's."""
        (a, b), (c, d) = (problem.weight(one).as_integer_ratio() for one in (first, second))
        return difference(tuple(b * c * entry for entry in gaps[first]), gap or gaps[second], a * d)

    leaders = [step.coalitions[0] for step in steps]
    for leader, step in zip(leaders, steps, strict=True):
        ties += [lead(leader, coalition) for coalition in step.coalitions]
    if any(height(tie, generator) for tie in ties for generator in generators):
        return None
    # As the levels fall, a coalition need only stay under the last step that answers for it.
    conditions += map(lead, leaders, leaders[1:])
    for one, k in _last_steps(steps, problem.size).items():
        conditions += [lead(leaders[k], one, gap) for gap in each_gap(one)]
    conditions += [*ties, *map(opposite, ties)]

    def excess(coalition: int) -> Term:
        return tuple(entry / (scale * problem.weight(coalition)) for entry in gaps[coalition])

    written = tuple(
        Step(excess(leader), step.coalitions, step.weights, step.bound_weights)
        for leader, step in zip(leaders, steps, strict=True)
    )
    return RegionProof(formula, written, _distinct(conditions))


def _gaps(formula: Formula, table: LocalTable, sign: int, scale: int) -> list[Whole]:
    """sign · (v(S) − x(S)) · scale, for each coalition S."""
    owed: list[Whole] = [table.terms[0]]
    for term in formula:
        share = tuple(int(sign * scale * entry) for entry in term)
        owed += [difference(earlier, share) for earlier in owed]
    times = -sign * scale // table.denominator
    return [difference(paid, term, times) for paid, term in zip(owed, table.terms, strict=True)]


def _last_steps(steps: Sequence[PlainStep], size: int) -> dict[int, int]:
    """Each coalition with the last step that finds it outside the span of the earlier ones."""
    last: dict[int, int] = {}
    span = Span([(1,) * size])
    for position, step in enumerate(steps):
        sums = coalition_sums(span.null_basis.packed((1,) * size))
        last.update((coalition, position) for coalition, total in enumerate(sums) if total)
        span = span.extended(indicators(step.coalitions, size))
    return last


def _bounds(step: PlainStep) -> list[int]:
    return [1 << player - 1 for player in step.bound_weights]


def _distinct(conditions: Iterable[Whole]) -> tuple[Whole, ...]:
    return tuple(sorted({primitive(term) for term in set(conditions) if any(term)}))
