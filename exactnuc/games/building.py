"""From what users give to a game's parts. The constructors of `Game` document the arguments."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_EXPONENT, Number, to_flag
from exactnuc.base.files import StrPath
from exactnuc.base.progress import Listener, showing
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.counts.table import (
    profiles_from_function,
    profiles_from_list,
    profiles_from_mapping,
)
from exactnuc.games.evaluation import ValueFunction, values_of
from exactnuc.games.listed.graphs import is_graph, node_name, spanning_costs
from exactnuc.games.players import Kind, Players, player_names, players_or_count, to_kind
from exactnuc.games.profiles import not_with_counts, read_types
from exactnuc.games.table.listing import table_from_function, table_from_list
from exactnuc.games.table.rounding import rounded_in_int64
from exactnuc.games.table.table import Table, refuse_past_limit

MAX_CALLED_PLAYERS = 24

MAX_ROUNDED_PLAYERS = 22


class _Unstated(str):
    """A default, as distinct from the same word given by the caller."""


PROFIT_UNLESS_HEADED_COST = _Unstated("profit")


class Parts(NamedTuple):
    """The first fields of a `Game`."""

    players: tuple[str, ...]
    kind: Kind
    characteristic: CharacteristicFunction


class Chosen(NamedTuple):
    """The ways in which `Game.from_function` is told to value only some coalitions."""

    coalitions: object
    graph: object
    max_size: object


def from_values(
    values: object,
    order: str | None,
    kind: str,
    players: object,
    round_values: int | None = None,
    counts: object = None,
) -> Parts:
    table: CharacteristicFunction
    if counts is None:
        table = table_from_list(values, order)
    else:
        players, among = read_types(counts, players)
        table = profiles_from_list(values, order, among)
    if kind is PROFIT_UNLESS_HEADED_COST and hasattr(values, "to_numpy"):
        from exactnuc.games.labels.frames import refuse_cost_heading
        from exactnuc.games.labels.headings import surplus_of

        refuse_cost_heading(values, surplus_of(table))
    if round_values is not None:
        table, _ = rounded_table(table, round_values)
    return Parts(player_names(players, table.size), to_kind(kind), table)


def from_mapping(
    values: Mapping[Any, Number],
    kind: str,
    players: Players | None,
    missing: Number | None,
    column: str | int | None,
    round_values: int | None,
    counts: object,
) -> Parts:
    if counts is not None:
        if column is not None:
            raise not_with_counts("a column")
        names, among = read_types(counts, players)
        table = profiles_from_mapping(values, names, among, missing)
        if round_values is not None:
            table, _ = rounded_table(table, round_values)
        return Parts(names, to_kind(kind), table)
    from exactnuc.games.labels.rows import listing_from_mapping

    stated = None if kind is PROFIT_UNLESS_HEADED_COST else to_kind(kind)
    heading = None if column is None else str(column)
    listing = listing_from_mapping(values, players, missing, stated, heading)
    function = listing.function
    if round_values is not None:
        function, _ = rounded_table(function, round_values)
    return Parts(player_names(listing.players, function.size), to_kind(kind), function)


def from_function(
    function: Callable[[Any], Any],
    players: object,
    kind: str,
    vectorised: bool,
    counts: object,
    executor: Executor | None,
    cache: StrPath | None,
    progress: bool | Listener,
    round_values: int | None,
    chosen: Chosen,
) -> Parts:
    """Every argument is checked before the first call, which may be costly."""
    if not callable(function):
        raise InputError(f"expected a function of the coalition, but found {quoted(function)}")
    if players is None and hasattr(chosen.graph, "nodes"):
        players = list(chosen.graph.nodes)
    if players is None and counts is None:
        raise InputError("a function needs `players`, their number or their names, or `counts`")
    is_vectorised = to_flag(vectorised, "vectorised")
    if counts is None:
        members = players_or_count(players)
        named = members if chosen.graph is None else list(map(node_name, members))
        names, among = player_names(named, len(members)), Coalitions(len(members))
    elif is_vectorised:
        raise not_with_counts("a vectorised function")
    else:
        members = None
        names, among = read_types(counts, None if players is None else players_or_count(players))
    if any(each is not None for each in chosen):
        from exactnuc.games.listed.reading import chosen_coalitions

        if members is None or is_vectorised:
            raise InputError(
                "`coalitions`, `graph` and `max_size` cannot be used with `counts` or `vectorised`"
            )
        among = chosen_coalitions(members, *chosen)
    called = ValueFunction(function, names, to_kind(kind), among, members)
    if round_values is not None:
        _to_decimals(round_values)
        if counts is None and among.offers(Capability.EVERY_SUBSET):
            _refuse_too_many_to_round(len(names))
    table: CharacteristicFunction
    if is_vectorised:
        _refuse_with_vectorised(executor, cache, progress)
        table = table_from_function(function, len(names))
    else:
        with showing(progress):
            table = _called_table(called, executor, cache)
    if round_values is not None:
        table, _ = rounded_table(table, round_values)
    return Parts(names, called.kind, table)


def _called_table(
    function: ValueFunction, executor: Executor | None, cache: StrPath | None
) -> CharacteristicFunction:
    among = function.coalitions
    values = partial(values_of, function, executor=executor, cache=cache)
    if function.members is None:
        return profiles_from_function(values, among)
    if not among.offers(Capability.EVERY_SUBSET):
        from exactnuc.games.listed.reading import restricted_game

        worths = map(Fraction, values(among.every()))
        return restricted_game(function.players, dict(zip(among.every(), worths, strict=True)))
    refuse_past_limit(among.size, MAX_CALLED_PLAYERS, "a function that is not vectorised")
    return table_from_list(values(among.every()), "binary")


def _refuse_with_vectorised(executor: object, cache: object, progress: object) -> None:
    if cache is not None:
        raise InputError("`cache` cannot be used with a vectorised function: it stores no values")
    if executor is not None or progress is not False:
        raise InputError(
            f"`{'progress' if executor is None else 'executor'}` cannot be used here with a "
            "vectorised function, which is called as the game is solved; pass it to `solve`"
        )


def from_vote(given: Mapping[str, object], players: object, counts: object) -> Parts:
    """From a vote's keys, in which weights may go by name, and a quota may be a percentage."""
    from exactnuc.games.labels.quotas import with_names

    if isinstance(counts, Iterator):
        counts = list(counts)
    if players is None and isinstance(counts, Mapping):
        players = list(counts)
    stated = {key: part for key, part in given.items() if part is not None}
    keys, names = with_names(stated, players, counts)
    return from_rule({"type": "voting"} | keys, names, counts)


def from_rule(description: Mapping[str, object], players: object, counts: object = None) -> Parts:
    """From a `type` and that type's own keys."""
    from exactnuc.games.counts.rule import counted_rule
    from exactnuc.games.rules.registry import rule_from, type_named

    if counts is not None:
        names, among = read_types(counts, players)
        function = counted_rule(description, among)
        return Parts(names, type_named(description["type"]).kind, function)
    rule = rule_from(description)
    return Parts(player_names(players, rule.size), rule.kind, rule)


def from_listed(name: str, keys: Mapping[str, object], players: object, kind: str) -> Parts:
    """From the name of a type that lists some coalitions, and that type's own keys."""
    from exactnuc.games.listed.reading import LISTED_TYPES

    names, function = LISTED_TYPES[name].read(keys, players, to_kind(kind), False)
    return Parts(names, to_kind(kind), function)


def from_spanning_costs(costs: object, source: object, players: object) -> Parts:
    if is_graph(costs):
        nodes, costs = spanning_costs(costs, source)
        players = nodes if players is None else players
    elif source is not None:
        raise InputError("`source` names a node of a graph; in a matrix, the source comes first")
    return from_rule({"type": "spanning-tree", "costs": costs}, players)


def rounded_table(
    function: CharacteristicFunction, decimals: object
) -> tuple[CharacteristicFunction, int]:
    """The values to so many decimals, with a tie going to the even digit, and how many changed."""
    decimals = _to_decimals(decimals)
    if not function.lists_values:
        raise InputError("--round-values has no meaning here: the game does not list its values")
    if not isinstance(function, Table):
        listed, changed = _rounded(map(function.evaluate, function.coalitions.every()), decimals)
        return function.with_values(listed), changed
    _refuse_too_many_to_round(function.size)
    if rounded := rounded_in_int64(function, decimals):
        return rounded
    listed, changed = _rounded(function.values(), decimals)
    return table_from_list(listed, "binary"), changed


def _to_decimals(decimals: object) -> int:
    if type(decimals) is not int or not 0 <= decimals <= MAX_EXPONENT:
        raise InputError(
            f"--round-values (round_values= in Python) is a number of decimals from 0 to "
            f"{MAX_EXPONENT:,}, not {quoted(decimals)}"
        )
    return decimals


def _refuse_too_many_to_round(size: int) -> None:
    refuse_past_limit(size, MAX_ROUNDED_PLAYERS, "a game whose values are rounded")


def _rounded(given: Iterable[Fraction], decimals: int) -> tuple[list[Fraction], int]:
    values, changed = [], 0
    for value in given:
        values.append(round(value, decimals))
        changed += values[-1] != value
    return values, changed
