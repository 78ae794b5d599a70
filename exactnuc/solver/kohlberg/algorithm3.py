"""Algorithm 3: is a collection T T0-balanced? At most rank(T) LPs.

The identity is taken modulo e(N), so that T0 may hold the normals of any constraints. It can then
be scaled at will: the paper's objective, the weight on T \\ U, is positive exactly if it can be 1.
"""

from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Row, Span, combination, weighted_sum
from exactnuc.base.exact.programmes import Circuit, circuit_or_direction
from exactnuc.base.exact.rationals import Vector
from exactnuc.solver.kohlberg.outcome import BalancingWeights, outweighing


def balance(collection: Sequence[Row], t0: Sequence[Row]) -> tuple[BalancingWeights | Vector, int]:
    """Positive weights, or a y that shows that there are none; and the number of LPs."""
    count = len(collection)
    grand = Span([(1,) * len(collection[0])])
    vectors = grand.project([*collection, *t0])
    weights = [Fraction(0)] * len(vectors)
    covered: list[int] = []  # the paper's U
    rest = list(range(count))  # T \ U
    programmes = 0
    while rest:
        weak = [*covered, *range(count, len(vectors))]
        answer = circuit_or_direction([vectors[i] for i in rest], [vectors[i] for i in weak])
        programmes += 1
        if not isinstance(answer, Circuit):
            # The objective is 0. The paper tests ω = 0 here, which can loop for ever.
            return grand.lift(answer), programmes
        objective = sum(answer.strict)
        for member, weight in zip(rest + weak, answer.strict + answer.weak, strict=True):
            weights[member] += Fraction(weight, objective)
        span = Span([collection[member] for member in range(count) if weights[member]])
        is_outside = [any(vector) for vector in span.project(collection)]
        covered = [member for member in range(count) if not is_outside[member]]
        rest = [member for member in range(count) if is_outside[member]]
    return _spread(collection, weights[:count], weights[count:]), programmes


def _spread(
    collection: Sequence[Row], weights: list[Fraction], t0_weights: list[Fraction]
) -> BalancingWeights:
    """Give weight to the members that have none, all of which lie in the span of the others."""
    support = [vector for vector, weight in zip(collection, weights, strict=True) if weight]
    span_coefficients = combination(
        support, weighted_sum(collection, [int(not weight) for weight in weights])
    )
    if span_coefficients is None:
        raise InternalError("a coalition is not in the span that was found to hold it")
    multiple = outweighing([weight for weight in weights if weight], span_coefficients)
    owed = iter(span_coefficients)
    return BalancingWeights(
        tuple(multiple * weight - next(owed) if weight else Fraction(1) for weight in weights),
        tuple(multiple * weight for weight in t0_weights),
    )
