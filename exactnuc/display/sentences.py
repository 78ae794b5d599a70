"""Sentences about a payoff and its coalitions, which several views share."""

from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.exact.rationals import Vector
from exactnuc.claims.core import CoreClaim
from exactnuc.display.notation import Notation
from exactnuc.games.game import Game

SHOWN_COALITIONS = 12
_MOST_CHARACTERS = 500


def wrong_sum(game: Game, payoff: Vector) -> str:
    """That the payoff is not efficient; or nothing, if it is."""
    paid, total = game.coalitions.whole(payoff), game.grand_value
    if paid == total:
        return ""
    return "The shares add up to {}, not to {}.".format(*Notation.of(game).apart(paid, total))


def who_leaves(claim: CoreClaim) -> str:
    """Which coalition blocks a payoff, and what it gains."""
    gain = Notation.of(claim.game).in_full(claim.excess or Fraction(0))
    gains = "saves" if claim.game.kind == "cost" else "gains"
    whose = claim.game.coalition_text(claim.coalitions[0])
    subject = whose if whose.startswith(("{", "(")) else f"The coalition of {whose}"
    if claim.may_understate:
        return f"{subject} {gains} at least {gain} by leaving, and a larger coalition perhaps more."
    return claim.game.coalitions.wording.qualified(f"{subject} {gains} most by leaving: {gain}.")


def nobody_leaves(game: Game) -> str:
    """Without its full stop."""
    return f"No {game.coalitions.wording.coalition} gains by leaving"


def coalitions_text(coalitions: Sequence[int], game: Game) -> str:
    """A list of coalitions, cut short if it is long."""
    texts = [game.coalition_text(each) for each in coalitions[:SHOWN_COALITIONS]]
    while len(texts) > 1 and sum(map(len, texts)) > _MOST_CHARACTERS:
        texts.pop()
    hidden = len(coalitions) - len(texts)
    return ", ".join(texts) + (f" and {hidden:,} more" if hidden else "")
