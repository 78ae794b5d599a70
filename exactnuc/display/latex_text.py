"""Text and mathematics as LaTeX that needs no package and no font beyond Computer Modern.

Widths are upper estimates in em. `room` is the width of the line: anything wider is given
places to break.
"""

import re
import unicodedata

from exactnuc.base.document import Code, Inline, Name, Numeral, Plain, Text, spans
from exactnuc.display.names import within_font

_BREAK = r"\allowbreak "
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0323": "d",
    "\u0326": "c",
    "\u0327": "c",
}
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O"}
_LETTERS |= {"ł": "l", "Ł": "L", "ı": "i"}
_SIGNS = {"&": r"\&", "%": r"\%", "#": r"\#", "–": "--{}", "—": "---{}", "\u00a0": "~"}
_SIGNS |= {"‘": "`{}", "’": "'{}", "“": "``{}", "”": "''{}"}
# Only the typewriter font has these at their ASCII places in every encoding.
_TYPED = '\\{}_^~<>|"$`'


def _character(character: str) -> str | None:
    """LaTeX for one character, or None if the fonts lack it."""
    if character in _SIGNS:
        return _SIGNS[character]
    if character in _TYPED:
        return rf"\texttt{{\char{ord(character)}}}"
    if character.isascii():
        return character
    if character in _LETTERS:
        return rf"{{\{_LETTERS[character]}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        accent = _ACCENTS[marks[0]]
        dotless = base in "ij" and accent not in "cd"
        return "\\" + accent + "{" + ("\\" if dotless else "") + base + "}"
    return None


def _settable(text: str) -> str:
    return within_font(text, lambda character: _character(character) is not None)


def appearance(text: str) -> str:
    """The text as it is set. The fonts have one sign for a cedilla and a comma below."""
    decomposed = unicodedata.normalize("NFD", _settable(text))
    return decomposed.replace("\u0326", "\u0327")


def is_transliterated(span: Inline) -> bool:
    return not isinstance(span, str | Numeral) and _settable(span.text) != within_font(
        span.text, bool
    )


def _letters_width(text: str) -> float:
    def one(letter: str) -> float:
        if letter in " .,:;!'()[]ijlft":
            return 0.4
        if letter.isascii() and (letter.islower() or letter.isdigit()) and letter not in "mw":
            return 0.56
        return 1.05 if letter in "MW" or not letter.isascii() else 0.85

    return sum(map(one, text))


def _formula_width(formula: str) -> float:
    shown = re.sub(r"\\(?:[lg]e|cdot)\b", "=", formula)
    shown = re.sub(r"\\(max|min)|\\mathrm|\\mathit|\\frac", r"\1", shown)
    shown = re.sub(r"\\[a-zA-Z]+", "W", re.sub(r"\\[{}]", "0", shown))
    widths = dict.fromkeys("0123456789/,()", 0.5) | dict.fromkeys(" ^_{}", 0.0)
    widths |= dict.fromkeys("+-=<>", 1.35) | dict.fromkeys("MWmw", 1.1)
    return sum(widths.get(character, 0.75) for character in shown)


def _mathematics(numeral: Numeral) -> str:
    """In a formula, 4e-16 would read as 4e less 16."""
    digits, _, exponent = numeral.text.lower().partition("e")
    return rf"${digits} \cdot 10^{{{int(exponent)}}}$" if exponent else f"${digits}$"


def _pieces(text: Text) -> list[str | Name | Code | Plain]:
    """The spans, with each numeral as mathematics."""
    return [_mathematics(span) if isinstance(span, Numeral) else span for span in spans(text)]


def width(text: Text) -> float:
    """The width on one line."""
    total = 0.0
    for span in _pieces(text):
        if isinstance(span, str):
            parts = span.split("$")
            total += sum(map(_letters_width, parts[::2])) + sum(map(_formula_width, parts[1::2]))
        else:
            total += _letters_width(_settable(span.text))
    return total


def widest_piece(text: Text) -> float:
    """The width of the widest formula or name in it."""
    pieces: list[Inline] = []
    for span in _pieces(text):
        pieces += re.findall(r"\$[^$]*\$", span) if isinstance(span, str) else [span]
    return max(map(width, pieces), default=0.0)


def _users_text(text: str, room: float) -> str:
    words = []
    for word in _settable(text).split(" "):
        letters = [_character(character) or "" for character in word]
        joined = (_BREAK if _letters_width(word) > room else "").join(letters)
        # Keep pairs such as -- and '' from becoming one sign; our own dashes end in {}.
        words.append(re.sub(r"(?<!\\)([-',])(?=\1)(?![-']+\{\})", r"\1{}", joined))
    return " ".join(words)


def _formula(formula: str, room: float) -> str:
    def broken(digits: re.Match[str]) -> str:
        if len(digits[0]) / 2 + 2 <= room:
            return digits[0]
        return _BREAK.join(re.findall(r".{1,5}", digits[0]))

    if _formula_width(formula) > min(room, 12):
        # A coalition's commas have no space after them, and it stays whole where it can.
        commas = ", " if room > 12 else ", ?"
        formula = re.sub(commas, lambda _: "," + _BREAK, re.sub(r"[0-9/]+", broken, formula))
    return f"${formula}$"


def typeset(text: Text, room: float) -> str:
    pieces = []
    for span in _pieces(text):
        if isinstance(span, Name | Plain):
            # The braces keep a leading [ or * from the command before it.
            pieces.append("{" + _users_text(span.text, room) + "}")
        elif isinstance(span, Code):
            pieces.append(r"\texttt{" + _users_text(span.text, room) + "}")
        else:
            pieces += [
                _formula(part, room) if position % 2 else part.replace("–", "--")
                for position, part in enumerate(span.split("$"))
            ]
    return "".join(pieces)
