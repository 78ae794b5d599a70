"""A game that lists a value for each profile: how it is given, and the scan of that list."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import (
    Vector,
    as_list,
    over_common_denominator,
    rational_texts,
    to_rational,
    to_vector,
)
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.profiles import to_profile
from exactnuc.games.table.encodings import Array
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.scan import sample

_KEY_BITS = 32

MAX_PROFILES = 1 << 20

_ORDER = (
    "the order 'binary', in which the first type counts fastest: (1, 0, …), (2, 0, …), and so on"
)


class ProfileTable(CharacteristicFunction):
    """`values` starts with the empty profile's 0, so that a profile is its own place."""

    lists_values = True

    def __init__(self, profiles: Coalitions, values: Sequence[Fraction]) -> None:
        self.size = profiles.size
        self.coalitions = profiles
        self.values = (Fraction(0), *values)

    def evaluate(self, coalition: int) -> Fraction:
        return self.values[coalition]

    def with_values(self, values: Sequence[Fraction]) -> "ProfileTable":
        return ProfileTable(self.coalitions, values)

    @cached_property
    def _magnitude(self) -> Fraction:
        return max(max(self.values), -min(self.values))

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        return self._magnitude

    def description(self) -> dict[str, object]:
        return {"type": "table", "order": "binary", "values": rational_texts(self.values[1:])}

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        return ProfileScan(self, sign, weights)


class ProfileScan(ExcessOracle):
    """Each value keeps its own denominator: a common one can be far longer than any of them."""

    def __init__(self, table: ProfileTable, sign: int, weights: ExcessWeights | None) -> None:
        super().__init__(table, sign, weights)
        self._counts = table.coalitions.counts
        self._tops = np.array([sign * value.numerator for value in table.values], object)
        self._bottoms = np.array([value.denominator for value in table.values], object)
        self._sizes: Array = np.ones(len(table.values), np.int64)
        if weights is not None:
            self._sizes = np.maximum(self._sums([1] * table.size, np.int64), 1)
        unit = table.magnitude() or Fraction(1)
        in_units = self._tops * unit.denominator / (self._bottoms * unit.numerator)
        self._rough_values = in_units.astype(float)

    def _sums(self, vector: Sequence[int] | Sequence[float], number_type: type) -> Array:
        """The vector's sum over each profile."""
        sums: Array = np.zeros(1, number_type)
        for count, entry in zip(self._counts, vector, strict=True):
            sums = np.add.outer(np.arange(count + 1).astype(number_type) * entry, sums).ravel()
        return sums

    def _exact_sums(self, vector: Sequence[int]) -> Array:
        bound = sum(count * abs(entry) for count, entry in zip(self._counts, vector, strict=True))
        return self._sums(vector, np.int64 if bound < 1 << 63 else object)

    def _is_outside(self, null_basis: NullBasis) -> Array:
        is_outside: Array = self._exact_sums(self.packed(null_basis)) != 0
        return is_outside

    def _largest(self, payoff: Vector, places: Array) -> Array:
        """Those of the profiles that have exactly the largest excess among them."""
        shares, scale = over_common_denominator(payoff)
        paid = self._exact_sums(shares)[places].astype(object)
        gains = self._tops[places] * scale - paid * self._bottoms[places]
        divisors = self._bottoms[places] * self._sizes[places].astype(object)
        # Rounding down keeps the order of the excesses, so the largest has the largest key.
        keys = (gains << _KEY_BITS) // divisors
        near = keys == keys.max()
        places, gains, divisors = places[near], gains[near], divisors[near]
        best = 0
        for rival in range(1, len(places)):
            if gains[rival] * divisors[best] > gains[best] * divisors[rival]:
                best = rival
        tied: Array = places[gains * divisors[best] == divisors * gains[best]]
        return tied

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        return sample(self._largest(payoff, np.flatnonzero(self._is_outside(null_basis))), count)

    def worst_proper(self, payoff: Vector) -> int:
        return int(self._largest(payoff, np.arange(1, len(self._tops) - 1))[0])

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        tied = self._largest(payoff, np.flatnonzero(self._is_outside(null_basis)))
        rates = self._exact_sums(direction)[tied]
        if rates.min() > 0:
            return []
        # The profile that loses most is a corner of the level, and cuts deepest.
        found = [int(tied[rates.argmin()]), *sample(tied[rates <= 0], count)]
        return list(dict.fromkeys(found))[:count]

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        excesses = (self._rough_values - self._sums(payoff, float)) / self._sizes
        above = np.flatnonzero((excesses > floor) & self._is_outside(null_basis))
        ranked = above[np.argsort(-excesses[above], kind="stable")]
        # Neighbouring profiles say nearly the same, so the ranks that are taken thin out.
        ranks = np.unique(np.geomspace(1, max(len(ranked), 1), count).astype(np.intp)) - 1
        proposed: list[int] = (ranked if len(ranked) <= count else ranked[ranks]).tolist()
        return proposed


def profiles_from_list(
    values: object, order: object, coalitions: Coalitions
) -> CharacteristicFunction:
    """The empty profile's 0 may come first. An array may instead have an axis for each type."""
    _refuse_past_limit(coalitions)
    shape = tuple(count + 1 for count in coalitions.counts)
    if isinstance(values, np.ndarray) and values.shape == shape:
        values, order = values.ravel("F"), "binary" if order is None else order
    if coalitions.offers(Capability.EVERY_SUBSET):
        table = table_from_list(values, None if order is None else str(order))
        if table.size != coalitions.size:
            raise _wrong_length(coalitions, table.coalitions.number)
        return table
    if order not in (None, "binary"):
        raise InputError(f"a table with `counts` has {_ORDER}; not {quoted(order)}")
    listed = list(to_vector(as_list(values, "values"), "values"))
    if len(listed) == coalitions.number + 1 and listed[0] == 0:
        del listed[0]
    if len(listed) != coalitions.number:
        raise _wrong_length(coalitions, len(listed))
    if order is None:
        last_fastest = np.array([0, *listed], object).reshape(shape).ravel("F")
        if last_fastest[1:].tolist() != listed:
            raise InputError(
                "these values give another game if the last type counts fastest. "
                f"List them in {_ORDER}; and state that order"
            )
    return ProfileTable(coalitions, listed)


def profiles_from_mapping(
    values: object, names: Sequence[str], coalitions: Coalitions, missing: object
) -> CharacteristicFunction:
    _refuse_past_limit(coalitions)
    if not isinstance(values, Mapping) or not all(isinstance(key, tuple) for key in values):
        raise InputError(
            "with `counts`, the values are a mapping whose keys are profiles, such as (2, 0)"
        )
    known: dict[int, Fraction] = {}
    for key, value in values.items():
        place = f"the profile {quoted(key)}"
        profile = to_profile(key, names, coalitions, place)
        if profile in known:
            raise InputError(f"{place} appears twice")
        known[profile] = to_rational(value, place)
    if known.get(0):
        raise InputError("the empty profile must be worth 0")
    default = None if missing is None else to_rational(missing, "missing")
    listed = [known.get(profile, default) for profile in coalitions.every()]
    if default is None and None in listed:
        absent = coalitions.vector(listed.index(None) + 1)
        raise InputError(f"the profile {absent} has no value; give it one, or pass `missing`")
    return profiles_from_list(listed, "binary", coalitions)


def profiles_from_function(
    values_of: Callable[[Sequence[int]], object], coalitions: Coalitions
) -> CharacteristicFunction:
    """From a function that values a list of profiles. It is not called if there are too many."""
    _refuse_past_limit(coalitions)
    return profiles_from_list(values_of(coalitions.every()), "binary", coalitions)


def _refuse_past_limit(coalitions: Coalitions) -> None:
    if coalitions.number > MAX_PROFILES:
        raise LimitError(
            f"counts: a table may have at most {MAX_PROFILES:,} profiles, and these give more. "
            "A vote, bankruptcy, airport or skill game needs no table"
        )


def _wrong_length(coalitions: Coalitions, found: int) -> InputError:
    return InputError(
        f"values: these counts give {coalitions.number:,} profiles besides the empty one, "
        f"but there are {found:,} values"
    )
