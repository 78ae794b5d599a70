"""Prove or refute a nucleolus in rational arithmetic, with a certificate that anyone can check."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import (
    ExactnucError,
    ExactnucWarning,
    InputError,
    InternalError,
    LimitError,
    NoImputationError,
)
from exactnuc.base.version import VERSION

if TYPE_CHECKING:
    from exactnuc.claims.certificate import Certificate
    from exactnuc.claims.checking import CheckResult, check
    from exactnuc.formats import read_game
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.family import Family
    from exactnuc.jobs.audit.findings import Audit
    from exactnuc.jobs.audit.judging import audit
    from exactnuc.jobs.balancedness import Balancedness, is_balanced
    from exactnuc.jobs.bills import Bill
    from exactnuc.jobs.compare import Comparison, compare
    from exactnuc.jobs.core import CoreResult, core
    from exactnuc.jobs.families.result import FamilyResult
    from exactnuc.jobs.nucleolus import solve, verify
    from exactnuc.jobs.result import Result

__version__ = VERSION
__all__ = [
    "Audit",
    "Balancedness",
    "Bill",
    "Certificate",
    "CheckResult",
    "Comparison",
    "CoreResult",
    "ExactnucError",
    "ExactnucWarning",
    "Family",
    "FamilyResult",
    "Game",
    "InputError",
    "InternalError",
    "LimitError",
    "NoImputationError",
    "Result",
    "audit",
    "check",
    "compare",
    "core",
    "is_balanced",
    "read_game",
    "solve",
    "verify",
]

# Loaded on first use, so that checking a certificate imports no numeric library.
_HOMES = {
    "claims.certificate": ("Certificate",),
    "claims.checking": ("CheckResult", "check"),
    "formats": ("read_game",),
    "games.game": ("Game",),
    "games.parametric.family": ("Family",),
    "jobs.audit.findings": ("Audit",),
    "jobs.audit.judging": ("audit",),
    "jobs.balancedness": ("Balancedness", "is_balanced"),
    "jobs.bills": ("Bill",),
    "jobs.compare": ("Comparison", "compare"),
    "jobs.core": ("CoreResult", "core"),
    "jobs.families.result": ("FamilyResult",),
    "jobs.nucleolus": ("solve", "verify"),
    "jobs.result": ("Result",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exactnuc.{home}"), name)
        raise AttributeError(f"module 'exactnuc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
