"""The Shapley value from its definition: a loop over all coalitions."""

from fractions import Fraction
from math import factorial
from typing import NamedTuple

from ..games.game import Game
from ..vectors import Vector, all_coalitions
from .questions import Progress

MAX_PLAYERS = 30


class ShapleyValue(NamedTuple):
    """The shares, and the method that found them."""

    shares: Vector
    method: str


def orders_before(n: int) -> list[int]:
    """s! (n − s − 1)!: the orders in which a player comes just after s given others."""
    return [factorial(s) * factorial(n - s - 1) for s in range(n)]


def shapley_value(game: Game, progress: Progress) -> ShapleyValue:
    """Player i gets Σ s! (n − s − 1)! / n! · (v(S ∪ {i}) − v(S)), over the S without i."""
    n = game.size
    orders = orders_before(n)
    sums = [Fraction(0)] * n
    with game.function.listing(n) as listing:
        for done, (coalition, value) in enumerate(zip(all_coalitions(n), listing, strict=True), 2):
            for player in range(n):
                if player in coalition:  # Here the coalition is S ∪ {i}.
                    sums[player] += orders[len(coalition) - 1] * value
                else:
                    sums[player] -= orders[len(coalition)] * value
            if done % 2**12 == 0 or done == 2**n:
                progress(done, 2**n)
    shares = tuple(each / factorial(n) for each in sums)
    return ShapleyValue(shares, "a plain loop over all coalitions")
