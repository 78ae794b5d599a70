"""Payoffs as people save them, with their digits as printed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import parse_rational, rational_text
from exactnuc.base.files import StrPath
from exactnuc.base.text import counted, printable, quoted
from exactnuc.formats.choices import PointerError, adds_up, evident_choice, says_nucleolus
from exactnuc.formats.contents import (
    Contents,
    Labelled,
    Listed,
    ParsedJSON,
    ReadContext,
    Scaled,
    given_pointers,
)
from exactnuc.formats.detection import contents_of, is_inline, text_contents
from exactnuc.formats.json.members import Member, choose_member, found_in, pointed_member
from exactnuc.formats.json.values import json_contents
from exactnuc.formats.label_sets import are_whole
from exactnuc.formats.layouts import LAYOUT_READERS, PAYOFF_LAYOUTS
from exactnuc.formats.numerals import Percent, printed
from exactnuc.formats.pasted.consoles import scaled
from exactnuc.formats.shares import in_players_order
from exactnuc.formats.text import place_of

_PAYOFF_KEYS = ("payoff", "nucleolus", "prenucleolus", "allocation", "shares", "x")


@dataclass(frozen=True)
class LoadedPayoff:
    shares: tuple[str, ...]
    #: A sentence on how it was read, or "" where there was nothing to choose.
    summary: str


def load_payoff(
    source: StrPath,
    players: Sequence[str],
    *,
    total: Fraction | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    range: str | None = None,
    column: str | None = None,
    key: str | None = None,
) -> LoadedPayoff:
    """One number for each player, from a file, "-" or the argument itself. `total` is v(N)."""
    if layout is not None and layout not in PAYOFF_LAYOUTS:
        raise InputError(
            f"the payoff layout is {quoted(layout)}, not {' or '.join(PAYOFF_LAYOUTS)}"
        )
    name = "the payoff" if is_inline(source) else place_of(source)
    context = ReadContext(
        name, tuple(players), given_pointers(sheet, range, column, key), total=total
    )
    shares = _shares(contents_of(source, context), layout, context)
    notes = "; ".join(dict.fromkeys(context.notes))
    return LoadedPayoff(shares, printable(f"The payoff: {notes}.") if notes else "")


def payoff_from_text(
    text: str, players: Sequence[str], total: Fraction | None = None
) -> tuple[str, ...]:
    """The same, from text such as a solver prints.

    >>> payoff_from_text("B: 0,50\\nA: 1/3", ["A", "B"])
    ('1/3', '0.50')
    """
    context = ReadContext("the payoff", tuple(players), can_point=False, total=total)
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return _shares(text_contents(text, context), None, context)


def _shares(contents: Contents, layout: str | None, context: ReadContext) -> tuple[str, ...]:
    players = context.players or ()
    if isinstance(contents, ParsedJSON):
        contents = _from_json(contents.value, context)
    if isinstance(contents, Scaled):
        raise InputError(f"{context.source}: this is too long for a payoff")
    context.refuse_unfollowed()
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
    shares = tuple(
        _token(number, f"{context.source}, player {quoted(name)}")
        for number, name in zip(numbers, players, strict=True)
    )
    if any(isinstance(number, Percent) for number in numbers):
        shares = _from_percentages(shares, context)
    context.raise_doubts()
    return shares


def _from_percentages(shares: tuple[str, ...], context: ReadContext) -> tuple[str, ...]:
    """Parts of v(N). Where that is 1 or 100, they keep their digits, and so may be rounded."""
    total = Fraction(1) if context.total is None else context.total
    if total == 100:
        return shares
    if total == 1 or adds_up(shares, 100 * total):
        total = Fraction(1)
        if "/" not in "".join(shares):
            return tuple(scaled(share, -2, context) for share in shares)
    else:
        context.doubts.append(
            "in per cent: each share is taken as exactly that part of v(N) = "
            f"{rational_text(total)}; if the percentages are rounded, give the shares themselves"
        )
    return tuple(rational_text(parse_rational(x, context.source) * total / 100) for x in shares)


def _token(number: object, place: str) -> str:
    token = printed(number).lower()
    parse_rational(token, place)
    return token


def _from_json(document: Any, context: ReadContext) -> Labelled | Listed:
    """The payoff may be one member of an object, as in a certificate."""
    start = pointed_member(document, lambda root: _candidates(root, context), context)
    member = _payoff_member(start, context)
    if member.parent:
        context.notes.append(f"key {quoted(member.path, 200)}")
    contents = json_contents(member.value, context)
    shares = contents.numbers
    for holder in (each.siblings for each in member.lineage):
        game = holder.get("game")
        names = (game if isinstance(game, Mapping) else holder).get("players")
        if isinstance(contents, Listed) and isinstance(names, list) and len(names) == len(shares):
            return Labelled(
                list(map(str, names)), list(shares), lambda index: f"player {index + 1}"
            )
    return contents


def _payoff_member(start: Member, context: ReadContext) -> Member:
    children = list(start.children())
    if not children or not isinstance(start.value, Mapping):
        return start
    named = [child for child in children if child.name in _PAYOFF_KEYS]
    if [child.name for child in named] == ["payoff"] or len(named) == len(children) == 1:
        return _payoff_member(named[0], context)
    found = _candidates(start, context)
    # The usual key is not passed over for having too few shares, or a spoilt one.
    is_found = any(says_nucleolus(x.path) or x.name in _PAYOFF_KEYS for x in found)
    if len(named) == 1 and not is_found:
        return named[0]
    if not found:
        raise InputError(f"{context.source}: no member has a share for each player")
    entries = (_entries(member, context) or [] for member in found)
    choice = evident_choice([member.path for member in found], entries, context)
    if choice is None:
        raise choose_member(f"{len(found)} members could be the payoff", found, context)
    return found[choice]


def _candidates(start: Member, context: ReadContext) -> list[Member]:
    return found_in(start, lambda x: x.name != "players" and _entries(x, context) is not None)


def _entries(member: Member, context: ReadContext) -> list[object] | None:
    """Its numbers, if it has one for each player."""
    try:
        contents = json_contents(member.value, context.attempt())
    except PointerError:
        return []
    except InputError:
        return None
    if isinstance(contents, Labelled):
        return list(contents.numbers) if are_whole(contents.labels, context) else None
    return list(contents.numbers) if context.fits(len(contents.numbers)) else None
