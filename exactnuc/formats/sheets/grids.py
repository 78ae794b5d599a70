"""Text cut into rows of cells: CSV, TSV, Markdown tables and aligned columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from exactnuc.base.errors import InputError, LimitError
from exactnuc.formats.contents import ReadContext, Unit
from exactnuc.formats.numerals import is_numeral
from exactnuc.games.labels.labels import Unread
from exactnuc.games.labels.rows import MAX_ROW_PLAYERS

MAX_ROWS = (1 << MAX_ROW_PLAYERS) + 1_000
MAX_CELLS = 1 << 25

_GAP, _SPACE, LAST_SPACE = "  ", " ", "last space"
_SEPARATORS = ("\t", ";", ",", "|", _GAP, _SPACE, LAST_SPACE)
_DECLARED = re.compile(r'\s*+"?sep=([^\n])"?[,;\t]*+\n')
_RULE = re.compile(r"[-=+|: ]*+")
_WORD = re.compile(r'"[^"]*+"|(?:[(\[{][^()\[\]{}]*+[)\]}]|\S)++')
_EMPHASIS = re.compile(r"^ *(\*\*?|`)([^*`]+)\1 *$")
_FORMULA_GUARD = re.compile(r"'(?=[-=+@'])")
_SAMPLE_CHARACTERS = 1 << 16


@dataclass(frozen=True)
class Grid:
    """Rows that are not blank, with the number that each has in its file."""

    rows: list[list[str]]
    numbers: list[int]
    separator: str = ""
    unit: Unit = "line"

    def only(self, indexes: Sequence[int]) -> "Grid":
        rows, numbers = [self.rows[k] for k in indexes], [self.numbers[k] for k in indexes]
        return Grid(rows, numbers, self.separator, self.unit)

    def unread(self, used: Container[int] = ()) -> list[Unread]:
        """The first rows that have a number outside the `used` columns, which count from 0."""
        found = []
        for number, row in zip(self.numbers[:200], self.rows, strict=False):
            cells = [cell for k, cell in enumerate(row) if cell and k not in used]
            if any(map(is_numeral, cells)):
                found.append(Unread(f"{self.unit} {number}", cells[0] if cells[1:] else ""))
        return found


def grids(text: str, context: ReadContext) -> Iterator[Grid]:
    """The text cut at each separator that gives columns, the most regular first."""
    if declared := _DECLARED.match(text):
        rest = "\n" * declared[0].count("\n") + text[declared.end() :]
        yield _grid(rest, declared[1] if declared[1] != '"' else ",", context)
        return
    if text.count("\n") > 2 * MAX_ROWS:
        return
    sample = text
    if len(text) > _SAMPLE_CHARACTERS:
        sample = text[: text.find("\n", _SAMPLE_CHARACTERS) + 1 or len(text)]
        if "\n" not in sample.strip() and len(sample) > 2 * _SAMPLE_CHARACTERS:
            return
    scores = {separator: _regularity(sample, separator) for separator in _SEPARATORS}
    for separator in sorted(_SEPARATORS, key=lambda separator: -scores[separator]):
        if scores[separator]:
            yield _grid(text, separator, context)


def _regularity(sample: str, separator: str) -> int:
    """How many rows have a number in them, and the usual count of cells."""
    try:
        rows = [cells for _, cells in islice(_rows(sample, separator), 200)]
    except csv.Error:
        return 0
    if separator == _GAP:  # R leaves just one space before a column's widest number
        rows = [cells for cells in rows if not any(map(_has_several_numbers, cells))]
    widths = Counter(
        len(cells)
        for cells in rows
        if len(cells) > 1 and any(map(is_numeral, cells[-30:] + cells[:1]))
    )
    return max(widths.values(), default=0)


def _has_several_numbers(cell: str) -> bool:
    words = cell.split()
    return len(words) > 1 and "." in cell and all(map(is_numeral, words)) and not is_numeral(cell)


def _grid(text: str, separator: str, context: ReadContext) -> Grid:
    rows: list[list[str]] = []
    numbers: list[int] = []
    count = 0
    try:
        for number, cells in _rows(text, separator):
            rows.append(cells)
            numbers.append(number)
            count += len(cells)
            refuse_large_grid(len(rows), count, context)
    except csv.Error as error:
        line = numbers[-1] + 1 if numbers else 1
        raise InputError(f"{context.source}, line {line}: a quote is not closed") from error
    return Grid(rows, numbers, separator)


def refuse_large_grid(rows: int, cells: int, context: ReadContext) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise LimitError(
            f"{context.source}: a table may have at most {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
        )


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator in ("|", _GAP, _SPACE, LAST_SPACE):
        for number, line in enumerate(io.StringIO(text), 1):
            if (line := line.strip()) and not (len(line) > 2 and _RULE.fullmatch(line)):
                cells = [cell.strip().strip('"') for cell in _cut(line, separator)]
                if any(cells):
                    yield number, cells
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    for cells in reader:
        cells = _rejoined([_unguarded(cell.strip()) for cell in cells], separator)
        if any(cells):
            yield number, cells
        number = reader.line_num + 1


def spaced_cells(line: str) -> list[str]:
    """The words of a line, where brackets and quotes hold a word together."""
    return [cell.strip('"') for cell in _WORD.findall(line)]


def _cut(line: str, separator: str) -> list[str]:
    if separator == "|":
        cells = line.removeprefix("|").removesuffix("|").split("|")
        return (
            [_EMPHASIS.sub(r"\2", cell) for cell in cells] if "*" in line or "`" in line else cells
        )
    if separator == _GAP:
        return re.split(r"\s{2,}", line)
    return _WORD.findall(line) if separator == _SPACE else line.rsplit(maxsplit=1)


def _unguarded(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running =1+1, and is no part of the name."""
    return cell[1:] if cell[:1] == "'" and _FORMULA_GUARD.match(cell) else cell


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """Put {1,2} together again, where it was written without quotes."""
    if len(cells) < 3 or not any(cell[-1:] in (")", "]", "}") for cell in cells):
        return cells
    groups: list[list[str]] = []
    depth = 0
    for cell in cells:
        if depth > 0:
            groups[-1].append(cell)
        else:
            groups.append([cell])
        depth = max(0, depth + sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}")))
    return cells if depth else [separator.join(group) for group in groups]
