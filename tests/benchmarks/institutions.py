"""Real votes and airports that are not in the gallery."""

from fractions import Fraction

# github.com/jhstaudacher/EPIC@684dbf3
# test_cases/precoalitions/87players-1128975weight-AIIB-noCoalitions.csv
AIIB_VOTES = """
299961 9208 2077 39069 4698 2593 8762 2681 2780 1562 1757 1682 2696 85830 35764 11642 9656 3349 9450
39544 2371 2587 3252 2229 2568 4802 2966 6772 4749 12498 11948 8201 67519 1578 27603 4657 4847 2466
16432 1717 1569 28256 14014 4355 1562 8790 1607 1607 7165 2198 4403 1607 2207 11511 1657 1607 5852
1607 8662 1923 5260 35913 46999 1597 1657 1597 2557 2333 2870 27875 1607 2854 1607 2293 12470 7663
10475 2807 3087 1607 1607 19772 1797 8457 9221 32704 1607
"""

# github.com/alexbernardez/AirportProblems@204ae9a data/Peinador.rda: take-offs at Vigo in January
# 2025, costed by weight. Each entry is a cost and the number of take-offs that have it.
VIGO_TAKE_OFFS = """
0.98:1 2.01:1 2.07:2 2.5:1 4.3:6 6.4:20 7.39:2 7.46:17 7.48:6 8.5:1 10.18:4 17.92:14 18.42:2 23:3
24:1 24.04:5 36.11:1 41.64:41 42.07:1 48.19:1 62.5:31 68.04:1 75.5:14 77.56:7 78:97 79:132 93.5:6
"""


def aiib(quota):
    from exactnuc import Game

    return Game.voting(AIIB_VOTES.split(), quota)


def vigo_by_type():
    from exactnuc import Game

    costs, counts = zip(*(entry.split(":") for entry in VIGO_TAKE_OFFS.split()), strict=True)
    return Game.airport(costs, counts=counts)


def gloves():
    """Two left gloves and three right ones."""
    from exactnuc import Game

    return Game.from_function(min, counts=[2, 3])


def owner_and_workers():
    from exactnuc import Game

    return Game.from_function(lambda k: k[0] * k[1] * (30 - k[1]), counts=[1, 12])


def vigo():
    """Written out, with a player for each take-off."""
    from exactnuc import Game

    entries = (entry.split(":") for entry in VIGO_TAKE_OFFS.split())
    return Game.airport([Fraction(cost) for cost, count in entries for _ in range(int(count))])
