"""Numbers, coalitions, affine terms and parts of a family's range, as mathematics."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm

from exactnuc.base.document import Column, formulas, vector
from exactnuc.base.exact.rationals import Vector, rational_text, rational_texts
from exactnuc.base.text import in_words
from exactnuc.games.masks import player_numbers
from exactnuc.games.parametric.conditions import Where, chains
from exactnuc.games.parametric.region import End, Region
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


def tupled(entries: Sequence[str]) -> str:
    return entries[0] if len(entries) == 1 else "(" + ", ".join(entries) + ")"


def point_math(point: Vector) -> str:
    return tupled([rational_text(entry) for entry in point])


def formula_math(terms: Sequence[Vector], symbols: Sequence[str]) -> str:
    return "(" + ", ".join(affine(term, symbols) for term in terms) + ")"


def interval_math(
    interval: tuple[End, End], symbol: str, strict: tuple[bool, bool] = (False, False)
) -> str:
    low, high = interval
    if low is not None and low == high:
        return f"${symbol} = {rational_text(low)}$"
    left, right = ("<" if end else r"\le" for end in strict)
    start = r"-\infty <" if low is None else f"{rational_text(low)} {left}"
    end = r"< \infty" if high is None else f"{right} {rational_text(high)}"
    return f"${start} {symbol} {end}$"


def where_words(where: Where, symbols: Sequence[str]) -> str:
    """Empty if there is no inequality."""
    shown = formulas(chains(where, lambda term: affine(term, symbols), r"\le"))
    return in_words(shown) if shown else ""


def region_words(region: Region, symbols: Sequence[str]) -> str:
    if region.where is not None:
        where = where_words(region.where, symbols)
        return f"given by {where}" if where else "all of space"
    if len(symbols) == 1:
        return interval_math(region.ends(), symbols[0])
    text = f"the convex hull of {in_words(formulas(map(vector, region.corners)))}"
    if region.rays:
        text += (
            f", plus any non-negative multiples of {in_words(formulas(map(vector, region.rays)))}"
        )
    return text


def generator_words(region: Region) -> str:
    """Sentences that name its corners and rays, each after a space."""
    text = ""
    for noun, points in (("corner", region.corners), ("ray", region.rays)):
        if points:
            text += f" Its {noun}{'s are' if points[1:] else ' is'} "
            text += in_words(formulas(map(point_math, points))) + "."
    return text
