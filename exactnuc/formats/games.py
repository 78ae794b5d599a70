"""A game from a file, standard input or the command line."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from exactnuc.errors import InputError
from exactnuc.exact.rationals import Number
from exactnuc.files import StrPath
from exactnuc.formats.contents import Contents, Labelled, Listed, ParsedJSON, ReadContext, Scaled
from exactnuc.formats.detection import contents_of, is_inline
from exactnuc.formats.documents.values import json_contents
from exactnuc.formats.sheets.columns import COST_WORDS
from exactnuc.formats.text import place_of
from exactnuc.games.description import game_from_description
from exactnuc.games.game import Game
from exactnuc.games.labelled.rows import coalitions_of, listed_from_mapping, listed_from_rows
from exactnuc.games.orders import ORDERS, in_binary_order, order_choices
from exactnuc.games.players import Kind, player_names, to_kind
from exactnuc.games.table.listing import table_from_integers, table_from_list, without_empty_set
from exactnuc.text import counted, printable, quoted

if TYPE_CHECKING:
    from exactnuc.families import Family

_SAYS_COST = re.compile(rf"(?<![^\W\d_])(?:{COST_WORDS})(?![^\W\d_])|kosten\b|^c\(S\)$", re.I)
_COST_FUNCTION = re.compile(r"(?:[cC]|cost) ?[(\[{]")
# The comment that `convert` writes above a list.
_DECLARATION = re.compile(rf"[#%] (profit|cost) game, ({'|'.join(ORDERS)}) order")
_BY_COALITION = "with each coalition named"


@dataclass(frozen=True)
class LoadedGame:
    game: Game | Family
    #: One line on how it was read, safe for a terminal.
    summary: str
    #: Every file that was read.
    inputs: tuple[Path, ...]
    #: The order of the values, if they were a list that has one.
    order: str | None


@dataclass
class _Request:
    """The user's options. What the file itself says is filled in as it is read."""

    context: ReadContext
    folder: Path | None
    order: str | None
    kind: str | None
    missing: Number | None
    form: str = ""
    values_file: Path | None = None

    def __post_init__(self) -> None:
        if self.kind is not None:
            to_kind(self.kind)
        self.context.sparse = self.missing is not None
        self.context.ordered = self.order is not None

    def adopt(self, *, kind: Any = None, order: Any = None) -> None:
        """Take the file's own kind and order, unless an option contradicts them."""
        source = self.context.source
        if None not in (kind, self.kind) and kind != self.kind:
            raise InputError(f"--{self.kind} contradicts {source}, whose kind is {quoted(kind)}")
        if None not in (order, self.order) and order != self.order:
            raise InputError(
                f"--order {self.order} contradicts {source}, whose order is {quoted(order)}"
            )
        self.kind = self.kind if kind is None else kind
        self.order = self.order if order is None else order

    def refuse(self, option: Literal["order", "missing"], holds: str) -> None:
        if getattr(self, option) is not None:
            raise InputError(f"--{option} has no meaning here: {self.context.source} {holds}")

    def settled_kind(self) -> Kind:
        """A profit game, unless the user says otherwise or the file hints at costs."""
        if self.kind is None:
            for heading in self.context.headings:
                if _SAYS_COST.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)):
                    raise InputError(
                        f"{self.context.source} says {quoted(heading.strip())}; give --cost if "
                        "the values are costs, or --profit if they are gains (kind= in Python)"
                    )
        return to_kind(self.kind or "profit")

    @contextmanager
    def naming_the_source(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self.context.source}: {error}") from error


def load_game(
    source: StrPath,
    *,
    order: str | None = None,
    kind: str | None = None,
    sheet: str | None = None,
    missing: Number | None = None,
) -> LoadedGame:
    """Read a path, "-" for standard input, or the game itself."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected the path of a game file, but found {quoted(source)}")
    inline = is_inline(source)
    paths = [] if inline or source == "-" else [Path(source)]
    context = ReadContext("the game" if inline else place_of(source))
    context.sheet = None if sheet is None else str(sheet)
    request = _Request(context, paths[0].parent if paths else None, order, kind, missing)
    game = _game(contents_of(source, context), request)
    if request.values_file:
        paths.append(request.values_file)
    return LoadedGame(game, _summary(game, request), tuple(paths), request.order)


def game_from_json(
    obj: Any,
    folder: Path | None = None,
    *,
    order: str | None = None,
    kind: str | None = None,
    missing: Number | None = None,
) -> Game | Family:
    """The game in parsed JSON: a game object, a certificate, a list, or values by coalition."""
    return _game(ParsedJSON(obj), _Request(ReadContext("the game"), folder, order, kind, missing))


def _summary(game: Game | Family, request: _Request) -> str:
    names = [quoted(name, 24)[1:-1] for name in game.players]
    shown = ", ".join(names if len(names) <= 8 else [*names[:6], "…", names[-1]])
    what = "game" if isinstance(game, Game) else "family"
    notes = "".join(f"; {note}" for note in dict.fromkeys(request.context.notes))
    players = counted(len(names), "player")
    return printable(f"Read as a {game.kind} {what} of {players} ({shown}), {request.form}{notes}.")


def _game(contents: Contents, request: _Request) -> Game | Family:
    if isinstance(contents, ParsedJSON):
        document = contents.value
        if isinstance(document, Mapping) and _is_game_object(document):
            return _described(document, request)
        contents = json_contents(document, request.context)
    if isinstance(contents, Labelled):
        numbered = _by_row_number(contents)
        if numbered is None:
            return _from_rows(contents, request)
        if request.order is None:
            raise InputError(
                f"{request.context.source}: the labels only count the rows. Name every coalition, "
                f"as in 1,2 or A+B, or give the rows' order with --order:\n{order_choices(4)}"
            )
        request.context.notes.append("labels taken as row numbers")
        contents = numbered
    return _from_list(contents, request)


def _is_game_object(document: Mapping[str, Any]) -> bool:
    """Values by coalition are all numbers, whatever the players are called."""
    if any(re.match("[a-z]", str(document.get(key, ""))) for key in ("type", "format", "kind")):
        return True
    return any(isinstance(part, list | Mapping) for part in document.values())


def _described(document: Mapping[str, Any], request: _Request) -> Game | Family:
    source = request.context.source
    if "game" in document or "format" in document:
        if not isinstance(document.get("game"), Mapping):
            raise InputError(f"{source} has no game object in it")
        document = document["game"]
    description = dict(document)
    is_family = "parameters" in description or description.get("type") == "family"
    by_label = isinstance(description.get("values"), Mapping)
    if not is_family and description.get("type", "table") != "table":
        request.form = f"of type {quoted(description['type'])[1:-1]}"
        request.refuse("order", "does not list its values")
        request.refuse("missing", "does not list its values")
        with request.naming_the_source():
            game = game_from_description(description)
        request.adopt(kind=game.kind)
        return game
    if by_label:
        request.refuse("order", "names each coalition")
    else:
        request.refuse("missing", "is a list, with no coalitions to leave out")
    filed = description.get("values_file")
    with request.naming_the_source():
        kind = to_kind(description["kind"]) if "kind" in description else None
    request.adopt(kind=kind, order=description.get("order", "binary" if filed else None))
    description["kind"] = request.settled_kind()
    if request.order is not None:
        description["order"] = request.order
    request.form = _BY_COALITION if by_label else _order_text(request.order)
    with request.naming_the_source():
        if is_family:
            from exactnuc.games.parametric.description import family_from_description

            return family_from_description(description, missing=request.missing)
        if by_label:
            if "order" in description:
                raise InputError("'order' has no meaning where each coalition is named")
            players = description.get("players")
            names, values = listed_from_mapping(description["values"], players, request.missing)
            description |= {"players": names, "values": values, "order": "binary"}
        game = game_from_description(description, request.folder)
    if isinstance(filed, Mapping):
        request.values_file = (request.folder or Path()) / filed["name"]
    return game


def _order_text(order: str | None) -> str:
    return f"in {order} order" if order else "the same in every order"


def _by_row_number(rows: Labelled) -> Listed | None:
    """Labels that only count 1, 2, 3, … say no more than a bare list does."""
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
    return Listed([by_number[first + index] for index in range(count)])


def _from_rows(rows: Labelled, request: _Request) -> Game:
    source = request.context.source
    names, masks = coalitions_of(rows.labels, rows.players, source, rows.place)
    values = listed_from_rows(names, masks, rows.numbers, request.missing, source, rows.place)
    request.refuse("order", "names each coalition")
    if isinstance(label := rows.labels[-1], str) and _COST_FUNCTION.match(label):
        request.context.headings.append("c(S)")
    request.form = _BY_COALITION
    if absent := len(values) - len(set(masks) - {0}):
        request.context.notes.append(f"{absent:,} missing taken as {request.missing}")
    return Game.from_values(values, order="binary", kind=request.settled_kind(), players=names)


def _from_list(listed: Listed | Scaled, request: _Request) -> Game:
    for heading in request.context.headings:
        if declared := _DECLARATION.fullmatch(heading):
            request.adopt(kind=declared[1], order=declared[2])
    request.refuse("missing", "is a list, with no coalitions to leave out")
    with request.naming_the_source():
        if isinstance(listed, Listed):
            table = table_from_list(listed.numbers, request.order)
        else:
            size = table_from_list(numerators := listed.numerators, "binary").size
            if len(numerators) == 1 << size:
                numerators = without_empty_set(numerators)
            arranged = in_binary_order(numerators, request.order, size)
            table = table_from_integers(arranged, listed.denominator)
    request.form = _order_text(request.order)
    return Game(player_names(None, table.size), request.settled_kind(), table)
