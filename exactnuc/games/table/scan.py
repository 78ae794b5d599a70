"""The search of a table.

One pass for each payoff finds the largest excess in each row of the table. Every question at that
payoff then reads only the rows that can matter, from the worst down. The method is this project's
own; floats only filter, within a proved bound, and ties are settled exactly.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import neg
from typing import Any

import numpy as np

from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator
from exactnuc.games.masks import coalition_sums
from exactnuc.games.oracle import ExcessOracle, ExcessWeights, Values
from exactnuc.games.table.encodings import Array, ValueEncoding
from exactnuc.games.table.entries import Entries
from exactnuc.games.table.excesses import (
    Divisors,
    ExactTieBreaker,
    ExcessEvaluator,
    column_players,
    comparable_sums,
    rigorous_evaluator,
    rough_evaluator,
)
from exactnuc.games.table.workers import PART, in_parts, ranges

_ROWS_AT_ONCE = 32
_TIE_BREAK = 1e-10

MAX_SMALL_PLAYERS = 7


def scrambled(numbers: Array) -> Array:
    """Fixed numbers in [0, 1) that vary a sample of tied coalitions. They decide nothing."""
    mixed = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
    fractions: Array = (mixed >> np.uint64(11)) * 2.0**-53
    return fractions


def _first(coalitions: Array, keys: Array, count: int) -> list[int]:
    if len(coalitions) > count:
        chosen = np.argpartition(keys, count)[:count]
        coalitions, keys = coalitions[chosen], keys[chosen]
    first: list[int] = coalitions[np.argsort(keys, kind="stable")].tolist()
    return first


def sample(coalitions: Array, count: int) -> list[int]:
    if len(coalitions) <= count:
        return [int(coalition) for coalition in coalitions]
    return _first(coalitions, scrambled(coalitions), count)


@dataclass(frozen=True)
class _Survey:
    """The rows at one payoff, from the one with the largest reading down."""

    evaluator: ExcessEvaluator
    rows: Array
    maxima: Array

    def batches(self) -> Iterator[tuple[Array, Array]]:
        for start, stop in ranges(0, len(self.rows), _ROWS_AT_ONCE):
            yield self.rows[start:stop], self.maxima[start:stop]


class TableOracle(ExcessOracle):
    """Searches the entries of a table whose magnitude is known."""

    def __init__(
        self,
        table: Values,
        entries: Entries,
        encoding: ValueEncoding,
        sign: int,
        weights: ExcessWeights | None = None,
        executor: Executor | None = None,
    ) -> None:
        super().__init__(table, sign, weights)
        self._entries, self._encoding, self._executor = entries, encoding, executor
        self._size, self._magnitude = table.coalitions.size, table.magnitude()
        self._width = 1 << column_players(self._size)
        self._divisors = None if weights is None else self._divisors_for(weights)
        self._latest: tuple[_Survey, ExactTieBreaker] | None = None

    @cached_property
    def _row_order(self) -> Array:
        return np.argsort(scrambled(np.arange((1 << self._size) // self._width)))

    def _divisors_for(self, weights: ExcessWeights) -> Divisors:
        if weights.listed is None:
            return Divisors(None)
        ratios = [1.0, *(float(weight / weights.least) for weight in weights.listed)]
        return Divisors(np.array(ratios).reshape(-1, self._width))

    def _survey(self, evaluator: ExcessEvaluator) -> _Survey:
        parts = [(self._entries.part(*ends), *ends) for ends in ranges(0, 1 << self._size, PART)]
        maxima = np.concatenate(in_parts(evaluator.row_maxima, parts, self._executor))
        rows = self._row_order[np.argsort(-maxima[self._row_order], kind="stable")]
        return _Survey(evaluator, rows, maxima[rows])

    def _survey_at(self, payoff: Vector) -> tuple[_Survey, ExactTieBreaker]:
        if self._latest is None or self._latest[1].payoff != payoff:
            evaluator = rigorous_evaluator(
                payoff, self._encoding, self._magnitude, self.sign, self._divisors
            )
            scale = evaluator.scale * (self.weights.least if self.weights else 1)
            tie_breaker = ExactTieBreaker(payoff, self._encoding, self.sign, self.weights, scale)
            self._latest = self._survey(evaluator), tie_breaker
        return self._latest

    def _read(self, evaluator: ExcessEvaluator, rows: Array) -> tuple[Array, Array]:
        starts = (rows * self._width).tolist()
        entries = np.stack([self._entries.block(start, start + self._width) for start in starts])
        return entries, evaluator.readings(entries, rows)

    def _coalitions(self, rows: Array, places: Array) -> Array:
        coalitions: Array = rows[places // self._width] * self._width + places % self._width
        return coalitions

    def _worst_in(
        self,
        evaluator: ExcessEvaluator,
        tie_breaker: ExactTieBreaker,
        rows: Array,
        allowed: Array,
        floor: Any,
    ) -> tuple[Fraction, Array] | None:
        """The largest excess among the allowed, and who has it, unless it reads below the floor."""
        entries, readings = self._read(evaluator, rows)
        if floor is not None:
            allowed &= readings >= floor
        places = np.flatnonzero(allowed)
        if not len(places):
            return None
        readings = readings.ravel()[places]
        top = readings.max()
        places = places[readings >= evaluator.least_rival(top)]
        coalitions = self._coalitions(rows, places)
        if evaluator.is_exact:
            return int(top) / evaluator.scale, coalitions
        return tie_breaker.worst(coalitions, entries.ravel()[places])

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        survey, tie_breaker = self._survey_at(payoff)
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        level: Fraction | None = None
        floor = None
        found: list[int] = []
        for rows, maxima in survey.batches():
            if floor is not None:
                enough = survey.evaluator.is_exact and len(found) >= count
                rows = rows[maxima > floor if enough else maxima >= floor]
                if not len(rows):
                    break
            outside = normal_columns != normal_rows[rows, None]
            if (
                best := self._worst_in(survey.evaluator, tie_breaker, rows, outside, floor)
            ) is None:
                continue
            if level is None or best[0] > level:
                level, found = best[0], []
                floor = survey.evaluator.least_reading(level * tie_breaker.scale)
            if best[0] == level and len(found) < count:
                found += sample(best[1], count - len(found))
        return found

    def nearly_worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        survey, tie_breaker = self._survey_at(payoff)
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        rows, _ = next(survey.batches())
        entries, readings = self._read(survey.evaluator, rows)
        places = np.flatnonzero(normal_columns != normal_rows[rows, None])
        if len(places) > count:
            keys = readings.ravel()[places]
            places = places[
                keys >= survey.evaluator.least_rival(np.partition(keys, -count)[-count])
            ]
        coalitions, keys = self._coalitions(rows, places), readings.ravel()[places]
        if len(places) > count and not survey.evaluator.is_exact:
            keys = tie_breaker.keys(coalitions, entries.ravel()[places])
        return _first(coalitions, -keys, count)

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        survey, tie_breaker = self._survey_at(payoff)
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        gain_columns, gain_rows = comparable_sums(direction)
        floor = survey.evaluator.least_reading(level * tie_breaker.scale)
        for rows, maxima in survey.batches():
            rows = rows[maxima >= floor]
            if not len(rows):
                break
            allowed = normal_columns != normal_rows[rows, None]
            allowed &= gain_columns <= gain_rows[rows, None]
            best = self._worst_in(survey.evaluator, tie_breaker, rows, allowed, floor)
            if best is not None and best[0] == level:
                return sample(best[1], count)
        return []

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        unit = float((self._magnitude or 1) / self._encoding.unit)
        # Scaling the payoff, not the table, saves an operation for each coalition.
        up, down = (unit, 1.0) if 1e-200 < unit < 1e200 else (1.0, 1 / max(unit, 1e-300))
        shares = [share * up for share in payoff]
        survey = self._survey(
            rough_evaluator(shares, self._encoding, self.sign * down, self._divisors)
        )
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        for rows, maxima in survey.batches():
            rows = rows[maxima > floor * up]
            if not len(rows):
                break
            _, readings = self._read(survey.evaluator, rows)
            outside = normal_columns != normal_rows[rows, None]
            places = np.flatnonzero(outside & (readings > floor * up))
            if len(places):
                coalitions = self._coalitions(rows, places)
                keys = scrambled(coalitions) * (_TIE_BREAK * up) - readings.ravel()[places]
                return _first(coalitions, keys, count)
        return []


_SAMPLING_KEYS = scrambled(np.arange(1 << MAX_SMALL_PLAYERS)).tolist()


class SmallTableOracle(TableOracle):
    """For a table so small that a plain loop in integers is quicker than numpy's set-up.

    Its excesses have no weights.

    Attributes:
        numerators: sign · v(S) over `denominator`, by coalition, from the empty one.
    """

    def __init__(self, table: Values, entries: Entries, encoding: ValueEncoding, sign: int) -> None:
        super().__init__(table, entries, encoding, sign)
        values, self.denominator = encoding.over_one_denominator(entries.block(1, 1 << self._size))
        self.numerators = [0, *values] if sign == 1 else [0, *map(neg, values)]
        self._payoff: Vector = ()
        self._excesses: tuple[list[int], int] = [], 1

    def _excesses_at(self, payoff: Vector) -> tuple[list[int], int]:
        """Every coalition's excess, as numerators over one denominator. The latest are kept."""
        if payoff != self._payoff:
            shares, scale = over_common_denominator(payoff)
            paid = coalition_sums([share * self.denominator for share in shares])
            pairs = zip(self.numerators, paid, strict=True)
            numerators = [value * scale - total for value, total in pairs]
            self._payoff, self._excesses = payoff, (numerators, scale * self.denominator)
        return self._excesses

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        numerators, denominator = self._excesses_at(payoff)
        return Fraction(numerators[coalition], denominator)

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        excesses, _ = self._excesses_at(payoff)
        totals = coalition_sums(self.packed(null_basis))
        outside = [coalition for coalition, total in enumerate(totals) if total]
        level = max(map(excesses.__getitem__, outside))
        tied = [coalition for coalition in outside if excesses[coalition] == level]
        return tied if len(tied) <= count else sorted(tied, key=_SAMPLING_KEYS.__getitem__)[:count]
