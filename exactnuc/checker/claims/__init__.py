"""The claims. Each module reads one and checks its conditions."""

from collections.abc import Callable

from ..games.values_file import Sources
from ..reading import Field
from .balanced import read_balanced
from .claim import Claim
from .core import read_core
from .family import read_family_claim
from .nucleolus import read_nucleolus
from .shapley import read_shapley

__all__ = ["Claim", "read_claim"]

CLAIMS: dict[str, Callable[[Field, Sources], Claim]] = {
    "balanced": read_balanced,
    "core": read_core,
    "family": read_family_claim,
    "shapley": read_shapley,
}


def read_claim(certificate: Field, sources: Sources) -> Claim:
    """Without `claim`, a certificate says that a payoff is, or is not, the nucleolus."""
    if "claim" not in certificate:
        return read_nucleolus(certificate, sources)
    name = certificate["claim"].one_of(CLAIMS)
    certificate.needs(f"claim {name}")
    return CLAIMS[name](certificate, sources)
