"""Rectangles of a sheet: the one that the user names, and those that blank lines set apart."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.numerals import is_numeral
from exactnuc.formats.sheets.grids import Grid

_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})?:\$?([A-Z]{1,3})\$?([0-9]{1,7})?", re.I)
_LAST_ROW = 1 << 20


def cell_name(row: int, column: int) -> str:
    """Rows count from 1, and columns from 0."""
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column + 1)}{row}"


@dataclass(frozen=True)
class Block:
    rows: range
    columns: range

    def __str__(self) -> str:
        corners = ((self.rows[end], self.columns[end]) for end in (0, -1))
        return ":".join(cell_name(*corner) for corner in corners)

    def of(self, grid: Grid) -> Grid:
        """Its cells, each in the column where it was."""
        start, stop = self.columns.start, self.columns.stop
        inside = grid.only(
            [
                k
                for k, row in enumerate(grid.rows)
                if grid.numbers[k] in self.rows and any(row[start:stop])
            ]
        )
        return replace(inside, rows=[[""] * start + row[start:stop] for row in inside.rows])

    def titles(self, grid: Grid) -> list[str]:
        """The words above it, back to the last row with a number."""
        found: list[str] = []
        for row in reversed(Block(range(self.rows.start), self.columns).of(grid).rows):
            if any(map(is_numeral, row)):
                break
            found.append(" ".join(row))
        return found


def named_block(name: str, context: ReadContext) -> Block:
    from openpyxl.utils import column_index_from_string

    match = _RANGE.fullmatch(name.strip())
    if not match or (match[2] is None) != (match[4] is None):
        raise InputError(f"{context.flag('range')} is {quoted(name)}, not a range such as A1:E17")
    left, right = sorted(column_index_from_string(match[k].upper()) for k in (1, 3))
    top, bottom = sorted((int(match[2] or 1), int(match[4] or _LAST_ROW)))
    return Block(range(top, bottom + 1), range(left - 1, right))


def blocks_of(grid: Grid) -> list[Block]:
    """The tables of a sheet, if it is cut at each blank row and column, again and again."""
    width = max(map(len, grid.rows), default=0)
    waiting = [(Block(range(_LAST_ROW + 1), range(width)), grid)]
    blocks = []
    while waiting:
        block, outer = waiting.pop()
        inside = block.of(outer)
        columns = _runs({k for row in inside.rows for k, cell in enumerate(row) if cell})
        parts = [Block(rows, run) for rows in _runs(inside.numbers) for run in columns]
        if parts != [block]:
            if len(parts) > 100:
                return []
            waiting += [(part, inside) for part in reversed(parts)]
        elif sum(map(is_numeral, (cell for row in inside.rows[:200] for cell in row))) > 1:
            blocks.append(block)
    return blocks


def _runs(numbers: Iterable[int]) -> list[range]:
    groups = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    return [range(run[0], run[-1] + 1) for run in runs]
