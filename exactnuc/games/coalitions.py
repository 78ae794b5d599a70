"""Which coalitions a game has, how many there are, and how they are written.

A coalition is an integer that only its game's `Coalitions` may interpret. A job that needs more
than that object's methods asks it for a capability first.
"""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd
from operator import mul
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError
from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import (
    coalition_text,
    from_player_numbers,
    grand_coalition,
    indicator,
    number_ranges,
    picked,
    player_numbers,
)
from exactnuc.games.wording import Wording, of_every_subset

Amount = TypeVar("Amount", int, Fraction)

_MOST_NAMED_PLAYERS = 30


class Capability(Enum):
    """What a job may assume of a game's coalitions, once it has asked.

    Attributes:
        SINGLE_PLAYERS: Each entry of `players` is one player, so a coalition is a bit mask and a
            payoff adds up to x(N) as it stands.
        EVERY_SUBSET: Each of the 2^n − 1 bit masks is a coalition, and has a value.
        OWN_VALUES: Each player alone is a coalition, and has a value.
    """

    SINGLE_PLAYERS = auto()
    EVERY_SUBSET = auto()
    OWN_VALUES = auto()


class Coalitions:
    """Every non-empty set of the players, as a bit mask. Subclasses have other coalitions.

    Attributes:
        size: The number of entries in the game's `players`, and in a payoff.
        counts: How many players each entry stands for. This is e(N).
        grand: The coalition N.
        number: How many coalitions there are, with N and without the empty one.
    """

    capabilities = frozenset(Capability)
    format_version = 1  # the first version of the certificate format that has such coalitions

    def __init__(self, size: int) -> None:
        self.size = size
        self.counts = (1,) * size
        self.grand = self.number = grand_coalition(size)

    def __contains__(self, coalition: int) -> bool:
        """Whether a set of these players is one of the coalitions."""
        return True

    def offers(self, capability: Capability) -> bool:
        return capability in self.capabilities

    def require(self, capability: Capability, job: str) -> None:
        """Refuse a job, such as 'the Shapley value', that needs what these coalitions lack."""
        if not self.offers(capability):
            raise self.refusal(job)

    def refusal(self, job: str) -> InputError:
        return InputError(f"{job} cannot be used with this game")

    @cached_property
    def wording(self) -> Wording:
        return of_every_subset(self.size)

    def description(self) -> dict[str, object]:
        """The keys of a game object that say which coalitions exist."""
        return {}

    def difference(self, other: "Coalitions") -> str | None:
        """In words, if this object can tell that another game's coalitions are not the same."""
        return None if self.description() == other.description() else "their counts differ"

    def every(self) -> Sequence[int]:
        """All the coalitions, in the order of a table, which has N last."""
        return range(1, self.grand + 1)

    def proper(self) -> Sequence[int]:
        """All the coalitions but N: those whose excesses count."""
        return self.every()[:-1]

    def proper_by_size(self) -> list[int]:
        """The same, in the order in which people list them."""
        return sorted(self.proper(), key=lambda each: (self.headcount(each), self.listed(each)))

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
        return _span_of(self.counts)

    def outside(self, span: Span, coalitions: Iterable[int]) -> list[int]:
        """Those of the coalitions whose vectors lie outside the span."""
        normal = span.null_basis.packed(self.counts)
        return [coalition for coalition in coalitions if sum(self.parts(coalition, normal))]

    def box(self) -> list[int]:
        """The singletons and their complements. Their excesses bound a payoff on every side."""
        singletons = self.singletons()
        return singletons + [self.grand - alone for alone in singletons if self.size > 1]

    def from_vector(self, vector: Sequence[int]) -> int:
        return sum(map(mul, vector, self.singletons()))

    def parts(self, coalition: int, entries: Sequence[Amount]) -> list[Amount]:
        """The terms of x(S), for an x with one entry for each listed player."""
        return picked(coalition, entries)

    def total(self, coalition: int, entries: Sequence[Fraction]) -> Fraction:
        """x(S)."""
        return sum(self.parts(coalition, entries), Fraction(0))

    def whole(self, entries: Sequence[Fraction]) -> Fraction:
        """x(N)."""
        return self.total(self.grand, entries)

    def type_totals(self, payoff: Vector) -> Vector | None:
        """What all the members of each type get together. None where players have no types."""
        return None

    def headcount(self, coalition: int) -> int:
        """|S|."""
        return coalition.bit_count()

    @property
    def has_miniatures(self) -> bool:
        """Whether some coalition other than N lies in the span of N, such as half of each type.

        We call it a miniature of N. Its excess is the same at every efficient payoff.
        """
        return gcd(*self.counts) > 1

    def listed(self, coalition: int) -> list[int]:
        """The coalition as a certificate writes it."""
        return player_numbers(coalition)

    def from_listed(self, numbers: Sequence[int]) -> int:
        return from_player_numbers(numbers)

    def profiles(self, coalitions: Iterable[int]) -> tuple[tuple[int, ...], ...]:
        """How many members each has of each type. Nothing where players have no types."""
        return ()

    def in_numbers(self, coalition: int) -> str:
        """For a written proof's table, such as '1–4, 7, 8'."""
        return number_ranges(coalition)

    def members(self, coalition: int, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(picked(coalition, names))

    def text(self, coalition: int, names: Sequence[str]) -> str:
        """Such as '{North, Mill}' or 'all but {Bay}', and cut short if it is very long."""
        members, others = picked(coalition, names), picked(~coalition, names)
        if others and len(members) > 2 * len(others) + 3:
            return f"all but {_cut_short(others)}"
        return _cut_short(members)


def _cut_short(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMED_PLAYERS:
        return coalition_text(names)
    return coalition_text([*names[:2], f"{names[2]} and {len(names) - 3} more"])


@lru_cache(maxsize=8)
def _span_of(counts: tuple[int, ...]) -> Span:
    return Span([counts])
