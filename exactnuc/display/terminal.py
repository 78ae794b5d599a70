"""Tables folded to a terminal's width, only ever at a space: no number is broken."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len

from exactnuc.base.text import aligned, wrapped

_GAP = 2


def folded_table(lines: Sequence[Sequence[str]], width: int) -> str:
    """Columns that cannot fit side by side go into further tables, each with the first column."""
    first, *others = zip(*lines, strict=True)
    groups = [[first]]
    for column in others:
        if len(groups[-1]) > 1 and _total(map(_narrowest, [*groups[-1], column])) > width:
            groups.append([first])
        groups[-1].append(column)
    return "\n".join(_fitted(group, width) for group in groups)


def _narrowest(column: Sequence[str]) -> int:
    return max((cell_len(word) for cell in column for word in cell.split(" ")), default=0)


def _total(widths: Iterable[int]) -> int:
    return sum(each + _GAP for each in widths) - _GAP


def _fitted(columns: Sequence[Sequence[str]], width: int) -> str:
    least = list(map(_narrowest, columns))
    widths = [min(width, max(map(cell_len, column))) for column in columns]
    while _total(widths) > width:
        roomy = [k for k, each in enumerate(widths) if each > least[k]]
        if not roomy:
            break
        widths[max(roomy, key=widths.__getitem__)] -= 1
    rows = [
        line
        for row in zip(*columns, strict=True)
        for line in zip_longest(*map(wrapped, row, widths), fillvalue="")
    ]
    return aligned(rows)
