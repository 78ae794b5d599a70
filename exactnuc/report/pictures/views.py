"""Which picture suits which certificate."""

from matplotlib.figure import Figure

from exactnuc.errors import InputError
from exactnuc.report.cases import Improvement, fault_of, numbers, steps_of
from exactnuc.report.pictures.levels import draw_levels
from exactnuc.report.pictures.shares import draw_shares
from exactnuc.report.pictures.style import Scene
from exactnuc.report.pictures.triangle import draw_triangle
from exactnuc.report.pieces import case_at, formula_of
from exactnuc.report.sources import Source
from exactnuc.text import counted


def draw(source: Source, view: str | None) -> Figure:
    certificate = source.certificate
    if certificate.get("claim") == "balanced":
        raise InputError("a certificate of balancedness has no picture; it has no game")
    if certificate.get("claim") == "family":
        parameters = len(certificate["game"]["parameters"])
        if parameters == 1 and view in (None, "shares"):
            return draw_shares(certificate)
        if view == "shares" or (view is None and "at" not in certificate):
            raise InputError(f"the view 'shares' needs one parameter; this family has {parameters}")
        if "at" not in certificate:
            raise InputError(f"the view '{view}' needs one game, and this proof is of a family")
        case = case_at(certificate, numbers(certificate["at"]), formula_of(certificate) or ())
    elif view == "shares":
        raise InputError("the view 'shares' needs a family, and this certificate is of one game")
    else:
        case = source.case()
    fault = fault_of(case, certificate["violation"]) if "violation" in certificate else None
    move = fault if isinstance(fault, Improvement) else None
    scene = Scene(case, steps_of(certificate), fault is None, move)
    size = case.rules.size
    if view == "triangle" and size != 3:
        raise InputError(f"the view 'triangle' needs 3 players, not {counted(size, 'player')}")
    return draw_triangle(scene) if size == 3 and view != "levels" else draw_levels(scene)
