"""A vote as people give it: seats by name, and a quota that may be a percentage or "majority"."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil
from typing import Any

from exactnuc.base.errors import InputError, warn
from exactnuc.base.exact.rationals import as_list, rational_text, to_rational
from exactnuc.base.text import quoted
from exactnuc.games.labels.summaries import voter_rows
from exactnuc.games.players import player_names
from exactnuc.games.profiles import read_types
from exactnuc.games.rules.fields import in_whole_units, player_amounts


def is_relative(quota: object) -> bool:
    return isinstance(quota, str) and (_is_majority(quota) or quota.rstrip().endswith("%"))


def _is_majority(quota: object) -> bool:
    return isinstance(quota, str) and quota.strip().casefold() == "majority"


def quota_for(given: object, weights: Sequence[Fraction]) -> tuple[Fraction, str]:
    """The least weight that wins, and in words what that means."""
    numerators, denominator = in_whole_units(weights, "weights")
    whole = sum(numerators)
    total = rational_text(Fraction(whole, denominator))
    if _is_majority(given):
        quota, meaning = Fraction(whole // 2 + 1, denominator), " (more than half)"
    elif is_relative(given):
        text = str(given).strip()[:-1].strip()
        percent = to_rational(text, "the quota's percentage")
        if not 0 < percent <= 100:
            raise InputError(f"the quota is {quoted(given)}, but must be above 0% and at most 100%")
        quota = Fraction(max(1, ceil(whole * percent / 100)), denominator)
        meaning = f" (at least {text}%)"
    else:
        quota, meaning = _seats_needed(given, whole, denominator), ""
    return quota, f"{rational_text(quota)} of the {total} seats{meaning}"


def _seats_needed(given: object, whole: int, denominator: int) -> Fraction:
    try:
        quota = to_rational(given, "the quota")
    except InputError as error:
        raise type(error)(
            f"{error}; give a number of seats, a percentage such as 65%, or majority"
        ) from error
    if 0 < quota < 1 < Fraction(whole, 2 * denominator):
        raise InputError(
            f"the quota {quoted(given)} is less than one seat; for that share of all the seats, "
            f"give {rational_text(100 * quota)}%"
        )
    return quota


def with_names(
    keys: Mapping[str, Any], players: object, counts: object = None
) -> tuple[dict[str, Any], object]:
    """A vote's keys with lists for weights and numbers for quotas, and the names that it had."""
    names = renamed = None if players is None else as_list(players, "players")

    def plain_rule(weights: Any, quota: object) -> dict[str, object]:
        nonlocal names
        if (by_name := _by_name(weights, renamed)) is not None:
            if renamed is None and counts is None:
                by_name = _without_summaries(by_name, quota)
            names = list(by_name) if names is None else names
            weights = _in_order(by_name, player_names(names, len(names)))
        if is_relative(quota):
            weights = player_amounts(weights, "weights")
            quota, _ = quota_for(
                quota, weights if counts is None else _all_seats(weights, counts, names)
            )
        return {"weights": weights, "quota": quota}

    def plain(part: Any) -> Any:
        """What is malformed is left for the game's own reader to refuse."""
        if isinstance(part, tuple | list) and len(part) == 2:
            return plain_rule(*part)
        if not isinstance(part, Mapping):
            return part
        if "weights" in part and "quota" in part:
            return {**part, **plain_rule(part["weights"], part["quota"])}
        return {
            key: [plain(each) for each in as_list(inner, key)] if key in ("rules", "any") else inner
            for key, inner in part.items()
        }

    return plain(keys), names


def _all_seats(weights: Sequence[Fraction], counts: object, names: object) -> list[Fraction]:
    """One member's seats of each type, which fix the unit, and then the other members'."""
    _, among = read_types(counts, range(1, len(weights) + 1) if names is None else names)
    return [
        *weights,
        *((count - 1) * weight for count, weight in zip(among.counts, weights, strict=False)),
    ]


def _by_name(weights: Any, players: list[object] | None) -> dict[str, object] | None:
    """A mapping's or a Series' entries. A Series of row numbers, or of other names, is a list."""
    if isinstance(weights, Mapping):
        labels, numbers = list(weights), list(weights.values())
    elif hasattr(weights, "index") and hasattr(weights, "to_numpy") and weights.ndim == 1:
        labels, numbers = list(weights.index), list(weights)
        if not all(isinstance(label, str) for label in labels):
            return None
        if players is not None and sorted(labels) != sorted(map(str, players)):
            return None
    else:
        return None
    return dict(zip(player_names(labels, len(labels)), numbers, strict=True))


def _without_summaries(by_name: dict[str, object], quota: object) -> dict[str, object]:
    """An entry such as "Total" is no player here, as it is none in a file of seats."""
    names = list(by_name)
    kept, doubts = voter_rows(names, player_amounts(by_name.values(), "weights"), quota)
    for row, doubt in doubts.items():
        warn(f"weights, entry {row + 1}: {doubt}")
    for name in (name for row, name in enumerate(names) if row not in kept):
        # No line says how a mapping was read, as one does for a file.
        warn(f"weights: {quoted(name)} is skipped as a summary; to keep it, name it in `players`")
    return {names[row]: by_name[names[row]] for row in kept}


def _in_order(by_name: Mapping[str, object], names: Sequence[str]) -> list[object]:
    for name in names:
        if name not in by_name:
            raise InputError(
                f"weights: there is none for player {quoted(name)}; to give the players other "
                "names, pass the weights as a list"
            )
    for name in by_name:
        if name not in names:
            raise InputError(f"weights: there is no player {quoted(name)}")
    return [by_name[name] for name in names]
