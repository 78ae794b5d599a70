"""A small game as the Python that builds it."""

from fractions import Fraction

from exactnuc.base.exact.rationals import rational_text
from exactnuc.games.counts.rule import rule_of
from exactnuc.games.game import Game
from exactnuc.games.players import player_names

_MOST_LISTED_PLAYERS = 8
_MOST_PLAYERS = 60


def constructor_call(game: Game) -> str | None:
    """None for a game that would fill the screen."""
    rule, size = rule_of(game.characteristic), len(game.players)
    if size > _MOST_PLAYERS or (rule is None and game.coalitions.grand >> _MOST_LISTED_PLAYERS):
        return None
    if rule is not None:
        constructor = rule.name.replace("-", "_")
        arguments = [f"{key}={_literal(part)}" for key, part in rule.keys().items()]
    else:
        constructor = "from_values"
        values = map(game.characteristic.value, range(1, game.coalitions.grand + 1))
        arguments = [_literal(list(values)), "order='binary'"]
        if game.kind == "cost":
            arguments.append("kind='cost'")
    if game.players != player_names(None, size):
        arguments.append(f"players={_literal(game.players)}")
    if game.has_counts:
        arguments.append(f"counts={_literal(game.counts)}")
    call = f"Game.{constructor}({', '.join(arguments)})"
    constraints = [(each.coefficients, each.relation, each.value) for each in game.constraints]
    return f"{call}.within({_literal(constraints)})" if constraints else call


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
