"""How a verdict on the core, and a comparison, are shown."""

from collections.abc import Mapping

from exactnuc.claims.core import CoreClaim
from exactnuc.display import (
    SHOWN_COALITIONS,
    ShownTable,
    View,
    failed_sum,
    shown,
    who_leaves,
    worst_text,
)
from exactnuc.exact.rationals import dot, rational_text, rational_texts
from exactnuc.shares.notation import Notation, amount_text
from exactnuc.shares.table import ShareTable
from exactnuc.stability.naming import NUCLEOLUS, SHAPLEY_HEADING

WITHOUT_CONSTRAINTS = "The core is that of the values alone: the constraints are left out."
_MOST_ROWS = 30
_LONGEST_WEIGHT = 25  # characters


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
        reason = f"{failed_sum(claim)} {who_leaves(claim) if claim.is_blocked else ''}".strip()
        return View(False, headline, reason, [_shares(claim)], notes)
    reason = ""
    if claim.excess is not None:
        whose = worst_text(claim)
        excess = Notation.of(claim.game).in_full(claim.excess)
        reason = f"No coalition gains by leaving. The largest excess is {excess}, that of {whose}."
    return View(True, "Inside: the payoff is in the core.", reason, [_shares(claim)], notes)


def _shares(claim: CoreClaim) -> ShownTable:
    return shown(ShareTable.of_payoff(claim.game, claim.payoff))


def _game_view(claim: CoreClaim, notes: list[str]) -> View:
    game, notation = claim.game, Notation.of(claim.game)
    if claim.excess is None:
        note = "One player has no coalition to leave for, and so no least-core value."
        return View(
            True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], [note, *notes]
        )
    values = [game.characteristic.value(coalition) for coalition in claim.coalitions]
    weights = claim.weights or ()
    notes = [f"The least-core value is {notation.in_full(claim.excess)}.", *notes]
    if claim.in_core:
        return View(True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], notes)
    asked, total = notation.apart(dot(weights, values), claim.total)
    reason = f"This balanced collection asks for {asked}, and there is only {total} to share."
    if game.kind == "cost":
        reason = f"This balanced collection will pay only {asked}, and the whole costs {total}."
    return View(False, "Empty: no payoff is in the core.", reason, [_collection(claim)], notes)


def _collection(claim: CoreClaim) -> ShownTable:
    """A long one is left to the JSON and the certificate."""
    game, notation, weights = claim.game, Notation.of(claim.game), claim.weights or ()
    is_long = len(weights) > _MOST_ROWS
    coalitions = claim.coalitions[:SHOWN_COALITIONS] if is_long else claim.coalitions
    in_full = max(map(len, rational_texts(weights))) <= _LONGEST_WEIGHT
    rows = [
        [
            game.coalition_text(coalition),
            rational_text(weight) if in_full else f"about {amount_text(weight)}",
            notation.text(game.characteristic.value(coalition)),
        ]
        for coalition, weight in zip(coalitions, weights, strict=False)
    ]
    if is_long:
        rows.append([f"and {len(weights) - len(coalitions):,} more", "", ""])
    return ShownTable(["coalition", "weight", "cost" if game.kind == "cost" else "value"], rows)


def comparison_view(table: ShareTable, omitted: Mapping[str, str]) -> View:
    notes = [
        f"The {NUCLEOLUS if name == NUCLEOLUS else SHAPLEY_HEADING} is left out: {reason}."
        for name, reason in omitted.items()
    ]
    for column in table.columns:
        if column.standing and (failure := failed_sum(column.standing)):
            notes.append(f"{column.heading}: {failure}")
    if table.game.constraints:
        notes.append(
            "The constraints bind only the nucleolus: the core is that of the values alone."
        )
    return View(
        True, "Proved: each solution, and each place in the core.", "", [shown(table)], notes
    )
