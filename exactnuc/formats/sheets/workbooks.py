"""One sheet of an .xlsx workbook, as a grid of text."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.formats.contents import FileFormat, InputFile, Labelled, Listed, ReadContext
from exactnuc.formats.numerals import (
    SHEET,
    Stored,
    Uncalculated,
    is_numeral,
)
from exactnuc.formats.sheets.cells import Sheet, sheet_contents
from exactnuc.formats.sheets.grids import Grid, refuse_large_grid

MAX_UNPACKED_BYTES = 128 << 20
_LAST_ROW = 1 << 20
# A program that cannot calculate saves 0 for each formula, and leaves one of these marks.
_NOT_CALCULATED = re.compile(
    rb"""fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false)"""
)
# Excel saves a carriage return in a cell as _x000D_, and openpyxl leaves it so.
_ESCAPED_SPACE = re.compile(r"_x000[9A-D]_")
_EMPTY_TEXT = " "  # no cell's own text, as that is stripped
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col) ([^>]{0,500}?hidden=["'](?:1|true)[^>]{0,500})""")


def _read(file: InputFile, context: ReadContext) -> Labelled | Listed:
    return sheet_contents(_sheet(file.content, context), context)


WORKBOOK = FileFormat(lambda file: file.content.startswith(b"PK\x03\x04"), _read, has_sheets=True)


def _sheet(content: bytes, context: ReadContext) -> Sheet:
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
            return _chosen(content, context.follow("sheet"), context)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(
            f"{context.source}: this is not a readable .xlsx workbook ({quoted(error, 80)}); "
            "save it as .xlsx or CSV"
        ) from error


def _chosen(content: bytes, sheet: str | None, context: ReadContext) -> Sheet:
    from openpyxl.reader.excel import ExcelReader

    def opened(*, results: bool) -> Any:
        reader = ExcelReader(
            io.BytesIO(content), read_only=True, data_only=results, keep_links=False
        )
        reader.read()
        return reader

    reader = opened(results=False)
    book = reader.wb
    titles: list[str] = [page.title for page in book.worksheets]
    if not titles and b"purl.oclc.org/ooxml" in reader.archive.read("_rels/.rels"):
        raise InputError(
            f"{context.source}: this is a Strict Open XML workbook; save it as an ordinary Excel "
            "workbook, or as CSV"
        )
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
        choices = ", ".join(quoted(title, 200) for title in wanted[:20])
        raise InputError(
            f"{context.source}: several sheets have numbers; {context.choose('sheet', choices)}"
        )
    title = wanted[0]
    rows = _rows(book[title], context)
    if any(cell.startswith("=") for row in rows.values() for cell in row):
        stale = _NOT_CALCULATED.search(reader.archive.read(reader.parser.workbook_part_name))
        results = _rows(opened(results=True).wb[title], context, results=True)
        rows = {
            number: filled
            for number, row in rows.items()
            if (filled := _with_results(row, results.get(number, []), is_stale=bool(stale)))
        }
    context.headings.append(title)
    if len(titles) > 1:
        context.notes.append(f"sheet {quoted(title)}")
    part = next(link.target for page, link in reader.parser.find_sheets() if page.name == title)
    grid = Grid(list(rows.values()), list(rows), SHEET, "row")
    return Sheet(grid, *_hidden(reader.archive.read(part)))


def _with_results(row: list[str], results: list[str], *, is_stale: bool) -> list[str]:
    """A formula stands for its saved result. Text that starts with = is its own result."""
    placeholders = ("", "0", "0.0", _EMPTY_TEXT) if is_stale else ("",)
    for column, cell in enumerate(row):
        result = results[column] if column < len(results) else ""
        if cell.startswith("="):
            saved = "" if result == _EMPTY_TEXT else result
            row[column] = Uncalculated(cell) if result in placeholders else saved
    return _trimmed(row)


def _trimmed(row: list[str]) -> list[str]:
    while row and not row[-1]:
        row.pop()
    return row


def _hidden(sheet: bytes) -> tuple[frozenset[int], frozenset[int]]:
    """The hidden rows from 1, and columns from 0. openpyxl skips them when it only reads."""
    rows: set[int] = set()
    columns: set[int] = set()
    for tag, text in _HIDDEN.findall(sheet) if b"hidden" in sheet else ():
        numbers = {name: int(x) for name, x in re.findall(rb"""(\w+)=["']([0-9]{1,7})["']""", text)}
        if tag == b"row":
            rows.add(numbers.get(b"r", 0))
        else:
            columns.update(range(numbers.get(b"min", 1) - 1, min(numbers.get(b"max", 0), 1 << 14)))
    return frozenset(rows), frozenset(columns)


def _has_numbers(page: Any, context: ReadContext) -> bool:
    rows = _rows(page, context, last=200).values()
    return any(is_numeral(cell) or cell.startswith("=") for row in rows for cell in row)


def _rows(
    page: Any, context: ReadContext, last: int | None = None, *, results: bool = False
) -> dict[int, list[str]]:
    page.reset_dimensions()  # some writers state a wrong size
    rows = {}
    cells = 0
    for number, values in enumerate(page.iter_rows(values_only=not results), 1):
        if last is not None and number > last:
            break
        if number > _LAST_ROW:
            raise LimitError(f"{context.source}: a sheet may have at most {_LAST_ROW:,} rows")
        if not values:
            continue
        cells += len(values)
        refuse_large_grid(number, cells, context)
        if results:
            rows[number] = list(map(_result, values))
        elif values.count(None) < len(values) and (row := _trimmed(list(map(_text, values)))):
            rows[number] = row
    return rows


def _result(cell: Any) -> str:
    """A formula that returns "" has no value, like one never calculated, but its type is text."""
    return _text(cell.value) or (_EMPTY_TEXT if cell.data_type in ("s", "str") else "")


def _text(value: object) -> str:
    if value is None:
        return ""
    if type(value) in (int, float):
        return Stored(value)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, str | int | datetime.time | datetime.timedelta):
        return _ESCAPED_SPACE.sub(" ", str(value)).strip()
    return "=formula"
