"""The search of a game's coalitions: the plain loop, and the choice of it or an accelerator."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import factorial

from .coalitions import Coalition, Coalitions, Span, total
from .games.game import Game, Rule
from .games.listed import Partition
from .problem import (
    Answers,
    Problem,
    Progress,
    Question,
    Request,
    ShapleyValue,
    all_found,
    orders_before,
)
from .reading import limit

MAX_PLAYERS = 30
PLAIN_METHOD = "a plain loop over all coalitions"
PLAIN_LIST_METHOD = "a plain loop over the listed coalitions"


def limit_plain_loop(among: Coalitions) -> None:
    """It takes any game that lists its coalitions, and others of a size that it can finish."""
    if among.listed is None:
        limit(len(among.counts), MAX_PLAYERS, "players in the plain loop")
        limit(among.number + 1, 2**MAX_PLAYERS, "coalitions in the plain loop")


def plain_loop(request: Request, progress: Progress) -> Answers:
    """worst(x, z) from its definition: read each value once, and put it to every question.

    `done` counts the sets so far, the empty one too. N comes last, where `done` reaches `end`.
    """
    problem = request.problem
    game = problem.game
    end = game.coalitions.number + 1
    limit_plain_loop(game.coalitions)
    payoffs = {question.x for question in request.questions}
    values = {}
    worst = [question.floor for question in request.questions]
    with game.listing() as listing:
        for done, (coalition, value) in enumerate(zip(game.coalitions, listing, strict=True), 2):
            if coalition in request.wanted:
                values[coalition] = value
            excesses = {x: problem.excess(coalition, value, x) for x in payoffs}
            for k, question in enumerate(request.questions):
                if total(question.z, coalition) != 0 or (question.asks_all_but_n and done < end):
                    excess = excesses[question.x]
                    so_far = worst[k]
                    if so_far is None or excess > so_far:
                        worst[k] = excess
            if done % 2**12 == 0 or done == end:
                progress(done, end)
    method = PLAIN_METHOD if game.coalitions.listed is None else PLAIN_LIST_METHOD
    return Answers(values, all_found(worst), method)


def plain_shapley_value(game: Game, progress: Progress) -> ShapleyValue:
    """Player i gets Σ s! (n − s − 1)! / n! · (v(S ∪ {i}) − v(S)), over the S without i."""
    n = game.size
    orders = orders_before(n)
    sums = [Fraction(0)] * n
    with game.listing() as listing:
        for done, (coalition, value) in enumerate(zip(game.coalitions, listing, strict=True), 2):
            for player in range(n):
                if player in coalition:  # Here the coalition is S ∪ {i}.
                    sums[player] += orders[len(coalition) - 1] * value
                else:
                    sums[player] -= orders[len(coalition)] * value
            if done % 2**12 == 0 or done == 2**n:
                progress(done, 2**n)
    shares = tuple(each / factorial(n) for each in sums)
    return ShapleyValue(shares, PLAIN_METHOD)


@dataclass(frozen=True)
class Search:
    """The choice of a method. A small game gets the plain loop, and so does any if `is_plain`.

    A game is small if it has no more coalitions than `small_players` players have.
    """

    small_players: int
    is_plain: bool = False
    progress: Progress | None = None

    def takes_plain_loop(self, game: Game) -> bool:
        """Whether the game is searched with no accelerator."""
        is_small = game.coalitions.number < 2**self.small_players
        return self.is_plain or is_small or isinstance(game.function, Partition)

    def answer(self, request: Request) -> Answers:
        """The answers, which do not depend on the method."""
        progress = self.progress or (lambda done, total: None)
        rule = request.problem.game.function
        if self.is_plain and isinstance(rule, Rule) and not request.questions:
            # One type of 10^9 players needs no step, and its profiles would take hours to visit.
            values = {coalition: rule.value(coalition) for coalition in request.wanted}
            return Answers(values, [], "the rule alone, with no search")
        if self.takes_plain_loop(request.problem.game):
            return plain_loop(request, progress)
        from . import accelerators

        return accelerators.answer(request, progress)

    def for_another_game(self) -> "Search":
        """The same choice of method, with nothing remembered."""
        return Search(self.small_players, self.is_plain, self.progress)

    def shapley_value(self, problem: Problem) -> ShapleyValue:
        """The Shapley value, which does not depend on the method."""
        progress = self.progress or (lambda done, total: None)
        limit(problem.game.size, MAX_PLAYERS, "players in a Shapley value")
        if self.takes_plain_loop(problem.game):
            return plain_shapley_value(problem.game, progress)
        from .accelerators.shapley import shapley_value

        return shapley_value(problem, progress)

    def fills_space(self, among: Coalitions, span: Span, coalitions: Sequence[Coalition]) -> bool:
        """True only if a shortcut shows that the span and the coalitions have rank n."""
        if self.is_plain:
            # The plain loop would refuse such a game, but only after a very long elimination.
            limit_plain_loop(among)
            return False
        from .accelerators.rank import fills_space

        return fills_space(span, coalitions)


Key = tuple[tuple[int, ...], int, tuple[int, ...], Fraction | None, bool]


def key_of(question: Question) -> Key:
    """What a shared search remembers a question by. Equal questions have equal keys."""
    x = question.x
    return x.numerators, x.denominator, question.z, question.floor, question.asks_all_but_n


@dataclass(frozen=True)
class SharedSearch(Search):
    """The search for several certificates of one game: what is answered once stays answered.

    Only `require_all_valid` uses it. A single certificate never comes here. A `split` narrows a
    game to other coalitions and values, so what is known with one is kept apart.
    """

    known: dict[bool, tuple[dict[Coalition, Fraction], dict[Key, Fraction]]] = field(
        default_factory=dict
    )

    def answer(self, request: Request) -> Answers:
        """Only the answers about unweighted excesses are kept."""
        concept = request.problem.concept
        if concept.is_per_capita or concept.listed_weights is not None:
            return super().answer(request)
        is_listed = request.problem.game.coalitions.listed is not None
        values, worst = self.known.setdefault(is_listed, ({}, {}))
        keys = [key_of(question) for question in request.questions]
        if request.wanted <= values.keys() and set(keys) <= worst.keys():
            return Answers(values, [worst[key] for key in keys], "an earlier search")
        answers = super().answer(request)
        values.update(answers.values)
        worst.update(zip(keys, answers.worst, strict=True))
        return answers
