"""Entries that a list has lost or gained, where its length does not show it.

The empty set's 0 is optional, so 2^n values pass for a game with one of them lost, and so do
2^n − 1 with one more.
"""

from collections.abc import Sequence, Set
from itertools import accumulate, pairwise
from math import comb

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.formats.contents import Numbers, ReadContext

BLANK_ENTRY = "the list has a blank here, so a value may be lost; fill it in, or close the gap"

_MAX_SUMMED = 1 << 12


def _is_zero(number: object) -> bool:
    return to_rational(number, "the list") == 0


def may_have_lost_one(numbers: Numbers) -> bool:
    """Whether these may be all but one of a list that has the empty set's 0."""
    return (len(numbers) + 1).bit_count() == 1 and (_is_zero(numbers[0]) or _is_zero(numbers[-1]))


def first_gap(
    positions: Sequence[int],
    numbers: Numbers,
    context: ReadContext,
    *,
    skipped: Set[int] = frozenset(),
    strict: bool = False,
) -> int | None:
    """The first blank among the entries' lines or cells that may be a lost value.

    A blank after every entry is spacing, and so is one after each size of coalition. Unless
    `strict`, so are any where the list would not make a game with them filled in.
    """
    if not positions or positions[-1] - positions[0] < len(positions):
        return None
    gaps = {
        index: before + 1
        for index, (before, after) in enumerate(pairwise(positions), 1)
        if after > before + 1 and skipped.isdisjoint(range(before + 1, after))
    }
    count = len(positions)
    steps = {after - before for before, after in pairwise(positions)}
    if not gaps or (len(steps) == 1 and count > 2):
        return None
    if context.fits(count) and context.players is None and list(gaps) in _size_boundaries(count):
        return None
    blanks = positions[-1] - positions[0] + 1 - count
    if strict or (count + blanks + 1).bit_count() == 1 or may_have_lost_one(numbers):
        return next(iter(gaps.values()))
    return None


def _size_boundaries(count: int) -> list[list[int]]:
    size = (count + 1).bit_length() - 1
    ends = list(accumulate(comb(size, k) for k in range(1, size)))
    if count < 1 << size:
        return [ends] if size > 2 else []
    return [[end + 1 for end in ends], [1, *(end + 1 for end in ends)]]


def refuse_total(numbers: Numbers, context: ReadContext) -> None:
    """Below a list that starts with 0, a total makes that 0 pass for the empty set's."""
    if len(numbers).bit_count() != 1 or not 16 <= len(numbers) <= _MAX_SUMMED:
        return
    *values, last = (to_rational(number, context.source) for number in numbers)
    if values[0] == 0 and len(set(values)) > 3 and abs(sum(values) - last) * 10**12 <= abs(last):
        raise InputError(
            f"{context.source}: the last of the {len(numbers):,} values is the sum of the others. "
            "If it is a total, leave it out; if it is v(N), leave out the empty set's 0"
        )
