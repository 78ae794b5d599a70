"""Payoffs as people save them, with their digits as printed."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from exactnuc.errors import InputError
from exactnuc.exact.rationals import parse_rational
from exactnuc.files import StrPath
from exactnuc.formats.contents import Contents, Labelled, Listed, ParsedJSON, ReadContext, Scaled
from exactnuc.formats.detection import contents_of, is_inline, text_contents
from exactnuc.formats.documents.values import json_contents
from exactnuc.formats.layouts import LAYOUT_READERS, PAYOFF_LAYOUTS
from exactnuc.formats.shares import in_players_order
from exactnuc.formats.text import place_of
from exactnuc.text import counted, quoted

_PAYOFF_KEYS = ("payoff", "nucleolus", "prenucleolus", "allocation", "shares", "x")


def load_payoff(
    source: StrPath, players: Sequence[str], *, layout: str | None = None, sheet: str | None = None
) -> tuple[str, ...]:
    """One number for each player, from a file, "-" or the argument itself."""
    if layout is not None and layout not in PAYOFF_LAYOUTS:
        raise InputError(
            f"the payoff layout is {quoted(layout)}, not {' or '.join(PAYOFF_LAYOUTS)}"
        )
    name = "the payoff" if is_inline(source) else place_of(source)
    context = ReadContext(name, tuple(players), sheet)
    return _shares(contents_of(source, context), layout, context)


def payoff_from_text(text: str, players: Sequence[str]) -> tuple[str, ...]:
    """The same, from text such as a solver prints.

    >>> payoff_from_text("B: 0,50\\nA: 1/3", ["A", "B"])
    ('1/3', '0.50')
    """
    context = ReadContext("the payoff", tuple(players))
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return _shares(text_contents(text, context), None, context)


def _shares(contents: Contents, layout: str | None, context: ReadContext) -> tuple[str, ...]:
    players = context.players or ()
    if isinstance(contents, ParsedJSON):
        contents = _from_json(contents.value, context)
    if isinstance(contents, Scaled):
        raise InputError(f"{context.source}: this is too long for a payoff")
    numbers = contents.numbers
    if isinstance(contents, Labelled):
        if layout:
            raise InputError(f"{context.source}: the {layout} layout has numbers and no names")
        numbers = in_players_order(contents, players, context)
    elif layout:
        numbers = LAYOUT_READERS[layout](numbers, len(players), context.source)
    elif len(numbers) != len(players):
        hint = "; for Benedek et al.'s results.txt, give --payoff-layout benedek"
        raise InputError(
            f"{context.source}: found {counted(len(numbers), 'share')}, but the game has "
            f"{counted(len(players), 'player')}"
            + (hint if len(numbers) - len(players) in (4, 5) else "")
        )
    return tuple(
        _token(number, f"{context.source}, player {quoted(name)}")
        for number, name in zip(numbers, players, strict=True)
    )


def _token(number: object, place: str) -> str:
    """A numpy float prints as its shortest decimal, and a Decimal as it was typed."""
    token = str(Decimal(number) if isinstance(number, int) else number).lower()
    parse_rational(token, place)
    return token


def _from_json(document: Any, context: ReadContext) -> Labelled | Listed:
    """The payoff may be one part of an object, as in a certificate."""
    if not isinstance(document, Mapping):
        return json_contents(document, context)
    keys = [key for key in _PAYOFF_KEYS if isinstance(document.get(key), list | Mapping)]
    if len(keys) > 1:
        raise InputError(f"{context.source}: both {keys[0]!r} and {keys[1]!r} may be the payoff")
    if not keys:
        return json_contents(document, context)
    contents = json_contents(document[keys[0]], context)
    game = document.get("game")
    names = (game if isinstance(game, Mapping) else document).get("players")
    shares = contents.numbers
    if isinstance(contents, Listed) and isinstance(names, list) and len(names) == len(shares):
        return Labelled(list(map(str, names)), list(shares), lambda index: f"player {index + 1}")
    return contents
