"""Games from and to the `game` object of certificates and game files."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import (
    MAX_CERTIFICATE_DIGITS,
    MAX_DIGITS,
    certified_number,
    certified_vector,
    parse_rational,
    to_rational,
)
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import coalition_text, picked
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.game_type import GameType
from exactnuc.games.players import player_names, players_difference, to_kind
from exactnuc.games.table.listing import table_from_integers, table_from_list
from exactnuc.games.table.storage import MAX_TABLE_PLAYERS, Table, refuse_past_limit
from exactnuc.text import quoted

_COMMON_KEYS = ("kind", "players", "constraints")
_TABLE_KEYS = ("type", "order", "values", "values_file")
_FILE_KEYS = {"name", "sha256", "encoding", "denominator"}


def describe(game: Game) -> dict[str, object]:
    """The game object. A `values_file` in it gets its name and hash on saving."""
    own = game.characteristic.description()
    description = {"type": own["type"], "kind": game.kind, "players": list(game.players)} | own
    if game.constraints:
        description["constraints"] = [constraint.description() for constraint in game.constraints]
    return description


def game_from_description(description: Mapping[str, Any], folder: Path | None = None) -> Game:
    """Read a game object. A values file is looked for in `folder`."""
    function = _characteristic(description, folder)
    fixed = function.kind if isinstance(function, GameType) else None
    kind = to_kind(description.get("kind", fixed or "profit"))
    if fixed not in (None, kind):
        raise InputError(f"a game of type {quoted(description['type'])} is always a {fixed} game")
    game = Game(player_names(description.get("players"), function.size), kind, function)
    return game.within(description.get("constraints", ()))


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
    function = _characteristic(description, folder)
    return Game(tuple(description["players"]), description["kind"], function, constraints)


def _characteristic(description: Mapping[str, Any], folder: Path | None) -> CharacteristicFunction:
    own = {key: part for key, part in description.items() if key not in _COMMON_KEYS}
    if own.get("type", "table") == "table":
        return _table(own, folder)
    from exactnuc.games.types import rule_from

    return rule_from(own)


def _table(description: Mapping[str, Any], folder: Path | None) -> Table:
    for key in description:
        if key not in _TABLE_KEYS:
            known = ", ".join(_TABLE_KEYS + _COMMON_KEYS)
            raise InputError(f"a table has no key {quoted(key)}; its keys are {known}")
    if ("values" in description) == ("values_file" in description):
        raise InputError("a table needs one of 'values' and 'values_file'")
    order = description.get("order")
    if "values" in description:
        return table_from_list(description["values"], None if order is None else str(order))
    if order not in (None, "binary"):
        raise InputError(f"a values file is in binary order, not {quoted(order)}")
    return _filed_table(description["values_file"], folder)


def _filed_table(file: object, folder: Path | None) -> Table:
    if not isinstance(file, Mapping) or set(file) != _FILE_KEYS:
        raise InputError("values_file: expected just name, sha256, encoding and denominator")
    name, encoding = file["name"], file["encoding"]
    if not isinstance(name, str) or not re.fullmatch(r"[^/\\:\x00\ud800-\udfff]+", name):
        raise InputError(f"values_file: {quoted(name)} is not a plain file name")
    denominator = to_rational(file["denominator"], "values_file, denominator")
    if denominator.denominator != 1 or denominator <= 0:
        raise InputError("values_file: the denominator must be a positive whole number")
    if encoding not in ("int64", "text"):
        raise InputError(f"values_file: the encoding is {quoted(encoding)}, not int64 or text")
    path = (folder or Path()) / name
    place = f"the values file {quoted(name, 200)}"
    try:
        if not path.is_file():
            raise InputError(f"{place} is not beside the file that names it")
        with path.open("rb") as stream:
            if hashlib.file_digest(stream, "sha256").hexdigest() != file["sha256"]:
                raise InputError(f"{place} does not have the stated SHA-256")
        if encoding == "int64":
            count, rest = divmod(path.stat().st_size, 8)
            _require_full_table(0 if rest else count, place)
            numerators = np.asarray(np.memmap(path, dtype="<i8", mode="r"))
            return table_from_integers(numerators, denominator.numerator)
        with path.open(encoding="ascii", errors="replace") as lines:
            values = [
                parse_rational(line, f"{place}, line {number}", MAX_CERTIFICATE_DIGITS)
                for number, line in enumerate(lines, 1)
            ]
    except OSError as error:
        raise InputError(f"cannot read {place}: {error.strerror}") from error
    _require_full_table(len(values), place)
    return table_from_list(
        [x / denominator for x in values] if denominator > 1 else values, "binary"
    )


def _require_full_table(count: int, place: str) -> None:
    if count == 0 or count & (count + 1):
        raise InputError(f"{place} does not hold 2^n − 1 values")
    refuse_past_limit(count.bit_length(), MAX_TABLE_PLAYERS, "a table")


def same_game(first: Game, second: Game) -> str | None:
    """None if the games are the same, and else the first difference."""
    if difference := players_difference(first.players, second.players):
        return difference
    if first.kind != second.kind:
        return f"one is a {first.kind} game, the other a {second.kind} game"
    if set(first.constraints) != set(second.constraints):
        return "their constraints differ"
    one, other = first.characteristic, second.characteristic
    are_rules = isinstance(one, GameType) and isinstance(other, GameType)
    if are_rules and one.description() == other.description():
        return None
    try:
        coalition = one.table().first_difference(other.table())
    except LimitError:
        return "their descriptions differ"
    if not coalition:
        return None
    members = quoted(coalition_text(picked(coalition, first.players)), 200)[1:-1]
    values = quoted(one.value(coalition)), quoted(other.value(coalition))
    return f"{members} is worth {values[0]} in one and {values[1]} in the other"
