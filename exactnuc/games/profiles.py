"""The coalitions of players who come in types, and `counts` as users give them.

A coalition is then a *profile*: how many members it has of each type. Its integer has those numbers
as digits, the first type lowest. With every count 1, that is the bit mask.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from math import prod
from operator import mul

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Vector, as_list, rational_text, to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.coalitions import Amount, Capability, Coalitions
from exactnuc.games.constraints import by_player
from exactnuc.games.masks import coalition_text
from exactnuc.games.players import MAX_PLAYERS, player_names, to_coalition
from exactnuc.games.wording import Wording, of_profiles

Counts = Iterable[int] | Mapping[str, int]
MAX_POPULATION = 10**9


_MOST_NAMED_TYPES = 4
_TYPES_IN_A_WORD = 16


class Profiles(Coalitions):
    """The coalitions of players who come in types, up to a swap within a type."""

    capabilities = frozenset({Capability.OWN_VALUES})
    format_version = 2

    def __init__(self, counts: Sequence[int]) -> None:
        self.size = len(counts)
        self.counts = tuple(counts)
        *self._places, beyond = accumulate((count + 1 for count in counts), mul, initial=1)
        self.grand = self.number = beyond - 1
        # Dividing a long integer is dear, so each division takes off the digits of several types.
        bases = [count + 1 for count in counts]
        groups = (bases[k : k + _TYPES_IN_A_WORD] for k in range(0, self.size, _TYPES_IN_A_WORD))
        self._words = [(prod(group), group) for group in groups]

    def refusal(self, job: str) -> InputError:
        return not_with_counts(job)

    @cached_property
    def wording(self) -> Wording:
        return of_profiles(self.counts, self.number)

    def description(self) -> dict[str, object]:
        return {"counts": list(self.counts)}

    def alone(self, player: int) -> int:
        return self._places[player]

    def vector(self, coalition: int) -> tuple[int, ...]:
        numbers = []
        for size, bases in self._words:
            coalition, word = divmod(coalition, size)
            for base in bases:
                numbers.append(word % base)
                word //= base
        return tuple(numbers)

    def matrix(self, coalitions: Sequence[int]) -> NDArray[np.integer]:
        return np.array(self.vectors(coalitions), np.int64).reshape(-1, self.size)

    def parts(self, coalition: int, entries: Sequence[Amount]) -> list[Amount]:
        pairs = zip(self.vector(coalition), entries, strict=True)
        return [number * entry for number, entry in pairs if number]

    def type_totals(self, payoff: Vector) -> Vector:
        return tuple(self.parts(self.grand, payoff))

    def headcount(self, coalition: int) -> int:
        return sum(self.vector(coalition))

    def listed(self, coalition: int) -> list[int]:
        return list(self.vector(coalition))

    def from_listed(self, numbers: Sequence[int]) -> int:
        return self.from_vector(numbers)

    def profiles(self, coalitions: Iterable[int]) -> tuple[tuple[int, ...], ...]:
        return tuple(self.vectors(coalitions))

    def in_numbers(self, coalition: int) -> str:
        return ", ".join(map(str, self.vector(coalition)))

    def members(self, coalition: int, names: Sequence[str]) -> tuple[str, ...]:
        """Such as ('1 of President', '67 of Senator')."""
        pairs = zip(self.vector(coalition), names, strict=True)
        return tuple(
            f"{number} of {'type ' * name.isdigit()}{name}" for number, name in pairs if number
        )

    def text(self, coalition: int, names: Sequence[str]) -> str:
        """By name for a few types, and else the bare profile."""
        if self.size <= _MOST_NAMED_TYPES and not all(name.isdigit() for name in names):
            return coalition_text(self.members(coalition, names))
        return f"({', '.join(map(str, self.vector(coalition)))})"


def not_with_counts(what: str) -> InputError:
    return InputError(f"{what} cannot be used with a game that has `counts`")


def read_types(counts: object, players: object) -> tuple[tuple[str, ...], Coalitions]:
    """The types' names, and their coalitions. With every count 1, those are an ordinary game's."""
    if isinstance(counts, Mapping):
        players = list(counts) if players is None else players
        size = len(counts)
    else:
        listed = as_list(counts, "counts")
        counts = counts if hasattr(counts, "to_dict") else listed  # a Series keeps its labels
        size = len(listed)
    if size > MAX_PLAYERS:
        raise LimitError(f"counts: a game may have at most {MAX_PLAYERS} types, not {size:,}")
    if players is not None:
        players = as_list(players, "players")
        size = len(players)
    elif size == 0:
        raise InputError("counts: the list is empty, but a game needs at least one type of player")
    names = player_names(players, size)
    numbers = by_player(counts, names, "counts")
    for name, number in zip(names, numbers, strict=True):
        if number.denominator != 1 or number < 1:
            raise InputError(
                f"counts, type {quoted(name)}: expected a whole number from 1 up, "
                f"but found {quoted(rational_text(number))}"
            )
    if sum(numbers) > MAX_POPULATION:
        raise LimitError(f"counts: they may add up to at most {MAX_POPULATION:,}")
    if max(numbers) == 1:
        return names, Coalitions(size)
    return names, Profiles([int(number) for number in numbers])


def to_profile(given: object, names: Sequence[str], coalitions: Coalitions, place: str) -> int:
    """From a number for each type in order, or from a mapping by type in which the rest are 0."""
    if isinstance(given, Mapping):
        to_coalition(list(given), names, place)  # no type is unknown, or there twice
        positions = (to_coalition([key], names, place).bit_length() - 1 for key in given)
        by_position = dict(zip(positions, given.values(), strict=True))
        entries = [by_position.get(position, 0) for position in range(len(names))]
    else:
        entries = as_list(given, place)
    if len(entries) != len(names):
        raise InputError(
            f"{place}: expected {counted(len(names), 'number')}, one for each type, "
            f"but found {len(entries):,}"
        )
    numbers = []
    for entry, name, count in zip(entries, names, coalitions.counts, strict=True):
        number = to_rational(entry, place)
        if number.denominator != 1 or not 0 <= number <= count:
            raise InputError(
                f"{place}: type {quoted(name)} has from 0 to {count:,} members, not {quoted(entry)}"
            )
        numbers.append(int(number))
    return coalitions.from_vector(numbers)
