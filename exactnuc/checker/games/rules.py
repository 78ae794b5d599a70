"""The games whose values follow from a rule: each type's keys, and its v(S) by definition."""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..coalitions import Additive, Coalition, Coalitions, present
from ..reading import Field, require
from .game import Rule
from .values_file import Sources


class Majority(NamedTuple):
    """One rule of a vote."""

    weights: Additive
    quota: Fraction

    def in_whole_units(self) -> tuple[Sequence[int], int]:
        """The same rule in integers. A weight above the quota counts as the quota."""
        *weights, quota = Additive.of([*self.weights.entries(), self.quota]).numerators
        return [min(weight, quota) for weight in weights], quota


@dataclass(frozen=True)
class Voting(Rule):
    """A weighted vote. A coalition wins if it meets all the rules of some alternative."""

    alternatives: tuple[tuple[Majority, ...], ...]

    @property
    def rules(self) -> list[Majority]:
        """Those of all the alternatives, in order."""
        return [rule for rules in self.alternatives for rule in rules]

    def parts(self) -> list[slice]:
        """Where each alternative lies among `rules`."""
        ends = accumulate(map(len, self.alternatives), initial=0)
        return [slice(start, stop) for start, stop in pairwise(ends)]

    def value(self, coalition: Coalition) -> Fraction:
        """1 if S's weight reaches every quota of some alternative, else 0."""
        for rules in self.alternatives:
            if all(rule.weights(coalition) >= rule.quota for rule in rules):
                return Fraction(1)
        return Fraction(0)


def read_majority(given: Field, n: int) -> Majority:
    """No weight is negative, and the quota is positive."""
    weights = given["weights"].amounts(n)
    quota = given["quota"].amount()
    require(quota > 0, "a quota must be positive")
    return Majority(Additive.of(weights), quota)


def read_alternative(given: Field, n: int) -> tuple[Majority, ...]:
    """`weights` and `quota`; or `rules`, a non-empty list of objects with those two keys."""
    rules = given["rules"].each() if "rules" in given else [given]
    return tuple(read_majority(rule, n) for rule in rules)


def read_voting(game: Field, coalitions: Coalitions, sources: Sources) -> Voting:
    """The keys of one alternative; or `any`, a non-empty list of objects with such keys."""
    n = len(coalitions.counts)
    if "any" not in game:
        return Voting((read_alternative(game, n),))
    game.needs("key any", version=2)
    return Voting(tuple(read_alternative(given, n) for given in game["any"].each()))


@dataclass(frozen=True)
class Bankruptcy(Rule):
    """Claims on an estate that cannot meet them all. A coalition gets what the others leave."""

    estate: Fraction
    claims: Additive
    all_claims: Fraction

    def value(self, coalition: Coalition) -> Fraction:
        """max(0, estate − the claims outside S)."""
        outside = self.all_claims - self.claims(coalition)
        return max(Fraction(0), self.estate - outside)


def read_bankruptcy(game: Field, coalitions: Coalitions, sources: Sources) -> Bankruptcy:
    """No claim is negative, and the estate lies between 0 and their sum."""
    claims = Additive.of(game["claims"].amounts(len(coalitions.counts)))
    estate = game["estate"].amount()
    all_claims = claims(coalitions.grand)
    require(estate <= all_claims, "the estate exceeds the claims")
    return Bankruptcy(estate, claims, all_claims)


@dataclass(frozen=True)
class Airport(Rule):
    """One runway must be long enough for every member, so a coalition pays for its dearest."""

    costs: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The largest cost in S."""
        largest = max((self.costs.numerators[player] for player in present(coalition)), default=0)
        return Fraction(largest, self.costs.denominator)


def read_airport(game: Field, coalitions: Coalitions, sources: Sources) -> Airport:
    """No cost is negative."""
    return Airport(Additive.of(game["costs"].amounts(len(coalitions.counts))))


@dataclass(frozen=True)
class Skill(Rule):
    """Each player has `skills`. Each task has its `needs` and its value."""

    skills: tuple[frozenset[str], ...]
    needs: tuple[frozenset[str], ...]
    task_values: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The value of the tasks whose needs S covers."""
        covered = {skill for player in present(coalition) for skill in self.skills[player]}
        done = [task for task, needs in enumerate(self.needs) if needs <= covered]
        return self.task_values(done)


def read_skill(game: Field, coalitions: Coalitions, sources: Sources) -> Skill:
    """Skills are strings. Every task needs at least one, and its value is not negative."""
    tasks = game["tasks"].each(may_be_empty=True)
    skills = tuple(
        frozenset(skill.text() for skill in player.each(may_be_empty=True))
        for player in game["skills"].each(len(coalitions.counts))
    )
    needs = tuple(frozenset(skill.text() for skill in task["needs"].each()) for task in tasks)
    return Skill(skills, needs, Additive.of([task["value"].amount() for task in tasks]))


Room = defaultdict[str, Counter[str]]  # how much more can go from one vertex to another


class Arc(NamedTuple):
    """An arc goes from its tail to its head."""

    tail: str
    head: str


def shortest_path(room: Room, source: str, sink: str) -> list[str] | None:
    """The vertices of a shortest path that has room, if there is one."""
    paths = {source: [source]}
    queue = deque([source])
    while queue:
        tail = queue.popleft()
        for head, amount in room[tail].items():
            if amount > 0 and head not in paths:
                paths[head] = [*paths[tail], head]
                queue.append(head)
    return paths.get(sink)


@dataclass(frozen=True)
class Flow(Rule):
    """Each player owns one arc. A coalition is worth what it can carry from source to sink."""

    source: str
    sink: str
    arcs: tuple[Arc, ...]
    capacities: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The maximum flow through S's arcs, by Edmonds and Karp's shortest paths."""
        room: Room = defaultdict(Counter)
        for player in coalition:
            arc = self.arcs[player]
            room[arc.tail][arc.head] += self.capacities.numerators[player]
        flow = 0
        while path := shortest_path(room, self.source, self.sink):
            pushed = min(room[tail][head] for tail, head in pairwise(path))
            for tail, head in pairwise(path):
                room[tail][head] -= pushed
                room[head][tail] += pushed
            flow += pushed
        return Fraction(flow, self.capacities.denominator)


def read_flow(game: Field, coalitions: Coalitions, sources: Sources) -> Flow:
    """Vertices are strings, the source is not the sink, and no capacity is negative."""
    source = game["source"].text()
    sink = game["sink"].text()
    require(source != sink, "the source is the sink")
    given = game["arcs"].each(len(coalitions.counts))
    arcs = tuple(Arc(arc["from"].text(), arc["to"].text()) for arc in given)
    return Flow(source, sink, arcs, Additive.of([arc["capacity"].amount() for arc in given]))
