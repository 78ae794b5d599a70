"""Rows that stand beside a whole game and are no part of it.

Such a row is a word for the empty set, a count of the players, or a summary. It may also be a
player whose other rows were lost, so it is skipped in silence only if its words and its number
agree.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import chain

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.labels.headings import COUNT_HEADING, names_values
from exactnuc.games.labels.labels import (
    GRAND_WORDS,
    Label,
    Members,
    Places,
    is_empty_word,
    is_whole_game,
    split_labels,
)
from exactnuc.games.labels.summaries import figures_of, is_summary, suggested

MAX_STRAYS = 12
_MANY_ROWS = 1_000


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


def _has_term(text: str) -> bool:
    """Whether it has a word that is seldom in a name, as "Net Gain" does and "Max" does not."""
    return bool(suggested(text) - {"max", "min", "count", "whole"})


def _is_term(text: str) -> bool:
    """Whether such a word is what it is about, as in "Total Cost" but not in "Total Energies"."""
    last = (text.partition("(")[0].split() or [text])[-1]
    return names_values(last) or _has_term(last) or bool(re.search("[:=%]", text))


def is_unlike_a_player(text: str, players: Iterable[str]) -> bool:
    """Whether it is a term such as Total, or is not written as the players' names are."""
    names = set(players)
    if not re.search(r"[^\W\d_]{2}", text) or re.search(r"[+|;]", text):
        return False
    if _is_term(text):
        return True
    if may_be_coalition(text, names) or is_sibling(text, names):
        return False
    if all(map(_series, names)) or ("_" in text and "_" not in "".join(names)):
        return True
    if all(name[:1].isupper() for name in names):
        return text[0].islower() or text.split()[-1][0].islower()
    return text.count(" ") > 1 + max(name.count(" ") for name in names)


def skipped_in_doubt(text: str) -> str:
    return (
        f"the row {quoted(text)} is skipped, but may be more than a summary of the others; "
        "if it is no player, delete it"
    )


def rows_to_skip(
    labels: Sequence[Label],
    values: Sequence[object],
    sparse: bool,
    known: Members,
    source: str,
    place: Places,
) -> tuple[dict[int, str], list[str]]:
    """Each stray row that is no player, with a note on what it was taken for; and any warnings.

    `known` are the players, if they were given.
    """
    strays, coalitions = stray_rows(labels)
    if not strays:
        return {}, []
    players = tuple(dict.fromkeys(chain.from_iterable(coalitions)))
    rest = [k for k in range(len(labels)) if k not in strays]
    numbers = [to_rational(x, f"{source}, {place(k)}") for k, x in enumerate(values)]
    sizes = dict(zip(rest, map(len, coalitions), strict=True))
    alone = sum((numbers[row] for row in rest if sizes[row] == 1), Fraction(0))
    together = numbers[max(rest, key=sizes.__getitem__)]
    gains = [together - alone, alone - together]
    figures = figures_of([numbers[k] for k in rest], alone, together, *gains)
    percentages = [100 * gain / base for gain in gains for base in (alone, together) if base]
    figures |= {
        "alone": [alone],
        "gain": [together, *gains, *percentages],
        "remark": figures["sum"],
    }
    notes: dict[int, str] = {}
    doubts = []
    has_empty_set = () in coalitions
    for row in strays:
        text, number = label_text(labels[row]).strip(), numbers[row]
        name = label_text(split_labels([labels[row]])[0])
        # A file that was cut short loses its last rows, so its first names no further player.
        is_player = is_sibling(name, players) and (row > 0 or _is_next(name, players))
        is_outside = not rest[0] < row < rest[-1]
        is_unlike = is_unlike_a_player(text, players)
        is_figure = is_outside and len(players) > 2 and number != 0 and number in figures["sum"]
        subtotal = {"sum": [alone, sum(numbers[k] for k in rest if k < row)]}
        if text in known:
            continue
        if COUNT_HEADING.fullmatch(text) and number == len(players):
            notes[row] = f"{quoted(text)} taken as the number of players"
        elif not name or is_empty_word(text) or text.casefold() in GRAND_WORDS:
            continue  # the labels' own reader knows these, and checks their values
        elif COUNT_HEADING.fullmatch(text):
            raise InputError(
                f"{source}, {place(row)}: {quoted(text)} is {quoted(values[row])}, but the "
                f"coalitions name {counted(len(players), 'player')}"
            )
        elif is_player or (may_be_coalition(text, players) and not is_unlike):
            continue  # it is a player, and so coalitions are missing
        elif is_summary(text, number, figures if is_outside else subtotal):
            notes[row] = f"skipped the row {quoted(text)}"
            # Among so few numbers, or where rows may be missing, Max may have the most by chance.
            if not is_unlike and (sparse or len(players) < 3):
                doubts.append(f"{place(row)}: {skipped_in_doubt(text)}")
        elif sparse and not known and not _is_term(text):
            continue  # with --missing, a player needs no other row
        elif number == 0 and not has_empty_set:
            notes[row], has_empty_set = f"{quoted(text)} taken as the empty set", True
            if (
                re.search(r"[^\W\d_]{2}", text)
                and not is_unlike
                and "nobody" not in suggested(text)
            ):
                doubts.append(f"{place(row)}: {notes[row]}; if it is a player, add its coalitions")
        elif is_unlike or is_figure or _has_term(text):
            notes[row] = f"skipped the row {quoted(text)}"
            doubts.append(f"{place(row)}: {skipped_in_doubt(text)}")
    return notes, doubts
