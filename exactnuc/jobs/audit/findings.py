"""What an audit returns, and its view."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from exactnuc.base.document import Document, Tabular
from exactnuc.base.errors import warn
from exactnuc.base.exact.rationals import Vector, apart, figure, rational_texts
from exactnuc.display.notation import Notation, amount_texts, are_short
from exactnuc.display.screen import Viewable
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.game import Game
from exactnuc.games.lookalikes import name_texts
from exactnuc.jobs.bills import Bill
from exactnuc.jobs.result import Result

if TYPE_CHECKING:
    import pandas

AuditVerdict = Literal["exact", "rounded", "wrong"]
DiagnosisCode = Literal[
    "no-imputation",
    "players-reversed",
    "negated",
    "savings",
    "type-totals",
    "multiple",
    "prenucleolus",
    "nucleolus",
    "unconstrained",
    "non-negative",
    "unweighted",
    "per-capita",
    "shapley",
    "other-kind",
    "other-order",
    "coarser-rounding",
    "small-error",
    "not-efficient",
    "out-of-bounds",
    "breaks-constraint",
    "loses-at-level",
]


@dataclass(frozen=True)
class Diagnosis:
    """A fact about a wrong payoff, established by a test in rational arithmetic.

    Attributes:
        code: The kind of fact, such as "not-efficient" or "loses-at-level".
        message: The fact in a sentence or two.
        level: For "loses-at-level", the first level that the payoff loses, counted from 1.
        coalitions: For "loses-at-level", some coalitions to which it loses, worst first.
        profiles: In a game with counts, how many members each of those has of each type.
    """

    code: DiagnosisCode
    message: str
    level: int | None = None
    coalitions: tuple[tuple[str, ...], ...] = ()
    profiles: tuple[tuple[int, ...], ...] = field(repr=False, default=())


@dataclass(frozen=True, repr=False)
class Audit(Viewable):
    """A payoff, compared with the exact answer. It is true unless the verdict is "wrong".

    Attributes:
        game: The game.
        concept: What the payoff was claimed to be, such as "nucleolus".
        verdict: "exact", "rounded" or "wrong".
        payoff: The claimed shares, exactly as given.
        exact: The true shares; None if the game has no imputation.
        errors: Each claimed share less the true one; None if the game has no imputation.
        tolerances: The error allowed in each share.
        diagnoses: What could be established about a wrong payoff.
        proof: The result of `solve`, with its certificate; None if the game has no imputation.
        refutation: For a wrong payoff, the result of `verify`, with its certificate.
    """

    game: Game
    concept: str
    verdict: AuditVerdict
    payoff: Vector
    exact: Vector | None
    errors: Vector | None
    tolerances: Vector
    diagnoses: tuple[Diagnosis, ...]
    proof: Result | None
    refutation: Result | None
    basis: str = field(compare=False)  # where the tolerance comes from, in words

    @property
    def tolerance(self) -> Fraction:
        """The largest of the `tolerances`."""
        return max(self.tolerances)

    @property
    def largest_error(self) -> Fraction | None:
        """The largest of the `errors` in size; None if the game has no imputation."""
        return None if self.errors is None else max(map(abs, self.errors))

    def share_table(self, bill: Bill | None = None) -> ShareTable:
        """The true shares, or this bill for them; then the claimed ones and their errors."""
        claimed = ShareColumn("claimed", self.payoff)
        if self.proof is None or self.errors is None:
            return ShareTable(self.game, (claimed,))
        errors = ShareColumn("error", self.errors, is_drawn=False)
        return (bill or self.proof).share_table().with_columns(claimed, errors)

    def to_pandas(self) -> "pandas.DataFrame":
        """As `Result.to_pandas` for the true shares, with the columns "claimed" and "error"."""
        return self.share_table().to_pandas()

    def view(self) -> Document:
        return _view(self)

    def __bool__(self) -> bool:
        return self.verdict != "wrong"

    def __repr__(self) -> str:
        return f"<Audit: {self.verdict}>"


def answer_name(audit: Audit) -> str:
    """Such as 'nucleolus within the constraints'."""
    return audit.concept + (" within the constraints" if audit.game.constraints else "")


def _view(audit: Audit) -> Document:
    name = answer_name(audit)
    headline = {
        "exact": f"Exact: the payoff is the {name}.",
        "rounded": f"Rounded: the payoff is the {name}, within the tolerance.",
        "wrong": f"Wrong: the payoff is not the {name}.",
    }[audit.verdict]
    tables = []
    if audit.exact is not None and audit.errors is not None:
        tables.append(_table(audit, audit.exact, audit.errors))
    headline = audit.game.coalitions.wording.qualified(headline)
    return Document.of_verdict(bool(audit), headline, "", tables, _notes(audit))


def _table(audit: Audit, exact: Vector, errors: Vector) -> Tabular:
    claimed, true = zip(*map(apart, audit.payoff, exact), strict=True)
    among = audit.game.coalitions
    columns: dict[str, Sequence[str]] = {among.wording.player: name_texts(audit.game.players)}
    if totals := among.type_totals(exact):
        columns["count"] = list(map(str, audit.game.counts))
    columns |= {"claimed": claimed, "true": true}
    is_worth_showing = are_short(exact) or not Notation.of(audit.game).in_decimals
    if is_worth_showing and list(true) != rational_texts(exact):
        columns["exactly"] = rational_texts(exact)
    columns["error"] = [figure(error, 6) for error in errors]
    if len(set(audit.tolerances)) > 1:
        columns["tolerance"] = [figure(amount, 6) for amount in audit.tolerances]
    if totals:
        columns["true total"] = amount_texts(totals)
    return Tabular.of(columns)


def _notes(audit: Audit) -> list[str]:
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


def refutation_path(output: str) -> str:
    """Such as 'out.refutation.json' for 'out.json'."""
    suffix = Path(output).suffix
    return f"{output.removesuffix(suffix)}.refutation{suffix}"


def save_evidence(audit: Audit, output: str) -> dict[str, str]:
    """Save the proof at `output` and the refutation beside it, or there if it stands alone."""
    saved = {}
    if audit.proof is not None:
        saved["proof"] = output
        audit.proof.certificate.save(output)
    if audit.refutation is not None:
        saved["refutation"] = refutation_path(output) if saved else output
        audit.refutation.certificate.save(saved["refutation"])
    beside = refutation_path(output)
    if beside not in saved.values() and Path(beside).exists():
        warn(f"{beside} was there before, and is no part of this audit; it is left as it was")
    return saved
