"""Verifying a formula for a family, and finding one."""

from dataclasses import replace

from exactnuc.claims.family import Counterexample, FamilyClaim, ProvedPiece
from exactnuc.concept import Concept
from exactnuc.errors import NoImputationError
from exactnuc.families.cells import cover_by_cells
from exactnuc.families.intervals import cover_interval
from exactnuc.families.prover import Cover, Prover, Undecided
from exactnuc.families.result import FamilyResult
from exactnuc.games.parametric.expressions import Reader
from exactnuc.games.parametric.family import Family, game_at
from exactnuc.games.parametric.region import point_text
from exactnuc.kohlberg.verification import require_algorithm
from exactnuc.problem import Problem
from exactnuc.solver.no_imputation import gap_text, kind_advice


def verify_family(
    family: Family, concept: Concept, payoff: object, algorithm: int | None, check: bool
) -> FamilyResult:
    """Prove an affine formula on the whole range, or refute it at a point."""
    reader = Reader(family.parameters)
    formula = reader.formula(payoff, family.players)
    if reader.symbols.keys() - family.symbols.keys():
        family = replace(family, symbols={**reader.symbols, **family.symbols})
    return _run(Prover(family, concept, formula, algorithm), check)


def solve_family(
    family: Family, concept: Concept, algorithm: int | None, check: bool
) -> FamilyResult:
    """Find and prove the nucleolus as a piecewise-linear formula."""
    return _run(Prover(family, concept, None, algorithm), check)


def _run(prover: Prover, check: bool) -> FamilyResult:
    family, formula = prover.family, prover.formula
    require_algorithm(prover.algorithm, len(family.players))
    cover = cover_interval if len(family.parameters) == 1 else cover_by_cells
    outcome = (formula and prover.counterexample(family.range.corners)) or cover(prover)
    claim = FamilyClaim(family, prover.concept, formula)
    if isinstance(outcome, Counterexample):
        claim = replace(claim, counterexample=outcome)
    elif isinstance(outcome, Cover):
        claim = _proved(claim, outcome)
    certificate = None if isinstance(outcome, Undecided) else claim.released(check)
    return FamilyResult(family, prover.concept.base, certificate, claim, formula, outcome, check)


def _proved(claim: FamilyClaim, cover: Cover) -> FamilyClaim:
    formulas = {proof.formula for _, proof in cover.parts}
    if formulas == {None}:
        family = claim.family
        corner = family.range.corners[0]
        gap = gap_text(Problem(game_at(family, corner), claim.concept))
        raise NoImputationError(
            "no game of the family has an imputation, and so none has a nucleolus, for "
            f"{family.range.text(family.parameters)}. At {point_text(family.parameters, corner)}, "
            f"{gap}. {kind_advice(family.kind)}"
        )
    pieces = tuple(ProvedPiece(region, proof.formula, proof.steps) for region, proof in cover.parts)
    formula = formulas.pop() if len(formulas) == 1 else None
    return replace(claim, formula=formula, pieces=pieces, cuts=tuple(cover.cuts))
