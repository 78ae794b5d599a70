"""A table's values in a file of their own, which is hashed as it is read."""

import hashlib
import io
import struct
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ..reading import MAX_DIGITS, Field, Unreadable, limit, rational, require

# Each binary encoding, by its letter in the module struct. All are little-endian.
BINARY_ENCODINGS = {"int8": "b", "int16": "h", "int32": "i", "int64": "q", "float64": "d"}
MAX_LINE = 2 * MAX_DIGITS + 3  # with a sign, a slash and a line feed

Folder = str | PathLike[str]
TableBytes = Callable[[], Iterable[bytes | memoryview]]


class Sources(NamedTuple):
    """Where a values file is: in a folder, or still in the caller's memory."""

    folder: Folder | None
    table: TableBytes | None


def shortest_decimal(entry: float) -> Fraction:
    """A float64 entry is finite, and means the shortest decimal that rounds to it."""
    require(isfinite(entry), "values_file has an entry that is not finite")
    return Fraction(Decimal(repr(entry)))


class Reader:
    """One pass over a values file. Each byte that it hands out goes into its hash."""

    def __init__(self, stream: BinaryIO, encoding: str, *, is_hashed: bool) -> None:
        """Bytes in the caller's memory have no stated hash, so theirs is not computed."""
        self._stream = stream
        self._encoding = encoding
        self._is_hashed = is_hashed
        self._digest = hashlib.sha256()

    def read(self, size: int) -> bytes:
        """The next bytes: as many as asked for, unless the file ends."""
        data = self._stream.read(size)
        if self._is_hashed:
            self._digest.update(data)
        return data

    def line(self) -> str:
        """The next entry of a text file: one line, which ends in a line feed."""
        data = self._stream.readline(MAX_LINE + 1)
        self._digest.update(data)
        limit(len(data), MAX_LINE, "bytes in a line of values")
        require(data != b"", "values_file has too few entries")
        require(data.endswith(b"\n"), "values_file ends within an entry")
        return data[:-1].decode("latin-1")

    def packed(self, count: int) -> bytes:
        """The next entries of a binary file."""
        width = struct.calcsize(f"<{BINARY_ENCODINGS[self._encoding]}")
        data = self.read(count * width)
        require(len(data) % width == 0, "values_file ends within an entry")
        require(len(data) == count * width, "values_file has too few entries")
        return data

    def entry(self) -> Fraction:
        """The next entry, before it is divided by the denominator."""
        if self._encoding == "text":
            return rational(self.line(), "values")
        (entry,) = struct.unpack(f"<{BINARY_ENCODINGS[self._encoding]}", self.packed(1))
        return shortest_decimal(entry) if self._encoding == "float64" else Fraction(entry)

    def sha256(self) -> str:
        """The hash of all that has been read."""
        return self._digest.hexdigest()


class _Chunks(io.RawIOBase):
    """Chunks of bytes, as a stream."""

    def __init__(self, chunks: Iterable[bytes | memoryview]) -> None:
        """The chunks may have any lengths."""
        self._chunks = iter(chunks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        """It is."""
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        """Fill the buffer from one chunk, and return how far."""
        while not self._rest:
            chunk = next(self._chunks, None)
            if chunk is None:
                return 0
            self._rest = memoryview(chunk).cast("B")
        size = min(len(buffer), len(self._rest))
        buffer[:size] = self._rest[:size]
        self._rest = self._rest[size:]
        return size


@dataclass(frozen=True)
class ValuesFile:
    """`values_file`. One that is still in memory has neither a name nor a hash."""

    encoding: str
    denominator: int
    name: str | None
    sha256: str | None
    sources: Sources

    @contextmanager
    def opened(self) -> Iterator[Reader]:
        """A pass over the file. The bytes read in it must be all, and have the stated SHA-256."""
        try:
            with self._stream() as stream:
                reader = Reader(stream, self.encoding, is_hashed=self.sha256 is not None)
                yield reader
                require(reader.read(1) == b"", "values_file has too many entries")
        except OSError as error:
            raise Unreadable(f"values_file cannot be read: {error}") from None
        if self.sha256 is not None:
            require(reader.sha256() == self.sha256, "values_file has another SHA-256")

    def read_through(self) -> None:
        """Compare the hash, and nothing else."""
        with self.opened() as reader:
            while reader.read(2**20):
                pass

    def _stream(self) -> BinaryIO:
        """The caller's bytes, or a regular file beside the certificate."""
        if self.sources.table is not None:
            return io.BufferedReader(_Chunks(self.sources.table()))
        folder = self.sources.folder
        if folder is None or self.name is None or not Path(folder, self.name).is_file():
            raise Unreadable(f"values_file {self.name!a} is missing, or not a regular file")
        return Path(folder, self.name).open("rb")


def read_values_file(given: Field, sources: Sources) -> ValuesFile:
    """`encoding`, a `denominator` that is a positive whole number, a plain `name` and `sha256`."""
    encoding = given["encoding"].one_of([*BINARY_ENCODINGS, "text"])
    given.needs(f"encoding {encoding}", version=1 if encoding in ("int64", "text") else 2)
    denominator = given["denominator"].rational()
    is_whole = given["denominator"].text().isdigit()
    require(is_whole and denominator > 0, "denominator: not a positive integer")
    if sources.table is not None:
        return ValuesFile(encoding, denominator.numerator, None, None, sources)
    name = given["name"].text()
    is_path = Path(name).name != name or name in ("", "..") or "\\" in name or "\0" in name
    require(not is_path, "values_file: the name is not a plain file name")
    return ValuesFile(encoding, denominator.numerator, name, given["sha256"].text(), sources)
