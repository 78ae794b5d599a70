"""A document as LaTeX. It loads no package, so a fragment fits any preamble."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from exactnuc.base.document import (
    Block,
    Digest,
    Document,
    Heading,
    Numeral,
    Paragraph,
    Tabular,
    Text,
    spans,
)
from exactnuc.display.latex_text import appearance, is_transliterated, typeset, widest_piece, width
from exactnuc.display.names import with_names_apart

# Widths are in em. The article class has 32.5 a line at its narrowest, in 12 points.
_FRAGMENT_LINE = 32.0
_PAGE_LINE = 45.0
_COLUMN_GAP = 1.25
_NARROWEST_COLUMN = 6.0
_LONGEST_WORD = 16.0
_TALLEST_ROW = 10
_TALLEST_TABULAR = 21

_PREAMBLE = r"""\documentclass[10pt]{article}
% A text block that suits both A4 and letter paper.
\setlength{\textwidth}{160mm}
\setlength{\textheight}{225mm}
\setlength{\oddsidemargin}{0mm}
\setlength{\topmargin}{-12mm}
\begin{document}"""
_SETTINGS = r"""\begingroup
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em plus 0.1em}
\setlength{\emergencystretch}{8em}
\tolerance=9999"""
_END_OF_PROOF = r"\unskip\nobreak\hfill\nobreak\quad\rule{1.2ex}{1.2ex}"
_BRACKETS = Paragraph("Words that these fonts cannot set are transliterated, in square brackets.")


def as_latex(document: Document, *, fragment: bool) -> str:
    document = with_names_apart(document, appearance)
    line = _FRAGMENT_LINE if fragment else _PAGE_LINE
    body = [_SETTINGS, *(_block(block, line) for block in _with_note(document.blocks))]
    body.append(r"\endgroup")
    if not fragment:
        title = typeset(document.title, _LONGEST_WORD)
        body = [_PREAMBLE, rf"\section*{{{title}}}", *body, r"\end{document}"]
    return "\n\n".join(body) + "\n"


def _with_note(blocks: Sequence[Block]) -> Iterator[Block]:
    """Explain the brackets, after the first table that has any."""
    explained = False
    for block in blocks:
        yield block
        if isinstance(block, Tabular) and not explained:
            cells = (cell for column in block.columns for cell in column.cells)
            if explained := any(is_transliterated(span) for cell in cells for span in spans(cell)):
                yield _BRACKETS


def _block(block: Block, line: float) -> str:
    if isinstance(block, Heading):
        return f"\\{'sub' * block.is_minor}subsection*{{{block.text}}}"
    if isinstance(block, Digest):
        return rf"\nopagebreak\centerline{{\small\texttt{{{block.hexadecimal}}}}}"
    if isinstance(block, Tabular):
        return _table(block, line)
    return _paragraph(block)


def _wrapped(source: str) -> str:
    return textwrap.fill(source, 96, break_long_words=False, break_on_hyphens=False)


def _paragraph(paragraph: Paragraph) -> str:
    source = typeset(paragraph.text, _LONGEST_WORD)
    if paragraph.lead:
        source = rf"\textbf{{{typeset(paragraph.lead, _LONGEST_WORD)}}} {source}"
    if paragraph.ends_proof:
        source += _END_OF_PROOF
    # Digits cannot stretch, so lines full of them cannot be justified.
    if widest_piece(paragraph.text) > _LONGEST_WORD:
        source = rf"{{\raggedright {source}\par}}"
    return _wrapped(source)


def _shared_out(natural: Sequence[float], line: float) -> list[float]:
    """Narrow columns keep their width, and the others share what is left."""
    left = line - _COLUMN_GAP * len(natural)
    widths = list(natural)
    for done, column in enumerate(sorted(range(len(natural)), key=natural.__getitem__)):
        widths[column] = min(natural[column], left / (len(natural) - done))
        left -= widths[column]
    return widths


def _height(row: Sequence[Text], widths: Sequence[float]) -> int:
    """In lines, allowing for ragged ends."""
    return max(
        1 if width(cell) <= room else ceil(1.25 * width(cell) / room)
        for cell, room in zip(row, widths, strict=True)
    )


class _Layout(NamedTuple):
    """The width of each column and whether its cells wrap, and the height of each row."""

    widths: list[float]
    wraps: list[bool]
    heights: list[int]

    @classmethod
    def of(cls, table: Tabular, line: float) -> "_Layout":
        natural = [max(map(width, [column.title, *column.cells])) for column in table.columns]
        widths = _shared_out(natural, line)
        wraps = [room < wanted for room, wanted in zip(widths, natural, strict=True)]
        return cls(widths, wraps, [_height(row, widths) for row in table.rows()])

    @property
    def is_readable(self) -> bool:
        wrapped = [room for room, wraps in zip(self.widths, self.wraps, strict=True) if wraps]
        is_cramped = any(room < _NARROWEST_COLUMN for room in wrapped)
        return not is_cramped and max(self.heights) <= _TALLEST_ROW


def _table(table: Tabular, line: float) -> str:
    if table.stays_a_table:
        return "\n\n".join(_tabulars(part, line) for part in _split_to_fit(table, line))
    return _tabulars(table, line) if _Layout.of(table, line).is_readable else _as_paragraphs(table)


def _split_to_fit(table: Tabular, line: float) -> list[Tabular]:
    """Each part has the first column, and as many more as fit without breaking a number."""

    def fits(part: Tabular) -> bool:
        layout = _Layout.of(part, line)
        return layout.is_readable and all(
            width(cell) <= room
            for column, room in zip(part.columns, layout.widths, strict=True)
            for cell in column.cells
            if isinstance(cell, Numeral)
        )

    parts = [replace(table, columns=table.columns[:2])]
    for column in table.columns[2:]:
        if fits(wider := parts[-1].with_columns(column)):
            parts[-1] = wider
        else:
            parts.append(replace(table, columns=[table.columns[0], column]))
    return parts


def _tabulars(table: Tabular, line: float) -> str:
    """Short tabulars, side by side where they fit: a page may break between them."""
    widths, wraps, heights = _Layout.of(table, line)
    rows = table.rows()
    sides = [r"\raggedright " if each.flush_left else r"\raggedleft " for each in table.columns]

    def source(row: Sequence[Text]) -> str:
        cells = (
            (side if wrapped else "") + typeset(cell, room)
            for cell, room, wrapped, side in zip(row, widths, wraps, sides, strict=True)
        )
        return _wrapped(" & ".join(cells) + (r" \tabularnewline" if wraps[-1] else r" \\"))

    layout = "".join(
        rf"p{{{room / line - 0.001:.3f}\linewidth}}" if wrapped else "rl"[column.flush_left]
        for column, room, wrapped in zip(table.columns, widths, wraps, strict=True)
    )
    head = [rf"\begin{{tabular}}[t]{{{layout}}}", r"\hline"]
    head += [source([column.title for column in table.columns]), r"\hline"]
    abreast = int((line + 2.1) // (sum(widths) + _COLUMN_GAP * len(widths) + 2.1))
    abreast = max(1, min(abreast, len(rows) // 6))
    tabulars = [
        "\n".join([*head, *(source(rows[row]) for row in part), r"\hline", r"\end{tabular}"])
        for part in _parts(heights, abreast)
    ]
    bands = [
        "\\qquad\n".join(tabulars[first : first + abreast])
        for first in range(0, len(tabulars), abreast)
    ]
    opening = r"\nopagebreak{\centering\renewcommand{\arraystretch}{1.1}"
    return opening + "\n" + "\\par\\medskip\n".join(bands) + r"\par\medskip}"


def _parts(heights: Sequence[int], abreast: int) -> list[list[int]]:
    """The rows' positions, in runs of about equal height that fill whole bands."""
    count = abreast * ceil(sum(heights) / (_TALLEST_TABULAR + 5 * (abreast > 1)) / abreast)
    target = ceil(sum(heights) / count)
    parts: list[list[int]] = []
    filled = target
    for row, height in enumerate(heights):
        if filled >= target:
            parts.append([])
            filled = 0
        parts[-1].append(row)
        filled += height
    return parts


def _as_paragraphs(table: Tabular) -> str:
    """For cells too long for any column. Unlike a row, a paragraph may run over a page."""
    paragraphs = []
    for row in table.rows():
        cells = (
            rf"\emph{{{typeset(column.title, _LONGEST_WORD)}}}: {typeset(cell, _LONGEST_WORD)}"
            for column, cell in zip(table.columns, row, strict=True)
        )
        paragraphs.append(
            _wrapped(r"{\raggedright\hangindent=1.5em " + "; ".join(cells) + r".\par}")
        )
    return "\n\n".join(paragraphs)
