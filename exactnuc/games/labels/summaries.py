"""Rows that sum up the others, such as "Total" or "Majority".

Max and Total are names too. So a word only suggests which figure a row holds, and the row is a
summary if its number is that figure.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil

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
    "count": among_words(r"count|number|rows"),
    "alone": among_words(r"(?:stand)?alone|singles|singletons|separate(?:ly)?|individual(?:ly)?"),
    "gain": among_words(rf"{GAIN_WORDS}|difference|synergy"),
    "quota": among_words(r"majority|quota|quorum|threshold|needed|to win|mehrheit|majorité"),
    "nobody": among_words(
        r"no(?:body| one|ne|thing)|null|nan|empty|leere?|keiner?|niemand|vide|vac[ií]o|空集"
    ),
    "remark": among_words(r"check|notes?|excess"),
}
# Among small numbers, one is the sum of others by chance.
_FEW_SEATS = 10


def suggested(text: str) -> set[str]:
    """The figures that a label's words suggest."""
    return {figure for figure, words in _WORDS.items() if words.search(text)}


def is_one_of(number: Fraction, figures: Iterable[Fraction | int]) -> bool:
    """Whether it is one of them, or one of them rounded. This picks a row, and never a verdict."""
    for figure in map(Fraction, figures):
        are_whole = number.denominator == figure.denominator == 1
        is_near = not are_whole and 200 * abs(number - figure) < abs(figure)
        if is_near or number in (figure, round(figure, 1)):
            return True
    return False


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
    listed = sum(seats, Fraction(0))
    kept: list[int] = []
    doubts = {}
    so_far = Fraction(0)
    for row, (name, number) in enumerate(zip(names, seats, strict=True)):
        others = listed - number
        if words[row]:
            above, below = (
                [seats[k] for k in plain if k < row],
                [seats[k] for k in plain if k > row],
            )
            figures = _figures_of_vote(above, below, others)
            figures["quota"] += [number] if str(quota) == rational_text(number) else []
            if is_summary(name, number, figures):
                continue
            # "All" and "Council" are in many a party's name.
            is_doubtful = words[row] != {"whole"} or number > others
        else:
            is_total = (len(kept) > 1 and number == so_far) or (len(names) > 3 and number == others)
            is_majority = row == len(names) - 1 > 2 and number == others // 2 + 1
            # Rows that add up to 100 are most likely all the shares of something.
            is_odd = (is_total or is_majority) and number > _FEW_SEATS and listed != 100
            is_doubtful = is_odd and sum(map(str.isalpha, name)) > 2
        if is_doubtful:
            doubts[row] = (
                f"{quoted(name)} is taken for a player with {rational_text(number)} seats; "
                "if it is a total or the quota, delete it"
            )
        kept.append(row)
        so_far += number
    return kept, doubts


def _figures_of_vote(
    above: Sequence[Fraction], below: Sequence[Fraction], others: Fraction
) -> dict[str, list[Fraction | int]]:
    """What a row may say of the parties above and below it, and of the other rows' seats."""
    count, total = len(above) + len(below), sum([*above, *below], Fraction(0))
    subtotals = [*list(accumulate(reversed(above)))[1:], *list(accumulate(below))[1:]]
    wholes = [total, others] if count > 1 else []  # one party alone is no house
    return {
        "sum": [total, others, *subtotals] if count else [],
        "whole": [*wholes],
        "mean": [total / count] if count else [],
        "quota": [x for whole in wholes for x in (whole / 2, whole // 2 + 1, ceil(whole * 2 / 3))],
    }
