"""What an audit returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from exactnuc.base.exact.rationals import Vector
from exactnuc.display import views as display
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.game import Game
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
class Audit:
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

    def __bool__(self) -> bool:
        return self.verdict != "wrong"

    def __repr__(self) -> str:
        return f"<Audit: {self.verdict}>"

    def __str__(self) -> str:
        return display.as_text(display.audit_view(self))

    def _repr_html_(self) -> str:
        return display.as_html(display.audit_view(self))
