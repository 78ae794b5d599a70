"""Labels paired with values by a sign: v({1,2}) = 7, or a Python, Julia or Mathematica dict."""

import re
from itertools import pairwise

from exactnuc.base.text import quoted
from exactnuc.formats.contents import Labelled, ReadContext, on_lines
from exactnuc.formats.numerals import ascii_signs, is_numeral, not_a_number, plain_numerals
from exactnuc.formats.pasted.code import plain_spellings

_SIGN = re.compile(r"=>|->|<-|:=|[=:→]")
_DICTIONARY = re.compile(
    r"\s*+(?P<name>[^\W\d][\w.]{0,200}+\s*+(?:<-|:?=)\s*+)?"
    r"(?P<opener>\{|<\||(?:(?:Ordered)?Dict(?:\{[\w{}, ]{1,80}\})?|dict|c|list)\()"
)
_CLOSERS = {"{": "}", "|": "|>", "(": ")"}
_STRUCTURE = re.compile(r"""[(\[{]|[)\]}]|(?<!\w)(?:"[^"\n]{0,999}+"|'[^'\n]{0,999}+')""")
_STRING = re.compile(r""" "[^"]*+" | '[^']*+' """, re.VERBOSE)
# Where one pair ends and the next begins, from the surest sign to the least.
_BOUNDARIES = [
    re.compile(pattern)
    for pattern in (r";|,\s", r",(?!\d)", r"(?<=\d)\s+(?=[^\W\d])", r",", r"(?<=\d)\s+")
]


def read_equations(text: str, context: ReadContext) -> Labelled | None:
    """The pairs, or None if the text is in another form."""
    if not _SIGN.search(text):
        return None
    inner = _inside_dictionary(text, context)
    lines = [
        (number, line.strip())
        for number, line in enumerate((text if inner is None else inner).split("\n"), 1)
        if line.strip()
    ]
    if inner is None and not _are_equations([line for _, line in lines[-20:]], context):
        return None
    labels: list[str] = []
    values: list[str] = []
    numbers: list[int] = []
    above: list[tuple[int, list[tuple[str, str]]]] = []
    for number, line in lines:
        pairs = _pairs(line)
        if not labels and inner is None and _is_heading(line, pairs):
            context.headings.append(line)
            above.append((number, pairs))
            continue
        if not pairs:
            raise context.error(
                f"line {number}", f"expected a label, = or :, and a value, but found {quoted(line)}"
            )
        for label, value in pairs:
            labels.append(label[1:-1] if _STRING.fullmatch(label) else label)
            values.append(_plain(value))
            numbers.append(number)
    # A pair whose value is spoilt must not pass for a heading.
    words = set(re.findall(r"\w+", " ".join(labels))) if above else set()
    for number, pairs in above:
        for label, value in pairs[:1]:
            if not is_numeral(value) and set(re.findall(r"\w+", label)) <= words:
                raise not_a_number(value, f"line {number}", context)
    place = on_lines(numbers)
    return Labelled(labels, plain_numerals(values, place, context), place)


def _plain(value: str) -> str:
    return value if value.isdigit() else plain_spellings(ascii_signs(value)).strip("\"'")


def _is_heading(line: str, pairs: list[tuple[str, str]]) -> bool:
    """A title, or a line such as "n = 4" or "Date: 4 May"."""
    if not pairs or re.fullmatch(r"""["']?(?:n|players)["']? ?[=:] ?\d+[;,]?""", line):
        return True
    label, value = pairs[0]
    return not is_numeral(_plain(value)) and (
        not value or bool(re.fullmatch(r"[^\W\d]{4}[\w ]*+", label))
    )


def _inside_dictionary(text: str, context: ReadContext) -> str | None:
    """The text between the brackets, on the lines where it was."""
    start = _DICTIONARY.match(text)
    if not start:
        return None
    closer = _CLOSERS[start["opener"][-1]]
    rest = text[start.end() :].rstrip().removesuffix(";")
    if not rest.endswith(closer) or not _SIGN.search(_masked(rest[:20_000].removesuffix(closer))):
        return None
    context.headings.append(start["name"] or "")
    return "\n" * start[0].count("\n") + rest.removesuffix(closer)


def _are_equations(lines: list[str], context: ReadContext) -> bool:
    found = [_pairs(line) for line in lines]
    good = [pairs for pairs in found if pairs and is_numeral(_plain(pairs[-1][1]))]
    if sum(map(len, good)) == 1 and found[-1]:
        # "x = 1,2,300" is a list, and "v({1}) = 5" a game.
        label = found[-1][-1][0]
        return label in context.players if context.players else label[-1:] in ")]}"
    return 2 * len(good) > len(found) or (len(good) > 0 and bool(found[-1]))


def _masked(line: str) -> str:
    """The line with whatever is inside brackets or quotes hidden."""
    pieces, depth, shown = [], 0, 0
    for match in _STRUCTURE.finditer(line):
        between = line[shown : match.start()]
        pieces += ["_" * len(between) if depth else between, "_" * len(match[0])]
        depth += (match[0] in "([{") - (match[0] in ")]}")
        shown = match.end()
        if depth < 0:
            return "".join(pieces)
    return "".join(pieces) + ("_" * (len(line) - shown) if depth else line[shown:])


def _pairs(line: str) -> list[tuple[str, str]]:
    """The labels and values on a line, such as "v(1) = v(2) = 0, v(12) = 7"."""
    line = line.rstrip(",; ")
    masked = _masked(line)
    signs = list(_SIGN.finditer(masked))
    if not signs:
        return []
    pairs: list[tuple[str, str]] = []
    waiting = [line[: signs[0].start()]]
    for sign, following in pairwise(signs):
        start, stop = sign.end(), following.start()
        start += len(masked[start:stop]) - len(masked[start:stop].lstrip())
        cuts = (boundary.search(masked, start, stop) for boundary in _BOUNDARIES)
        cut = next((cut for cut in cuts if cut and line[cut.end() : stop].strip()), None)
        if cut:
            pairs += [(label.strip(), line[start : cut.start()].strip()) for label in waiting]
            waiting = [line[cut.end() : stop]]
        elif sign[0] == following[0] == "=" and not is_numeral(line[start:stop]):
            waiting.append(line[start:stop])
        else:
            return []
    return pairs + [(label.strip(), line[signs[-1].end() :].strip()) for label in waiting]
