"""A table in several parts, one below or beside another, each under its own header."""

import re
from collections import Counter
from dataclasses import replace

from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.label_sets import are_whole
from exactnuc.formats.numerals import is_numeral
from exactnuc.formats.sheets.columns import is_header
from exactnuc.formats.sheets.grids import Grid
from exactnuc.games.labels.headings import LABEL_HEADING, VALUE_HEADING, kind_said, names_values

_MAX_ROWS = 1 << 14
_MAX_TITLE_ROWS = 50
_MAX_COLUMNS = 1 << 14


def joined_parts(grid: Grid, context: ReadContext) -> Grid:
    """The parts as one table, if their headers say the same. Else the only part that is whole."""
    if len(grid.rows) > _MAX_ROWS:
        return grid
    grid = _unfolded(grid, context)
    rows = grid.rows
    numeric = [any(map(is_numeral, row)) for row in rows]
    heads = [
        k
        for k in range(len(rows) - 1)
        if not numeric[k] and numeric[k + 1] and sum(map(bool, rows[k])) > 1
    ]
    repeats = Counter(tuple(rows[k][1:]) for k in heads)
    heads = [k for k in heads if is_header(rows[k]) or repeats[tuple(rows[k][1:])] > 1]
    if len(heads) < 2:
        return grid
    parts = []
    for head, stop in zip(heads, [*heads[1:], len(rows)], strict=True):
        while stop < len(rows) and sum(map(bool, rows[stop - 1])) == 1 and not numeric[stop - 1]:
            stop -= 1  # the next part's title
        parts.append(range(head, stop))
    inside = {k for part in parts for k in part}
    titles = [" ".join(rows[k]) for k in range(heads[0], len(rows)) if k not in inside]
    if all(_say_the_same(rows[heads[0]], rows[head]) for head in heads):
        context.notes.append(f"a table in {len(parts)} parts")
        kept = [k for part in parts for k in part[1:]]
    elif part := _only_whole(parts, rows, context):
        heads, kept = [part[0]], list(part[1:])
        context.notes.append(f"the table at {grid.unit} {grid.numbers[part[0]]}")
    elif are_whole([_first(rows[k]) for part in parts for k in part[1:]], context):
        other = next(head for head in heads if not _say_the_same(rows[heads[0]], rows[head]))
        raise context.error(
            f"{grid.unit} {grid.numbers[other]}",
            f"the header {quoted(', '.join(rows[other]))} does not say the same as "
            f"{quoted(', '.join(rows[heads[0]]))}, so its values may be of another sort",
        )
    else:
        return grid
    context.headings += titles
    return grid.only([*range(parts[0][0]), heads[0], *kept])


def _only_whole(parts: list[range], rows: list[list[str]], context: ReadContext) -> range | None:
    """The first rows of a game are a whole game too, so no other part may carry it on."""
    whole = [part for part in parts if are_whole([_first(rows[k]) for k in part[1:]], context)]
    if len(whole) != 1:
        return None
    others = [part for part in parts if part not in whole and context.players is None]
    return None if any(_holds_coalitions(rows, part) for part in others) else whole[0]


def _first(row: list[str]) -> str:
    return next(filter(None, row))


def _holds_coalitions(rows: list[list[str]], part: range) -> bool:
    return names_values(rows[part[0]][-1]) or any(
        re.search("[+,|&]", _first(rows[k])) for k in part
    )


def _say_the_same(first: list[str], second: list[str]) -> bool:
    """Player and Coalition do, and so do Own cost and Joint cost. Cost and Saving do not."""
    if len(first) != len(second):
        return False
    if first[1:] == second[1:] and not VALUE_HEADING.fullmatch(first[0]):
        return True
    for one, other in zip(first, second, strict=True):
        are_labels = any(map(LABEL_HEADING.fullmatch, (one, other))) and not any(
            map(VALUE_HEADING.fullmatch, (one, other))
        )
        are_values = len(first) == 2 and (
            all(map(names_values, (one, other)))
            or (kind_said(one) and one.casefold().split()[-1:] == other.casefold().split()[-1:])
        )
        are_alike = are_values and kind_said(one) == kind_said(other) and _unit(one) == _unit(other)
        if not (one.casefold() == other.casefold() or are_labels or are_alike):
            return False
    return True


def _unit(heading: str) -> list[str]:
    return re.findall(r"(?<= )[(\[].*|\bin .*|\S*[$€£]\S*|[0-9]+", heading)


def _repeats(row: list[str]) -> bool:
    return len(row) > 3 and row[:2] == row[2:4] and all(row) and not any(map(is_numeral, row))


def _unfolded(grid: Grid, context: ReadContext) -> Grid:
    """Parts side by side, as in S, v(S), S, v(S), one below another."""
    tops = enumerate(grid.rows[:_MAX_TITLE_ROWS])
    top = next((k for k, row in tops if is_header(row) or _repeats(row)), None)
    header = [] if top is None else grid.rows[top]
    starts = [k for k, cell in enumerate(header) if LABEL_HEADING.fullmatch(cell)]
    if len(starts) < 2:  # in any language, a header may repeat itself
        starts = [k for k, cell in enumerate(header) if cell and header[k : k + 2] == header[:2]]
    if top is None or len(starts) < 2 or any(header[: starts[0]]):
        return grid
    width = min(b - a for a, b in zip(starts, [*starts[1:], len(header)], strict=True))
    heads = [header[start : start + width] for start in starts]
    if width < 2 or not all(_say_the_same(heads[0], head) for head in heads):
        return grid
    body = grid.only(range(top + 1, len(grid.rows)))
    rows, numbers = [*grid.rows[:top], heads[0]], grid.numbers[: top + 1]
    used: list[int] = []
    for start, stop in zip(starts, [*starts[1:], _MAX_COLUMNS], strict=True):
        # A cell under no heading stays in its row, as it may be the rest of a number.
        stop = next((k for k in range(start + width, len(header)) if k < stop and header[k]), stop)
        used += range(start, stop)
        for number, row in zip(body.numbers, body.rows, strict=True):
            if any(cell.strip("-–—") for cell in row[start:stop]):  # dashes fill a shorter part
                rows.append(row[start:stop])
                numbers.append(number)
    table = {tuple(row[:width]) for row in rows[top + 1 :]}
    if len(table) > len(labels := {row[0] for row in table}) and len(labels) == len(body.rows):
        raise context.error(
            f"{grid.unit} {grid.numbers[top]}", "these are several tables side by side; keep one"
        )
    context.unread += body.unread(set(used))
    context.notes.append(f"a table in {len(starts)} parts")
    return replace(grid, rows=rows, numbers=numbers)
