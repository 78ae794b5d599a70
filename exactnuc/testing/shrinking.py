"""Making a failing game smaller: first fewer players, then plainer values."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from exactnuc.base.exact.rationals import Vector, decimal_text, primitive
from exactnuc.games.masks import grand_coalition, picked
from exactnuc.testing.values import plain_decimal

FEWEST_PLAYERS = 2


def complexity(values: Vector) -> tuple[int, int, int, Fraction]:
    """Lower is plainer: by players, significant digits, characters and then size."""
    texts = [plain_decimal(value) for value in values]
    digits = sum(len(text.replace(".", "").strip("-0")) for text in texts)
    return len(values), digits, sum(map(len, texts)), sum(map(abs, values), Fraction(0))


def shrink(values: Vector, fails: Callable[[Vector], bool], attempts: int) -> Vector:
    """The plainest failing game found in so many attempts. Values are in binary order."""
    tried = {values}
    improved = True
    while improved:
        improved = False
        position = 0
        # After a success, go on from the same place: the earlier changes have just been refused.
        while change := _change_at(values, position):
            current = complexity(values)
            for candidate in change:
                if candidate in tried or complexity(candidate) >= current:
                    continue
                if len(tried) > attempts:
                    return values
                tried.add(candidate)
                if fails(candidate):
                    values, improved = candidate, True
                    break
            else:
                position += 1
    return values


def _change_at(values: Vector, position: int) -> Iterator[Vector] | None:
    """The changes to the whole game come first, and then those to each value."""
    if position == 0:
        return _with_fewer_players(values)
    if position == 1:
        return _restated(values)
    return _with_plainer_value(values, position - 2) if position - 2 < len(values) else None


def _with_fewer_players(values: Vector) -> Iterator[Vector]:
    size, table = len(values).bit_length(), (Fraction(0), *values)
    if size <= FEWEST_PLAYERS:
        return

    def without(player: int) -> list[int]:
        return [mask for mask in range(1, 1 << size) if not mask >> player & 1]

    for player in reversed(range(size)):
        bit = 1 << player
        # The player leaves; is always there; or helps wherever that pays.
        yield tuple(table[mask] for mask in without(player))
        yield tuple(table[mask | bit] - table[bit] for mask in without(player))
        yield tuple(max(table[mask], table[mask | bit] - table[bit]) for mask in without(player))
    for host, guest in combinations(range(size), 2):
        yield tuple(table[mask | (mask >> host & 1) << guest] for mask in without(guest))


def _restated(values: Vector) -> Iterator[Vector]:
    size = len(values).bit_length()
    own = [values[(1 << player) - 1] for player in range(size)]
    coalitions = range(1, grand_coalition(size) + 1)
    yield tuple(map(Fraction, primitive(values)))
    yield tuple(values[mask - 1] - sum(picked(mask, own)) for mask in coalitions)
    yield tuple(max(value, Fraction(0)) for value in values)
    top = Fraction(10) ** Decimal(decimal_text(max(map(abs, values)))).adjusted()
    for unit in (top, top / 10, top / 1000):
        yield tuple(round(value / unit) * unit for value in values)
    for factor in (1 / top, 10**3, 10, Fraction(1, 10**3), Fraction(1, 10)):
        yield tuple(value * factor for value in values)
    yield tuple(value // (2 * _last_place(values)) * _last_place(values) for value in values)


def _last_place(values: Vector) -> Fraction:
    """The largest power of ten that divides every value."""
    places = [_place(value) for value in values if value]
    return Fraction(10) ** min(places, default=0)


def _place(value: Fraction) -> int:
    whole, _, decimals = plain_decimal(value).partition(".")
    return -len(decimals) or len(whole) - len(whole.rstrip("0"))


def _with_plainer_value(values: Vector, index: int) -> Iterator[Vector]:
    value = values[index]
    if not value:
        return
    step = Fraction(10) ** _place(value) * (1 if value > 0 else -1)
    rounded = (Fraction(decimal_text(value, digits)) for digits in (1, 2, 4))
    for plainer in (Fraction(0), *rounded, value // (2 * step) * step, value - step):
        yield (*values[:index], plainer, *values[index + 1 :])
