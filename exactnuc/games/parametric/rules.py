"""The values of bankruptcy and airport games whose amounts depend on parameters."""

import operator
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import dot
from exactnuc.games.masks import picked
from exactnuc.games.parametric.expressions import Reader
from exactnuc.games.parametric.region import Region
from exactnuc.games.parametric.terms import Value, picked_from, value_text


def bankruptcy_values(
    estate: object, claims: Sequence[object], reader: Reader, region: Region
) -> list[Value]:
    whole = _amount(estate, "estate", reader, region)
    amounts = _amounts(claims, "claims", reader, region)
    zero = reader.number(Fraction(0))
    total = reduce(operator.add, amounts)
    _require_order(whole, total, "estate: it cannot be more than all the claims", reader, region)
    everyone = (1 << len(amounts)) - 1
    left = (
        whole + -reduce(operator.add, picked(everyone ^ coalition, amounts))
        for coalition in range(1, everyone)
    )
    return [*(picked_from("max", [zero, value]) for value in left), whole]


def airport_values(costs: Sequence[object], reader: Reader, region: Region) -> list[Value]:
    amounts = _amounts(costs, "costs", reader, region)
    return [picked_from("max", picked(each, amounts)) for each in range(1, 1 << len(amounts))]


def _amounts(given: Sequence[object], key: str, reader: Reader, region: Region) -> list[Value]:
    if not given:
        raise InputError(f"{key}: a game needs at least one player")
    return [_amount(each, f"{key}, entry {k}", reader, region) for k, each in enumerate(given, 1)]


def _amount(given: object, place: str, reader: Reader, region: Region) -> Value:
    value = reader.value(given, place)
    if len(value.terms) > 1:
        raise InputError(f"{place}: it must be affine, with no max or min")
    zero = reader.number(Fraction(0))
    _require_order(zero, value, f"{place}: it cannot be negative", reader, region)
    return value


def _require_order(low: Value, high: Value, fault: str, reader: Reader, region: Region) -> None:
    if any(dot(low.terms[0], g) > dot(high.terms[0], g) for g in region.generators):
        needed = " <= ".join(value_text(side, reader.parameters) for side in (low, high))
        raise InputError(f"{fault}, but the range does not keep {needed}")
