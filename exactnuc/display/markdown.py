"""A document as Markdown, with the tables and `$` mathematics of GitHub and Jupyter."""

import re

from exactnuc.base.document import (
    Block,
    Code,
    Digest,
    Document,
    Heading,
    Numeral,
    Tabular,
    Text,
    spans,
)
from exactnuc.base.text import printable
from exactnuc.display.names import with_names_apart

# Markdown reads these before the mathematics is typeset.
_IN_FORMULAS = {r"\{": r"\lbrace ", r"\}": r"\rbrace ", "<": r"\lt ", ">": r"\gt "}
_PLAIN_NAME = re.compile(r"[^\W_]+(?:(?:[-' ]|[,.] )[^\W_]+)*")


def as_markdown(document: Document, *, fragment: bool) -> str:
    document = with_names_apart(document)
    blocks = [_block(block, "###" if fragment else "##") for block in document.blocks]
    return "\n\n".join(blocks if fragment else [f"# {_text(document.title)}", *blocks]) + "\n"


def _block(block: Block, heading: str) -> str:
    if isinstance(block, Heading):
        return f"{heading}{'#' * block.is_minor} {block.text}"
    if isinstance(block, Digest):
        return f"`{block.hexadecimal}`"
    if isinstance(block, Tabular):
        lines = [
            [_text(column.title) for column in block.columns],
            [":--" if column.flush_left else "--:" for column in block.columns],
            *([_text(cell) for cell in row] for row in block.rows()),
        ]
        return "\n".join("| " + " | ".join(line) + " |" for line in lines)
    lead = f"**{_text(block.lead)}** " if block.lead else ""
    return lead + _text(block.text) + (" ∎" if block.ends_proof else "")


def _text(text: Text) -> str:
    pieces = []
    for span in spans(text):
        if isinstance(span, str):
            pieces.append(re.sub(r"\$([^$]*)\$", _formula, span))
        elif isinstance(span, Numeral) or (
            not isinstance(span, Code) and _PLAIN_NAME.fullmatch(span.text)
        ):
            pieces.append(span.text)
        else:
            pieces.append(_code(printable(span.text)))
    return "".join(pieces)


def _formula(match: re.Match[str]) -> str:
    formula = match[1]
    for sign, command in _IN_FORMULAS.items():
        formula = formula.replace(sign, command)
    return "$" + " ".join(formula.split()) + "$"


def _code(text: str) -> str:
    """Code is the one place where no dialect looks for links, emoji or mathematics."""
    if text == text.strip() and not re.search(r"[`|$]|\\\Z", text):
        return f"`{text}`"
    escaped = re.sub(r"(?=[ -~])[^a-zA-Z0-9]", lambda sign: f"&#{ord(sign[0])};", text)
    return f"<code>{escaped}</code>"
