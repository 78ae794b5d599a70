"""The best ways to split players into listed coalitions: one with its proof, or all as a table."""

from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from exactnuc.base.errors import InternalError, LimitError
from exactnuc.base.exact.highs import TOLERANCE, FloatProgramme, exact_cover
from exactnuc.base.exact.linear import combination, solve_system
from exactnuc.base.exact.programmes import minimise_last
from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.listed.listing import Listing
from exactnuc.games.masks import indicator, indicators, picked
from exactnuc.games.rules.fields import in_whole_units
from exactnuc.games.table.encodings import Array, integer_type
from exactnuc.games.table.listing import table_from_integers
from exactnuc.games.table.table import Table

_MOST_SOLVES = 200
_MOST_REFINEMENTS = 5
_REACH = 10**4
_MOST_UPDATES = 1 << 32
_MOST_LONG_UPDATES = 1 << 25  # in Python's integers


class PricedSplit(NamedTuple):
    """A split of N into listed coalitions, and the proof that no split is better.

    The prices, in the user's signs, add up to its worth, and no listed coalition has a positive
    excess at them. So they are a payoff in the core.
    """

    parts: tuple[int, ...]
    prices: Vector


class _Optimum(NamedTuple):
    """The least prices in profit form, and the coalitions of positive weight in the dual."""

    prices: Vector
    coalitions: list[int]


def priced_split(listing: Listing, sign: int) -> PricedSplit | None:
    """The best split of N, if prices prove it. Every singleton is listed.

    The least prices at which no listed coalition gains solve a linear programme. Its dual may use
    fractions of coalitions. If whole ones do no better, the core is empty, and the answer is None.
    It is also None if the search for whole ones gives up, so None proves nothing.
    """
    among = Coalitions(listing.size)
    prices, parts = _refined_prices(listing, sign) or _exact_prices(listing, sign)
    if not _is_split(parts, among):
        # Just those splits are as good as the prices whose parts all have the excess 0.
        tight = listing.at(np.flatnonzero(listing.excesses(prices, sign) == 0))
        parts = [tight[place] for place in exact_cover(among.matrix(tight))]
    if not _is_split(parts, among):
        return None
    return PricedSplit(tuple(sorted(parts)), tuple(sign * price for price in prices))


def _refined_prices(listing: Listing, sign: int) -> _Optimum | None:
    """The exact vertex of a basis that floats propose, if it is optimal. None if they fail.

    A vertex that some coalition blocks by a rounding error is the origin of the next attempt, and
    that error is its unit. Each coalition's slack is then cut down to `_REACH` units.
    """
    size = listing.size
    origin, worths, reach = (Fraction(0),) * size, sign * listing.floats, None
    for _ in range(_MOST_REFINEMENTS):
        if (basis := _likely_basis(listing, worths)) is None:
            return None
        tight, idle = basis
        true = [sign * listing.worths[coalition] for coalition in tight]
        floors = true
        if reach is not None:
            least = (sum(picked(coalition, origin)) - reach for coalition in tight)
            floors = list(map(max, true, least))
        rows = indicators([*tight, *(1 << player for player in idle)], size)
        prices = solve_system(rows, [*floors, *(origin[player] for player in idle)], size)
        if prices is None:
            return None
        excesses = listing.excesses(prices, sign)
        if excesses.max() <= 0:
            weights = combination(rows[: len(tight)], [1] * size) if tight else None
            if weights is None or min(weights) < 0 or dot(weights, true) != sum(prices):
                return None
            return _Optimum(prices, list(compress(tight, weights)))
        worst = listing.masks[excesses.argmax()]
        error = sign * listing.worths[worst] - sum(picked(worst, prices))
        origin, reach = prices, _REACH * error
        worths = np.maximum(listing.residuals(prices, sign, Fraction(0), error), -_REACH)
    return None


def _exact_prices(listing: Listing, sign: int) -> _Optimum:
    """By exact programmes, each with more of the coalitions that block the last one's prices."""
    size = listing.size
    known = Coalitions(size).singletons()
    while True:
        rows = [[*indicator(coalition, size), 0] for coalition in known]
        floors = [sign * listing.worths[coalition] for coalition in known]
        optimum = minimise_last([*rows, [*[-1] * size, 1]], [*floors, 0])
        if optimum is None:
            raise InternalError("a feasible, bounded linear programme has no optimum")
        prices = optimum.point[:-1]
        if not len(gaining := _worst_above(listing.excesses(prices, sign), 0, 2 * size)):
            return _Optimum(prices, [known[row] for row in optimum.duals if row < len(known)])
        known += listing.at(gaining)


def _is_split(parts: list[int], among: Coalitions) -> bool:
    """Masks that overlap add up with a carry, which loses a bit."""
    return sum(parts) == among.grand and sum(map(among.headcount, parts)) == among.size


def _worst_above(excesses: Array, floor: float, count: int) -> Array:
    places = np.flatnonzero(excesses > floor)
    return places[np.argsort(-excesses[places], kind="stable")[:count]]


def _likely_basis(listing: Listing, worths: Array) -> tuple[list[int], list[int]] | None:
    """The programme's tight coalitions at these worths, and the players that it leaves at 0."""
    size, among = listing.size, Coalitions(listing.size)
    new = np.flatnonzero(listing.headcounts == 1)
    rows: list[int] = []
    with FloatProgramme(size + 1) as programme:
        programme.add(np.array([[*[-1.0] * size, 1.0]]), np.zeros(1))
        for _ in range(_MOST_SOLVES):
            vectors = among.matrix(listing.at(new))
            programme.add(np.column_stack((vectors, np.zeros(len(new)))), worths[new])
            rows += new.tolist()
            if (point := programme.solve()) is None:
                return None
            excesses = worths - listing.sums(point[:-1].tolist(), float)
            if not len(new := _worst_above(excesses, 10 * TOLERANCE, 8 * size)):
                break
        tight = listing.at([rows[row - 1] for row in programme.active_rows() if row])
        return tight, [column for column in programme.idle_columns() if column < size]


def table_of_splits(listing: Listing, sign: int) -> Table:
    """v(S) for every S: the part that holds its last player, and the best split of the rest."""
    numerators, denominator = in_whole_units(list(listing.worths.values()), "values")
    worths = {mask: sign * worth for mask, worth in zip(listing.masks, numerators, strict=True)}
    is_long = integer_type(listing.size * max(map(abs, numerators))) is object
    updates = sum(1 << mask.bit_length() - mask.bit_count() for mask in worths)
    if updates > (most := _MOST_LONG_UPDATES if is_long else _MOST_UPDATES):
        raise LimitError(
            f"listing this game's values takes {updates:,} steps; the limit is {most:,}"
        )
    best: Array = np.zeros(1 << listing.size, object if is_long else np.int64)
    for part in sorted(worths):  # so a player's singleton comes first, and fills their half
        last = part.bit_length() - 1
        without = best[: 1 << last].reshape([1] + [2] * last)
        with_last = best[1 << last : 2 << last].reshape(without.shape)
        if part == 1 << last:
            with_last[...] = without + worths[part]
            continue
        members = indicator(part, last)[::-1]  # by axis
        rest = without[:, *(0 if is_in else slice(None) for is_in in members)]
        whole = with_last[:, *(1 if is_in else slice(None) for is_in in members)]
        np.maximum(whole, rest + worths[part], out=whole)
    return table_from_integers(sign * best[1:], denominator)
