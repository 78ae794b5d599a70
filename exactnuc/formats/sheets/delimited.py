"""Choosing among the ways in which text can be cut into a table."""

import re

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError
from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.formats.label_sets import is_whole
from exactnuc.formats.numerals import has_words
from exactnuc.formats.sheets.grids import LAST_SPACE, Grid, grids
from exactnuc.formats.sheets.rows import labelled_rows
from exactnuc.formats.sheets.seats import seat_rows

_SPACED_VALUE = re.compile(r"[^,\s]\s++-?[0-9]++(?:,[0-9]++)?$")
_SAMPLE_CHARACTERS = 4_000


def _has_names(grid: Grid) -> bool:
    """Whether it is a table, not one row or one column of numbers."""
    wide = [row for row in grid.rows if sum(map(bool, row)) > 1]
    return len(wide) > 1 or any(has_words(cell) for row in wide for cell in row)


def tabulated(grid: Grid, context: ReadContext, *, whole: bool = False) -> Labelled | None:
    """The grid's rows, if it has labels; with `whole`, only if none is missing or wrong."""
    if context.seats:
        return seat_rows(grid, context) if _has_names(grid) else None
    attempt = context.attempt()
    try:
        rows = labelled_rows(grid, attempt) if grid.rows else None
        if rows is None or (whole and not is_whole(rows, context)):
            return None
    except InputError as error:
        if whole and not isinstance(error, LimitError | PointerError):
            return None
        raise
    context.keep(attempt)
    return rows


def _in_spaced_columns(text: str, context: ReadContext) -> Labelled | None:
    """A print-out has no heading above its row names, so its columns look irregular."""
    if len(text) > _SAMPLE_CHARACTERS or context.players is None:
        return None
    spaced = next((grid for grid in grids(text, context) if grid.separator == " "), None)
    return tabulated(spaced, context, whole=True) if spaced else None


def read_delimited(text: str, context: ReadContext) -> Labelled | None:
    """The rows, or None if the text is only a list of numbers."""
    tail = text.rstrip()[-_SAMPLE_CHARACTERS:]
    may_be_list = context.ordered and not has_words(text[:_SAMPLE_CHARACTERS] + tail)
    last_lines = [line.rstrip() for line in tail.split("\n")[-20:] if line.rstrip()[-1:].isdigit()]
    # "Plant 1,5" may be Plant 1 and 5, or Plant and 1,5.
    doubtful = bool(last_lines) and all(map(_SPACED_VALUE.search, last_lines))
    for grid in grids(text, context):
        if grid.separator == LAST_SPACE and (rows := _in_spaced_columns(text, context)):
            return rows
        if grid.separator == "," and doubtful and context.seats:
            if grid.rows[0][-1][:1].isdigit():
                raise InputError(
                    f"{context.source}: the comma in {quoted(last_lines[-1])} may be part of a "
                    "number; add a header, or put semicolons between the columns"
                )
        elif grid.separator == "," and doubtful:
            for other in grids(text, context):
                if rows := tabulated(other, context, whole=True):
                    return rows
            if context.sparse and any(re.search(r"\s-?[0-9]++,", line) for line in last_lines):
                raise InputError(
                    f"{context.source}: the comma in {quoted(last_lines[-1])} may be a decimal "
                    "one; put semicolons between the columns"
                )
        if rows := tabulated(grid, context, whole=may_be_list):
            return rows
        if grid.separator in (";", "\t") and "," in text:
            break  # the commas are then inside the numbers
    return None
