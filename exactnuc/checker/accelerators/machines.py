"""The games given by a rule, each as a small machine that reads the players in turn."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from operator import le, sub

from ..coalitions import Additive, grand_coalition, total
from ..games.rules import Airport, Bankruptcy, Flow, Skill, Voting
from ..problem import Problem
from .filters import subset_sums

State = tuple[int, ...]

MAX_LISTED_SUMS = 2**13  # of the unread players' weights, under all the rules of a vote


@dataclass(frozen=True)
class Machine:
    """scale · v(S) is the most, over the starts, that the moves gain as they read S.

    From one start the gains add up to between −bound and bound, whichever S is read.
    """

    scale: int
    bound: int
    order: Sequence[int]
    starts: list[State]
    move: Callable[[State, int, bool], tuple[State, int]]  # given a player, and whether it joins
    state_costs: Sequence[int]  # what a state counts for in the budget, after each player


def rounded_up(gap: int, sums: Sequence[int]) -> int:
    """The least of the rising sums that reaches the gap, or the gap itself if none does."""
    return sums[bisect_left(sums, gap)] if gap <= sums[-1] else gap


def voting_machine(
    game: Voting, n: int, key: Callable[[int], tuple[bool, ...]] = lambda player: ()
) -> Machine:
    """A state is the weight still lacking under each rule, or () once the vote is decided.

    The players are read by falling `key`, and then heaviest first.

    Once few are unread, each weight lacking is raised to the least sum of their weights that
    reaches it. A set of them brings the one exactly if it brings the other, and far more states
    are then equal.
    """
    rules, quotas = zip(*[rule.in_whole_units() for rule in game.rules], strict=True)
    weights = list(zip(*rules, strict=True))
    given = list(zip(*[rule.weights.numerators for rule in game.rules], strict=True))
    order = sorted(range(n), key=lambda player: (key(player), given[player]), reverse=True)
    unread = {
        player: [total(rule, order[k + 1 :]) for rule in rules] for k, player in enumerate(order)
    }
    parts = game.parts()
    cost = 1 + sum(quota.bit_length() + 64 for quota in quotas) // 512

    @lru_cache(maxsize=1)
    def sums_after(player: int) -> list[list[int]]:
        """Under each rule, what the unread players can bring, rising; or nothing, if too many."""
        later = order[order.index(player) + 1 :]
        if cost * len(rules) * 2 ** len(later) > MAX_LISTED_SUMS:
            return []
        return [sorted(set(subset_sums([rule[each] for each in later]))) for rule in rules]

    def move(lacking: State, player: int, joins: bool) -> tuple[State, int]:
        """The player who first completes an alternative gains 1.

        An alternative that the unread players cannot complete lacks its whole quotas again.
        """
        if not lacking:
            return (), 0
        if joins:
            lacking = tuple([gap if gap > 0 else 0 for gap in map(sub, lacking, weights[player])])
        if sums := sums_after(player):
            lacking = tuple(map(rounded_up, lacking, sums))
        after: State = ()
        can_win = False
        for part in parts:
            gaps = lacking[part]
            if not any(gaps):
                return (), 1
            if all(map(le, gaps, unread[player][part])):
                can_win = True
                after += gaps
            else:
                after += quotas[part]
        return (after if can_win else ()), 0

    return Machine(1, 1, order, [quotas], move, [cost] * n)


def bankruptcy_machine(game: Bankruptcy, n: int) -> Machine:
    """v(S) is the larger of 0 and the estate less the claims outside S: a start for each."""
    amounts = Additive.of([*game.claims.entries(), game.estate])
    claims = amounts.numerators[:n]
    estate = amounts.numerators[n]

    def move(state: State, player: int, joins: bool) -> tuple[State, int]:
        """From (1,), gain the estate at the first player, and lose each claim that stays out."""
        if state == (0,):
            return state, 0
        return state, (estate if player == 0 else 0) - (0 if joins else claims[player])

    return Machine(amounts.denominator, sum(claims), range(n), [(0,), (1,)], move, [0] * n)


def airport_machine(game: Airport, n: int) -> Machine:
    """The dearest player is read first. A state says whether anyone has joined."""
    costs = game.costs.numerators
    order = sorted(range(n), key=lambda player: -costs[player])

    def move(state: State, player: int, joins: bool) -> tuple[State, int]:
        """The first to join sets the cost."""
        if joins and state == (0,):
            return (1,), costs[player]
        return state, 0

    return Machine(game.costs.denominator, max(costs), order, [(0,)], move, [0] * n)


def skill_machine(game: Skill, n: int) -> Machine:
    """A state is the skills covered, among those of the tasks that an unread player may help."""
    names = sorted({skill for skills in (*game.needs, *game.skills) for skill in skills})
    bit = {skill: 1 << k for k, skill in enumerate(names)}
    needs = [sum(bit[skill] for skill in skills) for skills in game.needs]
    has = [sum(bit[skill] for skill in skills) for skills in game.skills]
    values = game.task_values.numerators
    helps = [[task for task, need in enumerate(needs) if need & skills] for skills in has]
    matter_after = [0] * n
    for player in reversed(range(n - 1)):
        matter_after[player] = matter_after[player + 1]
        for task in helps[player + 1]:
            matter_after[player] |= needs[task]

    def move(state: State, player: int, joins: bool) -> tuple[State, int]:
        """A player gains the tasks that it completes."""
        (before,) = state
        if not joins:
            return (before & matter_after[player],), 0
        after = before | has[player]
        done = [k for k in helps[player] if needs[k] & ~before and not needs[k] & ~after]
        return (after & matter_after[player],), total(values, done)

    cost = 1 + len(needs) // 100 + (sum(values).bit_length() + len(names)) // 512
    return Machine(game.task_values.denominator, sum(values), range(n), [(0,)], move, [cost] * n)


def numbered_subsets(vertices: Iterable[str]) -> dict[frozenset[str], int]:
    """Each subset, with its place in a state."""
    names = sorted(vertices)
    subsets = (subset for size in range(len(names) + 1) for subset in combinations(names, size))
    return {frozenset(subset): place for place, subset in enumerate(subsets)}


def flow_machine(game: Flow, order: Sequence[int]) -> Machine:
    """A state is the least cut so far, for each part of the frontier on the source's side.

    The frontier is the vertices with both a read and an unread arc, but for source and sink.
    """
    n = len(order)
    scale = game.capacities.denominator
    cap = int(game.value(grand_coalition(n)) * scale)
    before = {}
    during = {}
    after = {}
    frontier: set[str] = set()
    for k, player in enumerate(order):
        unread = {vertex for later in order[k + 1 :] for vertex in game.arcs[later]}
        before[player] = frontier
        during[player] = (frontier | set(game.arcs[player])) - {game.source, game.sink}
        frontier = during[player] & unread
        after[player] = frontier

    @lru_cache(maxsize=1)
    def plan(player: int) -> list[list[tuple[int, int]]]:
        """For each entry of the next state: the entries that it extends, and what the arc adds."""
        arc = game.arcs[player]
        old_place = numbered_subsets(before[player])
        new_place = numbered_subsets(after[player])
        ways: list[list[tuple[int, int]]] = [[] for _ in new_place]
        for part in numbered_subsets(during[player]):
            side = part | {game.source}
            crosses = arc.tail in side and arc.head not in side
            added = game.capacities.numerators[player] if crosses else 0
            ways[new_place[part & after[player]]].append((old_place[part & before[player]], added))
        return ways

    def move(cuts: State, player: int, joins: bool) -> tuple[State, int]:
        """Gain the least entry now, and cap the rest: no cut above v(N) can be the smallest."""
        new = [min([cuts[k] + joins * added for k, added in ways]) for ways in plan(player)]
        least = min(new)
        return tuple([min(cut - least, cap) for cut in new]), least

    costs = [(1 + cap.bit_length() // 512) << len(after[player]) for player in range(n)]
    return Machine(scale, cap, order, [(0,)], move, costs)


def machine_for(problem: Problem) -> Machine | None:
    """The machine of a type that has one."""
    n = problem.game.size
    match problem.game.function:
        case Voting() as game:
            return voting_machine(game, n)
        case Bankruptcy() as game:
            return bankruptcy_machine(game, n)
        case Airport() as game:
            return airport_machine(game, n)
        case Skill() as game:
            return skill_machine(game, n)
        case Flow() as game:
            return flow_machine(game, problem.reading_order or range(n))
    return None
