"""The default method: one circuit a round, modulo the span. It keeps at most 2(n − 1) coalitions.

A level is never listed. A small working set stands for it, and grows only by members on which the
working set's direction fails.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from exactnuc.errors import InternalError
from exactnuc.exact.linear import Row, Span, combination, weighted_sum
from exactnuc.exact.programmes import Circuit, circuit_or_direction
from exactnuc.exact.rationals import Vector, primitive
from exactnuc.kohlberg.levels import outside
from exactnuc.kohlberg.outcome import BalancingWeights, Outcome, Round, outweighing
from exactnuc.problem import Problem
from exactnuc.progress import report


def run(problem: Problem, payoff: Vector, hints: Sequence[Sequence[int]] = ()) -> Outcome:
    """`hints` are sets of coalitions that are likely to be circuits. They only save time."""
    size = problem.size
    t0 = [inequality.normal for inequality in problem.tight_inequalities(payoff)]
    hinted = [_by_excess(problem, payoff, hint) for hint in hints]
    outcome = Outcome()
    span = _span_of_everyone(problem.coalitions.counts)
    identity = BalancingWeights((), (Fraction(0),) * len(t0))
    while span.rank < size:
        report("Proving", span.rank - 1, size - 1)
        outcome.rounds += 1
        batch = 2 * (size - span.rank) + 2
        # With hints, one coalition is enough to show the level.
        working = problem.oracle.worst(payoff, span.normal, 1 if hints else batch)
        level = problem.excess(payoff, working[0])
        for hint in hinted:
            if known := outside(problem, span, hint.get(level, [])):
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
        identity = _joined(identity, span, [*vectors, *t0], [*support.values(), *answer.weak])
        outcome.steps.append(Round(level, list(support), identity))
        span = span.extended(vectors)
    return outcome


@lru_cache(maxsize=8)
def _span_of_everyone(counts: tuple[int, ...]) -> Span:
    return Span([counts], counts)


def _by_excess(
    problem: Problem, payoff: Vector, coalitions: Sequence[int]
) -> dict[Fraction, list[int]]:
    levels: dict[Fraction, list[int]] = {}
    for coalition in dict.fromkeys(coalitions):
        levels.setdefault(problem.excess(payoff, coalition), []).append(coalition)
    return levels


def _joined(
    earlier: BalancingWeights, span: Span, vectors: Sequence[Row], circuit: Sequence[Fraction]
) -> BalancingWeights:
    """Add enough of the earlier identity to a circuit to make every coalition's weight positive."""
    whole = tuple(map(Fraction, primitive(circuit)))
    count = len(whole) - len(earlier.inequality_weights)
    if not earlier.weights:
        return BalancingWeights(whole[:count], whole[count:])
    parts = combination(span.vectors, weighted_sum(vectors, whole))
    if parts is None:
        raise InternalError("a circuit does not add up to a vector of the span")
    span_coefficients = parts[1:]  # the first vector of the span is e(N)
    multiple = outweighing(earlier.weights, span_coefficients)
    weights = [
        multiple * weight - coefficient
        for weight, coefficient in zip(earlier.weights, span_coefficients, strict=True)
    ]
    inequality_weights = [
        multiple * old + new
        for old, new in zip(earlier.inequality_weights, whole[count:], strict=True)
    ]
    return BalancingWeights((*weights, *whole[:count]), tuple(inequality_weights))
