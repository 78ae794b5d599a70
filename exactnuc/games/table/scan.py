"""The search of a table.

One pass for each payoff finds the largest excess in each row of the table. Every question at that
payoff then reads only the rows that can matter, from the worst down. The method is this project's
own; floats only filter, within a proved bound, and ties are settled exactly.

Where a crowd of excesses lies within that bound, the pass is made again over their residuals, whose
bound is about 2^−45 times as large.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from operator import neg
from typing import Any, NamedTuple

import numpy as np

from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator
from exactnuc.games.masks import coalition_sums
from exactnuc.games.oracle import ExcessOracle, ExcessWeights, FloatGame, Values
from exactnuc.games.table.encodings import Array, ShortestDecimals, ValueEncoding
from exactnuc.games.table.entries import Entries, StoredEntries
from exactnuc.games.table.excesses import (
    FLOAT_BITS,
    Divisors,
    ExactTieBreaker,
    ExcessEvaluator,
    column_players,
    comparable_sums,
    rigorous_evaluator,
    rough_evaluator,
)
from exactnuc.games.table.residuals import RELATIVE_ERROR, PreciseTable, Residuals
from exactnuc.games.table.workers import PART, in_parts, ranges

_ROWS_AT_ONCE = 32
_TIE_BREAK = 1e-10
_MIN_SKIPPING_PLAYERS = 23  # below this, a pass costs little more than some single rows
_MOST_READ_SINGLY = 1 / 5  # of the rows
# Residuals are worth their pass once a batch of rows has more distinct values to compare exactly
# than this, and than one for every so many coalitions of the table. An ordinary level has n + 1.
_CROWD = 64
_COALITIONS_PER_RIVAL = 1 << 14

MAX_SMALL_PLAYERS = 8
MAX_MAGNIFIED_PLAYERS = 25  # Up to four more arrays as large as the table then take 1 GiB.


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


@cache
def _row_order(count: int) -> Array:
    return np.argsort(scrambled(np.arange(count)))


class _Rivals(NamedTuple):
    """Coalitions that read too close to the largest reading, `top`, to be passed over."""

    coalitions: Array
    top: Any


class _Survey:
    """The rows at one payoff, from the one with the largest reading down.

    Attributes:
        centre: The excess that reads 0, if the entries are residuals.
    """

    def __init__(
        self,
        entries: Entries,
        evaluator: ExcessEvaluator,
        executor: Executor | None = None,
        centre: Fraction | None = None,
        maxima: Array | None = None,
    ) -> None:
        """The table is passed over unless each row's largest reading is given."""
        self.entries, self.evaluator, self.centre = entries, evaluator, centre
        self.width, order = len(evaluator.columns), _row_order(len(evaluator.rows))
        if maxima is None:
            ends = ranges(0, self.width * len(order), PART)
            parts = [(entries.part(start, stop), start, stop) for start, stop in ends]
            maxima = np.concatenate(in_parts(evaluator.row_maxima, parts, executor))
        self.rows = order[np.argsort(-maxima[order], kind="stable")]
        self.maxima = maxima[self.rows]

    def batches(self) -> Iterator[tuple[Array, Array]]:
        for start, stop in ranges(0, len(self.rows), _ROWS_AT_ONCE):
            yield self.rows[start:stop], self.maxima[start:stop]

    def readings(self, rows: Array) -> Array:
        """Row after row, in one flat array."""
        return self.evaluator.readings(self.entries.rows(rows, self.width), rows).ravel()

    def coalitions(self, rows: Array, places: Array) -> Array:
        """Those at some places of the rows' readings."""
        coalitions: Array = rows[places // self.width] * self.width + places % self.width
        return coalitions

    def rivals(self, rows: Array, allowed: Array, floor: Any) -> _Rivals | None:
        """Those that may have the largest excess of the allowed, unless all are below the floor."""
        readings, allowed = self.readings(rows), allowed.ravel()
        places = np.flatnonzero(allowed if floor is None else allowed & (readings >= floor))
        if not len(places):
            return None
        readings = readings[places]
        top = readings.max()
        places = places[readings >= self.evaluator.least_rival(top)]
        return _Rivals(self.coalitions(rows, places), top)

    def is_sharp_at(self, reading: Any) -> bool:
        """Whether residuals about this reading would tell no more excesses apart."""
        evaluator = self.evaluator
        is_near = evaluator.relative_error * abs(reading) <= evaluator.absolute_error
        return evaluator.is_exact or (self.centre is not None and is_near)

    def proposals(self, normal: Sequence[int], floor: float, unit: float, count: int) -> list[int]:
        """Varied coalitions that read above the floor, and on which the normal is not 0."""
        normal_columns, normal_rows = comparable_sums(normal)
        for rows, maxima in self.batches():
            rows = rows[maxima > floor]
            if not len(rows):
                break
            readings, outside = self.readings(rows), normal_columns != normal_rows[rows, None]
            places = np.flatnonzero(outside.ravel() & (readings > floor))
            if len(places):
                coalitions = self.coalitions(rows, places)
                keys = scrambled(coalitions) * (_TIE_BREAK * unit) - readings[places]
                return _first(coalitions, keys, count)
        return []


@dataclass(frozen=True)
class _MagnifiedTable:
    """A table of residuals, as a game for the LPs in floats."""

    floats: Array
    divisors: Divisors | None

    def values(self, coalitions: Sequence[int]) -> list[float]:
        values: list[float] = self.floats[list(coalitions)].tolist()
        return values

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        evaluator = rough_evaluator(payoff, ShortestDecimals(), 1, self.divisors)
        survey = _Survey(StoredEntries(self.floats, 0), evaluator)
        return survey.proposals(null_basis.packed((1,) * len(payoff)), floor, 1, count)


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
        self._precise = PreciseTable(self._size, entries, encoding, self._magnitude)
        self._latest: tuple[_Survey, ExactTieBreaker] | None = None
        # The last proposal's evaluator, and for each row a bound on its readings then.
        self._ceilings: tuple[ExcessEvaluator, Array] | None = None

    def _divisors_for(self, weights: ExcessWeights) -> Divisors:
        if weights.listed is None:
            return Divisors(None)
        ratios = [1.0, *(float(weight / weights.least) for weight in weights.listed)]
        return Divisors(np.array(ratios).reshape(-1, self._width))

    def _survey_at(self, payoff: Vector) -> tuple[_Survey, ExactTieBreaker]:
        if self._latest is None or self._latest[1].payoff != payoff:
            evaluator = rigorous_evaluator(
                payoff, self._encoding, self._magnitude, self.sign, self._divisors
            )
            scale = self._scale(evaluator)
            tie_breaker = ExactTieBreaker(payoff, self._encoding, self.sign, self.weights, scale)
            self._latest = _Survey(self._entries, evaluator, self._executor), tie_breaker
        return self._latest

    def _scale(self, evaluator: ExcessEvaluator) -> Fraction:
        """What an excess is multiplied by in a reading, whose least divisor is 1."""
        return evaluator.scale * self.weights.least if self.weights else evaluator.scale

    def _floor(self, survey: _Survey, level: Fraction) -> Any:
        """No coalition whose excess is at least the level reads lower."""
        above_centre = level - survey.centre if survey.centre else level
        return survey.evaluator.least_reading(above_centre * self._scale(survey.evaluator))

    def _entries_at(self, coalitions: Array) -> Array:
        """Each row is read once, if its coalitions come together."""
        rows, columns = np.divmod(coalitions, self._width)
        is_first = np.concatenate(([True], rows[1:] != rows[:-1]))
        read = self._entries.rows(rows[is_first], self._width)
        entries: Array = read[np.cumsum(is_first) - 1, columns]
        return entries

    def _settled(
        self, rivals: _Rivals, survey: _Survey, tie_breaker: ExactTieBreaker
    ) -> tuple[Fraction, Array]:
        """The largest of the rivals' excesses, and who has it."""
        if survey.evaluator.is_exact:
            return int(rivals.top) / survey.evaluator.scale, rivals.coalitions
        spread = survey.evaluator.spread(rivals.top) / self._scale(survey.evaluator)
        return tie_breaker.worst(rivals.coalitions, self._entries_at(rivals.coalitions), spread)

    @property
    def can_magnify(self) -> bool:
        """Residuals must fit in memory, and need a level · w(S) that is a sum over the players."""
        return self._size <= MAX_MAGNIFIED_PLAYERS and not (self.weights and self.weights.listed)

    def _residuals(self, payoff: Vector, level: Fraction) -> Residuals | None:
        """w(S) · (excess − level)."""
        if not self.can_magnify:
            return None
        if self.weights:  # per capita
            payoff, level = tuple(share + level for share in payoff), Fraction(0)
        return self._precise.residuals(self.sign, payoff, level)

    def _sharpened(self, payoff: Vector, rivals: _Rivals) -> Fraction | None:
        """If the rivals are a crowd, survey the residuals about one's excess, and return that."""
        survey, tie_breaker = self._survey_at(payoff)
        crowd = max(_CROWD, (1 << self._size) // _COALITIONS_PER_RIVAL)
        if (
            len(rivals.coalitions) <= crowd
            or not self.can_magnify
            or survey.is_sharp_at(rivals.top)
        ):
            return None
        if len(np.unique(self._entries_at(rivals.coalitions))) <= crowd:
            return None
        centre = self.excess(payoff, int(rivals.coalitions[0]))
        if (residuals := self._residuals(payoff, centre)) is None:
            return None
        # To divide by |S| is one more rounding, for which the residuals' bound has room.
        evaluator = replace(
            rough_evaluator([0] * self._size, ShortestDecimals(), 1, self._divisors),
            scale=1 / self._encoding.unit,
            relative_error=RELATIVE_ERROR,
            absolute_error=residuals.absolute_error,
        )
        entries = StoredEntries(residuals.floats, 0)
        self._latest = _Survey(entries, evaluator, centre=centre), tie_breaker
        return centre

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        return self._worst_from(None, payoff, null_basis, count)

    def _worst_from(
        self, level: Fraction | None, payoff: Vector, null_basis: NullBasis, count: int
    ) -> list[int]:
        """As `worst`. The level, if there is one, is the excess of a coalition that counts."""
        survey, tie_breaker = self._survey_at(payoff)
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        floor = None if level is None else self._floor(survey, level)
        found: list[int] = []
        for rows, maxima in survey.batches():
            if floor is not None:
                enough = survey.evaluator.is_exact and len(found) >= count
                rows = rows[maxima > floor if enough else maxima >= floor]
                if not len(rows):
                    break
            outside = normal_columns != normal_rows[rows, None]
            if (rivals := survey.rivals(rows, outside, floor)) is None:
                continue
            # Each further start has a higher level, since the last survey is sharp at its own.
            if (centre := self._sharpened(payoff, rivals)) is not None:
                return self._worst_from(centre, payoff, null_basis, count)
            excess, tied = self._settled(rivals, survey, tie_breaker)
            if level is None or excess > level:
                level, found, floor = excess, [], self._floor(survey, excess)
            if excess == level and len(found) < count:
                found += sample(tied, count - len(found))
        return found

    def nearly_worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        survey, tie_breaker = self._survey_at(payoff)
        normal_columns, normal_rows = comparable_sums(self.packed(null_basis))
        rows, _ = next(survey.batches())
        places = np.flatnonzero(normal_columns != normal_rows[rows, None])
        coalitions, keys = survey.coalitions(rows, places), survey.readings(rows)[places]
        if len(keys) > count:
            last = np.partition(keys, -count)[-count]
            is_rival = keys >= survey.evaluator.least_rival(last)
            coalitions, keys = coalitions[is_rival], keys[is_rival]
            rivals = _Rivals(coalitions, last)
            if survey.centre is None and self._sharpened(payoff, rivals) is not None:
                return self.nearly_worst(payoff, null_basis, count)
        if len(keys) > count and not survey.evaluator.is_exact:
            keys = tie_breaker.keys(coalitions, self._entries_at(coalitions))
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
        floor = self._floor(survey, level)
        for rows, maxima in survey.batches():
            rows = rows[maxima >= floor]
            if not len(rows):
                break
            allowed = normal_columns != normal_rows[rows, None]
            allowed &= gain_columns <= gain_rows[rows, None]
            if (rivals := survey.rivals(rows, allowed, floor)) is not None:
                excess, tied = self._settled(rivals, survey, tie_breaker)
                if excess == level:
                    return sample(tied, count)
        return []

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        unit = float((self._magnitude or 1) / self._encoding.unit)
        # Scaling the payoff, not the table, saves an operation for each coalition.
        up, down = (unit, 1.0) if 1e-200 < unit < 1e200 else (1.0, 1 / max(unit, 1e-300))
        shares = [share * up for share in payoff]
        evaluator = rough_evaluator(shares, self._encoding, self.sign * down, self._divisors)
        normal = self.packed(null_basis)
        if (top := self._top_rows(evaluator, floor * up)) is not None:
            maxima, is_complete = top
            survey = _Survey(self._entries, evaluator, maxima=maxima)
            if (found := survey.proposals(normal, floor * up, up, count)) or is_complete:
                return found
        survey = _Survey(self._entries, evaluator, self._executor)
        if self._size >= _MIN_SKIPPING_PLAYERS and self._divisors is None:
            self._ceilings = evaluator, survey.maxima[np.argsort(survey.rows)]
        return survey.proposals(normal, floor * up, up, count)

    def _top_rows(self, evaluator: ExcessEvaluator, floor: float) -> tuple[Array, bool] | None:
        """The rows' largest readings, from a few rows only; or None if a pass would be quicker.

        Since the last proposal, no row's readings have risen by more than its own sum and some
        column's have fallen. A row that therefore cannot be among the worst is not read, and gets
        −∞. The flag says that no such row reads above the floor. This only serves proposals, so
        rounding is ignored.
        """
        if self._ceilings is None:
            return None
        last, before = self._ceilings
        ceilings = before + (last.rows - evaluator.rows) + (last.columns - evaluator.columns).max()
        maxima = np.full(len(ceilings), -np.inf)

        def read(rows: Array) -> None:
            for row in rows.tolist():
                ends = row * self._width, (row + 1) * self._width
                ceilings[row] = maxima[row] = evaluator.row_maxima(self._entries, *ends)[0]

        likely = np.argsort(-ceilings, kind="stable")[:_ROWS_AT_ONCE]
        read(likely)
        bar = max(floor, maxima[likely].min())
        rivals = np.flatnonzero((ceilings >= bar) & np.isneginf(maxima))
        if len(rivals) > len(maxima) * _MOST_READ_SINGLY:
            return None
        read(rivals)
        self._ceilings = evaluator, ceilings
        return maxima, bool((ceilings[np.isneginf(maxima)] <= floor).all())

    def magnified(self, payoff: Vector, level: Fraction, unit: Fraction) -> FloatGame | None:
        residuals = self._residuals(payoff, level)
        divisor = unit / self._encoding.unit
        if residuals is None or not residuals.absolute_error < divisor < 1 << FLOAT_BITS:
            return None
        floats = residuals.floats
        floats /= float(divisor)
        return _MagnifiedTable(floats, self._divisors)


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
