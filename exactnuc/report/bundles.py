"""A paper's supplement: the proof, the certificate, the checker, and the line that runs it."""

import shutil
from contextlib import suppress
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from exactnuc import checker
from exactnuc.errors import InputError
from exactnuc.files import StrPath, require_unused
from exactnuc.report.proofs.whole import require_markup, written
from exactnuc.report.sources import CERTIFICATE_NAME, Evidence, Source, checked
from exactnuc.text import quoted

CHECK_LINE = f"python3 -m checker {CERTIFICATE_NAME}"

_README = """\
To check the certificate, run this line in this folder. It needs only Python 3.11 or later.

    {line}

It prints the statement that is proved and exits with 0, or else says what is wrong.

proof.{markup:<12}the proposition and its proof
certificate.json  the game and the proof as data
checker/          exactnuc's checker, under the MIT licence: exact arithmetic, and no solver
{values}
The SHA-256 hash of certificate.json is
{sha256}
"""


def write_bundle(certificate: Evidence, folder: StrPath, *, markup: str = "tex") -> None:
    """Write a supplement that a referee can check with Python alone.

    Args:
        certificate: A result, a certificate or a certificate's path. It is checked first.
        folder: It must be new or empty.
        markup: "tex" or "md", for the proof.

    Raises:
        InputError: The certificate is unreadable or invalid, or the folder is in use.
    """
    require_markup(markup)
    require_unused(folder)
    with checked(certificate) as source:
        fill(Path(folder), source, markup)


def _contents(source: Source, markup: str) -> dict[str, bytes]:
    values = "The other file holds the game's values.\n" if source.values else ""
    readme = _README.format(line=CHECK_LINE, markup=markup, values=values, sha256=source.sha256)
    contents = {
        "README.txt": readme.encode(),
        f"proof.{markup}": written(source, markup, fragment=False, name=CERTIFICATE_NAME).encode(),
        CERTIFICATE_NAME: source.content,
    }
    return contents | _modules(resources.files(checker), "checker")


def _modules(package: Traversable, name: str) -> dict[str, bytes]:
    """The source files of a package and its subpackages, by path."""
    found: dict[str, bytes] = {}
    for entry in package.iterdir():
        if entry.is_dir():
            found |= _modules(entry, f"{name}/{entry.name}")
        elif entry.name.endswith(".py"):
            found[f"{name}/{entry.name}"] = entry.read_bytes()
    return found


def fill(folder: Path, source: Source, markup: str) -> None:
    """Write all of the bundle into an unused folder, or none of it."""
    contents, values = _contents(source, markup), source.values and source.values.path
    if values:
        # The certificate fixes this name, and Python would import a module that had it.
        name = values.name.lower()
        is_module = name.endswith((".py", ".pyc", ".pyd", ".pyw", ".so"))
        if is_module or name in {"checker", *map(str.lower, contents)}:
            raise InputError(f"a bundle cannot hold a values file called {quoted(values.name)}")
    made: list[Path] = []
    try:
        try:
            inner = sorted({(folder / name).parent for name in contents})
            for directory in [*reversed(folder.parents), *inner]:
                if not directory.is_dir():
                    directory.mkdir()
                    made.append(directory)
            for name, content in contents.items():
                with open(folder / name, "xb") as stream:
                    made.append(folder / name)
                    stream.write(content)
            if values:
                with open(values, "rb") as table, open(folder / values.name, "xb") as stream:
                    made.append(folder / values.name)
                    shutil.copyfileobj(table, stream)
        except BaseException:
            for path in reversed(made):
                with suppress(OSError):
                    path.rmdir() if path.is_dir() else path.unlink()
            raise
    except OSError as error:
        raise InputError(f"cannot write a bundle to {folder}: {error.strerror}") from error
