"""The core and the least core. The checker has not seen these claims yet.

Both are those of the plain game: constraints, bounds and excess weights play no part.
"""

from concurrent.futures import Executor
from dataclasses import replace
from fractions import Fraction

from exactnuc.base.exact.rationals import Vector
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem


def plain_problem(game: Game, executor: Executor | None = None) -> Problem:
    return Problem(replace(game, constraints=()), Concept(pre=True), executor)


def find_least_core(game: Game, executor: Executor | None = None) -> CoreClaim:
    """The prenucleolus is in the least core, and its first step proves that."""
    return _least_core(find_nucleolus(plain_problem(game, executor)))


def least_core_from(claim: NucleolusClaim) -> CoreClaim:
    """The prenucleolus is solved only if the claim does not show the least core."""
    # A first step that needs no bound shows that no efficient payoff does better.
    if _has_plain_step(claim) and not claim.steps[0].bound_weights:
        return _least_core(claim)
    return find_least_core(claim.game)


def place_in_core(game: Game, payoff: Vector, executor: Executor | None = None) -> CoreClaim:
    """Judge a payoff, given in the user's signs."""
    problem = plain_problem(game, executor)
    if game.coalitions.grand == 1:
        return CoreClaim(problem.game, payoff, None, ())
    point = problem.signed(payoff)
    worst = problem.oracle.worst_proper(point)
    return CoreClaim(problem.game, payoff, problem.excess(point, worst), (worst,))


def place_from(claim: NucleolusClaim, executor: Executor | None = None) -> CoreClaim:
    """Judge the claim's payoff, with no search if the claim shows its largest excess."""
    if _has_plain_step(claim) and not claim.game.coalitions.has_miniatures:
        step = claim.steps[0]
        return CoreClaim(claim.game, claim.payoff, step.excess, step.coalitions[:1])
    return place_in_core(claim.game, claim.payoff, executor)


def _has_plain_step(claim: NucleolusClaim) -> bool:
    return bool(claim.steps) and not claim.game.constraints and claim.concept.weights is None


def _least_core(claim: NucleolusClaim) -> CoreClaim:
    """The first step, unless a miniature of N has more excess. No step looks at those."""
    among = claim.game.coalitions
    if among.has_miniatures:
        worst = place_in_core(claim.game, claim.payoff)
        if not claim.steps or worst.excess != claim.steps[0].excess:
            weight = Fraction(among.headcount(among.grand), among.headcount(worst.coalitions[0]))
            return replace(worst, weights=(weight,))
    if not claim.steps:
        return CoreClaim(claim.game, claim.payoff, None, (), ())
    step = claim.steps[0]
    return CoreClaim(claim.game, claim.payoff, step.excess, step.coalitions, step.weights)
