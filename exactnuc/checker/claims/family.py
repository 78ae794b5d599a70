"""A formula is, or is not, the nucleolus for every value of some parameters."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..errors import require, within
from ..games.family import Family, Formula, read_family
from ..games.values_file import Sources
from ..problem import Concept, Problem, read_concept
from ..reading import Field
from ..regions import (
    Generator,
    Region,
    cells_after,
    check_cells,
    check_intervals,
    interval_of,
    is_corner,
    read_region,
)
from ..search import Search
from ..vectors import Vector, combination, dot, mask_of
from .cases import read_cases
from .claim import Claim, is_proved
from .nucleolus import PayoffClaim, read_verdict
from .pieces import AffineSteps, check_at_generators, read_affine_steps, read_formula, terms_at


def shortfall(family: Family, generator: Generator) -> Fraction:
    """D = σ(Σ v({i}) − v(N)). There is no imputation exactly where it is positive."""
    singletons = [family.values[mask_of((player,)) - 1] for player in range(len(family.players))]
    difference = sum(value.at(generator) for value in singletons) - family.values[-1].at(generator)
    return difference if family.kind == "profit" else -difference


class Piece(NamedTuple):
    """A region with a payoff and steps. No payoff says that there is no imputation."""

    region: Region
    payoff: Formula | None
    proof: AffineSteps


@dataclass(frozen=True)
class FamilyProof:
    """Pieces that cover the range. `payoff`, if there is one, is the formula of them all."""

    family: Family
    concept: Concept
    payoff: Formula | None
    cells: list[Region]
    pieces: list[Piece]

    def check(self, search: Search) -> set[str]:
        """The pieces cover the range, and each holds."""
        regions = [piece.region for piece in self.pieces]
        if len(self.family.parameters) == 1:
            check_intervals(self.family.range, regions)
        else:
            check_cells(self.cells, regions)
        methods = set()
        for number, piece in enumerate(self.pieces, 1):
            with within(f"piece {number}:"):
                methods |= self.check_piece(piece, search)
                is_claimed = self.payoff is None or self.payoff == piece.payoff
                require(is_claimed, "its payoff is not the claimed formula")
        return methods

    def check_piece(self, piece: Piece, search: Search) -> set[str]:
        """In each max or min, one term attains the value at every generator of the piece.

        At every generator, the payoff and steps make a "proved" certificate for the game there.
        """
        is_affine = all(value.is_affine_on(piece.region) for value in self.family.values)
        require(is_affine, "no one term attains a max or min at every generator")
        if piece.payoff is None:
            self.check_no_imputation(piece)
            return set()
        return check_at_generators(
            self.family, self.concept, piece.region, piece.payoff, piece.proof, search
        )

    def check_no_imputation(self, piece: Piece) -> None:
        """With one parameter and the nucleolus, a piece may have a null payoff and no steps.

        D ≥ 0 at every generator, D > 0 at one of them, and each corner with D = 0 lies in a piece
        that has a payoff.
        """
        is_allowed = len(self.family.parameters) == 1 and self.concept.has_bounds
        require(is_allowed, "a null payoff needs one parameter and the nucleolus")
        require(not piece.proof.steps, "a null payoff needs an empty list of steps")
        shortfalls = [shortfall(self.family, generator) for generator in piece.region]
        require(min(shortfalls) >= 0 and max(shortfalls) > 0, "there is an imputation")
        solved = [interval_of(each.region) for each in self.pieces if each.payoff is not None]
        for corner in self.corners_with_imputation(piece):
            is_solved = any(interval.low <= corner <= interval.high for interval in solved)
            require(is_solved, "a corner has an imputation, but no payoff")

    def corners_with_imputation(self, piece: Piece) -> list[Fraction]:
        """The corners with D = 0, in a piece that has no payoff."""
        return [g[1] for g in piece.region if is_corner(g) and shortfall(self.family, g) == 0]


@dataclass(frozen=True)
class FamilyRefutation:
    """A point of the range at which the formula fails."""

    family: Family
    payoff: Formula
    point: Generator
    mixture: Vector | None  # None if the range is given by inequalities
    refutation: PayoffClaim

    def check(self, search: Search) -> set[str]:
        """(1, `at`) meets the range's inequalities, or is a non-negative mixture of its generators.

        The steps and the violation are a "refuted" certificate for the game and payoff there.
        """
        for left, right in self.family.where or []:
            require(dot(left, self.point) <= dot(right, self.point), "`at` is outside the range")
        if self.mixture is not None:
            adds_up = combination(self.mixture, self.family.range) == self.point
            is_inside = adds_up and min(self.mixture) >= 0
            require(is_inside, "the mixture does not put the point in the range")
        return self.refutation.check(search)


def read_optional_formula(given: Field, family: Family) -> Formula | None:
    """A formula, or null."""
    return None if given.value is None else read_formula(given, family)


def read_piece(given: Field, family: Family) -> Piece:
    """A piece is a region with a `payoff` and `steps`."""
    return Piece(
        read_region(given, len(family.parameters)),
        read_optional_formula(given["payoff"], family),
        read_affine_steps(given, family),
    )


def read_proof(certificate: Field, family: Family, concept: Concept) -> FamilyProof:
    """`pieces` is not empty. With one parameter, `cuts` is empty."""
    require(family.where is None, "a range that is given by `where` needs `cases`")
    cuts = certificate["cuts"].each(may_be_empty=True)
    require(len(family.parameters) > 1 or not cuts, "one parameter allows no cuts")
    payoff = read_optional_formula(certificate["payoff"], family)
    pieces = [read_piece(piece, family) for piece in certificate["pieces"].each()]
    return FamilyProof(family, concept, payoff, cells_after(family.range, cuts), pieces)


def read_refutation(certificate: Field, family: Family, concept: Concept) -> FamilyRefutation:
    """`at` has p rationals, and `mixture` one for each generator, unless the range has `where`."""
    payoff = read_formula(certificate["payoff"], family)
    point = (Fraction(1), *certificate["at"].vector(len(family.parameters)))
    mixture = certificate["mixture"].vector(len(family.range)) if family.where is None else None
    problem = Problem(family.game_at(point), concept)
    refutation = read_verdict(certificate, problem, terms_at(payoff, point))
    return FamilyRefutation(family, payoff, point, mixture, refutation)


def read_family_claim(certificate: Field, sources: Sources) -> Claim:
    """`concept` and `excess_weights` are as for a table."""
    family = read_family(certificate["game"])
    concept = read_concept(certificate, len(family.players), may_have_weights=True)
    if not is_proved(certificate):
        return read_refutation(certificate, family, concept)
    if "cases" in certificate:
        return read_cases(certificate, family, concept)
    return read_proof(certificate, family, concept)
