"""One sheet of an .xlsx workbook, as a grid of text."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from exactnuc.errors import InputError, LimitError
from exactnuc.formats.contents import FileFormat, InputFile, Labelled, Listed, ReadContext, on_lines
from exactnuc.formats.numerals import SHEET, Stored, is_numeral, is_title, plain_numerals
from exactnuc.formats.sheets.delimited import tabulated
from exactnuc.formats.sheets.grids import Grid, refuse_large_grid
from exactnuc.text import quoted

MAX_UNPACKED_BYTES = 128 << 20
_LAST_ROW = 1 << 20


def _read(file: InputFile, context: ReadContext) -> Labelled | Listed:
    grid = _sheet_grid(file.content, context)
    return tabulated(grid, context) or Listed(_list_in_sheet(grid, context))


WORKBOOK = FileFormat(lambda file: file.content.startswith(b"PK\x03\x04"), _read, has_sheets=True)


def _sheet_grid(content: bytes, context: ReadContext) -> Grid:
    """The sheet asked for, or else the only visible one with numbers on it."""
    try:
        # zipfile never unpacks more of a member than its stated size.
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise LimitError(
                f"{context.source}: a workbook may unpack to at most "
                f"{MAX_UNPACKED_BYTES >> 20} MiB; save the sheet as CSV"
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            return _chosen(content, context.sheet, context)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(
            f"{context.source}: this is not a readable .xlsx workbook ({quoted(error, 80)}); "
            "save it as .xlsx or CSV"
        ) from error


def _list_in_sheet(grid: Grid, context: ReadContext) -> list[str]:
    """The one row or one column of values, below any titles."""
    rows = [[cell for cell in row if cell] for row in grid.rows]
    start = 0
    while start < len(rows) and is_title(rows[start][0]) and sum(map(is_numeral, rows[start])) < 2:
        context.headings.append(" ".join(rows[start]))
        start += 1
    body, numbers = rows[start:], grid.numbers[start:]
    if not body:
        raise context.no_values()
    if len(body) == 1:
        cells = body[0]
        if is_title(cells[0]):
            context.headings.append(cells.pop(0))
        return plain_numerals(cells, lambda _: f"row {numbers[0]}", context, SHEET)
    for number, row in zip(numbers, body, strict=True):
        if len(row) > 1:
            raise context.error(
                f"row {number}",
                "expected one row or one column of values, or labels beside them, but found "
                + quoted(", ".join(row)),
            )
    return plain_numerals([row[0] for row in body], on_lines(numbers, "row"), context, SHEET)


def _chosen(content: bytes, sheet: str | None, context: ReadContext) -> Grid:
    from openpyxl import load_workbook

    def opened(*, results: bool) -> Any:
        return load_workbook(
            io.BytesIO(content), read_only=True, data_only=results, keep_links=False
        )

    book = opened(results=False)
    titles: list[str] = [page.title for page in book.worksheets]
    if sheet is None:
        wanted = [page.title for page in book.worksheets if page.sheet_state == "visible"]
    else:
        wanted = [title for title in titles if title == sheet]
        wanted = wanted or [title for title in titles if title.casefold() == sheet.casefold()]
        wanted = wanted or [title for k, title in enumerate(titles, 1) if str(k) == sheet]
    if not wanted:
        raise InputError(
            f"{context.source}: there is no sheet {quoted(sheet or 'on view')}; the sheets are "
            + ", ".join(map(quoted, titles[:20]))
        )
    if len(wanted) > 1:
        wanted = [title for title in wanted if _has_numbers(book[title], context)] or wanted[:1]
    if len(wanted) > 1:
        raise InputError(
            f"{context.source}: choose a sheet with --sheet (sheet= in Python): "
            + ", ".join(map(quoted, wanted[:20]))
        )
    title = wanted[0]
    rows = _rows(book[title], context)
    if any(cell.startswith("=") for row in rows.values() for cell in row):
        # A formula stands for its saved result. One that has none stays text, and is no number.
        for number, results in _rows(opened(results=True)[title], context).items():
            row = rows[number]
            row[: len(results)] = [new or old for new, old in zip(results, row, strict=False)]
    context.headings.append(title)
    if len(titles) > 1:
        context.notes.append(f"sheet {quoted(title)}")
    return Grid(list(rows.values()), list(rows), SHEET, "row")


def _has_numbers(page: Any, context: ReadContext) -> bool:
    rows = _rows(page, context, last=200).values()
    return any(is_numeral(cell) or cell.startswith("=") for row in rows for cell in row)


def _rows(page: Any, context: ReadContext, last: int | None = None) -> dict[int, list[str]]:
    page.reset_dimensions()  # some writers state a wrong size
    rows = {}
    cells = 0
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        if last is not None and number > last:
            break
        if number > _LAST_ROW:
            raise LimitError(f"{context.source}: a sheet may have at most {_LAST_ROW:,} rows")
        if not values:
            continue
        cells += len(values)
        refuse_large_grid(number, cells, context)
        if values.count(None) < len(values):
            row = ["" if value is None else _text(value) for value in values]
            while row and not row[-1]:
                row.pop()
            if row:
                rows[number] = row
    return rows


def _text(value: object) -> str:
    if type(value) in (int, float):
        return Stored(value)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, str | int | datetime.time | datetime.timedelta):
        return str(value).strip()
    return "=formula"
