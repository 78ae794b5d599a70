"""The shortest decimals of many floats at once, without printing them.

Let a float be m · 2^e, and let 10^−k ≤ 2^e < 10^(1−k). The numbers that round to it then hold at
most one multiple of 10^(1−k). That is its shortest decimal; and if there is none, the nearest
multiple of 10^−k is. This is the idea of Giulietti's Schubfach.
"""

from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_FRACTION_BITS = 52
_BIAS = 1075
_LEAST_EXPONENT = -80  # below it, the remainders would not fit in int64

# For each −e: k. Then m · 2^e · 10^(k−1) = m · 5^(k−1) / 2^shift.
_PLACES = np.array([len(str(2**minus_e)) for minus_e in range(1 - _LEAST_EXPONENT)])
_FIVES = 5 ** (_PLACES - 1)
_TENS = np.array([float(10 ** (k - 1)) for k in _PLACES.tolist()])
_SHIFTS = np.arange(len(_PLACES)) - _PLACES + 1
_STEPS = 1 / (10 * _TENS * 2.0**_SHIFTS)


class _Decimals(NamedTuple):
    """The shortest decimals of some floats that are not negative.

    Attributes:
        rows: Each float's place in the tables above.
        digits: The decimal, in units of 10^−k.
        steps: The decimal less the float, in units of 10^−k / 2^shift.
        unusual: The places where all that is wrong, and the float must be printed.
    """

    rows: NDArray[Any]
    digits: NDArray[Any]
    steps: NDArray[Any]
    unusual: NDArray[Any]


def _decimals(sizes: NDArray[Any]) -> _Decimals:
    raw = sizes.view(np.int64)
    fraction = raw & (1 << _FRACTION_BITS) - 1
    minus_e = _BIAS - (raw >> _FRACTION_BITS)
    row = np.clip(minus_e, 1, -_LEAST_EXPONENT)
    # The float below a power of two is nearer than the one above.
    is_usual = (row == minus_e) & (fraction != 0)
    five, shift = _FIVES[row], _SHIFTS[row]
    half = 1 << shift - 1

    # The guess is within 3 of the truth, so the remainder is small, and is right modulo 2^64.
    guess = (np.where(is_usual, sizes, 0) * _TENS[row]).astype(np.int64)
    remainder = (fraction | 1 << _FRACTION_BITS) * five - (guess << shift)
    carry = remainder + half >> shift
    remainder -= carry << shift
    is_longer = 2 * np.abs(remainder) > five
    tenths = 10 * remainder + half
    last_digit = (tenths >> shift) * is_longer
    is_tie = is_longer & (tenths & 2 * half - 1 == 0)
    # |remainder| ≤ 2^(shift−1) and |last_digit| ≤ 5, and shift ≤ 56, so the steps fit int64.
    steps = (last_digit << shift) - 10 * remainder
    digits = 10 * (guess + carry) + last_digit
    return _Decimals(row, digits, steps, np.flatnonzero(~is_usual | is_tie))


def shortest_decimals(floats: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Integers d and p such that each finite float means d · 10^p."""
    sizes = np.abs(floats, dtype=np.float64)
    rows, digits, _, unusual = _decimals(sizes)
    powers = -_PLACES[rows]
    distinct, places = np.unique(sizes[unusual], return_inverse=True)
    printed = np.array(list(map(_printed, distinct.tolist())), np.int64).reshape(-1, 2)
    digits[unusual], powers[unusual] = printed[places].T
    return np.where(floats < 0, -digits, digits), powers


def decimal_remainders(floats: NDArray[Any]) -> NDArray[Any]:
    """Each finite float's shortest decimal less the float itself, after at most five roundings."""
    sizes = np.abs(floats, dtype=np.float64)
    rows, _, steps, unusual = _decimals(sizes)
    remainders = steps * _STEPS[rows]
    distinct, places = np.unique(sizes[unusual], return_inverse=True)
    remainders[unusual] = np.array(list(map(_printed_remainder, distinct.tolist())))[places]
    signed: NDArray[Any] = remainders * np.sign(floats)
    return signed


def _printed(size: float) -> tuple[int, int]:
    decimal = Decimal(repr(size)).as_tuple()
    return int("".join(map(str, decimal.digits))), int(decimal.exponent)


def _printed_remainder(size: float) -> float:
    (a, b), (c, d) = Decimal(repr(size)).as_integer_ratio(), size.as_integer_ratio()
    return (a * d - c * b) / (b * d)
