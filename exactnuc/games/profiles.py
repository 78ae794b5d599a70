"""`counts`, and profiles, as users give them."""

from collections.abc import Iterable, Mapping, Sequence

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import as_list, rational_text, to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.coalitions import Coalitions, Profiles
from exactnuc.games.constraints import by_player
from exactnuc.games.players import MAX_PLAYERS, player_names, to_coalition

Counts = Iterable[int] | Mapping[str, int]
MAX_POPULATION = 10**9


def read_types(counts: object, players: object) -> tuple[tuple[str, ...], Coalitions]:
    """The types' names, and their coalitions. With every count 1, those are an ordinary game's."""
    if isinstance(counts, Mapping):
        players = list(counts) if players is None else players
        size = len(counts)
    else:
        listed = as_list(counts, "counts")
        counts = counts if hasattr(counts, "to_dict") else listed  # a Series keeps its labels
        size = len(listed)
    if size > MAX_PLAYERS:
        raise LimitError(f"counts: a game may have at most {MAX_PLAYERS} types, not {size:,}")
    if players is not None:
        players = as_list(players, "players")
        size = len(players)
    elif size == 0:
        raise InputError("counts: the list is empty, but a game needs at least one type of player")
    names = player_names(players, size)
    numbers = by_player(counts, names, "counts")
    for name, number in zip(names, numbers, strict=True):
        if number.denominator != 1 or number < 1:
            raise InputError(
                f"counts, type {quoted(name)}: expected a whole number from 1 up, "
                f"but found {quoted(rational_text(number))}"
            )
    if sum(numbers) > MAX_POPULATION:
        raise LimitError(f"counts: they may add up to at most {MAX_POPULATION:,}")
    if max(numbers) == 1:
        return names, Coalitions(size)
    return names, Profiles([int(number) for number in numbers])


def to_profile(given: object, names: Sequence[str], coalitions: Coalitions, place: str) -> int:
    """From a number for each type in order, or from a mapping by type in which the rest are 0."""
    if isinstance(given, Mapping):
        to_coalition(list(given), names, place)  # no type is unknown, or there twice
        positions = (to_coalition([key], names, place).bit_length() - 1 for key in given)
        by_position = dict(zip(positions, given.values(), strict=True))
        entries = [by_position.get(position, 0) for position in range(len(names))]
    else:
        entries = as_list(given, place)
    if len(entries) != len(names):
        raise InputError(
            f"{place}: expected {counted(len(names), 'number')}, one for each type, "
            f"but found {len(entries):,}"
        )
    numbers = []
    for entry, name, count in zip(entries, names, coalitions.counts, strict=True):
        number = to_rational(entry, place)
        if number.denominator != 1 or not 0 <= number <= count:
            raise InputError(
                f"{place}: type {quoted(name)} has from 0 to {count:,} members, not {quoted(entry)}"
            )
        numbers.append(int(number))
    return coalitions.from_vector(numbers)
