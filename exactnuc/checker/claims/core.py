"""The core is, or is not, empty; or a payoff lies inside it, or outside.

With an `error`, the claim also speaks of all the games whose values are that close.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Additive, Coalition, Coalitions, Span, Vector, dot
from ..games.game import ComputedTable
from ..games.listed import narrowed
from ..games.values_file import Sources
from ..problem import (
    Answers,
    Concept,
    Problem,
    Question,
    Request,
    Values,
    read_game,
    read_reading_order,
)
from ..reading import Field, limit, require, within
from ..search import Search
from .nucleolus import Step, check_balance, check_excess, check_largest, check_signs

ABOUT_THE_GAME = ("non-empty", "empty", "undecided")
ABOUT_THE_PAYOFF = ("inside", "outside")
MAX_VALUES_WITH_ERROR = 2**22
HARDEST, EASIEST = 1, -1


def largest_excess(
    search: Search, problem: Problem, payoff: Vector, floor: Fraction, wanted: set[Coalition]
) -> Answers:
    """The one answer is the payoff's largest excess but N's, or the floor if that is larger."""
    among = problem.game.coalitions
    z = Span.of_grand_coalition(among.counts).packed()
    question = Question(Additive.of(payoff), z, floor, asks_all_but_n=among.has_miniatures)
    return search.answer(Request(problem, {among.grand, *wanted}, [question]))


class Error(NamedTuple):
    """Each value may be off by `amount`, or by that fraction of its own size."""

    amount: Fraction
    is_relative: bool

    def of(self, value: Fraction) -> Fraction:
        """E(S), for a coalition of this value."""
        return self.amount * abs(value) if self.is_relative else self.amount

    def extreme(self, problem: Problem, side: int) -> Problem:
        """The hardest game has v(S) + σE(S), and v(N) − σE(N). The easiest has the other signs."""
        game = problem.game
        limit(game.coalitions.number, MAX_VALUES_WITH_ERROR, "values in a game with an error")
        with game.listing() as listing:
            *others, grand = listing
        values = [value + side * game.sign * self.of(value) for value in others]
        values.append(grand - side * game.sign * self.of(grand))
        return replace(problem, game=replace(game, function=ComputedTable(values)))


@dataclass(frozen=True)
class PayoffWithinError:
    """`within_error` says whether the core of some game within the error holds the payoff."""

    error: Error
    is_within: bool

    def check(self, search: Search, problem: Problem, v: Values, payoff: Vector) -> None:
        """It does if |x(N) − v(N)| ≤ E(N), and no other excess is positive in the easiest game."""
        grand = problem.game.coalitions.grand
        adds_up = abs(Additive.of(payoff)(grand) - v[grand]) <= self.error.of(v[grand])
        easiest = self.error.extreme(problem, EASIEST)
        is_blocked = largest_excess(search, easiest, payoff, Fraction(0), set()).worst[0] > 0
        require(self.is_within == (adds_up and not is_blocked), "within_error does not follow")


@dataclass(frozen=True)
class GameWithinError:
    """A payoff in one extreme game's core, an objection to another's, or both if "undecided"."""

    error: Error
    core_payoff: Vector | None
    objection: Step | None

    def check(self, search: Search, problem: Problem, v: Values, payoff: Vector) -> None:
        """A verdict on all the games needs the extreme that is least in its favour.

        "undecided" says that both kinds of game occur, so each witness may have the other extreme.
        """
        if self.core_payoff is not None:
            side = HARDEST if self.objection is None else EASIEST
            check_in_core(search, self.error.extreme(problem, side), self.core_payoff)
        if self.objection is not None:
            side = EASIEST if self.core_payoff is None else HARDEST
            with within("objection,"):
                check_objection(search, self.error.extreme(problem, side), self.objection)


def check_in_core(search: Search, problem: Problem, payoff: Vector) -> None:
    """The payoff is efficient, and no other coalition has a positive excess."""
    answers = largest_excess(search, problem, payoff, Fraction(0), set())
    require(problem.is_efficient(answers.values, payoff), "core_payoff is not efficient")
    require(answers.worst[0] <= 0, "core_payoff has a positive excess")


def check_objection(search: Search, problem: Problem, objection: Step) -> None:
    """Signs and Balance hold, and σ(Σ weight · v(S) − v(N)) > 0."""
    check_signs(objection, {})
    check_balance(problem, objection, {})
    grand = problem.game.coalitions.grand
    v = search.answer(Request(problem, {grand, *objection.coalitions}, [])).values
    asked = dot(objection.weights, [v[coalition] for coalition in objection.coalitions])
    require(problem.game.sign * (asked - v[grand]) > 0, "it asks for no more than there is")


@dataclass(frozen=True)
class CoreClaim:
    """The witness is a first step with no bounds. With one player it has no excess."""

    problem: Problem
    payoff: Vector
    verdict: str
    excess: Fraction | None
    step: Step
    within_error: PayoffWithinError | GameWithinError | None

    def check(self, search: Search) -> set[str]:
        """Excess and Largest hold, so `excess` is the largest but N's. And the verdict holds."""
        problem = self.problem
        if self.excess is None:
            answers = search.answer(Request(problem, {problem.game.coalitions.grand}, []))
        else:
            wanted = set(self.step.coalitions)
            answers = largest_excess(search, problem, self.payoff, self.excess, wanted)
            check_excess(problem, answers.values, Additive.of(self.payoff), self.step, self.excess)
            check_largest(answers.worst[0], self.excess)
        if self.verdict in ABOUT_THE_GAME:
            self.check_least(answers.values)
        if self.within_error is not None:
            self.within_error.check(search.for_another_game(), problem, answers.values, self.payoff)
        if not isinstance(self.within_error, GameWithinError):  # Its witnesses give the verdict.
            is_inside = problem.is_efficient(answers.values, self.payoff) and not self.is_blocked
            says_inside = self.verdict in ("inside", "non-empty")
            require(is_inside == says_inside, f"Verdict: {self.verdict!r} does not follow")
        return {answers.method}

    @property
    def is_blocked(self) -> bool:
        """Whether some coalition other than N has a positive excess."""
        return self.excess is not None and self.excess > 0

    def check_least(self, v: Values) -> None:
        """The payoff is efficient, and Signs and Balance hold: no efficient one does better."""
        require(self.problem.is_efficient(v, self.payoff), "the payoff is not efficient")
        if self.excess is not None:
            check_signs(self.step, {})
            check_balance(self.problem, self.step, {})


def read_collection(given: Field, among: Coalitions, *, has_weights: bool) -> Step:
    """`coalitions`, of which none is N, and perhaps their `weights`."""
    coalitions = [among.read(each) for each in given["coalitions"].each()]
    require(among.grand not in coalitions, "a coalition is N")
    weights = given["weights"].vector(len(coalitions)) if has_weights else ()
    return Step(coalitions, coalitions, weights, {})


def read_within_error(
    certificate: Field, problem: Problem, verdict: str
) -> PayoffWithinError | GameWithinError | None:
    """`error` is for a game that lists its values. The verdict says which other keys it brings."""
    if "error" not in certificate:
        require(verdict != "undecided", "only a claim with an error is undecided")
        return None
    certificate.needs("key error", version=3)
    game = problem.game
    lists_values = certificate["game"]["type"].value in ("table", "restricted")
    require(lists_values, "only a game that lists its values has an error")
    is_relative = "relative" in certificate["error"]
    amount = certificate["error"]["relative" if is_relative else "absolute"].amount()
    error = Error(amount, is_relative)
    if verdict in ABOUT_THE_PAYOFF:
        is_within = certificate["within_error"].value
        require(isinstance(is_within, bool), "within_error must be true or false")
        return PayoffWithinError(error, is_within is True)
    core_payoff = objection = None
    if verdict != "empty":
        core_payoff = certificate["core_payoff"].vector(game.size)
    if verdict != "non-empty":
        objection = read_collection(certificate["objection"], game.coalitions, has_weights=True)
    return GameWithinError(error, core_payoff, objection)


def read_core(certificate: Field, sources: Sources) -> CoreClaim:
    """The game has no constraints. One player has no witness.

    `weights` is present exactly when the verdict is about the game.
    """
    game = narrowed(certificate, read_game(certificate["game"], sources))
    require(not game.constraints, "the game of a core claim has no constraints")
    problem = Problem(game, Concept(has_bounds=False), read_reading_order(certificate, game))
    payoff = certificate["payoff"].vector(game.size)
    verdict = certificate["verdict"].one_of(ABOUT_THE_GAME + ABOUT_THE_PAYOFF)
    within_error = read_within_error(certificate, problem, verdict)
    if game.coalitions.number == 1:
        return CoreClaim(problem, payoff, verdict, None, Step([], [], (), {}), within_error)
    step = read_collection(certificate, game.coalitions, has_weights=verdict in ABOUT_THE_GAME)
    excess = certificate["excess"].rational()
    return CoreClaim(problem, payoff, verdict, excess, step, within_error)
