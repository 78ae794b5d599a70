"""An audit as JSON, and its certificates as files."""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from exactnuc.base.exact.rationals import rational_text, rational_texts

if TYPE_CHECKING:
    from exactnuc.jobs.audit.findings import Audit, Diagnosis


def audit_json(audit: "Audit") -> dict[str, object]:
    from exactnuc.cli.results import types_json

    players, largest = audit.game.players, audit.largest_error
    return {
        "verdict": audit.verdict,
        "concept": audit.concept,
        "players": list(players),
        "payoff": rational_texts(audit.payoff),
        "exact": _texts(audit.exact),
        **types_json(audit.game, audit.exact),
        "errors": _texts(audit.errors),
        "largest_error": None if largest is None else rational_text(largest),
        "tolerance": rational_text(audit.tolerance),
        "tolerances": rational_texts(audit.tolerances),
        "diagnoses": [_diagnosis_json(diagnosis, players) for diagnosis in audit.diagnoses],
    }


def _texts(vector: Iterable[Fraction] | None) -> list[str] | None:
    return None if vector is None else rational_texts(vector)


def _diagnosis_json(diagnosis: "Diagnosis", players: tuple[str, ...]) -> dict[str, object]:
    document: dict[str, object] = {"code": diagnosis.code, "message": diagnosis.message}
    if diagnosis.level is not None:
        document["level"] = diagnosis.level
        document["coalitions"] = list(map(list, diagnosis.profiles)) or [
            [players.index(name) + 1 for name in members] for members in diagnosis.coalitions
        ]
    return document


def refutation_path(output: str) -> str:
    """Such as 'out.refutation.json' for 'out.json'."""
    suffix = Path(output).suffix
    return f"{output.removesuffix(suffix)}.refutation{suffix}"


def save_evidence(audit: "Audit", output: str) -> dict[str, str]:
    """Save the proof at `output` and the refutation beside it, or there if it stands alone."""
    saved = {}
    if audit.proof is not None:
        saved["proof"] = output
        audit.proof.certificate.save(output)
    if audit.refutation is not None:
        saved["refutation"] = refutation_path(output) if saved else output
        audit.refutation.certificate.save(saved["refutation"])
    return saved
