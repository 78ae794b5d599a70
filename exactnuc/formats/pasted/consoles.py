"""What a console prints around its numbers: prompts, comments, R's [1], MATLAB's headings.

Each function keeps the number of lines, so that messages name the right one.
"""

import re
from decimal import Decimal

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import MAX_EXPONENT
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.numerals import not_a_number
from exactnuc.formats.pasted.comments import without_comments
from exactnuc.formats.pasted.latex import without_latex

_FENCE = re.compile(r"^ {0,3}```[\w+-]* *$", re.M)
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_PROMPT = re.compile(
    r"^[ \t]*+(?:(?:>{1,3}|julia>|sage:|octave:\d+>|In ?\[\d+\]:=?)(?: (.*)|$)"
    r"|Out ?\[\d+\](?://\w+)?[:=] ?(.*))",
    re.M,
)
# What Python, IPython, Sage and R print before each further line of a command.
_CONTINUED = (
    (
        re.compile(r"^[ \t]*+(?:>>>|sage:|In \[\d+\]:) .*(?:\n[ \t]*+\.{3,4}:?(?: .*|$))+", re.M),
        re.compile(r"^[ \t]*+\.{3,4}:?", re.M),
    ),
    (re.compile(r"^[ \t]*+> .*(?:\n[ \t]*+\+ .*)+", re.M), re.compile(r"^[ \t]*+\+", re.M)),
)
_R_STRING = re.compile(r'^ *\[1\] "([^"\n]*+)" *$(?!\n *\[2\])', re.M)
_NAME_OR_CALL = re.compile(
    r" *(?!c\(|array\(|np\.)[A-Za-z][\w.$]*(?:\(.*\)|\[[A-Za-z].*\])?(?: ?// ?[A-Z]\w*)? *"
)
_CUT_SHORT = re.compile(
    r"\[ reached [^\]\n]{0,60}omitted[^\]\n]{0,40}\]|<<\d+>>|⋮|⋯|output truncated", re.I
)
_R_POSITION = re.compile(r" *(?:## )?\[(\d{1,9})\] +(?=\S)")
_R_MATRIX = re.compile(r"\[(\d{1,9}),\]|\[,(\d{1,9})\]")
_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:? *")
_SCALE = re.compile(r" *1(?:\.0*)?e([+-]\d{1,9}) *\* *")
_LENGTH = re.compile(
    r" *(?:1×)?(\d{1,9})(?:-element|×1)? "
    r"(?:Vector|Array|Matrix|adjoint|transpose|Adjoint|Transpose)\b.*: *"
)
_FOOTER = re.compile(r"^(?:Name: .{0,200}, )?(?:Length: \d+, )?dtype: \w+ *$", re.M)


def without_remarks(text: str, context: ReadContext) -> str:
    """Blank out code fences, prompts, comments and markup. Comments count as headings."""

    def remark(match: re.Match[str]) -> str:
        context.headings.append(match[0].strip())
        return ""

    def after_prompt(match: re.Match[str]) -> str:
        typed = match[1] or match[2] or ""
        return remark(match) if _NAME_OR_CALL.fullmatch(typed) else typed

    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    if "## [1]" in text or "##  [1]" in text or "#> " in text:  # knitr and reprex
        text = re.sub(r"(?m)^#[#>](?= +\[\d)", "", text)
    if "```" in text:
        text = _FENCE.sub("", text)
    if any(mark in text for mark in (">", "sage:", "]:", "]=", "]//")):
        for command, prompt in _CONTINUED:
            text = _without_prompts(text, command, prompt)
        text = _PROMPT.sub(after_prompt, text)
    if '[1] "' in text:
        text = _R_STRING.sub(r"\1", text)
    text = without_comments(text, context)
    if "dtype: " in text:
        text = _FOOTER.sub(remark, text)
    if cut := _CUT_SHORT.search(text):
        raise not_a_number("...", f"line {text.count(chr(10), 0, cut.start()) + 1}", context)
    return _without_ending(without_latex(text))


def _without_ending(text: str) -> str:
    """A list or a dict may end in the comma or bracket of its call, or in a full stop."""
    ending = re.search(r"(?<=[)\]}])\s*+,?\s*+\)[\s,]*+\Z", text[-100:])
    if ending and text.count(")") > text.count("("):
        return text.removesuffix(ending[0])
    ending = re.search(r"(?<=[)\]}])[,.]\s*+\Z", text[-100:])
    return text.removesuffix(ending[0]) if ending else text


def _without_prompts(text: str, command: re.Pattern[str], prompt: re.Pattern[str]) -> str:
    return command.sub(lambda match: prompt.sub("", match[0]), text)


def is_print_out(text: str) -> bool:
    """Whether R, MATLAB or Julia printed this with marks of its own."""
    lines = text[:4000].split("\n")
    if any(pattern.fullmatch(line) for line in lines for pattern in (_COLUMNS, _SCALE, _LENGTH)):
        return True
    starts = [match[1] for line in lines if (match := _R_POSITION.match(line))]
    # "[1] 2" above "[1, 2] 9" is a row of a game.
    return "[,1]" in text[:4000] or (
        bool(starts) and not re.search(r"(?m)^ *\[\d+[, ]+\d|\] +[=:]", text[:4000])
    )


def without_marks(lines: list[str], context: ReadContext) -> tuple[list[str], int]:
    """The lines of a print-out with only their numbers, and the power of ten that scales them.

    Each mark says how many numbers come before it, which shows up a lost line.
    """
    matrix = _R_MATRIX.findall("\n".join(lines))
    if len({row for row, _ in matrix if row}) > 1 and len({col for _, col in matrix if col}) > 1:
        raise context.error("line 1", "this is a matrix; give one row or one column")
    kept: list[str] = []
    power = count = 0
    promised: int | None = None
    for number, line in enumerate(lines, 1):
        position = None
        if match := _R_POSITION.match(line):
            position, line = int(match[1]), line[match.end() :].replace('"', "")
        elif match := _COLUMNS.fullmatch(line):
            position, promised, line = int(match[1]), int(match[2] or match[1]), ""
        elif match := _LENGTH.fullmatch(line):
            promised, line = int(match[1]), ""
        elif match := _SCALE.fullmatch(line):
            if count or power:
                raise context.error(f"line {number}", "a scale factor must come once, and first")
            power, line = int(match[1]), ""
        elif matrix:
            line = _R_MATRIX.sub("", line)
        if position not in (None, count + 1):
            raise context.error(
                f"line {number}",
                f"this line starts at entry {position}, but {count} came before it",
            )
        if abs(power) > MAX_EXPONENT:
            raise LimitError(f"{context.source}, line {number}: the exponent is past ±1,000")
        if count or match or re.match(r"\s*[-+−]?\.?\d", line):
            count += len(line.split())
        kept.append(line)
    if promised not in (None, count):
        raise context.error(
            f"line {len(lines)}", f"the print-out has {count} of its {promised} entries"
        )
    return kept, power


def scaled(numeral: str, power: int, context: ReadContext) -> str:
    """Move the point. The significant digits stay as printed."""
    if "/" in numeral:
        raise context.error("the scale factor", f"it cannot apply to {quoted(numeral)}")
    if numeral == "0":  # MATLAB prints an exact zero bare
        return numeral
    sign, digits, exponent = Decimal(numeral).as_tuple()
    return str(Decimal((sign, digits, int(exponent) + power))).lower()
