"""A value for each profile: from a list, a mapping or a function."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import as_list, to_rational, to_vector
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.counted.counts import to_profile
from exactnuc.games.counted.table import ProfileTable
from exactnuc.games.profiles import Coalitions
from exactnuc.games.table.listing import table_from_list
from exactnuc.text import quoted

MAX_PROFILES = 1 << 20

_ORDER = (
    "the order 'binary', in which the first type counts fastest: (1, 0, …), (2, 0, …), and so on"
)


def profiles_from_list(
    values: object, order: object, coalitions: Coalitions
) -> CharacteristicFunction:
    """The empty profile's 0 may come first. An array may instead have an axis for each type."""
    _refuse_past_limit(coalitions)
    shape = tuple(count + 1 for count in coalitions.counts)
    if isinstance(values, np.ndarray) and values.shape == shape:
        values, order = values.ravel("F"), "binary" if order is None else order
    if not coalitions.has_counts:
        table = table_from_list(values, None if order is None else str(order))
        if table.size != coalitions.size:
            raise _wrong_length(coalitions, table.coalitions.grand)
        return table
    if order not in (None, "binary"):
        raise InputError(f"a table with `counts` has {_ORDER}; not {quoted(order)}")
    listed = list(to_vector(as_list(values, "values"), "values"))
    if len(listed) == coalitions.grand + 1 and listed[0] == 0:
        del listed[0]
    if len(listed) != coalitions.grand:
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
    listed = [known.get(profile, default) for profile in range(1, coalitions.grand + 1)]
    if default is None and None in listed:
        absent = coalitions.vector(listed.index(None) + 1)
        raise InputError(f"the profile {absent} has no value; give it one, or pass `missing`")
    return profiles_from_list(listed, "binary", coalitions)


def profiles_from_function(
    function: Callable[[tuple[int, ...]], object], coalitions: Coalitions
) -> CharacteristicFunction:
    _refuse_past_limit(coalitions)
    values = []
    for profile in map(coalitions.vector, range(1, coalitions.grand + 1)):
        value = function(profile)
        values.append(value if type(value) is int else to_rational(value, f"v{profile}"))
    return profiles_from_list(values, "binary", coalitions)


def _refuse_past_limit(coalitions: Coalitions) -> None:
    if coalitions.grand > MAX_PROFILES:
        raise LimitError(
            f"counts: a table may have at most {MAX_PROFILES:,} profiles, and these give more. "
            "A vote, bankruptcy, airport or skill game needs no table"
        )


def _wrong_length(coalitions: Coalitions, found: int) -> InputError:
    return InputError(
        f"values: these counts give {coalitions.grand:,} profiles besides the empty one, "
        f"but there are {found:,} values"
    )
