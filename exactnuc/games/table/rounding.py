"""Rounding a table's values to so many decimals, with a tie going to the even digit."""

from math import gcd

import numpy as np

from exactnuc.games.table.decimals import shortest_decimals
from exactnuc.games.table.encodings import SAFE_NUMERATOR, Array, Numerators, ShortestDecimals
from exactnuc.games.table.listing import table_from_integers
from exactnuc.games.table.table import Table
from exactnuc.games.table.workers import ranges

_BLOCK = 1 << 14  # several arrays of this length stay in the processor's cache
_LARGEST = 1 << 62
_MOST_EXACT_PLACES = 22  # up to here, a power of ten is a float
_TENS = 10 ** np.arange(19, dtype=np.int64)


def rounded_in_int64(table: Table, decimals: int) -> tuple[Table, int] | None:
    """The rounded table, and how many values changed; or None if int64 may not hold the work."""
    encoding, denominator = table.encoding, 10**decimals
    if isinstance(encoding, Numerators):
        if denominator % encoding.unit.denominator == 0:
            denominator = encoding.unit.denominator
        factor = encoding.unit * denominator
        largest_product = table.magnitude() / encoding.unit * factor.numerator
        if max(largest_product, factor.numerator, factor.denominator) >= _LARGEST:
            return None
    elif not (
        isinstance(encoding, ShortestDecimals)
        and decimals <= _MOST_EXACT_PLACES
        and table.magnitude() * denominator < _LARGEST
    ):
        return None
    numerators = np.empty(table.coalitions.number, np.int64)
    changed, common = 0, denominator
    for start, stop in ranges(0, len(numerators), _BLOCK):
        entries = table.entries.block(start + 1, stop + 1)
        if isinstance(encoding, Numerators):
            rounded, is_changed = _rounded_quotients(entries * factor.numerator, factor.denominator)
        else:
            rounded, is_changed = _rounded_floats(entries, decimals)
        numerators[start:stop] = rounded
        changed += int(np.count_nonzero(is_changed))
        if common > 1:
            common = gcd(common, int(np.gcd.reduce(rounded)))
    if 1 < common < _LARGEST:  # a larger one divides only zeros
        numerators //= common
    return table_from_integers(numerators, denominator // common), changed


def _rounded_floats(floats: Array, decimals: int) -> tuple[Array, Array]:
    """Each float's shortest decimal in units of the last place, rounded, and whether it changed.

    The decimal is within 2^−53 of its float, relatively, and the product below errs by as much
    again. So where the product is over 2^−51 of its size away from a half, the decimal rounds as
    it does. (A subnormal float errs by more, but is nowhere near a half.) The sum that tests this
    is rounded too, which cannot take it from 0.5 or more to less.
    """
    power = float(10**decimals)
    products = floats * power
    nearest = np.rint(products)
    sizes = np.abs(products)
    is_sure = (np.abs(products - nearest) + sizes * 2.0**-51 < 0.5) & (sizes < SAFE_NUMERATOR)
    # A decimal of 15 digits is the shortest decimal of the float nearest to it, and of no other.
    rounded, is_changed = nearest.astype(np.int64), nearest / power != floats
    if not is_sure.all():
        unsure = np.flatnonzero(~is_sure)
        digits, exponents = shortest_decimals(floats[unsure])
        # These values are nearly half a unit or more, so no shift is past the table of tens.
        shifts = exponents + decimals
        rounded[unsure], is_changed[unsure] = _rounded_quotients(
            digits * _TENS[np.maximum(shifts, 0)], _TENS[np.maximum(-shifts, 0)]
        )
    return rounded, is_changed


def _rounded_quotients(numerators: Array, divisors: Array | int) -> tuple[Array, Array]:
    """The nearest integers, and where the division is not exact."""
    quotients: Array = numerators // divisors
    remainders = numerators - quotients * divisors
    # An odd quotient tips a tie upwards.
    return quotients + (2 * remainders + (quotients & 1) > divisors), remainders != 0
