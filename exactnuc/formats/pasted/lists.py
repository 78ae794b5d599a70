"""Bare lists: numbers on lines of their own, or between commas, semicolons or spaces."""

import re
from dataclasses import replace

from exactnuc.base.text import counted, quoted
from exactnuc.formats.contents import Labelled, Listed, ParsedJSON, ReadContext, on_lines
from exactnuc.formats.gaps import BLANK_ENTRY, first_gap
from exactnuc.formats.label_sets import are_labels, are_whole, only_count
from exactnuc.formats.numerals import MIXED, ascii_signs, is_numeral, is_title, plain_numerals
from exactnuc.formats.pasted.code import refuse_long_list
from exactnuc.formats.pasted.consoles import is_print_out, scaled, without_marks
from exactnuc.formats.sheets.delimited import read_delimited
from exactnuc.formats.sheets.grids import spaced_cells

_ASSIGNMENT = re.compile(r"\s*+[^\W\d][\w. ]{0,60}(?:<-|:?=|:)(?=\s*+[-+.\d])")
_FRACTION_BAR = re.compile(r"(?<=\d) ?//? ?(?=\d)")
_MATRIX_SHAPE = re.compile(
    r"(?:^|(?<==)) *(?!1×)\d+×(?!1\b)\d+(?: *| (?:Matrix|Array|double|adjoint|transpose).*)$", re.M
)
_PADDED = re.compile(r"0[0-9]")

_MAX_CHARACTERS = 1 << 22

_VOTE = re.compile(r"\s*+\[([^\[\];:,]++)[;:]([^\[\];:]++)\]\s*+")


def read_print_out(text: str, context: ReadContext) -> Labelled | Listed | None:
    if shape := _MATRIX_SHAPE.search(text[:4000]):
        rows = read_delimited(text[: shape.start()] + text[shape.end() :], context)
        if rows is None or not are_whole(rows.labels, context):
            line = text.count("\n", 0, shape.start()) + 1
            raise context.error(f"line {line}", "this is a matrix; give one row or one column")
        return rows
    return bare_list(text, context) if is_print_out(text) else None


def bare_list(text: str, context: ReadContext) -> Listed:
    lines = ascii_signs(text).split("\n")
    power = 0
    if is_print_out(text):
        lines, power = without_marks(lines, context)
    body = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip(" \t,;")]
    body = _below_titles(body, context)
    cells, numbers = _cells(body, context)
    numerals = plain_numerals(cells, on_lines(numbers), context)
    if context.players is None and len(body) == len(numerals) and not is_print_out(text):
        blank = first_gap(numbers, numerals, context, skipped=context.comment_lines)
        if blank is not None:
            raise context.error(f"line {blank}", BLANK_ENTRY)
    return Listed([scaled(numeral, power, context) for numeral in numerals] if power else numerals)


def _below_titles(body: list[tuple[int, str]], context: ReadContext) -> list[tuple[int, str]]:
    for index, (number, line) in enumerate(body):
        name = _ASSIGNMENT.match(line)
        if name and (
            index == len(body) - 1 or context.fits(_count(line[name.end() :], body, index))
        ):
            context.headings.append(name[0])
            return [(number, line[name.end() :].strip()), *body[index + 1 :]]
        if not is_title(line) or index == len(body) - 1:
            if index and not body[index - 1][1].endswith("="):
                context.notes.append(f"skipped {counted(index, 'title line')}")
            return body[index:]
        context.headings.append(line)
    return body


def _count(rest: str, body: list[tuple[int, str]], index: int) -> int:
    """How many numbers follow "v =", where it heads a list and is not a title like "n = 4"."""
    first = len(re.findall(r"[^\s,;]+", rest))
    later = sum(len(re.findall(r"[^\s,;]+", line)) for _, line in body[index + 1 :])
    return first + later if first > 1 and index < 100 else 0


def _cells(body: list[tuple[int, str]], context: ReadContext) -> tuple[list[str], list[int]]:
    """Each number, and the line that it is on."""
    whole = [line.rstrip(";\t ").strip('"') for _, line in body]
    is_column = all(map(is_numeral, whole))
    if context.players is None and any(MIXED.search(line) for line in whole if " " in line):
        is_column = False  # in a game's list, 1 1/2 is two values
    if is_column and not any(re.search("[, ]", line) for line in whole):
        refuse_long_list(len(whole), context)
        return whole, [number for number, _ in body]
    lines = [_FRACTION_BAR.sub("/", line).rstrip(",; \t") for _, line in body]
    separator = _strongest_separator("\n".join(lines))
    rows = [_split(line, separator) for line in lines]
    for (number, line), row in zip(body, rows, strict=True) if separator == ", " else ():
        if '"' not in line and any("," in cell and not re.search("[.$£]", cell) for cell in row):
            raise context.error(
                f"line {number}",
                f"some commas in {quoted(line)} may be decimal ones; put semicolons between the "
                "numbers",
            )
    cells = [cell for row in rows for cell in row]
    refuse_long_list(len(cells), context)
    padded = next((cell for row in rows for cell in row[1:] if _PADDED.match(cell)), None)
    # Each line of 3,5 or 1 200 may be one number or several.
    if is_column and len(cells) > len(whole) and (len(body) > 1 or context.players is not None):
        widths = [len(row) for row in rows]
        regular = max(widths) > 2 or all(width == 2 for width in widths[:-1])
        as_several = regular and not padded and all(map(is_numeral, cells))
        if as_several and context.fits(len(cells)) and context.fits(len(whole)):
            number, line = next(entry for entry, row in zip(body, rows, strict=True) if row[1:])
            raise context.error(
                f"line {number}",
                f"{quoted(line)} may be one number or several; write one number a line, with a "
                "decimal point and no thousands separator",
            )
        if context.fits(len(whole)) or not as_several:
            return whole, [number for number, _ in body]
    numbers = [number for (number, _), row in zip(body, rows, strict=True) for _ in row]
    if padded:
        raise context.error(
            f"line {numbers[cells.index(padded)]}",
            f"{quoted(padded)} looks like part of a number; put semicolons between the numbers",
        )
    if len(rows) > 1 and len(rows[0]) > 1 and len({len(row) for row in rows}) == 1:
        context.notes.append("line by line")
    return cells, numbers


def _strongest_separator(text: str) -> str:
    """A weaker one is then part of a number, on every line."""
    if ";" in text:
        return ";"
    if re.search(r",[ \t]", text):
        return ", "
    if "\t" in text:
        return "\t"
    return " " if re.search(r'[\d"] ++[^\s,]', text) else ","


def _split(line: str, separator: str) -> list[str]:
    if separator[0] == "," and '"' in line:
        cell = r'(?:"[^"]*+"|[^",]*+)'
        if re.fullmatch(rf"{cell}(?:, ?+{cell})*+", line):
            return [part.strip(' "') for part in re.findall(rf"(?:^|, ?+)({cell})", line)]
    if separator == ", ":
        parts = re.split(r",\s", line)
    else:
        parts = line.split(None if separator == " " else separator)
    return [part.strip().strip('"') for part in parts]


def read_named_vector(text: str, context: ReadContext) -> Labelled | None:
    if len(text) > _MAX_CHARACTERS:
        return None
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    labels: list[str] = []
    values: list[str] = []
    numbers: list[int] = []
    widths: list[int] = []
    while len(lines) > 1:
        names, cells = spaced_cells(lines[-2][1]), spaced_cells(lines[-1][1])
        if len(names) != len(cells) or not all(is_numeral(x) or x == "NA" for x in cells):
            break
        if widths and len(names) < max(widths[0], 3):  # only the last line may be short
            break
        labels += reversed(names)
        values += reversed(cells)
        numbers += [lines[-1][0]] * len(cells)
        widths.append(len(names))
        del lines[-2:]
    if len(widths) < 2 or not all(is_title(line) for _, line in lines):
        return None
    labels.reverse()
    if not (only_count(labels) or are_labels(labels, replace(context, sparse=False))):
        return None
    context.headings += [line for _, line in lines]
    place = on_lines(numbers[::-1])
    return Labelled(labels, plain_numerals(values[::-1], place, context), place)


def read_vote(text: str, context: ReadContext) -> ParsedJSON | None:
    vote = _VOTE.fullmatch(text) if context.players is None else None
    if vote is None:
        return None
    weights = re.split(r"\s*,\s*|\s+", ascii_signs(vote[2]).strip())
    quota, *weights = plain_numerals([vote[1].strip(), *weights], lambda _: "the vote", context)
    return ParsedJSON({"type": "voting", "quota": quota, "weights": weights})
