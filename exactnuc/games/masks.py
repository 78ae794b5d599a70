"""Coalitions as bit masks: player 1 is the lowest bit."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import compress, groupby
from typing import TypeVar

Entry = TypeVar("Entry")

_FEW_PLAYERS = 16  # past these, a mask's digits are quicker to walk than its bits
_FEW_MEMBERS = 4  # up to here, they are quicker to find one by one
_DIGIT_VALUES = bytes.maketrans(b"01", bytes([0, 1]))


def grand_coalition(size: int) -> int:
    return (1 << size) - 1


def _digits(coalition: int, size: int) -> bytes:
    """A byte of 0 or 1 for each player, up to the last member."""
    return f"{coalition & grand_coalition(size):b}".encode()[::-1].translate(_DIGIT_VALUES)


@lru_cache(maxsize=256, typed=True)
def indicator(coalition: int, size: int) -> tuple[int, ...]:
    """The 0/1 vector e(S)."""
    if size <= _FEW_PLAYERS:
        return tuple([coalition >> player & 1 for player in range(size)])
    return tuple(_digits(coalition, size).ljust(size, b"\0"))


def indicators(coalitions: Iterable[int], size: int) -> list[tuple[int, ...]]:
    return [indicator(coalition, size) for coalition in coalitions]


def picked(coalition: int, entries: Sequence[Entry]) -> list[Entry]:
    """The members' entries in a list with one entry for each player."""
    if len(entries) <= _FEW_PLAYERS:
        return [entry for player, entry in enumerate(entries) if coalition >> player & 1]
    if 0 < coalition < 1 << len(entries) and coalition.bit_count() <= _FEW_MEMBERS:
        found = []
        while coalition:
            lowest = coalition & -coalition
            found.append(entries[lowest.bit_length() - 1])
            coalition ^= lowest
        return found
    return list(compress(entries, _digits(coalition, len(entries))))


def coalition_sums(vector: Sequence[int]) -> list[int]:
    """The vector's sum over each coalition, from the empty one, in binary order."""
    sums = [0]
    for entry in vector:
        for earlier in sums.copy():
            sums.append(earlier + entry)
    return sums


def player_numbers(coalition: int) -> list[int]:
    """The members as a certificate lists them, counted from 1."""
    return picked(coalition, range(1, coalition.bit_length() + 1))


def from_player_numbers(numbers: Iterable[int]) -> int:
    return sum(1 << number - 1 for number in set(numbers))


def coalition_text(names: Iterable[str]) -> str:
    """Such as '{North, Mill}'."""
    return "{" + ", ".join(names) + "}"


def number_ranges(coalition: int) -> str:
    """The members in prose, such as '1–4, 7, 8'."""
    parts = []
    for _, pairs in groupby(enumerate(player_numbers(coalition)), lambda pair: pair[1] - pair[0]):
        run = [str(player) for _, player in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return ", ".join(parts)
