"""LaTeX's markup, taken off a formula or a table. The number of lines stays the same."""

import re

_IS_LATEX = re.compile(
    r"\\(?:[{(\[]|(?:begin|[dt]?frac|hline|left|nu|mathcal|emptyset)(?![A-Za-z]))"
    r"|\$[^\W\d][^$\n(=]*+[(=][^$\n]*+\$(?!\d)"
)
_LAYOUT = r"(?:begin|end)\w*+|cline|centering|setlength|tolerance|nopagebreak|label|small"
_ACCENTS = dict(zip("`'^~\"rvc", "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", strict=True))
_ACCENTED = re.compile(rf"\\([{re.escape(''.join(_ACCENTS))}])\{{(\w)\}}")
_REWRITES = [
    (re.compile(pattern, re.M), replacement)
    for pattern, replacement in (
        (r"\\(?:hline|(?:top|mid|bottom)rule)\b", ""),
        (rf"^[ \t]*+\\(?:{_LAYOUT})\b[^&\n]*+$", ""),
        (r"(?<!\\)\$([^$\n]++)\$(?!\d)", r"\1"),
        (r"\\(?:text\w\w|text|math\w{2,3}|operatorname)\{([^{}\n]*+)\}", r"\1"),
        (r"(?<=\d)(?=\\[dt]?frac)", " "),
        (r"\\[dt]?frac\{(-?\d++)\}\{(\d++)\}", r"\1/\2"),
        (r"\\(?:emptyset|varnothing)\b", "∅"),
        (r"\\\\[ \t]*+$|\\(?:left|right|q?quad)\b|\\[()\[\],;!]|\$\$|&(?= ?=)", ""),
        (r"(?<!\\)&", "\t"),
        (r"\\(?=[{}%&_#$ ]|(?:nu|eta|mu|phi|varphi|gamma)(?![A-Za-z]))", ""),
    )
]


def without_latex(text: str) -> str:
    r"""Any other command is left in the text, and so is refused where a number should be.

    >>> without_latex(r"$v(\{1, 2\}) = \frac{7}{2}$")
    'v({1, 2}) = 7/2'
    """
    if _IS_LATEX.search(text, 0, 4000):
        text = _ACCENTED.sub(lambda match: match[2] + _ACCENTS[match[1]], text)
        has_rows = "\\\\" in text
        for pattern, replacement in _REWRITES:
            if has_rows or replacement != "\t":  # elsewhere, & may join two players
                text = pattern.sub(replacement, text)
    return text
