"""Which picture suits which certificate."""

from matplotlib.figure import Figure

from exactnuc.base.errors import InputError
from exactnuc.base.text import counted
from exactnuc.claims.claim import Claim
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.family import FamilyClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.display.shares import ShareColumn, ShareTable, own_columns, reference_columns
from exactnuc.games.coalitions import Capability
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.jobs.compare import SHAPLEY_HEADING
from exactnuc.report.allocations import Allocation, plainest_violation
from exactnuc.report.pictures.bars import core_remark, draw_bars
from exactnuc.report.pictures.levels import MAX_SORTED_PLAYERS, draw_levels
from exactnuc.report.pictures.shares import draw_shares
from exactnuc.report.pictures.style import Scene, labels
from exactnuc.report.pictures.triangle import draw_triangle
from exactnuc.solver.problem import Problem

_CORE_CAPTIONS = {
    "non-empty": "payoff in the least core",
    "empty": "payoff in the least core",
    "undecided": "payoff in the least core",
    "inside": "payoff in the core",
    "outside": "payoff outside the core",
}


def draw(claim: Claim, view: str | None) -> Figure:
    figure = _claim_figure(claim, view)
    return _with_proviso(figure, claim.subject) if isinstance(claim.subject, Game) else figure


def draw_comparison(table: ShareTable, view: str | None) -> Figure:
    return _with_proviso(_comparison_figure(table, view), table.game)


def _with_proviso(figure: Figure, game: Game) -> Figure:
    """A picture is passed on without the verdict that says what counts."""
    if caveat := game.coalitions.wording.caveat:
        figure.supxlabel(caveat, fontsize="small")
    return figure


def _claim_figure(claim: Claim, view: str | None) -> Figure:
    if isinstance(claim, FamilyClaim):
        parameters, found = len(claim.family.parameters), claim.counterexample
        if parameters == 1 and view in (None, "shares"):
            return draw_shares(claim)
        if view == "shares" or (view is None and found is None):
            raise InputError(f"the view 'shares' needs one parameter; this family has {parameters}")
        if found is None:
            raise InputError(f"the view '{view}' needs one game, and this proof is of a family")
        claim = found.refutation
    if not isinstance(claim, NucleolusClaim | CoreClaim | ShapleyClaim):
        raise InputError("a certificate of balancedness has no picture; it has no game")
    size, scene = len(claim.game.players), _scene(claim)
    has_levels = isinstance(claim, NucleolusClaim | CoreClaim) and 1 < size <= MAX_SORTED_PLAYERS
    if view == "triangle":
        claim.game.coalitions.require(Capability.EVERY_SUBSET, "the view 'triangle'")
    has_types = not claim.game.coalitions.offers(Capability.SINGLE_PLAYERS)
    if has_types:
        view = view or "bars"
    elif not claim.game.coalitions.offers(Capability.EVERY_SUBSET):
        view = view or ("levels" if has_levels else "bars")
    view = _fitting(view, size, "levels" if has_levels else "bars")
    if view != "bars":
        return draw_triangle(scene) if view == "triangle" else draw_levels(scene)
    columns = [*own_columns(claim.game), ShareColumn(scene.caption, claim.payoff)]
    columns += reference_columns(claim.game)
    if has_types:  # Beside a whole runway's cost, one landing's share would not show.
        del columns[0]
    if scene.move:
        columns.append(ShareColumn("better payoff", scene.better.payoff))
    return draw_bars(ShareTable(claim.game, tuple(columns)))


def _comparison_figure(table: ShareTable, view: str | None) -> Figure:
    if view == "triangle":
        table.game.coalitions.require(Capability.EVERY_SUBSET, "the view 'triangle'")
    elif not table.game.coalitions.offers(Capability.EVERY_SUBSET):
        view = view or "bars"
    view = _fitting(view, len(table.game.players), "bars")
    if view == "bars":
        return draw_bars(table)
    if view == "levels":
        raise InputError("the view 'levels' needs one certificate, and this is a comparison")
    columns = [column for column in table.columns if not (column.is_own or column.is_reference)]
    # A label that begins with an underscore would be left out.
    names = labels([column.heading for column in columns], 48)
    captions = [
        f" {name}{core_remark(column) if column.only_rounding else ''}"
        for column, name in zip(columns, names, strict=True)
    ]
    (caption, payoff), *others = zip(captions, (each.numbers for each in columns), strict=True)
    case = Allocation(Problem(table.game, Concept(pre=True)), payoff)
    return draw_triangle(Scene(case, (), caption, others=others))


def _fitting(view: str | None, size: int, usual: str) -> str:
    """The view for one game of this size."""
    if view == "shares":
        raise InputError("the view 'shares' needs a family; for one game's shares, ask for 'bars'")
    if view == "triangle" and size != 3:
        raise InputError(f"the view 'triangle' needs 3 players, not {counted(size, 'player')}")
    return view or ("triangle" if size == 3 else usual)


def _scene(claim: NucleolusClaim | CoreClaim | ShapleyClaim) -> Scene:
    if isinstance(claim, NucleolusClaim):
        case, violation = Allocation.of(claim), plainest_violation(claim)
        if violation and violation.is_move:
            return Scene(case, claim.steps, "refuted payoff", violation)
        return Scene(case, claim.steps, "infeasible payoff" if violation else case.problem.name)
    caption = SHAPLEY_HEADING if isinstance(claim, ShapleyClaim) else _CORE_CAPTIONS[claim.verdict]
    return Scene(Allocation.plain(claim.game, claim.payoff), (), caption)
