"""A document, apart from any markup: a written proof, a table of shares, or the view of a result.

A plain string is our own prose, with mathematics between dollar signs. Whatever a user wrote comes
as a `Name`, as `Code` or inside `Plain` text, so that each renderer keeps it text.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self

from exactnuc.base.exact.rationals import rational_text, rational_texts


@dataclass(frozen=True)
class Name:
    """A user's name for a player, a skill, a vertex or a parameter."""

    text: str
    in_quotes: bool = False


@dataclass(frozen=True)
class Code:
    """A file's name or a command."""

    text: str


@dataclass(frozen=True)
class Plain:
    """Words that are shown as they stand. They hold no mathematics, and may hold users' names."""

    text: str


@dataclass(frozen=True)
class Numeral:
    """A decimal or a fraction. A spreadsheet stores it as a number, with `places` if it has any."""

    text: str
    places: int | None = None


Inline = str | Name | Code | Plain | Numeral
Text = Inline | tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    text: str
    is_minor: bool = False


@dataclass(frozen=True)
class Paragraph:
    """`role` tells an appendix of several proofs what to state only once.

    It has its own "definition" of the nucleolus and its own "lemma". Any "general" paragraph, such
    as another concept's definition, stands where it first comes. In a view, the "reason" belongs
    with the title.
    """

    text: Text
    lead: str = ""
    ends_proof: bool = False
    role: Literal["definition", "lemma", "general", "reason"] | None = None


@dataclass(frozen=True)
class Column:
    title: Text
    cells: Sequence[Text]
    flush_left: bool = False


@dataclass(frozen=True)
class Tabular:
    """Columns of equal length. The last `footer` rows say something about each whole column.

    One that `stays_a_table` is never set as paragraphs. If it is too wide it is split, and each
    part repeats the first column.
    """

    columns: Sequence[Column]
    footer: int = 0
    stays_a_table: bool = False

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[str]]) -> Self:
        """From plain texts, by heading."""
        return cls([plain_column(heading, cells) for heading, cells in columns.items()])

    @classmethod
    def of_rows(cls, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Self:
        """From plain texts, with at least one row."""
        return cls(list(map(plain_column, headings, zip(*rows, strict=True))))

    def with_columns(self, *more: Column) -> Self:
        return replace(self, columns=[*self.columns, *more])

    def rows(self) -> list[tuple[Text, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


@dataclass(frozen=True)
class Digest:
    """A SHA-256 hash, on a line of its own."""

    hexadecimal: str


Block = Heading | Paragraph | Tabular | Digest


@dataclass(frozen=True)
class Document:
    """`answer` is that of a result: yes, no, or None for a question that is left undecided."""

    title: Text
    blocks: Sequence[Block]
    answer: bool | None = True

    @classmethod
    def of_verdict(
        cls,
        answer: bool | None,
        headline: str,
        reason: str = "",
        tables: Sequence[Tabular] = (),
        notes: Iterable[str] = (),
    ) -> Self:
        """The view of a result, from plain texts."""
        opening = [Paragraph(Plain(reason), role="reason")] if reason else []
        return cls(Plain(headline), [*opening, *tables], answer).with_notes(notes)

    def with_notes(self, notes: Iterable[str]) -> Self:
        """With further lines of plain text at its end."""
        return replace(self, blocks=[*self.blocks, *(Paragraph(Plain(note)) for note in notes)])


def plain_column(heading: str, cells: Iterable[str]) -> Column:
    return Column(Plain(heading), list(map(Plain, cells)), flush_left=True)


def spans(text: Text) -> tuple[Inline, ...]:
    return text if isinstance(text, tuple) else (text,)


def name_list(names: Sequence[str]) -> Text:
    """Users' names with commas between them, or "none"."""
    parts: list[Inline] = [part for name in names for part in (", ", Name(name))]
    return tuple(parts[1:]) or "none"


def formulas(items: Iterable[object]) -> list[str]:
    """Each between dollar signs."""
    return [
        f"${rational_text(item) if isinstance(item, Fraction | int) else item}$" for item in items
    ]


def vector(entries: Iterable[Fraction | int]) -> str:
    return "(" + ", ".join(rational_texts(entries)) + ")"
