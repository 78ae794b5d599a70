"""The filters, which find the few entries of a block that could raise an answer.

Integers are compared exactly, a whole block at once, as the lanes of one long integer. Other
rationals are known by their nearest floats, and are skipped only by a proved margin.
"""

import sys
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor, frexp, ldexp
from operator import sub
from typing import NamedTuple

from ..coalitions import Additive

MAX_LANE_BYTES = 16

_SIGN_EXTENSION = bytes(0 if byte < 128 else 255 for byte in range(256))
TOP_BIT_FLIPPED = bytes(byte ^ 128 for byte in range(256))

# Between these sizes nothing overflows, and a rounding is off by at most 2^−53 of the size.
SMALLEST = Fraction(1, 2**1000)
LARGEST = 2**1000

# These two bear only on speed. A second test in floats is made if the first lets by one entry in
# CROWD, and its unit is UNIT_BITS binary places below the numbers that it compares.
CROWD = 64
UNIT_BITS = 60


def byte_planes(data: bytes, width: int) -> list[bytes]:
    """The k-th plane has each entry's k-th byte, once half the planes' range is added to it.

    Planes that only repeat the sign are left out, so p planes hold entry + 256^p / 2 ≥ 0.
    """
    planes = [data[k::width] for k in range(width)]
    signs = planes[-1].translate(_SIGN_EXTENSION)
    while len(planes) > 1 and planes[-1] == signs:
        # Where the next plane equals `signs` it is its own sign extension.
        if planes[-2] != signs and planes[-2].translate(_SIGN_EXTENSION) != signs:
            break
        planes.pop()
    planes[-1] = planes[-1].translate(TOP_BIT_FLIPPED)
    return planes


def packed(numbers: Iterable[int], width: int) -> int:
    """One integer with a lane of `width` bytes for each number. A misfit raises OverflowError."""
    return int.from_bytes(b"".join([each.to_bytes(width, "little") for each in numbers]), "little")


class Lanes(NamedTuple):
    """The constants for lanes of one width."""

    ones: int
    tops: int  # each lane's top bit
    headroom: int  # max(a) − a_j
    ranks: int  # top − 1 − the rank of f_j


class LaneFilter:
    """Finds exactly the j with σ · entry_j > P_j + c. Write P_j = a_j + f_j, with 0 ≤ f_j < 1."""

    def __init__(self, sums: Sequence[int], denominator: int, sign: int) -> None:
        """P_j is sums[j] / denominator."""
        self._sign = sign
        self._denominator = denominator
        self._wholes = [each // denominator for each in sums]
        self._remainders = [each % denominator for each in sums]
        self._distinct = sorted(set(self._remainders))
        self._highest = max(self._wholes)
        self._spread = self._highest - min(self._wholes)
        self._lanes = lru_cache(maxsize=None)(self._new_lanes)
        self._offsets = lru_cache(maxsize=64)(self._new_offsets)

    def _new_lanes(self, width: int) -> Lanes:
        """The constants for lanes of `width` bytes, each packed into one integer."""
        top = 256**width // 2
        ones = int.from_bytes((1).to_bytes(width, "little") * len(self._wholes), "little")
        rank = {remainder: k for k, remainder in enumerate(self._distinct)}
        headroom = packed([self._highest - whole for whole in self._wholes], width)
        ranks = packed([top - 1 - rank[remainder] for remainder in self._remainders], width)
        return Lanes(ones, ones * top, headroom, ranks)

    def _new_offsets(self, width: int, cut: int) -> int:
        """Lane j has max(a) − a_j, and 1 more if the rank of f_j is below `cut`."""
        lanes = self._lanes(width)
        is_below = (lanes.ranks + lanes.ones * cut) & lanes.tops
        return lanes.headroom + (is_below >> (8 * width - 1))

    def _unsigned(self, planes: Sequence[bytes], width: int) -> int:
        """Lane j has u_j: the planes' number for σ = 1, and its complement for σ = −1."""
        buffer = bytearray(len(self._wholes) * width)
        for k, plane in enumerate(planes):
            buffer[k::width] = plane
        entries = int.from_bytes(buffer, "little")
        if self._sign == 1:
            return entries
        return self._lanes(width).ones * ((1 << 8 * len(planes)) - 1) - entries

    def above(self, data: bytes, entry_width: int, c: Fraction) -> Sequence[int]:
        """The places above the bar, or all of them if the lanes would be too wide."""
        count = len(self._wholes)
        planes = byte_planes(data, entry_width)
        span = 1 << 8 * len(planes)
        bias = span // 2 if self._sign == 1 else span // 2 - 1  # u_j = σ · entry_j + bias
        most = span - 1 + self._spread  # 0 ≤ u_j + max(a) − a_j ≤ most
        width = max(most + 2, count).bit_length() // 8 + 1
        if width > MAX_LANE_BYTES:
            return range(count)
        top = 1 << (8 * width - 1)

        # The remainders from rank `cut` on carry 1 when c's is added to them.
        scaled = c.numerator * self._denominator // c.denominator
        whole, remainder = divmod(scaled, self._denominator)
        cut = bisect_left(self._distinct, self._denominator - remainder)
        bar = min(max(whole + self._highest + bias, -2), most)

        lanes = self._lanes(width)
        sums = self._unsigned(planes, width) + self._offsets(width, cut)
        hits = (sums + lanes.ones * (top - 2 - bar)) & lanes.tops
        if hits == 0:
            return []
        return _places(hits.to_bytes(count * width, "little")[width - 1 :: width])


def _places(flags: bytes) -> list[int]:
    """Where a lane's top byte has its top bit set."""
    places = []
    place = flags.find(128)
    while place >= 0:
        places.append(place)
        place = flags.find(128, place + 1)
    return places


class FloatFilter:
    """Finds every j with σ · entry_j > P_j + c, and perhaps some that are just short of it."""

    def __init__(self, sums: Sequence[int], denominator: int, sign: int) -> None:
        """P_j is sums[j] / denominator. Python rounds a quotient of integers correctly."""
        self._sums = sums
        self._denominator = denominator
        self._sign = sign
        self._size = max(Fraction(max(map(abs, sums)), denominator), SMALLEST)
        is_in_range = self._size <= LARGEST
        self._nearest = [sign * each / denominator for each in sums] if is_in_range else []
        self._floors = lru_cache(maxsize=4)(self._new_floors)

    def _new_floors(self, unit: float) -> list[int]:
        """Each P_j, rounded down to a whole number of units."""
        top, bottom = unit.as_integer_ratio()
        return [each * bottom // (self._denominator * top) for each in self._sums]

    def above(self, entries: Sequence[float], c: Fraction) -> Sequence[int]:
        """The places that may be above the bar. Each float is the nearest to its entry."""
        size = self._size + abs(c)
        if size > LARGEST:
            return range(len(entries))
        bar = float(c - size / 2**50)
        left, right = (entries, self._nearest) if self._sign == 1 else (self._nearest, entries)
        if max(map(sub, left, right)) < bar:
            return []
        places = [j for j, gap in enumerate(map(sub, left, right)) if gap >= bar]
        if len(places) * CROWD < len(entries):
            return places
        return self._not_below_once_rounded(entries, places, c, size)

    def _not_below_once_rounded(
        self, entries: Sequence[float], places: Sequence[int], c: Fraction, size: Fraction
    ) -> list[int]:
        """The same test with no margin, which drops most entries that are below only by rounding.

        Round P_j and c down to a_j and b units. An entry above P_j + c is above a_j + b units, and
        rounding both to floats keeps their order or makes them equal. The unit is a power of two,
        and no product with it overflows or is subnormal, so the only rounding is that of a_j + b.
        """
        unit = max(ldexp(1, frexp(size)[1] - UNIT_BITS), sys.float_info.min)
        floors = self._floors(unit)
        b = floor(c / Fraction(unit))
        if self._sign == 1:
            return [j for j in places if entries[j] >= (floors[j] + b) * unit]
        return [j for j in places if -entries[j] >= (floors[j] + b) * unit]


def subset_sums(numbers: Sequence[int]) -> list[int]:
    """The sum of each subset, in binary order from the empty one."""
    sums = [0]
    for number in numbers:
        sums += [earlier + number for earlier in sums]
    return sums


class Filters:
    """The filters for one vector of shares, whose subset sums are the P_j. Each is made once."""

    def __init__(self, shares: Additive, bits: int, sign: int) -> None:
        """Only the first `bits` players differ within a block."""
        self._sums = subset_sums(shares.numerators[:bits])
        self._denominator = shares.denominator
        self._sign = sign

    @cached_property
    def lanes(self) -> LaneFilter:
        """For integers."""
        return LaneFilter(self._sums, self._denominator, self._sign)

    @cached_property
    def floats(self) -> FloatFilter:
        """For other rationals."""
        return FloatFilter(self._sums, self._denominator, self._sign)
