"""The registry of claims."""

from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Claim
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.family import FamilyClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.shapley import ShapleyClaim

_REGISTERED: list[type[Claim]] = [
    NucleolusClaim,
    BalancedClaim,
    FamilyClaim,
    CoreClaim,
    ShapleyClaim,
]
CLAIMS = {each.name: each for each in _REGISTERED}


def read_claim(certificate: Certificate) -> Claim:
    """Parse a certificate that the checker has accepted."""
    return CLAIMS[certificate.get("claim")].read(certificate)
