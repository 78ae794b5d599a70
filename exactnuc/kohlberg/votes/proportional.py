"""At x = w / W no excess is above 1 − q / W. It is enough to balance coalitions that attain that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from exactnuc.concept import Concept
from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import picked
from exactnuc.games.game import Game
from exactnuc.games.oracle import LevelOracle
from exactnuc.games.types.proportional import Proportional, costs_at_least, reduced
from exactnuc.games.types.voting import Voting
from exactnuc.kohlberg import circuits
from exactnuc.kohlberg.outcome import Outcome, Round
from exactnuc.kohlberg.votes.subset_sums import ExactQuotas
from exactnuc.problem import Problem

_FIRST_SAMPLE = 3  # coalitions for each player; fewer than 2 are seldom balanced
_MAX_SAMPLES = 4


class _SampleExhausted(Exception):
    """Nothing is known: the level may have coalitions that were not drawn."""


def proportional_payoffs(vote: Voting) -> Iterator[Proportional]:
    """Each rule's, if no alternative can be met for less than that rule can."""
    for rule in dict.fromkeys(reduced(rule.whole) for rule in vote.rules):
        if sum(rule.weights) >= rule.quota:
            found = Proportional(rule)
            payoff = found.payoff
            if all(
                any(costs_at_least(each.whole, payoff, found.price) for each in rules)
                for rules in vote.alternatives
            ):
                yield found


def proportional_outcome(problem: Problem, vote: Voting, found: Proportional) -> Outcome | None:
    """One step, which uses no bound or constraint. None if the coalitions drawn do not make one."""
    step = _balanced_level(vote, found)
    if step is None:
        return None
    unused = (Fraction(0),) * len(problem.tight_inequalities(found.payoff))
    return Outcome([replace(step, identity=replace(step.identity, inequality_weights=unused))])


@lru_cache(maxsize=4)  # An audit asks several times.
def _balanced_level(vote: Voting, found: Proportional) -> Round | None:
    game = Game(tuple(map(str, range(vote.size))), vote.kind, vote)
    try:
        outcome = circuits.run(
            Problem(game, Concept(pre=True)), found.payoff, oracle=_SampledLevel(vote, found)
        )
    except _SampleExhausted:
        return None
    return Round(1 - found.price, outcome.kept, outcome.steps[-1].identity)


class _SampledLevel(LevelOracle):
    """Winners that meet the quota exactly. They attain the bound, and so are always the worst."""

    def __init__(self, vote: Voting, found: Proportional) -> None:
        self._vote, self._rule = vote, found.rule
        self._source = ExactQuotas(found.rule)
        self._drawn: dict[int, None] = {}
        self._samples = 0

    def _draw(self) -> None:
        self._samples += 1
        if self._samples > _MAX_SAMPLES:
            raise _SampleExhausted
        known = len(self._drawn)
        for coalition in self._source.draw(_FIRST_SAMPLE * self._vote.size):
            weight = sum(picked(coalition, self._rule.weights))
            if weight == self._rule.quota and self._vote.value(coalition):
                self._drawn[coalition] = None
        if len(self._drawn) == known:
            raise _SampleExhausted

    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        # All of them: one large programme is quicker than several.
        while not (found := [s for s in self._drawn if sum(picked(s, normal))]):
            self._draw()
        return found

    def tied_not_improved(
        self,
        payoff: Vector,
        normal: Sequence[int],
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        while True:
            outside = self.worst(payoff, normal, count)
            if found := [s for s in outside if sum(picked(s, direction)) <= 0]:
                return found
            self._draw()
