"""A document, apart from any markup.

A plain string is our own prose, with mathematics between dollar signs. Whatever a user wrote
comes as a `Name` or as `Code`, so that each renderer keeps it text.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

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


Inline = str | Name | Code
Text = Inline | tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    text: str
    is_minor: bool = False


@dataclass(frozen=True)
class Paragraph:
    """`role` tells an appendix of several proofs what to state only once.

    It has its own "definition" of the nucleolus and its own "lemma". Any "general" paragraph, such
    as another concept's definition, stands where it first comes.
    """

    text: Text
    lead: str = ""
    ends_proof: bool = False
    role: Literal["definition", "lemma", "general"] | None = None


@dataclass(frozen=True)
class Column:
    title: Text
    cells: Sequence[Text]
    flush_left: bool = False


@dataclass(frozen=True)
class Tabular:
    columns: Sequence[Column]

    def rows(self) -> list[tuple[Text, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


@dataclass(frozen=True)
class Digest:
    """A SHA-256 hash, on a line of its own."""

    hexadecimal: str


Block = Heading | Paragraph | Tabular | Digest


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]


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
