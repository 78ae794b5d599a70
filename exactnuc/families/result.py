"""What verifying or solving a family gives."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactnuc.certificate import Certificate
from exactnuc.families.pieces import Piece, expression, merged_pieces, piecewise
from exactnuc.families.prover import Counterexample, Cover, Outcome, Undecided
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.region import point_text
from exactnuc.games.parametric.terms import Formula, term_text
from exactnuc.results import Result, _html


@dataclass(frozen=True, eq=False, repr=False)
class FamilyResult:
    """The answer for a whole family of games. It is true exactly if the verdict is "proved".

    Attributes:
        game: The family.
        concept: "nucleolus" or "prenucleolus".
        certificate: The evidence, or None if the verdict is "undecided".
    """

    game: Family
    concept: str
    certificate: Certificate | None
    _title: str
    _claim: Formula | None
    _outcome: Outcome

    @property
    def verdict(self) -> str:
        """One of "proved", "refuted" and "undecided"."""
        if isinstance(self._outcome, Undecided):
            return "undecided"
        return "proved" if isinstance(self._outcome, Cover) else "refuted"

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """What is proved, in order, with neighbours of one formula merged. Else empty."""
        return merged_pieces(self._outcome, self.game) if isinstance(self._outcome, Cover) else ()

    @cached_property
    def payoff(self) -> tuple[Any, ...] | None:
        """A sympy expression for each player: the claimed share, or the one that `solve` found.

        That is a `Piecewise`, which is `nan` where there is no imputation, unless one formula
        serves all the reals or several parameters. It is None if `solve` is undecided.
        """
        if self._claim is not None:
            return tuple(expression(term, self.game) for term in self._claim)
        if not self.pieces:
            return None
        return tuple(piecewise(self.pieces, player) for player in range(len(self.game.players)))

    @property
    def counterexample(self) -> dict[str, Fraction] | None:
        """The parameters' values at which the formula is refuted, by name."""
        if not isinstance(self._outcome, Counterexample):
            return None
        return dict(zip(self.game.parameters, self._outcome.point, strict=True))

    @property
    def refutation(self) -> Result | None:
        """The result for the plain game at the counterexample."""
        return self._outcome.result if isinstance(self._outcome, Counterexample) else None

    def _headline(self) -> str:
        where = self.game._range.text(self.game.parameters)
        if isinstance(self._outcome, Undecided):
            return f"Undecided: {self._outcome.reason}."
        if isinstance(self._outcome, Counterexample):
            point = point_text(self.game.parameters, self._outcome.point)
            return f"Refuted: the formula is not the {self._title} at {point}."
        if self._claim is not None:
            return f"Proved: the formula is the {self._title} for {where}."
        return f"Proved: this is the {self._title} for {where}."

    def _table(self) -> tuple[list[str], list[list[str]]]:
        """Headings, and a row of shares for each piece."""
        blank = ["no imputation", *("" for _ in self.game.players[1:])]
        rows = [[piece._where(), *(piece._shares() or blank)] for piece in self.pieces]
        return ["where", *self.game.players], rows

    def _failure_table(self, plain: Result) -> tuple[list[str], list[list[str]]]:
        """The plain game's table of shares, with each player's formula."""
        (first, *headings), rows = plain._share_table()
        texts = (term_text(term, self.game.parameters) for term in self._claim or ())
        pairs = zip(rows, texts, strict=True)
        return [first, "formula", *headings], [[row[0], text, *row[1:]] for row, text in pairs]

    def __repr__(self) -> str:
        return f"<FamilyResult: {self._headline()}>"

    def _repr_html_(self) -> str:
        if (plain := self.refutation) is not None:
            return _html(self._headline(), plain._reason(), self._failure_table(plain))
        return _html(self._headline(), "", self._table())
