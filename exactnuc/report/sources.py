"""A certificate that the checker has accepted, and the file that holds it."""

import hashlib
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from exactnuc.certificate import Certificate, check
from exactnuc.errors import InputError
from exactnuc.files import StrPath, require_path
from exactnuc.games.description import game_from_description
from exactnuc.report.cases import Allocation, Json, Rules, number, numbers

CERTIFICATE_NAME = "certificate.json"


class Certified(Protocol):
    @property
    def certificate(self) -> Certificate: ...


Evidence = StrPath | Mapping[str, Any] | Certified


class RejectedError(InputError):
    """The checker finds the certificate invalid."""


@dataclass(frozen=True)
class Source:
    certificate: Json
    path: Path
    content: bytes
    is_users_file: bool

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def values_file(self) -> Path | None:
        file = self.certificate.get("game", {}).get("values_file")
        return self.path.parent / file["name"] if file else None

    @property
    def files(self) -> list[Path]:
        return [self.path, *filter(None, [self.values_file])]

    def case(self) -> Allocation:
        """The game and the payoff of a certificate that has no `claim`."""
        rules, game = Rules.of(self.certificate), self.certificate["game"]
        payoff = numbers(self.certificate["payoff"])
        if "values" in game:
            return Allocation(
                rules, lambda coalition: number(game["values"][coalition - 1]), payoff
            )
        worth = game_from_description(game, self.path.parent).characteristic
        return Allocation(rules, worth.value, payoff, worth)


def _require_valid(certificate: Mapping[str, Any] | StrPath, name: str) -> None:
    if not (answer := check(certificate)):
        hint = "\nIf it is a game, make its certificate with solve or verify, and -o."
        raise RejectedError(
            f"{name} is invalid, so nothing is written: {answer.message}"
            + (hint if "lacks the key 'format'" in answer.message else "")
        )


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


@contextmanager
def checked(evidence: Evidence) -> Iterator[Source]:
    """A certificate in memory is saved for the while, since its hash is that of a file."""
    if isinstance(evidence, str | os.PathLike):
        path = Path(evidence)
        if path.exists() and not path.is_file():
            raise InputError(f"cannot read {path}: it is not a plain file")
        _require_valid(path, str(path))
        yield Source(Certificate.load(path), path, _content(path), is_users_file=True)
        return
    given = getattr(evidence, "certificate", evidence)
    if given is None and evidence is not None:
        raise InputError("an undecided result has no certificate, so nothing is written")
    if not isinstance(given, Mapping):
        raise InputError(
            "expected a result (such as an audit's proof or refutation), a certificate or a path, "
            f"not a value of type {type(evidence).__name__}"
        )
    certificate = given if isinstance(given, Certificate) else Certificate(given)
    _require_valid(certificate, "the certificate")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, CERTIFICATE_NAME)
        certificate.save(path)
        yield Source(Certificate.load(path), path, _content(path), is_users_file=False)


def suffix_among(path: StrPath, suffixes: Sequence[str], what: str) -> str:
    """The format that a file's name asks for."""
    require_path(path)
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in suffixes:
        known = ", ".join(f".{each}" for each in suffixes[:-1]) + f" or .{suffixes[-1]}"
        raise InputError(f"cannot write {what} to {path}: the name must end in {known}")
    return suffix
