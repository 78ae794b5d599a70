"""Families from and to JSON game objects."""

from collections.abc import Mapping
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import certified_vector, rational_texts
from exactnuc.base.text import in_words, quoted
from exactnuc.games.lookalikes import name_texts, parameter_texts, told_apart
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.parametric.conditions import TermComparison, Where, halfspaces_of
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Polyhedron
from exactnuc.games.parametric.region import Region
from exactnuc.games.parametric.terms import Formula, Value, extreme, value_text
from exactnuc.games.players import players_difference

_RANGE_KEYS = ("parameters", "where", "corners", "rays")
# For each type: the keys that it needs, and those that it may have beside the range.
_KEYS = {
    "table": (("values",), ("order", "kind", "players")),
    "family": (("values",), ("order", "kind", "players")),
    "bankruptcy": (("estate", "claims"), ("kind", "players")),
    "airport": (("costs",), ("kind", "players")),
}


def family_from_description(description: Mapping[str, Any], missing: object = None) -> Family:
    """Read a game object with `parameters`, or a certificate's of type "family"."""
    name = description.get("type", "table")
    if not isinstance(name, str) or name not in _KEYS:
        raise InputError(
            "only a table, a bankruptcy game or an airport game may have parameters, not a game "
            f"of type {quoted(name)}; list its values"
        )
    if "constraints" in description:
        raise InputError("a family of games cannot have constraints; remove them or the parameters")
    needed, optional = _KEYS[name]
    known = ("type", *needed, *_RANGE_KEYS, *optional)
    for key in description:
        if key not in known:
            raise InputError(f"a family has no key {quoted(key)}; its keys are {', '.join(known)}")
    for key in ("parameters", *needed):
        if key not in description:
            raise InputError(f"a family needs the key {quoted(key)}")
    options = {key: part for key, part in description.items() if key != "type"}
    if "values" in options:
        return Family.from_values(**options, missing=missing)
    kind = options.pop("kind", None)
    family = Family.bankruptcy(**options) if name == "bankruptcy" else Family.airport(**options)
    if kind not in (None, family.kind):
        raise InputError(f"kind: a game of type {name} is a {family.kind} game, not {quoted(kind)}")
    return family


def certified_family(description: Mapping[str, Any]) -> Family:
    """Read a game object that the checker has accepted, and keep its terms as they are listed."""
    return Family(
        tuple(description["players"]),
        description["kind"],
        tuple(description["parameters"]),
        tuple(map(_certified_value, description["values"])),
        certified_region(description),
    )


def _certified_value(value: Any) -> Value:
    if not isinstance(value, dict):
        return Value("max", (certified_vector(value),))
    ((pick, terms),) = value.items()
    return Value(pick, tuple(map(certified_vector, terms)))


def certified_where(holder: Mapping[str, Any]) -> Where:
    return tuple(
        TermComparison(certified_vector(a), certified_vector(b)) for a, b in holder["where"]
    )


def certified_region(holder: Mapping[str, Any]) -> Region:
    if "where" in holder:
        where, everything = (
            certified_where(holder),
            Polyhedron.everything(len(holder["parameters"])),
        )
        return Region.of(everything.within(halfspaces_of(where)), where)
    corners, rays = (tuple(map(certified_vector, holder[key])) for key in ("corners", "rays"))
    return Region(corners, rays)


def describe_family(family: Family) -> dict[str, object]:
    """The certificate's game object."""
    return {
        "type": "family",
        "kind": family.kind,
        "players": list(family.players),
        "order": "binary",
        "parameters": list(family.parameters),
        **family.range.description(),
        "values": list(map(_describe_value, family.values)),
    }


def describe_formula(formula: Formula | None) -> list[list[str]] | None:
    return None if formula is None else list(map(rational_texts, formula))


def _describe_value(value: Value) -> object:
    terms = list(map(rational_texts, value.terms))
    return terms[0] if len(terms) == 1 else {value.pick: terms}


def family_difference(first: Family, second: Family) -> str | None:
    """None for one family, else the first difference. The ranges are compared as sets."""
    if first.kind != second.kind:
        return f"one is a {first.kind} game and the other a {second.kind} game"
    if difference := players_difference(first.players, second.players):
        return difference
    if first.parameters != second.parameters:
        shown = told_apart(first.parameters + second.parameters)
        left, right = (in_words(shown[name] for name in one.parameters) for one in (first, second))
        return f"the parameters are {left} in one, but {right} in the other"
    names = parameter_texts(first.parameters)
    if not (first.range.includes(second.range) and second.range.includes(first.range)):
        return f"the ranges differ: {first.range.text(names)}, and {second.range.text(names)}"
    for coalition, (one, other) in enumerate(zip(first.values, second.values, strict=True), 1):
        if extreme(one.pick, one.terms) != extreme(other.pick, other.terms):
            members = coalition_text(picked(coalition, name_texts(first.players)))
            return (
                f"the value of {members} is {value_text(one, names)} in one and "
                f"{value_text(other, names)} in the other"
            )
    return None
