"""Tables with their labels across the top."""

import re
from dataclasses import replace

from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.formats.label_sets import are_labels, are_whole, only_count
from exactnuc.formats.numerals import has_words, is_numeral, plain_numerals
from exactnuc.formats.sheets.grids import Grid
from exactnuc.games.labels.headings import LABEL_HEADING

_MAX_ROWS = 60
# The names that R and MATLAB give to columns that have none.
_DEFAULT_NAME = re.compile(r"(?:V|X|Var)([0-9]+)", re.I)


def across(grid: Grid, context: ReadContext) -> Labelled | None:
    """A row of labels above a row of values."""
    rows = [row for row in grid.rows[:_MAX_ROWS] if sum(map(bool, row)) > 1]
    if len(rows) != 2 or rows[1] is not grid.rows[-1]:
        return None
    labels, values = rows
    corner: tuple[str, ...] = ()
    extra = len(values) - len(labels)
    if grid.separator.isspace() and extra > 0 and not any(map(is_numeral, values[1:extra])):
        corner, values = (" ".join(values[:extra]),), values[extra:]
    pairs = [pair for pair in zip(labels, values, strict=False) if any(pair)]
    if pairs and not (pairs[0][0] and is_numeral(pairs[0][1])):
        corner = pairs.pop(0)
    if len(labels) != len(values) or len(pairs) < 2 or not all(is_numeral(x) for _, x in pairs[1:]):
        return None
    labels, values = [label for label, _ in pairs], [value for _, value in pairs]
    numbered = [match[1] for label in labels if (match := _DEFAULT_NAME.fullmatch(label))]
    if (
        len(numbered) == len(labels)
        and only_count(numbered)
        and labels[0] not in (context.players or ())
    ):
        labels = numbered
    elif not _head_values(labels, bool(corner), grid, context):
        return None
    context.headings += [*corner, *(" ".join(row) for row in grid.rows[:-2])]

    def place(index: int) -> str:
        return f"{grid.unit} {grid.numbers[-1]}, entry {index + 1}"

    return Labelled(labels, plain_numerals(values, place, context, grid.separator), place)


def _head_values(labels: list[str], has_corner: bool, grid: Grid, context: ReadContext) -> bool:
    are_players = sorted(labels) == sorted(context.players or ())
    if any(map(is_numeral, labels)) and (len(labels) == 2 or context.sparse) and not are_players:
        return False  # more likely two rows of label and value
    if context.players is None:
        if only_count(labels):  # 0 1 2 3 may as well be the first values of a list
            return has_corner or len(labels) > 6
        return (are_labels if any(map(has_words, labels)) else are_whole)(labels, context)
    # With one name misspelt, the row is still one of names, and no title.
    are_words = not any(map(is_numeral, labels))
    if are_words and not {*context.players}.isdisjoint(labels):
        return True
    return are_whole(labels, context) or (
        are_words and len(labels) > 2 and not grid.separator.isspace()
    )


def transposed(grid: Grid, context: ReadContext) -> Grid | None:
    """Labels above several named rows, such as one for each method, turned into columns."""
    rows = (
        [row for row in grid.rows if sum(map(bool, row)) > 1] if len(grid.rows) <= _MAX_ROWS else []
    )
    if len(rows) < (2 if "column" in context.pointers else 3):
        return None
    margin = min(next(k for k, cell in enumerate(row) if cell) for row in rows)
    top, *named = (row[margin:] for row in rows)
    if not all(has_words(row[0]) and any(map(is_numeral, row)) for row in named):
        return None
    width = max(map(len, named))
    if grid.separator.isspace() and len(top) == width - 1:
        top = ["", *top]
    if len(top) < max(width, 3) or not are_whole([label for label in top[1:] if label], context):
        return None
    if are_whole([row[0] for row in named], context):
        return None
    context.headings += [" ".join(row) for row in grid.rows if row not in rows]
    corner = top[0] if LABEL_HEADING.fullmatch(top[0]) else "name"
    padded = [row + [""] * (len(top) - len(row)) for row in [[corner, *top[1:]], *named]]
    columns = [list(column) for column in zip(*padded, strict=True) if any(column)]
    return replace(grid, rows=columns, numbers=list(range(1, len(columns) + 1)), unit="column")
