"""The rows of a pandas DataFrame, chosen by the same rules as those of a CSV."""

import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.labels.headings import (
    BOOKKEEPING_HEADING,
    LABEL_HEADING,
    MASK_HEADING,
    VALUE_HEADING,
    column_choices,
    game_column,
    named_column,
    names_values,
    require_profits,
)
from exactnuc.games.labels.labels import Members, Unread, are_numbered, is_whole_game, split_labels
from exactnuc.games.masks import player_numbers
from exactnuc.games.players import player_names

_FLAGS = {"0", "1", "0.0", "1.0", "False", "True"}
_NUMERAL = re.compile(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+|/[0-9]+)?")


@dataclass(frozen=True, eq=False)
class _FrameColumn:
    heading: str
    number: int
    cells: list[Any]

    @property
    def holds_flags(self) -> bool:
        return all(_flag(cell) is not None for cell in self.cells)

    @property
    def is_numeric(self) -> bool:
        sample = self.cells[:200]
        count = sum(map(_is_number, sample))
        return 2 * count > len(sample) or (count > 0 and names_values(self.heading))

    @property
    def holds_masks(self) -> bool:
        """Digits such as 011, which pandas reads as 11, do not say where player 1 is."""
        if not MASK_HEADING.fullmatch(self.heading):
            return False
        texts = list(map(str, self.cells))
        return are_numbered(texts) and not {*"".join(texts)} <= {"0", "1"}

    @property
    def is_bookkeeping(self) -> bool:
        is_named = self.heading == "Unnamed: 0" or BOOKKEEPING_HEADING.fullmatch(self.heading)
        return bool(is_named) and self.is_numeric and not self.holds_flags


@dataclass(frozen=True)
class FrameRows:
    keys: list[Any]
    values: list[Any]
    #: The headings that may say "cost".
    headings: list[str]
    unread: list[Unread]
    #: Known where each player has a column.
    players: Members | None = None


def _flag(cell: object) -> bool | None:
    if isinstance(cell, numbers.Real):
        return bool(cell) if cell in (0, 1) else None
    return str(cell)[0] in "1T" if str(cell) in _FLAGS else None


def _is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_NUMERAL.fullmatch(cell))
    return isinstance(cell, numbers.Real | Decimal)


def frame_rows(frame: Any, column: str | None, kind: str | None) -> FrameRows:
    columns = [
        _FrameColumn(str(heading), k + 1, list(frame.iloc[:, k].to_numpy()))
        for k, heading in enumerate(frame.columns)
    ]
    chosen = None if column is None else _named(column, columns)
    free = [x for x in columns if x is not chosen and (len(columns) < 3 or not x.is_bookkeeping)]
    labels = [x for x in free if LABEL_HEADING.fullmatch(x.heading) and not x.holds_flags]
    masks = [x for x in columns if x is not chosen and x.holds_masks]
    flags = [] if labels else _member_columns(free, has_values=chosen is not None)
    if not labels and not flags:
        labels = [x for x in free if not x.is_numeric]
        are_distinct = (len(set(map(str, x.cells))) == len(x.cells) for x in labels)
        if masks and not any(are_distinct) and not _is_labelled(frame.index):
            labels = [replace(masks[0], cells=[player_numbers(int(x)) for x in masks[0].cells])]
            free = [x for x in free if x is not masks[0]]
        if not labels and len(free) + (chosen is not None) > 1 and not _is_labelled(frame.index):
            labels = free  # such as 1, 2 and 12
    others = [x for x in free if x not in flags and x not in labels[:1]]
    chosen = chosen or _values([x for x in others if x.is_numeric] or others, kind)
    headings = [chosen.heading, str(frame.columns.name)]
    unread = [
        Unread(f"column {quoted(x.heading)}", str(label))
        for left, x in pairwise([chosen, *others])
        if x is not chosen and x.is_numeric
        for label in ([""] if left.is_numeric else left.cells[:200])
    ]
    if not flags:
        return FrameRows(
            labels[0].cells if labels else list(frame.index), chosen.cells, headings, unread
        )
    names = player_names([x.heading for x in flags], len(flags))
    keys = [
        tuple(name for name, flag in zip(names, row, strict=True) if _flag(flag))
        for row in zip(*(x.cells for x in flags), strict=True)
    ]
    players = tuple(sorted(names, key=int)) if are_numbered(names) else names
    return FrameRows(keys, chosen.cells, headings, unread, players)


def _is_labelled(index: Any) -> bool:
    """Whether the index holds coalitions, rather than row numbers in any order."""
    if all(isinstance(key, numbers.Integral) for key in index):
        return is_whole_game(split_labels([str(key) for key in index]))
    return True


def refuse_cost_heading(listed: Any, surplus: Fraction | int | None) -> None:
    """A Series, or a DataFrame of one column, that is given as a bare list."""
    headings = listed.columns if hasattr(listed, "columns") else [getattr(listed, "name", "")]
    require_profits(list(map(str, headings)), surplus, "the table")


def _member_columns(columns: list[_FrameColumn], has_values: bool) -> list[_FrameColumn]:
    flags = [column for column in columns if column.holds_flags]
    if flags and not has_values and not any(x.is_numeric for x in columns if x not in flags):
        # A simple game's values are 0 or 1 too.
        headed = [x for x in flags if len(x.heading) > 1 and VALUE_HEADING.fullmatch(x.heading)]
        flags.remove((headed or flags)[-1])
    return flags if len(flags) > 1 or (flags and len(flags[0].cells) <= 2) else []


def _choices(columns: Sequence[_FrameColumn]) -> str:
    return column_choices([x.heading for x in columns], [x.number for x in columns])


def _named(name: str, columns: list[_FrameColumn]) -> _FrameColumn:
    found = named_column(name, [x.heading for x in columns], [x.number for x in columns])
    if found is None:
        raise InputError(f"column= is {quoted(name)}, but the choices are {_choices(columns)}")
    return columns[found]


def _values(columns: list[_FrameColumn], kind: str | None) -> _FrameColumn:
    if not columns:
        raise InputError(
            "a DataFrame needs a column of values, beside the coalitions or a 0/1 column for each "
            "player"
        )
    found = game_column([column.heading for column in columns], kind)
    if found is None:
        raise InputError(
            f"{len(columns)} columns could hold the values; choose with column=: "
            + _choices(columns)
        )
    return columns[found]
