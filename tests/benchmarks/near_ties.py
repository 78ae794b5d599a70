"""Tables as an optimiser leaves them: ties in theory, each broken by the rounding of floats."""

from fractions import Fraction
from functools import partial

from exactnuc import Game, solve
from tests.benchmarks.games import additive, community, energy, market, near_tie_table, production
from tests.benchmarks.measuring import heading, in_a_fresh_process, mebibytes, row, timed
from tests.benchmarks.peer import mean_times, race_on
from tests.benchmarks.targets import COLUMNS, raced_row

FAMILIES = (market, production, energy)


def game_of(family, players, seed):
    """The values, and whether to ask for the prenucleolus: rounding can leave no imputation."""
    values = near_tie_table(family, players, seed)
    alone = [Fraction(str(values[(1 << player) - 1])) for player in range(players)]
    return values, sum(alone) > Fraction(str(values[-1]))


def race(family, players, seed):
    values, pre = game_of(family, players, seed)
    return race_on(values, 2, f"{family.__name__}, n = {players}, seed {seed}", pre)


def against_the_peer():
    heading("players", "table", *COLUMNS)
    races = []
    for family in FAMILIES:
        for seed in range(5):
            races.append(race(family, 18, seed))
            raced_row(18, f"{family.__name__}, seed {seed}", races[-1], "0.25×")
    raced_row(18, "geometric mean", mean_times(races), "0.7×")


def solved_afresh(family, seed):
    """Seconds to solve with the checker, and the whole process's peak memory."""
    values, pre = game_of(family, 20, seed)
    seconds, _ = timed(partial(solve, Game.from_values(values, order="binary"), pre=pre), 2)
    return seconds, mebibytes("VmHWM")


def twenty_players():
    heading("players", "table", "checked, s", "peak MiB", "target")
    for family in (additive, *FAMILIES):
        for seed in range(3):
            seconds, peak = in_a_fresh_process(solved_afresh, family, seed)
            target = "5.4 s, 300 MiB" if family is additive else "300 MiB"
            row(20, f"{family.__name__}, seed {seed}", f"{seconds:.2f}", f"{peak:.0f}", target)


def year_of_small_games():
    """A game for each day. Only the days that both sides solve count."""
    heading("players", "days", *COLUMNS)
    races = [race(community, 8, day) for day in range(365)]
    solved = list(filter(None, races))
    totals = [sum(times) for times in zip(*solved, strict=True)]
    raced_row(8, f"{len(solved)}, in all", totals, "0.5×")
    raced_row(8, "geometric mean", mean_times(solved), "0.5×")
