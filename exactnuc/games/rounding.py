"""Rounding a game's values on request, to rid them of floating-point noise."""

from collections.abc import Iterable
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_EXPONENT
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.counts.table import ProfileTable
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.table import Table, refuse_past_limit

MAX_ROUNDED_PLAYERS = 22


def rounded_table(
    function: CharacteristicFunction, decimals: object
) -> tuple[CharacteristicFunction, int]:
    """The values to so many decimals, with a tie going to the even digit, and how many changed."""
    if type(decimals) is not int or not 0 <= decimals <= MAX_EXPONENT:
        raise InputError(
            f"--round-values (round_values= in Python) is a number of decimals from 0 to "
            f"{MAX_EXPONENT:,}, not {quoted(decimals)}"
        )
    if isinstance(function, ProfileTable):
        listed, changed = _rounded(function.values[1:], decimals)
        return ProfileTable(function.coalitions, listed), changed
    if not isinstance(function, Table):
        raise InputError("--round-values has no meaning here: the game does not list its values")
    refuse_past_limit(function.size, MAX_ROUNDED_PLAYERS, "a game whose values are rounded")
    listed, changed = _rounded(function.values(), decimals)
    return table_from_list(listed, "binary"), changed


def _rounded(given: Iterable[Fraction], decimals: int) -> tuple[list[Fraction], int]:
    values, changed = [], 0
    for value in given:
        values.append(round(value, decimals))
        changed += values[-1] != value
    return values, changed
