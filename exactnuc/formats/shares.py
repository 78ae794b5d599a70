"""Which player each share of a payoff belongs to."""

import re
from collections.abc import Sequence

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.base.text import quoted
from exactnuc.formats.choices import adds_up
from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.games.labels.labels import Label, clean_name
from exactnuc.games.labels.strays import (
    MAX_STRAYS,
    is_sibling,
    is_unlike_a_player,
    may_be_coalition,
    skipped_in_doubt,
)
from exactnuc.games.labels.summaries import figures_of, is_summary

_NUMBERED = re.compile(r"(?:player|agent|[pxyv])?[ _]?[(\[{]?([0-9]{1,9}),?[)\]}]?", re.I)
_WRAPPED = re.compile(r"""x[(\[](.+)[)\]]|"(.+)"|'(.+)'|\{(.+)\}""")


def row_name(label: Label) -> str:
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
    names = [row_name(label) for label in labels]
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


def other_rows(labels: Sequence[Label], players: Sequence[str]) -> list[int]:
    """The few rows without which the labels name every player once."""
    if not 0 < len(labels) - len(players) <= MAX_STRAYS:
        return []
    positions = _positions(labels, players)
    unknown = [k for k, position in enumerate(positions) if position is None]
    unnumbered = [k for k, label in enumerate(labels) if not _NUMBERED.fullmatch(row_name(label))]
    for rows in (unknown, unnumbered):
        # A game's own rows name every player too, and then their coalitions.
        if sum(may_be_coalition(row_name(labels[k]), players) for k in rows) > 1:
            continue
        if player_positions([x for k, x in enumerate(labels) if k not in rows], players):
            return rows
    return []


def _without_summaries(rows: Labelled, players: Sequence[str], context: ReadContext) -> Labelled:
    """A row that is no summary may be a player of another game, so it stays to be refused."""
    others = other_rows(rows.labels, players)
    kept = [k for k in range(len(rows.labels)) if k not in others]
    shares = [rows.numbers[k] for k in kept]
    if not others:
        return rows
    numbers = [
        to_rational(x, f"{context.source}, {rows.place(k)}") for k, x in enumerate(rows.numbers)
    ]
    figures = figures_of([numbers[k] for k in kept])
    # Shares that add up to v(N) leave nothing for a further player.
    is_complete = context.total is not None and adds_up(shares, context.total)
    for row in others:
        name, number = row_name(rows.labels[row]), numbers[row]
        is_total = number == context.total or adds_up(shares, number)
        is_unlike = is_unlike_a_player(name, players)
        evidence = is_total + is_unlike + 2 * is_summary(name, number, figures)
        if is_sibling(name, players) or not evidence:
            return rows
        if evidence + is_complete < 2:
            context.doubts.append(f"{rows.place(row)}: {skipped_in_doubt(name)}")
        context.notes.append(f"skipped the row {quoted(name)}")
    return Labelled([rows.labels[k] for k in kept], shares, lambda index: rows.place(kept[index]))


def in_players_order(rows: Labelled, players: Sequence[str], context: ReadContext) -> list[object]:
    rows = _without_summaries(rows, players, context)
    found: dict[int, int] = {}
    for row, position in enumerate(_positions(rows.labels, players)):
        if position is None:
            raise context.error(
                rows.place(row),
                f"the game has no player {quoted(row_name(rows.labels[row]))}; its players are "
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
