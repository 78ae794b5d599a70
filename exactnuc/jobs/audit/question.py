"""One audit's question, as each diagnosis sees it."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.oracle import ExcessWeights
from exactnuc.jobs.tolerances import ClaimedPayoff
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem


@dataclass(frozen=True)
class Question:
    """Is this payoff that concept of that game? `dataclasses.replace` gives it misread."""

    game: Game
    concept: Concept
    claimed: ClaimedPayoff
    executor: Executor | None = None

    @classmethod
    def of(
        cls,
        game: Game,
        concept: Concept,
        payoff: object,
        tolerance: object = None,
        executor: Executor | None = None,
        floats: object = False,
    ) -> "Question":
        claimed = ClaimedPayoff.read(payoff, game.players, tolerance, floats)
        return cls(game, concept, claimed, executor)

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.game, self.concept, self.executor)

    @property
    def name(self) -> str:
        """Such as 'nucleolus within the constraints'."""
        return self.concept.name_within(self.game.constraints)

    def with_bounds(self, bounded: bool) -> "Question":
        return replace(self, concept=replace(self.concept, pre=not bounded))

    def with_weights(self, weights: ExcessWeights | None) -> "Question":
        return replace(self, concept=replace(self.concept, weights=weights))

    def answer(self) -> Vector | None:
        """The proved answer, or None where this reading of the question has none."""
        try:
            return find_nucleolus(self.problem).payoff
        except InputError:
            return None

    def may_add_up(self, total: Fraction | None = None) -> bool:
        """False only if the claim fits no payoff with this total, v(N) by default.

        That spares solving for one.
        """
        shares, worth = self.claimed.shares, self.game.characteristic
        if total is None:
            total = self.game.grand_value
        # A default tolerance is at most 5% of the answer's scale, so an answer that fits has a
        # scale below twice the claim's, or else is all zeros.
        scale = 2 * max(map(abs, shares))
        if total == 0:
            scale = max(scale, worth.magnitude(self.executor))
        whole = self.game.coalitions.whole
        allowances = filter(None, [self.claimed.allowance(scale), self.claimed.as_nearest(scale)])
        return any(abs(whole(shares) - total) <= whole(each.tolerances) for each in allowances)

    def fits(self, answer: Vector | None) -> bool:
        return answer is not None and self.claimed.fits(self.game, answer)
