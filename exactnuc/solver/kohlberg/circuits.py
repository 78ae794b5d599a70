"""The default method: one circuit a round, modulo the span. It keeps at most 2(n − 1) coalitions.

A level is never listed. A small working set stands for it, and grows only by members on which the
working set's direction fails.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Row, Span, inner_products, transposed, whole_solution
from exactnuc.base.exact.programmes import Circuit, circuit_or_direction
from exactnuc.base.exact.rationals import Ratio, Vector, primitive
from exactnuc.base.progress import report
from exactnuc.games.table.scan import SmallTableOracle
from exactnuc.solver.kohlberg.levels import outside
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, Round, outweighing
from exactnuc.solver.problem import Problem


def run(problem: Problem, payoff: Vector, hints: Sequence[Sequence[int]] = ()) -> Outcome:
    """`hints` are sets of coalitions that are likely to be circuits. They only save time."""
    size = problem.size
    t0 = [inequality.normal for inequality in problem.tight_inequalities(payoff)]
    # A small table's oracle has every excess at hand.
    source = problem.oracle if isinstance(problem.oracle, SmallTableOracle) else problem
    excess = partial(source.excess, payoff)
    hinted = [_by_excess(excess, hint) for hint in hints]
    outcome = Outcome()
    span = _span_of_everyone(problem.coalitions.counts)
    identity = BalancingWeights((), (0,) * len(t0))
    while span.rank < size:
        report("Proving", span.rank - 1, size - 1)
        outcome.rounds += 1
        batch = 2 * (size - span.rank) + 2
        # With hints, one coalition is enough to show the level.
        working = problem.oracle.worst(payoff, span.normal, 1 if hints else batch)
        level = excess(working[0])
        for hint in hinted:
            if known := outside(problem, span, hint.get(level.as_integer_ratio(), [])):
                working = known
                break
        else:
            working = problem.oracle.worst(payoff, span.normal, batch) if hints else working
        inequalities = span.project(t0)
        working.sort()
        projected = span.project(problem.coalitions.vectors(working))
        while True:
            outcome.programmes += 1
            answer = circuit_or_direction(projected, inequalities)
            if isinstance(answer, Circuit):
                break
            direction = span.lift(answer)
            more = problem.oracle.tied_not_improved(
                payoff, span.normal, level, primitive(direction), batch
            )
            if not more:
                outcome.direction = direction
                return outcome
            working += more
            projected += span.project(problem.coalitions.vectors(more))
        support = {s: weight for s, weight in zip(working, answer.strict, strict=True) if weight}
        vectors = problem.coalitions.vectors(support)
        identity = _joined(identity, span, [*vectors, *t0], (*support.values(), *answer.weak))
        outcome.steps.append(Round(level, list(support), identity))
        span = span.extended(vectors)
    return outcome


@lru_cache(maxsize=8)
def _span_of_everyone(counts: tuple[int, ...]) -> Span:
    return Span([counts], counts)


def _by_excess(
    excess: Callable[[int], Fraction], coalitions: Sequence[int]
) -> dict[Ratio, list[int]]:
    levels: dict[Ratio, list[int]] = {}
    for coalition in dict.fromkeys(coalitions):
        levels.setdefault(excess(coalition).as_integer_ratio(), []).append(coalition)
    return levels


def _span_coefficients(span: Span, vectors: Sequence[Row], circuit: Row) -> list[Fraction | int]:
    """The circuit's sum, in terms of the span's coalitions. Most are whole, and stay integers."""
    (total,) = inner_products([circuit], transposed(vectors))
    solution = whole_solution(transposed(span.vectors), total, len(span.vectors))
    if solution is None:
        raise InternalError("a circuit does not add up to a vector of the span")
    (_, *tops), bottom = solution  # the first vector of the span is e(N)
    return [Fraction(top, bottom) if top % bottom else top // bottom for top in tops]


def _joined(
    earlier: BalancingWeights, span: Span, vectors: Sequence[Row], circuit: tuple[int, ...]
) -> BalancingWeights:
    """Add enough of the earlier identity to a circuit to make every coalition's weight positive."""
    count = len(circuit) - len(earlier.inequality_weights)
    if not earlier.weights:
        return BalancingWeights(circuit[:count], circuit[count:])
    span_coefficients = _span_coefficients(span, vectors, circuit)
    multiple = outweighing(earlier.weights, span_coefficients)
    weights = [
        multiple * weight - coefficient
        for weight, coefficient in zip(earlier.weights, span_coefficients, strict=True)
    ]
    inequality_weights = [
        multiple * old + new
        for old, new in zip(earlier.inequality_weights, circuit[count:], strict=True)
    ]
    return BalancingWeights((*weights, *circuit[:count]), tuple(inequality_weights))
