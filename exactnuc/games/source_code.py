"""A small game as the Python that builds it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from exactnuc.base.exact.rationals import rational_text
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.constraints import Constraint
from exactnuc.games.counts.rule import CountedRule
from exactnuc.games.listed.partition import Partition
from exactnuc.games.listed.restricted import Restricted
from exactnuc.games.players import Kind, player_names
from exactnuc.games.rules.rule import GameType

_MOST_LISTED_PLAYERS = 8
_MOST_PLAYERS = 60


def constructor_call(
    players: tuple[str, ...],
    kind: Kind,
    function: CharacteristicFunction,
    constraints: Sequence[Constraint],
) -> str | None:
    """The call that builds a game with these fields. None for one that would fill the screen."""
    among = function.coalitions
    rule = function.listed if isinstance(function, CountedRule) else function
    if len(players) > _MOST_PLAYERS:
        return None
    if isinstance(rule, Restricted | Partition):
        return _listed_call(players, kind, rule, constraints)
    if isinstance(rule, GameType):
        constructor = rule.name.replace("-", "_")
        arguments = _keywords(rule.keys())
    elif among.number < 1 << _MOST_LISTED_PLAYERS:
        constructor = "from_values"
        arguments = [_literal(list(map(function.value, among.every()))), "order='binary'"]
        if kind == "cost":
            arguments.append("kind='cost'")
    else:
        return None
    if players != player_names(None, len(players)):
        arguments.append(f"players={_literal(players)}")
    arguments += _keywords(among.description())
    return _call(constructor, arguments, constraints)


def _listed_call(
    players: tuple[str, ...],
    kind: Kind,
    function: Restricted | Partition,
    constraints: Sequence[Constraint],
) -> str | None:
    """The keys give players by position, for which a name that is a number could be taken."""
    is_numbered = players == player_names(None, len(players))
    has_numerals = any(name.lstrip("-").isdigit() for name in players)
    if len(function.listing.masks) >= 1 << _MOST_LISTED_PLAYERS or (
        has_numerals and not is_numbered
    ):
        return None
    arguments = _keywords(function.keys())
    if kind == "cost":
        arguments.append("kind='cost'")
    arguments.append(f"players={len(players) if is_numbered else _literal(players)}")
    return _call(function.name, arguments, constraints)


def _call(constructor: str, arguments: Sequence[str], constraints: Sequence[Constraint]) -> str:
    call = f"Game.{constructor}({', '.join(arguments)})"
    triples = [(each.coefficients, each.relation, each.value) for each in constraints]
    return f"{call}.within({_literal(triples)})" if triples else call


def _keywords(keys: Mapping[str, object]) -> list[str]:
    return [f"{key}={_literal(part)}" for key, part in keys.items()]


def _literal(part: object) -> str:
    if isinstance(part, dict):
        return "{" + ", ".join(f"{key!r}: {_literal(inner)}" for key, inner in part.items()) + "}"
    if isinstance(part, list | tuple):
        return "[" + ", ".join(map(_literal, part)) + "]"
    if isinstance(part, Fraction):
        text = rational_text(part)
        # Python refuses very long integer literals.
        return text if part.denominator == 1 and len(text) < 600 else repr(text)
    return repr(part)
