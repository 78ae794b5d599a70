"""The types of game. Each module gives one type's keys and its v(S), from the definition."""

from collections.abc import Callable
from typing import NamedTuple

from ..coalitions import read_coalitions
from ..errors import require
from ..reading import Field
from .airport import read_airport
from .bankruptcy import read_bankruptcy
from .flow import read_flow
from .game import KINDS, CharacteristicFunction, Game, read_constraints
from .skill import read_skill
from .table import read_table
from .values_file import Sources
from .voting import read_voting


class GameType(NamedTuple):
    """The kinds that a type allows, and the reader of its keys for n players."""

    kinds: tuple[str, ...]
    read: Callable[[Field, int, Sources], CharacteristicFunction]


TYPES = {
    "table": GameType(KINDS, read_table),
    "voting": GameType(("profit",), read_voting),
    "bankruptcy": GameType(("profit",), read_bankruptcy),
    "airport": GameType(("cost",), read_airport),
    "skill": GameType(("profit",), read_skill),
    "flow": GameType(("profit",), read_flow),
}


def read_game(given: Field, sources: Sources) -> Game:
    """A game has `type`, `kind`, `players`, the keys of its type, and optionally `constraints`.

    In place of those it may have `counts`, unless it is a flow.
    """
    name = given["type"].one_of(TYPES)
    given.needs(f"type {name}")
    kind = given["kind"].one_of(TYPES[name].kinds)
    players = given["players"].names()
    coalitions = read_coalitions(given, len(players))
    if coalitions.are_profiles:
        require(name != "flow", "a flow game has no counts")
        require("constraints" not in given, "a game with counts has no constraints")
    function = TYPES[name].read(given, len(players), sources)
    return Game(kind, players, coalitions, function, read_constraints(given, len(players)))
