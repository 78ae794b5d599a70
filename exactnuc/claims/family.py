"""The claim that a formula is, or is not, the nucleolus throughout a family of games."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Self

from exactnuc.base.exact.rationals import (
    Vector,
    certified_number,
    certified_vector,
    dot,
    rational_texts,
)
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim, Json, Verdict
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Step, Violation, read_steps
from exactnuc.games.concept import Concept
from exactnuc.games.parametric.conditions import Where, describe_where, halfspaces_of
from exactnuc.games.parametric.description import (
    certified_family,
    certified_region,
    certified_where,
    describe_family,
    describe_formula,
)
from exactnuc.games.parametric.family import Family, deficit, game_at
from exactnuc.games.parametric.polyhedra import Polyhedron
from exactnuc.games.parametric.region import ONE, End, Region
from exactnuc.games.parametric.terms import Formula, Term, formula_at

Cell = list[Vector]


@dataclass(frozen=True)
class CutBetween:
    """A positive combination of two generators takes the place of each in turn."""

    cell: int
    between: tuple[int, int]
    weights: Vector

    def combination(self, cell: Cell) -> tuple[Vector, Vector]:
        """The weights, scaled so that a new corner starts with 1; and the new generator."""
        ends = [cell[position - 1] for position in self.between]
        divisor = dot(self.weights, [end[0] for end in ends]) or Fraction(1)
        weights = tuple(weight / divisor for weight in self.weights)
        return weights, tuple(dot(weights, pair) for pair in zip(*ends, strict=True))

    def parts(self, cell: Cell) -> list[Cell]:
        _, new = self.combination(cell)
        return [[*cell[: position - 1], new, *cell[position:]] for position in self.between]

    def description(self) -> Json:
        weights = rational_texts(self.weights)
        return {"cell": self.cell, "between": list(self.between), "weights": weights}


@dataclass(frozen=True)
class CutByRelation:
    """By Carathéodory, each point can do without some generator of the relation's positive side."""

    cell: int
    relation: Vector

    def parts(self, cell: Cell) -> list[Cell]:
        return [cell[:k] + cell[k + 1 :] for k, entry in enumerate(self.relation) if entry > 0]

    def description(self) -> Json:
        return {"cell": self.cell, "relation": rational_texts(self.relation)}


Cut = CutBetween | CutByRelation


def read_cut(cut: dict[str, Any]) -> Cut:
    if "relation" in cut:
        return CutByRelation(cut["cell"], certified_vector(cut["relation"]))
    return CutBetween(cut["cell"], tuple(cut["between"]), certified_vector(cut["weights"]))


def apply_cut(cut: Cut, cells: list[Cell]) -> list[int]:
    """Split the cell where it lies in the list, and give the numbers of its parts."""
    count = len(cells)
    cells[cut.cell - 1], *others = cut.parts(cells[cut.cell - 1])
    cells += others
    return [cut.cell, *range(count + 1, len(cells) + 1)]


@dataclass(frozen=True)
class ProvedPiece:
    """With no formula, it says that there is no imputation. `where` cuts it out of its case."""

    region: Region
    formula: Formula | None
    steps: tuple[Step[Term], ...]
    where: Where = ()

    def description(self) -> Json:
        return {
            **self.region.description(),
            "payoff": describe_formula(self.formula),
            "steps": [step.description() for step in self.steps],
        }


@dataclass(frozen=True)
class ProvedCase:
    """The points of the range that meet some inequalities, their formula, and its proofs."""

    where: Where
    formula: Formula
    pieces: tuple[ProvedPiece, ...]

    def description(self) -> Json:
        pieces = [
            {"where": describe_where(each.where), "steps": [s.description() for s in each.steps]}
            for each in self.pieces
        ]
        payoff = describe_formula(self.formula)
        return {"where": describe_where(self.where), "payoff": payoff, "pieces": pieces}


@dataclass(frozen=True)
class Counterexample:
    """A point, the weights on the range's generators that give it, and the refutation there.

    `where` is the case that has the point, if the formula was not claimed for the whole range.
    """

    point: Vector
    mixture: Vector
    refutation: NucleolusClaim
    where: Where = ()


class Stretch(NamedTuple):
    """An interval with one formula, or with no imputation."""

    start: End
    end: End
    closed: tuple[bool, bool]
    formula: Formula | None


@dataclass(frozen=True)
class FamilyClaim(Claim):
    """`formula` is None where there are several. A proof has `pieces` and `cuts`, or `cases`."""

    name = "family"

    family: Family
    concept: Concept
    formula: Formula | None
    pieces: tuple[ProvedPiece, ...] = ()
    cuts: tuple[Cut, ...] = ()
    counterexample: Counterexample | None = None
    cases: tuple[ProvedCase, ...] = ()

    @classmethod
    def read(cls, certificate: Certificate) -> Self:
        family, concept = certified_family(certificate["game"]), Concept.read(certificate)
        if "cases" in certificate:
            whole = family.range.polyhedron()
            cases = tuple(_read_case(case, whole) for case in certificate["cases"])
            return cls.in_cases(family, concept, cases)
        formula = _read_formula(certificate["payoff"])
        if certificate["verdict"] == "proved":
            pieces = tuple(map(_read_piece, certificate["pieces"]))
            return cls(family, concept, formula, pieces, tuple(map(read_cut, certificate["cuts"])))
        point = certified_vector(certificate["at"])
        refutation = NucleolusClaim(
            game_at(family, point),
            concept,
            formula_at(formula or (), (ONE, *point)),
            read_steps(certificate["steps"], certified_number),
            Violation.read(certificate["violation"]),
        )
        mixture = certified_vector(certificate.get("mixture", ()))
        where = certified_where(certificate) if "where" in certificate else ()
        found = Counterexample(point, mixture, refutation, where)
        return cls(family, concept, formula, counterexample=found)

    @classmethod
    def in_cases(cls, family: Family, concept: Concept, cases: tuple[ProvedCase, ...]) -> Self:
        formulas = {case.formula for case in cases}
        return cls(family, concept, formulas.pop() if len(formulas) == 1 else None, cases=cases)

    def format_version(self) -> int:
        if self.counterexample is not None and self.counterexample.where:
            return 3
        return 2 if self.cases or self.family.range.where is not None else 1

    @property
    def verdict(self) -> Verdict:
        return "proved" if self.counterexample is None else "refuted"

    @property
    def subject(self) -> Family:
        return self.family

    def certificate(self) -> Certificate:
        document = {
            **self.header(),
            "game": describe_family(self.family),
            **self.concept.description(),
        }
        if self.cases:
            cases = [case.description() for case in self.cases]
            return Certificate(document | {"verdict": self.verdict, "cases": cases})
        document |= {"payoff": describe_formula(self.formula), "verdict": self.verdict}
        if (found := self.counterexample) is None:
            document["cuts"] = [cut.description() for cut in self.cuts]
            document["pieces"] = [piece.description() for piece in self.pieces]
        else:
            if found.where:
                document["where"] = describe_where(found.where)
            document["at"] = rational_texts(found.point)
            if self.family.range.where is None:
                document["mixture"] = rational_texts(found.mixture)
            document |= found.refutation.evidence()
        return Certificate(document)

    def sorted_pieces(self) -> list[ProvedPiece]:
        """From left to right for one parameter; else in the order that the cuts rely on."""

        def place(piece: ProvedPiece) -> tuple[bool, Fraction, bool, Fraction]:
            start, end = piece.region.ends()
            return start is not None, start or Fraction(0), end is None, end or Fraction(0)

        pieces = [*self.pieces, *(piece for case in self.cases for piece in case.pieces)]
        return pieces if len(self.family.parameters) > 1 else sorted(pieces, key=place)

    def stretches(self) -> list[Stretch]:
        """For one parameter: the pieces, with like neighbours joined. Pieces may overlap."""

        def holds(formula: Formula | None, stop: End) -> bool:
            return stop is not None and (formula is not None or deficit(self.family, (stop,)) > 0)

        joined: list[Stretch] = []
        for piece in self.sorted_pieces():
            (start, end), formula = piece.region.ends(), piece.formula
            # Two stretches with no imputation may be parted by one point that has one.
            if (
                joined
                and joined[-1].formula == formula
                and (start is None or holds(formula, start))
            ):
                start, reached, _, _ = joined.pop()
                end = None if end is None or reached is None else max(end, reached)
            closed = holds(formula, start), holds(formula, end)
            joined.append(Stretch(start, end, closed, formula))
        return joined


def _read_formula(payoff: list[list[str]] | None) -> Formula | None:
    return None if payoff is None else tuple(map(certified_vector, payoff))


def _read_case(case: dict[str, Any], whole: Polyhedron) -> ProvedCase:
    where, formula = certified_where(case), tuple(map(certified_vector, case["payoff"]))
    part = whole.within(halfspaces_of(where))
    pieces = []
    for piece in case["pieces"]:
        own, steps = certified_where(piece), read_steps(piece["steps"], certified_vector)
        pieces.append(ProvedPiece(Region.of(part.within(halfspaces_of(own))), formula, steps, own))
    return ProvedCase(where, formula, tuple(pieces))


def _read_piece(piece: dict[str, Any]) -> ProvedPiece:
    steps = read_steps(piece["steps"], certified_vector)
    return ProvedPiece(certified_region(piece), _read_formula(piece["payoff"]), steps)
