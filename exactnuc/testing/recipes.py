"""Recipes for awkward games, shared by the Hypothesis strategies and by `stress`.

A recipe makes every choice through `pick(low, high)`, and lower choices give plainer games, so
Hypothesis can shrink what it makes. Every game has an imputation, and its values are decimals.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any, TypeVar

from exactnuc.games.game import Game
from exactnuc.games.masks import grand_coalition, picked

Pick = Callable[[int, int], int]
Option = TypeVar("Option")


@dataclass(frozen=True)
class Recipe:
    """How to make one kind of game, for any number of players from `fewest` up."""

    name: str
    fewest: int
    make: Callable[[Pick, int], Game]


def _choose(pick: Pick, options: Sequence[Option]) -> Option:
    return options[pick(0, len(options) - 1)]


# Inside this module a table is a list with the empty set's 0 first, so that a coalition indexes it.


def _game(values: Sequence[Fraction | int]) -> Game:
    return Game.from_values(values[1:], order="binary")


def _alone(values: Sequence[int], coalition: int) -> int:
    """What the members would get if each stayed alone."""
    return sum(values[1 << player] for player in picked(coalition, range(coalition.bit_length())))


def _table(pick: Pick, size: int, low: int, high: int) -> list[int]:
    """Values from low to high, except that v(N) is raised until there is an imputation."""
    grand = grand_coalition(size)
    values = [0] + [
        pick(low, high if coalition.bit_count() > 1 else high // 3) for coalition in range(1, grand)
    ]
    values.append(0)
    values[grand] = _alone(values, grand) + pick(0, 2 * high)
    return values


def _few_values(pick: Pick, size: int) -> list[int]:
    values = _table(pick, size, 0, pick(1, 3))
    if size == 2:  # with more players there are more coalitions than values
        values[3] += values[1] - values[2]
        values[2] = values[1]
    return values


def _middling_coalition(pick: Pick, size: int) -> int:
    """A coalition that is neither a singleton nor N."""
    return _choose(pick, [mask for mask in range(grand_coalition(size)) if mask.bit_count() > 1])


def _plain(pick: Pick, size: int) -> Game:
    return _game(_table(pick, size, -pick(0, 5), _choose(pick, (6, 20, 100))))


def _tied(pick: Pick, size: int) -> Game:
    return _game(_few_values(pick, size))


def _layered(pick: Pick, size: int) -> Game:
    """Each coalition is a little short of one payoff: the core is small and has many levels."""
    payoff = [pick(0, 5) for _ in range(size)]
    depth = pick(1, 4)
    shortfalls = [0, *(pick(0, depth) for _ in range(1, grand_coalition(size))), 0]
    return _game([sum(picked(mask, payoff)) - short for mask, short in enumerate(shortfalls)])


def _symmetric(pick: Pick, size: int) -> Game:
    """A value depends only on how many members are of each type, and some type has two."""
    last_type = pick(0, size - 2)
    types = [pick(0, last_type) for _ in range(size)]
    by_types: dict[tuple[int, ...], int] = {(): 0}
    values = []
    for coalition in range(1 << size):
        members = tuple(sorted(picked(coalition, types)))
        if members not in by_types:
            by_types[members] = pick(0, 3 * len(members) - 2)
        values.append(by_types[members])
    values[-1] = max(values[-1], _alone(values, grand_coalition(size)))
    return _game(values)


def _with_dummies(pick: Pick, size: int) -> Game:
    values = _table(pick, size - pick(1, max(1, size - 2)), 0, 6)
    while len(values) < 1 << size:
        dummy, own_value = pick(0, len(values).bit_length() - 1), pick(0, 2)
        values = [
            values[mask >> dummy + 1 << dummy | mask & grand_coalition(dummy)]
            + own_value * (mask >> dummy & 1)
            for mask in range(2 * len(values))
        ]
    return _game(values)


def _with_distinct_prenucleolus(pick: Pick, size: int) -> Game:
    """One coalition alone has the largest excess at every imputation.

    So the nucleolus holds everyone outside it to their bounds, and its first level is not balanced.
    """
    values = _table(pick, size, 0, 6)
    gains = [value - _alone(values, mask) for mask, value in enumerate(values)]
    strong = _middling_coalition(pick, size)
    values[strong] = _alone(values, strong) + gains[-1] + max(gains[:-1]) + pick(1, 3)
    return _game(values)


def _with_tight_bounds(pick: Pick, size: int) -> Game:
    if size > 2 and pick(0, 1):
        return _with_distinct_prenucleolus(pick, size)
    values = _table(pick, size, 0, 6)
    grand, player = grand_coalition(size), pick(0, size - 1)
    if size < 3 or not pick(0, 3):
        values[grand] = _alone(values, grand)
        return _game(values)
    # The core is not empty, so it holds the nucleolus, and it leaves this player nothing to gain.
    payoff = [values[1 << other] + (other != player) * pick(0, 3) for other in range(size)]
    values = [min(value, sum(picked(mask, payoff))) for mask, value in enumerate(values)]
    for coalition in (grand, grand ^ 1 << player):
        values[coalition] = sum(picked(coalition, payoff))
    return _game(values)


def _with_empty_core(pick: Pick, size: int) -> Game:
    """Some balanced collection is worth more than N."""
    values = _table(pick, size, 0, 6)
    grand = grand_coalition(size)
    if pick(0, 1):
        raised = _middling_coalition(pick, size)
        lacking = values[grand] - values[raised] - values[grand ^ raised]
    else:
        all_but_one = [grand ^ 1 << player for player in range(size)]
        for coalition in all_but_one:
            values[coalition] = values[grand] - pick(0, 2)
        raised = _choose(pick, all_but_one)
        lacking = (size - 1) * values[grand] - sum(values[mask] for mask in all_but_one)
    values[raised] += max(0, lacking + 1)
    return _game(values)


def _near_tie(pick: Pick, size: int) -> Game:
    whole = _few_values(pick, size)
    hair = Fraction(1, 10 ** _choose(pick, (7, 9, 12, 15, 30)))
    # Lowering all but N keeps the imputations.
    values = [Fraction(value) for value in whole]
    values[1:-1] = [value - hair * pick(0, 2) for value in values[1:-1]]
    first, second = next(
        (earlier, mask)
        for mask in range(2, len(whole) - 1)
        for earlier in range(1, mask)
        if whole[earlier] == whole[mask]
    )
    if values[first] == values[second]:
        values[second] -= hair
    return _game(values)


def _extreme_scale(pick: Pick, size: int) -> Game:
    values = _table(pick, size, 0, 6)
    values[-1] += not any(values)
    scale = Fraction(10) ** _choose(pick, (-9, 9, -12, 12, -30, 30))
    return _game([value * scale for value in values])


def _voting_rule(pick: Pick, size: int) -> tuple[list[Fraction], Fraction]:
    unit = Fraction(1, _choose(pick, (1, 1, 2, 3)))
    weights = [pick(0, 6) for _ in range(size)]
    # Two players who each win alone would leave no imputation.
    runner_up = sorted([0, *weights])[-2]
    quota = pick(runner_up + 1, sum(weights) + 1)
    return [weight * unit for weight in weights], quota * unit


def _voting(pick: Pick, size: int) -> Game:
    rules = [_voting_rule(pick, size) for _ in range(_choose(pick, (1, 1, 1, 2)))]
    return Game.voting(*rules[0]) if len(rules) == 1 else Game.voting(rules=rules)


def _unit(pick: Pick) -> Fraction:
    return _choose(pick, (Fraction(1), Fraction(1), Fraction(1, 100), Fraction(10**9)))


def _bankruptcy(pick: Pick, size: int) -> Game:
    claims, unit = [pick(0, 9) for _ in range(size)], _unit(pick)
    estate = sum(claims) if pick(0, 7) == 7 else pick(0, sum(claims))
    return Game.bankruptcy(estate * unit, [claim * unit for claim in claims])


def _airport(pick: Pick, size: int) -> Game:
    unit = _unit(pick)
    return Game.airport([pick(0, 9) * unit for _ in range(size)])


def _skill(pick: Pick, size: int) -> Game:
    names = "abcd"[: pick(1, 4)]
    every_skill = grand_coalition(len(names))
    skills = [pick(0, every_skill) for _ in range(size)]
    tasks = [(pick(1, every_skill), pick(0, 5)) for _ in range(pick(1, 4))]
    for needs, _ in tasks:
        # Two players who each earn a task alone might leave no imputation.
        able = [player for player in range(size) if skills[player] & needs == needs]
        for player in able[1:]:
            skills[player] ^= 1 << _choose(pick, picked(needs, range(len(names))))
    return Game.skill(
        [picked(held, names) for held in skills],
        [(picked(needs, names), value) for needs, value in tasks],
    )


def _flow(pick: Pick, size: int) -> Game:
    vertices = ["s", *"abc"[: pick(0, min(3, size - 1))], "t"]
    unit, last = _unit(pick), len(vertices) - 1
    arcs = []
    for _ in range(size):
        # Most arcs point towards the sink, or there would seldom be any flow.
        tail = pick(0, last - 1)
        head = pick(tail + 1, last)
        if pick(0, 4) == 4:
            tail, head = head, tail
        arcs.append((vertices[tail], vertices[head], pick(0, 4) * unit))
    return Game.flow("s", "t", arcs)


def _some_coalitions(pick: Pick, size: int) -> dict[tuple[int, ...], int]:
    """Every singleton and a few larger coalitions, as profits of a few units for each member."""
    players = range(1, size + 1)
    listed: dict[tuple[int, ...], int] = {(player,): pick(0, 2) for player in players}
    for _ in range(pick(0, 2 * size)):
        members = tuple(picked(pick(1, grand_coalition(size)), players))
        listed.setdefault(members, pick(0, 4 * len(members)))
    return listed


def _signed(pick: Pick, listed: dict[tuple[int, ...], int]) -> tuple[dict[Any, Fraction], str]:
    """The same game in some unit, as profits or as costs."""
    sign, kind = _choose(pick, [(1, "profit"), (-1, "cost")])
    unit, each = _unit(pick), 0 if sign == 1 else 5
    return {s: (each * len(s) + sign * value) * unit for s, value in listed.items()}, kind


def _restricted(pick: Pick, size: int) -> Game:
    listed = _some_coalitions(pick, size)
    alone = sum(value for members, value in listed.items() if len(members) == 1)
    listed[tuple(range(1, size + 1))] = alone + pick(0, 3 * size)
    values, kind = _signed(pick, listed)
    return Game.restricted(values, kind=kind, players=size)


def _partition(pick: Pick, size: int) -> Game:
    values, kind = _signed(pick, _some_coalitions(pick, size))
    return Game.partition(values, kind=kind, players=size)


def _assignment(pick: Pick, size: int) -> Game:
    rows, unit = pick(1, size - 1), _unit(pick)
    return Game.assignment([[pick(0, 5) * unit for _ in range(size - rows)] for _ in range(rows)])


def _matching(pick: Pick, size: int) -> Game:
    unit, pairs = _unit(pick), combinations(range(1, size + 1), 2)
    edges = [(*pair, worth * unit) for pair in pairs if (worth := pick(0, 4))]
    return Game.matching(edges, players=size)


PLAIN = Recipe("plain", 1, _plain)
TIED = Recipe("tied", 2, _tied)
LAYERED = Recipe("layered", 1, _layered)
SYMMETRIC = Recipe("symmetric", 2, _symmetric)
DUMMIES = Recipe("dummies", 2, _with_dummies)
TIGHT_BOUNDS = Recipe("tight-bounds", 1, _with_tight_bounds)
EMPTY_CORE = Recipe("empty-core", 3, _with_empty_core)
DISTINCT_PRENUCLEOLUS = Recipe("distinct-prenucleolus", 3, _with_distinct_prenucleolus)
NEAR_TIE = Recipe("near-tie", 2, _near_tie)
EXTREME_SCALE = Recipe("extreme-scale", 1, _extreme_scale)
VOTING = Recipe("voting", 1, _voting)
BANKRUPTCY = Recipe("bankruptcy", 1, _bankruptcy)
AIRPORT = Recipe("airport", 1, _airport)
SKILL = Recipe("skill", 1, _skill)
FLOW = Recipe("flow", 1, _flow)
RESTRICTED = Recipe("restricted", 1, _restricted)
PARTITION = Recipe("partition", 1, _partition)
ASSIGNMENT = Recipe("assignment", 2, _assignment)
MATCHING = Recipe("matching", 1, _matching)

TABLES = (
    PLAIN,
    TIED,
    LAYERED,
    SYMMETRIC,
    DUMMIES,
    TIGHT_BOUNDS,
    EMPTY_CORE,
    DISTINCT_PRENUCLEOLUS,
    NEAR_TIE,
    EXTREME_SCALE,
)
STRUCTURED = (VOTING, BANKRUPTCY, AIRPORT, SKILL, FLOW)
