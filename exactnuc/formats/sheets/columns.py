"""A grid's header and body, and what each of its columns is for."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError, chosen_column
from exactnuc.formats.contents import ReadContext, on_lines
from exactnuc.formats.numerals import has_words, is_numeral
from exactnuc.formats.sheets.grids import Grid, refuse_large_grid
from exactnuc.games.labels.headings import (
    BOOKKEEPING_HEADING,
    LABEL_HEADING,
    VALUE_HEADING,
    column_choices,
    kind_said,
    named_column,
    names_values,
)
from exactnuc.games.labels.labels import Places
from exactnuc.games.players import MAX_PLAYERS

_INDEX_HEADING = re.compile(r"|#|index|id|no\.?|nr\.?|row|i|unnamed: 0", re.I)
_MAX_COLUMNS = 100
_MAX_TITLE_ROWS = 50
_SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class GridColumn:
    heading: str
    cells: list[str]
    #: From 1.
    number: int

    def _mostly(self, holds: Callable[[str], bool]) -> bool:
        sample = self.cells[:: 1 + len(self.cells) // _SAMPLE_ROWS]
        return 2 * sum(map(holds, sample)) > len(sample)

    @property
    def is_numeric(self) -> bool:
        """Mostly numbers: one bad cell should get its own message."""
        return self._mostly(is_numeral)

    @property
    def is_percent(self) -> bool:
        return self._mostly(lambda cell: cell.endswith("%"))

    @property
    def is_words(self) -> bool:
        return not self.is_numeric and self._mostly(has_words)

    @property
    def counts_rows(self) -> bool:
        """Whether it holds 0, 1, 2, … or 1, 2, 3, …; in any order, if headed as an index."""
        if not self.cells[0].isdigit():
            return False
        counts = ([str(first + k) for k in range(len(self.cells))] for first in (0, 1))
        if _INDEX_HEADING.fullmatch(self.heading):
            return any(set(self.cells) == set(count) for count in counts)
        return self.cells in counts

    @property
    def is_index(self) -> bool:
        return bool(_INDEX_HEADING.fullmatch(self.heading)) and self.counts_rows


@dataclass(frozen=True)
class GridBody:
    columns: list[GridColumn]
    has_header: bool
    place: Places

    def without(self, rows: Sequence[int]) -> "GridBody":
        kept = [k for k in range(len(self.columns[0].cells)) if k not in rows]
        columns = [replace(x, cells=[x.cells[k] for k in kept]) for x in self.columns]
        return GridBody(columns, self.has_header, lambda index: self.place(kept[index]))


def columns_of(grid: Grid, context: ReadContext) -> GridBody | None:
    """The columns below any titles and header, or None if there are not two of them."""
    rows = grid.rows
    width = max(map(len, rows), default=0)
    if width > _MAX_COLUMNS + MAX_PLAYERS * context.sparse:  # each player may have a column
        return None
    refuse_large_grid(len(rows), len(rows) * width, context)
    named = next((k for k, row in enumerate(rows[:_MAX_TITLE_ROWS]) if is_header(row)), None)
    if named is None and len(rows) > 2 and rows[0] == ["", *map(str, range(width - 1))]:
        named = 0  # pandas numbers the columns that have no name
    start = _body_start(rows, 0 if named is None else named + 1, context)
    if start is None:
        return None
    header = heading_row = _header(rows[:start])
    body = rows[start:]
    _refuse_rows_above(grid, start, context)
    context.unread += grid.only([k for k in range(start) if rows[k] is not header]).unread()
    # R and pandas print no heading above the row names.
    if (
        grid.separator.isspace()
        and all(len(row) == len(header) + 1 for row in body)
        and (any(map(VALUE_HEADING.fullmatch, header)) or _has_row_names(header, body, context))
    ):
        header = ["", *header]
    header = header + [""] * (width - len(header))
    columns = [
        GridColumn(header[k], cells, k + 1)
        for k in range(width)
        if any(cells := [row[k] if k < len(row) else "" for row in body])
        or header[k].casefold() in ("value", "nucleolus")
    ]
    if len(columns) < 2:
        return None
    context.headings += [" ".join(row) for row in rows[:start] if row is not heading_row]
    return GridBody(columns, sum(map(bool, header)) > 0, on_lines(grid.numbers[start:], grid.unit))


def _refuse_rows_above(grid: Grid, start: int, context: ReadContext) -> None:
    """A player and a value above the header are no title."""
    body = grid.rows[start : start + _SAMPLE_ROWS]
    names = {word for row in body for word in re.findall(r"\w+", row[0])}
    for number, row in zip(grid.numbers, grid.rows[:start], strict=False):
        if len(row) == len(body[0]) == 2 and row[0] in names and is_numeral(row[1]):
            raise context.error(
                f"{grid.unit} {number}",
                f"{quoted(', '.join(row))} stands above the header; give every part of the table "
                "the same header",
            )


def _has_row_names(header: list[str], body: list[list[str]], context: ReadContext) -> bool:
    """Whether a print-out's first column names the players, or counts the rows."""
    names = [row[0] for row in body]
    counts = [[str(first + k) for k in range(len(body))] for first in (0, 1)]
    return len(header) > 1 and (names in counts or set(names) == set(context.players or ()))


def is_header(row: Sequence[str]) -> bool:
    if any(LABEL_HEADING.fullmatch(cell) for cell in row) and len(row) > 1:
        are_years = len(row[0]) > 1 and all(re.fullmatch(r"(?:19|20)\d\d|.*%", x) for x in row[1:])
        return sum(map(bool, row)) > 1 and (are_years or not any(map(is_numeral, row)))
    ends = [cell for cell in row if cell]
    # Numbered players may head their columns.
    others = [cell for cell in ends if is_numeral(cell)]
    return (
        len(ends) > 1
        and (
            any(map(VALUE_HEADING.fullmatch, ends))
            or (not others and kind_said(ends[-1]) is not None)
        )
        and (not others or (len(others) == len(ends) - 1 > 1 and len(set(others)) == len(others)))
        and not (len(others) == 2 and is_numeral(ends[-1]))
    )


def _header(above: list[list[str]]) -> list[str]:
    """Of the rows above the body, the last that names the columns, or else the fullest."""
    named = [row for row in above if is_header(row)]
    full = [row for row in above if len(row) > 1 and any(row[1:])]
    if named or full:
        return max(reversed(named or full), key=lambda row: sum(map(bool, row)))
    return []


def _body_start(rows: list[list[str]], first: int, context: ReadContext) -> int | None:
    sample = rows[first : first + _SAMPLE_ROWS]
    numeric = Counter(k for row in sample for k, cell in enumerate(row) if is_numeral(cell))
    if not numeric:
        return None
    last = max(k for k, count in numeric.items() if 2 * count > max(numeric.values()))
    start = next(k for k, row in enumerate(sample) if len(row) > last and is_numeral(row[last]))
    too_few = len(sample) - start < len(context.players or ())
    # A row whose value is spoilt is still a row of the body, and must not pass for a title.
    for index in range(start):
        is_player = too_few and not set(context.players or ()).isdisjoint(sample[index][:last])
        if is_player or _belongs(sample[index], sample[start:], last):
            return first + index
    return first + start


def _belongs(row: list[str], body: list[list[str]], values: int) -> bool:
    """Whether the row's other cells are made of the same names as the body's."""
    if any(map(is_numeral, row)) and not any(map(has_words, row)):
        return True
    if len(row) < len(body[0]) - 1:
        return False
    filled = [(k, cell) for k, cell in enumerate(row) if cell and k != values]
    for k, cell in filled:
        column = [other[k] for other in body if k < len(other)]
        words = set(re.findall(r"\w+", " ".join(column)))
        letters = set("".join(column)) if any(len(other) == 1 for other in column) else set()
        own = set(re.findall(r"\w+", cell))
        if not own or not (own <= words or set(cell) <= letters):
            return False
    return bool(filled)


def pointed_column(table: GridBody, context: ReadContext) -> GridColumn | None:
    """The column that the user named."""
    if (name := context.follow("column")) is None:
        return None
    columns = table.columns
    found = named_column(name, [x.heading for x in columns], [x.number for x in columns])
    if found is None:
        numeric = [x for x in columns if x.is_numeric] or columns
        choices = column_choices([x.heading for x in numeric], [x.number for x in numeric])
        raise PointerError(
            f"{context.source}: there is not just one column {quoted(name)}; "
            + context.choose("column", choices)
        )
    column = columns[found]
    context.headings.append(column.heading)
    context.notes.append(f"values from column {quoted(column.heading or column.number)}")
    return column


def value_column(
    columns: list[GridColumn], extra_rows: list[int], context: ReadContext
) -> GridColumn:
    """The one column that holds the values: as the only one of numbers, or by its heading."""
    # A column headed as the values is not passed over for being spoilt.
    numeric = [x for x in columns if x.is_numeric or _is_spoilt(x, context)] or columns
    numeric = [x for x in numeric if not x.is_percent or _is_answer(x, context)] or numeric
    left = [x for x in numeric if not is_bookkeeping(x)] or numeric
    if not left:
        raise context.no_values()
    cells = ([cell for k, cell in enumerate(x.cells) if k not in extra_rows] for x in left)
    column = left[
        chosen_column([x.heading for x in left], [x.number for x in left], cells, context)
    ]
    context.headings.append(column.heading)
    if len(numeric) > 1 or (len(columns) > 1 and column.heading):
        context.notes.append(f"values from column {quoted(column.heading or column.number)}")
    return column


def _is_answer(column: GridColumn, context: ReadContext) -> bool:
    is_headed = column.heading.casefold() in ("nucleolus", "prenucleolus", "payoff", "allocation")
    return is_headed and context.players is not None


def _is_spoilt(column: GridColumn, context: ReadContext) -> bool:
    if context.players is not None:
        return column.heading.casefold() == "nucleolus"
    has_numbers = any(map(is_numeral, column.cells[:_SAMPLE_ROWS]))
    return names_values(column.heading) and (has_numbers or column.heading.casefold() == "value")


def is_bookkeeping(column: GridColumn) -> bool:
    if VALUE_HEADING.fullmatch(column.heading):
        return False
    return column.counts_rows or bool(BOOKKEEPING_HEADING.fullmatch(column.heading))
