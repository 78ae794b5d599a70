"""Whether a payoff that is outside the core may be the rounding of one that is inside."""

from concurrent.futures import Executor
from dataclasses import replace
from fractions import Fraction

from exactnuc.auditing.tolerances import ClaimedPayoff, scale_of
from exactnuc.claims.core import CoreClaim
from exactnuc.concept import Concept
from exactnuc.errors import LimitError
from exactnuc.exact.rationals import Vector
from exactnuc.games.constraints import to_constraints
from exactnuc.problem import Problem
from exactnuc.solver import find_nucleolus
from exactnuc.solver.core import place_in_core

# A bill may round a share the far way, by nearly twice as much.
_WIDENINGS = (Fraction(1), Fraction(1999, 1000))


def core_payoff_near(
    outside: CoreClaim, claimed: ClaimedPayoff, check: bool, executor: Executor | None
) -> Vector | None:
    """A payoff, proved to be in the core, for which the claimed one would pass an audit."""
    tolerances = claimed.tolerances(scale_of(outside.game, outside.payoff))
    for widening in _WIDENINGS:
        radii = tuple(widening * tolerance for tolerance in tolerances)
        if not _may_reach(outside, radii):
            continue
        try:
            found = _most_stable(outside, radii, executor)
        except LimitError:  # the verdict stands without this remark
            return None
        if found.in_core and claimed.fits(outside.game, found.payoff):
            found.released(check)
            return found.payoff
    return None


def _may_reach(outside: CoreClaim, radii: Vector) -> bool:
    """False if moves this small cannot mend the sum, or content the worst coalition."""
    among = outside.game.coalitions
    if abs(outside.paid - outside.total) > among.whole(radii):
        return False
    return outside.excess is None or outside.excess <= sum(
        among.parts(outside.coalitions[0], radii)
    )


def _most_stable(outside: CoreClaim, radii: Vector, executor: Executor | None) -> CoreClaim:
    """The efficient payoff within the radii whose largest excess is least."""
    game = outside.game
    box = [
        ({player: 1}, relation, share + side * radius)
        for player, share, radius in zip(game.players, outside.payoff, radii, strict=True)
        for relation, side in ((">=", -1), ("<=", 1))
    ]
    boxed = replace(game, constraints=to_constraints(box, game.players))
    best = find_nucleolus(Problem(boxed, Concept(pre=True), executor))
    return place_in_core(game, best.payoff, executor)
