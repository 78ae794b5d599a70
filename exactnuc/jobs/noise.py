"""Whether a "no" turns on less than the rounding of the data, and the warnings that say so.

No verdict changes here. A verdict is about the numbers exactly as they were given.
"""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from exactnuc.base.errors import LimitError, warn
from exactnuc.base.exact.rationals import Vector, decimal_text, figure
from exactnuc.base.text import in_words
from exactnuc.claims.core import CoreClaim
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import to_constraints
from exactnuc.games.game import Game
from exactnuc.games.noise import MAX_SHIFTED_PLAYERS, could_explain, rounding_of
from exactnuc.jobs.tolerances import ClaimedPayoff, scale_of
from exactnuc.solver.core import place_in_core
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem

# A bill may round a share up that is nearer to the figure below, and so miss by nearly a unit.
_BILL_WIDENING = Fraction(1999, 1000)
_FLOAT_DIGITS = 17


def is_within_rounding(place: CoreClaim) -> bool:
    """Whether a payoff is in the core, or the rounding of the values could explain its miss.

    A coalition's excess can be off by the rounding of its own value, and by that of v(N), which
    the payoff shares out. An error that the user has stated overrules that guess.
    """
    if place.in_core or place.within_error is False:
        return place.in_core
    rounding = rounding_of(place.game, place.coalitions)
    return abs(place.paid - place.total) <= rounding and (place.excess or 0) <= 2 * rounding


def stable_neighbour(
    outside: CoreClaim, claimed: ClaimedPayoff, executor: Executor | None
) -> CoreClaim | None:
    """A payoff in the core, up to the values' rounding, of which the claimed one is a rounding.

    That is, the claimed one would pass an audit for it. The checker has not seen the claim yet.
    """
    for radii in _radii(outside, claimed):
        if not _may_reach(outside, radii):
            continue
        try:
            found = _most_stable(outside, radii, executor)
        except LimitError:  # the verdict stands without this remark
            return None
        if is_within_rounding(found) and claimed.fits(outside.game, found.payoff):
            return found
    return None


def may_be_rounding(outside: CoreClaim, neighbour: CoreClaim) -> bool:
    """Whether `stable_neighbour` can have given this neighbour, however the shares were printed."""
    shares = [Decimal(decimal_text(share, _FLOAT_DIGITS)) for share in outside.payoff]
    players = outside.game.players
    readings = (ClaimedPayoff.read(shares, players, as_floats=flag) for flag in (False, True))
    fits = any(claimed.fits(outside.game, neighbour.payoff) for claimed in readings)
    return fits and is_within_rounding(neighbour)


def _radii(outside: CoreClaim, claimed: ClaimedPayoff) -> list[Vector]:
    """How far to look from each share, in the order to try.

    A tolerance may be a part of the neighbour's own scale, which can be less than this payoff's.
    So the second try allows for the least scale within reach.
    """
    scale = scale_of(outside.game, outside.payoff)
    usual = claimed.tolerances(scale)
    safe = claimed.tolerances(max(scale - max(usual), Fraction(0)))
    return list(dict.fromkeys([usual, safe, tuple(_BILL_WIDENING * radius for radius in usual)]))


def _may_reach(outside: CoreClaim, radii: Vector) -> bool:
    """False if moves this small cannot mend the sum, or content the worst coalition."""
    among = outside.game.coalitions
    if not any(radii) or abs(outside.paid - outside.total) > among.whole(radii):
        return False
    if outside.excess is None:
        return True
    reach = sum(among.parts(outside.coalitions[0], radii))
    return outside.excess <= reach + 2 * rounding_of(outside.game, outside.coalitions)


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


def warn_if_empty_by_rounding(least: CoreClaim) -> None:
    """Warn if the collection that empties the core might not, had the values not been rounded."""
    if not least.is_blocked or not least.weights or least.excess is None:
        return
    rounding = rounding_of(least.game, least.coalitions)
    if least.excess <= rounding * (1 + 1 / sum(least.weights)):
        warn(
            f"the core is empty by only {figure(least.excess, 3)}, which "
            f"{could_explain(rounding)}. {_advice(least.game, 'core with a payoff', rounding)}"
        )


def warn_of_rounded_misses(misses: Mapping[str, CoreClaim], command: str) -> None:
    """Warn of payoffs that are outside the core by no more than their own or the values' rounding.

    `misses` has each under the words by which a sentence names it.
    """
    by_values = {name: place for name, place in misses.items() if is_within_rounding(place)}
    if by_values:
        game = next(iter(by_values.values())).game
        rounding = max(rounding_of(place.game, place.coalitions) for place in by_values.values())
        enough = rounding if max(map(_miss, by_values.values())) <= rounding else 2 * rounding
        advice = _advice(game, command, enough)
        warn(f"{_they_miss(by_values)}, which {could_explain(rounding)}. {advice}")
    if by_shares := {name: place for name, place in misses.items() if name not in by_values}:
        # Where the values are rounded too, the core may be empty, and no shares would do alone.
        has_both = any(rounding_of(place.game, place.coalitions) for place in by_shares.values())
        rounded = "the shares and of the values" if has_both else "the shares"
        warn(
            f"{_they_miss(by_shares)}, which the rounding of {rounded} could explain. For a "
            "verdict on the unrounded shares, give them exactly, as in 13/3."
        )


def _miss(outside: CoreClaim) -> Fraction:
    return max(abs(outside.paid - outside.total), outside.excess or Fraction(0))


def _they_miss(misses: Mapping[str, CoreClaim]) -> str:
    most = figure(max(map(_miss, misses.values())), 3)
    if len(misses) == 1:
        return f"{in_words(misses)} misses the core by only {most}"
    return f"{in_words(misses)} miss the core by at most {most}"


def _advice(game: Game, command: str, rounding: Fraction) -> str:
    option = f"as in --error {figure(rounding)} (error= in Python)"
    if game.characteristic.lists_values:
        return f"To allow for that, give {command} the most by which a value may be off, {option}."
    if game.coalitions.size > MAX_SHIFTED_PLAYERS:
        return "If the values are not exact, do not rely on so small a miss."
    return f"To allow for that, convert the game to a table and give {command} an error, {option}."
