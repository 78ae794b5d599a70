"""One certificate for each claim and feature of the format, built once."""

from functools import cache
from pathlib import Path

from exactnuc import Family, Game, is_balanced, read_game, solve, verify

GAMES = Path(__file__).parents[2] / "certificates" / "games"
PAPER = [1, 1, 1, 7, 4, 5, 12]
AWKWARD = ["R&D_50%", "Malmö #2", r"\input{x}"]
FOREIGN = ["Москва", "北京 🚀", "Łódź Þór"]
MARKUP = ["a|b `c` $x$", "<b>[x](y)</b> *z*", "[1]--\n~^\"''"]


def table(values, **options):
    return Game.from_values(values, order="size", **options)


def family(values, **options):
    return Family.from_values(values, order="size", **options)


def irregular(size, scale=1, **options):
    """A game with an imputation and several levels."""
    values = [
        scale * (s.bit_count() - 1) * (3 * s.bit_count() + s * s % 11) + (scale > 1) * s
        for s in range(1, 1 << size)
    ]
    return Game.from_values(values, order="binary", **options)


def nudged(game, by="1/1000"):
    """The nucleolus, with a little moved from player 1 to player 2."""
    first, second, *others = solve(game).payoff
    return verify(game, [first - type(first)(by), second + type(first)(by), *others])


def college():
    return read_game(GAMES / "electoral-college.json")


def squares(size):
    return Game.from_function(
        lambda s: sum(s >> i & 1 for i in range(size)) ** 2, size, vectorised=True
    )


def capped():
    return table(PAPER).within([([0, 1, 0], "<=", 4)])


def two_parameters():
    return family(["max(0, a - b)", 0, 2], parameters={"a": [0, 1], "b": [0, 1]})


CLASHING = ["0 <= c_1 <= c_2 <= x"]
ARCS = [("s", "a_1", 2), ("s", "b", 1), ("a_1", "b", 1), ("a_1", "t", 1), ("b", "t", 2)]
BUILDERS = {
    "paper": lambda: solve(table(PAPER)),
    "refuted": lambda: verify(table(PAPER), ["9/2", "9/2", 3]),
    "inefficient": lambda: verify(table(PAPER), [4, 5, 4]),
    "out-of-bounds": lambda: verify(table(PAPER), [0, 9, 3]),
    "constraint-broken": lambda: verify(capped(), [4, 5, 3]),
    "cost": lambda: solve(read_game(GAMES / "tennessee-valley.json")),
    "cost-refuted": lambda: nudged(read_game(GAMES / "tennessee-valley.json"), "234"),
    "tight-bound": lambda: solve(table([0, 0, 0, 10, 0, 0, 2])),
    "pre": lambda: solve(table([5, 5, 5, 7, 4, 5, 12]), pre=True),
    "flat": lambda: solve(table([1, 2, 3, 3, 4, 5, 6])),
    "alone": lambda: solve(table([7])),
    "alone-refuted": lambda: verify(table([7]), [6]),
    "constrained": lambda: solve(capped()),
    "constrained-refuted": lambda: verify(capped(), [6, 3, 3]),
    "constrained-cost": lambda: solve(table([10, 10, 10], kind="cost").within([([1, 0], ">=", 7)])),
    "equal-shares": lambda: solve(table(PAPER).within([([1, 0, -1], "=", 0)])),
    "per-capita": lambda: solve(table(PAPER), per_capita=True),
    "weighted": lambda: solve(table(PAPER), excess_weights=table([1, 2, 3, 1, 2, 3, 1])),
    "weighted-refuted": lambda: verify(table(PAPER), [4, 5, 3], per_capita=True),
    "kohlberg": lambda: solve(irregular(4), algorithm=1),
    "abridged": lambda: solve(Game.from_function(len, 9), algorithm=2),
    "six": lambda: solve(read_game(GAMES / "sweden-water.json")),
    "six-refuted": lambda: nudged(read_game(GAMES / "sweden-water.json")),
    "eight": lambda: solve(irregular(8)),
    "eight-refuted": lambda: nudged(irregular(8)),
    "eight-inefficient": lambda: verify(irregular(8), [0] * 8),
    "values-file": lambda: solve(squares(17)),
    "values-file-refuted": lambda: nudged(squares(17)),
    "college": lambda: solve(college()),
    "college-refuted": lambda: verify(college(), ["1/51"] * 51),
    "rules": lambda: solve(Game.voting(rules=[([3, 2, 1, 1], 4), ([1, 1, 1, 1], 3)])),
    "bankruptcy": lambda: solve(Game.bankruptcy(200, [100, 200, 300])),
    "airport": lambda: solve(Game.airport(range(1, 15))),
    "skill": lambda: solve(Game.skill([["C#"], ["R_2", "C#"], []], [(["C#", "R_2"], 5)])),
    "flow": lambda: solve(Game.flow("s", "t", ARCS)),
    "awkward": lambda: solve(table(PAPER, players=AWKWARD)),
    "foreign": lambda: solve(table(PAPER, players=FOREIGN)),
    "markup": lambda: solve(table(PAPER, players=MARKUP)),
    "long-names": lambda: solve(table(PAPER, players=["W" * 150, "a few words " * 20, "@" * 90])),
    "endless-name": lambda: solve(table(PAPER, players=["M" * 6000, "b", "c"])),
    "long-numbers": lambda: solve(irregular(3, 10**100 + 7)),
    "long-refuted": lambda: nudged(irregular(4, 10**100 + 7), f"1/{7**120}"),
    "long-large": lambda: solve(irregular(7, 10**100 + 7)),
    "endless-numbers": lambda: solve(table([1, 0, 10**5000])),
    "balanced": lambda: is_balanced([[1, 2], [1, 3], [2, 3]]),
    "balanced-t0": lambda: is_balanced([[1, 2], [1, 3]], t0=[[2], [3]]),
    "unbalanced": lambda: is_balanced([AWKWARD[:2], AWKWARD[1:]], players=AWKWARD),
    "talmud": lambda: solve(read_game(GAMES / "talmud-family.json")),
    "formula": lambda: verify(family([0, 0, "t"], parameters={"t": [0, None]}), ["t/2", "t/2"]),
    "no-imputation": lambda: solve(family([1, 2, "my_x_"], parameters={"my_x_": [None, None]})),
    "family-cost": lambda: solve(
        family([4, 4, 4, "min(6, alpha)", 7, 7, 9], parameters={"alpha": [0, 8]}, kind="cost"),
        per_capita=True,
    ),
    "family-alone": lambda: solve(family(["t"], parameters={"t": [0, 1]})),
    "family-large": lambda: solve(
        Family.from_values([0] * 126 + ["t"], order="binary", parameters={"t": [0, 1]})
    ),
    "family-refuted": lambda: verify(read_game(GAMES / "talmud-family.json"), ["t/3"] * 3),
    "cuts": lambda: verify(
        family(["max(0, a - b)", "max(0, a - b)", 2], parameters={"a": [0, 1], "b": [0, 1]}), [1, 1]
    ),
    "cases": lambda: solve(read_game(GAMES / "bankruptcy-family.json")),
    "cases-cost": lambda: solve(
        Family.airport(["c_1", "c_2", "x"], parameters=["c_1", "c_2", "x"], where=CLASHING)
    ),
    "cases-large": lambda: solve(
        Family.from_function(
            lambda members: (
                "α" if len(members) == 7 else "max(-epsilon, -1)" if members > {1, 2} else 0
            ),
            7,
            parameters=["α", "epsilon"],
            where="0 <= α <= epsilon",
        )
    ),
    "cases-refuted": lambda: verify(read_game(GAMES / "bankruptcy-family.json"), ["E/3"] * 3),
    "many-pieces": lambda: solve(Family.bankruptcy("t", [1, 2, 4, 8], parameters={"t": [0, 15]})),
    "two-parameters-refuted": lambda: verify(two_parameters(), [1, 1]),
}


@cache
def example(name):
    return BUILDERS[name]().certificate
