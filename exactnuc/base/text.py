"""Users' text, made safe and short for messages and terminals."""

import unicodedata
from collections.abc import Iterable, Sequence

_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(text: str) -> str:
    """Spell out each character that would act on a terminal instead of showing on it."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in _UNSAFE_CATEGORIES
        or character in _DIRECTION_OVERRIDES
        else character
        for character in text
    )


def quoted(thing: object, limit: int = 40) -> str:
    """Quote a piece of the input in a message."""
    try:
        text = str(thing)
    except (ValueError, RecursionError):  # too many digits, or too deep, to print
        return f"this {type(thing).__name__}"
    return "'" + printable(text if len(text) <= limit else text[:limit] + "…") + "'"


def counted(count: int, noun: str) -> str:
    """Such as '1 player' and '3 players'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def in_words(phrases: Iterable[str], conjunction: str = "and") -> str:
    """Such as 'a, b and c'."""
    *others, last = phrases
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def aligned(lines: Sequence[Sequence[str]]) -> str:
    """A table as plain text. Loading rich's own tables would take a tenth of a small run."""
    from rich.cells import cell_len, set_cell_size

    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    return "".join("  ".join(map(set_cell_size, line, widths)).rstrip() + "\n" for line in lines)


def wrapped(text: str, width: int) -> list[str]:
    """Lines that end only at spaces, so that a number is never broken."""
    from rich.cells import cell_len

    if cell_len(text) <= width:
        return [text]
    first, *words = text.lstrip(" ").split(" ")
    lines = [first]
    for word in words:
        if cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def hanging(text: str, width: int) -> list[str]:
    """As `wrapped`, but an indented line or a bullet goes on below its first word."""
    body = text.lstrip(" ").removeprefix("- ")
    lead = text.removesuffix(body) if body else text
    first, *others = wrapped(body, width - len(lead))
    return [lead + first, *(" " * len(lead) + line for line in others)]


def spreadsheet_text(name: str) -> str:
    """For a CSV: an apostrophe keeps a spreadsheet from running a name such as =1+1."""
    return f"'{name}" if name.lstrip().startswith(tuple("=+-@'")) else name
