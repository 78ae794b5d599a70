"""The shortest decimals of many floats at once, without printing them.

Let a float be m · 2^e, and let 10^−k ≤ 2^e < 10^(1−k). The numbers that round to it then hold at
most one multiple of 10^(1−k). That is its shortest decimal; and if there is none, the nearest
multiple of 10^−k is. This is the idea of Giulietti's Schubfach.
"""

from decimal import Decimal

import numpy as np

from exactnuc.games.table.encodings import Array

_FRACTION_BITS = 52
_BIAS = 1075
_LEAST_EXPONENT = -80  # below it, the remainders would not fit in int64

# For each −e: k. Then m · 2^e · 10^(k−1) = m · 5^(k−1) / 2^shift.
_PLACES = np.array([len(str(2**minus_e)) for minus_e in range(1 - _LEAST_EXPONENT)])
_FIVES = 5 ** (_PLACES - 1)
_TENS = np.array([float(10 ** (k - 1)) for k in _PLACES.tolist()])
_SHIFTS = np.arange(len(_PLACES)) - _PLACES + 1


def shortest_decimals(floats: Array) -> tuple[Array, Array]:
    """Integers d and p such that each finite float means d · 10^p."""
    sizes = np.abs(floats, dtype=np.float64)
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
    digits = 10 * (guess + carry) + (tenths >> shift) * is_longer
    is_tie = is_longer & (tenths & 2 * half - 1 == 0)
    powers = -_PLACES[row]

    unusual = np.flatnonzero(~is_usual | is_tie)
    distinct, places = np.unique(sizes[unusual], return_inverse=True)
    printed = np.array(list(map(_printed, distinct.tolist())), np.int64).reshape(-1, 2)
    digits[unusual], powers[unusual] = printed[places].T
    return np.where(floats < 0, -digits, digits), powers


def _printed(size: float) -> tuple[int, int]:
    decimal = Decimal(repr(size)).as_tuple()
    return int("".join(map(str, decimal.digits))), int(decimal.exponent)
