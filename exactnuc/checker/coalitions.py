"""Which coalitions a game has: sets of its players, or with `counts`, profiles."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd, prod

from .errors import Invalid, limit, require
from .profiles import Counts, Profile, all_profiles
from .reading import Field
from .vectors import Coalition, all_coalitions, grand_coalition

MAX_POPULATION = 10**9


@dataclass(frozen=True)
class Coalitions:
    """`counts` is e(N). Every count is 1 in a game that has no such key."""

    counts: Counts
    are_profiles: bool = False

    @property
    def number(self) -> int:
        """How many there are."""
        return prod(count + 1 for count in self.counts) - 1

    @property
    def grand(self) -> Coalition:
        """N."""
        return Profile(self.counts) if self.are_profiles else grand_coalition(len(self.counts))

    @property
    def has_miniatures(self) -> bool:
        """Whether a coalition other than N lies in the span of N."""
        return gcd(*self.counts) > 1

    def alone(self, player: int) -> Coalition:
        """{i}: one player, or one member of type i."""
        if self.are_profiles:
            return Profile(tuple(int(other == player) for other in range(len(self.counts))))
        return (player,)

    def __iter__(self) -> Iterator[Coalition]:
        """All of them, in the order of a table."""
        return all_profiles(self.counts) if self.are_profiles else all_coalitions(len(self.counts))

    def read(self, given: Field) -> Coalition:
        """A profile has an integer from 0 to its count for each type, and not all are 0."""
        if not self.are_profiles:
            return given.coalition(len(self.counts))
        numbers = tuple(read_integer(entry, 0) for entry in given.each(len(self.counts)))
        fits = all(number <= count for number, count in zip(numbers, self.counts, strict=True))
        require(fits, f"{given.place} has more members of a type than there are")
        require(any(numbers), f"{given.place} has no member")
        return Profile(numbers)


def written(coalition: Coalition) -> list[int]:
    """A coalition as a certificate has it."""
    if isinstance(coalition, Profile):
        return list(coalition.numbers)
    return [player + 1 for player in coalition]


def read_integer(given: Field, least: int) -> int:
    """A JSON integer of at least `least`. A boolean is not an integer."""
    if type(given.value) is not int or given.value < least:
        raise Invalid(f"{given.place} must be a whole number of at least {least}")
    return given.value


def read_coalitions(game: Field, n: int) -> Coalitions:
    """`counts`, if it is present, has n positive integers."""
    if "counts" not in game:
        return Coalitions((1,) * n)
    game.needs("key counts")
    counts = tuple(read_integer(count, 1) for count in game["counts"].each(n))
    limit(sum(counts), MAX_POPULATION, "players in all the types")
    return Coalitions(counts, are_profiles=True)
