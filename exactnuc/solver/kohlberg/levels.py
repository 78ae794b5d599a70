"""The level of largest excess outside a span, known by a sample and never listed."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Ratio, Vector, primitive
from exactnuc.solver.problem import Problem


class Level(NamedTuple):
    """The coalitions outside a span that have the largest excess.

    Attributes:
        sample: Some of them.
        not_improved_by: Gives more of them, whose totals a direction does not raise. It gives none
            only if there is none.
    """

    excess: Fraction
    sample: list[int]
    not_improved_by: Callable[[Vector], list[int]]


class Levels:
    """Asks the game's oracle for the levels at one payoff.

    A hint is a set of coalitions that the solver has found to belong together. Its members in the
    level make a better sample than the oracle's. The level's excess always comes from the oracle.
    """

    def __init__(self, problem: Problem, payoff: Vector, hints: Sequence[Sequence[int]]) -> None:
        self._among, self._oracle, self._payoff = problem.coalitions, problem.oracle, payoff
        self._hints = list(map(self._by_excess, hints))

    def _by_excess(self, coalitions: Sequence[int]) -> dict[Ratio, list[int]]:
        found: dict[Ratio, list[int]] = {}
        for coalition in dict.fromkeys(coalitions):
            excess = self._oracle.excess(self._payoff, coalition)
            found.setdefault(excess.as_integer_ratio(), []).append(coalition)
        return found

    def worst_outside(self, span: Span) -> Level:
        oracle, payoff, null_basis = self._oracle, self._payoff, span.null_basis
        batch = 2 * len(null_basis) + 2
        # With hints, one coalition is enough to show the excess.
        sample = oracle.worst(payoff, null_basis, 1 if self._hints else batch)
        excess = oracle.excess(payoff, sample[0])
        if self._hints:
            sample = self._hinted(excess, span) or oracle.worst(payoff, null_basis, batch)

        def not_improved_by(direction: Vector) -> list[int]:
            return oracle.tied_not_improved(payoff, null_basis, excess, primitive(direction), batch)

        return Level(excess, sorted(sample), not_improved_by)

    def _hinted(self, excess: Fraction, span: Span) -> list[int]:
        """The level's members in the first hint that has any."""
        key = excess.as_integer_ratio()
        for hint in self._hints:
            if key in hint and (members := self._among.outside(span, hint[key])):
                return members
        return []
