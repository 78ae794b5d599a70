"""How a verdict on the core is shown."""

from exactnuc.claims.core import CoreClaim
from exactnuc.display import ShownTable, View, share_columns, why_outside
from exactnuc.exact.rationals import dot, rational_texts
from exactnuc.games.coalitions import coalition_text, picked
from exactnuc.shares.notation import Notation

WITHOUT_CONSTRAINTS = "The core is that of the values alone: the constraints are left out."


def core_view(claim: CoreClaim, is_near_miss: bool, had_constraints: bool) -> View:
    notes = [WITHOUT_CONSTRAINTS] if had_constraints else []
    if claim.weights is not None:
        return _game_view(claim, notes)
    if is_near_miss:
        notes.insert(
            0, "The miss is no more than rounding: a payoff in the core rounds to this one."
        )
    if not claim.in_core:
        headline = "Outside: the payoff is not in the core."
        return View(False, headline, why_outside(claim), [_shares(claim)], notes)
    reason = ""
    if claim.excess is not None:
        whose = coalition_text(picked(claim.coalitions[0], claim.game.players))
        excess = Notation.of(claim.game).in_full(claim.excess)
        reason = f"No coalition gains by leaving. The largest excess is {excess}, that of {whose}."
    return View(True, "Inside: the payoff is in the core.", reason, [_shares(claim)], notes)


def _shares(claim: CoreClaim) -> ShownTable:
    return ShownTable.of(share_columns(claim.game, claim.payoff))


def _game_view(claim: CoreClaim, notes: list[str]) -> View:
    game, notation = claim.game, Notation.of(claim.game)
    if claim.excess is None:
        note = "One player has no coalition to leave for, and so no least-core value."
        return View(
            True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], [note, *notes]
        )
    values = [game.characteristic.value(coalition) for coalition in claim.coalitions]
    weights = claim.weights or ()
    collection = ShownTable.of(
        {
            "coalition": [coalition_text(picked(each, game.players)) for each in claim.coalitions],
            "weight": rational_texts(weights),
            "cost" if game.kind == "cost" else "value": list(map(notation.text, values)),
        }
    )
    notes = [f"The least-core value is {notation.in_full(claim.excess)}.", *notes]
    if claim.in_core:
        return View(True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], notes)
    asked, total = notation.apart(dot(weights, values), claim.total)
    reason = f"This balanced collection asks for {asked}, and there is only {total} to share."
    if game.kind == "cost":
        reason = f"This balanced collection will pay only {asked}, and the whole costs {total}."
    return View(False, "Empty: no payoff is in the core.", reason, [collection], notes)
