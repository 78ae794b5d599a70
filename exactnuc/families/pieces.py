"""A proved formula as people read it: one piece for each stretch with the same shares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from exactnuc.exact.linear import rank
from exactnuc.exact.rationals import primitive, rational_text
from exactnuc.families.halfspaces import simplified_union
from exactnuc.families.prover import Cover
from exactnuc.families.region_proofs import RegionProof, Whole
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.region import End, Region, interval_text
from exactnuc.games.parametric.terms import Formula, Term, term_text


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
    _formula: Formula | None
    _family: Family = field(compare=False)
    _halfspaces: tuple[tuple[Whole, ...], ...] = ()  # a union of intersections of half-spaces

    @property
    def payoff(self) -> tuple[Any, ...] | None:
        """The shares as sympy expressions, or None where there is no imputation."""
        if self._formula is None:
            return None
        return tuple(expression(term, self._family) for term in self._formula)

    @property
    def condition(self) -> Any:
        """Which points of the range the piece has, as a sympy condition."""
        import sympy

        if len(self._family.parameters) > 1:
            unions = (
                [expression(w, self._family) >= 0 for w in halfspaces]
                for halfspaces in self._halfspaces
            )
            return sympy.Or(*(sympy.And(*halfspaces) for halfspaces in unions))
        (symbol,) = _symbols(self._family)
        sides = []
        if self.start is not None:
            sides.append((sympy.Ge if self.closed[0] else sympy.Gt)(symbol, self.start))
        if self.end is not None:
            sides.append((sympy.Le if self.closed[1] else sympy.Lt)(symbol, self.end))
        return sympy.And(*sides)

    def _where(self) -> str:
        names = self._family.parameters
        if len(names) == 1:
            return interval_text(names[0], self.start, self.end, self.closed)
        unions = (
            " and ".join(_halfspace_text(halfspace, names) for halfspace in halfspaces)
            for halfspaces in self._halfspaces
        )
        return ", or ".join(unions) or self._family._range.text(names)

    def _shares(self) -> list[str] | None:
        if self._formula is None:
            return None
        return [term_text(term, self._family.parameters) for term in self._formula]

    def __repr__(self) -> str:
        return f"<Piece: {self._where()}: {', '.join(self._shares() or ['no imputation'])}>"


def expression(term: Term | Whole, family: Family) -> Any:
    import sympy

    factors = (sympy.Rational(entry.numerator, entry.denominator) for entry in term)
    return sympy.Add(*(a * b for a, b in zip(factors, (1, *_symbols(family)), strict=True)))


def piecewise(pieces: Sequence[Piece], player: int) -> Any:
    """One player's share, with neighbouring intervals merged where it does not change."""
    import sympy

    merged: list[Piece] = []
    for piece in pieces:
        own = replace(piece, _formula=piece._formula and piece._formula[player : player + 1])
        if merged and not piece._halfspaces:
            merged[-1:] = _joined(merged[-1], own)
        else:
            merged.append(own)
    cases = [((piece.payoff or [sympy.nan])[0], piece.condition) for piece in merged]
    if cases[0][1] is sympy.true:
        return cases[0][0]
    # Left to itself, sympy expands the conditions of equal neighbours beyond reading.
    return sympy.Piecewise(*cases, evaluate=False)


def _joined(left: Piece, right: Piece) -> list[Piece]:
    if left._formula != right._formula:
        return [left, right]
    return [replace(left, end=right.end, closed=(left.closed[0], right.closed[1]))]


def _symbols(family: Family) -> list[Any]:
    import sympy

    given: Mapping[str, Any] = family._symbols
    return [given.get(name, sympy.Symbol(name)) for name in family.parameters]


def _halfspace_text(halfspace: Whole, names: Sequence[str]) -> str:
    """Such as 'a - 2*b <= 100'."""
    slopes = primitive(halfspace[1:])
    first = next(k for k, slope in enumerate(slopes) if slope)
    factor = Fraction(abs(slopes[first]), halfspace[1 + first])
    side = term_text((Fraction(0), *(factor * slope for slope in halfspace[1:])), names)
    return f"{side} {'>=' if factor > 0 else '<='} {rational_text(-factor * halfspace[0])}"


def merged_pieces(cover: Cover, family: Family) -> tuple[Piece, ...]:
    return (_intervals if len(family.parameters) == 1 else _polyhedra)(cover, family)


def _intervals(cover: Cover, family: Family) -> tuple[Piece, ...]:
    served = {end for region, proof in cover.parts if proof.formula for end in region.ends()}
    pieces: list[Piece] = []
    for region, proof in cover.parts:
        start, end = region.ends()
        left, right = (
            stop is not None and (proof.formula is not None or stop not in served)
            for stop in (start, end)
        )
        piece = Piece(start, end, (left, right), proof.formula, family)
        pieces[-1:] = _joined(pieces[-1], piece) if pieces else [piece]
    return tuple(pieces)


def _polyhedra(cover: Cover, family: Family) -> tuple[Piece, ...]:
    """Flat cells are left out: the others are closed, so they cover the range already."""
    full = _rank(family._range)
    groups: dict[Formula | None, dict[RegionProof, None]] = {}
    for region, proof in cover.parts:
        if _rank(region) == full:
            groups.setdefault(proof.formula, {})[proof] = None
    pieces = []
    for formula, group in groups.items():
        parts = [one.conditions for one in group] if len(groups) > 1 else [()]
        halfspaces = simplified_union(parts, family._range)
        pieces.append(Piece(None, None, (False, False), formula, family, halfspaces))
    return tuple(pieces)


def _rank(region: Region) -> int:
    return rank(list(map(primitive, region.generators)))
