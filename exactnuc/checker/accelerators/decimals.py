"""Floats' shortest decimals, from their bits. Printing each would take four times as long.

Let x = m / 2^s, with 2^52 < m < 2^53 and 10^(k−1) < 2^s < 10^k. The reals that round to x are an
interval of length 2^−s around it, which is shorter than 10^(1−k) and longer than 10^−k. Its ends
have s + 1 decimal places, which is more than k. If it holds a multiple of 10^(1−k), it holds just
one, and every other decimal in it has more digits. Otherwise it holds no power of ten, so the
multiples of 10^−k are its shortest decimals, and the nearest to x is meant. Two are equally near
only if m ends in s − k − 1 zero bits. Those floats are printed instead, as are powers of two and
any outside this range.
"""

import struct
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..games.values_file import shortest_decimal


class Binade(NamedTuple):
    """The constants for the floats ±m / 2^s, for one sign and s, where 10^(k−1) ≤ 2^s < 10^k.

    The reals that round to one are y − length to y, over 2^shift, in units of 10^(1−k).
    """

    low_bits: int = 0  # A float with none of these bits is printed instead.
    length: int = 0
    offset: int = 0  # y = length · word + offset
    shift: int = 0
    mask: int = 0  # 2^shift − 1
    centring: int = 0  # 10 · y − centring is the float and half a unit, in units of 10^−k
    coarse: int = 0  # ±10^(1−k), and then ±10^−k, in units of 10^−places
    fine: int = 0


def binade(top: int, places: int) -> Binade:
    """For the words whose first 12 bits are `top`, if they need no more places than these."""
    s = 1075 - top % 2048
    if not 4 < s < 1075 or 2**s >= 10**places:
        return Binade()
    k = len(str(2**s))
    five = 5 ** (k - 1)
    shift = s - k + 2
    fine = (-1 if top >= 2048 else 1) * 10 ** (places - k)
    return Binade(
        low_bits=2 ** min(shift - 3, 52) - 1,
        length=2 * five,
        offset=five + 2 * five * (2**52 - top * 2**52),
        shift=shift,
        mask=2**shift - 1,
        centring=10 * five - 2 ** (shift - 1),
        coarse=10 * fine,
        fine=fine,
    )


@lru_cache(maxsize=8)
def binades(places: int) -> list[tuple[int, ...]]:
    """By a word's first 12 bits. Plain tuples are quicker to unpack."""
    return [tuple(binade(top, places)) for top in range(4096)]


@lru_cache(maxsize=2**12)
def printed(word: int, places: int) -> Fraction:
    """The shortest decimal of the float with these bits, in units of 10^−places."""
    (entry,) = struct.unpack("<d", word.to_bytes(8, "little"))
    return shortest_decimal(entry) * Fraction(10**places)


def decimal_numerators(data: bytes, places: int) -> list[int] | None:
    """The shortest decimals in units of 10^−places, or None if one has more places."""
    constants = binades(places)
    numerators = []
    for word in struct.unpack(f"<{len(data) // 8}Q", data):
        low_bits, length, offset, shift, mask, centring, coarse, fine = constants[word >> 52]
        if word & low_bits:
            y = length * word + offset
            if y & mask < length:
                numerators.append((y >> shift) * coarse)
            else:
                numerators.append(((10 * y - centring) >> shift) * fine)
        elif (decimal := printed(word, places)).denominator == 1:
            numerators.append(decimal.numerator)
        else:
            return None
    return numerators
