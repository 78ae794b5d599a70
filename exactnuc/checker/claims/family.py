"""A formula is, or is not, the nucleolus for every value of some parameters.

A proof covers the range with pieces, which are given by their generators or, in cases, by
inequalities. At each generator of a piece it is a proof for one table. A refutation is one point.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalitions, Vector, all_coalitions, combination, dot, mask_of
from ..games.family import Family, Formula, Term, read_family
from ..games.values_file import Sources
from ..polyhedra import Comparison, Cone, covers, read_where
from ..problem import Concept, Problem, bound_name, read_concept
from ..reading import Field, is_proved, require, within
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
from . import Claim
from .nucleolus import PayoffClaim, Step, read_steps, read_verdict


class AffineSteps(NamedTuple):
    """Steps, and the excess of each as a term."""

    steps: list[Step]
    excesses: list[Term]


def read_affine_steps(piece: Field, family: Family) -> AffineSteps:
    """Each step's `excess` is a term."""
    steps = piece["steps"].each(may_be_empty=True)
    return AffineSteps(
        read_steps(steps, Coalitions((1,) * len(family.players)), constraint_count=0),
        [step["excess"].vector(len(family.parameters) + 1) for step in steps],
    )


def read_formula(given: Field, family: Family) -> Formula:
    """A formula is a list of n terms, and a term is a list of p + 1 rationals."""
    return [term.vector(len(family.parameters) + 1) for term in given.each(len(family.players))]


def terms_at(terms: Sequence[Term], generator: Generator) -> Vector:
    """Each term's value at a generator."""
    return tuple(dot(term, generator) for term in terms)


def check_at_generators(
    family: Family,
    concept: Concept,
    region: Region,
    formula: Formula,
    proof: AffineSteps,
    search: Search,
) -> set[str]:
    """At every generator, the payoff and steps make a "proved" certificate for the game there."""
    methods = set()
    for generator in region:
        problem = Problem(family.game_at(generator), concept)
        payoff = terms_at(formula, generator)
        excesses = terms_at(proof.excesses, generator)
        methods |= PayoffClaim(problem, payoff, proof.steps, excesses, None).check(search)
    return methods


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


def read_pieces(certificate: Field, family: Family, concept: Concept) -> FamilyProof:
    """`pieces` is not empty. With one parameter, `cuts` is empty."""
    require(family.where is None, "a range that is given by `where` needs `cases`")
    cuts = certificate["cuts"].each(may_be_empty=True)
    require(len(family.parameters) > 1 or not cuts, "one parameter allows no cuts")
    payoff = read_optional_formula(certificate["payoff"], family)
    pieces = [read_piece(piece, family) for piece in certificate["pieces"].each()]
    return FamilyProof(family, concept, payoff, cells_after(family.range, cuts), pieces)


class CasePiece(NamedTuple):
    """The points of a case that meet some more inequalities, and the steps there."""

    where: list[Comparison]
    proof: AffineSteps


class Case(NamedTuple):
    """The points of the range that meet some inequalities, and the payoff there."""

    where: list[Comparison]
    payoff: Formula
    pieces: list[CasePiece]


@dataclass(frozen=True)
class CasesProof:
    """Cases that cover the range."""

    family: Family
    concept: Concept
    cases: list[Case]

    def check(self, search: Search) -> set[str]:
        """The cases cover the range, and each holds."""
        whole = self.family.cone()
        is_covered = covers([case.where for case in self.cases], whole)
        require(is_covered, "the cases do not cover the range")
        methods = set()
        for number, case in enumerate(self.cases, 1):
            with within(f"case {number}:"):
                methods |= self.check_case(case, whole.within(case.where), search)
        return methods

    def check_case(self, case: Case, cone: Cone, search: Search) -> set[str]:
        """The case's pieces cover it, and each holds with the case's payoff."""
        is_covered = covers([piece.where for piece in case.pieces], cone)
        require(is_covered, "the pieces do not cover the case")
        methods = set()
        for number, piece in enumerate(case.pieces, 1):
            with within(f"piece {number}:"):
                region = cone.within(piece.where).region()
                self.check_terms(piece.proof.steps, region)
                methods |= check_at_generators(
                    self.family, self.concept, region, case.payoff, piece.proof, search
                )
        return methods

    def check_terms(self, steps: list[Step], region: Region) -> None:
        """In each max or min, one term attains the value at every generator.

        A max in a profit game, or a min in a cost game, is exempt unless its coalition is N, is in
        a step, or is a player with a bound weight.
        """
        n = len(self.family.players)
        convex = "max" if self.family.kind == "profit" else "min"
        named = {coalition for step in steps for coalition in step.coalitions}
        for step in steps:
            named |= {(i,) for i in range(n) if bound_name(i) in step.inequality_weights}
        for coalition in all_coalitions(n):
            value = self.family.values[mask_of(coalition) - 1]
            if value.operation != convex or len(coalition) == n or coalition in named:
                is_affine = value.is_affine_on(region)
                require(is_affine, "no one term attains a max or min at every generator")


def read_cases(certificate: Field, family: Family, concept: Concept) -> CasesProof:
    """`cases` is not empty. Each has `where`, `payoff`, and `pieces` with `where` and `steps`."""
    certificate.needs("cases", version=2)
    p = len(family.parameters)
    cases = []
    for case in certificate["cases"].each():
        pieces = [
            CasePiece(read_where(piece, p), read_affine_steps(piece, family))
            for piece in case["pieces"].each()
        ]
        cases.append(Case(read_where(case, p), read_formula(case["payoff"], family), pieces))
    return CasesProof(family, concept, cases)


@dataclass(frozen=True)
class FamilyRefutation:
    """A point of the range at which the formula fails."""

    family: Family
    payoff: Formula
    where: list[Comparison]  # the case for which the formula is claimed; empty for the whole range
    point: Generator
    mixture: Vector | None  # None if the range is given by inequalities
    refutation: PayoffClaim

    def check(self, search: Search) -> set[str]:
        """(1, `at`) meets the range's inequalities, or is a non-negative mixture of its generators.

        It meets the case's inequalities too. The steps and the violation are a "refuted"
        certificate for the game and payoff there.
        """
        for left, right in self.where:
            require(dot(left, self.point) <= dot(right, self.point), "`at` is outside the case")
        for left, right in self.family.where or []:
            require(dot(left, self.point) <= dot(right, self.point), "`at` is outside the range")
        if self.mixture is not None:
            adds_up = combination(self.mixture, self.family.range) == self.point
            is_inside = adds_up and min(self.mixture) >= 0
            require(is_inside, "the mixture does not put the point in the range")
        return self.refutation.check(search)


def read_refutation(certificate: Field, family: Family, concept: Concept) -> FamilyRefutation:
    """`at` has p rationals, and `mixture` one for each generator, unless the range has `where`.

    The refutation's own `where` is optional.
    """
    payoff = read_formula(certificate["payoff"], family)
    where = []
    if "where" in certificate:
        certificate.needs("a refutation's where", version=3)
        where = read_where(certificate, len(family.parameters))
    point = (Fraction(1), *certificate["at"].vector(len(family.parameters)))
    mixture = certificate["mixture"].vector(len(family.range)) if family.where is None else None
    problem = Problem(family.game_at(point), concept)
    refutation = read_verdict(certificate, problem, terms_at(payoff, point))
    return FamilyRefutation(family, payoff, where, point, mixture, refutation)


def read_family_claim(certificate: Field, sources: Sources) -> Claim:
    """`concept` and `excess_weights` are as for a table."""
    family = read_family(certificate["game"])
    concept = read_concept(certificate, len(family.players), may_have_weights=True)
    if not is_proved(certificate):
        return read_refutation(certificate, family, concept)
    if "cases" in certificate:
        return read_cases(certificate, family, concept)
    return read_pieces(certificate, family, concept)
