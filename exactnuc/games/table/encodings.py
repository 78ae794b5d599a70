"""How the entries of a numpy array stand for exact rationals."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Ratio, ratio_text
from exactnuc.games.table.decimals import decimal_remainders, shortest_decimals

Array = NDArray[Any]

# A decimal of 15 digits is the shortest decimal of the float nearest to it.
SAFE_NUMERATOR = 10**15

_FEW_ENTRIES = 32  # up to here, numpy's set-up costs more than it saves


class ValueEncoding(ABC):
    """The entry 0 always stands for 0."""

    unit: Fraction
    name: str  # of the widest encoding of a values file that holds such entries

    @abstractmethod
    def ratio(self, entry: Any) -> Ratio:
        """The value, in lowest terms."""

    def over_one_denominator(self, entries: Array) -> tuple[list[int], int]:
        """The values' numerators, and their common denominator."""
        ratios = list(map(self.ratio, entries.tolist()))
        denominator = lcm(*{bottom for _, bottom in ratios})
        return [top * (denominator // bottom) for top, bottom in ratios], denominator

    def exact(self, entry: Any) -> Fraction:
        return Fraction(*self.ratio(entry))

    def texts(self, entries: Array) -> list[str]:
        """The values as a certificate lists them."""
        if len(entries) <= _FEW_ENTRIES:
            return self._plain_texts(entries)
        distinct, places = np.unique(entries, return_inverse=True)
        texts = self._distinct_texts(distinct)
        return [texts[place] for place in places.tolist()]

    def _distinct_texts(self, entries: Array) -> list[str]:
        return self._plain_texts(entries)

    def _plain_texts(self, entries: Array) -> list[str]:
        return [ratio_text(*self.ratio(entry)) for entry in entries.tolist()]

    def in_units(self, entries: Array) -> Array:
        """value / unit, to the precision of a float or better."""
        return entries

    @abstractmethod
    def remainders(self, entries: Array) -> Array:
        """value / unit less its nearest float, to within 2^−100 of that float or 2^−1074."""

    def common_denominator(self, entries: Array) -> int | None:
        """A multiple of all these values' denominators, if one is quick to find."""
        return None

    def magnitude(self, entries: Array) -> Fraction:
        return max(self.exact(entries.max()), -self.exact(entries.min()))

    def encoded(self, entries: Array, name: str) -> bytes | memoryview:
        """The entries as a values file of that encoding holds them."""
        encoded = np.ascontiguousarray(entries, dtype=np.dtype(name).newbyteorder("<"))
        if encoded.itemsize < entries.itemsize and not np.array_equal(encoded, entries):
            raise InputError("the game's values have changed since they were first computed")
        return encoded.view(np.uint8).data


class Numerators(ValueEncoding):
    """int64 numerators over one denominator."""

    name = "int64"

    def __init__(self, denominator: int) -> None:
        self.unit = Fraction(1, denominator)
        self._denominator = denominator

    def ratio(self, entry: Any) -> Ratio:
        numerator = int(entry)
        divisor = gcd(numerator, self._denominator)
        return numerator // divisor, self._denominator // divisor

    def exact(self, entry: Any) -> Fraction:
        if self._denominator == 1:  # twice as quick
            return Fraction(int(entry))
        return Fraction(int(entry), self._denominator)

    def over_one_denominator(self, entries: Array) -> tuple[list[int], int]:
        return entries.tolist(), self._denominator

    def remainders(self, entries: Array) -> Array:
        # Either half of an entry is an exact float, and both sums are integers below 2^34.
        low = entries & (1 << 32) - 1
        remainders: Array = (entries - low) - entries.astype(float) + low
        return remainders

    def common_denominator(self, entries: Array) -> int:
        return self._denominator

    def _plain_texts(self, entries: Array) -> list[str]:
        if self._denominator == 1:
            return list(map(str, entries.tolist()))
        return super()._plain_texts(entries)


class ShortestDecimals(ValueEncoding):
    """float64 entries, each meaning the decimal that Python prints for it."""

    unit = Fraction(1)
    name = "float64"

    def ratio(self, entry: Any) -> Ratio:
        return Decimal(repr(float(entry))).as_integer_ratio()

    def over_one_denominator(self, entries: Array) -> tuple[list[int], int]:
        if len(entries) <= _FEW_ENTRIES:
            return super().over_one_denominator(entries)
        digits, powers = shortest_decimals(entries)
        least = min(int(powers.min()), 0)
        pairs = zip(digits.tolist(), (powers - least).tolist(), strict=True)
        return [each * 10**power for each, power in pairs], 10**-least

    def remainders(self, entries: Array) -> Array:
        return decimal_remainders(entries)

    def common_denominator(self, entries: Array) -> int:
        # No shortest decimal has over 17 digits, so the least one in size bounds the places.
        least = np.abs(entries).min(where=entries != 0, initial=1e16)
        power: int = 10 ** (16 - Decimal(repr(float(least))).adjusted())
        return power

    def _distinct_texts(self, entries: Array) -> list[str]:
        # From 0.01 up to 1e15, a shortest decimal comes with 1 to 18 decimal places.
        is_plain = (np.abs(entries) >= 0.01) & (np.abs(entries) < 1e15)
        texts = np.empty(len(entries), dtype=object)
        texts[is_plain] = _plain_decimal_texts(entries[is_plain])
        texts[~is_plain] = self._plain_texts(entries[~is_plain])
        listed: list[str] = texts.tolist()
        return listed


def _plain_decimal_texts(floats: Array) -> list[str]:
    """Fractions in lowest terms, for floats whose digits and power of ten both fit int64."""
    digits, exponents = shortest_decimals(floats)
    powers = 10**-exponents
    divisors = np.gcd(digits, powers)
    terms = np.column_stack((digits // divisors, powers // divisors)).ravel().tolist()
    return ("%d/%d " * len(floats) % tuple(terms)).replace("/1 ", " ").split()


class Positions(ValueEncoding):
    """Positions in a list of rationals, for values of any size."""

    name = "text"

    def __init__(self, ratios: Sequence[Ratio]) -> None:
        self._ratios = ratios
        bits = max((a.bit_length() - b.bit_length() for a, b in ratios if a), default=0)
        self.unit = Fraction(2) ** bits
        down, up = self.unit.as_integer_ratio()
        self._floats = np.array([a * up / (b * down) for a, b in ratios])
        sizes = np.abs(self._floats)
        self._magnitude = max(abs(self.exact(at)) for at in np.flatnonzero(sizes == sizes.max()))

    def ratio(self, entry: Any) -> Ratio:
        ratio: Ratio = self._ratios[entry]
        return ratio

    def in_units(self, entries: Array) -> Array:
        floats: Array = self._floats[entries]
        return floats

    @cached_property
    def _remainders(self) -> Array:
        down, up = self.unit.as_integer_ratio()
        pairs = zip(self._ratios, map(float.as_integer_ratio, self._floats.tolist()), strict=True)
        return np.array([(a * up * d - c * b * down) / (b * down * d) for (a, b), (c, d) in pairs])

    def remainders(self, entries: Array) -> Array:
        remainders: Array = self._remainders[entries]
        return remainders

    def magnitude(self, entries: Array) -> Fraction:
        return self._magnitude

    def encoded(self, entries: Array, name: str) -> bytes:
        return "".join(text + "\n" for text in self.texts(entries)).encode()


def decimal_numerators(floats: Array, power: float) -> tuple[Array, Array]:
    """Numerators over a power of ten up to 1e22, and where they give the shortest decimal.

    Both sides of the division are exact floats, so its result is the float nearest the decimal.
    """
    with np.errstate(over="ignore"):
        numerators = np.rint(floats * power)
    short = (np.abs(numerators) < SAFE_NUMERATOR) & (numerators / power == floats)
    return np.where(short, numerators, 0).astype(np.int64), short


def integer_type(bound: int) -> type:
    """The narrowest type of array entry that holds every integer up to ±bound."""
    types = (np.int8, np.int16, np.int32, np.int64)
    return next((narrow for narrow in types if bound <= np.iinfo(narrow).max), object)


def entry_bytes(bound: int) -> int:
    """A large integer takes a pointer, a header and its digits."""
    narrow = integer_type(bound)
    return 40 + bound.bit_length() // 7 if narrow is object else np.dtype(narrow).itemsize
