"""How a result is shown: a headline, a reason, tables and notes, as text or as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from html import escape
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from exactnuc.base.exact.figures import apart, figure
from exactnuc.base.exact.rationals import Vector, rational_texts
from exactnuc.base.text import aligned, wrapped
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Improvement
from exactnuc.display.notation import Notation, amount_texts, are_short
from exactnuc.display.shares import STANDING_ROWS, ShareColumn, ShareTable, row_heading, seats
from exactnuc.display.vote_notes import vote_notes
from exactnuc.games.game import Game
from exactnuc.games.lookalikes import name_texts, parameter_texts
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.parametric.conditions import where_text
from exactnuc.games.parametric.region import interval_text, point_text
from exactnuc.games.parametric.terms import term_text

if TYPE_CHECKING:
    from exactnuc.jobs.audit.findings import Audit
    from exactnuc.jobs.families.result import FamilyResult, Piece

SHOWN_COALITIONS = 12
_STEP_CHARACTERS = 500
_FORMULA_WIDTH = 80
_WHOSE_WIDTH = 20


class ShownTable(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]

    @classmethod
    def of(cls, columns: dict[str, Sequence[str]]) -> "ShownTable":
        return cls(list(columns), list(zip(*columns.values(), strict=True)))


@dataclass(frozen=True)
class View:
    """`answer` is None for a question that is left undecided."""

    answer: bool | None
    headline: str
    reason: str = ""
    tables: Sequence[ShownTable] = ()
    notes: Sequence[str] = ()


def as_text(view: View) -> str:
    opening = "\n".join(filter(None, [view.headline, view.reason]))
    tables = [aligned([table.headings, *table.rows]).rstrip() for table in view.tables]
    return "\n\n".join(filter(None, [opening, *tables, "\n".join(view.notes)]))


def as_html(view: View) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = [f"<p><strong>{escape(view.headline)}</strong> {escape(view.reason)}</p>"]
    for headings, rows in view.tables:
        parts += ["<table>", line("th", headings), *(line("td", row) for row in rows), "</table>"]
    parts += [f"<p>{escape(note)}</p>" for note in view.notes if note]
    # The classes keep MathJax from reading a name with dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def shown(table: ShareTable) -> ShownTable:
    """The table of shares, with each payoff's place in the core below it."""
    players = name_texts(table.game.players)
    headings, columns = (
        [row_heading(table.game)],
        [players + (["", *STANDING_ROWS] if table.has_standings else [])],
    )
    for column, texts in table.texts():
        cells = _on_the_point(texts)
        if column.standing:
            cells += ["", *table.standing_texts(column)]
            if column.standing.coalitions:
                width = max(_WHOSE_WIDTH, *map(len, [column.heading, *cells]))
                cells += wrapped(worst_text(column.standing), width)
        headings.append(column.heading)
        columns.append(cells)
    return ShownTable(headings, list(zip_longest(*columns, fillvalue="")))


def _on_the_point(texts: list[str]) -> list[str]:
    """Line up decimals that all have the same places."""
    if all("." in text for text in texts) and len({text[::-1].index(".") for text in texts}) == 1:
        return [text.rjust(max(map(len, texts))) for text in texts]
    return texts


def payoff_view(claim: NucleolusClaim, shares: ShareTable | None = None) -> View:
    """`shares` takes the place of the exact shares of a payoff that is proved."""
    name = claim.concept.name_within(claim.game.constraints)
    players, notation = name_texts(claim.game.players), Notation.of(claim.game)
    if claim.fault is None:
        tables = [shown(shares or ShareTable.of_payoff(claim.game, claim.payoff))]
    else:
        tables = [ShownTable.of({row_heading(claim.game): players} | _share_columns(claim))]
    if claim.steps:
        rows = [
            [str(number), notation.text(step.excess), _coalitions_text(step.coalitions, claim.game)]
            for number, step in enumerate(claim.steps, 1)
        ]
        tables.append(ShownTable(["step", "excess", "coalitions in the proof"], rows))
    if claim.fault is None:
        return View(True, f"Proved: this is the {name}.", "", tables, vote_notes(claim))
    return View(
        False, f"Refuted: this is not the {name}.", _why_refuted(claim), tables, vote_notes(claim)
    )


def _coalitions_text(coalitions: Sequence[int], game: Game) -> str:
    texts = [game.coalition_text(each) for each in coalitions[:SHOWN_COALITIONS]]
    while len(texts) > 1 and sum(map(len, texts)) > _STEP_CHARACTERS:
        texts.pop()
    hidden = len(coalitions) - len(texts)
    return ", ".join(texts) + (f" and {hidden:,} more" if hidden else "")


def _share_columns(claim: NucleolusClaim) -> dict[str, Sequence[str]]:
    """Each player's refuted share, and the better one if there is any."""
    notation = Notation.of(claim.game)
    share = ShareColumn("share", claim.payoff, is_main=True)
    refuted = ShareTable(claim.game, (share,)).with_types(claim.payoff)
    refuted = refuted.with_columns(*seats(claim.game))
    columns: dict[str, Sequence[str]] = {each.heading: texts for each, texts in refuted.texts()}
    if isinstance(claim.fault, Improvement):
        up, down = ("pays", "saves") if claim.game.kind == "cost" else ("gains", "pays")
        changes = [claim.fault.distance * entry for entry in claim.fault.direction]
        columns["change"] = [
            f"{up if change > 0 else down} {notation.text(abs(change))}" if change else ""
            for change in changes
        ]
        columns["better share"] = list(map(notation.text, claim.fault.applied_to(claim.payoff)))
    return columns


def _why_refuted(claim: NucleolusClaim) -> str:
    fault, game = claim.fault, claim.game
    if fault is None or isinstance(fault, Improvement):
        return (
            f"Step {len(claim.steps) + 1} is not balanced. The better payoff lowers the largest "
            "excess among the coalitions that it affects."
        )
    if fault.player is not None:
        name = game.players[fault.player - 1]
        share, alone = Notation.of(game).apart(
            claim.payoff[fault.player - 1], game.value({name: 1})
        )
        name = name_texts(game.players)[fault.player - 1]
        who = f"Each player of type {name}" if game.has_counts else f"Player {name}"
        if game.kind == "cost":
            return f"{who} pays {share}, more than their own cost of {alone}."
        return f"{who} gets {share}, less than their own value of {alone}."
    if fault.constraint is not None:
        return f"The payoff breaks constraint {fault.constraint}."
    paid, total = Notation.of(game).apart(game.coalitions.whole(claim.payoff), game.grand_value)
    return f"The shares add up to {paid}, not to {total}."


def failed_sum(claim: CoreClaim) -> str:
    """Nothing, if the payoff is efficient."""
    if claim.paid == claim.total:
        return ""
    paid, total = Notation.of(claim.game).apart(claim.paid, claim.total)
    return f"The shares add up to {paid}, not to {total}."


def who_leaves(claim: CoreClaim) -> str:
    gain = Notation.of(claim.game).in_full(claim.excess or Fraction(0))
    gains = "saves" if claim.game.kind == "cost" else "gains"
    whose = worst_text(claim)
    subject = whose if whose.startswith(("{", "(")) else f"The coalition of {whose}"
    return f"{subject} {gains} most by leaving: {gain}."


def worst_text(claim: CoreClaim) -> str:
    """A coalition that has the largest excess."""
    return claim.game.coalition_text(claim.coalitions[0])


def balancedness_view(claim: BalancedClaim) -> View:
    name = "T0-balanced" if claim.t0 else "balanced"
    players = name_texts(claim.players)
    labels = [coalition_text(picked(each, players)) for each in claim.collection]
    labels += [f"{coalition_text(picked(each, players))} in T0" for each in claim.t0]
    if (y := claim.direction) is None:
        weights = rational_texts(claim.weights + claim.t0_weights)
        table = ShownTable.of({"coalition": labels, "weight": weights})
        return View(True, f"Proved: the collection is {name}.", "", [table])
    sums = rational_texts(sum(picked(each, y)) for each in claim.collection + claim.t0)
    reason = (
        f"y = ({', '.join(rational_texts(y))}) adds up to 0, is negative on no coalition, and is "
        "positive on one."
    )
    table = ShownTable.of({"coalition": labels, "y(S)": sums})
    return View(False, f"Refuted: it is not {name}.", reason, [table])


def family_headline(result: "FamilyResult") -> str:
    family, name = result.game, result.claim.concept.name
    if result.undecided is not None:
        return f"Undecided: {result.undecided}."
    if (found := result.claim.counterexample) is not None:
        point = point_text(parameter_texts(family.parameters), found.point)
        return f"Refuted: the formula is not the {name} at {point}."
    subject = "the formula" if result.was_claimed else "this"
    where = family.range.text(parameter_texts(family.parameters))
    return f"Proved: {subject} is the {name} for {where}."


def family_view(result: "FamilyResult") -> View:
    family, headline = result.game, family_headline(result)
    if result.undecided is not None:
        return View(None, headline)
    if (found := result.claim.counterexample) is not None:
        parameters = parameter_texts(family.parameters)
        formulas = [term_text(term, parameters) for term in result.claim.formula or ()]
        columns = {
            "player": name_texts(family.players),
            "formula": formulas,
            **_share_columns(found.refutation),
        }
        return View(False, headline, _why_refuted(found.refutation), [ShownTable.of(columns)])
    return View(True, headline, "", _case_tables(result.pieces, name_texts(family.players)))


def _case_tables(pieces: Sequence["Piece"], players: Sequence[str]) -> list[ShownTable]:
    """A row for each case; or, where that would be too wide, a table for each."""
    blank = ["no imputation", *("" for _ in players[1:])]
    rows = [[piece_condition(piece), *(piece_shares(piece) or blank)] for piece in pieces]
    headings = ["where", *players]
    if max(map(len, aligned([headings, *rows]).splitlines())) <= _FORMULA_WIDTH:
        return [ShownTable(headings, rows)]
    return [
        ShownTable.of({"player": players, f"share, where {condition}": shares})
        for condition, *shares in rows
    ]


def piece_condition(piece: "Piece") -> str:
    names = parameter_texts(piece.family.parameters)
    if len(names) == 1:
        return interval_text(names[0], piece.start, piece.end, piece.closed)
    return where_text(piece.where, names) or piece.family.range.text(names)


def piece_shares(piece: "Piece") -> list[str] | None:
    if piece.formula is None:
        return None
    names = parameter_texts(piece.family.parameters)
    return [term_text(term, names) for term in piece.formula]


def audit_view(audit: "Audit") -> View:
    name = audit.concept + (" within the constraints" if audit.game.constraints else "")
    headline = {
        "exact": f"Exact: the payoff is the {name}.",
        "rounded": f"Rounded: the payoff is the {name}, within the tolerance.",
        "wrong": f"Wrong: the payoff is not the {name}.",
    }[audit.verdict]
    view = View(bool(audit), headline, notes=_audit_notes(audit))
    if audit.exact is None or audit.errors is None:
        return view
    return replace(view, tables=[_audit_table(audit, audit.exact, audit.errors)])


def _audit_table(audit: "Audit", exact: Vector, errors: Vector) -> ShownTable:
    claimed, true = zip(*map(apart, audit.payoff, exact), strict=True)
    columns: dict[str, Sequence[str]] = {row_heading(audit.game): name_texts(audit.game.players)}
    if audit.game.has_counts:
        columns["count"] = list(map(str, audit.game.counts))
    columns |= {"claimed": claimed, "true": true}
    is_worth_showing = are_short(exact) or not Notation.of(audit.game).in_decimals
    if is_worth_showing and list(true) != rational_texts(exact):
        columns["exactly"] = rational_texts(exact)
    columns["error"] = [figure(error, 6) for error in errors]
    if len(set(audit.tolerances)) > 1:
        columns["tolerance"] = [figure(amount, 6) for amount in audit.tolerances]
    if audit.game.has_counts:
        columns["true total"] = amount_texts(audit.game.type_totals(exact))
    return ShownTable.of(columns)


def _audit_notes(audit: "Audit") -> list[str]:
    error = "undefined, as there is nothing to compare with"
    if audit.largest_error is not None:
        error = figure(audit.largest_error, 6)
    varies = "up to " if len(set(audit.tolerances)) > 1 else ""
    lines = [
        f"Largest error: {error}",
        f"Tolerance: {varies}{figure(audit.tolerance, 6)} ({audit.basis})",
    ]
    if audit.diagnoses:
        lines += ["", "Diagnosis:", *(f"- {found.message}" for found in audit.diagnoses)]
    elif not audit:
        lines += ["", "No diagnosis: none of the tests explains the error."]
    return lines
