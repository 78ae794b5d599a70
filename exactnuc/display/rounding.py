"""Rounding shares so that they still add up, by largest remainder."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor
from numbers import Integral

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.text import quoted

MAX_PLACES = 30


def to_places(places: object) -> int:
    is_whole = isinstance(places, Integral) and not isinstance(places, bool)
    if not is_whole or abs(number := int(str(places))) > MAX_PLACES:
        raise InputError(
            f"a bill's decimal places are a whole number from -{MAX_PLACES} to {MAX_PLACES}, not "
            f"{quoted(places)}"
        )
    return number


def nearest(number: Fraction, places: int) -> Fraction:
    """A half goes away from 0, as in a spreadsheet."""
    scale = Fraction(10) ** places
    size = floor(abs(number) * scale + Fraction(1, 2)) / scale
    return size if number >= 0 else -size


def largest_remainder(shares: Vector, places: int) -> Vector:
    """Each share rounded down or up, so that together they make their rounded sum."""
    scale = Fraction(10) ** places
    units = [floor(share * scale) for share in shares]
    remainders = [share * scale % 1 for share in shares]
    spare = int(nearest(sum(shares, Fraction(0)), places) * scale) - sum(units)
    if spare:
        cut = sorted(remainders, reverse=True)[spare - 1]
        raised = [player for player, remainder in enumerate(remainders) if remainder > cut]
        tied = [group for group in _equals(shares) if remainders[group[0]] == cut]
        for player in [*raised, *_chosen(tied, spare - len(raised))]:
            units[player] += 1
    return tuple(count / scale for count in units)


def split_equals(shares: Vector, rounded: Vector) -> list[list[int]]:
    """Each group of players whose shares are equal, and whose rounded ones are not."""
    return [group for group in _equals(shares) if len({rounded[player] for player in group}) > 1]


def kept_equals(shares: Vector, rounded: Vector) -> list[list[int]]:
    """Each group of two or more players whose shares are equal, as are their rounded ones."""
    split = split_equals(shares, rounded)
    return [group for group in _equals(shares) if len(group) > 1 and group not in split]


def _equals(shares: Iterable[Fraction]) -> list[list[int]]:
    groups = defaultdict(list)
    for player, share in enumerate(shares):
        groups[share].append(player)
    return list(groups.values())


def _chosen(groups: Sequence[list[int]], count: int) -> list[int]:
    """So many players: whole groups if any add up to that, and else the first ones."""
    by_count: dict[int, list[int]] = {0: []}
    for group in groups:
        by_count = {len(way) + len(group): way + group for way in by_count.values()} | by_count
    return by_count.get(count) or [player for group in groups for player in group][:count]
