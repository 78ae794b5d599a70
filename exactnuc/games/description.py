"""Games from and to the `game` object of certificates and game files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_DIGITS, certified_number, certified_vector
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.constraints import Constraint
from exactnuc.games.counts.table import profiles_from_list
from exactnuc.games.game import Game
from exactnuc.games.players import Kind, player_names, to_kind
from exactnuc.games.profiles import not_with_counts, read_types
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.values_file import filed_table

_COMMON_KEYS = ("kind", "players", "counts", "constraints")
_TABLE_KEYS = ("type", "order", "values", "values_file")


def describe(game: Game) -> dict[str, object]:
    """The game object. A `values_file` in it gets its name and hash on saving."""
    own = game.characteristic.description()
    description = {"type": own["type"], "kind": game.kind, "players": list(game.players)}
    description |= game.coalitions.description() | own
    if game.constraints:
        description["constraints"] = [constraint.description() for constraint in game.constraints]
    return description


def game_from_description(description: Mapping[str, Any], folder: Path | None = None) -> Game:
    """Read a game object. A values file is looked for in `folder`."""
    fixed = fixed_kind(description)
    kind = to_kind(description.get("kind", fixed or "profit"))
    if fixed not in (None, kind):
        raise InputError(f"a game of type {quoted(description['type'])} is always a {fixed} game")
    players, function = _players_and_function(description, kind, folder)
    game = Game(player_names(players, function.size), kind, function)
    return game.within(description.get("constraints", ()))


def fixed_kind(description: Mapping[str, Any]) -> Kind | None:
    """The kind that the game's type always has, if it has just one."""
    if description.get("type", "table") == "table":
        return None
    from exactnuc.games.listed.reading import LISTED_TYPES
    from exactnuc.games.rules.registry import type_named

    name = description["type"]
    if isinstance(name, str) and name in LISTED_TYPES:
        return LISTED_TYPES[name].kind
    return type_named(name, also=LISTED_TYPES).kind


def certified_game(description: Mapping[str, Any], folder: Path | None) -> Game:
    """Read a game object that the checker has accepted. Its limits are wider than a user's."""
    if any(len(value) > MAX_DIGITS for value in description.get("values", ())):
        description = {**description, "values": certified_vector(description["values"])}
    constraints = tuple(
        Constraint(
            certified_vector(each["coefficients"]),
            each["relation"],
            certified_number(each["value"]),
        )
        for each in description.get("constraints", ())
    )
    _, function = _players_and_function(description, description["kind"], folder)
    return Game(tuple(description["players"]), description["kind"], function, constraints)


def _players_and_function(
    description: Mapping[str, Any], kind: Kind, folder: Path | None
) -> tuple[object, CharacteristicFunction]:
    own = {key: part for key, part in description.items() if key not in _COMMON_KEYS}
    players, among = description.get("players"), None
    is_table = own.get("type", "table") == "table"
    if not is_table:
        from exactnuc.games.listed.reading import LISTED_TYPES

        if listed := LISTED_TYPES.get(name := own["type"]):
            if "counts" in description:
                raise not_with_counts(f"the type {quoted(name)}")
            del own["type"]
            return listed.read(own, players, kind, True)
    if "counts" in description:
        players, among = read_types(description["counts"], players)
    if is_table:
        return players, _table(own, among, folder)
    from exactnuc.games.counts.rule import counted_rule
    from exactnuc.games.rules.registry import rule_from

    return players, rule_from(own) if among is None else counted_rule(own, among)


def require_table_keys(description: Mapping[str, Any]) -> None:
    for key in description:
        if key not in _TABLE_KEYS + _COMMON_KEYS:
            known = ", ".join(_TABLE_KEYS + _COMMON_KEYS)
            raise InputError(f"a table has no key {quoted(key)}; its keys are {known}")
    if ("values" in description) == ("values_file" in description):
        raise InputError("a table needs one of 'values' and 'values_file'")


def _table(
    description: Mapping[str, Any], among: Coalitions | None, folder: Path | None
) -> CharacteristicFunction:
    require_table_keys(description)
    order = description.get("order")
    if among is not None:
        if "values" not in description:
            raise not_with_counts("a values file")
        return profiles_from_list(description["values"], order, among)
    if "values" in description:
        return table_from_list(description["values"], None if order is None else str(order))
    if order not in (None, "binary"):
        raise InputError(f"a values file is in binary order, not {quoted(order)}")
    return filed_table(description["values_file"], folder)
