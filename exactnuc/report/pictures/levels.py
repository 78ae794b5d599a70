"""Levels of excess: by coalition for a few players, sorted for more, and by step for any number."""

from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exactnuc.base.errors import InputError
from exactnuc.games.coalitions import Capability
from exactnuc.games.players import player_names
from exactnuc.report.pictures.style import BLUE, GREY, RED, Scale, Scene, canvas, labels, short
from exactnuc.solver.problem import Problem

MAX_NAMED_PLAYERS = 5
MAX_SORTED_PLAYERS = 12
_MOST_LABELS = 8
_LEVEL_LINE = "level of a proved step"


def draw_levels(scene: Scene) -> Figure:
    problem = scene.case.problem
    if problem.coalitions.number == 1:
        raise InputError("a game of one player has no level of excess to draw")
    if problem.coalitions.number < 1 << MAX_NAMED_PLAYERS:
        return _by_coalition(scene)
    # A sorted list of profiles would count many coalitions as one.
    is_sorted = problem.size <= MAX_SORTED_PLAYERS
    is_sorted &= problem.coalitions.offers(Capability.SINGLE_PLAYERS)
    return _sorted(scene) if is_sorted else _by_step(scene)


def _quantity(problem: Problem) -> str:
    if problem.concept.weights is None:
        return "excess"
    return "weighted excess" if problem.concept.weights.listed else "excess per capita"


def _step_levels(scene: Scene) -> list[Fraction]:
    return [scene.case.excess(step.coalitions[0]) for step in scene.steps]


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1.01), ncols=2, borderaxespad=0)


def _by_coalition(scene: Scene) -> Figure:
    case, problem = scene.case, scene.case.problem
    coalitions = sorted(problem.coalitions.proper_by_size(), key=lambda each: -case.excess(each))
    excesses = list(map(case.excess, coalitions))
    better = list(map(scene.better.excess, coalitions)) if scene.move else []
    scale, rows = Scale(excesses + better), range(len(coalitions))
    figure, axes = canvas(4.6, 0.9 + 0.2 * len(coalitions))
    axes.plot(list(map(scale, excesses)), rows, "o", color="black", ms=4, label=scene.caption)
    if better:
        after = list(map(scale, better))
        axes.hlines(rows, list(map(scale, excesses)), after, color=RED, lw=0.8, zorder=1)
        axes.plot(after, rows, "D", mfc="none", mec=RED, ms=6, label="better payoff")
    for position, level in enumerate(dict.fromkeys(_step_levels(scene))):
        name = "" if position else _LEVEL_LINE
        axes.axvline(scale(level), color=BLUE, lw=0.8, ls="--", zorder=0, label=name)
    names = labels(problem.game.players)
    is_numbered = sum(map(len, names)) > 40
    if is_numbered:
        names = list(player_names(None, problem.size))
    ticks = [problem.coalitions.text(each, names) for each in coalitions]
    if not problem.coalitions.offers(Capability.SINGLE_PLAYERS):
        axes.set_ylabel("members of each type")
    elif is_numbered:
        axes.set_ylabel("players by position")
    axes.set_yticks(rows, ticks)
    axes.set_ylim(len(coalitions) - 0.4, -0.6)
    exact = axes.secondary_yaxis("right")
    exact.set_yticks(rows, list(map(short, excesses)))
    exact.tick_params(length=0)
    exact.spines["right"].set_visible(False)
    axes.grid(axis="y", color="#E8E8E8", lw=0.5)
    axes.set_axisbelow(True)
    axes.set_xlabel(scale.title(_quantity(problem)))
    axes.xaxis.set_major_locator(MaxNLocator(6))
    _legend(axes)
    return figure


def _sorted(scene: Scene) -> Figure:
    case, problem = scene.case, scene.case.problem
    excesses = sorted(map(case.excess, problem.coalitions.proper()), reverse=True)
    better: Sequence[Fraction] = []
    if scene.move:
        better = sorted(map(scene.better.excess, problem.coalitions.proper()), reverse=True)
    scale, edges = Scale([*excesses, *better]), range(1, len(excesses) + 2)
    figure, axes = canvas(5.4, 3.4)
    axes.stairs(list(map(scale, excesses)), edges, baseline=None, ec="black", label=scene.caption)
    if better:
        after = list(map(scale, better))
        axes.stairs(after, edges, baseline=None, ec=RED, ls="--", label="better payoff")
        first = next(k for k, excess in enumerate(excesses) if excess != better[k])
        name = f"first difference: {short(excesses[first])} to {short(better[first])}"
        axes.plot(first + 1, after[first], "D", mfc="none", mec=RED, label=name)
    for position, level in enumerate(dict.fromkeys(_step_levels(scene))):
        name = "" if position else _LEVEL_LINE
        axes.axhline(scale(level), color=BLUE, lw=0.6, ls=":", zorder=0, label=name)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.set_xlabel(f"{problem.coalitions.wording.coalition}s, by decreasing excess")
    axes.set_ylabel(scale.title(_quantity(problem)))
    _legend(axes)
    return figure


def _by_step(scene: Scene) -> Figure:
    """Too many coalitions to list: only the levels that the certificate turns on."""
    case, problem, levels = scene.case, scene.case.problem, _step_levels(scene)
    ends, names = [], ["largest excess, apart from N"]
    if (move := scene.move) and move.witness:  # the game may be too large to search
        ends = [case.excess(move.witness.coalition), move.witness.ceiling]
        names = ["an excess that the move lowers", "the most that it leaves, where it acts"]
    elif move:
        ends = [each.excess(each.worst(move.direction)) for each in (case, scene.better)]
        names = ["largest excess that the move changes", "the same at the better payoff"]
    elif not levels:
        ends = [case.excess(case.worst(None))]
    # One level alone has nothing to be seen against but 0, the core's limit.
    zero = [Fraction(0)] if len({*levels, *ends}) == 1 else []
    scale, last = Scale(levels + ends + zero), len(levels) + bool(ends)
    figure, axes = canvas(5.4, 3.2)
    if zero:
        axes.axhline(0, color=GREY, lw=0.7, ls=":", label="the most that the core allows")
    if levels:
        places = range(1, len(levels) + 1)
        heights = list(map(scale, levels))
        axes.plot(places, heights, color=GREY, lw=0.7, drawstyle="steps-mid")
        axes.plot(places, heights, "o", color=BLUE, ms=4, label=_LEVEL_LINE)
    if ends:
        axes.plot(last, scale(ends[0]), "o", color="black", label=f"{names[0]}: {short(ends[0])}")
    if ends[1:]:
        name = f"{names[1]}: {short(ends[1])}"
        axes.vlines(last, scale(ends[1]), scale(ends[0]), color=RED, lw=0.8, zorder=1)
        axes.plot(last, scale(ends[1]), "D", mfc="none", mec=RED, ms=7, label=name)
    if len(levels) <= _MOST_LABELS:
        for step, level in enumerate(levels, 1):
            point = (step, scale(level))
            axes.annotate(short(level), point, (0, 5), textcoords="offset points", ha="center")
    axes.margins(y=0.12)
    axes.set_xlim(0.4, last + 0.6)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel("step")
    axes.set_ylabel(scale.title(_quantity(problem)))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1.01), borderaxespad=0)
    return figure
