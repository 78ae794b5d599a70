"""A proved formula as people read it: one piece for each stretch with the same shares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from exactnuc import display
from exactnuc.claims.family import FamilyClaim
from exactnuc.games.parametric.conditions import Where, halfspaces_of
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Whole
from exactnuc.games.parametric.region import End, Region
from exactnuc.games.parametric.terms import Formula, Term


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
        shares = ", ".join(display.piece_shares(self) or ["no imputation"])
        return f"<Piece: {display.piece_condition(self)}: {shares}>"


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
