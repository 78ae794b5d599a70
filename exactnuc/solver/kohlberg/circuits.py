"""The default method: Kohlberg's criterion, with one circuit a round.

**The theorem.** A feasible payoff is the nucleolus exactly if the following never fails. Start from
the span of e(N). Take the *level* of the coalitions outside the span that have the largest excess.
Some of them, with positive weights, and the tight inequalities, with non-negative ones, must add up
to a vector of the span. Those coalitions then join the span, until it has rank n.

By Farkas's lemma, a level with no such weights has a direction that lowers all its excesses, moves
no coalition in the span, and keeps the payoff feasible. A short move that way is a better payoff.

A *circuit* is a minimal set with such weights. It has at most one more coalition than the rank that
it adds, so a proof keeps at most 2(n − 1) coalitions. docs/mathematics.md has the whole argument.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.linear import Numbers, Row, Span
from exactnuc.base.exact.programmes import Circuit, circuit_or_direction
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.progress import report
from exactnuc.solver.kohlberg.levels import Level, Levels
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, outweighing
from exactnuc.solver.problem import Problem


class _Balanced(NamedTuple):
    """Some coalitions of a level, and the weights with which they and T0 add up into the span."""

    coalitions: list[int]
    weights: Circuit


def run(problem: Problem, payoff: Vector, hints: Sequence[Sequence[int]] = ()) -> Outcome:
    """The steps that prove the payoff, or those that hold and a direction that improves it.

    `hints` are sets of coalitions that are likely to be circuits. They only save time.
    """
    outcome = Outcome(problem, payoff)
    levels = Levels(problem, payoff, hints)
    span = problem.coalitions.grand_span()
    identity = BalancingWeights((), (0,) * len(outcome.t0))
    while span.rank < problem.size:
        report("Proving", span.rank - 1, problem.size - 1)
        outcome.rounds += 1
        level = levels.worst_outside(span)
        found = _circuit_or_direction(level, span, outcome)
        if not isinstance(found, _Balanced):
            outcome.direction = found
            break
        vectors = problem.coalitions.vectors(found.coalitions)
        identity = _joined(identity, found.weights, [*vectors, *outcome.t0], span)
        outcome.add_step(level.excess, found.coalitions, identity)
        span = span.extended(vectors)
    return outcome


def first_circuit(problem: Problem, payoff: Vector) -> list[int] | Vector:
    """The coalitions of the first step alone, or the direction in which that step fails."""
    span = problem.coalitions.grand_span()
    level = Levels(problem, payoff, ()).worst_outside(span)
    found = _circuit_or_direction(level, span, Outcome(problem, payoff))
    return found.coalitions if isinstance(found, _Balanced) else found


def _circuit_or_direction(level: Level, span: Span, outcome: Outcome) -> _Balanced | Vector:
    """Farkas's alternative for a level, which may be far too large to list.

    A sample stands for it. A circuit of the sample is one of the level. A direction that improves
    the sample counts only if the game has no member of the level that it fails to improve. Any such
    members join the sample, and the test is repeated.
    """
    among = outcome.problem.coalitions
    sample = list(level.sample)
    projected, t0 = span.project(among.vectors(sample)), span.project(outcome.t0)
    while True:
        outcome.programmes += 1
        answer = circuit_or_direction(projected, t0)
        if isinstance(answer, Circuit):
            used = {s: weight for s, weight in zip(sample, answer.strict, strict=True) if weight}
            return _Balanced(list(used), Circuit(tuple(used.values()), answer.weak))
        direction = span.lift(answer)
        if not (more := level.not_improved_by(direction)):
            return direction
        sample += more
        projected += span.project(among.vectors(more))


def _joined(
    earlier: BalancingWeights, circuit: Circuit, vectors: Sequence[Row], span: Span
) -> BalancingWeights:
    """Positive weights that balance all the coalitions so far, as a certificate's step needs.

    The circuit's `vectors` add up to a combination of e(N) and the earlier coalitions. Move those
    coalitions to the circuit's side, where their weights may be negative. Then add so many times
    the earlier step's weights that all are positive.
    """
    if not earlier.weights:
        return BalancingWeights(circuit.strict, circuit.weak)
    owed = _span_coefficients(span, vectors, circuit.strict + circuit.weak)
    multiple = outweighing(earlier.weights, owed)
    on_earlier = [
        multiple * weight - coefficient
        for weight, coefficient in zip(earlier.weights, owed, strict=True)
    ]
    on_t0 = [
        multiple * old + new
        for old, new in zip(earlier.inequality_weights, circuit.weak, strict=True)
    ]
    return BalancingWeights((*on_earlier, *circuit.strict), tuple(on_t0))


def _span_coefficients(span: Span, vectors: Sequence[Row], weights: Row) -> Numbers:
    """The weighted sum, in terms of the span's coalitions. Most are whole, and stay integers."""
    total = [0] * span.width
    for vector, weight in compress(zip(vectors, weights, strict=True), weights):
        for column in compress(range(span.width), vector):
            total[column] += weight * vector[column]
    if (solution := span.coefficients(total)) is None:
        raise InternalError("a circuit does not add up to a vector of the span")
    (_, *tops), bottom = solution  # the first vector of the span is e(N)
    return [Fraction(top, bottom) if top % bottom else top // bottom for top in tops]
