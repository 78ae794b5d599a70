"""Each result as the JSON that --json prints. Its keys are released, and stay as they are."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

from exactnuc.base.exact.rationals import Vector, rational_text, rational_texts
from exactnuc.claims.claim import Json
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.coalitions import Capability
from exactnuc.games.game import Game

if TYPE_CHECKING:  # a command loads only its own job
    from exactnuc.jobs.audit.findings import Audit, Diagnosis
    from exactnuc.jobs.bills import Bill
    from exactnuc.jobs.compare import Comparison, Solution
    from exactnuc.jobs.core import CoreResult


def payoff_json(claim: NucleolusClaim) -> Json:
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
        **violation_json(claim),
        "players": list(claim.game.players),
        **_types_json(claim.game, claim.payoff),
        "levels": levels,
    }


def _types_json(game: Game, payoff: Vector | None) -> Json:
    """Each type's count and total, in a game with counts."""
    among = game.coalitions
    if among.offers(Capability.SINGLE_PLAYERS):
        return {}
    return {"counts": list(among.counts), "totals": _texts(payoff and among.type_totals(payoff))}


def violation_json(claim: NucleolusClaim) -> Json:
    if claim.violation is None:
        return {}
    document: Json = {"violation": claim.violation.description(claim.game.coalitions.listed)}
    if claim.violation.is_move:
        document["better_payoff"] = rational_texts(claim.violation.applied_to(claim.payoff))
    return document


def optional_text(number: Fraction | None) -> str | None:
    return None if number is None else rational_text(number)


def _place_json(claim: CoreClaim) -> Json:
    """A payoff's place in the core."""
    return {
        "payoff": rational_texts(claim.payoff),
        "in_core": claim.in_core,
        "largest_excess": optional_text(claim.excess),
        "coalition": claim.game.coalitions.listed(claim.coalitions[0])
        if claim.coalitions
        else None,
        "sum": rational_text(claim.paid),
        **({"listed_only": True} if claim.may_understate else {}),
    }


def _miss_json(judged: CoreResult | Solution) -> Json:
    return {"only_rounding": judged.only_rounding, "within_error": judged.within_error}


def audit_json(audit: Audit) -> dict[str, object]:
    players, largest = audit.game.players, audit.largest_error
    return {
        "verdict": audit.verdict,
        "concept": audit.concept,
        "players": list(players),
        "payoff": rational_texts(audit.payoff),
        "exact": _texts(audit.exact),
        **_types_json(audit.game, audit.exact),
        "errors": _texts(audit.errors),
        "largest_error": None if largest is None else rational_text(largest),
        "tolerance": rational_text(audit.tolerance),
        "tolerances": rational_texts(audit.tolerances),
        "diagnoses": [_diagnosis_json(diagnosis, players) for diagnosis in audit.diagnoses],
    }


def _texts(vector: Iterable[Fraction] | None) -> list[str] | None:
    return None if vector is None else rational_texts(vector)


def _diagnosis_json(diagnosis: Diagnosis, players: tuple[str, ...]) -> dict[str, object]:
    document: dict[str, object] = {"code": diagnosis.code, "message": diagnosis.message}
    if diagnosis.level is not None:
        document["level"] = diagnosis.level
        document["coalitions"] = list(map(list, diagnosis.profiles)) or [
            [players.index(name) + 1 for name in members] for members in diagnosis.coalitions
        ]
    return document


def core_json(result: CoreResult) -> dict[str, object]:
    claim = result.claim
    document: dict[str, object] = {"verdict": result.verdict}
    if claim.weights is None:
        document |= _place_json(claim) | _miss_json(result)
    else:
        document |= {
            "least_core_value": optional_text(claim.excess),
            "payoff": rational_texts(claim.payoff),
            "collection": list(map(claim.game.coalitions.listed, claim.coalitions)),
            "weights": rational_texts(claim.weights),
        }
    if claim.within is not None:
        document |= claim.within.description(claim.game.coalitions)
    return document | {
        "total": rational_text(claim.total),
        "players": list(claim.game.players),
        **_types_json(claim.game, claim.payoff),
        "constraints_ignored": bool(result.game.constraints),
    }


def comparison_json(comparison: Comparison, bills: Mapping[str, Bill]) -> dict[str, object]:
    game = comparison.game
    return {
        "players": list(game.players),
        "alone": rational_texts(game.own_values()) or None,
        "solutions": {
            name: _place_json(solution.claim) | _miss_json(solution) | bill_json(bills.get(name))
            for name, solution in comparison.solutions.items()
        },
        "omitted": dict(comparison.omitted),
        "concept": comparison.concept.name,
    }


def bill_json(bill: Bill | None) -> dict[str, object]:
    if bill is None:
        return {}
    number = {name: position for position, name in enumerate(bill, 1)}
    standing: dict[str, object] = {
        "in_core": bill.in_core,
        "largest_excess": None,
        "coalition": None,
        "sum": rational_text(sum(bill.payoff)),
    }
    if bill.place is not None:
        standing = {key: part for key, part in _place_json(bill.place).items() if key in standing}
    unequal = [[number[name] for name in group] for group in bill.unequal]
    return {
        "rounded": [f"{amount:f}" for amount in bill.values()],
        "bill": standing | {"unequal": unequal},
    }
