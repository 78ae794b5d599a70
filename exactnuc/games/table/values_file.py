"""Reading the values file that a game object names."""

import hashlib
import io
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_CERTIFICATE_DIGITS, parse_rational, to_rational
from exactnuc.base.text import quoted
from exactnuc.games.table import on_disk
from exactnuc.games.table.encodings import Numerators, ShortestDecimals
from exactnuc.games.table.entries import Entries, StoredEntries, refuse_non_finite
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.on_disk import ArrayFile, FiledEntries, FileStamp, checksum
from exactnuc.games.table.table import MAX_TABLE_PLAYERS, Table, refuse_past_limit

_KEYS = {"name", "sha256", "encoding", "denominator"}
_ENCODINGS = ("int8", "int16", "int32", "int64", "float64", "text")


def filed_table(file: object, folder: Path | None) -> Table:
    """The table of a `values_file` object, whose file lies in `folder`."""
    if not isinstance(file, Mapping) or set(file) != _KEYS:
        raise InputError("values_file: expected just name, sha256, encoding and denominator")
    name, encoding = file["name"], file["encoding"]
    if not isinstance(name, str) or not re.fullmatch(r"[^/\\:\x00\ud800-\udfff]+", name):
        raise InputError(f"values_file: {quoted(name)} is not a plain file name")
    denominator = to_rational(file["denominator"], "values_file, denominator")
    if denominator.denominator != 1 or denominator <= 0:
        raise InputError("values_file: the denominator must be a positive whole number")
    if encoding not in _ENCODINGS:
        raise InputError(
            f"values_file: the encoding is {quoted(encoding)}, not one of {', '.join(_ENCODINGS)}"
        )
    if encoding == "float64" and denominator != 1:
        raise InputError("values_file: with float64, the denominator must be 1")
    path = ((folder or Path()) / name).absolute()
    place = f"the values file {quoted(name, 200)}"
    try:
        if not path.is_file():
            raise InputError(f"{place} is not beside the file that names it")
        if encoding == "text":
            return _text_table(path, denominator.numerator, file["sha256"], place)
        return _binary_table(path, encoding, denominator.numerator, file["sha256"], place)
    except OSError as error:
        raise InputError(f"cannot read {place}: {error.strerror}") from error


def _text_table(path: Path, denominator: int, sha256: object, place: str) -> Table:
    with path.open("rb") as stream:
        stamp = FileStamp.of(path.stat())
        _require_hash(hashlib.file_digest(stream, "sha256").hexdigest(), sha256, place)
        stream.seek(0)
        with io.TextIOWrapper(stream, encoding="ascii", errors="replace") as lines:
            values = [
                parse_rational(line, f"{place}, line {number}", MAX_CERTIFICATE_DIGITS)
                for number, line in enumerate(lines, 1)
            ]
    if FileStamp.of(path.stat()) != stamp:
        raise InputError(f"{place} changed while it was read")
    _require_full_table(len(values), place)
    return table_from_list(
        [value / denominator for value in values] if denominator > 1 else values, "binary"
    )


def _binary_table(path: Path, encoding: str, denominator: int, sha256: object, place: str) -> Table:
    dtype, stamp = np.dtype(encoding).newbyteorder("<"), FileStamp.of(path.stat())
    count, rest = divmod(stamp.size, dtype.itemsize)
    _require_full_table(0 if rest else count, place)
    file = ArrayFile(str(path), stamp, 0, dtype, count)
    is_copied = count.bit_length() <= on_disk.MAX_COPIED_PLAYERS
    copy = np.empty(count if is_copied else 0, float if encoding == "float64" else np.int64)
    digest, checksums, done = hashlib.sha256(), [], 0
    for batch in file.batches():
        digest.update(batch.view(np.uint8).data)
        refuse_non_finite(batch, done + 1, place)
        if is_copied:
            copy[done : done + len(batch)] = batch
        else:
            checksums.append(checksum(batch))
        done += len(batch)
    _require_hash(digest.hexdigest(), sha256, place)
    entries: Entries = StoredEntries(copy, 1) if is_copied else FiledEntries(file, tuple(checksums))
    meaning = ShortestDecimals() if encoding == "float64" else Numerators(denominator)
    return Table.measured(count.bit_length(), entries, meaning)


def _require_hash(found: str, stated: object, place: str) -> None:
    if found != stated:
        raise InputError(f"{place} does not have the stated SHA-256")


def _require_full_table(count: int, place: str) -> None:
    if count == 0 or count & (count + 1):
        raise InputError(f"{place} does not hold 2^n − 1 values")
    refuse_past_limit(count.bit_length(), MAX_TABLE_PLAYERS, "a table")
