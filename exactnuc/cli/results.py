"""The result of verify or solve, for a person or as JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from exactnuc.base.exact.rationals import Vector, rational_text, rational_texts
from exactnuc.claims.claim import Json
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Improvement
from exactnuc.cli.loading import Job
from exactnuc.cli.output import exit_code, print_json, show
from exactnuc.display.shares import ShareTable
from exactnuc.display.views import payoff_view
from exactnuc.games.game import Game
from exactnuc.jobs.result import Result


def finish(
    job: Job,
    result: Result,
    output: str | None,
    as_json: bool,
    notes: Sequence[str] = (),
    facts: Mapping[str, object] = {},
    shares: ShareTable | None = None,
) -> int:
    """Save and show a result. `notes` end the plain output, and `facts` join the JSON."""
    if output is not None:
        result.certificate.save(output)
    if as_json:
        print_json({**_document(result.claim), **facts, **job.facts()})
    else:
        view = payoff_view(result.claim, shares)
        show(replace(view, notes=[*view.notes, *notes]))
        job.say_how_read(output)
    return exit_code(bool(result))


def _document(claim: NucleolusClaim) -> Json:
    levels = [
        {
            "excess": rational_text(step.excess),
            "coalitions": [*map(claim.game.coalitions.listed, step.coalitions)],
        }
        for step in claim.steps
    ]
    return {
        "verdict": claim.verdict,
        "concept": claim.concept.base,
        "payoff": rational_texts(claim.payoff),
        **fault_json(claim),
        "players": list(claim.game.players),
        **types_json(claim.game, claim.payoff),
        "levels": levels,
    }


def types_json(game: Game, payoff: Vector | None) -> Json:
    """Each type's count and total, in a game with counts."""
    if not game.has_counts:
        return {}
    totals = None if payoff is None else rational_texts(game.type_totals(payoff))
    return {"counts": list(game.counts), "totals": totals}


def fault_json(claim: NucleolusClaim) -> Json:
    if claim.fault is None:
        return {}
    document: Json = {"violation": claim.fault.description(claim.game.coalitions.listed)}
    if isinstance(claim.fault, Improvement):
        document["better_payoff"] = rational_texts(claim.fault.applied_to(claim.payoff))
    return document


def optional_text(number: Fraction | None) -> str | None:
    return None if number is None else rational_text(number)


def place_json(claim: CoreClaim) -> Json:
    """A payoff's place in the core."""
    return {
        "payoff": rational_texts(claim.payoff),
        "in_core": claim.in_core,
        "largest_excess": optional_text(claim.excess),
        "coalition": claim.game.coalitions.listed(claim.coalitions[0])
        if claim.coalitions
        else None,
        "sum": rational_text(claim.paid),
    }
