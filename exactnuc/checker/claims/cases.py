"""A formula in cases, each given by inequalities, is the nucleolus throughout a family."""

from dataclasses import dataclass
from typing import NamedTuple

from ..errors import require, within
from ..games.family import Family, Formula
from ..polyhedra import Comparison, Cone, covers, read_where
from ..problem import Concept, bound_name
from ..reading import Field
from ..regions import Region
from ..search import Search
from ..vectors import all_coalitions, mask_of
from .pieces import AffineSteps, check_at_generators, read_affine_steps, read_formula
from .steps import Step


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
    certificate.needs("cases")
    p = len(family.parameters)
    cases = []
    for case in certificate["cases"].each():
        pieces = [
            CasePiece(read_where(piece, p), read_affine_steps(piece, family))
            for piece in case["pieces"].each()
        ]
        cases.append(Case(read_where(case, p), read_formula(case["payoff"], family), pieces))
    return CasesProof(family, concept, cases)
