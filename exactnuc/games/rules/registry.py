"""The registry of the types of game, other than a table."""

from collections.abc import Iterable, Mapping

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.rules.airport import Airport
from exactnuc.games.rules.bankruptcy import Bankruptcy
from exactnuc.games.rules.flow import Flow
from exactnuc.games.rules.rule import GameType
from exactnuc.games.rules.skill import Skill
from exactnuc.games.rules.spanning_tree import SpanningTree
from exactnuc.games.rules.voting import Voting

_REGISTERED: list[type[GameType]] = [Voting, Bankruptcy, Airport, Skill, Flow, SpanningTree]
TYPES = {each.name: each for each in _REGISTERED}


def rule_from(description: Mapping[str, object]) -> GameType:
    """Read a `type` and that type's own keys."""
    keys = dict(description)
    return type_named(keys.pop("type", None))(keys)


def type_named(name: object, also: Iterable[str] = ()) -> type[GameType]:
    """A refusal offers the names in `also` too."""
    if not isinstance(name, str) or name not in TYPES:
        known = ", ".join([*TYPES, *also])
        raise InputError(f"type: expected one of {known}, but found {quoted(name)}")
    return TYPES[name]
