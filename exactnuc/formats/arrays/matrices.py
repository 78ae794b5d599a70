"""An array as a list of values, or as 0/1 rows with a value each."""

from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.formats.choices import PointerError, chosen_column
from exactnuc.formats.contents import Labelled, Listed, ReadContext
from exactnuc.games.labels.headings import column_choices, named_column
from exactnuc.games.labels.labels import Members
from exactnuc.games.labels.rows import MAX_ROW_PLAYERS
from exactnuc.games.players import MAX_PLAYERS, player_names
from exactnuc.games.table.table import MAX_TABLE_PLAYERS

_MAX_COLUMNS = 100


def is_vector(array: NDArray[Any]) -> bool:
    return sum(length > 1 for length in array.shape) <= 1


def are_flags(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "biufO" and bool(((array == 0) | (array == 1)).all())


def memberships(flags: NDArray[Any]) -> tuple[list[Members], Members]:
    """The coalition in each 0/1 row, and the players."""
    if flags.shape[1] > MAX_PLAYERS:
        raise LimitError(f"0/1 rows may have at most {MAX_PLAYERS} players")
    players = player_names(None, flags.shape[1])
    return [tuple(compress(players, row.tobytes())) for row in flags == 1], players


def row_place(index: int) -> str:
    return f"row {index + 1:,}"


def array_contents(array: NDArray[Any], context: ReadContext) -> Labelled | Listed:
    if array.dtype.kind not in "iufO":
        raise InputError(f"{context.source}: the array holds {array.dtype.name}, not numbers")
    if array.size > 1 << MAX_TABLE_PLAYERS:
        raise LimitError(f"{context.source}: a table may have at most {MAX_TABLE_PLAYERS} players")
    if is_vector(array):
        return Listed(array.reshape(-1))
    if array.ndim == 2 and context.players is None:
        for matrix in (array, array.T):
            if rows := _flag_rows(matrix, context):
                return rows
    raise InputError(
        f"{context.source}: expected a list, or 0/1 rows with a value each, but the shape is "
        f"{array.shape}"
    )


def _flag_rows(matrix: NDArray[Any], context: ReadContext) -> Labelled | None:
    height, width = matrix.shape
    most = _MAX_COLUMNS + MAX_PLAYERS * context.sparse
    if not 3 <= width <= min(height + 1, most) or height > 1 << MAX_ROW_PLAYERS:
        return None
    others = [k for k in range(width) if not are_flags(matrix[:, k])]
    # A simple game's values are 0 or 1 too.
    others = others or [k for k in range(width) if _are_distinct(np.delete(matrix, k, axis=1))]
    flags = np.delete(matrix, others, axis=1)
    if not others or flags.shape[1] < 2 or not _are_distinct(flags):
        return None
    headings, numbers = [""] * len(others), [k + 1 for k in others]
    if (name := context.follow("column")) is None:
        found: int | None = chosen_column(headings, numbers, (), context)
    else:
        found = named_column(name, headings, numbers)
    if found is None:
        raise PointerError(
            f"{context.source}: there is no column {quoted(name)} of values; "
            + context.choose("column", column_choices(headings, numbers))
        )
    context.notes.append(f"values from column {numbers[found]}")
    labels, players = memberships(flags)
    return Labelled(labels, list(matrix[:, others[found]]), row_place, players)


def _are_distinct(flags: NDArray[Any]) -> bool:
    return len(np.unique(flags == 1, axis=0)) == len(flags)
