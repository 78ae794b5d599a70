"""One audit's question, as each diagnosis sees it."""

from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactnuc.api import solve, verify
from exactnuc.auditing.tolerances import ClaimedPayoff
from exactnuc.errors import InputError
from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import grand_coalition
from exactnuc.games.game import Game
from exactnuc.problem import Problem
from exactnuc.results import Result


@dataclass(frozen=True)
class Question:
    """A game, a concept and a claim. `dataclasses.replace` gives the question misread."""

    game: Game
    claim: ClaimedPayoff
    pre: bool = False
    per_capita: bool = False
    excess_weights: Game | None = None
    executor: Executor | None = None

    @property
    def concept(self) -> str:
        name = "prenucleolus" if self.pre else "nucleolus"
        if self.per_capita:
            return f"per-capita {name}"
        return name if self.excess_weights is None else f"weighted {name}"

    @property
    def _options(self) -> dict[str, Any]:
        return {
            "pre": self.pre,
            "per_capita": self.per_capita,
            "excess_weights": self.excess_weights,
            "executor": self.executor,
        }

    def problem(self) -> Problem:
        return Problem.of(self.game, **self._options)

    def solved(self, algorithm: int | None = None, check: bool = False) -> Result:
        return solve(self.game, algorithm=algorithm, check=check, **self._options)

    def verified(self, algorithm: int | None, check: bool) -> Result:
        shares = self.claim.shares
        return verify(self.game, shares, algorithm=algorithm, check=check, **self._options)

    def answer(self) -> Vector | None:
        """The proved answer, or None where this reading of the question has none."""
        try:
            return self.solved().payoff
        except InputError:
            return None

    def may_add_up(self, total: Fraction | None = None) -> bool:
        """False only if the claim fits no payoff with this total, v(N) by default.

        That spares solving for one.
        """
        shares, worth = self.claim.shares, self.game.characteristic
        if total is None:
            total = worth.value(grand_coalition(worth.size))
        # A default tolerance is at most 2% of the answer's scale, so an answer that fits has a
        # scale below twice the claim's, or else is all zeros.
        scale = 2 * max(map(abs, shares))
        if total == 0:
            scale = max(scale, worth.magnitude(self.executor))
        return abs(sum(shares) - total) <= sum(self.claim.tolerances(scale))

    def fits(self, answer: Vector | None) -> bool:
        return answer is not None and self.claim.fits(self.game, answer)
