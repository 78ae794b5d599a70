"""Each type of game that the library knows, as a person would write it."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from exactnuc.base.exact.rationals import Vector, rational_text
from exactnuc.base.text import counted
from exactnuc.games.coalitions import Capability
from exactnuc.games.game import Game
from exactnuc.games.masks import coalition_text, picked, player_numbers
from exactnuc.games.rules.rule import GameType
from exactnuc.games.table.table import table_of
from exactnuc.report.coq import syntax
from exactnuc.report.coq.theorem import OutOfScopeError

MAX_TABLE_PLAYERS = 16
MAX_LABELLED_PLAYERS = 8
MAX_COMMON_DENOMINATOR = 10**30
ROW_LENGTH = 256  # as in_binary_order has it

Players = Sequence[str]


class StatedGame(NamedTuple):
    """A game in Coq.

    Attributes:
        noun: Such as 'voting game'.
        given: The definitions of its numbers.
        term: The game, in terms of those.
        oracle: The library's way to search it.
        votes: The weights, if the game is a vote with one rule.
    """

    noun: str
    given: list[str]
    term: str
    oracle: str
    votes: Vector | None = None


def state_game(game: Game) -> StatedGame:
    function, size = game.characteristic, len(game.players)
    if not game.coalitions.offers(Capability.EVERY_SUBSET):  # the library knows no others
        raise OutOfScopeError(game.coalitions.wording.games)
    if size > MAX_TABLE_PLAYERS and not isinstance(function, GameType):
        raise OutOfScopeError(f"tables of more than {MAX_TABLE_PLAYERS} players")
    if isinstance(function, GameType):
        if function.name not in _TYPES:
            raise OutOfScopeError(f"{function.name} games")
        return _TYPES[function.name](function.keys(), game.players)
    values, lookup = state_table("values", list(table_of(function).values()), game.players)
    term = f"table {game.kind.title()} {size} {lookup}"
    return StatedGame(f"{game.kind} game", [values], term, "table_oracle _ _")


def state_table(name: str, values: Sequence[Fraction], players: Players) -> tuple[str, str]:
    """The definition of values that come in binary order, and the function that they give."""
    if len(players) > MAX_LABELLED_PLAYERS:
        return _in_rows(name, values), f"(in_binary_order Given.{name})"
    coalitions = sorted(range(1, len(values) + 1), key=lambda s: (s.bit_count(), player_numbers(s)))
    lines = [
        f"({syntax.listing(map(str, player_numbers(s)))}%nat, {rational_text(values[s - 1])})"
        for s in coalitions
    ]
    is_named = any(player != str(number) for number, player in enumerate(players, 1))
    remarks = [coalition_text(picked(s, players)) for s in coalitions] if is_named else None
    body = syntax.column(lines, remarks)
    return syntax.definition(name, "list (list nat * Q)", body), f"(by_coalition Given.{name})"


def _in_rows(name: str, values: Sequence[Fraction]) -> str:
    remark = syntax.comment("In binary order: the empty set, 1, 2, 12, 3, 13, 23, 123, 4, ...")
    denominator = _small_common_denominator(values)
    if denominator is None:
        return f"{remark}\n{syntax.definition(name, 'list (list Q)', _rows(values))}"
    # Coq reads bare digits several times as quickly as it reads fractions.
    numerators = _rows([value * denominator for value in values])
    fractions = f"map (map (fun digits => Z.of_num_int digits # {denominator})) {name}_numerators"
    lines = [
        remark,
        syntax.comment(f"Each number is to be divided by {denominator}."),
        "Local Open Scope dec_int_scope.",
        syntax.definition(f"{name}_numerators", "list (list Number.int)", numerators),
        "Local Close Scope dec_int_scope.",
        syntax.definition(name, "list (list Q)", fractions),
    ]
    return "\n".join(lines)


def _small_common_denominator(values: Sequence[Fraction]) -> int | None:
    common = 1
    for denominator in {value.denominator for value in values}:
        common = lcm(common, denominator)
        if common > MAX_COMMON_DENOMINATOR:
            return None
    return common


def _rows(values: Sequence[Fraction]) -> str:
    """One long list would overflow Coq's stack."""
    texts = ["0", *map(rational_text, values)]
    rows = [texts[start : start + ROW_LENGTH] for start in range(0, len(texts), ROW_LENGTH)]
    return syntax.column(list(map(syntax.listing, rows)))


def _voting(keys: Mapping[str, Any], players: Players) -> StatedGame:
    alternatives = [each.get("rules", [each]) for each in keys.get("any", [keys])]
    rule_count = sum(map(len, alternatives))
    given: list[str] = []
    terms: list[list[str]] = []
    for rules in alternatives:
        terms.append([])
        for rule in rules:
            suffix = f"_{sum(map(len, terms)) + 1}" if rule_count > 1 else ""
            given.append(syntax.number_definition(f"quota{suffix}", rule["quota"]))
            given.append(syntax.by_player_definition(f"weights{suffix}", rule["weights"], players))
            terms[-1].append(
                f"{{| weights := Given.weights{suffix}; quota := Given.quota{suffix} |}}"
            )
    noun = "voting game" + (f" with {counted(rule_count, 'rule')}" if rule_count > 1 else "")
    term = f"voting {len(players)} {syntax.listing(map(syntax.listing, terms))}"
    votes = alternatives[0][0]["weights"] if rule_count == 1 else None
    return StatedGame(noun, given, term, "voting_oracle _ _", votes)


def _bankruptcy(keys: Mapping[str, Any], players: Players) -> StatedGame:
    given = [
        syntax.number_definition("estate", keys["estate"]),
        syntax.by_player_definition("claims", keys["claims"], players),
    ]
    term = "bankruptcy Given.estate Given.claims"
    return StatedGame("bankruptcy game", given, term, "bankruptcy_oracle _ _")


def _airport(keys: Mapping[str, Any], players: Players) -> StatedGame:
    given = [syntax.by_player_definition("costs", keys["costs"], players)]
    return StatedGame("airport game", given, "airport Given.costs", "airport_oracle _")


_TYPES: dict[str, Callable[[Mapping[str, Any], Players], StatedGame]] = {
    "voting": _voting,
    "bankruptcy": _bankruptcy,
    "airport": _airport,
}
