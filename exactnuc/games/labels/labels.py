"""Coalitions as people write them: 1,2 or {1,2} or 0|1 or 12 or AB or North+Mill.

One label can be ambiguous: `12` is one player or two, and so is `Den Haag`. So all the labels of a
file are split in the same way, and the way that spells out a whole game wins.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.text import quoted
from exactnuc.games.players import MAX_PLAYERS

Members = tuple[str, ...]
Label = str | Members
Places = Callable[[int], str]
_Splitter = Callable[[str], Sequence[str]]

MAX_LABEL_LENGTH = 10_000

_FUNCTION = re.compile(
    r"(?:[vVwWcCuUfν]|value|cost|worth|frozenset|(?:Bit)?[sS]et|[SCKT] ?=)\s?(?=[(\[{])"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NUMPY_SCALAR = re.compile(r"np\.\w{1,10}\(([^()]*)\)")
_WHOLE = re.compile(r"([0-9]{1,18})(?:\.0+)?")
_QUOTED = re.compile(r"""\s*+(?:'([^']*+)'|"([^"]*+)")\s*+(?:[, ]|$)""")
_PLAYER_ZERO = re.compile(r"\w{0,9}\(?[\[{] ?0 ?[\]}]\)?|\( ?0,? ?\)")
_MARKS = "+|,;&"
_WEAK_MARKS = "-/_"
_EMPTY_WORD = re.compile(
    r"[0∅ø-]|none|<NA>|\$?\\(?:emptyset|varnothing)\$?|empty(?:[ _-]?(?:set|coalition))?"
    r"|[\w{}.]{1,30}(?:\[\]|\(\)|\(\w{0,9}\[\]\))|(?:character|integer|numeric)\(0\)",
    re.I,
)
GRAND_WORDS = {"n", "all", "grand", "grand coalition"}


class Unread(NamedTuple):
    """A number that stands outside the rows of a game, with its own label if it has one."""

    place: str
    label: str = ""


def is_empty_word(text: str) -> bool:
    """Such as ∅, EMPTY_SET, Julia's Int64[] and R's integer(0)."""
    return bool(_EMPTY_WORD.fullmatch(text))


def clean_name(name: str) -> str:
    """A name without padding, with its accents composed, and 1 for a spreadsheet's 1.0."""
    name = unicodedata.normalize("NFC", name.strip())
    whole = _WHOLE.fullmatch(name)
    return whole[1] if whole else name


def are_numbered(names: Sequence[str]) -> bool:
    return all(name.isascii() and name.isdigit() and len(name) < 19 for name in names)


def read_labels(
    labels: Sequence[Label], players: Sequence[str] | None, place: Places
) -> tuple[Members, list[int]]:
    """The players, and each label's bit mask. The empty set's is 0."""
    for index, label in enumerate(labels):
        if len(label) > MAX_LABEL_LENGTH:
            raise LimitError(
                f"{place(index)}: a coalition may have at most {MAX_LABEL_LENGTH:,} characters"
            )
    coalitions = split_labels(labels, players)
    names = _players_of(coalitions) if players is None else tuple(players)
    if len(names) > MAX_PLAYERS:
        raise LimitError(f"{place(0)}: the coalitions name more than {MAX_PLAYERS} players")
    bits = {clean_name(name): 1 << position for position, name in enumerate(names)}
    bits |= {name: 1 << position for position, name in enumerate(names)}
    masks = []
    for index, members in enumerate(coalitions):
        if "" in members:
            raise InputError(f"{place(index)}: {quoted(labels[index])} has an empty name in it")
        try:
            mask = sum(map(bits.__getitem__, members))
        except KeyError as error:
            stranger = quoted(error.args[0])
            raise InputError(f"{place(index)}: there is no player {stranger}") from None
        if mask.bit_count() != len(members):
            repeated = quoted(Counter(members).most_common(1)[0][0])
            raise InputError(f"{place(index)}: player {repeated} appears twice")
        masks.append(mask)
    return names, masks


def split_labels(labels: Sequence[Label], players: Sequence[str] | None = None) -> list[Members]:
    """The members of each label."""
    known = {name: (name,) for name in players or ()}
    bare = [known.get(x) or _unwrapped(x) if isinstance(x, str) else x for x in labels]
    texts = [label for label in bare if isinstance(label, str)]
    allowed = {*known, *map(clean_name, known)}
    # (0,) and {0} are player 0, where a bare 0 may be the empty set.
    literal = allowed | {x[0] for x in labels if not isinstance(x, str) and len(x) == 1}
    if any(isinstance(label, str) and _PLAYER_ZERO.fullmatch(label) for label in labels):
        literal.add("0")
    best: tuple[int, list[Members]] | None = None
    for splitter, is_safe in _splitters(texts):
        coalitions = _split(bare, splitter)
        # The digits of 011 do not say at which end player 1 is.
        coalitions = coalitions if texts and splitter is _characters else _from_flags(coalitions)
        coalitions = _with_words_read(coalitions, literal)
        names = set(chain.from_iterable(coalitions))
        if names <= allowed if players is not None else is_whole_game(coalitions):
            return coalitions
        if is_safe and (best is None or len(names) < best[0]):
            best = len(names), coalitions
    return best[1] if best else _with_words_read(_split(bare, lambda text: [text]), literal)


def is_whole_game(coalitions: Sequence[Members]) -> bool:
    """Whether every coalition of the players named is there."""
    size = len(set(chain.from_iterable(coalitions)))
    if not 0 < size <= len(coalitions).bit_length():
        return False
    distinct = {tuple(sorted(members)) for members in coalitions if members}
    return len(distinct) == (1 << size) - 1 and all(len(set(x)) == len(x) for x in distinct)


def _unwrapped(label: str) -> Label:
    """What is inside v({…}). Quoted names and the empty set need no more splitting."""
    text = label.strip()
    if len(text) > 5 and is_empty_word(text) and not text.isalpha():
        return ()
    if "np." in text:
        text = _NUMPY_SCALAR.sub(r"\1", text)
    if "\\{" in text or text[:1] == text[-1:] == "$":
        text = text.replace("\\{", "{").replace("\\}", "}").strip("$") or text
    for _ in range(4):
        start = call.end() if (call := _FUNCTION.match(text)) else 0
        if not text or _CLOSERS.get(text[start]) != text[-1]:
            break
        text = text[start + 1 : -1].strip().removesuffix(",")
    if text[:1] in "'\"" and not _QUOTED.sub("", text[:MAX_LABEL_LENGTH]):
        names = [clean_name(single or double) for single, double in _QUOTED.findall(text)]
        return tuple(names)
    return text


def _splitters(texts: Sequence[str]) -> Iterator[tuple[_Splitter, bool]]:
    """Each way to split, and whether to trust it where it does not spell out a whole game."""
    characters = set("".join(texts))
    marks = [mark for mark in _MARKS if mark in characters]
    for mark in marks:
        yield re.compile(re.escape(mark)).split, True
    if len(marks) > 1:
        yield re.compile(f"[{_MARKS}]").split, True
    if not marks and len(texts) == 1 and not _run_together(texts):
        yield (lambda text: [text]), False
    if any(character.isspace() for character in characters):
        yield str.split, not marks
        yield re.compile(r"\sand\s").split, not marks and any(" and " in text for text in texts)
    alone = set(texts)
    for mark in _WEAK_MARKS:
        if mark in characters:
            parts = {part.strip() for text in texts for part in text.split(mark)}
            yield re.compile(mark).split, not marks and (are_numbered([*parts]) or parts <= alone)
    if marks:
        return
    if all(re.fullmatch(r"(?:[^\W\d_][0-9]+)+", text) for text in texts):
        yield re.compile(r"\D[0-9]+").findall, True
    yield _characters, _run_together(texts)


def _characters(text: str) -> Sequence[str]:
    return [text] if is_empty_word(text) or text.casefold() in GRAND_WORDS else clean_name(text)


def _run_together(texts: Sequence[str]) -> bool:
    """Whether labels look like 12 and ABD, rather than like 10 and USA."""
    cleaned = [clean_name(text) for text in texts if not is_empty_word(text)]
    alone = set(cleaned)
    cleaned = [text for text in cleaned if text.casefold() not in GRAND_WORDS]
    joined = "".join(cleaned)
    if not joined.isalnum() or any(len(set(text)) < len(text) for text in cleaned):
        return False
    one_sort = joined.isdigit() or (joined.isalpha() and (joined.isupper() or joined.islower()))
    ascending = all(list(text) == sorted(text) for text in cleaned)
    return (one_sort and ascending) or set(joined) <= alone


class _CleanNames(dict[str, str]):
    """A million labels have a few dozen names, so each is cleaned and stored once."""

    def __missing__(self, name: str) -> str:
        self[name] = clean_name(name)
        return self[name]


def _split(labels: Sequence[Label], splitter: _Splitter) -> list[Members]:
    cleaned = _CleanNames().__getitem__
    return [tuple(map(cleaned, splitter(x))) if isinstance(x, str) else x for x in labels]


def _from_flags(coalitions: list[Members]) -> list[Members]:
    """Read (1, 0, 1) as players 1 and 3, where every label is such, and some repeat a digit."""
    size = len(coalitions[0]) if coalitions else 0
    if size < 2 or not all(len(x) == size and {*x} <= {"0", "1"} for x in coalitions):
        return coalitions
    read = [tuple(str(k) for k, flag in enumerate(x, 1) if flag == "1") for x in coalitions]
    repeats = len(read) > 1 and any(len({*x}) < size for x in coalitions)
    return read if repeats and len(set(chain.from_iterable(read))) == size else coalitions


def _with_words_read(coalitions: list[Members], players: set[str]) -> list[Members]:
    """Read ∅ and N, where they cannot be players because they join no other."""
    joined = set(chain.from_iterable(members for members in coalitions if len(members) > 1))
    loners = {members[0] for members in coalitions if len(members) == 1} - joined - players
    empty = {name for name in loners if is_empty_word(name)}
    grand = {name for name in loners if name.casefold() in GRAND_WORDS}
    if not empty and not grand:
        return coalitions
    everyone = tuple(name for name in _players_of(coalitions) if name not in empty | grand)
    if not grand and all(len(members) < max(len(everyone), 2) for members in coalitions):
        empty.discard("0")
    meanings: dict[Members, Members] = {(name,): () for name in empty}
    meanings |= {(name,): everyone for name in grand}
    read = [meanings.get(members, members) for members in coalitions]
    # Among letters, N may be one more.
    if grand and not (len(everyone) > 1 and (are_numbered(everyone) or is_whole_game(read))):
        return coalitions
    return read


def _players_of(coalitions: Sequence[Members]) -> Members:
    """Numbered players by number, and named ones as they first appear."""
    names = tuple(dict.fromkeys(chain.from_iterable(coalitions)))
    return tuple(sorted(names, key=int)) if are_numbered(names) else names


def parse_collection(text: str, players: Sequence[str] | None = None) -> tuple[Members, list[int]]:
    """The players and bit masks of coalitions typed in a row.

    Unless `players` are given, numbered players run from 1, or from 0, to the highest named.

    >>> parse_collection("{1}, {2}, {1,2}")
    (('1', '2'), [1, 2, 3])
    >>> parse_collection("A+B; C")
    (('A', 'B', 'C'), [3, 4])
    """
    labels = _collection_labels(text.strip())
    if not labels:
        return tuple(players or ()), []

    def place(index: int) -> str:
        return f"coalition {index + 1}"

    if players is None:
        named, _ = read_labels(labels, None, place)
        if named and are_numbered(named) and int(named[-1]) <= MAX_PLAYERS:
            first = min(int(named[0]), 1)
            players = [str(number) for number in range(first, int(named[-1]) + 1)]
            labels = list(split_labels(labels))
    names, masks = read_labels(labels, players, place)
    if 0 in masks:
        raise InputError(f"{place(masks.index(0))} is empty")
    return names, masks


def _collection_labels(text: str) -> list[Label]:
    if re.match(r"[(\[{]\s*[(\[{]", text) and _CLOSERS[text[0]] == text[-1]:
        text = text[1:-1]
    if text in ("[]", "{}"):
        return []
    if text.lstrip()[:1] in _CLOSERS:
        group = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)")
        if stray := group.sub("", text).strip(",; \t\r\n"):
            raise InputError(f"the collection: {quoted(stray)} is not a coalition in brackets")
        # A JSON list's [12] is player 12; only braces run players together.
        return [
            (found[1:-1].strip(),) if re.fullmatch(r"\[\s*[0-9]+\s*\]", found) else found
            for found in group.findall(text)
        ]
    if re.search(r"[;\n]", text):
        parts = re.split(r"[;\n]", text)
    elif re.search(r",\s", text) or (not re.search(r"\s", text) and re.search(r"[+|&]", text)):
        parts = re.split(r",\s" if re.search(r",\s", text) else ",", text)
    elif re.search(r"\s", text):
        parts = re.sub(r" ?([+|&]) ?", r"\1", " ".join(text.split())).split()
    else:
        parts = text.split(",")
    labels = [label for part in parts if (label := part.strip(", \t\r"))]
    return [(label,) if label == "0" else label for label in labels]
