"""Having the independent checker validate a certificate."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from exactnuc import checker
from exactnuc.base.errors import InputError, InternalError
from exactnuc.base.files import StrPath
from exactnuc.base.progress import report
from exactnuc.base.text import quoted
from exactnuc.claims.certificate import Certificate

_progress = partial(report, "Checking the certificate")


@dataclass(frozen=True)
class CheckResult:
    """The checker's answer. It is true exactly if the certificate is valid.

    Attributes:
        valid: Whether every condition holds. A valid certificate may well be a refutation.
        message: The statement that is proved, or the step and the condition that fail.
    """

    valid: bool
    message: str

    def __bool__(self) -> bool:
        return self.valid


def check(certificate: Mapping[str, Any] | StrPath, *, plain: bool = False) -> CheckResult:
    """Validate a certificate, or the file at a path, with the independent checker.

    Args:
        certificate: A result's certificate, its JSON object, or a path.
        plain: Use only the plain loop over all coalitions, however large the game.

    Raises:
        InputError: The file cannot be read, is not JSON, or is past a limit of the checker.
    """
    if not isinstance(certificate, Mapping | str | os.PathLike):
        raise InputError(
            "expected a certificate, such as a result's .certificate, or the path of one, but "
            f"found {quoted(certificate)}"
        )
    document: object = certificate
    folder, table, place = None, None, ""
    try:
        if isinstance(certificate, str | os.PathLike):
            folder, place = Path(certificate).parent, f"{certificate}: "
            document = checker.load(certificate)
        elif isinstance(certificate, Certificate):
            folder, table = certificate.folder, certificate.table
        statement = checker.validate(
            document, folder=folder, table=table, progress=_progress, plain=plain
        )
    except checker.Invalid as error:
        return CheckResult(False, str(error))
    except checker.Unreadable as error:
        raise InputError(f"{place}{error}") from error
    return CheckResult(True, statement)


def confirm(certificate: Certificate, *others: Certificate) -> None:
    """Let our own results through only if the checker accepts them.

    The others have the same `game` and table as the first, and share its search.
    """
    folder, table = certificate.folder, certificate.table
    try:
        if others:
            together = [certificate, *others]
            checker.require_all_valid(together, folder=folder, table=table, progress=_progress)
        else:
            checker.require_valid(certificate, folder=folder, table=table, progress=_progress)
    except checker.Invalid as error:
        raise InternalError(f"the checker rejects exactnuc's own certificate: {error}") from error
    except checker.Unreadable as error:
        raise InputError(str(error)) from error


def confirm_together(certificates: Sequence[Certificate]) -> None:
    """As `confirm`, for certificates about the same values. No question is answered twice."""
    waiting = list(certificates)
    while waiting:
        # Constraints and excess weights can make a claim state its game differently.
        game = waiting[0]["game"]
        confirm(*(each for each in waiting if each["game"] == game))
        waiting = [each for each in waiting if each["game"] != game]


def advice_for(invalid: Mapping[str, object] | StrPath) -> str:
    """A line for whoever gave a game in place of its certificate, or else nothing."""
    try:
        document = invalid if isinstance(invalid, Mapping) else Certificate.load(invalid)
    except InputError:
        return ""
    if "format" in document:
        return ""
    return "\nIf this is a game, 'exactnuc solve GAME -o CERT' makes its certificate."
