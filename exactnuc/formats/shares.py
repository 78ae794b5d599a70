"""Which player each share of a payoff belongs to."""

import re
from collections.abc import Sequence

from exactnuc.errors import InputError
from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.games.labelled.labels import Label, clean_name
from exactnuc.text import quoted

_NUMBERED = re.compile(r"(?:player|agent|[pxyv])?[ _]?[(\[{]?([0-9]{1,9})[)\]}]?", re.I)
_WRAPPED = re.compile(r"""x[(\[](.+)[)\]]|"(.+)"|'(.+)'|\{(.+)\}""")


def _name(label: Label) -> str:
    return clean_name(label if isinstance(label, str) else ", ".join(label))


def _position(name: str, exact: dict[str, int], loose: dict[str, int]) -> int | None:
    wrapped = _WRAPPED.fullmatch(name)
    for spelling in (name, wrapped[wrapped.lastindex or 0] if wrapped else name):
        if (found := exact.get(spelling, loose.get(spelling.casefold()))) is not None:
            return found
    return None


def _positions(labels: Sequence[Label], players: Sequence[str]) -> list[int | None]:
    exact = {clean_name(name): position for position, name in enumerate(players)}
    loose = {name.casefold(): position for name, position in exact.items()}
    if len(loose) < len(players):
        loose = {}
    names = [_name(label) for label in labels]
    positions = [_position(name, exact, loose) for name in names]
    numbers = [int(match[1]) for name in names if (match := _NUMBERED.fullmatch(name.strip("\"'")))]
    if None not in positions or len(numbers) < len(names):
        return positions
    # x1, x2, … are the players of those names if there are such, and else count the players.
    if {str(number) for number in numbers} == set(exact):
        return [exact[str(number)] for number in numbers]
    for first in (0, 1):
        if sorted(numbers) == list(range(first, first + len(players))):
            return [number - first for number in numbers]
    return positions


def player_positions(labels: Sequence[Label], players: Sequence[str]) -> list[int] | None:
    """Each label's player, if the labels name every player once."""
    if len(labels) != len(players):
        return None
    positions = [position for position in _positions(labels, players) if position is not None]
    return positions if len(set(positions)) == len(players) else None


def in_players_order(rows: Labelled, players: Sequence[str], context: ReadContext) -> list[object]:
    found: dict[int, int] = {}
    for row, position in enumerate(_positions(rows.labels, players)):
        if position is None:
            raise context.error(
                rows.place(row),
                f"the game has no player {quoted(_name(rows.labels[row]))}; its players are "
                + quoted(", ".join(players), 200)[1:-1],
            )
        if found.setdefault(position, row) != row:
            raise InputError(
                f"{context.source}: player {quoted(players[position])} has a share on "
                f"{rows.place(found[position])} and another on {rows.place(row)}"
            )
    for position, name in enumerate(players):
        if position not in found:
            raise InputError(f"{context.source}: there is no share for player {quoted(name)}")
    return [rows.numbers[found[position]] for position in range(len(players))]
