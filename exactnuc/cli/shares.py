"""--table and --round, which solve, audit and compare share."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exactnuc.base.errors import InputError
from exactnuc.base.files import refuse_overwriting
from exactnuc.cli.options import Handler
from exactnuc.cli.output import say

if TYPE_CHECKING:
    from exactnuc.display.shares import ShareTable


@dataclass(frozen=True)
class ShareOptions:
    """The file for the table of shares, and the decimal places of a bill."""

    table: str | None = None
    places: int | None = None

    def refuse(self, reason: str) -> None:
        for option, given in (("--table", self.table), ("--round", self.places)):
            if given is not None:
                raise InputError(f"{option} {reason}")

    def refuse_early(self, inputs: Iterable[Path], *outputs: str | None) -> None:
        """Before any work, refuse what could not be done after it."""
        from exactnuc.display.rounding import to_places

        if self.places is not None:
            to_places(self.places)
        if self.table is None:
            return
        from exactnuc.report.tables import table_form

        table_form(self.table)
        refuse_overwriting(self.table, inputs)
        if os.path.realpath(self.table) in map(os.path.realpath, filter(None, outputs)):
            raise InputError(f"-o and --table would both write {self.table}")

    def save(self, table: "ShareTable") -> None:
        if self.table is not None:
            from exactnuc.report.tables import save_table

            save_table(table, self.table)

    def say_saved(self) -> None:
        if self.table is not None:
            say(f"Saved the table as {self.table}.", "dim")


def share_options(handler: Handler) -> Handler:
    """Gives the command `sharing: ShareOptions`."""

    @click.option("--table", metavar="FILE", help="Write the shares as .csv, .xlsx, .md or .tex.")
    @click.option(
        "--round",
        "places",
        metavar="D",
        type=int,
        help="Round the shares to D decimals, as a bill that still adds up.",
    )
    @wraps(handler)
    def bundled(table: str | None, places: int | None, **others: Any) -> int:
        return handler(sharing=ShareOptions(table, places), **others)

    return bundled
