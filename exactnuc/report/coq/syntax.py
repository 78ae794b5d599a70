"""Numbers, lists and comments as Coq reads them."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactnuc.base.exact.rationals import rational_text
from exactnuc.base.text import printable

WIDTH = 100

# Comments nest, and Coq reads a string even inside one.
_ACTS_IN_A_COMMENT = re.compile(r'"|(?<=\()\*|\*(?=\))')


def comment(text: str) -> str:
    """One line, which nothing in the text can end or keep open."""
    inert = _ACTS_IN_A_COMMENT.sub(lambda match: f"\\x{ord(match[0]):02x}", printable(text))
    return f"(* {inert} *)"


def whole(number: int) -> str:
    """For the evidence. Coq reads a long number far more quickly in hexadecimal."""
    text = str(number) if abs(number) < 10**6 else hex(number)
    return f"({text})" if number < 0 else text


def fraction(number: Fraction) -> str:
    """For the evidence, whatever scope is open."""
    return f"(Qmake {whole(number.numerator)} {whole(number.denominator)})"


def coalition(members: int, size: int) -> str:
    return f"(of_bits {size} {whole(members)})"


def listing(entries: Iterable[str]) -> str:
    return "[" + "; ".join(entries) + "]"


def column(entries: Sequence[str], remarks: Sequence[str] | None = None) -> str:
    """A list with an entry on each line, and perhaps a comment beside it."""
    if not entries:
        return "[]"
    lines = [f"{entry};" for entry in entries[:-1]] + [entries[-1]]
    if remarks is not None:
        width = min(max(map(len, lines)), WIDTH // 2)
        lines = [
            f"{line:<{width}}  {comment(remark)}"
            for line, remark in zip(lines, remarks, strict=True)
        ]
    return "[\n" + textwrap.indent("\n".join(lines), "  ") + "\n]"


def weighted_coalitions(weights: Sequence[int], coalitions: Sequence[int], size: int) -> str:
    return column(
        [
            f"({whole(weight)}, {coalition(members, size)})"
            for weight, members in zip(weights, coalitions, strict=True)
        ]
    )


def definition(name: str, type_: str, body: str) -> str:
    return f"Definition {name} : {type_} := {body}."


def number_definition(name: str, number: Fraction) -> str:
    return definition(name, "Q", rational_text(number))


def by_player_definition(name: str, numbers: Iterable[Fraction], players: Sequence[str]) -> str:
    remarks = [
        f"player {number}" if player == str(number) else f"player {number}: {player}"
        for number, player in enumerate(players, 1)
    ]
    return definition(name, "list Q", column(list(map(rational_text, numbers)), remarks))
