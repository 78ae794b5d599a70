"""Tables too large to copy, which stay in their file.

They are read with ordinary reads, as a map kills the process once its file is cut short. A table
never follows its file: a change is an error.
"""

import mmap
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import xxhash

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.table.encodings import Array, ValueEncoding
from exactnuc.games.table.entries import Entries, StoredEntries, widened
from exactnuc.games.table.table import Table
from exactnuc.games.table.workers import BLOCK, PART, in_parts, ranges

MAX_COPIED_PLAYERS = 25  # 256 MiB
BATCH = 1 << 13  # entries under one checksum


class FileStamp(NamedTuple):
    inode: int
    size: int
    modified: int

    @classmethod
    def of(cls, status: os.stat_result) -> "FileStamp":
        return cls(status.st_ino, status.st_size, status.st_mtime_ns)


@dataclass(frozen=True)
class ArrayFile:
    """An array that starts at some offset in a file, as that file was at one time."""

    path: str
    stamp: FileStamp
    offset: int
    dtype: np.dtype[Any]
    length: int

    def read(self, start: int, stop: int) -> Array:
        array = np.empty(stop - start, self.dtype)
        try:
            with open(self.path, "rb") as stream:
                stream.seek(self.offset + start * self.dtype.itemsize)
                count = stream.readinto(array.view(np.uint8).data)
                stamp = FileStamp.of(os.fstat(stream.fileno()))
        except OSError as error:
            raise InputError(
                f"cannot read {quoted(self.path, 200)}, which holds the game's values: "
                f"{error.strerror}"
            ) from error
        if count != array.nbytes or stamp != self.stamp:
            raise self.changed()
        return array

    def batches(self) -> Iterator[Array]:
        return (self.read(*ends) for ends in ranges(0, self.length, BATCH))

    def changed(self) -> InputError:
        return InputError(
            f"{quoted(self.path, 200)} has changed since the game was read from it; read it again"
        )


@dataclass(frozen=True)
class FiledEntries(Entries):
    """The 2^n − 1 entries of a file, with the checksum that each batch of them must have.

    A write through another map need not change the file's stamp, so the stamp is not enough.
    """

    file: ArrayFile
    checksums: tuple[int, ...]

    def block(self, start: int, stop: int) -> Array:
        if start == 0:
            return np.concatenate(([0], self.block(1, stop)))
        first, offset = divmod(start - 1, BATCH)
        end = min(-(-(stop - 1) // BATCH) * BATCH, self.file.length)
        array = self.file.read(first * BATCH, end)
        found = _checksums(array)
        if found != self.checksums[first : first + len(found)]:
            raise self.file.changed()
        return widened(array[offset : offset + stop - start])

    def part(self, start: int, stop: int) -> Entries:
        return _FiledPart(self.file, max(start, 1), stop)

    def require_unchanged(self) -> None:
        in_parts(self._read_through, list(ranges(1, self.file.length + 1, PART)), None)

    def _read_through(self, start: int, stop: int) -> None:
        for ends in ranges(start, stop, BLOCK):
            self.block(*ends)


@dataclass(frozen=True)
class _FiledPart(Entries):
    """A job makes many scans, so the checksums wait for the one pass of `require_unchanged`."""

    file: ArrayFile
    start: int
    stop: int

    def block(self, start: int, stop: int) -> Array:
        if start == 0:
            return np.concatenate(([0], self.block(1, stop)))
        return widened(self.file.read(start - 1, stop - 1))

    def part(self, start: int, stop: int) -> Entries:
        return replace(self, start=max(start, 1), stop=stop)

    def __reduce__(self) -> tuple[type, tuple[Array, int]]:
        """A worker on another machine has no such file, so it is sent the entries."""
        return StoredEntries, (self.file.read(self.start - 1, self.stop - 1), self.start)


def checksum(batch: Array) -> int:
    """XXH3, which is quicker than the read. A match lets a job go on, and proves nothing."""
    return xxhash.xxh3_64_intdigest(batch.data)


def _checksums(array: Array) -> tuple[int, ...]:
    return tuple([checksum(array[start : start + BATCH]) for start in range(0, len(array), BATCH)])


def _whole_map(array: Array) -> np.memmap[Any, Any] | None:
    """The map that the array is a view of. A view's own `offset` is not kept up to date."""
    while isinstance(array.base, np.ndarray):
        array = array.base
    return array if isinstance(array, np.memmap) and isinstance(array.base, mmap.mmap) else None


def _offset(array: Array, whole: np.memmap[Any, Any]) -> int:
    return int(whole.offset + array.ctypes.data - whole.ctypes.data)


def refuse_cut_short(array: Array) -> None:
    """Refuse a map that reaches past the end of its file, before anything touches it."""
    whole = _whole_map(array)
    if whole is None or not isinstance(whole.base, mmap.mmap):
        return
    if whole.base.size() < whole.offset + whole.nbytes:
        raise InputError("values: the array's file has become shorter since it was mapped")


class _FiledTable(Table):
    """A table whose extremes were found in the very bytes that its checksums are of."""

    def __init__(self, entries: FiledEntries, encoding: ValueEncoding, extremes: Array) -> None:
        super().__init__(entries.file.length.bit_length(), entries, encoding)
        self._extremes = np.array([extremes.min(initial=0), extremes.max(initial=0)])
        self._magnitude = encoding.magnitude(self._extremes)


def table_in_file(array: Array, encoding: ValueEncoding) -> Table | None:
    """The table of a mapped array, if the file that it names still holds its entries."""
    whole = _whole_map(array)
    if whole is None or whole.filename is None or not array.flags.c_contiguous:
        return None
    path = os.fspath(whole.filename)
    try:
        stamp = FileStamp.of(os.stat(path))
        file = ArrayFile(path, stamp, _offset(array, whole), array.dtype, len(array))
        parts = in_parts(partial(_survey, file, array), list(ranges(0, len(array), PART)), None)
    except (OSError, InputError):
        refuse_cut_short(array)
        return None
    entries = FiledEntries(file, tuple(each for checksums, _ in parts for each in checksums))
    return _FiledTable(entries, encoding, np.concatenate([extremes for _, extremes in parts]))


def _survey(file: ArrayFile, mapped: Array, start: int, stop: int) -> tuple[list[int], Array]:
    """The checksums of a part of the file, and the extremes of its blocks, from one read."""
    checksums: list[int] = []
    extremes = []
    for first, last in ranges(start, stop, BLOCK):
        block = file.read(first, last)
        checksums += _checksums(block)
        extremes += [block.min(), block.max()]
        if not np.array_equal(block, mapped[first:last]):
            raise file.changed()
    return checksums, widened(np.array(extremes))
