"""numpy's .npy files."""

import io
import os
import warnings

import numpy as np

from exactnuc.errors import InputError, LimitError
from exactnuc.files import StrPath
from exactnuc.formats.contents import FileFormat, InputFile, Listed, NumberArray, ReadContext
from exactnuc.games.table.storage import MAX_TABLE_PLAYERS

_MAGIC = b"\x93NUMPY"


def _is_plain_file(path: StrPath) -> bool:
    return path != "-" and os.path.isfile(path) and os.access(path, os.R_OK)


def _is_npy(file: InputFile) -> bool:
    """Only a plain file is peeked at: a pipe can be read just once."""
    if not _is_plain_file(file.path):
        return file.content.startswith(_MAGIC)
    with open(file.path, "rb") as stream:
        return stream.read(len(_MAGIC)) == _MAGIC


def _read(file: InputFile, context: ReadContext) -> Listed:
    """A file is mapped read-only, never loaded, and never unpickled."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if _is_plain_file(file.path):
                array = np.load(file.path, mmap_mode="r", allow_pickle=False)
            else:
                array = _from_bytes(file.content)
    except Exception as error:  # numpy lets through whatever a damaged header raises
        raise InputError(
            f"{context.source}: this .npy file is damaged, or holds Python objects; save an array "
            "of integers or floats"
        ) from error
    if array.dtype.kind not in "iuf":
        raise InputError(f"{context.source}: the array holds {array.dtype.name}, not numbers")
    if sum(length > 1 for length in array.shape) > 1:
        raise InputError(f"{context.source}: expected a list, but the shape is {array.shape}")
    if array.size > 1 << MAX_TABLE_PLAYERS:
        raise LimitError(f"{context.source}: a table may have at most {MAX_TABLE_PLAYERS} players")
    return Listed(array.reshape(-1))


def _from_bytes(content: bytes) -> NumberArray:
    """np.load would set aside as much memory as the header claims."""
    stream = io.BytesIO(content)
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    return np.frombuffer(content, dtype, offset=stream.tell()).reshape(shape)


NPY = FileFormat(_is_npy, _read)
