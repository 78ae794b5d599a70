"""A list of coalitions with a worth for each, and the search of that list."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator
from exactnuc.games.masks import picked, player_numbers
from exactnuc.games.oracle import ExcessOracle, ExcessWeights, FloatGame, Values
from exactnuc.games.rules.fields import in_whole_units
from exactnuc.games.table.encodings import Array, integer_type
from exactnuc.games.table.scan import sample, scrambled

_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
_LOW_BITS = (1 << 64) - 1
_TIE_BREAK = 1e-10
_FAR = 10**30  # a larger residual counts as this one, so that no float overflows


class Listing:
    """The coalitions as bit masks, in their order, with their worths in the user's signs."""

    def __init__(self, size: int, worths: Mapping[int, Fraction]) -> None:
        self.size, self.worths, self.masks = size, worths, list(worths)
        self._numerators, self._denominator = in_whole_units(list(worths.values()), "values")
        self._largest = max(map(abs, self._numerators))
        self.magnitude = Fraction(self._largest, self._denominator)

    @cached_property
    def _bytes(self) -> tuple[Array, Array]:
        """Every mask's bytes that are not 0, each as 256 · place + byte, and where each starts.

        A sum then takes two look-ups for a pair, and one for every eight players at most.
        """
        width = (self.size + 7) // 8
        joined = b"".join([mask.to_bytes(width, "little") for mask in self.masks])
        matrix = np.frombuffer(joined, np.uint8).reshape(-1, width)
        codes = (matrix + 256 * np.arange(width, dtype=np.uint16))[matrix != 0]
        return codes, np.concatenate(([0], np.cumsum(np.count_nonzero(matrix, axis=1))[:-1]))

    def sums(self, vector: Sequence[Any], dtype: type) -> Array:
        """The vector's sum over each coalition."""
        entries: Array = np.array([*vector, *[0] * (-self.size % 8)], dtype)
        by_byte = entries.reshape(-1, 8) @ _BITS.T.astype(dtype)
        codes, starts = self._bytes
        totals: Array = np.add.reduceat(by_byte.ravel()[codes], starts)
        return totals

    @cached_property
    def headcounts(self) -> Array:
        return self.sums([1] * self.size, np.int64)

    @cached_property
    def floats(self) -> Array:
        """The worths, in units of the largest in size."""
        return np.array([numerator / (self._largest or 1) for numerator in self._numerators])

    def excesses(self, payoff: Vector, sign: int, *, per_capita: bool = False) -> Array:
        """Each excess at a payoff in profit form, times one positive number that makes it whole."""
        shares, scale = over_common_denominator(payoff)
        shares = [share * self._denominator for share in shares]
        multiple = lcm(*np.unique(self.headcounts).tolist()) if per_capita else 1
        bound = ((self._largest + 1) * scale + sum(map(abs, shares))) * multiple
        dtype = object if integer_type(bound) is object else np.int64
        excesses: Array = np.array(self._numerators, dtype) * (sign * scale)
        excesses -= self.sums(shares, dtype)
        return excesses * (multiple // self.headcounts.astype(dtype)) if per_capita else excesses

    def residuals(self, payoff: Vector, sign: int, level: Fraction, unit: Fraction) -> Array:
        """Each (excess − level) / unit as a float. It is worked out exactly, and then rounded."""
        scale = over_common_denominator(payoff)[1] * self._denominator
        rate = 1 / (unit * scale * level.denominator)
        excesses = self.excesses(payoff, sign).astype(object)
        tops = (excesses * level.denominator - level.numerator * scale) * rate.numerator
        far = _FAR * rate.denominator
        floats: Array = (np.minimum(np.maximum(tops, -far), far) / rate.denominator).astype(float)
        return floats

    @cached_property
    def places(self) -> dict[int, int]:
        return {mask: place for place, mask in enumerate(self.masks)}

    def keys(self) -> dict[str, object]:
        """`coalitions` and `values`, as a game's constructor takes them."""
        coalitions = list(map(player_numbers, self.masks))
        return {"coalitions": coalitions, "values": list(self.worths.values())}

    def at(self, places: Array | Sequence[int]) -> list[int]:
        return [self.masks[place] for place in places]


class ListOracle(ExcessOracle):
    """Ranks the whole list once for each payoff, exactly. A question then walks down the ranks."""

    def __init__(
        self, game: Values, listing: Listing, sign: int, weights: ExcessWeights | None = None
    ) -> None:
        super().__init__(game, sign, weights)
        self._listing = listing
        self._payoff: Vector = ()
        self._ranks: Array = np.zeros(0, np.intp)
        self._null_basis = NullBasis()
        self._is_outside: Array = np.zeros(0, bool)  # known to lie outside that basis's span
        self._is_inside: Array = np.zeros(0, bool)

    def _ranks_at(self, payoff: Vector) -> Array:
        """Whole numbers from 0 that are in the order of the excesses, ties included."""
        if payoff != self._payoff:
            excesses = self._listing.excesses(payoff, self.sign, per_capita=bool(self.weights))
            self._payoff, self._ranks = payoff, np.unique(excesses, return_inverse=True)[1]
        return self._ranks

    def _take_span(self, null_basis: NullBasis) -> None:
        """A sum that is not 0 modulo 2^64 is not 0. The other coalitions stay in doubt.

        What lay inside a span lies inside any that extends it, and is not tested again.
        """
        if null_basis is self._null_basis:
            return
        low_bits = [entry & _LOW_BITS for entry in self.packed(null_basis)]
        self._is_outside = self._listing.sums(low_bits, np.uint64) != 0
        if not null_basis.extends(self._null_basis):
            self._is_inside = np.zeros(len(self._is_outside), bool)
        self._null_basis = null_basis

    def _level(self, payoff: Vector, null_basis: NullBasis) -> Array:
        """The places of all the coalitions that have the largest excess outside the span."""
        ranks = self._ranks_at(payoff)
        self._take_span(null_basis)
        can_matter = ranks >= ranks[self._is_outside].max(initial=0)
        normal = self.packed(null_basis)
        for place in np.flatnonzero(can_matter & ~self._is_outside & ~self._is_inside).tolist():
            is_outside = sum(picked(self._listing.masks[place], normal)) != 0
            self._is_outside[place], self._is_inside[place] = is_outside, not is_outside
        top = ranks[self._is_outside].max(initial=0)
        return np.flatnonzero(self._is_outside & (ranks == top))

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        """Nothing, if no listed coalition lies outside the span."""
        return self._listing.at(sample(self._level(payoff, null_basis), count))

    def nearly_worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        ranks = self._ranks_at(payoff)
        self._take_span(null_basis)
        places = np.flatnonzero(self._is_outside)
        return self._listing.at(places[np.argsort(-ranks[places], kind="stable")[:count]])

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        places = self._level(payoff, null_basis)
        gains = [sum(picked(coalition, direction)) for coalition in self._listing.at(places)]
        return self._listing.at(sample(places[[gain <= 0 for gain in gains]], count))

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        return self.propose_for(self.sign * self._listing.floats, payoff, null_basis, floor, count)

    def propose_for(
        self,
        worths: Array,
        payoff: Sequence[float],
        null_basis: NullBasis,
        floor: float,
        count: int,
    ) -> list[int]:
        """As `propose`, if the coalitions had these worths in profit form."""
        listing = self._listing
        self._take_span(null_basis)
        excesses = worths - listing.sums(payoff, float)
        if self.weights:
            excesses /= listing.headcounts
        places = np.flatnonzero(self._is_outside & (excesses > floor))
        keys = scrambled(places) * _TIE_BREAK - excesses[places]
        return listing.at(places[np.argsort(keys, kind="stable")[:count]])

    @property
    def can_magnify(self) -> bool:
        return True

    def magnified(self, payoff: Vector, level: Fraction, unit: Fraction) -> FloatGame:
        if self.weights:  # per capita
            payoff, level = tuple(share + level for share in payoff), Fraction(0)
        return _Magnified(
            self, self._listing, self._listing.residuals(payoff, self.sign, level, unit)
        )


class _Magnified(NamedTuple):
    """The same list, with residuals for its worths."""

    oracle: ListOracle
    listing: Listing
    residuals: Array

    def values(self, coalitions: Sequence[int]) -> list[float]:
        return [self.residuals.item(self.listing.places[each]) for each in coalitions]

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        return self.oracle.propose_for(self.residuals, payoff, null_basis, floor, count)
