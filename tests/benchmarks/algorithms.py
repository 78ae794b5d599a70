"""The paper's own comparison: rounds, LPs and coalitions kept, as means over ten games."""

from statistics import mean

from exactnuc import Game, solve
from exactnuc.games.concept import Concept
from exactnuc.games.masks import indicators
from exactnuc.solver.kohlberg import circuits
from exactnuc.solver.kohlberg.algorithms import (
    algorithm1,
    algorithm2,
    algorithm3,
    algorithm4,
    unbalancing_direction,
)
from exactnuc.solver.problem import Problem
from exactnuc.solver.verification import ALGORITHMS
from tests.benchmarks.games import table
from tests.benchmarks.measuring import heading, require, row

METHODS = {"Algorithm 1": algorithm1, "Algorithm 2": algorithm2, "Algorithm 4": algorithm4}
METHODS["default"] = circuits.run
MOST_PLAYERS = dict(ALGORITHMS.values())


def find_nucleolus(family, players):
    for seed in range(1 if family in (5, 6) else 10):  # those two families are not random
        game = Game.from_values(table(family, players, seed), order="binary")
        yield Problem(game, Concept()), solve(game).payoff


def work(method, problem, payoff):
    outcome = method(problem, payoff)
    require(outcome.direction is None, "a method refutes the nucleolus")
    # Algorithm 1 holds every level, though its certificate stops at rank n.
    kept = 2**problem.size - 2 if method is algorithm1 else len(outcome.kept)
    return outcome.rounds, outcome.programmes, kept


def balancedness_programmes(problem, payoff):
    """On the first level: Algorithm 3's LPs, and the baseline's."""
    level = indicators(algorithm2(problem, payoff).steps[0].coalitions, problem.size)
    t0 = [limit.normal for limit in problem.tight_inequalities(payoff)]
    return algorithm3(level, t0)[1], unbalancing_direction(level, t0)[1]


def means(results):
    return [f"{mean(column):,.1f}".removesuffix(".0") for column in zip(*results, strict=True)]


def comparison():
    heading("players", "family", *METHODS)
    for players in (7, 14):
        for family in range(1, 7):
            games = list(find_nucleolus(family, players))
            cells = [
                " / ".join(means(work(method, *game) for game in games))
                if players <= MOST_PLAYERS.get(method, players)
                else "–"
                for method in METHODS.values()
            ]
            row(players, family, *cells)
    print()
    heading("players", "family", "Algorithm 3", "one for each coalition")
    for family in range(1, 7):
        row(9, family, *means(balancedness_programmes(*game) for game in find_nucleolus(family, 9)))
