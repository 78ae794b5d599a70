"""Verifying a formula for a family, and finding one."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from exactnuc.base.errors import LimitError, NoImputationError
from exactnuc.claims.family import Counterexample, Cut, FamilyClaim, ProvedPiece
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.concept import Concept
from exactnuc.games.parametric.family import Family, game_at
from exactnuc.games.parametric.region import Region, point_text
from exactnuc.jobs.families.branches import Portion, reaches
from exactnuc.jobs.families.cases import cover_by_proofs, merged_cases, proved_case
from exactnuc.jobs.families.cells import cover_by_cells
from exactnuc.jobs.families.formulas import FormulaReader
from exactnuc.jobs.families.intervals import cover_interval
from exactnuc.jobs.families.prover import Cover, Finding, Prover, Undecided
from exactnuc.jobs.families.result import FamilyResult, Piece, piece_within
from exactnuc.jobs.families.stated import StatedCase, gap_pieces, stated_cases
from exactnuc.solver.no_imputation import gap_text, kind_advice
from exactnuc.solver.problem import Problem
from exactnuc.solver.verification import require_algorithm

Decision = FamilyClaim | Undecided


def verify_family(
    family: Family, concept: Concept, payoff: object, algorithm: int | None, check: bool
) -> FamilyResult:
    """Prove a formula on the whole range, or refute it at a point."""
    require_algorithm(algorithm, Coalitions(len(family.players)))
    formulas = FormulaReader(family)
    branches = formulas.branches(payoff)
    if formulas.reader.symbols.keys() - family.symbols.keys():
        family = replace(family, symbols={**formulas.reader.symbols, **family.symbols})
    solver = Prover(family, concept, None, algorithm)
    if branches and not branches[0].where and (formula := branches[0].formula):
        prover = replace(solver, formula=formula)
        return _result(prover, _verify_affine(prover), (), check)
    whole = family.range.polyhedron()
    reached = list(reaches(branches, whole))
    gaps = gap_pieces(solver, [reach for reach in reached if reach.branch.formula is None])
    cases = [case for reach in reached for case in stated_cases(family, reach, whole)]
    if isinstance(gaps, Undecided):
        decision: Decision = gaps
    elif len({case.formula for case in cases}) == 1 and not gaps:
        prover = replace(solver, formula=cases[0].formula)
        return _result(prover, _verify_affine(prover), (), check)
    else:
        decision = _within_limits(lambda: _verify_cases(solver, cases, gaps))
    claimed = tuple(piece_within(family, case.where, case.formula) for case in cases)
    return _result(solver, decision, claimed, check)


def solve_family(
    family: Family, concept: Concept, algorithm: int | None, check: bool
) -> FamilyResult:
    """Find and prove the nucleolus as a piecewise-linear formula."""
    require_algorithm(algorithm, Coalitions(len(family.players)))
    prover = Prover(family, concept, None, algorithm)
    if len(family.parameters) == 1:
        return _result(prover, _decision(prover, cover_interval(prover, family.range)), (), check)
    decision = _within_limits(lambda: _in_cases(prover))
    if family.range.where is None and (isinstance(decision, Undecided) or decision.formula):
        # Format 1 can state one formula on a hull, and older checkers can read it.
        older = _decision(prover, cover_by_cells(prover))
        if isinstance(older, FamilyClaim) and older.formula:
            decision = older
    return _result(prover, decision, (), check)


def _verify_affine(prover: Prover) -> Decision:
    region = prover.family.range
    if found := prover.counterexample(region.corners):
        return _decision(prover, found)
    if len(prover.family.parameters) == 1:
        return _decision(prover, cover_interval(prover, region))
    if region.where is None and not isinstance(older := cover_by_cells(prover), Undecided):
        return _decision(prover, older)
    return _within_limits(lambda: _in_cases(prover))


def _in_cases(prover: Prover) -> Decision:
    family, whole = prover.family, prover.family.range.polyhedron()
    found = cover_by_proofs(replace(prover, holds_terms_down=True), whole)
    if not isinstance(found, list):
        return _decision(prover, found)
    return FamilyClaim.in_cases(family, prover.concept, tuple(merged_cases(family, found, whole)))


def _verify_cases(solver: Prover, cases: list[StatedCase], gaps: list[ProvedPiece]) -> Decision:
    family, whole = solver.family, solver.family.range.polyhedron()
    pieces, proved, undecided = list(gaps), [], None
    for case in cases:
        prover = replace(solver, formula=case.formula, applies=case.reach.has)
        region = Region.of(case.part)
        if refuted := prover.counterexample(region.corners):
            return _refuted_case(prover, cases, refuted)
        if len(family.parameters) == 1:
            found = cover_interval(prover, region)
            if isinstance(found, Counterexample):
                return _refuted_case(prover, cases, found)
            if isinstance(found, Undecided):
                return found
            pieces += _pieces(found)
            continue
        patches = cover_by_proofs(replace(prover, holds_terms_down=True), case.part)
        if isinstance(patches, Counterexample):
            return _refuted_case(prover, cases, patches)
        if isinstance(patches, Undecided):
            undecided = patches  # a later case may still be refuted
        else:
            proved.append(proved_case(family, whole, case.where, case.formula, patches))
    if len(family.parameters) == 1:
        return _proved(solver, pieces)
    return undecided or FamilyClaim.in_cases(family, solver.concept, tuple(proved))


def _refuted_case(prover: Prover, cases: list[StatedCase], found: Counterexample) -> Decision:
    """One branch can make several cases, and a rounded point may have left the one being tried."""
    where = next(
        case.where
        for case in cases
        if case.reach.has(found.point) and found.point in Portion(case.part)
    )
    return _decision(prover, replace(found, where=where))


def _within_limits(decide: Callable[[], Decision]) -> Decision:
    try:
        return decide()
    except LimitError as error:
        return Undecided(f"{error}; try smaller ranges")


def _decision(prover: Prover, found: Finding) -> Decision:
    if isinstance(found, Counterexample):
        return FamilyClaim(prover.family, prover.concept, prover.formula, counterexample=found)
    return _proved(prover, _pieces(found), found.cuts) if isinstance(found, Cover) else found


def _pieces(cover: Cover) -> list[ProvedPiece]:
    return [ProvedPiece(region, proof.formula, proof.steps) for region, proof in cover.parts]


def _proved(prover: Prover, pieces: list[ProvedPiece], cuts: Sequence[Cut] = ()) -> FamilyClaim:
    family, formulas = prover.family, {piece.formula for piece in pieces}
    if formulas == {None}:
        corner = family.range.corners[0]
        gap = gap_text(Problem(game_at(family, corner), prover.concept))
        raise NoImputationError(
            "no game of the family has an imputation, and so none has a nucleolus, for "
            f"{family.range.text(family.parameters)}. At {point_text(family.parameters, corner)}, "
            f"{gap}. {kind_advice(family.kind)}"
        )
    formula = formulas.pop() if len(formulas) == 1 else None
    return FamilyClaim(family, prover.concept, formula, tuple(pieces), tuple(cuts))


def _result(
    prover: Prover, decision: Decision, claimed: tuple[Piece, ...], check: bool
) -> FamilyResult:
    family, concept, formula = prover.family, prover.concept, prover.formula
    if isinstance(decision, Undecided):
        claim, certificate, undecided = FamilyClaim(family, concept, formula), None, decision
    else:
        claim, certificate, undecided = decision, decision.released(check), None
    return FamilyResult(
        family, concept.base, certificate, claim, formula, undecided, check, claimed
    )
