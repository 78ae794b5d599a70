"""A game written as JSON, as CSV, or as a list in any order."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from exactnuc.base import progress
from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import rational_text
from exactnuc.base.text import printable, quoted, spreadsheet_text
from exactnuc.claims.certificate import json_text
from exactnuc.formats.contents import Labelled, ReadContext
from exactnuc.formats.detection import text_contents
from exactnuc.formats.forms import FORMS
from exactnuc.games.coalitions import Capability
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.labels.rows import coalitions_of
from exactnuc.games.listed.restricted import Restricted
from exactnuc.games.masks import grand_coalition, indicator, picked
from exactnuc.games.orders import listed_coalitions, order_choices, require_order
from exactnuc.games.players import player_names
from exactnuc.games.table.table import Table

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family


MAX_ENUMERATED_PLAYERS = 20

_BATCH = 1 << 12


def game_pieces(game: Game | Family, form: str, order: str | None = None) -> Iterable[str]:
    """The text, piece by piece. What a form cannot hold is refused before the first."""
    if form not in FORMS:
        raise InputError(f"the form is {quoted(form)}, not one of {', '.join(FORMS)}")
    output = FORMS[form]
    if isinstance(game, Game) and isinstance(game.characteristic, Restricted) and form == "csv":
        return _listed_csv(game, order)
    if isinstance(game, Game) and not output.keeps_description:
        game.coalitions.require(Capability.EVERY_SUBSET, f"the form {form}")
    if order is None and output.default_order is None:
        raise InputError(f"a list needs its order, --to-order:\n{order_choices(len(game.players))}")
    if order is not None:
        require_order(order)
    if not isinstance(game, Game) and not output.keeps_description:
        raise InputError(f"{form} cannot hold a family of games; use json")
    if not isinstance(game, Game) or (
        output.keeps_description and not isinstance(game.characteristic, Table)
    ):
        if order is not None:
            raise InputError("--to-order has no meaning here: json keeps this game as described")
        return [json_text(_description(game))]
    if game.constraints and not output.holds_constraints:
        raise InputError(f"{form} cannot hold the game's constraints; use json")
    limit = output.max_players if isinstance(game.characteristic, Table) else MAX_ENUMERATED_PLAYERS
    limit = min(limit, output.max_players)
    if len(game.players) > limit:
        raise LimitError(
            f"this game can be written as {form} up to {limit} players; it has {len(game.players)}"
        )
    write: Callable[..., Iterable[str]] = globals()[output.writer]
    return write(game, order or output.default_order)


def left_out(game: Game | Family, form: str) -> str:
    """What a list drops of the game, in words; empty if nothing."""
    lost = []
    if not FORMS[form].holds_names and game.players != player_names(None, len(game.players)):
        lost.append("the players' names")
    if not FORMS[form].holds_kind and game.kind == "cost":
        lost.append("the fact that the values are costs")
    if form == "csv" and isinstance(game, Game) and isinstance(game.characteristic, Restricted):
        lost.append("the fact that only these coalitions count: read it with --missing skip")
    return " or ".join(lost)


def _description(game: Game | Family) -> dict[str, object]:
    if isinstance(game, Game):
        return describe(game)
    from exactnuc.games.parametric.description import describe_family

    return describe_family(game)


def values_in_order(game: Game, order: str) -> Iterator[Fraction]:
    """The 2^n − 1 values."""
    if order == "binary" and isinstance(game.characteristic, Table):
        return game.characteristic.values()
    return map(game.characteristic.evaluate, map(int, listed_coalitions(order, len(game.players))))


def exact_text(number: Fraction, places: int = 30) -> str:
    """A decimal where one of at most `places` places is exact, and else a fraction.

    >>> exact_text(Fraction(63, 8)), exact_text(Fraction(1, 3))
    ('7.875', '1/3')
    """
    if number.denominator == 1 or 10**places % number.denominator:
        return rational_text(number)
    digits = Decimal(number.numerator * 10**places // number.denominator).as_tuple()
    return f"{Decimal((digits.sign, digits.digits, -places)):f}".rstrip("0")


def batches(game: Game, order: str, size: int = _BATCH) -> Iterator[list[Fraction]]:
    values = values_in_order(game, order)
    done, total = 0, grand_coalition(len(game.players))
    while batch := list(islice(values, size)):
        done += len(batch)
        if done % _BATCH == 0 or done == total:
            progress.report("Writing", done, total)
        yield batch


def json_table(game: Game, order: str) -> Iterator[str]:
    """The values stay in the one file, at any size."""
    head: dict[str, object] = {"type": "table", "kind": game.kind, "players": list(game.players)}
    head["order"] = order
    if game.constraints:
        head["constraints"] = [constraint.description() for constraint in game.constraints]
    lines = [f'  "{key}": {json_text(part).strip()},\n' for key, part in head.items()]
    yield "{\n" + "".join(line.replace("\n", "\n  ").rstrip(" ") for line in lines)
    lead = '  "values": [\n    '
    for batch in batches(game, order, 8):
        yield lead + ", ".join(f'"{rational_text(value)}"' for value in batch)
        lead = ",\n    "
    yield "\n  ]\n}\n"


def csv_rows(game: Game, order: str) -> Iterator[str]:
    """Not a generator, so that names are refused before anything is written."""
    coalitions = listed_coalitions(order, len(game.players))
    # Names are read as they first appear, so these keep the order of the file.
    singletons = coalitions[np.bitwise_count(coalitions) == 1].tolist()
    return _csv(game, order, map(int, coalitions), _csv_is_labelled(game, singletons))


def _listed_csv(game: Game, order: str | None) -> list[str]:
    """A restricted game's rows, from the smallest coalition up."""
    if order is not None or game.constraints:
        raise InputError("csv holds a restricted game only in size order, and with no constraints")
    coalitions = [*game.coalitions.proper_by_size(), game.coalitions.grand]
    is_listed_alone = game.coalitions.offers(Capability.OWN_VALUES)
    labelled = _csv_is_labelled(game, coalitions[: len(game.players) if is_listed_alone else None])
    rows = (
        [*_csv_cells(game.players, each, labelled), exact_text(game.characteristic.value(each))]
        for each in coalitions
    )
    return [_csv_lines([_csv_header(game.players, game.kind, labelled), *rows])]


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


def _csv_is_labelled(game: Game, firsts: Sequence[int]) -> bool:
    """Labels such as A+B where those read back as the same players, and else 0/1 columns."""
    players = game.players
    plain = all(re.fullmatch(r"\w[\w .'-]{0,39}", name) for name in players)
    if all(printable(name) == name for name in players):
        for labelled in (True, False) if plain else (False,):
            if _read_back(game, firsts, labelled) == players:
                return labelled
    raise InputError(
        f"csv cannot hold these players' names in their order: {quoted(', '.join(players), 100)}; "
        "use json"
    )


def _read_back(game: Game, firsts: Sequence[int], labelled: bool) -> tuple[str, ...] | None:
    players = game.players
    coalitions = dict.fromkeys([*firsts, grand_coalition(len(players))])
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


def plain_list(game: Game, order: str) -> Iterator[str]:
    for batch in batches(game, order):
        yield "".join(f"{exact_text(value)}\n" for value in batch)


def r_vector(game: Game, order: str) -> Iterator[str]:
    return _vector(game, order, comment="#", lead="v <- c(\n  ", between=",\n  ", end="\n)\n")


def matlab_vector(game: Game, order: str) -> Iterator[str]:
    return _vector(game, order, comment="%", lead="v = [", between=", ...\n     ", end="];\n")


def _vector(
    game: Game, order: str, *, comment: str, lead: str, between: str, end: str
) -> Iterator[str]:
    yield f"{comment} {game.kind} game, {order} order\n"
    for batch in batches(game, order, 8):
        yield lead + ", ".join(map(exact_text, batch))
        lead = between
    yield end
