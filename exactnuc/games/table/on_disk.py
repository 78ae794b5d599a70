"""Tables too large to copy, which stay in their file.

They are read with ordinary reads, as a map kills the process once its file is cut short. A table
never follows its file: a change is an error.
"""

import mmap
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.table.encodings import Array
from exactnuc.games.table.entries import Entries, StoredEntries, widened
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
        for number, (low, high) in enumerate(ranges(0, len(array), BATCH), first):
            if checksum(array[low:high]) != self.checksums[number]:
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
    """Checksums would take most of a scan's time, so they wait for `require_unchanged`."""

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
    return zlib.crc32(batch.view(np.uint8).data)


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


def entries_in_file(array: Array) -> FiledEntries | None:
    """The entries of a mapped array, if the file that it names still holds them."""
    whole = _whole_map(array)
    if whole is None or whole.filename is None or not array.flags.c_contiguous:
        return None
    path = os.fspath(whole.filename)
    checksums = []
    try:
        stamp = FileStamp.of(os.stat(path))
        file = ArrayFile(path, stamp, _offset(array, whole), array.dtype, len(array))
        for start, batch in zip(range(0, len(array), BATCH), file.batches(), strict=True):
            if not np.array_equal(batch, array[start : start + BATCH]):
                return None
            checksums.append(checksum(batch))
    except (OSError, InputError):
        refuse_cut_short(array)
        return None
    return FiledEntries(file, tuple(checksums))
