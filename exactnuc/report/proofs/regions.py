"""Points, formulas and parts of a family's range, as mathematics."""

from collections.abc import Sequence

from exactnuc.document import formulas, vector
from exactnuc.exact.rationals import Vector, rational_text
from exactnuc.games.parametric.conditions import Where, chains
from exactnuc.games.parametric.region import End, Region
from exactnuc.report.proofs.notation import affine
from exactnuc.text import in_words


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
