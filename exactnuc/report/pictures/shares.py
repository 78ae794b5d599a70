"""A family with one parameter: each player's share against it."""

from fractions import Fraction
from itertools import pairwise

from matplotlib.figure import Figure

from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.claims.family import FamilyClaim
from exactnuc.games.parametric.conditions import halfspaces_of
from exactnuc.games.parametric.region import Region
from exactnuc.report.allocations import family_problem, plainest_violation
from exactnuc.report.pictures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Scale,
    canvas,
    labels,
    player_labels,
    short,
)

_COLOURS = (BLUE, RED, GREEN, "black", ORANGE, PURPLE, SKY)
_DASHES = ("-", "--", ":", "-.")
_LEGEND_WIDTH = 24


def _together(names: list[str]) -> str:
    """With a few on each line of the legend."""
    lines = [names[0]]
    for name in names[1:]:
        if len(lines[-1]) + len(name) > _LEGEND_WIDTH:
            lines.append(f"= {name}")
        else:
            lines[-1] += f" = {name}"
    return "\n ".join(lines)


def draw_shares(claim: FamilyClaim) -> Figure:
    problem, (low, high) = family_problem(claim), claim.family.range.ends()
    found = claim.counterexample
    at = found.point if found else ()
    parts = [((each.start, each.end), each.formula) for each in claim.stretches()]
    if found:
        # The formula is drawn only where it was claimed.
        case = claim.family.range.polyhedron().within(halfspaces_of(found.where))
        low, high = Region.of(case).ends()
        parts = [((low, high), claim.formula)]
    breaks = sorted({end for ends, _ in parts for end in ends if end is not None})
    marks = sorted([*breaks, *at]) or [Fraction(0)]
    # An unbounded range is drawn a little past its last breakpoint.
    beyond = (marks[-1] - marks[0]) / 3 or Fraction(1)
    left = marks[0] - beyond if low is None else low
    right = marks[-1] + beyond if high is None else high
    drawn = [((left if a is None else a, right if b is None else b), x) for (a, b), x in parts]
    points = [(t, [dot(term, (1, t)) for term in x]) for ends, x in drawn if x for t in ends]
    better: Vector = ()
    if found and (violation := plainest_violation(found.refutation)) and violation.is_move:
        better = violation.applied_to(found.refutation.payoff)
    across = Scale([left, right])
    up = Scale([*better, *(share for _, payoff in points for share in payoff)])

    figure, axes = canvas(5.4, 3.4)
    # The games with an imputation may form several intervals; no line may join two of them.
    runs = [points[:1]] if points else []
    for position, (before, after) in enumerate(pairwise(points)):
        if position % 2 and before[0] != after[0]:
            runs.append([])
        runs[-1].append(after)
    # Players with the same share throughout have one line, which would hide the others.
    equals: dict[tuple[Fraction, ...], list[int]] = {}
    for player in range(problem.size):
        equals.setdefault(tuple(payoff[player] for _, payoff in points), []).append(player)
    names = player_labels(problem.game.players)
    for line, players in enumerate(equals.values()):
        colour, player = _COLOURS[line % len(_COLOURS)], players[0]
        name = _together([names[each] for each in players])
        for position, run in enumerate(runs):
            axes.plot(
                [across(t) for t, _ in run],
                [up(payoff[player]) for _, payoff in run],
                color=colour,
                ls=_DASHES[line % len(_DASHES)],
                lw=1.6,
                marker="o" if run[0][0] == run[-1][0] else "",
                # A label that begins with an underscore would be left out.
                label="" if position else " " + name,
            )
        for each in players if better else ():
            axes.plot(across(at[0]), up(better[each]), "D", mfc="white", mec=colour, ms=5)
    for position, (ends, _) in enumerate(part for part in drawn if not part[1]):
        name = "" if position else " no imputation"
        axes.axvspan(*map(across, ends), fc="#F2F2F2", ec="#C8C8C8", hatch="//", lw=0, label=name)
    for t in breaks:
        if left < t < right:
            axes.axvline(across(t), color="#D0D0D0", lw=0.5, zorder=0)
    if at:
        axes.axvline(across(at[0]), color=GREY, lw=0.9, label=f" refuted at {short(at[0])}")
    if better:
        axes.plot([], [], "D", mfc="white", mec="black", ms=5, label=" better payoff")
    parameter = labels(claim.family.parameters, 40)[0]
    if low is None or high is None:
        parameter += " (the range has no end)"
    axes.margins(x=0.02 if at else 0)
    axes.set_xlabel(across.title(parameter))
    axes.set_ylabel(up.title("claimed share" if at else f"share in the {problem.name}"))
    axes.legend(loc="upper left", bbox_to_anchor=(1.05, 1), borderaxespad=0)
    return figure
