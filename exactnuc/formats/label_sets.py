"""Whether a column's or a row's cells are the labels of a game or of a payoff."""

import re
from collections.abc import Sequence

from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.formats.shares import other_rows, player_positions
from exactnuc.games.labels.labels import Label, split_labels
from exactnuc.games.labels.strays import makes_whole_game, stray_rows

_SAMPLE_ROWS = 2_000


def are_whole(labels: Sequence[Label], context: ReadContext) -> bool:
    """Whether they name every coalition, or every player, and at most a few other things."""
    if context.players is None:
        return makes_whole_game(labels)
    return bool(player_positions(labels, context.players) or other_rows(labels, context.players))


def only_count(labels: Sequence[Label]) -> bool:
    counts = (list(map(str, range(first, first + len(labels)))) for first in (0, 1))
    return len(labels) > 2 and any(list(labels) == count for count in counts)


def in_counted_order(rows: Labelled) -> tuple[int, list[object]] | None:
    """The first label's number and the values, if the labels count from 0 or from 1."""
    count = len(rows.labels)
    names = [x if isinstance(x, str) else ",".join(x) for x in rows.labels[:3]]
    if count < 3 or rows.players or not all(re.search(r"[0-9]", name) for name in names):
        return None
    numbers = []
    for label in rows.labels:
        match = isinstance(label, str) and re.fullmatch(r"(?:\w[(\[])?([0-9]{1,9})[)\]]?", label)
        if not match:
            return None
        numbers.append(int(match[1]))
    first = min(numbers)
    if first > 1 or sorted(numbers) != list(range(first, first + count)):
        return None
    by_number = dict(zip(numbers, rows.numbers, strict=True))
    return first, [by_number[first + index] for index in range(count)]


def is_whole(rows: Labelled, context: ReadContext) -> bool:
    return (context.players is None and only_count(rows.labels)) or are_whole(rows.labels, context)


def are_labels(labels: Sequence[Label], context: ReadContext) -> bool:
    """Whether these could be the labels, give or take a few."""
    if context.players is not None:
        return are_whole(labels, context)
    sample = labels[:_SAMPLE_ROWS]
    if not sample or 4 * len(set(sample)) < 3 * len(sample):
        return False
    coalitions = stray_rows(sample)[1] or split_labels(sample)
    names = {name for members in coalitions for name in members}
    if any(re.search(r"^-|\d\.\d", name) for name in names) or max(map(len, coalitions)) < 2:
        return False
    has_grand = len(names) > 2 and any(sorted(x) == sorted(names) for x in coalitions)
    enough = len(labels) > _SAMPLE_ROWS or 1 << len(names) <= 2 * len(labels)
    return context.sparse or has_grand or enough
