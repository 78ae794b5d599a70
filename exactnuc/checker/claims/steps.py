"""A step of a proof, and its four conditions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalitions, written
from ..errors import Invalid, require
from ..problem import Inequality, Problem, Values, bound_name, constraint_name
from ..profiles import Counts
from ..reading import Field
from ..span import Span
from ..vectors import Additive, Coalition, Vector, weighted_sum

MAX_SMALL_NULLITY = 50  # A last step with more dimensions to fill first tries a shortcut.


class Step(NamedTuple):
    """All of a step but its excess, which in a family changes with the parameters."""

    coalitions: list[Coalition]
    coalitions_so_far: list[Coalition]  # of the earlier steps and this one, in order
    weights: Vector  # one for each of those
    inequality_weights: dict[str, Fraction]  # on bounds and constraints, by name


def read_numbered(given: Field, count: int) -> dict[int, Fraction]:
    """Rationals by number, from 1 to `count`. Any other key is left unread, and so is unknown."""
    return {k: given[str(k + 1)].rational() for k in range(count) if str(k + 1) in given}


def read_steps(given: Sequence[Field], among: Coalitions, constraint_count: int) -> list[Step]:
    """No coalition is N. `constraint_weights` is present exactly when there are constraints."""
    n = len(among.counts)
    grand = among.grand
    steps = []
    so_far: list[Coalition] = []
    for step in given:
        coalitions = [among.read(each) for each in step["coalitions"].each()]
        require(grand not in coalitions, f"{step.place}: a coalition is N")
        so_far = so_far + coalitions
        named = {}
        for player, weight in read_numbered(step["bound_weights"], n).items():
            named[bound_name(player)] = weight
        if constraint_count > 0:
            for k, weight in read_numbered(step["constraint_weights"], constraint_count).items():
                named[constraint_name(k)] = weight
        steps.append(Step(coalitions, so_far, step["weights"].vector(len(so_far)), named))
    return steps


class Spans(NamedTuple):
    """For each step, a z that is 0 just on the span of N and the earlier steps' coalitions."""

    before_step: list[tuple[int, ...]]
    final_rank: int


def spans_of(steps: Sequence[Step], counts: Counts) -> Spans:
    """The span grows from that of N, a step at a time."""
    span = Span.of_grand_coalition(counts)
    before_step = []
    for step in steps:
        before_step.append(span.packed())
        if step is steps[-1] and len(span.null_basis) > MAX_SMALL_NULLITY:
            from ..accelerators.rank import fills_space

            if fills_space(span, step.coalitions):
                return Spans(before_step, span.rank + len(span.null_basis))
        for coalition in step.coalitions:
            span = span.including(coalition)
    return Spans(before_step, span.rank)


def check_excess(problem: Problem, v: Values, x: Additive, step: Step, stated: Fraction) -> None:
    """Excess. Each of the step's coalitions has the stated excess."""
    for coalition in step.coalitions:
        if problem.excess(coalition, v[coalition], x) != stated:
            raise Invalid(f"Excess: coalition {written(coalition)} has another excess")


def check_largest(worst_outside: Fraction, stated: Fraction) -> None:
    """Largest. No coalition outside the span of N and the earlier steps has a larger excess."""
    require(worst_outside <= stated, "Largest: a coalition outside the span has a larger excess")


def check_signs(step: Step, inequalities: Mapping[str, Inequality]) -> None:
    """Signs. The weights are positive.

    Bound weights and constraint weights, even of 0, are only on tight bounds and constraints.
    They are not negative, except on an "=" constraint.
    """
    require(all(weight > 0 for weight in step.weights), "Signs: a weight is not positive")
    for name, weight in step.inequality_weights.items():
        is_tight = name in inequalities and inequalities[name].slack == 0
        require(is_tight, f"Signs: {name} is weighted but not tight")
        may_be_negative = inequalities[name].is_equation
        require(weight >= 0 or may_be_negative, f"Signs: {name} has a negative weight")


def check_balance(problem: Problem, step: Step, inequalities: Mapping[str, Inequality]) -> None:
    """Balance. Σ weight · e(S) + Σ bound weight · e({i}) + Σ constraint weight · normal is e(N).

    In a game with constraints it may be any multiple of e(N).
    """
    sums = weighted_sum(problem.game.size, step.coalitions_so_far, step.weights)
    for name, weight in step.inequality_weights.items():
        for player, entry in inequalities[name].normal.items():
            sums[player] += weight * entry
    multiple = sums[0] if problem.game.constraints else 1
    expected = [multiple * count for count in problem.game.coalitions.counts]
    require(sums == expected, "Balance: the weights do not add up to e(N)")
