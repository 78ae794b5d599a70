"""The table of shares as a file."""

from typing import TYPE_CHECKING, Protocol

from exactnuc.base.errors import InputError
from exactnuc.base.files import StrPath, atomic_writer
from exactnuc.report.sources import suffix_among

if TYPE_CHECKING:
    from exactnuc.display.shares import ShareTable


class Tabulated(Protocol):
    def share_table(self) -> "ShareTable": ...


def write_table(result: Tabulated, path: StrPath) -> None:
    """Write the shares to a file whose name ends in .csv, .xlsx, .md or .tex.

    Args:
        result: That of `solve`, `audit` or `compare`, or a bill.
        path: Names stay text in each form. LaTeX is a fragment, for use inside a document.
    """
    if not hasattr(result, "share_table"):
        raise InputError(
            "expected a result of solve, audit or compare, or a bill, not a value of type "
            f"{type(result).__name__}"
        )
    save_table(result.share_table(), path)


def table_form(path: StrPath) -> str:
    from exactnuc.display.sheets import FORMS  # the command's help must load quickly

    return suffix_among(path, list(FORMS), "a table")


def save_table(table: "ShareTable", path: StrPath) -> None:
    from exactnuc.display.sheets import FORMS

    content = FORMS[table_form(path)](table)
    with atomic_writer(path) as stream:
        stream.write(content)
