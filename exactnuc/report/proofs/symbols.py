"""An author's own symbols for the parameters. Where one is a letter of ours, ours gives way.

A writer sets an author's symbol between two @ signs. `relettered` takes them away, once the whole
document is known.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from string import ascii_letters

from exactnuc.base.document import Block, Column, Document, Paragraph, Tabular, Text, spans

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
            "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
        ),
        strict=True,
    )
)
_COMMANDS = {name: "\\" + name for name in _GREEK.values()} | {"epsilon": r"\varepsilon"}
_COMMANDS |= {letter: _COMMANDS[name] for letter, name in _GREEK.items()}
_COMMANDS |= {"varepsilon": r"\varepsilon", "ϵ": r"\varepsilon", "lamda": r"\lambda"}
_LETTERS = [*ascii_letters, *dict.fromkeys(_COMMANDS.values())]

_NAME = re.compile(r"([^\W\d_]{1,12})(?:_([A-Za-z0-9]{1,8})|([0-9]{1,4}))?")
_TOKEN = re.compile(r"@[^@]*@|\\math(?:rm|it)\{[^}]*\}|\\[A-Za-z]+|[A-Za-z]")

# What a reader would least mind in place of each of our letters.
_STAND_INS = {
    "c": "C K",
    "v": "V W",
    "x": r"X \xi",
    "y": r"Y \eta",
    "z": r"Z \zeta",
    "e": r"\chi",
    "w": r"\omega W",
    "i": "j h",
    "k": "r m",
    "S": "T R",
    "N": "I P",
    "L": r"V \Lambda",
    r"\varepsilon": r"\eta \theta",
    r"\delta": r"\tau \eta",
}


def own_symbol(name: str) -> str | None:
    """Such as c_{1} for c_1 or c1, and \\alpha for alpha or α. None if it is no symbol."""
    if not (match := _NAME.fullmatch(name)):
        return None
    stem, index = match[1], match[2] or match[3]
    subscript = f"_{{{index}}}" if index else ""
    if stem in _COMMANDS:
        return f"@{_COMMANDS[stem]}{subscript}@"
    if not stem.isascii():
        return None
    # The subscript is inside the braces, as Markdown would read }_{ as emphasis.
    return f"@{stem}{subscript}@" if len(stem) == 1 else rf"@\mathit{{{stem}{subscript}}}@"


def symbols_for(parameters: Sequence[str]) -> list[str]:
    """The author's, and a spare t for any name that is no symbol, or is set like an earlier one."""
    own = list(map(own_symbol, parameters))
    numbered = (f"@t_{{{j}}}@" for j in range(1, 2 * len(own) + 1))
    spare = iter(["@t@"] if len(own) == 1 else [each for each in numbered if each not in own])
    return [each if each and each not in own[:k] else next(spare) for k, each in enumerate(own)]


def relettered(document: Document) -> Document:
    tokens: dict[str, None] = {}

    def noted(match: re.Match[str]) -> str:
        tokens[match[0]] = None
        return match[0]

    for block in document.blocks:
        _rewritten(block, noted)
    theirs = {token.strip("@").partition("_")[0] for token in tokens if token.startswith("@")}
    if not theirs:
        return document
    taken, renamed = theirs | set(tokens), {}
    for letter in (token for token in tokens if token in theirs and token in _LETTERS):
        choices = [*_STAND_INS.get(letter, "").split(), *reversed(_LETTERS)]
        renamed[letter] = next((each for each in choices if each not in taken), letter + "'")
        taken.add(renamed[letter])

    def replaced(match: re.Match[str]) -> str:
        new = renamed.get(match[0], match[0].strip("@"))
        # A command must not run into the letter after it.
        runs_on = match.string[match.end() :].lstrip("@")[:1].isalpha()
        return new + " " * (runs_on and new.startswith("\\") and new[-1].isalpha())

    return replace(document, blocks=[_rewritten(block, replaced) for block in document.blocks])


def _rewritten(block: Block, change: Callable[[re.Match[str]], str]) -> Block:
    def prose(text: str) -> str:
        parts = enumerate(text.split("$"))
        return "$".join(_TOKEN.sub(change, part) if k % 2 else part for k, part in parts)

    def mixed(text: Text) -> Text:
        return tuple(prose(span) if isinstance(span, str) else span for span in spans(text))

    def column(old: Column) -> Column:
        return replace(old, title=mixed(old.title), cells=list(map(mixed, old.cells)))

    if isinstance(block, Paragraph):
        return replace(block, text=mixed(block.text), lead=prose(block.lead))
    return Tabular(list(map(column, block.columns))) if isinstance(block, Tabular) else block
