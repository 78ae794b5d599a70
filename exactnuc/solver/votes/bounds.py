"""Votes with many states, proved by a bound on every excess in place of a search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import prod

from exactnuc.base.exact.linear import Numbers
from exactnuc.base.exact.rationals import Vector, primitive
from exactnuc.claims.steps import Improvement, Witness
from exactnuc.games.counts.rule import Bundle, CountedRule
from exactnuc.games.game import Game
from exactnuc.games.masks import picked
from exactnuc.games.players import MAX_PLAYERS, player_names
from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS
from exactnuc.games.rules.voting import Voting
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome, Round
from exactnuc.solver.problem import Problem
from exactnuc.solver.votes.proportional import proportional_outcome, proportional_payoffs
from exactnuc.solver.votes.vetoes import closed_form

# A search costs more with the states, and its linear programmes with the players.
_FEW_STATES = 100_000
_FEW_PLAYERS = 60


def bounded_proofs(
    problem: Problem, wanted: Vector | None = None
) -> Iterator[tuple[Vector, Outcome]]:
    """The nucleolus with its steps, if a bound proves it; and only if it is `wanted`, if given."""
    vote = problem.game.characteristic
    if isinstance(vote, CountedRule):
        yield from _proofs_with_counts(problem, vote, wanted)
    if not isinstance(vote, Voting) or problem.concept.weights or _is_quickly_searched(vote):
        return

    def is_candidate(payoff: Vector) -> bool:
        return wanted in (None, payoff) and problem.breach(payoff) is None

    if (known := closed_form(problem, vote)) is not None:
        if is_candidate(known[0]):
            yield known
        return
    for proportional in proportional_payoffs(vote):
        payoff = proportional.payoff
        if is_candidate(payoff) and (outcome := proportional_outcome(problem, vote, proportional)):
            yield payoff, outcome


def _proofs_with_counts(
    problem: Problem, rule: CountedRule, wanted: Vector | None
) -> Iterator[tuple[Vector, Outcome]]:
    """Counts must not lose a proof that the list of every player has."""
    if not isinstance(rule.bundled, Voting) or _is_quickly_searched(rule.bundled):
        return
    if problem.game.constraints or sum(problem.coalitions.counts) > MAX_PLAYERS:
        return
    written = WrittenOut(problem, rule)
    for payoff, outcome in bounded_proofs(written.problem, wanted and written.spread(wanted)):
        yield written.by_type(payoff), written.on_profiles(payoff, outcome)


def _is_quickly_searched(vote: Voting) -> bool:
    states = vote.size * prod(rule.whole.quota + 1 for rule in vote.rules)
    return vote.size <= (_FEW_PLAYERS if states <= _FEW_STATES else MAX_LISTED_PLAYERS)


def improvement_by_bound(problem: Problem, payoff: Vector) -> Improvement | None:
    """The move from another feasible payoff to the nucleolus, if a bound proves that one.

    Take the first step with a coalition whose total the move changes. The step is balanced, so the
    move raises the total of one of them. No coalition whose total changes ends above that step.
    """
    for nucleolus, outcome in bounded_proofs(problem):
        move = [true - share for true, share in zip(nucleolus, payoff, strict=True)]
        direction = primitive(move)
        for step in outcome.steps:
            gain, coalition = max(
                (sum(problem.coalitions.parts(s, direction)), s) for s in step.coalitions
            )
            if gain > 0:
                distance = max(move) / max(direction)
                witness = Witness(coalition, step.excess)
                return Improvement(tuple(map(Fraction, direction)), distance, witness)
    return None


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
