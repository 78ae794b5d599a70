"""A family: a table whose values depend on p parameters."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalitions, Vector, dot
from ..polyhedra import Comparison, Cone, all_points, cone_of, read_where
from ..reading import Field
from ..regions import Generator, Region, read_region
from .game import KINDS, ComputedTable, Game

Term = Vector  # a constant, then a coefficient for each parameter
Formula = list[Term]  # one for each player


class Value(NamedTuple):
    """The max or the min of some terms. A plain term is the max of one."""

    operation: str
    terms: list[Term]

    def at(self, generator: Generator) -> Fraction:
        """A term's value at a generator is their inner product. The max or min is of those."""
        values = [dot(term, generator) for term in self.terms]
        return max(values) if self.operation == "max" else min(values)

    def is_affine_on(self, region: Region) -> bool:
        """Whether one term attains the value at every generator."""
        if len(self.terms) == 1:
            return True
        attained = [self.at(generator) for generator in region]
        return any([dot(term, g) for g in region] == attained for term in self.terms)


@dataclass(frozen=True)
class Family:
    """A game for each point of the range."""

    kind: str
    players: tuple[str, ...]
    parameters: tuple[str, ...]
    range: Region
    values: list[Value]
    where: list[Comparison] | None  # the range's inequalities, if that is how it is given

    def cone(self) -> Cone:
        """The range, ready to be cut."""
        if self.where is None:
            return cone_of(self.range)
        return all_points(len(self.parameters)).within(self.where)

    def game_at(self, generator: Generator) -> Game:
        """Each generator gives a plain table game."""
        values = [value.at(generator) for value in self.values]
        return Game(
            self.kind, self.players, Coalitions((1,) * len(self.players)), ComputedTable(values)
        )


def read_value(given: Field, p: int) -> Value:
    """A term, or {"max": terms} or {"min": terms} with at least one term."""
    if not isinstance(given.value, dict):
        return Value("max", [given.vector(p + 1)])
    operation = "max" if "max" in given else "min"
    return Value(operation, [term.vector(p + 1) for term in given[operation].each()])


def read_family(given: Field) -> Family:
    """`type`, `kind`, `players`, `order`, `parameters`, `values`, and the range.

    That is `corners` and `rays`, or else `where`.
    """
    given["type"].one_of(["family"])
    given["order"].one_of(["binary"])
    kind = given["kind"].one_of(KINDS)
    players = given["players"].names()
    parameters = given["parameters"].names()
    p = len(parameters)
    values = [read_value(value, p) for value in given["values"].each(2 ** len(players) - 1)]
    if "where" not in given:
        return Family(kind, players, parameters, read_region(given, p), values, None)
    given.needs("where", version=2)
    where = read_where(given, p)
    return Family(kind, players, parameters, all_points(p).within(where).region(), values, where)
