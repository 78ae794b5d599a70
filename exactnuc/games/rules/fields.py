"""The parts of a description, read strictly."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from math import lcm

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import MAX_DIGITS, Vector, as_list, rational_text, to_rational
from exactnuc.base.text import quoted
from exactnuc.games.lookalikes import warn_of_lookalikes
from exactnuc.games.players import COUNTS_ADVICE, MAX_PLAYERS

_TOO_MANY_DIGITS = 10**MAX_DIGITS
_MOST_COMPARED = 100_000
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # cannot be written to a UTF-8 file


def record(given: object, keys: Sequence[str], place: str) -> list[object]:
    """The values of exactly these keys, from a mapping or from a tuple in the same order."""
    wanted = ", ".join(map(quoted, keys))
    if isinstance(given, Mapping):
        for key in given:
            if key not in keys:
                raise InputError(f"{place}: unknown key {quoted(key)}; expected {wanted}")
        for key in keys:
            if key not in given:
                raise InputError(f"{place}: the key {quoted(key)} is missing")
        return [given[key] for key in keys]
    if isinstance(given, tuple | list) and len(given) == len(keys):
        return list(given)
    raise InputError(f"{place}: expected {wanted}, but found {quoted(given)}")


def entries(given: object, place: str) -> list[tuple[object, str]]:
    """Each entry of a list, with its place."""
    return [
        (entry, f"{place}, entry {position}")
        for position, entry in enumerate(as_list(given, place), 1)
    ]


class Unlimited(list[object]):
    """A list by player that exactnuc has derived, and that the limit on players does not bind."""


def player_entries(
    given: object, place: str, *, may_repeat: bool = True
) -> list[tuple[object, str]]:
    """The same, for a list with one entry for each player."""
    listed = as_list(given, place)
    if not listed:
        raise InputError(f"{place}: the list is empty, but a game needs at least one player")
    if len(listed) > MAX_PLAYERS and not isinstance(given, Unlimited):
        advice = COUNTS_ADVICE if may_repeat and _has_repeats(listed[:_MOST_COMPARED]) else ""
        raise LimitError(
            f"{place}: a game may have at most {MAX_PLAYERS} players, not {len(listed):,}{advice}"
        )
    return entries(listed, place)


def _has_repeats(listed: Sequence[object]) -> bool:
    """Whether two entries, which may be anything, look the same."""
    return len({quoted(entry, 1000) for entry in listed}) < len(listed)


def amount(given: object, place: str) -> Fraction:
    """A number that is not negative. Capping the states is sound only for those."""
    number = to_rational(given, place)
    if number < 0:
        raise InputError(f"{place}: {quoted(rational_text(number))} is negative")
    return number


def player_amounts(given: object, place: str) -> Vector:
    return tuple(amount(*entry) for entry in player_entries(given, place))


def in_whole_units(amounts: Sequence[Fraction], place: str) -> tuple[list[int], int]:
    """The numerators over the least common denominator, and that denominator."""
    denominator = 1
    for number in amounts:
        denominator = lcm(denominator, number.denominator)
        if denominator >= _TOO_MANY_DIGITS:
            raise LimitError(
                f"{place}: the common denominator may have at most {MAX_DIGITS:,} digits"
            )
    return [int(number * denominator) for number in amounts], denominator


class Names:
    """Reads the names of skills or vertices. An integer stands for its text."""

    def __init__(self) -> None:
        self._was_text: dict[str, bool] = {}

    def one(self, given: object, place: str) -> str:
        if isinstance(given, str) and not _SURROGATE.search(given):
            name = str(given)
        elif isinstance(given, numbers.Integral) and not isinstance(given, bool):
            name = rational_text(int(given))
        else:
            raise InputError(f"{place}: {quoted(given)} is not a name")
        if self._was_text.setdefault(name, isinstance(given, str)) != isinstance(given, str):
            raise InputError(
                f"{place}: {quoted(name)} is given both as a number and as a string; "
                "write it one way, or rename one of the two"
            )
        return name

    def warn_of_lookalikes(self, plural: str) -> None:
        """Among all that have been read."""
        warn_of_lookalikes(self._was_text, plural)

    def several(self, given: object, place: str) -> tuple[str, ...]:
        """Each name once: as listed, or sorted if they come as a set."""
        names: Iterable[str]
        if isinstance(given, Set):
            names = sorted(self.one(name, place) for name in given)
        else:
            names = (self.one(*entry) for entry in entries(given, place))
        return tuple(dict.fromkeys(names))
