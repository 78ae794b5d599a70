"""A large binary file's part in a fingerprint, with no rational for each entry."""

import hashlib
import struct
from collections.abc import Iterator
from math import gcd

from ..games.digests import Canonical
from ..games.table import canonical_table
from ..games.values_file import BINARY_ENCODINGS, Reader, ValuesFile

BATCH = 2**14
SIGN_BYTES = bytes([0x00] * 128 + [0xFF] * 128)  # by an entry's highest byte


def batch_sizes(n: int) -> Iterator[int]:
    """They add up to 2^n − 1."""
    return (min(BATCH, 2**n - start) for start in range(1, 2**n, BATCH))


def batches(reader: Reader, encoding: str, n: int) -> Iterator[tuple[int, ...]]:
    """The 2^n − 1 entries of an integer file, some at a time."""
    for count in batch_sizes(n):
        yield struct.unpack(f"<{count}{BINARY_ENCODINGS[encoding]}", reader.packed(count))


def file_sha256(file: ValuesFile) -> str:
    """The stated hash, which the caller has compared, or else that of the bytes in memory."""
    if file.sha256 is not None:
        return file.sha256
    digest = hashlib.sha256()
    with file.opened() as reader:
        while data := reader.read(2**20):
            digest.update(data)
    return digest.hexdigest()


def common_factor(file: ValuesFile, n: int) -> int:
    """What divides the denominator and every entry."""
    factor = file.denominator
    if factor > 1:
        with file.opened() as reader:
            entries = batches(reader, file.encoding, n)
            while factor > 1 and (batch := next(entries, None)):
                factor = gcd(factor, *batch)
            while factor == 1 and reader.read(2**20):  # A file must be read to its end.
                pass
    return factor


def widened(data: bytes, width: int) -> bytearray:
    """Little-endian signed integers as int64: each keeps its bytes, and its sign fills the rest."""
    wide = bytearray(len(data) // width * 8)
    for place in range(width):
        wide[place::8] = data[place::width]
    signs = data[width - 1 :: width].translate(SIGN_BYTES)
    if 0xFF in signs:
        for place in range(width, 8):
            wide[place::8] = signs
    return wide


def canonical_file(file: ValuesFile, n: int) -> Canonical | None:
    """Floats as they are, or integers as int64 in lowest terms. None if those do not fit."""
    if file.encoding == "float64":
        return canonical_table("float64", file.denominator, file_sha256(file))
    factor = common_factor(file, n)
    denominator = file.denominator // factor
    if denominator >= 2**63:
        return None
    if factor == 1 and file.encoding == "int64":
        return canonical_table("int64", denominator, file_sha256(file))
    digest = hashlib.sha256()
    with file.opened() as reader:
        if factor == 1:
            width = struct.calcsize(f"<{BINARY_ENCODINGS[file.encoding]}")
            for count in batch_sizes(n):
                digest.update(widened(reader.packed(count), width))
        else:
            for batch in batches(reader, file.encoding, n):
                digest.update(struct.pack(f"<{len(batch)}q", *[entry // factor for entry in batch]))
    return canonical_table("int64", denominator, digest.hexdigest())
