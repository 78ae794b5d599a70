"""Votes with many states, proved by a bound on every excess in place of a search."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import prod
from typing import TypeVar

from exactnuc.base.exact.rationals import Vector, primitive
from exactnuc.claims.steps import Step, Violation, Witness
from exactnuc.games.counts.rule import CountedRule
from exactnuc.games.game import Game
from exactnuc.games.masks import picked
from exactnuc.games.players import MAX_PLAYERS, player_names
from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS, Bundle
from exactnuc.games.rules.voting import Voting
from exactnuc.solver.problem import Problem
from exactnuc.solver.votes.proportional import proportional_outcome, proportional_payoffs
from exactnuc.solver.votes.vetoes import closed_form

# A search costs more with the states, and its linear programmes with the players.
_FEW_STATES = 100_000
_FEW_PLAYERS = 60

Key = TypeVar("Key")
Steps = Sequence[Step[Fraction]]


def bounded_proofs(
    problem: Problem, wanted: Vector | None = None
) -> Iterator[tuple[Vector, Steps]]:
    """The nucleolus with its steps, if a bound proves it; and only if it is `wanted`, if given."""
    vote = problem.game.characteristic
    if isinstance(vote, CountedRule):
        yield from _proofs_with_counts(problem, vote, wanted)
    if not isinstance(vote, Voting) or problem.concept.weights or _is_quickly_searched(vote):
        return

    def is_candidate(payoff: Vector) -> bool:
        return wanted in (None, payoff) and problem.breach(payoff) is None

    if (known := closed_form(problem, vote)) is not None:
        payoff, outcome = known
        if is_candidate(payoff):
            yield payoff, outcome.steps
        return
    for proportional in proportional_payoffs(vote):
        payoff = proportional.payoff
        if is_candidate(payoff) and (found := proportional_outcome(problem, vote, proportional)):
            yield payoff, found.steps


def _proofs_with_counts(
    problem: Problem, rule: CountedRule, wanted: Vector | None
) -> Iterator[tuple[Vector, Steps]]:
    """Counts must not lose a proof that the list of every player has."""
    if not isinstance(rule.bundled, Voting) or _is_quickly_searched(rule.bundled):
        return
    if problem.game.constraints or sum(problem.coalitions.counts) > MAX_PLAYERS:
        return
    written = WrittenOut(problem, rule)
    for payoff, steps in bounded_proofs(written.problem, wanted and written.spread(wanted)):
        yield written.by_type(payoff), written.on_profiles(steps)


def _is_quickly_searched(vote: Voting) -> bool:
    states = vote.size * prod(rule.whole.quota + 1 for rule in vote.rules)
    return vote.size <= (_FEW_PLAYERS if states <= _FEW_STATES else MAX_LISTED_PLAYERS)


def improvement_by_bound(problem: Problem, payoff: Vector) -> Violation | None:
    """The move from another feasible payoff to the nucleolus, if a bound proves that one.

    Take the first step with a coalition whose total the move changes. The step is balanced, so the
    move raises the total of one of them. No coalition whose total changes ends above that step.
    """
    for nucleolus, steps in bounded_proofs(problem):
        move = [true - share for true, share in zip(nucleolus, payoff, strict=True)]
        direction = primitive(move)
        for step in steps:
            gain, coalition = max(
                (sum(problem.coalitions.parts(s, direction)), s) for s in step.coalitions
            )
            if gain > 0:
                distance = max(move) / max(direction)
                witness = Witness(coalition, step.excess)
                return Violation.move(tuple(map(Fraction, direction)), distance, witness)
    return None


@dataclass(frozen=True)
class WrittenOut:
    """A vote with counts and no constraints, proved as the vote that lists every player.

    Adding up each type's entries turns that proof into one on profiles. The identities add up to
    the counts, the rank stays full, and a profile outside the span is that of a coalition outside
    it.
    """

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

    def on_profiles(self, steps: Steps) -> Steps:
        members = [self.counted.coalitions.alone(owner) for owner in self._owners]
        kept: list[tuple[int, int]] = []  # each coalition so far, as its step and its profile
        found = []
        for number, step in enumerate(steps):
            profiles = [sum(picked(coalition, members)) for coalition in step.coalitions]
            kept += [(number, profile) for profile in profiles]
            weights = tuple(_added_by(kept, step.weights).values())
            types = [self._owners[player - 1] + 1 for player in step.bound_weights]
            on_bounds = _added_by(types, step.bound_weights.values())
            found.append(Step(step.excess, tuple(dict.fromkeys(profiles)), weights, on_bounds))
        return found


def _added_by(keys: Sequence[Key], weights: Iterable[Fraction]) -> dict[Key, Fraction]:
    """The total weight of each key, in order of first appearance."""
    totals = dict.fromkeys(keys, Fraction(0))
    for key, weight in zip(keys, weights, strict=True):
        totals[key] += weight
    return totals
