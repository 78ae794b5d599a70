"""The core and the least core. The checker has not seen these claims yet.

Both are those of the plain game: constraints, bounds and excess weights play no part.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from fractions import Fraction

from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.claims.core import CoreClaim, Objection, WithinError
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Step
from exactnuc.games.coalitions import Capability
from exactnuc.games.game import Game
from exactnuc.games.noise import Extreme, StatedError
from exactnuc.games.players import sign_of
from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS
from exactnuc.solver.kohlberg.outcome import Outcome
from exactnuc.solver.listed import narrowed, with_first_anchors
from exactnuc.solver.lp.exact import exact_rounds
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem


def find_least_core(game: Game, executor: Executor | None = None) -> CoreClaim:
    """A payoff in the least core, with the balanced collection that proves its value.

    The payoff is the prenucleolus, which is unique. But the first round of the search for it shows
    the least core already, so a game that is dear to search stops there, at whichever payoff.
    So does a restricted game that lacks some singletons, as it may have no prenucleolus.
    """
    problem = Problem.plain(game, executor)
    is_unique = game.coalitions.offers(Capability.OWN_VALUES)
    if (is_unique and not game.characteristic.is_dear_to_search) or problem.size == 1:
        claim = find_nucleolus(problem)
        return replace(_least_core(problem.game, claim.payoff, claim.steps), split=claim.split)
    first = next(exact_rounds(with_first_anchors(problem)))
    outcome = Outcome(problem, first.payoff)
    outcome.add_plain_step(first.level, first.fixed.coalitions, first.duals)
    return _least_core(problem.game, problem.signed(first.payoff), outcome.steps)


def least_core_from(claim: NucleolusClaim) -> CoreClaim:
    """The prenucleolus is solved only if the claim does not show the least core."""
    # A first step that needs no bound shows that no efficient payoff does better.
    if _has_plain_step(claim) and not claim.steps[0].bound_weights:
        return replace(_least_core(claim.game, claim.payoff, claim.steps), split=claim.split)
    return find_least_core(claim.game)


def place_in_core(game: Game, payoff: Vector, executor: Executor | None = None) -> CoreClaim:
    """Judge a payoff, given in the user's signs."""
    problem = Problem.plain(game, executor)
    if listed := narrowed(problem):
        claim = place_in_core(listed.problem.game, payoff)
        claim = replace(claim, game=problem.game, split=listed.split)
        if not claim.may_understate or problem.size > MAX_LISTED_PLAYERS:
            return claim
    if game.coalitions.number == 1:
        return CoreClaim(problem.game, payoff, None, ())
    point = problem.signed(payoff)
    worst = problem.oracle.worst_proper(point)
    return CoreClaim(problem.game, payoff, problem.excess(point, worst), (worst,))


def place_from(claim: NucleolusClaim, executor: Executor | None = None) -> CoreClaim:
    """Judge the claim's payoff, with no search if the claim shows its largest excess."""
    if _has_plain_step(claim) and not claim.game.coalitions.has_miniatures:
        step = claim.steps[0]
        return CoreClaim(
            claim.game, claim.payoff, step.excess, step.coalitions[:1], split=claim.split
        )
    return place_in_core(claim.game, claim.payoff, executor)


def with_error(claim: CoreClaim, error: StatedError) -> CoreClaim:
    """The same claim, with what holds for all the games within an error of its own."""
    if claim.weights is None:
        return replace(claim, within=WithinError(error, _may_hold(claim, error)))
    hardest = _core_or_objection(claim, error, "hardest")
    if not isinstance(hardest, Objection):
        return replace(claim, within=WithinError(error, core_payoff=hardest))
    easiest = _core_or_objection(claim, error, "easiest")
    if isinstance(easiest, Objection):
        return replace(claim, within=WithinError(error, objection=easiest))
    return replace(claim, within=WithinError(error, core_payoff=easiest, objection=hardest))


def _may_hold(place: CoreClaim, error: StatedError) -> bool:
    """Whether the core of some game within the error holds the payoff."""
    if abs(place.paid - place.total) > error.of(place.total):
        return False
    if not place.is_blocked:
        return True
    return not place_in_core(error.extreme_game(place.game, "easiest"), place.payoff).is_blocked


def _core_or_objection(
    least: CoreClaim, error: StatedError, extreme: Extreme
) -> Vector | Objection:
    """A payoff in the core of an extreme game, or a collection that shows there is none.

    The stated game's own collection and payoff most often serve, and spare a second solve.
    """
    game, among = least.game, least.game.coalitions
    total = error.extreme_value(game, extreme, among.grand)
    values = [error.extreme_value(game, extreme, each) for each in least.coalitions]
    if least.weights and sign_of(game.kind) * (dot(least.weights, values) - total) > 0:
        return Objection(least.coalitions, least.weights)
    shifted = error.extreme_game(game, extreme)
    step = (total - least.paid) / sum(among.counts)
    found = place_in_core(shifted, tuple(share + step for share in least.payoff))
    if not found.in_core:
        found = find_least_core(shifted)
    return found.payoff if found.in_core else Objection(found.coalitions, found.weights or ())


def _has_plain_step(claim: NucleolusClaim) -> bool:
    """Whether the claim's first step is about the excesses that the core is about."""
    return bool(claim.steps) and not claim.game.constraints and claim.concept.weights is None


def _least_core(game: Game, payoff: Vector, steps: Sequence[Step[Fraction]]) -> CoreClaim:
    """The claim that a first step with no bounds makes about the least core.

    With types of players, a coalition such as half of each type lies in the span of N. No step
    covers it, so its excess is compared separately. It is balanced by itself.
    """
    among = game.coalitions
    if among.has_miniatures:
        worst = place_in_core(game, payoff)
        if not steps or worst.excess != steps[0].excess:
            weight = Fraction(among.headcount(among.grand), among.headcount(worst.coalitions[0]))
            return replace(worst, weights=(weight,))
    if not steps:
        return CoreClaim(game, payoff, None, (), ())
    return CoreClaim(game, payoff, steps[0].excess, steps[0].coalitions, steps[0].weights)
