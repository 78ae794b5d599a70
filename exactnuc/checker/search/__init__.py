"""The choice of a way to search a game's coalitions."""

from dataclasses import dataclass

from ..errors import limit
from ..problem import Problem
from . import plain, shapley
from .questions import Answers, Progress, Request

MAX_SMALL_PLAYERS = 6


@dataclass(frozen=True)
class Search:
    """A small game gets the plain loop, and so does any game if `is_plain`."""

    is_plain: bool = False
    progress: Progress | None = None

    def answer(self, request: Request) -> Answers:
        """The answers, which do not depend on the method."""
        progress = self.progress or (lambda done, total: None)
        if self.is_plain or request.problem.game.coalitions.number < 2**MAX_SMALL_PLAYERS:
            return plain.answer(request, progress)
        from .. import accelerators

        return accelerators.answer(request, progress)

    def shapley_value(self, problem: Problem) -> shapley.ShapleyValue:
        """The Shapley value, which does not depend on the method."""
        progress = self.progress or (lambda done, total: None)
        limit(problem.game.size, shapley.MAX_PLAYERS, "players in a Shapley value")
        if self.is_plain or problem.game.size <= MAX_SMALL_PLAYERS:
            return shapley.shapley_value(problem.game, progress)
        from ..accelerators.shapley import shapley_value

        return shapley_value(problem, progress)
