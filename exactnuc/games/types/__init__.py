"""Games given by a short description, and searched without listing their coalitions."""

from collections.abc import Callable, Mapping
from typing import Any

from exactnuc.errors import InputError
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.types.airport import Airport
from exactnuc.games.types.bankruptcy import Bankruptcy
from exactnuc.games.types.flow import Flow
from exactnuc.games.types.skill import Skill
from exactnuc.games.types.voting import Voting
from exactnuc.text import quoted

__all__ = ["STRUCTURED_TYPES", "structured_worth"]

_TYPES: dict[str, tuple[str, Callable[[Mapping[str, Any]], CharacteristicFunction]]] = {
    "voting": ("profit", Voting),
    "bankruptcy": ("profit", Bankruptcy),
    "airport": ("cost", Airport),
    "skill": ("profit", Skill),
    "flow": ("profit", Flow),
}
STRUCTURED_TYPES = tuple(_TYPES)


def structured_worth(description: Mapping[str, Any]) -> tuple[str, CharacteristicFunction]:
    """The kind and the values of a game, from its `type` and that type's own keys."""
    keys = dict(description)
    name = keys.pop("type", None)
    if not isinstance(name, str) or name not in _TYPES:
        raise InputError(f"type: expected one of {', '.join(_TYPES)}, but found {quoted(name)}")
    kind, build = _TYPES[name]
    return kind, build(keys)
