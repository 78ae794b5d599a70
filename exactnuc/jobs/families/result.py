"""What verifying or solving a family gives: the result, its pieces, and its view."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from exactnuc.base.document import Document, Tabular, plain_column
from exactnuc.base.text import aligned
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Verdict
from exactnuc.claims.family import FamilyClaim
from exactnuc.display.screen import Viewable
from exactnuc.games.concept import BaseName
from exactnuc.games.lookalikes import name_texts, parameter_texts
from exactnuc.games.parametric.conditions import Where, halfspaces_of, where_text
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Whole
from exactnuc.games.parametric.region import End, Region, interval_text, point_text
from exactnuc.games.parametric.terms import Formula, Term, term_text
from exactnuc.jobs.families.prover import Undecided
from exactnuc.jobs.result import Result, refuted_shares, result_of, why_refuted
from exactnuc.solver.no_imputation import kind_advice

_FORMULA_WIDTH = 80


@dataclass(frozen=True, repr=False)
class Piece:
    """A part of the range on which one affine formula holds, or there is no imputation.

    Attributes:
        start: The lower end, or None if there is none. None too with several parameters.
        end: The upper end, likewise.
        closed: Whether each end belongs to the piece. Only a piece with no imputation can
            lack a finite end.
    """

    start: End
    end: End
    closed: tuple[bool, bool]
    formula: Formula | None
    family: Family = field(compare=False)
    halfspaces: tuple[tuple[Whole, ...], ...] = ()  # a union of intersections of half-spaces
    where: Where = ()  # the same, as they are written

    @property
    def payoff(self) -> tuple[Any, ...] | None:
        """The shares as sympy expressions, or None where there is no imputation."""
        if self.formula is None:
            return None
        return tuple(expression(term, self.family) for term in self.formula)

    @property
    def condition(self) -> Any:
        """Which points of the range the piece has, as a sympy condition."""
        import sympy

        if len(self.family.parameters) > 1:
            pairs = ((expression(side, self.family) for side in each[:2]) for each in self.where)
            return sympy.And(*(right >= left for left, right in pairs))
        (symbol,) = _symbols(self.family)
        sides = []
        if self.start is not None:
            sides.append((sympy.Ge if self.closed[0] else sympy.Gt)(symbol, self.start))
        if self.end is not None:
            sides.append((sympy.Le if self.closed[1] else sympy.Lt)(symbol, self.end))
        return sympy.And(*sides)

    def __repr__(self) -> str:
        shares = ", ".join(piece_shares(self) or ["no imputation"])
        return f"<Piece: {piece_condition(self)}: {shares}>"


def expression(term: Term | Whole, family: Family) -> Any:
    import sympy

    factors = (sympy.Rational(entry.numerator, entry.denominator) for entry in term)
    return sympy.Add(*(a * b for a, b in zip(factors, (1, *_symbols(family)), strict=True)))


def piecewise(pieces: Sequence[Piece], player: int) -> Any:
    """One player's share, with neighbouring intervals merged where it does not change."""
    import sympy

    merged: list[Piece] = []
    for piece in pieces:
        own = replace(piece, formula=piece.formula and piece.formula[player : player + 1])
        if merged and not piece.halfspaces and merged[-1].formula == own.formula:
            left = merged.pop()
            merged.append(replace(left, end=own.end, closed=(left.closed[0], own.closed[1])))
        else:
            merged.append(own)
    cases = [((piece.payoff or [sympy.nan])[0], piece.condition) for piece in merged]
    if cases[0][1] is sympy.true:
        return cases[0][0]
    # Left to itself, sympy expands the conditions of equal neighbours beyond reading.
    return sympy.Piecewise(*cases, evaluate=False)


def _symbols(family: Family) -> list[Any]:
    import sympy

    given: Mapping[str, Any] = family.symbols
    return [given.get(name, sympy.Symbol(name)) for name in family.parameters]


def merged_pieces(claim: FamilyClaim) -> tuple[Piece, ...]:
    family = claim.family
    if claim.cases:
        return tuple(piece_within(family, case.where, case.formula) for case in claim.cases)
    if len(family.parameters) > 1:
        return (piece_within(family, (), claim.formula),)
    return tuple(Piece(*stretch, family) for stretch in claim.stretches())


def piece_within(family: Family, where: Where, formula: Formula | None) -> Piece:
    """The points of the range that meet some inequalities."""
    halfspaces = tuple(halfspaces_of(where))
    if len(family.parameters) > 1:
        return Piece(None, None, (False, False), formula, family, (halfspaces,), where)
    start, end = Region.of(family.range.polyhedron().within(halfspaces)).ends()
    return Piece(start, end, (start is not None, end is not None), formula, family)


@dataclass(frozen=True, eq=False, repr=False)
class FamilyResult(Viewable):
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

    def view(self) -> Document:
        return _view(self)

    def __repr__(self) -> str:
        return f"<FamilyResult: {family_headline(self)}>"


def family_headline(result: FamilyResult) -> str:
    family, name = result.game, result.claim.concept.name
    if result.undecided is not None:
        return f"Undecided: {result.undecided}."
    if (found := result.claim.counterexample) is not None:
        point = point_text(parameter_texts(family.parameters), found.point)
        case = where_text(found.where, parameter_texts(family.parameters))
        within = f", in its case {case}" if case else ""
        return f"Refuted: the formula is not the {name} at {point}{within}."
    subject = "the formula" if result.was_claimed else "this"
    where = family.range.text(parameter_texts(family.parameters))
    return f"Proved: {subject} is the {name} for {where}."


def _view(result: FamilyResult) -> Document:
    family, headline = result.game, family_headline(result)
    if result.undecided is not None:
        return Document.of_verdict(None, headline)
    if (found := result.claim.counterexample) is not None:
        parameters = parameter_texts(family.parameters)
        formulas = [term_text(term, parameters) for term in result.claim.formula or ()]
        players, *shares = refuted_shares(found.refutation).columns
        table = Tabular([players, plain_column("formula", formulas), *shares])
        return Document.of_verdict(False, headline, why_refuted(found.refutation), [table])
    notes = []
    if any(piece.formula is None for piece in result.pieces):
        notes.append(f"Part of the range has no imputation. {kind_advice(family.kind)}.")
    return Document.of_verdict(
        True, headline, "", _case_tables(result.pieces, name_texts(family.players)), notes
    )


def _case_tables(pieces: Sequence[Piece], players: Sequence[str]) -> list[Tabular]:
    """A row for each case; or, where that would be too wide, a table for each."""
    blank = ["no imputation", *("" for _ in players[1:])]
    rows = [[piece_condition(piece), *(piece_shares(piece) or blank)] for piece in pieces]
    # An interval is cut down to the range, but the inequalities of a case may reach beyond it.
    where = "in that range, where" if any(piece.where for piece in pieces) else "where"
    headings = [where, *players]
    if max(map(len, aligned([headings, *rows]).splitlines())) <= _FORMULA_WIDTH:
        return [Tabular.of_rows(headings, rows)]
    return [
        Tabular.of({"player": players, f"share, {where} {condition}": shares})
        for condition, *shares in rows
    ]


def piece_condition(piece: Piece) -> str:
    names = parameter_texts(piece.family.parameters)
    if len(names) == 1:
        return interval_text(names[0], piece.start, piece.end, piece.closed)
    return where_text(piece.where, names) or piece.family.range.text(names)


def piece_shares(piece: Piece) -> list[str] | None:
    if piece.formula is None:
        return None
    names = parameter_texts(piece.family.parameters)
    return [term_text(term, names) for term in piece.formula]
