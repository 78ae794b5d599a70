"""The core is, or is not, empty; or a payoff lies inside it, or outside."""

from dataclasses import dataclass
from fractions import Fraction

from ..coalitions import Additive, Span, Vector
from ..games.values_file import Sources
from ..problem import Concept, Problem, Question, Request, Values, read_game, read_reading_order
from ..reading import Field, require
from ..search import Search
from .nucleolus import Step, check_balance, check_excess, check_largest, check_signs

ABOUT_THE_GAME = ("non-empty", "empty")
ABOUT_THE_PAYOFF = ("inside", "outside")


@dataclass(frozen=True)
class CoreClaim:
    """The witness is a first step with no bounds. With one player it has no excess."""

    problem: Problem
    payoff: Vector
    verdict: str
    excess: Fraction | None
    step: Step

    def check(self, search: Search) -> set[str]:
        """Excess and Largest hold, so `excess` is the largest but N's. And the verdict holds."""
        problem = self.problem
        among = problem.game.coalitions
        x = Additive.of(self.payoff)
        wanted = {among.grand, *self.step.coalitions}
        questions = []
        if self.excess is not None:
            z = Span.of_grand_coalition(among.counts).packed()
            questions.append(Question(x, z, self.excess, asks_all_but_n=among.has_miniatures))
        answers = search.answer(Request(problem, wanted, questions))
        if self.excess is not None:
            check_excess(problem, answers.values, x, self.step, self.excess)
            check_largest(answers.worst[0], self.excess)
        if self.verdict in ABOUT_THE_GAME:
            self.check_least(answers.values)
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


def read_core(certificate: Field, sources: Sources) -> CoreClaim:
    """The game has no constraints, and no coalition is N. One player has no witness.

    `weights` is present exactly when the verdict is about the game.
    """
    game = read_game(certificate["game"], sources)
    require(not game.constraints, "the game of a core claim has no constraints")
    problem = Problem(game, Concept(has_bounds=False), read_reading_order(certificate, game))
    n = game.size
    payoff = certificate["payoff"].vector(n)
    verdict = certificate["verdict"].one_of(ABOUT_THE_GAME + ABOUT_THE_PAYOFF)
    if game.coalitions.number == 1:
        return CoreClaim(problem, payoff, verdict, None, Step([], [], (), {}))
    coalitions = [game.coalitions.read(each) for each in certificate["coalitions"].each()]
    require(game.coalitions.grand not in coalitions, "a coalition is N")
    weights = certificate["weights"].vector(len(coalitions)) if verdict in ABOUT_THE_GAME else ()
    step = Step(coalitions, coalitions, weights, {})
    return CoreClaim(problem, payoff, verdict, certificate["excess"].rational(), step)
