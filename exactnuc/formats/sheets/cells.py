"""The game or the payoff among the cells of a sheet."""

import re
from dataclasses import dataclass

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.formats.gaps import BLANK_ENTRY, first_gap, may_have_lost_one
from exactnuc.formats.label_sets import are_whole
from exactnuc.formats.numerals import (
    SHEET,
    Uncalculated,
    is_numeral,
    is_title,
    not_a_number,
    plain_numerals,
)
from exactnuc.formats.sheets.blocks import Block, blocks_of, cell_name, named_block
from exactnuc.formats.sheets.delimited import tabulated
from exactnuc.formats.sheets.grids import Grid

_LAST_COLUMN = 1 << 14


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    hidden_rows: frozenset[int]
    #: From 0.
    hidden_columns: frozenset[int]


def sheet_contents(sheet: Sheet, context: ReadContext) -> Labelled | Listed:
    if (name := context.follow("range")) is not None:
        return _in_block(named_block(name, context), sheet, context)
    blocks = [] if context.seats else blocks_of(sheet.grid)
    if len(blocks) < 2:
        try:
            return _contents(sheet.grid, sheet, context)
        except InputError as error:
            if blocks and (halves := _touching(blocks[0], sheet, context)):
                raise _choose(f"{context.source}: two tables touch", halves, context) from error
            raise
    whole = [block for block in blocks if _is_whole(block, sheet, context)]
    if len(whole) > 1:
        raise _choose(
            f"{context.source}: {len(whole)} tables could hold the values", whole, context
        )
    stands_alone = bool(whole) and _stands_alone(whole[0], blocks, sheet.grid, context)
    attempt = context.attempt()
    try:
        contents = _contents(sheet.grid, sheet, attempt)
    except LimitError:
        raise
    except InputError as error:
        if stands_alone:
            return _in_block(whole[0], sheet, context)
        is_one_table = len({block.columns for block in blocks}) == 1
        if isinstance(error, PointerError) or is_one_table:
            raise
        raise _choose(f"{error}. The sheet has several tables", blocks, context) from error
    # Labels in one table must not be paired with the values of another.
    if stands_alone and not _is_just_a_spacer(whole[0], blocks, contents, context):
        return _in_block(whole[0], sheet, context)
    context.keep(attempt)
    return contents


def _touching(block: Block, sheet: Sheet, context: ReadContext) -> list[Block]:
    """The two whole tables that stand side by side in it, with no blank column between them."""
    columns = block.columns if len(block.rows) * len(block.columns) ** 2 < 1 << 18 else range(0)
    for cut in range(2, len(columns) - 1):
        halves = [Block(block.rows, columns[:cut]), Block(block.rows, columns[cut:])]
        if all(_is_whole(half, sheet, context) for half in halves):
            return halves
    return []


def _is_just_a_spacer(
    table: Block, blocks: list[Block], contents: Labelled | Listed, context: ReadContext
) -> bool:
    """Whether the other blocks are only more columns of the same rows, with no labels."""
    is_whole = isinstance(contents, Labelled) and are_whole(contents.labels, context)
    return is_whole and all(
        x is table or (x.rows == table.rows and len(x.columns) == 1) for x in blocks
    )


def _choose(cause: str, blocks: list[Block], context: ReadContext) -> PointerError:
    return PointerError(f"{cause}; {context.choose('range', ', '.join(map(str, blocks[:20])))}")


def _is_whole(block: Block, sheet: Sheet, context: ReadContext) -> bool:
    """Whether its labels are all there, even if it has several columns of values."""
    grid = block.of(sheet.grid)
    attempt = context.attempt()
    # A table with its labels across the top is turned, so its columns count its rows.
    others = [str(column + 1) for column in reversed(block.columns[-2:])] + ["2"]
    for column in (None, *others):
        if column is not None:
            attempt.pointers = {"column": column}
        try:
            rows = tabulated(grid, attempt)
        except PointerError:
            if "column" in context.pointers:
                return False
            continue
        except InputError:
            rows = None
        if rows is not None or column is None:
            return rows is not None and len(rows.labels) > 1 and are_whole(rows.labels, context)
    return False


def _stands_alone(table: Block, blocks: list[Block], grid: Grid, context: ReadContext) -> bool:
    """The first rows of a game are a whole game too, so no other block may carry it on."""
    if context.players is not None:
        return True
    own = table.of(grid).rows
    words = {word for row in own[1:] for word in re.findall(r"\w+", next(filter(None, row)))}
    below = [x.of(grid).rows for x in blocks if x is not table and x.columns == table.columns]
    if context.sparse and below:
        return False
    cells = (cell for x in blocks if x is not table for row in x.of(grid).rows for cell in row)
    has_coalitions = any(
        re.search(r"[+|,;&{]", cell) and not words.isdisjoint(re.findall(r"\w+", cell))
        for cell in cells
    )
    return not has_coalitions and 2 * sum(map(len, below)) < len(own)


def _in_block(block: Block, sheet: Sheet, context: ReadContext) -> Labelled | Listed:
    context.notes.append(f"range {block}")
    context.headings += block.titles(sheet.grid)
    outside = [k for k, number in enumerate(sheet.grid.numbers) if number not in block.rows]
    beside = Block(block.rows, range(_LAST_COLUMN)).of(sheet.grid)
    context.unread += sheet.grid.only(outside).unread() + beside.unread(block.columns)
    grid = block.of(sheet.grid)
    contents = _contents(grid, sheet, context)
    if isinstance(contents, Listed) and context.players is None:
        _refuse_blank_end(block, grid, contents, context)
    return contents


def _refuse_blank_end(block: Block, grid: Grid, listed: Listed, context: ReadContext) -> None:
    """The range was chosen to hold 2^n values, and the last is not there."""
    is_column = len(block.columns) == 1
    length = len(block.rows if is_column else block.columns)
    is_short = (
        grid.numbers[-1] < block.rows[-1] if is_column else len(grid.rows[-1]) < block.columns.stop
    )
    if is_short and length == len(listed.numbers) + 1 and may_have_lost_one(listed.numbers):
        raise context.error(f"cell {cell_name(block.rows[-1], block.columns[-1])}", BLANK_ENTRY)


def _contents(grid: Grid, sheet: Sheet, context: ReadContext) -> Labelled | Listed:
    try:
        rows = tabulated(grid, context)
    except InputError as error:
        if isinstance(error, PointerError):
            raise
        _refuse_uncalculated(grid, context)
        raise
    if rows is not None and any(isinstance(label, Uncalculated) for label in rows.labels):
        _refuse_uncalculated(grid, context)
    return rows or Listed(_list_in(grid, sheet, context))


def _refuse_uncalculated(grid: Grid, context: ReadContext) -> None:
    for number, row in zip(grid.numbers, grid.rows, strict=True):
        for column, cell in enumerate(row):
            if isinstance(cell, Uncalculated):
                raise not_a_number(cell, f"cell {cell_name(number, column)}", context)


def _list_in(grid: Grid, sheet: Sheet, context: ReadContext) -> list[str]:
    """The one row or one column of values, below any titles."""
    _refuse_uncalculated(grid, context)
    rows = [
        [(number, column, cell) for column, cell in enumerate(row) if cell]
        for number, row in zip(grid.numbers, grid.rows, strict=True)
    ]
    start = 0
    for row in rows:
        texts = [cell for _, _, cell in row]
        if not is_title(texts[0]) or sum(map(is_numeral, texts)) > 1:
            break
        context.headings.append(" ".join(texts))
        start += 1
    entries = [entry for row in rows[start:] for entry in row]
    if not entries:
        raise context.no_values()
    is_row = len(rows) == start + 1
    if is_row and is_title(entries[0][2]):
        context.headings.append(entries.pop(0)[2])
    for row in () if is_row else rows[start:]:
        if len(row) > 1 or row[0][1] != entries[0][1]:
            raise context.error(
                f"row {row[0][0]}",
                "expected one row or one column of values, or labels beside them, but found "
                + quoted(", ".join(cell for _, _, cell in row)),
            )

    def place(position: int) -> str:
        number, column, _ = entries[0]
        return "cell " + (cell_name(number, position) if is_row else cell_name(position, column))

    positions = [column if is_row else number for number, column, _ in entries]
    cells = [cell for _, _, cell in entries]
    numerals = plain_numerals(cells, lambda index: place(positions[index]), context, SHEET)
    if (gap := first_gap(positions, numerals, context, strict=True)) is not None:
        raise context.error(place(gap), BLANK_ENTRY)
    hidden = (sheet.hidden_columns if is_row else sheet.hidden_rows).intersection(positions)
    if hidden and context.fits(len(positions) - len(hidden)):
        raise context.error(
            place(min(hidden)),
            "this value is hidden, and may be no part of the list; show or delete it",
        )
    return numerals
