"""A game with a concept: the format's terms excess, bound, feasible, tight, normal and worst."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from .coalitions import (
    Additive,
    Coalition,
    Coalitions,
    Vector,
    dot,
    mask_of,
    read_coalitions,
    total,
)
from .games.game import KINDS, CharacteristicFunction, Game, Table, read_constraints, read_table
from .games.listed import (
    Restricted,
    narrowed,
    read_assignment,
    read_matching,
    read_partition,
    read_restricted,
)
from .games.rules import Flow, read_airport, read_bankruptcy, read_flow, read_skill, read_voting
from .games.values_file import Sources
from .reading import Field, require

Values = Mapping[Coalition, Fraction]  # v(S), for the coalitions that a condition names
Progress = Callable[[int, int], None]  # how much is done, and of how much


class GameType(NamedTuple):
    """The reader of a type's keys, the kinds that it allows, and the first version that has it."""

    read: Callable[[Field, Coalitions, Sources], CharacteristicFunction]
    kinds: tuple[str, ...]
    version: int


TYPES = {
    "table": GameType(read_table, KINDS, version=1),
    "voting": GameType(read_voting, ("profit",), version=1),
    "bankruptcy": GameType(read_bankruptcy, ("profit",), version=1),
    "airport": GameType(read_airport, ("cost",), version=1),
    "skill": GameType(read_skill, ("profit",), version=1),
    "flow": GameType(read_flow, ("profit",), version=1),
    "restricted": GameType(read_restricted, KINDS, version=3),
    "partition": GameType(read_partition, KINDS, version=3),
    "assignment": GameType(read_assignment, ("profit",), version=3),
    "matching": GameType(read_matching, ("profit",), version=3),
}
WITHOUT_COUNTS = ("flow", "restricted", "partition", "assignment", "matching")


def read_game(given: Field, sources: Sources) -> Game:
    """A game has `type`, `kind`, `players`, the keys of its type, and optionally `constraints`.

    In place of those it may have `counts`, unless it is a flow or lists its coalitions.
    """
    name = given["type"].one_of(TYPES)
    given.needs(f"type {name}", TYPES[name].version)
    kind = given["kind"].one_of(TYPES[name].kinds)
    players = given["players"].names()
    coalitions = read_coalitions(given, len(players))
    if coalitions.are_profiles:
        require(name not in WITHOUT_COUNTS, f"a game of type {name} has no counts")
        require("constraints" not in given, "a game with counts has no constraints")
    function = TYPES[name].read(given, coalitions, sources)
    if isinstance(function, Restricted):
        coalitions = replace(coalitions, listed=function.values)
    return Game(kind, players, coalitions, function, read_constraints(given, len(players)))


@dataclass(frozen=True)
class Concept:
    """Which nucleolus is meant. Only the nucleolus has bounds; the prenucleolus has none."""

    has_bounds: bool
    is_per_capita: bool = False
    listed_weights: Vector | None = None

    def weight(self, coalition: Coalition) -> Fraction | int:
        """w(S): |S| per capita, or as listed in binary order, or else 1."""
        if self.is_per_capita:
            return len(coalition)
        if self.listed_weights is not None:
            return self.listed_weights[mask_of(coalition) - 1]
        return 1


def read_concept(certificate: Field, n: int, *, may_have_weights: bool) -> Concept:
    """`concept`, and `excess_weights`: "per-capita", or 2^n − 1 positive rationals."""
    has_bounds = certificate["concept"].one_of(["nucleolus", "prenucleolus"]) == "nucleolus"
    if not may_have_weights or "excess_weights" not in certificate:
        return Concept(has_bounds)
    given = certificate["excess_weights"]
    if given.value == "per-capita":
        return Concept(has_bounds, is_per_capita=True)
    weights = given.vector(2**n - 1)
    require(min(weights) > 0, "excess_weights must be positive")
    return Concept(has_bounds, listed_weights=weights)


class Inequality(NamedTuple):
    """A bound or a constraint at some payoff. It is tight if its slack is 0."""

    normal: Mapping[int, Fraction | int]  # by player, and 0 for the others
    slack: Fraction
    is_equation: bool

    @property
    def is_met(self) -> bool:
        """Whether the payoff meets it."""
        return self.slack == 0 if self.is_equation else self.slack >= 0


def bound_name(player: int) -> str:
    """What steps and messages call a player's bound."""
    return f"bound {player + 1}"


def constraint_name(index: int) -> str:
    """What steps and messages call a constraint."""
    return f"constraint {index + 1}"


@dataclass(frozen=True)
class Problem:
    """A game and a concept. `reading_order` changes no condition: it is a hint for a search."""

    game: Game
    concept: Concept
    reading_order: tuple[int, ...] | None = None

    def excess(self, coalition: Coalition, value: Fraction, x: Additive) -> Fraction:
        """The excess of S at x is σ(v(S) − x(S)) / w(S), here over a common denominator."""
        gain = value.numerator * x.denominator - total(x.numerators, coalition) * value.denominator
        divisor = value.denominator * x.denominator * self.concept.weight(coalition)
        return Fraction(self.game.sign * gain, divisor)

    def is_efficient(self, v: Values, x: Vector) -> bool:
        """x(N) = v(N)."""
        grand = self.game.coalitions.grand
        return Additive.of(x)(grand) == v[grand]

    def inequalities(self, v: Values, x: Vector) -> dict[str, Inequality]:
        """Each bound and constraint at x, by name.

        Player i's bound is σx_i ≥ σv({i}). A constraint's normal is σa for ">=" and "=", and −σa
        for "<=".
        """
        sign = self.game.sign
        found = {}
        if self.concept.has_bounds:
            for player, share in enumerate(x):
                alone = v[self.game.coalitions.alone(player)]
                slack = share - alone if sign == 1 else alone - share
                found[bound_name(player)] = Inequality({player: 1}, slack, False)
        for index, constraint in enumerate(self.game.constraints):
            side = -1 if constraint.relation == "<=" else 1
            normal = {i: sign * side * a for i, a in enumerate(constraint.coefficients)}
            slack = side * (dot(constraint.coefficients, x) - constraint.value)
            found[constraint_name(index)] = Inequality(normal, slack, constraint.relation == "=")
        return found

    def require_feasible(self, v: Values, x: Vector, what: str) -> None:
        """x is feasible if x(N) = v(N) and it meets every bound and constraint."""
        require(self.is_efficient(v, x), f"{what} is not efficient")
        broken = [name for name, each in self.inequalities(v, x).items() if not each.is_met]
        require(not broken, f"{what} breaks {', '.join(broken)}")


def read_reading_order(certificate: Field, game: Game) -> tuple[int, ...] | None:
    """`reading_order`, for flows only, has every player."""
    if isinstance(game.function, Flow) and "reading_order" in certificate:
        return certificate["reading_order"].indices(game.size, game.size)
    return None


def read_problem(certificate: Field, sources: Sources) -> Problem:
    """The game and the concept of a certificate about the nucleolus.

    `excess_weights` is for tables; and as "per-capita", for a restricted game and for any game
    with `counts`. Bounds need every singleton.
    """
    game = read_game(certificate["game"], sources)
    n = game.size
    listed = game.coalitions.listed
    is_per_capita_only = game.coalitions.are_profiles or listed is not None
    if is_per_capita_only and "excess_weights" in certificate:
        certificate["excess_weights"].one_of(["per-capita"])
    may_have_weights = is_per_capita_only or isinstance(game.function, Table)
    concept = read_concept(certificate, n, may_have_weights=may_have_weights)
    if listed is not None and concept.has_bounds:
        require(all((player,) in listed for player in range(n)), "bounds need every singleton")
    if "split" in certificate:
        game = narrowed(certificate, game)
    return Problem(game, concept, read_reading_order(certificate, game))


class Question(NamedTuple):
    """What is worst(x, z), the largest excess at x among the coalitions with z(S) ≠ 0?

    The answer is `floor` if that is larger, so a search may skip whatever is not above it.
    Without a floor, some coalition has z(S) ≠ 0.

    With `asks_all_but_n`, z is 0 just on the span of N, and yet every coalition but N counts. That
    makes a difference only with `counts`, where half of each type lies in the span of N.

    `follows` says that the question before has the same x, and that z is 0 wherever its z is. It
    changes no answer, but lets a search go on from where it was.
    """

    x: Additive
    z: tuple[int, ...]
    floor: Fraction | None = None
    asks_all_but_n: bool = False
    follows: bool = False


class Request(NamedTuple):
    """The questions about one game, and the coalitions whose values are wanted."""

    problem: Problem
    wanted: set[Coalition]
    questions: Sequence[Question]


class Answers(NamedTuple):
    """The wanted values, an answer to each question in order, and the method that found them."""

    values: Values
    worst: list[Fraction]
    method: str


def all_found(worst: Sequence[Fraction | None]) -> list[Fraction]:
    """The answers after a full search, which must have found one to every question."""
    found = [answer for answer in worst if answer is not None]
    if len(found) != len(worst):
        raise ValueError("a question with no floor has z = 0")
    return found


class ShapleyValue(NamedTuple):
    """The answer to a Shapley claim: the shares, and the method that found them."""

    shares: Vector
    method: str


def orders_before(n: int) -> list[int]:
    """s! (n − s − 1)!: the orders in which a player comes just after s given others."""
    return [factorial(s) * factorial(n - s - 1) for s in range(n)]
