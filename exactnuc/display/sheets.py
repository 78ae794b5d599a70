"""The table of shares as the bytes of CSV, a workbook, Markdown or LaTeX."""

import csv
import io
from collections.abc import Callable, Sequence
from decimal import Decimal
from math import isfinite

from exactnuc.base.document import Column, Document, Name, Tabular, Text, formulas, name_list
from exactnuc.base.text import printable, spreadsheet_text
from exactnuc.display.latex import as_latex
from exactnuc.display.markdown import as_markdown
from exactnuc.display.shares import (
    STANDING_ROWS,
    ShareColumn,
    ShareTable,
    full_decimal,
    row_heading,
)
from exactnuc.games.masks import coalition_text, picked

Cell = str | Decimal


def _sheet_rows(table: ShareTable) -> list[Sequence[Cell]]:
    players = table.game.players
    columns: list[list[Cell]] = [
        [row_heading(table.game), *players, *(STANDING_ROWS * table.has_standings)]
    ]
    for column in table.columns:
        cells: list[Cell] = [column.heading, *map(Decimal, column.decimals())]
        if place := column.standing:
            cells.append("yes" if place.in_core else "no")
            if place.excess is not None:
                whose = coalition_text(picked(place.coalitions[0], players))
                cells += [Decimal(full_decimal(place.excess)), whose]
        columns.append(cells + [""] * (len(columns[0]) - len(cells)))
    return list(zip(*columns, strict=True))


def _as_csv(table: ShareTable) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        [spreadsheet_text(printable(cell)) if isinstance(cell, str) else cell for cell in row]
        for row in _sheet_rows(table)
    )
    text = buffer.getvalue()
    # Without the mark, Excel reads UTF-8 as the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _as_workbook(table: ShareTable) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "shares", "B2"
    places = [None, *(column.places for column in table.columns)]
    for across, column in enumerate(zip(*_sheet_rows(table), strict=True), 1):
        for down, entry in enumerate(column, 1):
            cell = sheet.cell(down, across)
            if isinstance(entry, Decimal) and isfinite(float(entry)):
                cell.value = float(entry)
                if (count := places[across - 1]) is not None and down <= len(
                    table.game.players
                ) + 1:
                    cell.number_format = f"#,##0.{'0' * count}".rstrip(".")
            elif entry != "":
                cell.value = _xml_text(str(entry))
                # Otherwise =1+1 would be saved as a formula, or become one when it is edited.
                cell.data_type, cell.number_format = "s", "@"
        heading = sheet.cell(1, across)
        heading.font = Font(bold=True)
        width = max(len(str(entry)) for entry in column) + 4
        sheet.column_dimensions[heading.column_letter].width = min(width, 40)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _xml_text(text: str) -> str:
    return printable(text).replace("\ufffe", r"\ufffe").replace("\uffff", r"\uffff")


def _document(table: ShareTable, numerals: Callable[[list[str]], list[str]]) -> Document:
    names: list[Text] = [*map(Name, table.game.players), *(STANDING_ROWS * table.has_standings)]
    columns = [Column(row_heading(table.game), names, flush_left=True)]
    for column, texts in table.texts():
        cells = [*numerals(texts), *_standing(table, column, numerals)]
        columns.append(Column(Name(column.heading), cells + [""] * (len(names) - len(cells))))
    return Document("", [Tabular(columns)])


def _standing(
    table: ShareTable, column: ShareColumn, numerals: Callable[[list[str]], list[str]]
) -> list[Text]:
    texts, place = table.standing_texts(column), column.standing
    cells: list[Text] = [*texts[:1], *numerals(texts[1:])]
    if place is not None and place.coalitions:
        cells.append(name_list(picked(place.coalitions[0], table.game.players)))
    return cells


FORMS: dict[str, Callable[[ShareTable], bytes]] = {
    "csv": _as_csv,
    "xlsx": _as_workbook,
    "md": lambda table: as_markdown(_document(table, list), fragment=True).encode(),
    "tex": lambda table: as_latex(_document(table, formulas), fragment=True).encode(),
}
