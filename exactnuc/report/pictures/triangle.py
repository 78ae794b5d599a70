"""Three players: the imputations, the core, the least core, the payoff and a better one."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, combinations, cycle
from math import atan2, dist, hypot, sqrt
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exactnuc.base.exact.linear import solve_system
from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.claims.steps import Violation
from exactnuc.games.masks import indicators
from exactnuc.report.allocations import Allocation
from exactnuc.report.pictures.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    RED,
    Scene,
    canvas,
    player_labels,
    short,
    short_vector,
)

Point = tuple[float, float]

_CORE_FILL = "#D3E6F3"
# In units of the picture's radius.
_SHORTEST_ARROW = 0.08
_SMALLEST_SHAPE = 0.02
_FIRST_MARKER: dict[str, Any] = {"marker": "o", "color": "black", "ms": 4.5, "zorder": 7}
# Open shapes, so that payoffs that coincide all show.
_OTHER_MARKERS: list[dict[str, Any]] = [
    {"marker": shape, "mfc": "none", "mec": colour, "mew": 1.4, "ms": 7, "zorder": 6}
    for shape, colour in zip("s^vDP", COLOURS[1:], strict=True)
]

_EVERYONE = 0b111
# Each minimal balanced collection, with the one weight that all its members have.
_BALANCED = dict.fromkeys([(1, 2, 4), (1, 6), (2, 5), (4, 3)], Fraction(1))


class _Projection:
    """Looks at the efficient payoffs square on, with player 1's best corner on top."""

    def __init__(self, sign: int, centre: Vector, payoffs: Sequence[Vector]) -> None:
        self.sign, self.centre = sign, centre
        self.radius = max(abs(x) for payoff in payoffs for x in self._flat(payoff)) or Fraction(1)

    def _flat(self, payoff: Vector) -> tuple[Fraction, Fraction]:
        a, b, c = (self.sign * (x - middle) for x, middle in zip(payoff, self.centre, strict=True))
        return c - b, a - (b + c) / 2

    def __call__(self, payoff: Vector) -> Point:
        across, up = self._flat(payoff)
        return float(across / self.radius) * sqrt(3) / 2, float(up / self.radius)

    def heading(self, direction: Vector) -> Point:
        """A unit vector."""
        ahead = tuple(x + y for x, y in zip(self.centre, direction, strict=True))
        across, up = _Projection(self.sign, self.centre, [ahead])(ahead)
        return across / hypot(across, up), up / hypot(across, up)


def _outline(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    middle = [sum(axis) / len(points) for axis in zip(*points, strict=True)]
    ordered = sorted(points, key=lambda point: atan2(point[1] - middle[1], point[0] - middle[0]))
    return [point[0] for point in ordered], [point[1] for point in ordered]


def _is_speck(points: Sequence[Point]) -> bool:
    return all(dist(point, points[0]) < _SMALLEST_SHAPE for point in points)


def _imputations(
    axes: Axes, case: Allocation, corners: Sequence[Vector], place: _Projection
) -> None:
    points, lacking = list(map(place, corners)), case.problem.deficit > 0
    if _is_speck(points):
        name = "no imputation" if lacking else "imputations"
        axes.plot(*points[0], "^", mfc="none", mec=GREY, ms=20, label=name)
        return
    name = "bounds (no imputation)" if lacking else "imputations"
    style = ":" if lacking else "-"
    axes.fill(*_outline(points), fill=False, edgecolor="black", lw=0.9, ls=style, label=name)
    names = player_labels(case.problem.game.players)
    for name, corner, point in zip(names, corners, points, strict=True):
        above = point[1] > 0
        axes.annotate(
            f"{name}\n{short_vector(corner)}",
            point,
            xytext=(0, 5 if above else -7),
            textcoords="offset points",
            ha="center",
            va="bottom" if above else "top",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},  # a constraint may cross it
        )


def _cores(axes: Axes, core: Sequence[Point], least: Sequence[Point], level: Fraction) -> None:
    if not core:
        axes.plot([], [], " ", label="the core is empty")
    elif _is_speck(core):
        axes.plot(*core[0], "h", mfc=_CORE_FILL, mec=BLUE, ms=16, label="core")
    elif len(core) == 2:
        axes.plot(*_outline(core), color=_CORE_FILL, lw=8, solid_capstyle="round", label="core")
    else:
        axes.fill(*_outline(core), facecolor=_CORE_FILL, edgecolor=BLUE, lw=0.7, label="core")
    name = f"least core, at excess {short(level)}"
    if _is_speck(least):
        axes.plot(*least[0], "o", mfc="none", mec=BLUE, mew=1.6, ms=11, zorder=4, label=name)
    else:
        axes.plot(*_outline(least), color=BLUE, lw=2.5, solid_capstyle="butt", zorder=4, label=name)


def _constraints(axes: Axes, case: Allocation, place: _Projection) -> None:
    """Each boundary that crosses the picture, with a stroke on the side that it rules out."""
    name = "constraint (ticks on the barred side)"
    for constraint in case.problem.game.constraints:
        mean = sum(constraint.coefficients, Fraction(0)) / 3
        normal = tuple(a - mean for a in constraint.coefficients)
        if not any(normal):
            continue
        step = (constraint.value - dot(constraint.coefficients, place.centre)) / dot(normal, normal)
        if max(abs(step * a) for a in normal) > 2 * place.radius:
            continue
        x, y = place(tuple(c + step * a for c, a in zip(place.centre, normal, strict=True)))
        across, up = place.heading(normal)
        along = [(x - up * k / 16, y + across * k / 16) for k in range(-40, 41)]
        axes.plot(*zip(*along, strict=True), color=GREEN, lw=1, label=name)
        name = ""
        for side in {">=": [-0.03], "<=": [0.03], "=": [-0.03, 0.03]}[constraint.relation]:
            for x, y in along:
                axes.plot([x, x + side * across], [y, y + side * up], color=GREEN, lw=0.5)


def _arrow(axes: Axes, scene: Scene, move: Violation, place: _Projection) -> None:
    start = place(scene.case.payoff)
    end, name = place(scene.better.payoff), f"better payoff {short_vector(scene.better.payoff)}"
    if dist(start, end) < _SHORTEST_ARROW:
        across, up = place.heading(move.direction)
        end = (start[0] + 2 * _SHORTEST_ARROW * across, start[1] + 2 * _SHORTEST_ARROW * up)
        axes.plot([], [], color=RED, lw=1.2, label=f"towards the {name}; not to scale")
    else:
        axes.plot(*end, "D", mfc="white", mec=RED, mew=1.2, ms=4.5, zorder=5, label=name)
    arrow = {"arrowstyle": "-|>", "color": RED, "lw": 1.2, "shrinkA": 2, "shrinkB": 3}
    axes.annotate("", end, xytext=start, arrowprops=arrow, zorder=6, annotation_clip=False)


def draw_triangle(scene: Scene) -> Figure:
    case, problem = scene.case, scene.case.problem
    own = [case.value(alone) for alone in problem.coalitions.singletons()]
    surplus = case.value(problem.coalitions.grand) - sum(own)
    corners = [tuple(x + surplus * (i == j) for j, x in enumerate(own)) for i in range(3)]
    level = least_core_value(case)
    core, least = core_corners(case, Fraction(0)), core_corners(case, level)
    payoffs = [(scene.caption, case.payoff), *scene.others]
    shown = [*corners, *least, *(payoff for _, payoff in payoffs)]
    shown += [scene.better.payoff] if scene.move else []
    place = _Projection(problem.sign, tuple(x + surplus / 3 for x in own), shown)

    figure, axes = canvas(4.8, 4.4)
    _imputations(axes, case, corners, place)
    _cores(axes, list(map(place, core)), list(map(place, least)), level)
    _constraints(axes, case, place)
    markers = chain([_FIRST_MARKER], cycle(_OTHER_MARKERS))
    for (caption, payoff), marker in zip(payoffs, markers, strict=False):
        name = f"{caption} {short_vector(payoff)}"
        if sum(payoff) != case.value(problem.coalitions.grand):
            name += ", projected: it is not efficient"
        axes.plot(*place(payoff), ls="", label=name, **marker)
    if scene.move:
        _arrow(axes, scene, scene.move, place)

    across, up = zip(*map(place, shown), strict=True)
    axes.set_xlim(min(*across, -0.6) - 0.12, max(*across, 0.6) + 0.12)
    axes.set_ylim(min(*up, -0.3) - 0.22, max(*up, 0.3) + 0.22)
    axes.set_aspect("equal")
    axes.set_axis_off()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0))
    return figure


_BALANCED[3, 5, 6] = Fraction(1, 2)


def least_core_value(case: Allocation) -> Fraction:
    """By duality, the largest mean excess of a minimal balanced collection."""
    problem = case.problem
    return max(
        problem.sign
        * (weight * sum(map(case.value, collection)) - case.value(_EVERYONE))
        / (weight * sum(map(problem.weight, collection), Fraction(0)))
        for collection, weight in _BALANCED.items()
    )


def core_corners(case: Allocation, level: Fraction) -> list[Vector]:
    """The corners of the set of efficient payoffs at which no excess is above `level`."""
    problem, corners = case.problem, set()
    for pair in combinations(problem.coalitions.proper_by_size(), 2):
        if sum(pair) == _EVERYONE:
            continue  # parallel lines
        sides = [case.value(each) - problem.sign * level * problem.weight(each) for each in pair]
        corner = solve_system(indicators([*pair, _EVERYONE], 3), [*sides, case.value(_EVERYONE)], 3)
        if corner:
            there = Allocation(problem, corner)
            if max(map(there.excess, problem.coalitions.proper_by_size())) <= level:
                corners.add(corner)
    return sorted(corners)
