"""A family's certificate, as regions and as plain cases."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial

from exactnuc.exact.rationals import Vector, dot
from exactnuc.games.parametric.region import End, Region
from exactnuc.report.cases import Allocation, Json, Rules, numbers

Interval = tuple[End, End]


def region_of(holder: Json) -> Region:
    """A range or a piece, with its corners in order and nothing listed twice."""
    corners, rays = (dict.fromkeys(map(numbers, holder[key])) for key in ("corners", "rays"))
    return Region(tuple(sorted(corners)), tuple(ray for ray in rays if any(ray)))


def terms_of(value: Json | Sequence[str]) -> tuple[str, list[Vector]]:
    """A family's value as "max" or "min" and its terms."""
    if not isinstance(value, dict):
        return "max", [numbers(list(value))]
    ((choice, terms),) = value.items()
    return choice, [numbers(term) for term in terms]


def formula_of(holder: Json) -> tuple[Vector, ...] | None:
    return None if holder["payoff"] is None else tuple(map(numbers, holder["payoff"]))


def layers(certificate: Json, region: Region, formula: Sequence[Vector]) -> list[Allocation]:
    """One case for the constants, and one for each parameter's coefficients.

    On a piece all is linear, so a quantity's affine term is its value in each layer.
    """
    # One term wins at every generator of a piece, so it wins at their sum.
    inside = [sum(entries, Fraction(0)) for entries in zip(*region.generators, strict=True)]

    @cache
    def winner(coalition: int) -> Vector:
        choice, terms = terms_of(certificate["game"]["values"][coalition - 1])
        return (max if choice == "max" else min)(terms, key=lambda term: dot(term, inside))

    def value(layer: int, coalition: int) -> Fraction:
        return winner(coalition)[layer]

    rules = Rules.of(certificate)
    return [
        Allocation(rules, partial(value, layer), tuple(term[layer] for term in formula))
        for layer in range(len(inside))
    ]


def case_at(certificate: Json, point: Vector, formula: Sequence[Vector]) -> Allocation:
    """The plain game and payoff at one value of the parameters."""
    parts = layers(certificate, Region((point,), ()), formula)
    generator = (Fraction(1), *point)
    return Allocation(
        parts[0].rules,
        lambda coalition: dot([part.value(coalition) for part in parts], generator),
        tuple(dot(term, generator) for term in formula),
    )


def sorted_pieces(certificate: Json) -> list[Json]:
    """From left to right for one parameter; else in the order that the cuts rely on."""

    def place(piece: Json) -> tuple[bool, Fraction, bool, Fraction]:
        low, high = region_of(piece).ends()
        return low is not None, low or Fraction(0), high is None, high or Fraction(0)

    pieces = list(certificate["pieces"])
    return sorted(pieces, key=place) if len(certificate["game"]["parameters"]) == 1 else pieces


def stretches(certificate: Json) -> list[tuple[Interval, tuple[Vector, ...] | None]]:
    """For one parameter: each formula and its interval, with like neighbours joined."""
    joined: list[tuple[Interval, tuple[Vector, ...] | None]] = []
    for piece in sorted_pieces(certificate):
        (low, high), formula = region_of(piece).ends(), formula_of(piece)
        # Two stretches with no imputation may be parted by one point that has one.
        if joined and joined[-1][1] == formula and (formula or _lacks_at(certificate, low)):
            (low, reached), _ = joined.pop()
            high = None if high is None or reached is None else max(high, reached)
        joined.append(((low, high), formula))
    return joined


def shortfall(case: Allocation) -> Fraction:
    """How far the players' own values overdraw N's. No imputation exists if it is positive."""
    rules = case.rules
    return rules.sign * (sum(map(case.value, rules.singletons())) - case.value(rules.everyone))


def _lacks_at(certificate: Json, end: End) -> bool:
    return end is None or shortfall(case_at(certificate, (end,), ())) > 0


def open_ends(certificate: Json, interval: Interval) -> tuple[bool, bool]:
    """Which ends of an interval with no imputation do have one."""
    low, high = interval
    return not _lacks_at(certificate, low), not _lacks_at(certificate, high)
