"""The paper's four algorithms, as docs/mathematics.md corrects them. They list every level."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.engine import minimal_point
from exactnuc.base.exact.linear import (
    Numbers,
    Row,
    Span,
    combination,
    null_space,
    rank,
    transposed,
    weighted_sum,
)
from exactnuc.base.exact.programmes import Circuit, circuit_or_direction
from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.base.progress import report
from exactnuc.games.masks import indicators
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, outweighing
from exactnuc.solver.problem import Problem


def all_levels(problem: Problem, payoff: Vector) -> list[tuple[Fraction, list[int]]]:
    """Each excess with its coalitions, from the largest down. ∅ and N are in no level."""
    by_excess = defaultdict(list)
    for coalition in problem.coalitions.proper():
        by_excess[problem.excess(payoff, coalition)].append(coalition)
    return sorted(by_excess.items(), reverse=True)


def algorithm1(problem: Problem, payoff: Vector) -> Outcome:
    """Kohlberg's own test: the union of the levels so far must always be T0-balanced.

    This is the reference for the other methods. Its verdict rests on no span, no search and no
    float.
    """
    outcome = Outcome(problem, payoff)
    union: list[Row] = []
    for excess, level in all_levels(problem, payoff):
        report("Algorithm 1", len(union), (1 << problem.size) - 2)
        earlier = [(1,) * problem.size, *union]
        union += indicators(level, problem.size)
        outcome.rounds += 1
        outcome.direction, programmes = unbalancing_direction(union, outcome.t0)
        outcome.programmes += programmes
        if outcome.direction is not None:
            break
        if rank(earlier) < problem.size:  # later levels add nothing to the certificate
            outcome.add_step(excess, level, _weights_for_certificate(union, outcome.t0))
    return outcome


def unbalancing_direction(
    collection: Sequence[Row], t0: Sequence[Row]
) -> tuple[Vector | None, int]:
    """The baseline test, with one LP for each coalition S. Also gives the number of LPs.

    S can have a positive weight exactly if no y with y(N) = 0, and y ≥ 0 on the collection and on
    T0, has y(S) > 0. This dual form has n variables, where an exact LP is quick.
    """
    size = len(collection[0])
    rows = [(1,) * size, (-1,) * size, *collection, *t0]
    for done, coalition in enumerate(collection, 1):
        negated = [-entry for entry in coalition]
        direction = minimal_point(negated, [*rows, negated], [0] * len(rows) + [-1])
        if direction is None:
            raise InternalError("a feasible, bounded linear programme has no optimum")
        if dot(coalition, direction) > 0:
            return direction, done
    return None, len(collection)


def _weights_for_certificate(union: Sequence[Row], t0: Sequence[Row]) -> BalancingWeights:
    identity, _ = algorithm3(union, t0)
    if not isinstance(identity, BalancingWeights):
        raise InternalError("Algorithms 1 and 3 disagree on whether a collection is balanced")
    return identity


def algorithm2(problem: Problem, payoff: Vector) -> Outcome:
    """Look only outside the span of the coalitions so far. At most n − 1 rounds."""
    size = problem.size
    outcome = Outcome(problem, payoff)
    span = Span([(1,) * size])
    for excess, level in all_levels(problem, payoff):
        if span.rank == size:
            break
        if not (worst := problem.coalitions.outside(span, level)):
            continue
        answer, programmes = algorithm3(indicators(outcome.kept + worst, size), outcome.t0)
        outcome.rounds += 1
        outcome.programmes += programmes
        if not isinstance(answer, BalancingWeights):
            outcome.direction = answer
            break
        outcome.add_step(excess, worst, answer)
        span = span.extended(indicators(worst, size))
    return outcome


def algorithm3(
    collection: Sequence[Row], t0: Sequence[Row]
) -> tuple[BalancingWeights | Vector, int]:
    """Is a collection T T0-balanced? It takes at most rank(T) LPs.

    Returns positive weights, or a y that shows that there are none; and the number of LPs.

    The identity is taken modulo e(N), so that T0 may hold the normals of any constraints. It can
    then be scaled at will: the paper's objective, the weight on T \\ U, is positive exactly if it
    can be 1.
    """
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


def algorithm4(problem: Problem, payoff: Vector) -> Outcome:
    """As Algorithm 2, but keep only linearly independent representatives of a level."""
    size = problem.size
    outcome = Outcome(problem, payoff)
    span = Span([(1,) * size])
    for excess, level in all_levels(problem, payoff):
        # The representatives may span less than their level, which then serves another round.
        while span.rank < size and (worst := problem.coalitions.outside(span, level)):
            kept = list(outcome.kept)
            answer, programmes = algorithm3(indicators(kept + worst, size), outcome.t0)
            outcome.rounds += 1
            outcome.programmes += programmes
            if not isinstance(answer, BalancingWeights):
                outcome.direction = answer
                return outcome
            chosen = representatives(worst, answer.weights[len(kept) :], size)
            weights = (*answer.weights[: len(kept)], *chosen.values())
            identity = BalancingWeights(weights, answer.inequality_weights)
            outcome.add_step(excess, list(chosen), identity)
            span = span.extended(indicators(chosen, size))
    return outcome


def representatives(coalitions: Sequence[int], weights: Numbers, size: int) -> dict[int, Fraction]:
    """Carathéodory: the same weighted sum, from independent coalitions with positive weights."""
    chosen: dict[int, Fraction] = {}
    for coalition, weight in zip(coalitions, weights, strict=True):
        chosen[coalition] = Fraction(weight)
        for relation in null_space(transposed(indicators(chosen, size)), len(chosen)):
            # Those before were independent, so there is one relation at most. It has both signs.
            terms = list(zip(chosen.items(), relation, strict=True))
            shift = min(held / share for (_, held), share in terms if share > 0)
            chosen = {
                member: left for (member, held), share in terms if (left := held - shift * share)
            }
    return chosen
