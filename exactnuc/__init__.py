"""Prove or refute a nucleolus in rational arithmetic, with a certificate that anyone can check."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactnuc.errors import ExactnucError, InputError, InternalError, LimitError, NoImputationError
from exactnuc.version import VERSION

if TYPE_CHECKING:
    from exactnuc.api import is_balanced, solve, verify
    from exactnuc.auditing import Audit, audit
    from exactnuc.bills import Bill
    from exactnuc.certificate import Certificate, CheckResult, check
    from exactnuc.families import Family, FamilyResult
    from exactnuc.formats import read_game
    from exactnuc.games.game import Game
    from exactnuc.results import Balancedness, Result
    from exactnuc.stability import Comparison, CoreResult, compare, core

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
    "api": ("is_balanced", "solve", "verify"),
    "auditing": ("Audit", "audit"),
    "bills": ("Bill",),
    "certificate": ("Certificate", "CheckResult", "check"),
    "families": ("Family", "FamilyResult"),
    "formats": ("read_game",),
    "games.game": ("Game",),
    "results": ("Balancedness", "Result"),
    "stability": ("Comparison", "CoreResult", "compare", "core"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exactnuc.{home}"), name)
        raise AttributeError(f"module 'exactnuc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
