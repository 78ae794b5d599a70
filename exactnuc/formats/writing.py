"""A game written as JSON, as CSV, or as a list in any order."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from exactnuc import progress
from exactnuc.certificate import json_text
from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import rational_text
from exactnuc.formats.contents import Labelled, Reading
from exactnuc.formats.detection import text_contents
from exactnuc.games.coalitions import grand_coalition, indicator, picked
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.labelled.rows import coalitions_of
from exactnuc.games.orders import listed_coalitions, order_choices, require_order
from exactnuc.games.players import player_names
from exactnuc.games.table.storage import Table
from exactnuc.text import printable, quoted

if TYPE_CHECKING:
    from exactnuc.families import Family

FORMS = ("json", "table", "csv", "list", "r", "matlab")
LIST_FORMS = ("list", "r", "matlab")
MAX_WRITTEN_PLAYERS = 24
MAX_CSV_PLAYERS = 20
MAX_ENUMERATED_PLAYERS = 20

_BATCH = 1 << 12


def game_text(game: Game | Family, form: str, order: str | None = None) -> str:
    """The whole text of a small game.

    >>> game_text(Game.from_values([1, 2, "7/2"], order="size"), "r", "binary")
    '# profit game, binary order\\nv <- c(\\n  1, 2, 3.5\\n)\\n'
    """
    return "".join(game_pieces(game, form, order))


def game_pieces(game: Game | Family, form: str, order: str | None = None) -> Iterable[str]:
    """The text, piece by piece. What a form cannot hold is refused before the first."""
    if form not in FORMS:
        raise InputError(f"the form is {quoted(form)}, not one of {', '.join(FORMS)}")
    if order is None and form in LIST_FORMS:
        raise InputError(f"a list needs its order, --to-order:\n{order_choices(len(game.players))}")
    if order is not None:
        require_order(order)
    if not isinstance(game, Game) and form != "json":
        raise InputError(f"{form} cannot hold a family of games; use json")
    if not isinstance(game, Game) or (
        form == "json" and not isinstance(game.characteristic, Table)
    ):
        if order is not None:
            raise InputError("--to-order has no meaning here: json keeps this game as described")
        return [json_text(_description(game))]
    if game.constraints and form not in ("json", "table"):
        raise InputError(f"{form} cannot hold the game's constraints; use json")
    limit = (
        MAX_WRITTEN_PLAYERS if isinstance(game.characteristic, Table) else MAX_ENUMERATED_PLAYERS
    )
    limit = MAX_CSV_PLAYERS if form == "csv" else limit
    if len(game.players) > limit:
        raise LimitError(
            f"this game can be written as {form} up to {limit} players; it has {len(game.players)}"
        )
    if form == "csv":
        return _csv(game, order or "size", _csv_is_labelled(game.players))
    if form in LIST_FORMS:
        return _list(game, form, order or "binary")
    return _json_table(game, order or "binary")


def left_out(game: Game | Family, form: str) -> str:
    """What a list drops of the game, in words; empty if nothing."""
    lost = []
    if form in LIST_FORMS and game.players != player_names(None, len(game.players)):
        lost.append("the players' names")
    if form == "list" and game.kind == "cost":
        lost.append("the fact that the values are costs")
    return " or ".join(lost)


def _description(game: Game | Family) -> dict[str, Any]:
    if isinstance(game, Game):
        return describe(game)
    from exactnuc.games.parametric.description import describe_family

    return describe_family(game)


def values_in_order(game: Game, order: str) -> Iterator[Fraction]:
    """The 2^n − 1 values."""
    if order == "binary" and isinstance(game.characteristic, Table):
        return game.characteristic.values()
    return map(game.characteristic.value, map(int, listed_coalitions(order, len(game.players))))


def exact_text(number: Fraction, places: int = 30) -> str:
    """A decimal where one of at most `places` places is exact, and else a fraction.

    >>> exact_text(Fraction(63, 8)), exact_text(Fraction(1, 3))
    ('7.875', '1/3')
    """
    if number.denominator == 1 or 10**places % number.denominator:
        return rational_text(number)
    digits = Decimal(number.numerator * 10**places // number.denominator).as_tuple()
    return f"{Decimal((digits.sign, digits.digits, -places)):f}".rstrip("0")


def _batches(game: Game, order: str, size: int) -> Iterator[list[Fraction]]:
    values = values_in_order(game, order)
    done, total = 0, grand_coalition(len(game.players))
    while batch := list(islice(values, size)):
        done += len(batch)
        if done % _BATCH == 0 or done == total:
            progress.report("writing", done, total)
        yield batch


def _json_table(game: Game, order: str) -> Iterator[str]:
    """The values stay in the one file, at any size."""
    head: dict[str, Any] = {"type": "table", "kind": game.kind, "players": list(game.players)}
    head["order"] = order
    if game.constraints:
        head["constraints"] = [constraint.description() for constraint in game.constraints]
    lines = [f'  "{key}": {json_text(part).strip()},\n' for key, part in head.items()]
    yield "{\n" + "".join(line.replace("\n", "\n  ").rstrip(" ") for line in lines)
    lead = '  "values": [\n    '
    for batch in _batches(game, order, 8):
        yield lead + ", ".join(f'"{rational_text(value)}"' for value in batch)
        lead = ",\n    "
    yield "\n  ]\n}\n"


def _list(game: Game, form: str, order: str) -> Iterator[str]:
    if form == "list":
        for batch in _batches(game, order, _BATCH):
            yield "".join(f"{exact_text(value)}\n" for value in batch)
        return
    comment, lead, between, end = {
        "r": ("#", "v <- c(\n  ", ",\n  ", "\n)\n"),
        "matlab": ("%", "v = [", ", ...\n     ", "];\n"),
    }[form]
    yield f"{comment} {game.kind} game, {order} order\n"
    for batch in _batches(game, order, 8):
        yield lead + ", ".join(map(exact_text, batch))
        lead = between
    yield end


def _csv(game: Game, order: str, labelled: bool) -> Iterator[str]:
    coalitions = map(int, listed_coalitions(order, len(game.players)))
    yield _csv_lines([_csv_header(game.players, game.kind, labelled)])
    for batch in _batches(game, order, _BATCH):
        yield _csv_lines(
            [*_csv_cells(game.players, coalition, labelled), exact_text(value)]
            for value, coalition in zip(batch, coalitions, strict=False)
        )


def _csv_header(players: Sequence[str], kind: str, labelled: bool) -> list[str]:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1."""
    names = [f"'{name}" if name[0] in "=+-@'" else name for name in players]
    return [*(["coalition"] if labelled else names), "cost" if kind == "cost" else "value"]


def _csv_cells(players: Sequence[str], coalition: int, labelled: bool) -> Sequence[object]:
    return (
        ["+".join(picked(coalition, players))] if labelled else indicator(coalition, len(players))
    )


def _csv_lines(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _csv_is_labelled(players: tuple[str, ...]) -> bool:
    """Labels such as A+B where those read back as the same players, and else 0/1 columns."""
    plain = all(re.fullmatch(r"\w[\w .'-]{0,39}", name) for name in players)
    if all(printable(name) == name for name in players):
        for labelled in (True, False) if plain else (False,):
            if _read_back(players, labelled) == players:
                return labelled
    raise InputError(
        f"csv cannot hold these players' names in their order: {quoted(', '.join(players), 100)}; "
        "use json"
    )


def _read_back(players: tuple[str, ...], labelled: bool) -> tuple[str, ...] | None:
    size = len(players)
    coalitions = dict.fromkeys([*(1 << k for k in range(size)), grand_coalition(size)])
    rows = [[*_csv_cells(players, coalition, labelled), "2.5"] for coalition in coalitions]
    text = _csv_lines([_csv_header(players, "profit", labelled), *rows])
    try:
        found = text_contents(text, Reading("the CSV", sparse=True))
        if not isinstance(found, Labelled):
            return None
        names, masks = coalitions_of(found.labels, found.players, "the CSV", found.place)
    except InputError:
        return None
    return names if masks == list(coalitions) else None
