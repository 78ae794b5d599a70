"""Finding which of the registry's formats an input is in."""

import os
import re

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import MAX_DIGITS, parse_rational
from exactnuc.base.files import StrPath
from exactnuc.formats.arrays.archives import MAT, NPZ
from exactnuc.formats.arrays.long_lists import long_list
from exactnuc.formats.arrays.npy import NPY
from exactnuc.formats.contents import Contents, FileFormat, InputFile, ReadContext, TextFormat
from exactnuc.formats.json.parsing import json_or_none, read_json
from exactnuc.formats.numerals import is_numeral
from exactnuc.formats.pasted.code import read_code, refuse_long_list
from exactnuc.formats.pasted.consoles import without_remarks
from exactnuc.formats.pasted.equations import read_equations
from exactnuc.formats.pasted.lists import bare_list, read_named_vector, read_print_out, read_vote
from exactnuc.formats.sheets.delimited import read_delimited
from exactnuc.formats.sheets.grids import refuse_large_grid
from exactnuc.formats.sheets.workbooks import WORKBOOK
from exactnuc.formats.text import MAX_NESTING, decode, too_deep

MAX_TEXT_CHARACTERS = 128 << 20

_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or CSV",
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"%PDF": "a PDF; copy the values into a text file",
}
_EARLY_CHARACTERS = 1 << 20
_PROGRAM = re.compile(r"^(?:(?:import|using|def|function) \w|from \S+ import |library\()", re.M)
_TOO_DEEP = re.compile(rf"(?:[(\[{{][a-z\s]{{0,9}}+){{{MAX_NESTING + 1}}}")
_TOO_LONG = re.compile(rf"(?<![0-9])[0-9]{{{MAX_DIGITS + 1}}}")

#: A file in none of these is text. NPY is first, as it may be too large to load.
FILE_FORMATS: tuple[FileFormat, ...] = (NPY, NPZ, MAT, WORKBOOK)

#: Text in none of these is a bare list. Each is given it without prompts and comments.
TEXT_FORMATS: tuple[TextFormat, ...] = (
    read_json,
    read_vote,
    read_named_vector,
    read_print_out,
    read_equations,
    read_code,
    read_delimited,
)


def is_inline(source: StrPath) -> bool:
    """Whether an argument is the data itself. The name of a file always means the file."""
    if not isinstance(source, str) or source == "-" or os.path.lexists(source):
        return False
    if re.search(r"\.[A-Za-z][A-Za-z0-9]{0,4}$", source) and not re.search(r"\.[eE]\d+$", source):
        return False
    return bool(re.search(r"[,;=\n]|^\s*(?:[(\[{]|c\()|: ?[-−\d]", source)) or all(
        map(is_numeral, source.split())
    )


def contents_of(source: StrPath, context: ReadContext) -> Contents:
    """What a file, standard input or the argument itself holds."""
    if is_inline(source):
        context.refuse_unfollowed("sheet", "range")
        return text_contents(os.fspath(source), context)
    file = InputFile(source)
    found = next((known for known in FILE_FORMATS if known.recognises(file)), None)
    if found is None or not found.has_sheets:
        context.refuse_unfollowed("sheet", "range")
    return found.read(file, context) if found else _text_file_contents(file, context)


def _text_file_contents(file: InputFile, context: ReadContext) -> Contents:
    for magic, what in _OTHER_FILES.items():
        if re.match(magic, file.content, re.DOTALL):
            raise InputError(f"{context.source}: this is {what}")
    if context.players is None and (numbers := long_list(file.content, context)):
        return numbers
    text, code_page = decode(file.content, context.source)
    del file.content  # it may be large
    if code_page:
        context.code_page = code_page
        context.notes.append(f"not UTF-8, so taken as {code_page}")
    return text_contents(text, context)


def text_contents(text: str, context: ReadContext) -> Contents:
    _refuse_past_limits(text, context)
    # A string in JSON may hold what looks like a comment.
    if document := json_or_none(text, context):
        return document
    text = without_remarks(text, context)
    if not text.strip():
        raise context.no_values()
    try:
        found = (read(text, context) for read in TEXT_FORMATS)
        return next(filter(None, found), None) or bare_list(text, context)
    except InputError as error:
        if not _PROGRAM.search(text, 0, _EARLY_CHARACTERS):
            raise
        advice = "This looks like a program, which is never run; paste only its list or dict."
        raise type(error)(f"{error}\n{advice}") from error


def _refuse_past_limits(text: str, context: ReadContext) -> None:
    """The readers check these too, but only after work that grows with the file."""
    if len(text) > MAX_TEXT_CHARACTERS:
        raise LimitError(
            f"{context.source}: past {MAX_TEXT_CHARACTERS >> 20} MiB, a text file must be a list "
            "of plain numbers with at most 15 significant digits; or save the table as .npy"
        )
    if _TOO_DEEP.search(text, 0, _EARLY_CHARACTERS):
        raise too_deep(context.source)
    if digits := _TOO_LONG.search(text, 0, _EARLY_CHARACTERS):
        line = text.count("\n", 0, digits.start()) + 1
        parse_rational(digits[0], f"{context.source}, line {line}")
    refuse_long_list(text.count("\n") - 1_000, context)
    refuse_large_grid(0, sum(map(text.count, ",;\t")), context)
