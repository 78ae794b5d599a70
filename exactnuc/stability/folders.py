"""A comparison's certificates, as the files of one folder."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from exactnuc.certificate import Certificate, json_text
from exactnuc.errors import InputError
from exactnuc.files import StrPath, require_unused, write_text

_CORE_ENDING = "-core.json"


def proof_file(name: str) -> str:
    return f"{name}.json"


def core_file(name: str) -> str:
    """A character that a file system might not take is escaped, as in a URL."""
    escaped = re.sub(r"[^\w -]|^[ -]", lambda sign: "%" + sign[0].encode().hex("%").upper(), name)
    return escaped + _CORE_ENDING


def name_in(file: str) -> str:
    """The name of the solution that a file is about."""
    return unquote(file.removesuffix(_CORE_ENDING).removesuffix(".json"))


def save_folder(folder: StrPath, files: Mapping[str, Certificate]) -> None:
    """Write all the files into an unused folder, or none. They share one values file."""
    require_unused(folder)
    path = Path(folder)
    is_new = not path.exists()
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from error
    try:
        _write_all(path, files)
    except BaseException:
        with suppress(OSError):
            for written in [*map(path.joinpath, files), *path.glob("*.values")]:
                written.unlink(missing_ok=True)
            if is_new:
                path.rmdir()
        raise


def _write_all(folder: Path, files: Mapping[str, Certificate]) -> None:
    values_file = None
    for name, certificate in files.items():
        game = certificate["game"]
        if "values_file" in game and values_file is not None:
            shared = certificate | {"game": game | {"values_file": values_file}}
            write_text(folder / name, json_text(shared))
            continue
        certificate.save(folder / name)
        if "values_file" in game:
            values_file = Certificate.load(folder / name)["game"]["values_file"]
