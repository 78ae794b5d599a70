"""A family: a table whose values depend on p parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..coalitions import Coalitions
from ..polyhedra import Comparison, Cone, all_points, cone_of, read_where
from ..reading import Field
from ..regions import Generator, Region, interval_of, is_corner, read_region
from ..text import (
    Column,
    Lines,
    number_text,
    number_texts,
    paragraph,
    parameter_text,
    player_table,
    sections,
    sum_text,
    vector_text,
)
from ..vectors import Vector, dot
from .digests import object_digest
from .game import KINDS, MAX_PRINTED_PLAYERS, Game, coalition_table
from .table import ComputedTable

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

    def canonical(self) -> object:
        """The terms in lowest terms, and a single one bare."""
        terms = [number_texts(term) for term in self.terms]
        return terms[0] if len(terms) == 1 else {self.operation: terms}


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

    def canonical_range(self) -> dict[str, object]:
        """The range as it is given, in lowest terms."""
        if self.where is not None:
            return {"where": [list(map(number_texts, pair)) for pair in self.where]}
        return {
            "corners": [number_texts(g[1:]) for g in self.range if is_corner(g)],
            "rays": [number_texts(g[1:]) for g in self.range if not is_corner(g)],
        }

    def fingerprint(self) -> str:
        """The SHA-256 of the family's canonical form."""
        return object_digest(
            {
                "type": "family",
                "kind": self.kind,
                "players": self.players,
                "parameters": self.parameters,
                **self.canonical_range(),
                "values": [value.canonical() for value in self.values],
            }
        )

    def term_text(self, term: Term) -> str:
        """Such as 3/2 - t."""
        return sum_text(term, ["", *map(parameter_text, self.parameters)])

    def value_text(self, value: Value) -> str:
        """Such as max(0, -1 + 2*t)."""
        terms = ", ".join(map(self.term_text, value.terms))
        return terms if len(value.terms) == 1 else f"{value.operation}({terms})"

    def formula_table(self, formula: Formula) -> Lines:
        """A share beside each name."""
        return player_table(self.players, [("share", [self.term_text(term) for term in formula])])

    def where_text(self, where: Sequence[Comparison]) -> str:
        """Such as 0 <= s <= t and t <= 1."""
        chains: list[list[Term]] = []
        for left, right in where:
            if chains and chains[-1][-1] == left:
                chains[-1].append(right)
            else:
                chains.append([left, right])
        return " and ".join(" <= ".join(map(self.term_text, chain)) for chain in chains)

    def range_text(self) -> str:
        """The range as it is given."""
        if self.where is None:
            return self.region_text(self.range)
        return f"all {self.parameters_text()} with {self.where_text(self.where) or 'no condition'}"

    def parameters_text(self) -> str:
        """Such as t, or (s, t)."""
        names = ", ".join(map(parameter_text, self.parameters))
        return names if len(self.parameters) == 1 else f"({names})"

    def region_text(self, region: Region, open_ends: Sequence[Fraction] = ()) -> str:
        """Such as 0 <= t < 2, or a hull of corners and rays."""
        names = self.parameters_text()
        if len(self.parameters) > 1:
            corners = ", ".join(vector_text(g[1:]) for g in region if is_corner(g))
            rays = ", ".join(vector_text(g[1:]) for g in region if not is_corner(g))
            hull = f"{names} in the convex hull of {corners}"
            return f"{hull}, plus non-negative multiples of {rays}" if rays else hull
        low, high = interval_of(region)
        text = names
        if isinstance(low, Fraction):
            if low == high:
                return f"{names} = {number_text(low)}"
            text = f"{number_text(low)} {'<' if low in open_ends else '<='} {text}"
        if isinstance(high, Fraction):
            text = f"{text} {'<' if high in open_ends else '<='} {number_text(high)}"
        return f"all {names}" if text == names else text

    def describe(self, beside: Sequence[Column]) -> Lines:
        """The range, a small table in full, and the fingerprint."""
        if len(self.players) > MAX_PRINTED_PLAYERS:
            values = [f"The game is a table of {len(self.values):,} values."]
        else:
            texts = [self.value_text(value) for value in self.values]
            values = coalition_table(self.players, [("value", texts), *beside])
        return sections(
            paragraph(f"The range is {self.range_text()}."),
            values,
            [f"Fingerprint: {self.fingerprint()}"],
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
    given.needs("where")
    where = read_where(given, p)
    return Family(kind, players, parameters, all_points(p).within(where).region(), values, where)
