"""How each claim is written up."""

from collections.abc import Callable

from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.claim import Claim
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.family import FamilyClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.report.proofs.balanced import balancedness
from exactnuc.report.proofs.core import core
from exactnuc.report.proofs.family import family
from exactnuc.report.proofs.payoffs import nucleolus
from exactnuc.report.proofs.reliance import WriteUp
from exactnuc.report.proofs.shapley import shapley

WRITERS: dict[type[Claim], Callable[..., WriteUp]] = {
    NucleolusClaim: nucleolus,
    BalancedClaim: balancedness,
    FamilyClaim: family,
    CoreClaim: core,
    ShapleyClaim: shapley,
}
