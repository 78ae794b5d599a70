"""CSV, with a row for each coalition."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from exactnuc.errors import InputError
from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.formats.detection import text_contents
from exactnuc.formats.writing import batches, exact_text
from exactnuc.games.coalitions import grand_coalition, indicator, picked
from exactnuc.games.game import Game
from exactnuc.games.labelled.rows import coalitions_of
from exactnuc.games.orders import listed_coalitions
from exactnuc.text import printable, quoted, spreadsheet_text


def csv_rows(game: Game, order: str) -> Iterator[str]:
    """Not a generator, so that names are refused before anything is written."""
    coalitions = listed_coalitions(order, len(game.players))
    # Names are read as they first appear, so these keep the order of the file.
    singletons = coalitions[np.bitwise_count(coalitions) == 1].tolist()
    return _csv(game, order, map(int, coalitions), _csv_is_labelled(game, singletons))


def _csv(game: Game, order: str, coalitions: Iterator[int], labelled: bool) -> Iterator[str]:
    yield _csv_lines([_csv_header(game.players, game.kind, labelled)])
    for batch in batches(game, order):
        yield _csv_lines(
            [*_csv_cells(game.players, coalition, labelled), exact_text(value)]
            for value, coalition in zip(batch, coalitions, strict=False)
        )


def _csv_header(players: Sequence[str], kind: str, labelled: bool) -> list[str]:
    names = list(map(spreadsheet_text, players))
    return [*(["coalition"] if labelled else names), "cost" if kind == "cost" else "value"]


def _csv_cells(players: Sequence[str], coalition: int, labelled: bool) -> Sequence[object]:
    return (
        ["+".join(picked(coalition, players))] if labelled else indicator(coalition, len(players))
    )


def _csv_lines(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _csv_is_labelled(game: Game, singletons: Sequence[int]) -> bool:
    """Labels such as A+B where those read back as the same players, and else 0/1 columns."""
    players = game.players
    plain = all(re.fullmatch(r"\w[\w .'-]{0,39}", name) for name in players)
    if all(printable(name) == name for name in players):
        for labelled in (True, False) if plain else (False,):
            if _read_back(game, singletons, labelled) == players:
                return labelled
    raise InputError(
        f"csv cannot hold these players' names in their order: {quoted(', '.join(players), 100)}; "
        "use json"
    )


def _read_back(game: Game, singletons: Sequence[int], labelled: bool) -> tuple[str, ...] | None:
    players = game.players
    coalitions = dict.fromkeys([*singletons, grand_coalition(len(players))])
    rows = [[*_csv_cells(players, coalition, labelled), "2.5"] for coalition in coalitions]
    text = _csv_lines([_csv_header(players, game.kind, labelled), *rows])
    try:
        found = text_contents(text, ReadContext("the CSV", sparse=True))
        if not isinstance(found, Labelled):
            return None
        names, masks = coalitions_of(found.labels, found.players, "the CSV", found.place)
    except InputError:
        return None
    return names if masks == list(coalitions) else None
