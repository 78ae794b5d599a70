"""A game's coalitions, each known by one integer: its place in the game's table.

Where players come in types, a coalition is a *profile*: how many it has of each type. Its integer
has those numbers as digits, the first type lowest. With every count 1, that is the bit mask.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from math import gcd
from operator import mul
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError
from exactnuc.base.exact.linear import Span
from exactnuc.games.masks import (
    coalition_text,
    from_player_numbers,
    grand_coalition,
    indicator,
    picked,
    player_numbers,
)

Amount = TypeVar("Amount", int, Fraction)

_MOST_NAMED_TYPES = 4
_MOST_NAMED_PLAYERS = 30


class Coalitions:
    """The coalitions of players who are all listed.

    Attributes:
        counts: How many players each listed one stands for.
        grand: N, which is also the number of coalitions.
    """

    has_counts = False

    def __init__(self, size: int) -> None:
        self.size = size
        self.counts = (1,) * size
        self.grand = grand_coalition(size)

    def alone(self, player: int) -> int:
        """The coalition of one player, or of one member of a type, counted from 0."""
        return 1 << player

    def singletons(self) -> list[int]:
        return [self.alone(player) for player in range(self.size)]

    def vector(self, coalition: int) -> tuple[int, ...]:
        """e(S)."""
        return indicator(coalition, self.size)

    def vectors(self, coalitions: Iterable[int]) -> list[tuple[int, ...]]:
        return [self.vector(coalition) for coalition in coalitions]

    def matrix(self, coalitions: Sequence[int]) -> NDArray[np.integer]:
        """A row e(S) for each coalition."""
        width = (self.size + 7) // 8
        packed = b"".join(coalition.to_bytes(width, "little") for coalition in coalitions)
        rows = np.frombuffer(packed, dtype=np.uint8).reshape(-1, width)
        return np.unpackbits(rows, 1, self.size, bitorder="little")

    def grand_span(self) -> Span:
        """The span of N alone."""
        return Span([self.counts], self.counts)

    def from_vector(self, vector: Sequence[int]) -> int:
        return sum(map(mul, vector, self.singletons()))

    def parts(self, coalition: int, entries: Sequence[Amount]) -> list[Amount]:
        """The terms of x(S), for an x with one entry for each listed player."""
        return picked(coalition, entries)

    def whole(self, entries: Sequence[Fraction]) -> Fraction:
        """x(N)."""
        return sum(self.parts(self.grand, entries), Fraction(0))

    def headcount(self, coalition: int) -> int:
        """|S|."""
        return coalition.bit_count()

    @property
    def has_miniatures(self) -> bool:
        """Whether some e(S) is a fraction of e(N), so that no efficient payoff moves its excess."""
        return gcd(*self.counts) > 1

    def listed(self, coalition: int) -> list[int]:
        """The coalition as a certificate writes it."""
        return player_numbers(coalition)

    def from_listed(self, numbers: Sequence[int]) -> int:
        return from_player_numbers(numbers)

    def members(self, coalition: int, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(picked(coalition, names))

    def text(self, coalition: int, names: Sequence[str]) -> str:
        """Such as '{North, Mill}' or 'all but {Bay}', and cut short if it is very long."""
        members, others = picked(coalition, names), picked(~coalition, names)
        if others and len(members) > 2 * len(others) + 3:
            return f"all but {_cut_short(others)}"
        return _cut_short(members)


class Profiles(Coalitions):
    """The coalitions of players who come in types, up to a swap within a type."""

    has_counts = True

    def __init__(self, counts: Sequence[int]) -> None:
        self.size = len(counts)
        self.counts = tuple(counts)
        *self._places, beyond = accumulate((count + 1 for count in counts), mul, initial=1)
        self.grand = beyond - 1

    def alone(self, player: int) -> int:
        return self._places[player]

    def vector(self, coalition: int) -> tuple[int, ...]:
        numbers = []
        for count in self.counts:
            coalition, number = divmod(coalition, count + 1)
            numbers.append(number)
        return tuple(numbers)

    def matrix(self, coalitions: Sequence[int]) -> NDArray[np.integer]:
        return np.array(self.vectors(coalitions), np.int64).reshape(-1, self.size)

    def parts(self, coalition: int, entries: Sequence[Amount]) -> list[Amount]:
        pairs = zip(self.vector(coalition), entries, strict=True)
        return [number * entry for number, entry in pairs if number]

    def headcount(self, coalition: int) -> int:
        return sum(self.vector(coalition))

    def listed(self, coalition: int) -> list[int]:
        return list(self.vector(coalition))

    def from_listed(self, numbers: Sequence[int]) -> int:
        return self.from_vector(numbers)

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


def _cut_short(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED_PLAYERS:
        return coalition_text(names)
    return coalition_text([*names[:2], f"{names[2]} and {len(names) - 3} more"])


def not_with_counts(what: str) -> InputError:
    return InputError(f"{what} cannot be used with a game that has `counts`")
