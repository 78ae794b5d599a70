"""R's named vector, wrapped at the console's width: lines of names and of values in turn."""

from dataclasses import replace

from exactnuc.formats.contents import Labelled, ReadContext, on_lines
from exactnuc.formats.label_sets import are_labels, only_count
from exactnuc.formats.numerals import is_numeral, is_title, plain_numerals
from exactnuc.formats.sheets.grids import spaced_cells

_MAX_CHARACTERS = 1 << 22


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
