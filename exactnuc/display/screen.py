"""A document for a screen: as plain text, folded to a terminal's width, or as a notebook's HTML."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from exactnuc.base.document import (
    Digest,
    Document,
    Heading,
    Name,
    Numeral,
    Paragraph,
    Tabular,
    Text,
    spans,
)
from exactnuc.base.text import aligned, printable, wrapped
from exactnuc.display.names import names_in
from exactnuc.games.lookalikes import told_apart

_GAP = 2  # between columns
_FOOTER_WIDTH = 20  # the least to which a footer's cell is wrapped


class Viewable(ABC):
    """A result, which `print` and a notebook show by its view."""

    @abstractmethod
    def view(self) -> Document: ...

    def __str__(self) -> str:
        return as_text(self.view())

    def _repr_html_(self) -> str:
        return as_html(self.view())


class Grid(NamedTuple):
    """A table's cells as they are shown."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


class Screen(NamedTuple):
    """A document as plain strings. Each part stands apart: a table, or some lines of text."""

    title: str
    reason: str
    parts: list[Grid | list[str]]

    @classmethod
    def of(cls, document: Document) -> "Screen":
        reason = ""
        parts: list[Grid | list[str]] = []
        for block in document.blocks:
            if isinstance(block, Tabular):
                parts.append(grid_of(block))
            elif isinstance(block, Paragraph) and block.role == "reason":
                reason = _line(block)
            elif parts and isinstance(parts[-1], list):
                parts[-1].append(_line(block))
            else:
                parts.append([_line(block)])
        return cls(_plain(document.title), reason, parts)


def as_text(document: Document) -> str:
    title, reason, parts = Screen.of(document)
    texts = [f"{title}\n{reason}" if reason else title]
    for part in parts:
        if isinstance(part, Grid):
            texts.append(aligned([part.headings, *part.rows]).rstrip())
        else:
            texts.append("\n".join(part))
    return "\n\n".join(texts)


def as_html(document: Document) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    title, reason, parts = Screen.of(document)
    html = [f"<p><strong>{escape(title)}</strong> {escape(reason)}</p>"]
    for part in parts:
        if isinstance(part, Grid):
            body = [row("td", cells) for cells in part.rows]
            html += ["<table>", row("th", part.headings), *body, "</table>"]
        else:
            html += [f"<p>{escape(line)}</p>" for line in part if line]
    # The classes keep MathJax from reading a name with dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(html)}</div>'


def _line(block: Heading | Paragraph | Digest) -> str:
    if isinstance(block, Paragraph):
        return f"{block.lead} {_plain(block.text)}" if block.lead else _plain(block.text)
    return block.text if isinstance(block, Heading) else block.hexadecimal


def _plain(text: Text, names: Mapping[str, str] = {}) -> str:
    """`names` says how to print those that could mislead."""
    texts = []
    for span in spans(text):
        if isinstance(span, Name):
            texts.append(names.get(span.text, printable(span.text)))
        else:
            texts.append(span if isinstance(span, str) else span.text)
    return "".join(texts)


def grid_of(table: Tabular) -> Grid:
    """Names are told apart, decimals are lined up, and a blank row sets the footer apart."""
    names = told_apart(name.text for name in names_in(table))
    headings, columns = [], []
    for column in table.columns:
        heading, texts = _plain(column.title), [_plain(cell, names) for cell in column.cells]
        end = len(texts) - table.footer
        cells = texts[:end]
        if all(isinstance(cell, Numeral) for cell in column.cells[:end]):
            cells = _on_the_point(cells)
        if table.footer:
            *above, last = texts[end:]
            width = max(_FOOTER_WIDTH, *map(len, [heading, *cells, *above]))
            cells += ["", *above, *wrapped(last, width)]
        headings.append(heading)
        columns.append(cells)
    return Grid(headings, list(zip_longest(*columns, fillvalue="")))


def _on_the_point(texts: list[str]) -> list[str]:
    """Line up decimals that all have the same places."""
    if all("." in text for text in texts) and len({text[::-1].index(".") for text in texts}) == 1:
        return [text.rjust(max(map(len, texts))) for text in texts]
    return texts


def folded_table(lines: Sequence[Sequence[str]], width: int) -> str:
    """A table within a width, folded only at spaces, so that no number is broken.

    Columns that cannot fit side by side go into further tables, each with the first column.
    """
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
