"""The table of shares as the bytes of CSV, a workbook, Markdown or LaTeX."""

import csv
import io
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import isfinite

from exactnuc.base.document import (
    Document,
    Numeral,
    Plain,
    Text,
    name_list,
    spans,
)
from exactnuc.base.errors import warn
from exactnuc.base.exact.rationals import decimal_text
from exactnuc.base.text import printable, quoted, spreadsheet_text
from exactnuc.display.latex import as_latex
from exactnuc.display.markdown import as_markdown
from exactnuc.display.shares import ShareTable
from exactnuc.games.masks import coalition_text, picked

Cell = str | Numeral

_SPREADSHEET_DIGITS = 15


def _sheet_columns(table: ShareTable) -> list[list[Cell]]:
    """Each with its heading first. Names stand as they are, and coalitions in full."""
    players = table.game.players
    tabular = table.tabular(
        lambda whose: Plain(coalition_text(picked(whose, players))), in_full=True
    )
    return [list(map(_cell, [column.title, *column.cells])) for column in tabular.columns]


def _cell(text: Text) -> Cell:
    (span,) = spans(text)
    return span if isinstance(span, str | Numeral) else span.text


def _as_csv(table: ShareTable) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        [
            spreadsheet_text(printable(cell)) if isinstance(cell, str) else Decimal(cell.text)
            for cell in row
        ]
        for row in zip(*_sheet_columns(table), strict=True)
    )
    text = buffer.getvalue()
    # Without the mark, Excel reads UTF-8 as the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _adds_up_in_a_spreadsheet(column: list[Cell]) -> bool:
    """Whether it keeps every digit of the column's rounded amounts, and of their total."""
    amounts = [
        Fraction(Decimal(cell.text))
        for cell in column
        if isinstance(cell, Numeral) and cell.places is not None
    ]
    return all(
        Fraction(Decimal(decimal_text(amount, _SPREADSHEET_DIGITS))) == amount
        for amount in [*amounts, sum(amounts, Fraction(0))]
    )


def _as_workbook(table: ShareTable) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "shares", "B2"
    for across, column in enumerate(_sheet_columns(table), 1):
        texts = [entry if isinstance(entry, str) else str(Decimal(entry.text)) for entry in column]
        keeps_numbers = _adds_up_in_a_spreadsheet(column)
        if not keeps_numbers:
            warn(
                f"the workbook's column {quoted(texts[0])} is saved as text: it needs more than "
                f"the {_SPREADSHEET_DIGITS} digits that a spreadsheet keeps of a number, and would "
                "no longer add up"
            )
        for down, (entry, text) in enumerate(zip(column, texts, strict=True), 1):
            cell = sheet.cell(down, across)
            if keeps_numbers and isinstance(entry, Numeral) and isfinite(float(text)):
                # Given a float, openpyxl would write 16 digits, where a double can need 17.
                cell.value = repr(float(text)).removesuffix(".0")
                cell.data_type = "n"
                if entry.places is not None:
                    cell.number_format = f"#,##0.{'0' * entry.places}".rstrip(".")
            elif text:
                cell.value = _xml_text(text)
                # Otherwise =1+1 would be saved as a formula, or become one when it is edited.
                cell.data_type, cell.number_format = "s", "@"
        heading = sheet.cell(1, across)
        heading.font = Font(bold=True)
        width = max(map(len, texts)) + 4
        sheet.column_dimensions[heading.column_letter].width = min(width, 40)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _xml_text(text: str) -> str:
    return printable(text).replace("\ufffe", r"\ufffe").replace("\uffff", r"\uffff")


def _document(table: ShareTable) -> Document:
    players = table.game.players
    tabular = table.tabular(lambda whose: name_list(picked(whose, players)))
    caveat = table.game.coalitions.wording.caveat
    return Document("", [replace(tabular, stays_a_table=True)]).with_notes(filter(None, [caveat]))


FORMS: dict[str, Callable[[ShareTable], bytes]] = {
    "csv": _as_csv,
    "xlsx": _as_workbook,
    "md": lambda table: as_markdown(_document(table), fragment=True).encode(),
    "tex": lambda table: as_latex(_document(table), fragment=True).encode(),
}
