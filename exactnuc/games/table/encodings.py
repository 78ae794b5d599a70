"""How the entries of a numpy array stand for exact rationals."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactnuc.exact.rationals import Ratio, ratio_text

Array = NDArray[Any]

# A decimal of 15 digits is the shortest decimal of the float nearest to it.
SAFE_NUMERATOR = 10**15
_EXACT_POWERS_OF_TEN = np.array([float(10**places) for places in range(23)])
_OVER_POWERS_OF_TEN = np.array([f"/{10**places}\n" for places in range(23)], dtype=object)


class ValueEncoding(ABC):
    """The entry 0 always stands for 0."""

    unit: Fraction
    name = "text"

    @abstractmethod
    def ratio(self, entry: Any) -> Ratio:
        """The value, in lowest terms."""

    def exact(self, entry: Any) -> Fraction:
        return Fraction(*self.ratio(entry))

    def texts(self, entries: Array) -> list[str]:
        """The values as a certificate lists them."""
        distinct, places = np.unique(entries, return_inverse=True)
        texts = [ratio_text(*self.ratio(entry)) for entry in distinct.tolist()]
        return [texts[place] for place in places.tolist()]

    def in_units(self, entries: Array) -> Array:
        """value / unit, to the precision of a float or better."""
        return entries

    def magnitude(self, entries: Array) -> Fraction:
        return max(self.exact(entries.max()), -self.exact(entries.min()))

    @abstractmethod
    def encoded(self, entries: Array) -> bytes | memoryview:
        """The entries as a values file holds them."""


class Numerators(ValueEncoding):
    """int64 numerators over one denominator."""

    name = "int64"

    def __init__(self, denominator: int) -> None:
        self.unit = Fraction(1, denominator)

    def ratio(self, entry: Any) -> Ratio:
        divisor = gcd(int(entry), self.unit.denominator)
        return int(entry) // divisor, self.unit.denominator // divisor

    def encoded(self, entries: Array) -> memoryview:
        return np.ascontiguousarray(entries, dtype="<i8").view(np.uint8).data


class ShortestDecimals(ValueEncoding):
    """float64 entries, each meaning the decimal that Python prints for it."""

    unit = Fraction(1)

    def ratio(self, entry: Any) -> Ratio:
        return Decimal(repr(float(entry))).as_integer_ratio()

    def encoded(self, entries: Array) -> bytes:
        with np.errstate(divide="ignore"):
            places = np.clip(14 - np.floor(np.log10(np.abs(entries))), 0, 22).astype(np.intp)
        places[entries == 0] = 0
        numerators, short = decimal_numerators(entries, _EXACT_POWERS_OF_TEN[places])
        parts = np.empty((len(entries), 2), dtype=object)
        parts[:, 0], parts[:, 1] = numerators, _OVER_POWERS_OF_TEN[places]
        for position in np.flatnonzero(~short).tolist():
            numerator, denominator = self.ratio(entries[position])
            parts[position] = numerator, f"/{denominator}\n"
        return ("%d%s" * len(entries) % tuple(parts.ravel().tolist())).encode()


class Positions(ValueEncoding):
    """Positions in a list of rationals, for values of any size."""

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

    def magnitude(self, entries: Array) -> Fraction:
        return self._magnitude

    def encoded(self, entries: Array) -> bytes:
        return "".join(text + "\n" for text in self.texts(entries)).encode()


def decimal_numerators(floats: Array, powers: Array | float) -> tuple[Array, Array]:
    """Numerators over powers of ten up to 1e22, and where they give the shortest decimal.

    Both sides of the division are exact floats, so its result is the float nearest the decimal.
    """
    with np.errstate(over="ignore"):
        numerators = np.rint(floats * powers)
    short = (np.abs(numerators) < SAFE_NUMERATOR) & (numerators / powers == floats)
    return np.where(short, numerators, 0).astype(np.int64), short
