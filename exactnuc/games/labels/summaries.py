"""Rows that sum up the others, such as "Total" or "Majority".

Max and Total are names too. So a word only suggests which figure a row holds, and the row is a
summary if its number is that figure.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate

from exactnuc.base.exact.rationals import rational_text
from exactnuc.base.text import quoted
from exactnuc.games.labels.headings import GAIN_WORDS, among_words

Figures = Mapping[str, Iterable[Fraction | int]]

TOTAL = re.compile(r"(?:grand )?totals?:?|summe?|sum:|gesamt", re.I)

_WORDS = {
    "sum": among_words(r"(?:sub)?totaa?l[es]?|sum|\w*summe|somme|suma|\w*gesamt|итого|合计|合計"),
    "whole": among_words(r"all|overall|whole|grand|together|everyone|house|parliament|council"),
    "mean": among_words(r"mean|average"),
    "max": among_words(r"max|maximum"),
    "min": among_words(r"min|minimum"),
    "count": among_words(r"count|rows"),
    "alone": among_words(r"(?:stand)?alone|singles|singletons|separate(?:ly)?|individual(?:ly)?"),
    "gain": among_words(rf"{GAIN_WORDS}|difference|synergy"),
    "quota": among_words(r"majority|quota|quorum|threshold|needed|to win|mehrheit|majorité"),
    "nobody": among_words(r"nobody|no one|none|null|nan?|empty|leere?|vide|vac[ií]o|空集"),
    "remark": among_words(r"check|notes?|excess"),
}
# Among small numbers, one is the sum of others by chance.
_FEW_SEATS = 10


def suggested(text: str) -> set[str]:
    """The figures that a label's words suggest."""
    return {figure for figure, words in _WORDS.items() if words.search(text)}


def is_one_of(number: Fraction, figures: Iterable[Fraction | int]) -> bool:
    """Whether it is one of them, or one of them rounded. This picks a row, and never a verdict."""
    return any(
        number in (figure, round(figure, 1))
        or (
            number.denominator * figure.denominator > 1 and 200 * abs(number - figure) < abs(figure)
        )
        for figure in figures
    )


def is_summary(text: str, number: Fraction, figures: Figures) -> bool:
    return any(is_one_of(number, figures.get(figure, ())) for figure in suggested(text))


def figures_of(numbers: Sequence[Fraction], *totals: Fraction) -> dict[str, list[Fraction]]:
    """What may be printed below any column of numbers. `totals` may be called its total too."""
    total = sum(numbers, Fraction(0))
    return {
        "sum": [total, *totals],
        "whole": [total, *totals],
        "mean": [total / len(numbers)],
        "max": [max(numbers)],
        "min": [min(numbers)],
        "count": [Fraction(len(numbers))],
    }


def voter_rows(
    names: Sequence[str], seats: Sequence[Fraction], quota: object
) -> tuple[list[int], dict[int, str]]:
    """The rows of a vote that are players, and a warning for each that may yet be a summary."""
    words = [suggested(name) & {"sum", "whole", "mean", "quota"} for name in names]
    plain = [k for k, figures in enumerate(words) if not figures]
    total = sum((seats[k] for k in plain), Fraction(0))
    kept, doubts = [], {}
    for row, (name, number) in enumerate(zip(names, seats, strict=True)):
        above = list(accumulate(seats[k] for k in reversed(plain) if k < row))[1:]
        below = list(accumulate(seats[k] for k in plain if k > row))[1:]
        others = sum(seats) - number
        if words[row]:
            # With two parties, one called Majority may have a seat more than half of the other's.
            wholes = [total, others] if len(plain) > 1 else []
            quotas = [
                x for whole in wholes for x in (whole / 2, whole // 2 + 1, -(-2 * whole // 3))
            ]
            figures: Figures = {
                "sum": [total, others, *above, *below],
                "whole": wholes,
                "mean": [total / max(len(plain), 1)],
                "quota": [*quotas, *([number] if str(quota) == rational_text(number) else [])],
            }
            if is_summary(name, number, figures):
                continue
            is_doubtful = words[row] != {"whole"}
        else:
            suspects = [*above[-1:], *(below[-1:] if row == 0 and len(below) > 1 else [])]
            suspects += [Fraction(others // 2 + 1)] if row == len(names) - 1 > 2 else []
            # Rows that add up to 100 are most likely all the shares of something.
            is_doubtful = number in suspects and number > _FEW_SEATS and total != 100
        if is_doubtful:
            doubts[row] = (
                f"{quoted(name)} is taken for a player with {rational_text(number)} seats; "
                "if it is a total or the quota, delete it"
            )
        kept.append(row)
    return kept, doubts
