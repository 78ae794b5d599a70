"""Users' names in print: told apart from one another, and in the characters that a font has."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from exactnuc.base.document import Block, Document, Name, Paragraph, Tabular, Text, spans
from exactnuc.base.text import printable
from exactnuc.games.lookalikes import Appearance, told_apart

_QUOTES = Paragraph(
    "A name that could mislead stands in quotes. Inside them, a backslash starts a character's "
    "Unicode number, in hexadecimal."
)


def with_names_apart(document: Document, appearance: Appearance = str) -> Document:
    """`appearance` is what the markup's fonts make of a name."""
    names = [name for block in document.blocks for name in names_in(block)]
    quoted = {name.text for name in names if name.in_quotes}
    shown = told_apart((name.text for name in names), appearance, quoted=quoted)

    def renamed(text: Text) -> Text:
        return tuple(Name(shown[s.text]) if isinstance(s, Name) else s for s in spans(text))

    def rewritten(block: Block) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, text=renamed(block.text))
        if isinstance(block, Tabular):
            columns = [replace(c, cells=list(map(renamed, c.cells))) for c in block.columns]
            return replace(block, columns=columns)
        return block

    blocks = list(map(rewritten, document.blocks))
    if changed := [k for k, block in enumerate(document.blocks) if _is_changed(block, shown)]:
        blocks.insert(changed[0] + 1, _QUOTES)
    return replace(document, blocks=blocks)


def names_in(block: Block) -> Iterator[Name]:
    texts: list[Text] = []
    if isinstance(block, Paragraph):
        texts = [block.text]
    elif isinstance(block, Tabular):
        texts = [cell for column in block.columns for cell in column.cells]
    return (span for text in texts for span in spans(text) if isinstance(span, Name))


def _is_changed(block: Block, shown: dict[str, str]) -> bool:
    return any(shown[name.text] != name.text for name in names_in(block))


def within_font(text: str, has: Callable[[str], bool]) -> str:
    """Replace each word that the font cannot set by its transliteration, in brackets."""
    text = unicodedata.normalize("NFC", printable(text))
    if all(map(has, text)):
        return text
    runs = [
        "".join(run)
        for _, run in groupby(text, lambda letter: letter.isalpha() or not letter.isascii())
    ]
    shown = "".join(run if all(map(has, run)) else f"\0{_in_ascii(run)}\1" for run in runs)
    # printable() has spelt out the text's own control characters, so these two are free.
    return shown.replace("\1 \0", " ").replace("\0", "[").replace("\1", "]")


def _in_ascii(word: str) -> str:
    from anyascii import anyascii

    return printable(anyascii(word)).strip() or " ".join(f"U+{ord(c):04X}" for c in word)
