"""Numbers, coalitions and affine terms as mathematics, without the dollar signs."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby
from math import lcm

from exactnuc.document import Column, formulas
from exactnuc.exact.rationals import rational_text, rational_texts
from exactnuc.games.coalitions import player_numbers
from exactnuc.games.parametric.terms import term_text

SHORT_FRACTION = 9
_MOST_PLACES = 6


def as_typed(values: Sequence[Fraction]) -> list[str]:
    """Exact decimals if all have short ones, as money does, and else fractions."""
    for places in range(1, _MOST_PLACES + 1):
        if 10**places % (common := lcm(*(x.denominator for x in values))) == 0 and common > 4:
            parts = [(x < 0, *divmod(int(abs(x) * 10**places), 10**places)) for x in values]
            return [f"{'-' * minus}{rational_text(a)}.{b:0{places}}" for minus, a, b in parts]
    return rational_texts(values)


def table_factor(values: Iterable[Fraction]) -> int:
    """The common denominator, where clearing it makes a table easier to check, and else 1."""
    common = lcm(*(value.denominator for value in values))
    return common if 6 < common < 10**9 else 1


def scaled(title: str, values: Iterable[Fraction], factor: int) -> Column:
    heading = title if factor == 1 else rf"{factor} \cdot {title}"
    return Column(f"${heading}$", formulas(value * factor for value in values))


def braces(coalition: int) -> str:
    return r"\{" + ",".join(map(str, player_numbers(coalition))) + r"\}"


def ranges(coalition: int) -> str:
    """The members in prose, such as '1–4, 7, 8'."""
    parts = []
    for _, pairs in groupby(enumerate(player_numbers(coalition)), lambda pair: pair[1] - pair[0]):
        run = [str(player) for _, player in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return ", ".join(parts)


def _signed_sum(parts: Iterable[tuple[Fraction, str]]) -> str:
    text = "".join(f" {'-' if sign < 0 else '+'} {part}" for sign, part in parts)
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"


def affine(term: Sequence[Fraction], symbols: Sequence[str]) -> str:
    """A constant, then a coefficient for each symbol, as in '100 - 3t/2' or 't/2 - 25'."""
    return term_text(tuple(term), symbols).replace("*", "")


def weighted_vectors(parts: Iterable[tuple[Fraction, str]]) -> str:
    """A linear combination of named vectors, leaving out those of weight 0."""

    def factor(weight: Fraction) -> str:
        text = rational_text(weight)
        above, slash, below = text.partition("/")
        if not slash:
            # 1234e would read as a power of ten.
            return "" if weight == 1 else text + r" \cdot " * (len(text) > 2)
        return rf"\frac{{{above}}}{{{below}}}" if len(text) <= SHORT_FRACTION else f"({text})"

    return _signed_sum((weight, factor(abs(weight)) + name) for weight, name in parts if weight)
