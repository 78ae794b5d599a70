"""Coalitions in a game with `counts`. No other game needs this file."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product, repeat

Counts = tuple[int, ...]  # how many players there are of each type


@dataclass(frozen=True)
class Profile:
    """A coalition, known by how many members it has of each type. Those numbers are e(S)."""

    numbers: tuple[int, ...]

    def __len__(self) -> int:
        """|S|."""
        return sum(self.numbers)

    def __iter__(self) -> Iterator[int]:
        """The type of each member."""
        for player, number in enumerate(self.numbers):
            yield from repeat(player, number)


def all_profiles(counts: Counts) -> Iterator[Profile]:
    """The first type counts fastest, and the empty profile is left out."""
    last_first = product(*(range(count + 1) for count in reversed(counts)))
    return (Profile(numbers[::-1]) for numbers in islice(last_first, 1, None))
