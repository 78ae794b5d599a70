"""A column of names and a column of seats, out of a grid of cells."""

import re

from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError
from exactnuc.formats.contents import Labelled, ReadContext, on_lines
from exactnuc.formats.numerals import has_words, is_numeral, plain_numerals
from exactnuc.formats.sheets.columns import GridBody, GridColumn, pointed_column
from exactnuc.formats.sheets.grids import Grid
from exactnuc.games.labels.headings import column_choices

_NAME_HEADING = re.compile(
    r"names?|part(?:y|ies)|countr(?:y|ies)|(?:member )?states?|members?|players?|groups?"
    r"|shareholders?|voters?",
    re.I,
)
_SEAT_HEADING = re.compile(r"seats?|votes?|weights?|shares", re.I)
_YEAR = re.compile(r"(?:19|20)\d\d")


def seat_rows(grid: Grid, context: ReadContext) -> Labelled:
    """Every row below the header is a player, so that none is lost to a spoilt cell."""
    if len(grid.rows) == 2 and _runs_across(*grid.rows):
        seats_across = plain_numerals(grid.rows[1], _in_column, context, grid.separator)
        return Labelled(grid.rows[0], seats_across, _in_column)
    table = _table(grid, context)
    seats = pointed_column(table, context) or _seat_column(table, context)
    others = [column for column in table.columns if column is not seats]
    headed = [column for column in others if _NAME_HEADING.fullmatch(column.heading)]
    words = [column for column in others if not column.is_numeric]
    names = (headed or words or others)[0]
    if len(others) > 1:
        context.notes.append(f"names from column {quoted(names.heading or names.number)}")
    numerals = plain_numerals(seats.cells, table.place, context, grid.separator)
    return Labelled(names.cells, numerals, table.place)


def _runs_across(names: list[str], seats: list[str]) -> bool:
    return len(names) == len(seats) and all(map(is_numeral, seats)) and all(map(has_words, names))


def _in_column(index: int) -> str:
    return f"column {index + 1}"


def _table(grid: Grid, context: ReadContext) -> GridBody:
    start = next((k for k, row in enumerate(grid.rows) if sum(map(bool, row)) > 1), None)
    if start is None:
        raise context.no_values()
    context.notes += [f"skipped the title {quoted(''.join(row))}" for row in grid.rows[:start]]
    first = grid.rows[start]
    width = len(first)
    has_header = _is_header(first, f"{grid.unit} {grid.numbers[start]}", context)
    body, place = (
        grid.rows[start + has_header :],
        on_lines(grid.numbers[start + has_header :], grid.unit),
    )
    for index, row in enumerate(body):
        if grid.unit == "line" and any(row[width:]):
            raise context.error(
                place(index),
                "this row has more cells than the first; put a name or a number with a comma in "
                "it between quotes",
            )
    columns = [
        GridColumn(first[k] if has_header and k < width else "", cells, k + 1)
        for k in range(max(map(len, body), default=0))
        if any(cells := [row[k] if k < len(row) else "" for row in body])
    ]
    if len(columns) < 2:
        raise context.no_values()
    return GridBody(columns, has_header, place)


def _is_header(row: list[str], place: str, context: ReadContext) -> bool:
    numbers = [cell for cell in row if is_numeral(cell)]
    if any(_NAME_HEADING.fullmatch(cell) for cell in row) and all(map(_YEAR.fullmatch, numbers)):
        return True
    if not numbers:
        context.notes.append(f"the header is {quoted(', '.join(filter(None, row)))}")
    elif all(map(_YEAR.fullmatch, numbers)):
        raise context.error(
            place,
            f"{quoted(numbers[0])} may be a year that heads the column, or a number of seats; "
            "start the table with a header whose first cell is 'name'",
        )
    return not numbers


def _seat_column(table: GridBody, context: ReadContext) -> GridColumn:
    headed = [column for column in table.columns if _SEAT_HEADING.fullmatch(column.heading)]
    numeric = [column for column in table.columns if column.is_numeric] or table.columns[-1:]
    if percentages := [column for column in numeric if column.is_percent]:
        # They give way to a count of seats, but not to a rank or a year.
        numeric = [
            x
            for x in numeric
            if x not in percentages
            and (x in headed or not (x.counts_rows or all(map(_YEAR.fullmatch, x.cells))))
        ] or percentages
    if len(numeric) > 1:
        numeric = [
            column
            for column in numeric
            if column is not table.columns[0]
            or not (column.is_index or _NAME_HEADING.fullmatch(column.heading))
        ]
    # Seats and votes side by side are a choice, even if one of them is spoilt.
    found = [column for column in table.columns if column in headed or column in numeric]
    if len(found) > 1:
        choices = column_choices([x.heading for x in found], [x.number for x in found])
        raise PointerError(
            f"{context.source}: {len(found)} columns could be the seats; "
            + context.choose("column", choices)
        )
    return found[0]
