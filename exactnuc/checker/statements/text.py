"""Names, numbers and tables as a statement prints them."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..coalitions import Coalition, Profile
from ..fingerprints import number_text, number_texts

WIDTH = 78  # The commands indent a statement by two columns.

Lines = list[str]
Column = tuple[str, Sequence[str]]  # a heading, and the cells below it

# Letters that pass for no other: ASCII, the composed letters of Latin-1, and some Greek.
_LETTER = "A-Za-zÀ-ÖØ-Þà-öø-ÿαβγδεζηθλμξπστφψω"
_WORD = f"[{_LETTER}0-9_.-]+"
_PLAIN_NAME = re.compile(f"{_WORD}( {_WORD})*")
_PLAIN_PARAMETER = re.compile(f"[{_LETTER}][{_LETTER}0-9_]*")
_TO_ESCAPE = re.compile(rf"[^{_LETTER} -~]|['\\]|^ | \Z| (?= )")


def quoted(name: str) -> str:
    """The name in quotes, with an escape for each character that could hide or mislead."""

    def escape(match: re.Match[str]) -> str:
        """The character by its code point."""
        code = ord(match[0])
        if code < 2**8:
            return f"\\x{code:02x}"
        return f"\\u{code:04x}" if code < 2**16 else f"\\U{code:08x}"

    return f"'{_TO_ESCAPE.sub(escape, name)}'"


def name_text(name: str) -> str:
    """A player, skill or vertex. Different names always print differently."""
    return name if _PLAIN_NAME.fullmatch(name) else quoted(name)


def parameter_text(name: str) -> str:
    """A parameter, which must not pass for a number or a formula."""
    return name if _PLAIN_PARAMETER.fullmatch(name) else quoted(name)


def _reading(name: str) -> str:
    """A name in another script as it is written, if it is harmless to a terminal."""
    has_other_letters = any(each.isalpha() and _TO_ESCAPE.match(each) for each in name)
    reverses = any(unicodedata.bidirectional(each) in ("R", "AL", "AN") for each in name)
    return name if has_other_letters and name.isprintable() and not reverses else ""


def vector_text(vector: Iterable[Fraction]) -> str:
    """Such as (4, 9/2)."""
    return f"({', '.join(number_texts(vector))})"


def set_text(names: Iterable[str]) -> str:
    """Such as {a, 'b, c'}."""
    return "{" + ", ".join(map(name_text, names)) + "}"


def coalition_text(coalition: Coalition, players: Sequence[str]) -> str:
    """A coalition by its members' names, or a profile by its number of each type."""
    if isinstance(coalition, Profile):
        pairs = zip(coalition.numbers, players, strict=True)
        parts = [f"{number} of type {name_text(name)}" for number, name in pairs if number > 0]
        return "{" + ", ".join(parts) + "}"
    return set_text(players[player] for player in coalition)


def sum_text(coefficients: Iterable[Fraction], symbols: Iterable[str]) -> str:
    """Such as 3/2 - t + 2*u. The constant's symbol is empty."""
    text = ""
    for coefficient, symbol in zip(coefficients, symbols, strict=True):
        if coefficient == 0:
            continue
        size = number_text(abs(coefficient))
        if symbol:
            size = symbol if size == "1" else f"{size}*{symbol}"
        if text:
            text += f" - {size}" if coefficient < 0 else f" + {size}"
        else:
            text = f"-{size}" if coefficient < 0 else size
    return text or "0"


def paragraph(text: str, indent: str = "") -> Lines:
    """Text folded to the width. A number or a quoted name is never broken."""
    glued = re.sub(r"'[^']*'", lambda match: match[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(
        glued,
        WIDTH,
        initial_indent=indent,
        subsequent_indent=indent and indent + "    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace("\0", " ") for line in lines]


def table(columns: Sequence[Column]) -> Lines:
    """Aligned columns. If they are too wide, each row is folded, with its headings."""
    headings = [heading for heading, _ in columns]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    widths = [max(map(len, [heading, *cells])) for heading, cells in columns]
    if sum(widths) + 2 * len(widths) <= WIDTH:
        return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in [headings, *rows]]
    lines = []
    for row in rows:
        cells = [f"{heading}: {cell}" for heading, cell in zip(headings, row, strict=True) if cell]
        lines += paragraph("; ".join(cells), "  ")
    return lines


def player_table(players: Sequence[str], columns: Sequence[Column]) -> Lines:
    """A row for each player."""
    names: Column = ("player", [name_text(player) for player in players])
    readings = [_reading(player) for player in players]
    if any(readings):
        return table([names, *columns, ("name reads", readings)])
    return table([names, *columns])


def sections(*parts: Lines) -> Lines:
    """The parts that are not empty, with a blank line between them."""
    lines: Lines = []
    for part in filter(None, parts):
        lines += ["", *part] if lines else part
    return lines
