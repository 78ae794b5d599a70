"""Players' names and a game's kind, as users give them."""

import numbers
import re
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from typing import Literal, get_args

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import as_list
from exactnuc.base.text import counted, quoted
from exactnuc.games.lookalikes import have_lookalikes, spelt_out, visible, warn_of_lookalikes

Players = Iterable[str | int]
Kind = Literal["profit", "cost"]
MAX_PLAYERS = 500
COUNTS_ADVICE = (
    ". Where players are alike in every respect, list each type once, and say in `counts` how many "
    "there are (counts= in Python, or the key in a JSON game)"
)

_INTEGER = re.compile(r"-?[0-9]+")
_NUMERAL = re.compile(r"[+#]?(\d{1,100})(?:\.0*)?")


def _is_whole(thing: object) -> bool:
    is_integer = isinstance(thing, numbers.Integral) and not isinstance(thing, bool)
    return is_integer and hasattr(thing, "__index__") and abs(thing.__index__()) < 10**100


def to_kind(kind: object) -> Kind:
    if not isinstance(kind, str) or kind not in get_args(Kind):
        raise InputError(f"the kind of a game is 'profit' or 'cost', not {quoted(kind)}")
    return "profit" if kind == "profit" else "cost"


def sign_of(kind: Kind) -> int:
    """What turns a game's values and payoffs into profits."""
    return 1 if kind == "profit" else -1


def as_collection(items: object, place: str) -> list[object]:
    """The entries of a list or of a set. A set's own order changes from run to run."""
    return sorted(items, key=str) if isinstance(items, Set) else as_list(items, place)


def players_or_count(players: object) -> list[object]:
    """The players as listed, or 1 to n for a number."""
    if not _is_whole(players):
        return as_list(players, "players")
    count = int(str(players))
    if count > MAX_PLAYERS:
        raise LimitError(
            f"a game may have at most {MAX_PLAYERS} players, not {count:,}{COUNTS_ADVICE}"
        )
    return list(range(1, count + 1))


def player_names(players: object, size: int) -> tuple[str, ...]:
    """Distinct, non-empty names for `size` players; "1", "2", … for None."""
    if size < 1:
        raise InputError("a game needs at least one player")
    given = range(1, size + 1) if players is None else as_list(players, "players")
    if len(given) != size:
        raise InputError(
            f"players: the game has {counted(size, 'player')}, but {len(given):,} are named"
        )
    for position, name in enumerate(given, 1):
        if not (_is_whole(name) or (isinstance(name, str) and name and _is_unicode(name))):
            raise InputError(f"players, entry {position}: {quoted(name)} is not a name")
    names = tuple(map(str, given))
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(f"players: {quoted(name)} appears {times} times")
    warn_of_lookalikes(names, "players")
    return names


def _is_unicode(name: str) -> bool:
    """A lone surrogate cannot be written to a UTF-8 file."""
    return not any("\ud800" <= character <= "\udfff" for character in name)


def to_coalition(members: object, players: Sequence[str], place: str) -> int:
    """The bit mask of players given by name, or by their position from 1.

    An integer may be both. Where every name is an integer, it is then taken for a name.
    """
    listed = as_collection(members, place)
    numbers = [str(member) for member in listed if _is_whole(member)]
    positions = {str(position): name for position, name in enumerate(players, 1)}
    both = [each for each in numbers if each in players and positions.get(each, each) != each]
    # One member that can only be a position casts doubt on the others.
    if both and not (all(map(_INTEGER.fullmatch, players)) and set(numbers) <= set(players)):
        raise InputError(
            f"{place}: {both[0]} is one player's name and another's position; "
            "give the name as a string"
        )
    coalition = 0
    for member in listed:
        if (isinstance(member, str) or _is_whole(member)) and str(member) in players:
            position = players.index(str(member))
        elif _is_whole(member) and str(member) in positions:
            position = int(str(member)) - 1
        else:
            raise InputError(f"{place}: there is no player {quoted(member)}")
        if coalition >> position & 1:
            raise InputError(f"{place}: player {quoted(member)} appears twice")
        coalition |= 1 << position
    return coalition


def players_difference(first: tuple[str, ...], second: tuple[str, ...]) -> str | None:
    """Players 1 to n match any names by position, unless a name reads as another's number."""
    size = len(first)
    if size != len(second):
        return f"one has {counted(size, 'player')}, the other {len(second)}"
    is_numbered = player_names(None, size) in (first, second)
    for position, (one, other) in enumerate(zip(first, second, strict=True), 1):
        stated = {_number_in(one), _number_in(other)} - {position}
        is_misplaced = any(number in range(1, size + 1) for number in stated)
        if one != other and (is_misplaced or not is_numbered):
            return (
                f"one has player {_exactly(one, other)} where the other has {_exactly(other, one)}"
            )
    return None


def _number_in(name: str) -> int | None:
    """The number that a name such as '2', '02' or '2.0 ' reads as."""
    numeral = _NUMERAL.fullmatch(visible(name))
    return int(numeral[1]) if numeral else None


def _exactly(name: str, beside: str) -> str:
    return spelt_out(name) if have_lookalikes([name, beside]) else quoted(name, 200)
