"""A vote with counts, proved as the vote that lists every player.

Adding up each type's entries turns that proof into one on profiles. The identities add up to the
counts, the rank stays full, and a profile outside the span is that of a coalition outside it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from exactnuc.exact.linear import Numbers
from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import picked
from exactnuc.games.counted.rule import Bundle, CountedRule
from exactnuc.games.game import Game
from exactnuc.games.players import player_names
from exactnuc.kohlberg.outcome import BalancingWeights, Outcome, Round
from exactnuc.problem import Problem


@dataclass(frozen=True)
class WrittenOut:
    """`counted` has no constraints."""

    counted: Problem
    rule: CountedRule

    @cached_property
    def _owners(self) -> list[int]:
        counts = self.counted.coalitions.counts
        return [owner for owner, count in enumerate(counts) for _ in range(count)]

    @cached_property
    def problem(self) -> Problem:
        vote = self.rule.with_players([Bundle(owner, 1) for owner in self._owners])
        return Problem(Game(player_names(None, vote.size), vote.kind, vote), self.counted.concept)

    def spread(self, payoff: Vector) -> Vector:
        return tuple(payoff[owner] for owner in self._owners)

    def by_type(self, nucleolus: Vector) -> Vector:
        return tuple(nucleolus[end - 1] for end in accumulate(self.counted.coalitions.counts))

    def on_profiles(self, nucleolus: Vector, outcome: Outcome) -> Outcome:
        members = [self.counted.coalitions.alone(owner) for owner in self._owners]
        tight = [self._owners[x.number - 1] for x in self.problem.tight_inequalities(nucleolus)]
        kept: list[tuple[int, int]] = []  # each coalition so far, as its step and its profile
        steps = []
        for number, step in enumerate(outcome.steps):
            profiles = [sum(picked(coalition, members)) for coalition in step.coalitions]
            kept += [(number, profile) for profile in profiles]
            identity = BalancingWeights(
                _added_by(kept, step.identity.weights),
                _added_by(tight, step.identity.inequality_weights),
            )
            steps.append(Round(step.excess, list(dict.fromkeys(profiles)), identity))
        return Outcome(steps)


def _added_by(keys: Sequence[object], weights: Numbers) -> Vector:
    """The total weight of each key, in order of first appearance."""
    totals = dict.fromkeys(keys, Fraction(0))
    for key, weight in zip(keys, weights, strict=True):
        totals[key] += weight
    return tuple(totals.values())
