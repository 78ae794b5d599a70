"""Rows of coalition and value, or of player and share, out of a grid of cells."""

import re

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import parse_rational
from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError, adds_up, readable
from exactnuc.formats.contents import Labelled, ReadContext, on_lines
from exactnuc.formats.label_sets import are_labels
from exactnuc.formats.numerals import SHEET, is_numeral, plain_numerals
from exactnuc.formats.shares import other_rows
from exactnuc.formats.sheets.across import across, transposed
from exactnuc.formats.sheets.columns import (
    GridBody,
    GridColumn,
    columns_of,
    is_bookkeeping,
    pointed_column,
    value_column,
)
from exactnuc.formats.sheets.grids import Grid
from exactnuc.formats.sheets.parts import joined_parts
from exactnuc.games.labels.headings import LABEL_HEADING, MASK_HEADING, VALUE_HEADING
from exactnuc.games.labels.labels import are_numbered, clean_name, is_whole_game
from exactnuc.games.labels.strays import is_unlike_a_player, skipped_in_doubt, stray_rows
from exactnuc.games.labels.summaries import TOTAL
from exactnuc.games.players import player_names

_IN = {"1", "1.0", "true", "x", "yes", "y", "✓"}
_OUT = {"0", "0.0", "false", "", "no", "n"}
_SAMPLE_ROWS = 2_000


def labelled_rows(grid: Grid, context: ReadContext) -> Labelled | None:
    """The grid's rows, or None if it is only a list of numbers that runs over several lines."""
    grid = transposed(grid, context) or _without_total(joined_parts(grid, context), context)
    if "column" not in context.pointers and (
        found := across(grid, context) or _ragged(grid, context)
    ):
        return found
    table = columns_of(grid, context)
    if table is None:
        return None
    values = pointed_column(table, context)
    if context.players is None and (members := _member_columns(table, values)):
        return _by_membership(table, members, values, grid, context)
    labels = _label_column(table, values, grid, context)
    if _has_no_labels(labels, values, table, context):
        numerals = _values_beside([], values, table, grid, context)
        counts = [str(k) for k in range(1, len(numerals) + 1)]
        return Labelled(context.players or counts, numerals, table.place)
    if labels is None:
        return None
    if remarks := _remarks(labels, table, context):
        context.headings += [
            labels.cells[k] for k in remarks if k < len(labels.cells) - len(remarks)
        ]
        position = table.columns.index(labels)
        chosen = None if values is None else table.columns.index(values)
        table = table.without(remarks)
        labels, values = table.columns[position], None if chosen is None else table.columns[chosen]
    numerals = _values_beside([labels], values, table, grid, context)
    are_masks = bool(MASK_HEADING.fullmatch(labels.heading))
    return Labelled(labels.cells, numerals, table.place, are_masks=are_masks)


def _has_no_labels(
    labels: GridColumn | None, values: GridColumn | None, table: GridBody, context: ReadContext
) -> bool:
    """Whether the columns are lists side by side, each under a heading."""
    if not all(x.heading and x.is_numeric for x in table.columns):
        return False
    if labels and (LABEL_HEADING.fullmatch(labels.heading) or all(map(str.isdigit, labels.cells))):
        return False
    is_wanted = values is not None or context.players is not None
    return is_wanted and context.fits(len(table.columns[0].cells))


def _remarks(labels: GridColumn, table: GridBody, context: ReadContext) -> list[int]:
    """The rows beside a whole game or payoff that hold no value, such as "in the core, yes"."""
    others = [column for column in table.columns if column is not labels and column.is_numeric]
    spoilt = {
        k: cell
        for x in others
        if not x.is_percent or len(others) == 1
        for k, cell in enumerate(x.cells)
        if not is_numeral(cell) or (cell[-1] == "%" and not x.is_percent)
    }
    if context.players is not None:
        skipped = [
            k
            for k in other_rows(labels.cells, context.players)
            if not any(is_numeral(x.cells[k]) for x in others)
            or (k in spoilt and is_unlike_a_player(labels.cells[k], context.players))
        ]
    else:
        strays, coalitions = stray_rows(labels.cells) if spoilt else ([], [])
        players = {name for members in coalitions for name in members}
        skipped = [
            k
            for k in strays
            # A word where a value should be makes the row a header.
            if k in spoilt
            and not re.match(r"[^\W\d]", spoilt[k])
            and is_unlike_a_player(labels.cells[k], players)
        ]
    context.notes += [f"skipped the row {quoted(labels.cells[k])}" for k in skipped]
    return skipped


def _values_beside(
    labels: list[GridColumn],
    values: GridColumn | None,
    table: GridBody,
    grid: Grid,
    context: ReadContext,
) -> list[str]:
    others = [column for column in table.columns if column not in labels]
    extra = (
        []
        if context.players is None or not labels
        else other_rows(labels[0].cells, context.players)
    )
    try:
        values = values or value_column(others, extra, context)
    except PointerError:
        for column in others:  # or the user would be asked to choose half of a number
            _refuse_spill(table, column, grid, context)
        raise
    _refuse_spill(table, values, grid, context)
    used = [x.number - 1 for x in table.columns if x in (values, *labels) or is_bookkeeping(x)]
    context.unread += grid.only(range(len(grid.rows))[-len(values.cells) :][:200]).unread(used)
    return plain_numerals(values.cells, table.place, context, grid.separator)


def _without_total(grid: Grid, context: ReadContext) -> Grid:
    """Drop a last row of totals. If it was the grand coalition, that is then reported missing."""
    label = next(cell for cell in grid.rows[-1] if cell)
    if not TOTAL.fullmatch(label) or len(grid.rows) < 3 or context.sparse:
        return grid
    if label in (context.players or ()) or any(label in "".join(row) for row in grid.rows[-9:-1]):
        return grid
    context.notes.append(f"skipped the row {quoted(label)}")
    *above, last = grid.rows
    context.unread += grid.only([len(above)]).unread()  # it may be the missing v(N)
    totals = [
        (parse_rational(numerals[-1], context.source), numerals[:-1])
        for k, cell in enumerate(last)
        if is_numeral(cell)
        and (column := [row[k] for row in above if row[k:] and is_numeral(row[k])])
        and not {*column} <= {"0", "1"}  # a total of flags counts them
        and (numerals := readable([*column, cell], context))
    ]
    # A total may be v(N) too, or what the players have alone.
    if totals and not any(
        total == context.total or adds_up(part, total)
        for total, column in totals
        for part in (column[-1:], column[: len(column).bit_length()], column)
    ):
        context.doubts.append(f"{grid.unit} {grid.numbers[-1]}: {skipped_in_doubt(label)}")
    return grid.only(range(len(above)))


def _ragged(grid: Grid, context: ReadContext) -> Labelled | None:
    """Rows such as 1,2,9: each member in a cell of its own, and then the value."""
    if context.players is not None:
        return None
    filled = [[cell for cell in row if cell] for row in grid.rows[:_SAMPLE_ROWS]]
    start = next((k for k, row in enumerate(filled) if len(row) > 1 and is_numeral(row[-1])), 0)
    if len({len(row) for row in filled[start:]}) < 2 or min(map(len, filled[start:])) != 2:
        return None
    if any(len(set(row[:-1])) < len(row) - 1 for row in filled[start:]):
        return None
    rows = [[cell for cell in row if cell] for row in grid.rows[start:]]
    labels = [tuple(map(clean_name, row[:-1])) for row in rows]
    names = {name for label in labels for name in label}
    if not is_whole_game(labels):
        # With rows left out, a decimal comma could pass for one more member.
        uniform = are_numbered([*names]) or not any(map(is_numeral, names))
        plain = not any(re.search("[+|,;&]", name) for name in names)
        if not (uniform and plain and are_labels(labels, context)):
            return None
        if context.sparse and (start or (grid.separator == "," and are_numbered([*names]))):
            raise context.error(
                f"{grid.unit} {grid.numbers[start]}",
                'the rows differ in length; put each coalition in quotes, as in "1,2",9',
            )
    context.headings += [" ".join(row) for row in filled[:start]]
    place = on_lines(grid.numbers[start:], grid.unit)
    values = plain_numerals([row[-1] for row in rows], place, context, grid.separator)
    return Labelled(labels, values, place)


def _member_columns(table: GridBody, values: GridColumn | None) -> list[GridColumn]:
    """The players' 0/1 columns, if the table has them."""
    flags = [column for column in table.columns if column is not values and _holds_flags(column)]
    others = [column for column in table.columns if column not in flags]
    if len(flags) > 1 and not values and not any(_may_hold_values(x, table) for x in others):
        # A simple game's values are 0 or 1 too.
        headed = [x for x in flags if len(x.heading) > 1 and VALUE_HEADING.fullmatch(x.heading)]
        flags = [flag for flag in flags if flag is not (headed or flags)[-1]]
    rows = len(table.columns[0].cells)
    if len(flags) < 2 and not (flags and table.has_header and rows <= 2 and len(others) < 2):
        return []
    if any(LABEL_HEADING.fullmatch(column.heading) for column in others + flags[:1] * (rows <= 2)):
        return []
    if not table.has_header:
        distinct = set(zip(*(flag.cells for flag in flags), strict=True))
        if len(distinct) < rows or 1 << len(flags) > 2 * rows:
            return []
    return flags


def _may_hold_values(column: GridColumn, table: GridBody) -> bool:
    is_index = column is table.columns[0] and column.is_index
    return bool(VALUE_HEADING.fullmatch(column.heading)) or (column.is_numeric and not is_index)


def _holds_flags(column: GridColumn) -> bool:
    """One spoilt cell in a long column should get its own message."""
    sample = column.cells[:_SAMPLE_ROWS]
    strays = [cell for cell in sample if cell.casefold() not in _IN | _OUT]
    return not strays or (len(strays) == 1 and len(sample) > 6 and not is_numeral(strays[0]))


def _by_membership(
    table: GridBody,
    members: list[GridColumn],
    values: GridColumn | None,
    grid: Grid,
    context: ReadContext,
) -> Labelled:
    headings = [clean_name(column.heading) for column in members]
    if len(members) > 1 and not any(headings[1:]):  # a title above the first column is no name
        context.headings.append(headings[0])
        headings = []
    try:
        names = player_names(headings if any(headings) else None, len(members))
    except InputError as error:
        raise InputError(f"{context.source}, the header: {error}") from error
    for column in members:
        if strays := {cell for cell in set(column.cells) if cell.casefold() not in _IN | _OUT}:
            row = min(map(column.cells.index, strays))
            raise context.error(table.place(row), f"{quoted(column.cells[row])} is not 0 or 1")
    labels = [
        tuple(name for name, flag in zip(names, row, strict=True) if flag.casefold() in _IN)
        for row in zip(*(column.cells for column in members), strict=True)
    ]
    numerals = _values_beside(members, values, table, grid, context)
    players = tuple(sorted(names, key=int)) if are_numbered(names) else names
    return Labelled(labels, numerals, table.place, players)


def _label_column(
    table: GridBody, values: GridColumn | None, grid: Grid, context: ReadContext
) -> GridColumn | None:
    columns = table.columns
    free = [column for column in columns if column is not values]
    first = free[0]
    headed = [column for column in free if LABEL_HEADING.fullmatch(column.heading)]
    if values:  # of two tables side by side, they belong to the one whose labels they follow
        headed.sort(key=lambda column: column.number != values.number - 1)
    words = [column for column in free if column.is_words]
    others = [
        column
        for column in free
        if not VALUE_HEADING.fullmatch(column.heading)
        and any(other.is_numeric for other in columns if other is not column)
    ]
    if not table.has_header and not words:
        # Numbers alone may be a list. Labels must then come first, beside one column of values.
        if len(columns) != 2 or len(first.cells) < 2 or not all(columns[1].cells):
            return None
        if grid.separator == "," and any(re.match("0[0-9]", cell) for cell in columns[1].cells):
            return None  # 1,05 is one number
        others = [first]
        _refuse_decimal_comma(table, grid, context)
    if words and context.players is not None and not are_numbered(context.players):
        others = []  # a row's number must not overrule a misspelt name
    for column in headed + words + sorted(others, key=lambda column: column.counts_rows):
        if are_labels(column.cells, context):
            return column
    masks = [column for column in free if MASK_HEADING.fullmatch(column.heading)]
    # Words that repeat themselves, such as a scenario's name, tell no rows apart.
    if masks and all(len(set(x.cells)) < len(x.cells) for x in headed + words):
        return masks[0]
    if headed or (words and len(first.cells) > 1):
        return (headed or words)[0]
    if first.counts_rows and len(first.cells) > 1:
        return first
    # Words between spaces may be a title above a list, but words between commas are a header.
    is_header = grid.separator in (SHEET, ",", ";", "\t") and all(x.heading for x in columns)
    return others[0] if others and is_header else None


def _refuse_decimal_comma(table: GridBody, grid: Grid, context: ReadContext) -> None:
    """A few lines such as 0,5 and 1,75 may be numbered values, or decimals."""
    first, second = table.columns
    named = context.players is not None and set(first.cells) == set(context.players)
    few = len(first.cells) <= 4 or context.players is not None
    digits = grid.separator == "," and all(map(str.isdigit, second.cells))
    if digits and few and first.counts_rows and not named and not context.sparse:
        raise context.error(
            table.place(0), "the comma may be a decimal one; add a header, or write decimal points"
        )


def _refuse_spill(table: GridBody, values: GridColumn, grid: Grid, context: ReadContext) -> None:
    """In A,3,5 under a header of two, the 5 may be the rest of the value."""
    position = table.columns.index(values)
    for column in table.columns[position + 1 : position + 2]:
        are_apart = grid.separator in (";", "\t", "|") or any(
            "." in cell for cell in column.cells[:200] + values.cells[:200]
        )
        if not column.heading and grid.unit == "line" and not (are_apart and all(column.cells)):
            for row, cell in enumerate(column.cells):
                if cell[:1].isdigit() and not column.counts_rows:
                    raise context.error(
                        table.place(row),
                        f"{quoted(cell)} follows the value; put a number with a comma or a "
                        "space in it between quotes",
                    )
