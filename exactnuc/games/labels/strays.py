"""Rows that stand beside a whole game and are no part of it.

Such a row is a word for the empty set, a count of the players, or a summary. It may also be a
player whose other rows were lost, so each needs a reason to be skipped.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import chain

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.labels.headings import COUNT_HEADING
from exactnuc.games.labels.labels import (
    GRAND_WORDS,
    Label,
    Members,
    Places,
    is_empty_word,
    is_whole_game,
    split_labels,
)

MAX_STRAYS = 12
_MANY_ROWS = 1_000

_SUMMARY = re.compile(
    r"(?<![^\W\d_])(?:(?:sub)?totals?|totaa?le?|sum|summe|somme|suma|gesamt|mean|average|count|max"
    r"|maximum|min|minimum|savings?|gain|surplus|check|difference|notes?|итого|合计|合計)(?![^\W\d_])",
    re.I,
)


def label_text(label: Label) -> str:
    return label if isinstance(label, str) else ",".join(label)


def _words(label: Label) -> set[str]:
    return set(re.findall(r"[^\W_]+", label_text(label))) or {label_text(label)}


def _characters(label: Label) -> set[str]:
    return set(filter(str.isalnum, label_text(label))) or {label_text(label)}


def stray_rows(labels: Sequence[Label]) -> tuple[list[int], list[Members]]:
    """The rows without which the labels make a whole game, and the others' coalitions.

    A player is in half of a whole game's labels, so a stray has a word or a character that is rare.
    """
    count = len(labels)
    extra = count + 1 - (1 << (count + 1).bit_length() - 1)
    if count < 4 or extra > MAX_STRAYS or (extra == 0 and count > MAX_STRAYS + 3):
        return [], []
    if extra == 1 and count > _MANY_ROWS and () in split_labels([labels[0], labels[-1]]):
        return [], []
    # An n that counts the players would pass for the grand coalition.
    if "n" not in labels and is_whole_game(split_labels(labels)):
        return [], []
    for parts in (_words, _characters):
        rare = _rows_with_rare_parts(labels, parts)
        # An N that stands for the grand coalition is rare too.
        others = [k for k in rare if label_text(labels[k]).casefold() not in GRAND_WORDS]
        for strays in (rare, others) if others != rare else (rare,):
            if 0 < len(strays) <= min(MAX_STRAYS, count - 3):
                rest = split_labels([x for k, x in enumerate(labels) if k not in strays])
                if len(set(chain.from_iterable(rest))) > 1 and is_whole_game(rest):
                    return strays, rest
    return [], []


def _rows_with_rare_parts(labels: Sequence[Label], parts: Callable[[Label], set[str]]) -> list[int]:
    counts = Counter(chain.from_iterable(map(parts, labels)))
    rare = {part for part, count in counts.items() if 4 * count <= len(labels)}
    return [k for k, label in enumerate(labels) if not rare.isdisjoint(parts(label))]


def makes_whole_game(labels: Sequence[Label]) -> bool:
    """With or without a few strays."""
    return is_whole_game(split_labels(labels)) or bool(stray_rows(labels)[0])


def _series(name: str) -> str | None:
    """What 1 and 2, or A and B, or P1 and P2, have in common."""
    if numbered := re.fullmatch(r"(\D*)[0-9]+", name):
        return numbered[1] + "1"
    if len(name) == 1 and name.isascii() and name.isalpha():
        return "A" if name.isupper() else "a"
    return None


def is_sibling(name: str, players: Iterable[str]) -> bool:
    """Whether the name continues the players' numbers or letters."""
    return _series(name) is not None and {_series(player) for player in players} == {_series(name)}


def _is_next(name: str, players: Members) -> bool:
    return not name.isalpha() or any(abs(ord(name) - ord(player)) == 1 for player in players)


def may_be_coalition(text: str, players: Iterable[str]) -> bool:
    """Whether it names a player, joins names, or runs together letters as AD does."""
    names = set(players)
    parts = {*re.findall(r"\w+", text), *re.findall(r"[^\W\d]+[0-9]+", text)}
    if re.search(r"\w ?[+|;,&] ?\w", text) or not names.isdisjoint(parts):
        return True
    return len(set(text)) == len(text) > 1 and len(set(text) - names) < 2


def is_unlike_a_player(text: str, players: Iterable[str]) -> bool:
    """Whether it is a word such as Total, a word among numbers or letters, or a long phrase."""
    names = set(players)
    if not re.search(r"[^\W\d_]{2}", text) or re.search(r"[+|;]", text):
        return False
    if _SUMMARY.search(text):
        return True
    if may_be_coalition(text, names) or is_sibling(text, names):
        return False
    return all(map(_series, names)) or text.count(" ") > 1 + max(x.count(" ") for x in names)


def rows_to_skip(
    labels: Sequence[Label], values: Sequence[object], sparse: bool, source: str, place: Places
) -> dict[int, str]:
    """Each stray row, with a note on what it was taken for. One with no reason is refused."""
    strays, coalitions = stray_rows(labels)
    if not strays:
        return {}
    players = tuple(dict.fromkeys(chain.from_iterable(coalitions)))
    rest = [k for k in range(len(labels)) if k not in strays]

    def value(row: int) -> Fraction:
        return to_rational(values[row], f"{source}, {place(row)}")

    sizes = dict(zip(rest, map(len, coalitions), strict=True))
    alone = sum(value(row) for row in rest if sizes[row] == 1)
    together = value(max(rest, key=sizes.__getitem__))
    summaries = {alone, together, together - alone, alone - together}
    notes: dict[int, str] = {}
    has_empty_set = () in coalitions
    for row in strays:
        text = label_text(labels[row]).strip()
        name = label_text(split_labels([labels[row]])[0])
        # A file that was cut short loses its last rows, so its first names no further player.
        is_player = is_sibling(name, players) and (row > 0 or _is_next(name, players))
        is_outside = not rest[0] < row < rest[-1]
        if COUNT_HEADING.fullmatch(text) and value(row) == len(players):
            notes[row] = f"{quoted(text)} taken as the number of players"
        elif not name or is_empty_word(text) or text.casefold() in GRAND_WORDS:
            continue  # the labels' own reader knows these, and checks their values
        elif COUNT_HEADING.fullmatch(text):
            raise InputError(
                f"{source}, {place(row)}: {quoted(text)} is {quoted(values[row])}, but the "
                f"coalitions name {counted(len(players), 'player')}"
            )
        elif is_unlike_a_player(text, players) and (value(row) or has_empty_set):
            notes[row] = f"skipped the row {quoted(text)}"
        elif sparse or is_player or may_be_coalition(text, players):
            continue  # it may be a player, and then coalitions are missing
        elif value(row) == 0 and not has_empty_set:
            notes[row] = f"{quoted(text)} taken as the empty set"
            has_empty_set = True
        elif is_outside and value(row) and value(row) in summaries:
            notes[row] = f"skipped the row {quoted(text)}"
    return notes
