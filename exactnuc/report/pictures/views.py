"""Which picture suits which certificate."""

from matplotlib.figure import Figure

from exactnuc.claims.claim import Claim
from exactnuc.claims.family import FamilyClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.errors import InputError
from exactnuc.report.allocations import Allocation, Move, fault_of
from exactnuc.report.pictures.levels import draw_levels
from exactnuc.report.pictures.shares import draw_shares
from exactnuc.report.pictures.style import Scene
from exactnuc.report.pictures.triangle import draw_triangle
from exactnuc.text import counted


def draw(claim: Claim, view: str | None) -> Figure:
    if isinstance(claim, FamilyClaim):
        parameters, found = len(claim.family.parameters), claim.counterexample
        if parameters == 1 and view in (None, "shares"):
            return draw_shares(claim)
        if view == "shares" or (view is None and found is None):
            raise InputError(f"the view 'shares' needs one parameter; this family has {parameters}")
        if found is None:
            raise InputError(f"the view '{view}' needs one game, and this proof is of a family")
        claim = found.refutation
    if not isinstance(claim, NucleolusClaim):
        raise InputError("a certificate of balancedness has no picture; it has no game")
    if view == "shares":
        raise InputError("the view 'shares' needs a family, and this certificate is of one game")
    case, fault = Allocation.of(claim), fault_of(claim)
    scene = Scene(case, claim.steps, fault is None, fault if isinstance(fault, Move) else None)
    size = case.rules.size
    if view == "triangle" and size != 3:
        raise InputError(f"the view 'triangle' needs 3 players, not {counted(size, 'player')}")
    return draw_triangle(scene) if size == 3 and view != "levels" else draw_levels(scene)
