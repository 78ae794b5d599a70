"""What a document says beside a game's values: its kind, order, players and constraints."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.json.members import Member, is_collection
from exactnuc.formats.json.siblings import PLAYERS_KEY, whole_numbers
from exactnuc.games.labels.headings import COUNT_HEADING
from exactnuc.games.labels.labels import Unread
from exactnuc.games.orders import ORDERS

_METADATA_KEY = re.compile(r"meta(?:data)?|info|config|settings|param(?:eter)?s|header", re.I)
# To pass over one of these would change the values.
_UNREAD_KEY = re.compile(r"denominator|scale|factor|multiplier|missing|default(?:_value)?", re.I)


@dataclass
class Facts:
    """What the objects around the values say of the game."""

    kind: Any = None
    order: Any = None
    players: Any = None
    constraints: Any = None
    count: int | None = None


def facts_about(member: Member, context: ReadContext) -> Facts:
    """The nearest word counts. Any other text may say "cost", and so is a heading."""
    facts = Facts()
    context.headings += [each.name for each in member.lineage]
    for name, part in _beside(member):
        if name in ("kind", "order", "constraints"):
            if getattr(facts, name) is None:
                setattr(facts, name, part)
        elif COUNT_HEADING.fullmatch(name) and (count := _count(part)):
            facts.count = facts.count or count
        elif PLAYERS_KEY.fullmatch(name) and isinstance(part, list | np.ndarray):
            if facts.players is None and not any(map(is_collection, part)):
                facts.players = list(whole_numbers(part))
        elif part is not None:
            _refuse_misspelt(name, part, context)
            context.unread += _unread(name, part)
            if isinstance(part, str) or part is True:
                context.headings.append(name if part is True else part)
    return facts


def _unread(name: str, part: object) -> list[Unread]:
    """The numbers of another member, such as what each player has alone."""
    if isinstance(part, Mapping):
        entries = list(islice(part.items(), 200))
    else:
        entries = [("", x) for x in part[:200]] if isinstance(part, list | np.ndarray) else []
    place = f"the key {quoted(name)}"
    return [
        Unread(place, str(key)) for key, x in entries if isinstance(x, Real | Decimal | Mapping)
    ]


def refuse_counts_beside(member: Member, context: ReadContext) -> None:
    """To pass over them would take each type for one player."""
    if any(name == "counts" and is_collection(part) for name, part in _beside(member)):
        raise InputError(
            f"{context.source}: `counts` is read only inside exactnuc's own game object: beside a "
            "`type` and its keys, or beside just kind, order, players and a flat list of values"
        )


def _count(part: object) -> int | None:
    """4, 4.0 or "4"."""
    text = str(part) if isinstance(part, str | Decimal) else ""
    if match := re.fullmatch(r"([0-9]{1,9})(?:\.0*)?", text):
        return int(match[1])
    return part if type(part) is int and 0 < part < 10**9 else None


def _beside(member: Member) -> Iterator[tuple[str, Any]]:
    for each in member.lineage:
        yield from each.siblings.items()
        for name, part in each.siblings.items():
            if _METADATA_KEY.fullmatch(name) and isinstance(part, Mapping):
                yield from part.items()


def _refuse_misspelt(name: str, part: object, context: ReadContext) -> None:
    if _UNREAD_KEY.fullmatch(name) and not isinstance(part, bool):
        raise InputError(
            f"{context.source}: the key {quoted(name)} is not read, and may change the values; "
            "give the values themselves, without it"
        )
    known = ("kind", "order") if isinstance(part, str) else ("players", "constraints")
    is_alike = isinstance(part, str | list)
    meant = get_close_matches(name.lower(), known, 1, 0.75) if is_alike else []
    if isinstance(part, str) and part in ORDERS:
        meant = ["order"]
    if meant:
        raise InputError(
            f"{context.source}: a game has no key {quoted(name)}; did you mean '{meant[0]}'?"
        )
