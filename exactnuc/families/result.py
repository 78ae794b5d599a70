"""What verifying or solving a family gives."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from exactnuc import display
from exactnuc.certificate import Certificate
from exactnuc.claims.claim import Verdict
from exactnuc.claims.family import FamilyClaim
from exactnuc.concept import BaseName
from exactnuc.families.pieces import Piece, expression, merged_pieces, piecewise
from exactnuc.families.prover import Undecided
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.terms import Formula
from exactnuc.results import Result, result_of


@dataclass(frozen=True, eq=False, repr=False)
class FamilyResult:
    """The answer for a whole family of games. It is true exactly if the verdict is "proved".

    Attributes:
        game: The family.
        concept: "nucleolus" or "prenucleolus".
        certificate: The evidence, or None if the verdict is "undecided".
    """

    game: Family
    concept: BaseName
    certificate: Certificate | None
    claim: FamilyClaim  # with no evidence, if it is undecided
    formula: Formula | None  # the one that `verify` was given, if that is affine
    _outcome: Undecided | None
    _check: bool
    _claimed: tuple[Piece, ...] = ()  # the one that `verify` was given, if that has cases

    @property
    def was_claimed(self) -> bool:
        """Whether the formula was given to `verify`, and not found by `solve`."""
        return self.formula is not None or bool(self._claimed)

    @property
    def verdict(self) -> Verdict | Literal["undecided"]:
        """One of "proved", "refuted" and "undecided"."""
        return self.claim.verdict if self.undecided is None else "undecided"

    @property
    def undecided(self) -> str | None:
        return None if self._outcome is None else self._outcome.reason

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """What is proved, in order, with neighbours of one formula merged. Else empty."""
        return merged_pieces(self.claim) if self else ()

    @cached_property
    def payoff(self) -> tuple[Any, ...] | None:
        """A sympy expression for each player: the claimed share, or the one that `solve` found.

        That is a `Piecewise`, which is `nan` where there is no imputation, unless one formula
        serves all the reals or several parameters. It is None if `solve` is undecided.
        """
        if self.formula is not None:
            return tuple(expression(term, self.game) for term in self.formula)
        if not (pieces := self.pieces or self._claimed):
            return None
        return tuple(piecewise(pieces, player) for player in range(len(self.game.players)))

    @property
    def counterexample(self) -> dict[str, Fraction] | None:
        """The parameters' values at which the formula is refuted, by name."""
        if (found := self.claim.counterexample) is None:
            return None
        return dict(zip(self.game.parameters, found.point, strict=True))

    @cached_property
    def refutation(self) -> Result | None:
        """The result for the plain game at the counterexample."""
        found = self.claim.counterexample
        return None if found is None else result_of(found.refutation, self._check)

    def __repr__(self) -> str:
        return f"<FamilyResult: {display.family_headline(self)}>"

    def _repr_html_(self) -> str:
        return display.as_html(display.family_view(self))
