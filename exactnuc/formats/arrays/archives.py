"""Arrays by name: numpy's .npz files and MATLAB's .mat files. Nothing is unpickled."""

import io
import re
import struct
import warnings
import zipfile
import zlib
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.formats.arrays.npy import array_from_bytes
from exactnuc.formats.contents import FileFormat, InputFile, ParsedJSON, ReadContext
from exactnuc.formats.text import MAX_FILE_BYTES, MAX_NESTING, too_deep

_MAT_HEADER_BYTES = 128
_MAT_COMPRESSED = 15
# Version 4 has no title. It starts with a type, a shape, a flag and the length of a name.
_MAT_START = re.compile(
    rb"MATLAB .{0,15}MAT-file|[\0-4]\0{3}.{8}[\0\1]\0{3}[\2-@]\0{3}[A-Za-z]", re.DOTALL
)


def _is_npz(file: InputFile) -> bool:
    if not file.content.startswith(b"PK\x03\x04"):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            return all(name.endswith(".npy") for name in archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def _read_npz(file: InputFile, context: ReadContext) -> ParsedJSON:
    arrays = {}
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            _refuse_large(sum(member.file_size for member in archive.infolist()), context)
            for member in archive.namelist():
                content = archive.read(member)
                if re.search(rb"'\|O'", content[:1000]):
                    raise InputError(
                        f"{context.source}: {quoted(member.removesuffix('.npy'))} holds Python "
                        "objects, which are never unpickled; save only numbers and strings"
                    )
                arrays[member.removesuffix(".npy")] = _plain(array_from_bytes(content), context)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # numpy and zipfile let through whatever a damaged part raises
        raise InputError(f"{context.source}: this .npz file is damaged") from error
    return ParsedJSON(arrays)


def _read_mat(file: InputFile, context: ReadContext) -> ParsedJSON:
    if file.content.startswith(b"MATLAB 7.3"):
        raise InputError(f"{context.source}: this MAT-file is of version 7.3; save it with -v7")
    try:
        from scipy.io import loadmat
    except ImportError as error:
        raise InputError(f"{context.source}: a MAT-file needs scipy: pip install scipy") from error
    try:
        if file.content.startswith(b"MATLAB"):
            _refuse_large(_unpacked_size(file.content), context)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about objects that are not read
            variables = loadmat(io.BytesIO(file.content), simplify_cells=True)
        own = {name: part for name, part in variables.items() if not name.startswith("__")}
        return ParsedJSON(_plain(own, context))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # as above
        raise InputError(f"{context.source}: this MAT-file is damaged") from error


def _unpacked_size(content: bytes) -> int:
    """Each variable's own tag states its size, so little needs unpacking."""
    tag = struct.Struct("<II" if content[126:128] == b"IM" else ">II")
    start, total = _MAT_HEADER_BYTES, 0
    while start < len(content):
        kind, size = tag.unpack_from(content, start)
        start += tag.size
        if kind == _MAT_COMPRESSED:
            head = zlib.decompressobj().decompress(content[start : start + 1000], tag.size)
            total += tag.unpack(head)[1]
        start += size
    return total


def _refuse_large(size: int, context: ReadContext) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"{context.source}: it may unpack to at most {MAX_FILE_BYTES >> 20} MiB; save a larger "
            "table as .npy"
        )


def _plain(part: Any, context: ReadContext, depth: int = 0) -> Any:
    """Scalars, strings, cells and structs as JSON has them. Arrays of numbers stay arrays."""
    if depth > MAX_NESTING:
        raise too_deep(context.source)
    if isinstance(part, dict):
        return {name: _plain(inner, context, depth + 1) for name, inner in part.items()}
    if isinstance(part, np.ndarray) and part.dtype.kind in "SU":
        part = np.char.strip(part.astype(str)).tolist()
    elif isinstance(part, np.ndarray) and (part.dtype.kind == "O" or part.ndim == 0):
        part = part.tolist()
    if isinstance(part, list):
        return [_plain(inner, context, depth + 1) for inner in part]
    return (
        int(part) if isinstance(part, float) and part.is_integer() and abs(part) < 2**53 else part
    )


NPZ = FileFormat(_is_npz, _read_npz)
MAT = FileFormat(lambda file: bool(_MAT_START.match(file.content)), _read_mat)
