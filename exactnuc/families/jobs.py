"""Verifying a formula for a family, and finding one."""

from dataclasses import replace
from typing import Any

from exactnuc.certificate import HEADER, Certificate, confirm
from exactnuc.errors import InternalError, NoImputationError
from exactnuc.exact.rationals import rational_texts, to_flag
from exactnuc.families.cells import cover_by_cells
from exactnuc.families.intervals import cover_interval
from exactnuc.families.prover import Counterexample, Cover, Prover, Undecided
from exactnuc.families.result import FamilyResult
from exactnuc.games.game import Game
from exactnuc.games.parametric.description import describe_family, describe_formula
from exactnuc.games.parametric.expressions import Reader
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.region import ONE
from exactnuc.kohlberg.verification import require_algorithm
from exactnuc.results import concept_name


def verify_family(
    family: Family,
    formula: object,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
) -> FamilyResult:
    """Prove an affine formula on the whole range, or refute it at a point."""
    reader = Reader(family.parameters)
    claim = reader.formula(formula, family.players)
    if reader.symbols.keys() - family._symbols.keys():
        family = replace(family, _symbols={**reader.symbols, **family._symbols})
    return _run(Prover(family, claim, pre, per_capita, excess_weights, algorithm), check)


def solve_family(
    family: Family,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
) -> FamilyResult:
    """Find and prove the nucleolus as a piecewise-linear formula."""
    return _run(Prover(family, None, pre, per_capita, excess_weights, algorithm), check)


def _run(prover: Prover, check: bool) -> FamilyResult:
    family, corners = prover.family, prover.family._range.corners
    problem, _ = prover.problem_at(corners[0])  # refuses bad options before any work
    require_algorithm(prover.algorithm, problem.size)
    cover = cover_interval if len(family.parameters) == 1 else cover_by_cells
    outcome = (prover.claim and prover.counterexample(corners)) or cover(prover)
    if isinstance(outcome, Cover) and not any(one.formula for _, one in outcome.parts):
        raise NoImputationError(
            "no game of the family has an imputation, and so none has a nucleolus, for "
            f"{family._range.text(family.parameters)}. Ask for the prenucleolus with --pre "
            "(pre=True in Python)"
        )
    claim = Certificate(
        {**HEADER, "claim": "family", "game": describe_family(family), "concept": problem.concept}
    )
    if problem.weights is not None:
        claim["excess_weights"] = problem.weights.description()
    certificate = None
    if not isinstance(outcome, Undecided):
        evidence = _proof(outcome) if isinstance(outcome, Cover) else _refutation(prover, outcome)
        certificate = Certificate(claim | evidence)
        if to_flag(check, "check"):
            confirm(certificate)
    title = concept_name(claim)
    return FamilyResult(family, problem.concept, certificate, title, prover.claim, outcome)


def _proof(cover: Cover) -> dict[str, Any]:
    formulas = {proof.formula for _, proof in cover.parts}
    pieces = [
        {**region.description(), "payoff": describe_formula(one.formula), "steps": one.steps}
        for region, one in cover.parts
    ]
    return {
        "payoff": describe_formula(formulas.pop() if len(formulas) == 1 else None),
        "verdict": "proved",
        "cuts": cover.cuts,
        "pieces": pieces,
    }


def _refutation(prover: Prover, found: Counterexample) -> dict[str, Any]:
    mixture = prover.family._range.mixture((ONE, *found.point))
    if mixture is None:
        raise InternalError("a counterexample lies outside the range")
    return {
        "payoff": describe_formula(prover.claim),
        "verdict": "refuted",
        "at": rational_texts(found.point),
        "mixture": rational_texts(mixture),
        "steps": found.result.certificate["steps"],
        "violation": found.result.certificate["violation"],
    }
