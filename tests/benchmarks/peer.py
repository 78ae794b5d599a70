"""exactnuc beside coopgame-py, on the same games. Neither side's time to build a game counts."""

from functools import partial
from pathlib import Path
from statistics import geometric_mean

import coopgame

from exactnuc import Game, solve, verify
from tests.benchmarks.games import FAMILIES, table
from tests.benchmarks.measuring import heading, in_a_fresh_process, require, row, timed

PLOT = Path(__file__).parents[2] / "docs/images/speed.svg"
PATIENCE = 60


def race(family, players, repeats=2, seed=0):
    return race_on(table(family, players, seed), repeats, f"family {family}, n = {players}")


def race_on(values, repeats, name, pre=False):
    """Seconds for the peer, for solve without the checker, and for solve with it.

    None if the peer gives up, as its floats sometimes do.
    """
    ours, theirs = Game.from_values(values, order="binary"), coopgame.Game(values.tolist())
    their_solver = coopgame.prenucleolus if pre else coopgame.nucleolus
    try:
        peer, answer = timed(partial(their_solver, theirs), repeats)
    except RuntimeError:
        return None
    unchecked, result = timed(partial(solve, ours, pre=pre, check=False), max(repeats, 2))
    checked, _ = timed(partial(solve, ours, pre=pre), max(repeats, 2))
    error = max(abs(x - y) for x, y in zip(result.payoff, answer["allocation"], strict=True))
    require(error < 1e-6 * max(map(abs, result.payoff)), f"answers differ: {name}")
    return peer, unchecked, checked


def mean_times(races):
    """Geometric means, over the games that the peer solves."""
    return [geometric_mean(times) for times in zip(*filter(None, races), strict=True)]


def peer_certifies(family, payoff):
    values = table(family, len(payoff)).tolist()
    exact = list(map(repr, values)) if family >= 7 else values
    seconds, answer = timed(partial(coopgame.certify_rational, exact, list(map(float, payoff))), 1)
    return seconds, tuple(answer["allocation"]), answer["satisfied"]


def verifying():
    heading("family", "peer, s", "ours, s", "faster")
    for family in FAMILIES:
        game = Game.from_values(table(family, 20), order="binary")
        payoff = solve(game).payoff
        ours, result = timed(partial(verify, game, payoff, check=False))
        answer = in_a_fresh_process(peer_certifies, family, payoff, seconds=PATIENCE + 10)
        require(result, f"the solved payoff of family {family} is refuted")
        if answer is None:
            row(family, f"over {PATIENCE}", f"{ours:.4f}", f"over {PATIENCE / ours:,.0f}×")
            continue
        # The peer takes floats and rebuilds an exact payoff from them, which can fail.
        peer, rebuilt, satisfied = answer
        require(not rebuilt or (rebuilt == payoff and satisfied), f"family {family} differs")
        note = "" if rebuilt else ", and gives up"
        row(family, f"{peer:.1f}{note}", f"{ours:.4f}", f"{peer / ours:,.0f}×")


def growth():
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    labels = ("coopgame-py 0.3.0, floats", "exactnuc, check=False", "exactnuc, with the checker")
    heading("players", *labels)
    sizes, means = range(8, 23, 2), []
    for players in sizes:
        means.append(mean_times([race(family, players) for family in FAMILIES]))
        row(players, *(f"{seconds:.4f}" for seconds in means[-1]))
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for label, style, times in zip(
        labels, ("s--", "o-", "^-"), zip(*means, strict=True), strict=True
    ):
        axes.semilogy(sizes, times, style, label=label)
    axes.set(xlabel="players", ylabel="seconds to solve (geometric mean)")
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.hashsalt": "exactnuc"}):
        figure.savefig(PLOT, metadata={"Date": None})
