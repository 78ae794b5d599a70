"""Finding the nucleolus. Floats propose it; whatever they do, only a proved payoff is returned.

All routes solve the sequence of LPs of Maschler, Peleg and Shapley (1979): a small table's with
every row at once, and the others with row generation.
A round fixes only the rows of positive dual weight, and later rounds pass over the span of those
fixed, as in Nguyen's criterion: so there are at most n − 1 rounds.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from exactnuc.base.errors import InternalError, NoImputationError
from exactnuc.base.exact.rationals import Vector, primitive
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Violation, Witness
from exactnuc.games.table.scan import SmallTableOracle
from exactnuc.solver.listed import determined, narrowed
from exactnuc.solver.lp.exact import exact_nucleolus
from exactnuc.solver.lp.floats import propose_rounds, refine_rounds
from exactnuc.solver.lp.rounds import Round, payoff_from
from exactnuc.solver.lp.small import small_nucleolus
from exactnuc.solver.no_imputation import no_imputation_message
from exactnuc.solver.problem import Problem
from exactnuc.solver.verification import (
    evidence_on,
    proof_of,
    require_algorithm,
    require_feasible_constraints,
)
from exactnuc.solver.votes.bounds import bounded_proofs

_MAX_REFINEMENTS = 3


def find_nucleolus(problem: Problem, algorithm: int | None = None) -> NucleolusClaim:
    """The nucleolus with its proof. The checker has not seen the claim yet."""
    require_algorithm(algorithm, problem.coalitions)
    if algorithm is None and (listed := narrowed(problem)):
        among_few = find_nucleolus(listed.problem)
        if all(step.excess <= 0 for step in among_few.steps):
            return replace(among_few, game=problem.game, split=listed.split)
    require_feasible_constraints(problem)
    problem = determined(problem)
    if problem.lacks_imputation:
        raise NoImputationError(no_imputation_message(problem))
    for payoff, rounds in _candidates(problem):
        hints = [found.coalitions for found in rounds]
        if (claim := proof_of(problem, problem.signed(payoff), algorithm, hints)) is not None:
            return claim
    raise InternalError("the exact solver's payoff fails Kohlberg's criterion")


def prove_or_refute(
    problem: Problem, payoff: Vector, algorithm: int | None = None
) -> NucleolusClaim:
    """Judge a payoff, given in the user's signs. The checker has not seen the claim yet."""
    if algorithm is not None or (listed := narrowed(problem)) is None:
        return evidence_on(determined(problem), payoff, algorithm)
    few, point = listed.problem, problem.signed(payoff)
    blocker = few.oracle.worst_proper(point) if few.size > 1 else None
    if few.breach(point) or blocker is None or few.excess(point, blocker) <= 0:
        return replace(evidence_on(few, payoff), game=problem.game, split=listed.split)
    # The listed coalitions speak for all only inside the core, so go all the way to the answer.
    answer = find_nucleolus(problem)
    if answer.split is None:
        return evidence_on(problem, payoff)
    move = [true - share for true, share in zip(answer.payoff, payoff, strict=True)]
    direction = tuple(map(Fraction, primitive(move)))
    witness = Witness(blocker, answer.steps[0].excess)
    violation = Violation.move(direction, max(move) / max(direction), witness)
    return replace(answer, payoff=payoff, steps=(), violation=violation)


def _candidates(problem: Problem) -> Iterator[tuple[Vector, list[Round]]]:
    """Payoffs in profit form, the cheapest to find first, each with the rounds that led to it.

    The last one is certain to be the nucleolus.
    """
    for bounded, _ in bounded_proofs(problem):
        yield bounded, []
    if isinstance(problem.oracle, SmallTableOracle) and not problem.game.constraints:
        yield small_nucleolus(problem, problem.oracle)
        return
    yield from proposals(problem)
    rounds, seeds = propose_rounds(problem)
    for refinements in range(_MAX_REFINEMENTS + 1):
        if rounds is None or (payoff := payoff_from(problem, rounds)) is None:
            break
        yield payoff, rounds
        if refinements < _MAX_REFINEMENTS:
            rounds, tight = refine_rounds(problem, payoff, rounds)
            seeds += tight
    yield exact_nucleolus(problem, seeds)


def proposals(problem: Problem) -> Iterator[tuple[Vector, list[Round]]]:
    """The payoff of the game's closed form, if it has one that is feasible here."""
    proposal = None if problem.concept.weights else problem.game.characteristic.proposal()
    if proposal and problem.breach(payoff := problem.signed(proposal.payoff)) is None:
        yield payoff, [Round(level, []) for level in proposal.levels]
