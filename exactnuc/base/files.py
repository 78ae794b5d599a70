"""Writing files and folders whole or not at all, and never over an input."""

import filecmp
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted

StrPath = str | os.PathLike[str]

_LOCK = ".exactnuc-lock"


class FolderInUseError(InputError):
    """The folder holds something, or another run is filling it."""


def require_path(path: object) -> None:
    """Refuse what `open` would fail on, or take for a file descriptor."""
    with suppress(UnicodeError):
        if isinstance(path, str | os.PathLike) and b"\0" not in os.fsencode(path):
            return
    raise InputError(f"expected the path of a file, but found {quoted(path)}")


def is_same_file(first: StrPath | int, second: StrPath | int) -> bool:
    """Whether two names, or open descriptors, lead to one file.

    WebDAV and sshfs drives give every file the inode 0. There, size and time have to tell.
    """
    one, other = os.stat(first), os.stat(second)
    looks_alike = (one.st_size, one.st_mtime_ns) == (other.st_size, other.st_mtime_ns)
    return os.path.samestat(one, other) and (one.st_ino != 0 or looks_alike)


def refuse_overwriting(output: StrPath, inputs: Iterable[StrPath]) -> None:
    """Raise if `output` is one of the `inputs`, under any name, or plainly cannot be written."""
    if output == "-" or os.path.isdir(output) or not os.path.basename(output):
        raise InputError(f"cannot write {quoted(output, 200)}: it is not the name of a file")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(f"cannot write {output}: its folder does not exist")
    # The shell may have redirected the standard streams, 0 to 2, to files.
    used: list[StrPath | int] = [*inputs, 0, 1, 2]
    for file in used:
        if os.path.isfile(output) and os.path.exists(file) and is_same_file(output, file):
            role = "takes the printed output" if file in (1, 2) else "is an input"
            raise InputError(f"{output} {role} of this run; choose another name to write to")


def require_unused(folder: StrPath) -> None:
    """In a new or empty folder, nothing that is written can take the place of a file."""
    require_path(folder)
    try:
        if folder == "" or (os.path.lexists(folder) and os.listdir(folder)):
            raise _in_use(folder)
    except OSError as error:
        raise InputError(f"{folder} is not a new or empty folder: {error.strerror}") from error


def _in_use(folder: StrPath) -> FolderInUseError:
    return FolderInUseError(f"{quoted(folder, 200)} is not a new or empty folder")


def _draft_name() -> str:
    return f".exactnuc-{os.urandom(8).hex()}.tmp"


@contextmanager
def atomic_writer(path: StrPath, rename: Callable[[], str] | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends normally.

    `rename` gives it another name in the same folder, once its contents are known.
    """
    require_path(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / _draft_name()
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


@contextmanager
def atomic_folder(folder: StrPath, *, may_be_used: bool = False) -> Iterator[Path]:
    """A draft to fill, whose contents become those of `folder` only if the block ends normally.

    A new folder is the draft, renamed. One that exists may be a mount point or someone's working
    directory, so it stays, and the finished files are moved into it. It must be empty, unless it
    `may_be_used`: then it must not have other contents under any name that the draft has.

    Raises:
        FolderInUseError: The folder is not empty, at the start or at the end.
    """
    if not may_be_used:
        require_unused(folder)
    target = Path(os.path.realpath(folder))
    try:
        draft = _draft_folder(target)
        try:
            try:
                yield draft
            except InputError as error:  # The user knows the folder by its own name.
                raise type(error)(str(error).replace(str(draft), str(folder))) from error
            if not _renamed(draft, target):
                _move_into(draft, Path(folder), may_be_used)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from error


def _draft_folder(target: Path) -> Path:
    """A new folder on the target's file system: outside the target, wherever that can be."""
    home = next((parent for parent in target.parents if parent.exists()), target)
    if target.is_dir() and (os.path.ismount(target) or not os.access(home, os.W_OK)):
        home = target
    draft = home / _draft_name()
    draft.mkdir()
    return draft


def _renamed(draft: Path, target: Path) -> bool:
    """False if the target exists, even if another run has only just made it."""
    if target.exists():
        return False
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.rename(target)
    except OSError:
        if not target.exists():
            raise
        return False
    return True


def _move_into(draft: Path, folder: Path, may_be_used: bool) -> None:
    """Move all or nothing. Making a folder is atomic, so one serves as a lock."""
    try:
        (folder / _LOCK).mkdir()
    except FileExistsError:
        raise FolderInUseError(f"another run is writing to {folder}: it has {_LOCK}") from None
    moved = []
    try:
        if not may_be_used and set(os.listdir(folder)) - {_LOCK, draft.name}:
            raise _in_use(folder)
        for source, destination in list(_additions(draft, folder)):
            shutil.move(source, destination)
            moved.append((source, destination))
    except BaseException:
        for source, destination in moved:
            with suppress(OSError):
                shutil.move(destination, source)
        raise
    finally:
        (folder / _LOCK).rmdir()


def _additions(draft: Path, folder: Path) -> Iterator[tuple[Path, Path]]:
    """What the draft has and the folder lacks, each with its place there."""
    for source in sorted(draft.iterdir()):
        destination = folder / source.name
        if not os.path.lexists(destination):
            yield source, destination
        elif source.is_dir() and destination.is_dir():
            yield from _additions(source, destination)
        elif not (destination.is_file() and filecmp.cmp(source, destination, shallow=False)):
            raise InputError(f"{destination} exists and would change; choose a new folder")


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Fill a draft. A name may have folders before it."""
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
