"""Coalitions, the sums of vectors over them, and their linear span. Players count from 0 here."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import repeat, starmap
from math import gcd, lcm, prod
from operator import mul

from .reading import Field, Invalid, limit, require

MAX_POPULATION = 10**9

Vector = tuple[Fraction, ...]
Counts = tuple[int, ...]  # how many players there are of each type
Members = tuple[int, ...]  # in increasing order


@dataclass(frozen=True)
class Profile:
    """A coalition in a game with `counts`: how many members it has of each type, which is e(S)."""

    numbers: tuple[int, ...]

    def __len__(self) -> int:
        """|S|."""
        return sum(self.numbers)

    def __iter__(self) -> Iterator[int]:
        """The type of each member."""
        for player, number in enumerate(self.numbers):
            yield from repeat(player, number)


Coalition = Members | Profile  # a profile only in a game with `counts`


def grand_coalition(n: int) -> Members:
    """N."""
    return tuple(range(n))


def mask_of(coalition: Coalition) -> int:
    """A coalition's place in binary order: its members are the bits."""
    return sum(1 << player for player in coalition)


@lru_cache(maxsize=2**8)
def members_of(mask: int) -> Members:
    """The coalition at a place in binary order."""
    return tuple([player for player in range(mask.bit_length()) if mask >> player & 1])


def all_coalitions(n: int) -> Iterator[Members]:
    """The 2^n − 1 coalitions in binary order, N last."""
    return map(members_of, range(1, 2**n))


def all_profiles(counts: Counts) -> Iterator[Profile]:
    """Every profile but the empty one, in the order of a table: the first type counts fastest."""
    numbers = [0] * len(counts)  # itertools.product would first list every number up to a count
    while tuple(numbers) != counts:
        player = 0
        while numbers[player] == counts[player]:
            numbers[player] = 0
            player += 1
        numbers[player] += 1
        yield Profile(tuple(numbers))


def present(coalition: Coalition) -> Iterable[int]:
    """The members of S, or the types of which it has any."""
    if isinstance(coalition, Profile):
        return [player for player, number in enumerate(coalition.numbers) if number > 0]
    return coalition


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


@dataclass(frozen=True)
class Coalitions:
    """Which coalitions a game has: the sets of its players, or with `counts`, the profiles.

    `counts` is e(N). Every count is 1 in a game that has no such key. A restricted game has only
    the coalitions that are `listed`, with N last.
    """

    counts: Counts
    are_profiles: bool = False
    listed: Collection[Members] | None = None

    @property
    def number(self) -> int:
        """How many there are. The empty set is not a coalition."""
        if self.listed is not None:
            return len(self.listed)
        return prod(count + 1 for count in self.counts) - 1

    @property
    def grand(self) -> Coalition:
        """N."""
        return Profile(self.counts) if self.are_profiles else grand_coalition(len(self.counts))

    @property
    def has_miniatures(self) -> bool:
        """Whether a coalition other than N lies in the span of N, as half of each type does."""
        return gcd(*self.counts) > 1

    def alone(self, player: int) -> Coalition:
        """{i}: one player, or one member of type i."""
        if self.are_profiles:
            return Profile(tuple(int(other == player) for other in range(len(self.counts))))
        return (player,)

    def __iter__(self) -> Iterator[Coalition]:
        """All of them, in the order of a table."""
        if self.listed is not None:
            return iter(self.listed)
        return all_profiles(self.counts) if self.are_profiles else all_coalitions(len(self.counts))

    def read(self, given: Field) -> Coalition:
        """A coalition is a non-empty list of players with no repeats.

        A profile has an integer from 0 to its count for each type, and not all are 0.
        """
        if not self.are_profiles:
            members = tuple(sorted(given.indices(len(self.counts))))
            require(self.listed is None or members in self.listed, f"{given.place} is not listed")
            return members
        numbers = tuple(read_integer(entry, 0) for entry in given.each(len(self.counts)))
        fits = all(number <= count for number, count in zip(numbers, self.counts, strict=True))
        require(fits, f"{given.place} has more members of a type than there are")
        require(any(numbers), f"{given.place} has no member")
        return Profile(numbers)


def read_coalitions(game: Field, n: int) -> Coalitions:
    """`counts`, if it is present, has n positive integers."""
    if "counts" not in game:
        return Coalitions((1,) * n)
    game.needs("key counts", version=2)
    counts = tuple(read_integer(count, 1) for count in game["counts"].each(n))
    limit(sum(counts), MAX_POPULATION, "players in all the types")
    return Coalitions(counts, are_profiles=True)


def total(z: Sequence[int], coalition: Iterable[int]) -> int:
    """z(S), the sum of z over the members of S."""
    if isinstance(coalition, Profile):
        return sum(starmap(mul, zip(coalition.numbers, z, strict=True)))
    return sum([z[player] for player in coalition])


def dot(a: Sequence[Fraction], b: Sequence[Fraction]) -> Fraction:
    """The inner product."""
    return sum((left * right for left, right in zip(a, b, strict=True)), Fraction(0))


def combination(weights: Vector, vectors: Sequence[Vector]) -> Vector:
    """Σ weight · vector."""
    return tuple(dot(weights, column) for column in zip(*vectors, strict=True))


@dataclass(frozen=True, eq=False)
class Additive:
    """A vector x over a common denominator, as the function that takes S to x(S)."""

    numerators: tuple[int, ...]
    denominator: int

    @classmethod
    def of(cls, x: Sequence[Fraction]) -> "Additive":
        """The vector x, over its least common denominator."""
        common = lcm(*{entry.denominator for entry in x})
        return cls(tuple([entry.numerator * (common // entry.denominator) for entry in x]), common)

    def __call__(self, coalition: Iterable[int]) -> Fraction:
        """x(S)."""
        return Fraction(total(self.numerators, coalition), self.denominator)

    def entries(self) -> Vector:
        """The vector x."""
        return tuple(Fraction(numerator, self.denominator) for numerator in self.numerators)


def weighted_sum(n: int, coalitions: Sequence[Coalition], weights: Vector) -> list[Fraction]:
    """Σ weight · e(S)."""
    scaled = Additive.of(weights)
    sums = [0] * n
    for coalition, weight in zip(coalitions, scaled.numerators, strict=True):
        if isinstance(coalition, Profile):
            for player, number in enumerate(coalition.numbers):
                sums[player] += weight * number
        else:
            for player in coalition:
                sums[player] += weight
    return [Fraction(entry, scaled.denominator) for entry in sums]


@dataclass(frozen=True)
class Span:
    """The linear span of N and some coalitions, known by the vectors that are 0 on all of them.

    S lies in the span exactly if z(S) = 0 for each z in `null_basis`. Each z is given by player,
    and is 0 for the players that it leaves out.
    """

    counts: Counts  # e(N)
    null_basis: list[dict[int, int]]

    @classmethod
    def of_grand_coalition(cls, counts: Counts) -> "Span":
        """The span of N alone. Its null space has a basis vector for each two neighbours."""
        return cls(counts, [{i: counts[i + 1], i + 1: -counts[i]} for i in range(len(counts) - 1)])

    @property
    def rank(self) -> int:
        """The span's dimension."""
        return len(self.counts) - len(self.null_basis)

    def totals(self, coalition: Coalition) -> list[int]:
        """z(S), for each z in the null basis."""
        if isinstance(coalition, Profile):
            numbers = list(coalition.numbers)
        else:
            numbers = [0] * len(self.counts)
            for player in coalition:
                numbers[player] = 1
        return [sum([entry * numbers[i] for i, entry in z.items()]) for z in self.null_basis]

    def including(self, coalition: Coalition) -> "Span":
        """The span with one more coalition, by a round of Gaussian elimination."""
        basis = []
        pivot = None
        pivot_sum = 0
        for z, z_sum in zip(self.null_basis, self.totals(coalition), strict=True):
            if z_sum == 0:
                basis.append(z)
            elif pivot is None:
                pivot = z
                pivot_sum = z_sum
            else:
                row = {i: z.get(i, 0) * pivot_sum - pivot.get(i, 0) * z_sum for i in z | pivot}
                divisor = gcd(*row.values())
                basis.append({i: entry // divisor for i, entry in row.items() if entry != 0})
        return Span(self.counts, basis)

    def packed(self) -> tuple[int, ...]:
        """One vector z with z(S) = 0 exactly if S lies in the span.

        Each vector of the basis is a digit of z. Its base exceeds the size of its sum over any
        coalition, so a digit that is not 0 cannot be cancelled by the higher ones.
        """
        z = [0] * len(self.counts)
        place = 1
        for digits in reversed(self.null_basis):
            base = 1
            for player, digit in digits.items():
                z[player] += place * digit
                base += self.counts[player] * abs(digit)
            place *= base
        return tuple(z)
