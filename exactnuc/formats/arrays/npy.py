"""numpy's .npy files."""

import io
import os
import warnings

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.files import StrPath
from exactnuc.formats.arrays.matrices import array_contents
from exactnuc.formats.contents import (
    FileFormat,
    InputFile,
    Labelled,
    Listed,
    NumberArray,
    ReadContext,
)

_MAGIC = b"\x93NUMPY"


def _is_plain_file(path: StrPath) -> bool:
    return path != "-" and os.path.isfile(path) and os.access(path, os.R_OK)


def _is_npy(file: InputFile) -> bool:
    """Only a plain file is peeked at: a pipe can be read just once."""
    if not _is_plain_file(file.path):
        return file.content.startswith(_MAGIC)
    with open(file.path, "rb") as stream:
        return stream.read(len(_MAGIC)) == _MAGIC


def _read(file: InputFile, context: ReadContext) -> Labelled | Listed:
    """A file is mapped read-only, never loaded, and never unpickled."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if _is_plain_file(file.path):
                array = np.load(file.path, mmap_mode="r", allow_pickle=False)
            else:
                array = array_from_bytes(file.content)
    except Exception as error:  # numpy lets through whatever a damaged header raises
        raise InputError(
            f"{context.source}: this .npy file is damaged, or holds Python objects; save an array "
            "of integers or floats"
        ) from error
    return array_contents(array, context)


def array_from_bytes(content: bytes) -> NumberArray:
    """np.load would set aside as much memory as the header claims."""
    stream = io.BytesIO(content)
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, by_column, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, by_column, dtype = np.lib.format.read_array_header_2_0(stream)
    entries = np.frombuffer(content, dtype, offset=stream.tell())
    return entries.reshape(shape, order="F" if by_column else "C")


NPY = FileFormat(_is_npy, _read)
