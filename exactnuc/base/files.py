"""Writing files whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted

StrPath = str | os.PathLike[str]


def require_path(path: object) -> None:
    """Refuse what `open` would fail on, or take for a file descriptor."""
    with suppress(UnicodeError):
        if isinstance(path, str | os.PathLike) and b"\0" not in os.fsencode(path):
            return
    raise InputError(f"expected the path of a file, but found {quoted(path)}")


def refuse_overwriting(output: StrPath, inputs: Iterable[StrPath]) -> None:
    """Raise if `output` is one of the `inputs`, under any name, or plainly cannot be written."""
    if output == "-" or os.path.isdir(output) or not os.path.basename(output):
        raise InputError(f"cannot write {quoted(output, 200)}: it is not the name of a file")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(f"cannot write {output}: its folder does not exist")
    # The shell may have redirected the standard streams, 0 to 2, to files.
    used: list[StrPath | int] = [*inputs, 0, 1, 2]
    for file in used:
        if os.path.isfile(output) and os.path.exists(file) and os.path.samefile(output, file):
            role = "takes the printed output" if file in (1, 2) else "is an input"
            raise InputError(f"{output} {role} of this run; choose another name to write to")


def require_unused(folder: StrPath) -> None:
    """In a new or empty folder, nothing that is written can take the place of a file."""
    require_path(folder)
    try:
        if folder == "" or (os.path.lexists(folder) and os.listdir(folder)):
            raise InputError(f"{quoted(folder, 200)} is not a new or empty folder")
    except OSError as error:
        raise InputError(f"{folder} is not a new or empty folder: {error.strerror}") from error


@contextmanager
def atomic_writer(path: StrPath, rename: Callable[[], str] | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends normally.

    `rename` gives it another name in the same folder, once its contents are known.
    """
    require_path(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".exactnuc-{os.urandom(8).hex()}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is not a plain file")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        try:
            with open(draft, "xb") as stream:
                with suppress(OSError):  # it is new, or the file system has no permissions
                    shutil.copymode(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target.with_name(rename()) if rename else target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_writer(path) as stream:
        stream.write(text.encode())
