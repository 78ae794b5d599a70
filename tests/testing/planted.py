"""Nucleolus solvers with one planted mistake each, and the right one that they all start from.

Each takes the values in binary order. The arithmetic is exact, so the mistake is the only fault.
"""

from fractions import Fraction
from functools import partial

import numpy as np

from exactnuc.base.exact.engine import minimal_point
from exactnuc.base.exact.linear import Span
from exactnuc.games.masks import indicator, picked
from exactnuc.games.orders import listed_coalitions

FIXED_TOLERANCE = Fraction(1, 10**6)


def size_of(values):
    return len(values).bit_length()


def own_values(values):
    return [values[(1 << player) - 1] for player in range(size_of(values))]


def lowest(cost, constraints):
    point = minimal_point(cost, *zip(*constraints, strict=True))
    if point is None:
        raise ArithmeticError("the LP is infeasible or unbounded")
    return point


def equation(row, side):
    return [(row, side), ([-entry for entry in row], -side)]


def sequential(
    values,
    *,
    floors=own_values,
    wanted=lambda coalition: True,
    weight=lambda coalition: 1,
    level_rows=(),
    finished=lambda rounds, fixed: False,
    freeze_all_tight=False,
    tolerance=0,
    merge_levels=False,
    drop_spanned=True,
):
    """The textbook sequence of LPs over (payoff, level). Each default is the right choice."""
    size, grand = size_of(values), len(values)
    span = Span([indicator(grand, size)])
    settled = equation([1] * size + [0], values[-1])
    settled += [(indicator(1 << i, size + 1), floor) for i, floor in enumerate(floors(values))]
    free = list(filter(wanted, range(1, grand)))
    rounds = fixed = 0
    while True:
        rows = {mask: ([*indicator(mask, size), weight(mask)], values[mask - 1]) for mask in free}
        signs = [([0] * size + [sign], 0) for sign in level_rows]
        *payoff, level = lowest([0] * size + [1], [*settled, *rows.values(), *signs])
        face = [*settled, *rows.values(), *equation([0] * size + [1], level)]
        frozen = []
        for mask in free:
            least = values[mask - 1] - level * weight(mask)
            paid = sum(picked(mask, payoff))
            if paid - least > tolerance:
                continue
            if not freeze_all_tight:
                best = lowest([-entry for entry in indicator(mask, size + 1)], face)
                if sum(picked(mask, best)) - least > tolerance:
                    continue
            frozen.append(mask)
            settled += equation(indicator(mask, size + 1), least if merge_levels else paid)
        rounds, fixed = rounds + 1, fixed + len(frozen)
        span = span.extended([indicator(mask, size) for mask in frozen])
        if merge_levels:
            *payoff, _ = lowest([0] * (size + 1), settled)
        free = [mask for mask in free if mask not in frozen]
        if drop_spanned:
            free = [mask for mask in free if any(sum(picked(mask, z)) for z in span.null_basis)]
        if span.rank == size or not frozen or not free or finished(rounds, fixed):
            return payoff


prenucleolus = partial(sequential, floors=lambda values: [])


def reading(order):
    """A solver that takes its input to be in that order."""

    def solver(values):
        listed = dict(zip(listed_coalitions(order, size_of(values)).tolist(), values, strict=True))
        return sequential([listed[mask] for mask in sorted(listed)])

    return solver


def mixes_size_orders(values):
    listed = [values[mask - 1] for mask in listed_coalitions("size", size_of(values))]
    return reading("size-binary")(listed)


def clips_prenucleolus(values):
    own = own_values(values)
    gains = [max(0, share - floor) for share, floor in zip(prenucleolus(values), own, strict=True)]
    factor = (values[-1] - sum(own)) / (sum(gains) or 1)
    return [floor + gain * factor for floor, gain in zip(own, gains, strict=True)]


def divides_by_surplus(values):
    surplus = values[-1] - sum(own_values(values))
    return [share * surplus for share in sequential([value / surplus for value in values])]


def skips_worthless(values):
    return sequential(values, wanted=lambda mask: values[mask - 1] or mask.bit_count() == 1)


def skips_middle_sizes(values):
    return sequential(values, wanted=lambda mask: mask.bit_count() in (1, size_of(values) - 1))


def assumes_monotonic(values):
    masks = range(1, len(values) + 1)
    raised = [max(values[part - 1] for part in masks if part & mask == part) for mask in masks]
    return sequential([*raised[:-1], values[-1]])


def counts_coalitions(values):
    return sequential(values, finished=lambda _, fixed: fixed >= size_of(values) - 1)


def keeps_spanned(values):
    last = size_of(values) - 1
    return sequential(values, drop_spanned=False, finished=lambda rounds, _: rounds >= last)


def converting(convert):
    return lambda values: sequential([Fraction(convert(value)) for value in values])


def wrapped(bits):
    half = 2 ** (bits - 1)
    return converting(lambda value: (value + half) % (2 * half) - half)


PLANTED = {
    "first-lp": partial(sequential, finished=lambda rounds, _: True),
    "freezes-tight": partial(sequential, freeze_all_tight=True),
    "ignores-bounds": prenucleolus,
    "fixed-tolerance": partial(sequential, tolerance=FIXED_TOLERANCE),
    "wrong-order": reading("size"),
    "size-orders": mixes_size_orders,
    "reversed-players": lambda values: sequential(values)[::-1],
    "merges-levels": partial(sequential, tolerance=FIXED_TOLERANCE, merge_levels=True),
    "two-lps": partial(sequential, finished=lambda rounds, _: rounds == 2),
    "counts-coalitions": counts_coalitions,
    "keeps-spanned": keeps_spanned,
    "zero-bounds": partial(sequential, floors=lambda values: [0] * size_of(values)),
    "no-negative-shares": partial(
        sequential, floors=lambda values: [max(0, own) for own in own_values(values)]
    ),
    "no-negative-level": partial(sequential, level_rows=[1]),
    "assumes-core": partial(sequential, level_rows=[-1]),
    "clips-prenucleolus": clips_prenucleolus,
    "per-capita": partial(sequential, weight=int.bit_count),
    "divides-by-surplus": divides_by_surplus,
    "skips-worthless": skips_worthless,
    "skips-middle-sizes": skips_middle_sizes,
    "assumes-monotonic": assumes_monotonic,
    "whole-numbers": converting(int),
    "single-precision": converting(lambda value: float(np.float32(float(value)))),
    "overflow-32": wrapped(32),
    "overflow-64": wrapped(64),
    "six-decimals": lambda values: [round(share, 6) for share in sequential(values)],
    # A mistake only for the prenucleolus.
    "keeps-bounds": sequential,
}
