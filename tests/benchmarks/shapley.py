"""The Shapley value with its check, and a whole comparison, against a checked solve."""

import random
from fractions import Fraction
from functools import partial

from exactnuc import Game, compare, solve
from exactnuc.solver.shapley import find_shapley_value
from tests.benchmarks.games import FAMILIES, table
from tests.benchmarks.measuring import heading, row, timed


def listed(family, players):
    return Game.from_values(table(family, players), order="binary")


def long_fractions(players):
    values = [Fraction(entry * 10**30 + 1, 10**30 + 57) for entry in table(1, players).tolist()]
    return Game.from_values([0 if value < 1 else value for value in values], order="binary")


def games():
    for players in (16, 20, 24):
        for family in (1, 5, 7, 8) if players < 24 else (1, 5, 8):
            yield FAMILIES[family], listed(family, players)
    yield "31-digit denominators", long_fractions(18)
    weights = random.Random(24).sample(range(1, 10_000), 24)
    yield "a vote, as a rule", Game.voting(weights, sum(weights) // 2 + 1)
    yield "a bankruptcy", Game.bankruptcy(sum(weights) // 3, weights)


def checked_shapley_value(game):
    return find_shapley_value(game).released(check=True)


def against_solve():
    heading("players", "game", "solve, s", "Shapley value, s", "ratio", "target", "compare, s")
    for name, game in games():
        jobs = (solve, checked_shapley_value, compare)
        solved, added, compared = (timed(partial(job, game), 2)[0] for job in jobs)
        times = f"{solved:.2f}", f"{added:.2f}", f"{added / solved:.1f}×"
        row(len(game.players), name, *times, "within 3×", f"{compared:.2f}")
