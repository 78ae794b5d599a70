"""A certificate that the checker has accepted, and the file that holds it."""

import hashlib
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from exactnuc import checker
from exactnuc.base.errors import InputError
from exactnuc.base.files import StrPath, require_path
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.checking import advice_for, check

if TYPE_CHECKING:
    from exactnuc.claims.claim import Claim

CERTIFICATE_NAME = "certificate.json"


class Certified(Protocol):
    @property
    def certificate(self) -> Certificate: ...


Evidence = StrPath | Mapping[str, Any] | Certified


class RejectedError(InputError):
    """The checker finds the certificate invalid."""


class ValuesFile(NamedTuple):
    path: Path
    sha256: str


@dataclass(frozen=True)
class Source:
    certificate: Certificate
    path: Path
    content: bytes
    statement: str  # the checker's
    is_users_file: bool

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @cached_property
    def values(self) -> ValuesFile | None:
        file = self.certificate.get("game", {}).get("values_file")
        return ValuesFile(self.path.parent / file["name"], file["sha256"]) if file else None

    @cached_property
    def fingerprint(self) -> str | None:
        """That of the game, if the claim has one."""
        if "game" not in self.certificate:
            return None
        try:
            return checker.fingerprint(self.certificate["game"], folder=self.path.parent)
        except (checker.Invalid, checker.Unreadable) as error:
            raise InputError(f"{self.path} changed after it was checked: {error}") from error

    @property
    def files(self) -> list[Path]:
        return [self.path, self.values.path] if self.values else [self.path]

    @cached_property
    def claim(self) -> "Claim":
        from exactnuc.claims.registry import read_claim

        return read_claim(self.certificate)


def _require_valid(certificate: Mapping[str, Any] | StrPath, name: str) -> str:
    """The statement that it proves."""
    if not (answer := check(certificate)):
        raise RejectedError(
            f"{name} is invalid, so nothing is written: {answer.message}{advice_for(certificate)}"
        )
    return answer.message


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
        statement = _require_valid(path, str(path))
        yield Source(Certificate.load(path), path, _content(path), statement, is_users_file=True)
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
    statement = _require_valid(certificate, "the certificate")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, CERTIFICATE_NAME)
        certificate.save(path)
        yield Source(Certificate.load(path), path, _content(path), statement, is_users_file=False)


@contextmanager
def all_checked(evidence: Evidence | Sequence[Evidence]) -> Iterator[list[Source]]:
    """One certificate, or a list of them."""
    listed: Sequence[Any] = evidence if isinstance(evidence, list | tuple) else [evidence]
    if not listed:
        raise InputError("expected at least one certificate, but the list is empty")
    with ExitStack() as stack:
        yield [stack.enter_context(checked(each)) for each in listed]


def files_of(sources: Sequence[Source]) -> list[Path]:
    return [file for source in sources for file in source.files]


def suffix_among(path: StrPath, suffixes: Sequence[str], what: str) -> str:
    """The format that a file's name asks for."""
    require_path(path)
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in suffixes:
        known = ", ".join(f".{each}" for each in suffixes[:-1]) + f" or .{suffixes[-1]}"
        raise InputError(f"cannot write {what} to {path}: the name must end in {known}")
    return suffix
