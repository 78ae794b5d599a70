"""A payoff is, or is not, the nucleolus: a step's four conditions, violations, and the verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import (
    Additive,
    Coalition,
    Coalitions,
    Span,
    Vector,
    total,
    weighted_sum,
    written,
)
from ..games.listed import Restricted, is_blocked
from ..games.values_file import Sources
from ..problem import (
    Inequality,
    Problem,
    Question,
    Request,
    Values,
    bound_name,
    constraint_name,
    read_problem,
)
from ..reading import Field, Invalid, is_proved, require, within
from ..search import Search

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


def spans_of(steps: Sequence[Step], among: Coalitions, search: Search) -> Spans:
    """Grow the span from that of N, a step at a time. Note it before each step, and its rank."""
    span = Span.of_grand_coalition(among.counts)
    before_step = []
    for step in steps:
        before_step.append(span.packed())
        is_long = step is steps[-1] and len(span.null_basis) > MAX_SMALL_NULLITY
        if is_long and search.fills_space(among, span, step.coalitions):
            return Spans(before_step, len(among.counts))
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


@dataclass(frozen=True)
class NotEfficient:
    """The reason "not-efficient"."""

    def questions(self, x: Vector) -> list[Question]:
        """It needs no search."""
        return []

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x(N) ≠ v(N)."""
        require(not problem.is_efficient(v, x), "the payoff is efficient")


@dataclass(frozen=True)
class Broken:
    """The reasons "out-of-bounds" and "constraint-broken"."""

    name: str

    def questions(self, x: Vector) -> list[Question]:
        """It needs no search."""
        return []

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """The problem has that bound or constraint, and it is broken."""
        inequality = problem.inequalities(v, x).get(self.name)
        require(inequality is not None and not inequality.is_met, f"{self.name} is not broken")


@dataclass(frozen=True)
class Move:
    """The reason "unbalanced": a direction y and a distance δ that lead to a better payoff."""

    direction: Vector
    distance: Fraction

    def moved(self, x: Vector) -> Vector:
        """x + δy."""
        return tuple(a + self.distance * b for a, b in zip(x, self.direction, strict=True))

    def questions(self, x: Vector) -> list[Question]:
        """worst(x, y) and worst(x + δy, y)."""
        y = Additive.of(self.direction).numerators
        return [Question(Additive.of(x), y), Question(Additive.of(self.moved(x)), y)]

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x + δy is feasible, and worst(x + δy, y) < worst(x, y)."""
        problem.require_feasible(v, self.moved(x), "the moved payoff")
        before, after = worst
        require(after < before, "the moved payoff is no better")


@dataclass(frozen=True)
class WitnessedMove:
    """A move with a `witness`: a coalition S, and a ceiling c on the excesses after the move."""

    move: Move
    coalition: Coalition
    ceiling: Fraction

    def questions(self, x: Vector) -> list[Question]:
        """Whether worst(x + δy, y) is above c."""
        y = Additive.of(self.move.direction).numerators
        return [Question(Additive.of(self.move.moved(x)), y, floor=self.ceiling)]

    def check(self, problem: Problem, v: Values, x: Vector, worst: Sequence[Fraction]) -> None:
        """x + δy is feasible, y(S) ≠ 0, and worst(x + δy, y) ≤ c < the excess of S at x."""
        problem.require_feasible(v, self.move.moved(x), "the moved payoff")
        require(Additive.of(self.move.direction)(self.coalition) != 0, "the witness is not moved")
        excess = problem.excess(self.coalition, v[self.coalition], Additive.of(x))
        require(self.ceiling < excess, "the witness is not above the ceiling")
        require(worst[0] <= self.ceiling, "the moved payoff has an excess above the ceiling")


Violation = NotEfficient | Broken | Move | WitnessedMove


def read_violation(given: Field, among: Coalitions, constraint_count: int) -> Violation:
    """A reason and its keys. A move has δ > 0 and y ≠ 0."""
    n = len(among.counts)
    reasons = ["not-efficient", "out-of-bounds", "constraint-broken", "unbalanced"]
    reason = given["reason"].one_of(reasons)
    if reason == "not-efficient":
        return NotEfficient()
    if reason == "out-of-bounds":
        return Broken(bound_name(given["player"].index(n)))
    if reason == "constraint-broken":
        return Broken(constraint_name(given["constraint"].index(constraint_count)))
    move = Move(given["direction"].vector(n), given["distance"].rational())
    require(move.distance > 0, "violation: the distance is not positive")
    require(any(move.direction), "violation: the direction is 0")
    if among.listed is not None:
        y = Additive.of(move.direction).numerators
        is_moved = any(total(y, coalition) != 0 for coalition in among.listed)
        require(is_moved, "violation: the direction moves no listed coalition")
    if "witness" not in given:
        return move
    given.needs("key witness", version=2)
    witness = given["witness"]
    return WitnessedMove(move, among.read(witness["coalition"]), witness["ceiling"].rational())


@dataclass(frozen=True)
class PayoffClaim:
    """A payoff and its steps. The verdict is "refuted" if there is a violation, else "proved"."""

    problem: Problem
    payoff: Vector
    steps: Sequence[Step]
    excesses: Sequence[Fraction]  # one for each step
    violation: Violation | None

    def check(self, search: Search) -> set[str]:
        """Every step holds, and so does the verdict.

        "proved" holds if the payoff is feasible, and N with all the steps' coalitions has rank n.
        "refuted" holds if the violation does.
        """
        problem = self.problem
        n = problem.game.size
        coalitions = problem.game.coalitions
        x = Additive.of(self.payoff)
        spans = spans_of(self.steps, coalitions, search)

        wanted = {coalitions.grand} | {coalitions.alone(player) for player in range(n)}
        wanted |= {coalition for step in self.steps for coalition in step.coalitions}
        if isinstance(self.violation, WitnessedMove):
            wanted.add(self.violation.coalition)
        questions = [
            Question(x, z, floor=self.excesses[k], follows=k > 0)
            for k, z in enumerate(spans.before_step)
        ]
        if self.violation is not None:
            questions += self.violation.questions(self.payoff)
        answers = search.answer(Request(problem, wanted, questions))
        v = answers.values

        if self.violation is None:
            problem.require_feasible(v, self.payoff, "the payoff")
        inequalities = problem.inequalities(v, self.payoff)
        for k, step in enumerate(self.steps):
            with within(f"step {k + 1},"):
                check_excess(problem, v, x, step, self.excesses[k])
                check_largest(answers.worst[k], self.excesses[k])
                check_signs(step, inequalities)
                check_balance(problem, step, inequalities)
        if self.violation is None:
            rank = spans.final_rank
            require(rank == n, f"N and the steps' coalitions have rank {rank}, not {n}")
        else:
            with within("violation:"):
                self.violation.check(problem, v, self.payoff, answers.worst[len(self.steps) :])
        function = problem.game.function
        if isinstance(function, Restricted) and function.stands_for is not None:
            self.check_whole_game(function, spans)
        return {answers.method}

    def check_whole_game(self, listed: Restricted, spans: Spans) -> None:
        """With a `split`, the listed coalitions stand for all only where none of them gains.

        So the first step's excess is not positive, and neither is any at a moved payoff. A step's
        coalitions lie outside the span before it, which makes their listed worths their values.
        """
        require(not self.steps or self.excesses[0] <= 0, "split: the payoff is blocked")
        for step, z in zip(self.steps, spans.before_step, strict=True):
            are_outside = all(total(z, coalition) != 0 for coalition in step.coalitions)
            require(are_outside, "split: a step has a coalition inside the span")
        move = self.violation.move if isinstance(self.violation, WitnessedMove) else self.violation
        if isinstance(move, Move):
            blocked = is_blocked(listed.values, self.problem.game.sign, move.moved(self.payoff))
            require(not blocked, "split: the moved payoff is blocked")


def read_verdict(certificate: Field, problem: Problem, payoff: Vector) -> PayoffClaim:
    """`steps` may be empty. `violation` is present exactly when the verdict is "refuted"."""
    constraint_count = len(problem.game.constraints)
    given = certificate["steps"].each(may_be_empty=True)
    steps = read_steps(given, problem.game.coalitions, constraint_count)
    excesses = [step["excess"].rational() for step in given]
    violation = None
    if not is_proved(certificate):
        violation = read_violation(
            certificate["violation"], problem.game.coalitions, constraint_count
        )
    return PayoffClaim(problem, payoff, steps, excesses, violation)


def read_nucleolus(certificate: Field, sources: Sources) -> PayoffClaim:
    """`payoff` has n rationals."""
    problem = read_problem(certificate, sources)
    return read_verdict(certificate, problem, certificate["payoff"].vector(problem.game.size))
