"""Users' text in the characters that a font has."""

import unicodedata
from collections.abc import Callable
from itertools import groupby

from exactnuc.text import printable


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
