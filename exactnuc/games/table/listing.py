"""Tables from users' lists, arrays and vectorised functions."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import lcm
from operator import eq
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Ratio, as_list, to_rational
from exactnuc.base.text import counted
from exactnuc.games.orders import in_binary_order
from exactnuc.games.table import on_disk
from exactnuc.games.table.encodings import (
    Array,
    Numerators,
    Positions,
    ShortestDecimals,
    ValueEncoding,
    decimal_numerators,
)
from exactnuc.games.table.entries import (
    ComputedEntries,
    StoredEntries,
    is_plain,
    refuse_masked,
    refuse_non_finite,
    widened,
)
from exactnuc.games.table.table import (
    MAX_EMBEDDED_PLAYERS,
    MAX_TABLE_PLAYERS,
    Table,
    refuse_past_limit,
)
from exactnuc.games.table.workers import BLOCK, ranges

_INT64 = 1 << 63


def table_from_list(values: object, order: str | None) -> Table:
    """A table from 2^n − 1 numbers, or 2^n with the empty set's 0 first or last."""
    refuse_masked(values)
    mapped = False
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        on_disk.refuse_cut_short(array)
        if array.ndim != 1 and not (array.ndim == 2 and 1 in array.shape):
            raise InputError(f"values: expected a list, but found an array of shape {array.shape}")
        array = array.reshape(-1)
        size = _players_for(len(array))
        is_read_only = isinstance(values, np.memmap) and not values.flags.writeable
        mapped = is_read_only and size > on_disk.MAX_COPIED_PLAYERS
        entries, encoding = (
            _from_array(array, mapped) if is_plain(array) else _from_list(list(array))
        )
    else:
        listed = as_list(values, "values")
        size = _players_for(len(listed))
        entries, encoding = _from_list(listed)
    if len(entries) == 1 << size:
        entries = without_empty_set(entries)
    entries = in_binary_order(entries, order, size)
    if mapped and np.may_share_memory(entries, array):
        return on_disk.table_in_file(entries, encoding) or _stored(entries.copy(), encoding)
    return _stored(entries, encoding)


def table_from_integers(numerators: Array, denominator: int) -> Table:
    """A table that takes over 2^n − 1 numerators in binary order: int64, or Python's integers."""
    if numerators.dtype == object:
        return table_from_list([Fraction(entry, denominator) for entry in numerators], "binary")
    return _stored(numerators, Numerators(denominator))


def table_from_function(function: Callable[[Array], Any], size: int) -> Table:
    refuse_past_limit(size, MAX_TABLE_PLAYERS, "a table")
    entries = ComputedEntries.of(function, size)
    return Table(size, entries, Numerators(1) if entries.whole else ShortestDecimals())


def without_empty_set(entries: Array) -> Array:
    """Drop the empty set's 0 from 2^n entries."""
    if entries[0] == 0 and entries[-1] == 0 and entries.any():
        raise InputError(
            f"values: there are {len(entries):,}, and both the first and the last are 0, so either "
            "may be the empty set's; leave the empty set out"
        )
    if entries[0] != 0 and entries[-1] != 0:
        raise InputError(
            f"values: there are {len(entries):,}, so one must be the empty set's, but neither the "
            "first nor the last is 0"
        )
    return entries[1:] if entries[0] == 0 else entries[:-1]


def _stored(entries: Array, encoding: ValueEncoding) -> Table:
    return Table.measured(len(entries).bit_length(), StoredEntries(entries, 1), encoding)


def _players_for(count: int) -> int:
    size = (count + 1).bit_length() - 1
    if size < 1 or count > 1 << size:
        size = max(size, 1)
        raise InputError(
            f"values: found {count:,}, but a game of n players has 2^n − 1: "
            f"{(1 << size) - 1:,} for {counted(size, 'player')}, and {(2 << size) - 1:,} for "
            f"{size + 1}"
        )
    refuse_past_limit(size, MAX_TABLE_PLAYERS, "a table")
    return size


def _from_array(array: Array, mapped: bool) -> tuple[Array, ValueEncoding]:
    if array.dtype.kind != "f":
        return (array if mapped else array.astype(np.int64)), Numerators(1)
    for start, stop in ranges(0, len(array), BLOCK):
        refuse_non_finite(array[start:stop], start + 1)
    if mapped and array.dtype.itemsize == 8:
        return array, ShortestDecimals()
    floats = widened(array)
    # Integers make ties cheap, so use them where all values share a few decimal places.
    sample = floats[:: 1 + len(floats) // 1000]
    for places in range(23):
        if decimal_numerators(sample, float(10**places))[1].all():
            numerators, short = decimal_numerators(floats, float(10**places))
            if short.all():
                return numerators, Numerators(10**places)
            sample = np.concatenate((sample, floats[~short][:1000]))
    return floats.copy(), ShortestDecimals()


def _from_list(values: Sequence[Any]) -> tuple[Array, ValueEncoding]:
    types = set(map(type, values))
    if types == {float}:
        return _from_array(np.array(values), mapped=False)
    if types == {int} and max(max(values), -min(values)) < _INT64:
        return np.array(values, dtype=np.int64), Numerators(1)
    # Hashing and comparing Fractions is slow, so each number is held as its two integers.
    positions: dict[Ratio, int] = {(0, 1): 0}
    seen: dict[str, int] = {}  # a file's texts repeat, and parsing is the slow part
    entries = []
    for place, value in enumerate(values, 1):
        if type(value) is not str or (position := seen.get(value)) is None:
            number = value if type(value) is int else to_rational(value, f"values, entry {place:,}")
            position = positions.setdefault(number.as_integer_ratio(), len(positions))
            if type(value) is str:
                seen[value] = position
        entries.append(position)
    return _narrowest(np.array(entries, dtype=np.int64), list(positions))


def _narrowest(positions: Array, ratios: list[Ratio]) -> tuple[Array, ValueEncoding]:
    """int64 numerators if they fit over one denominator."""
    common, denominators = 1, {denominator for _, denominator in ratios}
    hopeless = _INT64 * max(denominators)
    for denominator in denominators:
        if (common := lcm(common, denominator)) > hopeless:
            return _past_int64(positions, ratios)
    numerators = [numerator * (common // denominator) for numerator, denominator in ratios]
    if max(map(abs, numerators)) >= _INT64:
        return _past_int64(positions, ratios)
    return np.array(numerators, dtype=np.int64)[positions], Numerators(common)


def _past_int64(positions: Array, ratios: list[Ratio]) -> tuple[Array, ValueEncoding]:
    """Floats, if the table needs a values file and each value is a float's shortest decimal."""
    decimals = ShortestDecimals()
    if len(positions) > 1 << MAX_EMBEDDED_PLAYERS:
        with suppress(OverflowError):
            floats = [numerator / denominator for numerator, denominator in ratios]
            if all(map(eq, map(decimals.ratio, floats), ratios)):
                return np.array(floats)[positions], decimals
    return positions, Positions(ratios)
