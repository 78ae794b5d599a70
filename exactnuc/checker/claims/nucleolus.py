"""A payoff is, or is not, the nucleolus of one game."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..errors import require, within
from ..games import read_game
from ..games.flow import Flow
from ..games.game import Game
from ..games.table import Table
from ..games.values_file import Sources
from ..problem import Problem, read_concept
from ..reading import Field
from ..search import Search
from ..search.questions import Question, Request
from ..vectors import Additive, Vector
from .claim import is_proved
from .steps import (
    Step,
    check_balance,
    check_excess,
    check_largest,
    check_signs,
    read_steps,
    spans_of,
)
from .violations import Violation, WitnessedMove, read_violation


@dataclass(frozen=True)
class PayoffClaim:
    """The verdict is "refuted" if there is a violation, and else "proved"."""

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
        spans = spans_of(self.steps, coalitions.counts)

        wanted = {coalitions.grand} | {coalitions.alone(player) for player in range(n)}
        wanted |= {coalition for step in self.steps for coalition in step.coalitions}
        if isinstance(self.violation, WitnessedMove):
            wanted.add(self.violation.coalition)
        questions = [
            Question(x, z, floor=excess)
            for z, excess in zip(spans.before_step, self.excesses, strict=True)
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
        return {answers.method}


def read_reading_order(certificate: Field, game: Game) -> tuple[int, ...] | None:
    """`reading_order`, for flows only, has every player."""
    if isinstance(game.function, Flow) and "reading_order" in certificate:
        return certificate["reading_order"].indices(game.size, game.size)
    return None


def read_problem(certificate: Field, sources: Sources) -> Problem:
    """`excess_weights` is for tables; and as "per-capita", for any game with `counts`."""
    game = read_game(certificate["game"], sources)
    n = game.size
    has_counts = game.coalitions.are_profiles
    if has_counts and "excess_weights" in certificate:
        certificate["excess_weights"].one_of(["per-capita"])
    may_have_weights = has_counts or isinstance(game.function, Table)
    concept = read_concept(certificate, n, may_have_weights=may_have_weights)
    return Problem(game, concept, read_reading_order(certificate, game))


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
