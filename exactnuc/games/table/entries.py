"""Where a table's entries come from: an array, or a vectorised function of bit masks."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.table.encodings import Array

_BATCH = 1 << 13
_KEPT_BATCHES = 128  # 8 MiB, so that looking up single values seldom costs a call


class Entries(ABC):
    """int64 or float64 entries by coalition. The empty coalition's is 0."""

    @abstractmethod
    def block(self, start: int, stop: int) -> Array: ...

    @abstractmethod
    def part(self, start: int, stop: int) -> "Entries":
        """The same entries, cheap to send to a worker that needs only these."""

    def entry(self, coalition: int) -> Any:
        return self.block(coalition, coalition + 1).item()

    def rows(self, rows: Array, width: int) -> Array:
        """Some rows of the matrix that has `width` entries in each."""
        return np.stack([self.block(start, start + width) for start in (rows * width).tolist()])

    def require_unchanged(self) -> None:
        """Raise if the entries lie in a file that has changed."""
        return


@dataclass(frozen=True)
class StoredEntries(Entries):
    array: Array
    first: int  # the coalition of array[0]

    def block(self, start: int, stop: int) -> Array:
        if start < self.first:
            return np.concatenate(([0], self.block(1, stop)))
        return widened(self.array[start - self.first : stop - self.first])

    def entry(self, coalition: int) -> Any:
        if coalition >= self.first and self.array.itemsize == 8:  # `widened` would change nothing
            return self.array.item(coalition - self.first)
        return super().entry(coalition)

    def part(self, start: int, stop: int) -> "StoredEntries":
        start = max(start, self.first)
        return StoredEntries(self.array[start - self.first : stop - self.first], start)


@dataclass(frozen=True)
class ComputedEntries(Entries):
    """The function always gets a mask in the same batch.

    A matrix product rounds differently in batches of other shapes, which would give one coalition
    several values.
    """

    function: Callable[[Array], Any]
    size: int
    whole: bool
    _recent: dict[int, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, function: Callable[[Array], Any], size: int) -> "ComputedEntries":
        first = _called(function, size, 0)
        if not np.array_equal(first, _called(function, size, 0)):
            raise InputError(
                "the vectorised function gave other values when it was called again; store one "
                "draw of them with Game.from_values"
            )
        return cls(function, size, first.dtype.kind == "i")

    def block(self, start: int, stop: int) -> Array:
        first, offset = divmod(start, _BATCH)
        if offset + stop - start > _BATCH:
            batches = [self._batch(number) for number in range(first, -(-stop // _BATCH))]
            return np.concatenate(batches)[offset : offset + stop - start]
        if (batch := self._recent.get(first)) is None:
            if len(self._recent) >= _KEPT_BATCHES:
                self._recent.clear()
            batch = self._recent[first] = self._batch(first)
        return batch[offset : offset + stop - start]

    def _batch(self, number: int) -> Array:
        values = _called(self.function, self.size, number)
        if (values.dtype.kind == "i") != self.whole:
            raise InputError(
                "the vectorised function returns integers for some coalitions and floats for "
                "others; it must keep to one of them"
            )
        return values

    def part(self, start: int, stop: int) -> "ComputedEntries":
        return ComputedEntries(self.function, self.size, self.whole)


def _called(function: Callable[[Array], Any], size: int, batch: int) -> Array:
    start, stop = max(batch * _BATCH, 1), min((batch + 1) * _BATCH, 1 << size)
    returned = function(np.arange(start, stop, dtype=np.int64))
    values = np.asarray(returned)
    if values.shape != (stop - start,) or not is_plain(values):
        raise InputError(
            "the vectorised function must return one 64-bit integer or float for each mask; for "
            f"{stop - start:,} it returned shape {values.shape} and type {quoted(values.dtype)}"
        )
    refuse_masked(returned)
    refuse_non_finite(values, start)
    # Both make a copy, as the function may use its array again.
    return widened(values).copy() if batch else np.concatenate(([0], widened(values)))


def is_plain(array: Array) -> bool:
    """Whether `widened` keeps every number of the array."""
    if array.dtype.kind == "u" and array.dtype.itemsize == 8:
        return bool(array.size == 0 or array.max() < 1 << 63)
    return array.dtype.kind in "biuf" and array.dtype.itemsize <= 8


def widened(array: Array) -> Array:
    """As int64 or float64. A narrow float keeps its own shortest decimal."""
    if array.dtype.kind != "f":
        return array.astype(np.int64, copy=False)
    if array.dtype.itemsize == 8:
        return array.astype(float, copy=False)
    # Unlike str() and astype(str), this does not follow numpy's print options.
    distinct, places = np.unique(array, return_inverse=True)
    decimals = map(np.format_float_scientific, distinct)
    floats: Array = np.fromiter(map(float, decimals), float, len(distinct))[places]
    return floats


def refuse_masked(values: object) -> None:
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise InputError("values: the array has masked entries")


def refuse_non_finite(values: Array, first: int, place: str = "values") -> None:
    if values.dtype.kind == "f" and not (finite := np.isfinite(values)).all():
        position = int(finite.argmin())
        number = float(values[position])
        raise InputError(f"{place}, entry {first + position:,}: {number} is not a number")
