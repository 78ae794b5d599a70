"""Linear constraints on payoffs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import (
    Vector,
    as_list,
    rational_text,
    rational_texts,
    to_rational,
    to_vector,
)
from exactnuc.base.text import quoted

Relation = Literal[">=", "<=", "="]
RELATIONS: dict[str, Relation] = {">=": ">=", "<=": "<=", "=": "=", "==": "="}
_KEYS = ("coefficients", "relation", "value")


@dataclass(frozen=True)
class Constraint:
    """coefficients · payoff `relation` value, in the user's signs."""

    coefficients: Vector
    relation: Relation
    value: Fraction

    def description(self) -> dict[str, object]:
        return {
            "coefficients": rational_texts(self.coefficients),
            "relation": self.relation,
            "value": rational_text(self.value),
        }


def by_player(
    entries: object, players: tuple[str, ...], place: str, *, absent: Fraction | None = None
) -> Vector:
    """One number for each player, from a list or from a mapping by name."""
    if hasattr(entries, "to_dict") and hasattr(entries, "index") and hasattr(entries, "dtype"):
        # A pandas Series is a plain list only if it has the default index 0, 1, …
        labels = list(entries.index)
        if labels != list(range(len(labels))) or set(map(str, labels)) == set(players):
            if len(set(labels)) < len(labels):
                raise InputError(f"{place}: the index has a label twice")
            entries = entries.to_dict()
    if not isinstance(entries, Mapping):
        vector = to_vector(entries, place)
        if len(vector) != len(players):
            raise InputError(
                f"{place}: expected {len(players)} numbers, one for each player, "
                f"but found {len(vector)}"
            )
        return vector
    named: dict[str, Fraction] = {}
    for key, number in entries.items():
        if str(key) not in players:
            raise InputError(f"{place}: the game has no player {quoted(key)}")
        if str(key) in named:
            raise InputError(f"{place}: player {quoted(key)} appears twice")
        named[str(key)] = to_rational(number, f"{place}, player {quoted(key)}")
    if absent is None and (missing := [name for name in players if name not in named]):
        raise InputError(f"{place}: there is no entry for player {quoted(missing[0])}")
    return tuple(named.get(name, absent or Fraction(0)) for name in players)


def to_constraints(items: Iterable[object], players: tuple[str, ...]) -> tuple[Constraint, ...]:
    """Read triples (coefficients, relation, value), or mappings with those keys."""
    constraints = []
    for number, item in enumerate(as_list(items, "constraints"), 1):
        place = f"constraint {number}"
        if isinstance(item, Constraint):
            item = item.description()
        if isinstance(item, Mapping):
            parts = [item[key] for key in _KEYS] if set(item) == set(_KEYS) else []
        else:
            parts = as_list(item, place)
        if len(parts) != len(_KEYS):
            raise InputError(f"{place}: expected just coefficients, relation and value")
        coefficients, relation, value = parts
        if str(relation) not in RELATIONS:
            raise InputError(f"{place}: the relation is {quoted(relation)}, not >=, <= or =")
        vector = by_player(coefficients, players, place, absent=Fraction(0))
        side = to_rational(value, f"{place}, value")
        constraints.append(Constraint(vector, RELATIONS[str(relation)], side))
    return tuple(constraints)
