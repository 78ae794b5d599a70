"""A game from a file, standard input or the command line."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, to_rational
from exactnuc.base.files import StrPath
from exactnuc.base.text import counted, printable, quoted
from exactnuc.formats.contents import (
    Contents,
    Labelled,
    Listed,
    ParsedJSON,
    ReadContext,
    Scaled,
    given_pointers,
)
from exactnuc.formats.detection import contents_of, is_inline
from exactnuc.formats.gaps import refuse_total
from exactnuc.formats.json.facts import Facts, facts_about, refuse_counts_beside
from exactnuc.formats.json.search import REMARK_KEYS, game_member, is_game_object
from exactnuc.formats.json.siblings import member_contents
from exactnuc.formats.label_sets import in_counted_order
from exactnuc.formats.seats import SUGGESTION, may_be_seats, vote_from
from exactnuc.formats.text import other_readings, place_of
from exactnuc.games.coalitions import not_with_counts
from exactnuc.games.description import game_from_description
from exactnuc.games.game import Game
from exactnuc.games.labels.headings import MASK_HEADING, says_cost, unstated_kind
from exactnuc.games.labels.rows import (
    cost_function,
    given_players,
    listing_from_mapping,
    listing_of,
)
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.orders import ORDERS, in_binary_order, order_choices, require_order
from exactnuc.games.players import Kind, player_names, to_kind
from exactnuc.games.rounding import rounded_table
from exactnuc.games.table.listing import table_from_integers, table_from_list, without_empty_set

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family

_COUNT_LINE = re.compile(r"""["']?(?:n|players)["']? ?[=:] ?([0-9]{1,9})[;,]?""")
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
    quota: Number | None
    form: str = ""
    values_file: Path | None = None
    facts: Facts = field(default_factory=Facts)

    def __post_init__(self) -> None:
        if self.kind is not None:
            to_kind(self.kind)
        if self.order is not None:
            require_order(self.order)
        self.context.kind = self.kind
        self.context.sparse = self.missing is not None
        self.context.seats = self.quota is not None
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
        self.kind = self.context.kind = self.kind if kind is None else kind
        self.order = self.order if order is None else order

    def refuse(self, option: Literal["order", "missing"], holds: str) -> None:
        if getattr(self, option) is not None:
            raise InputError(f"--{option} has no meaning here: {self.context.source} {holds}")

    def settled_kind(self) -> Kind:
        """A profit game, unless the user says otherwise or the file hints at costs."""
        if self.kind is None:
            for heading in self.context.headings:
                readings = (heading, *other_readings(heading, self.context.code_page))
                if said := next(filter(says_cost, readings), None):
                    raise unstated_kind(self.context.source, said)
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
    range: str | None = None,
    column: str | int | None = None,
    key: str | None = None,
    round_values: int | None = None,
    quota: Number | None = None,
) -> LoadedGame:
    """Read a path, "-" for standard input, or the game itself."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected the path of a game file, but found {quoted(source)}")
    inline = is_inline(source)
    paths = [] if inline or source == "-" else [Path(source)]
    context = ReadContext("the game" if inline else place_of(source))
    context.pointers = given_pointers(sheet, range, column, key)
    request = _Request(context, paths[0].parent if paths else None, order, kind, missing, quota)
    game = _rounded(_game(contents_of(source, context), request), round_values, context)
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
    round_values: int | None = None,
    column: str | None = None,
    key: str | None = None,
    quota: Number | None = None,
) -> Game | Family:
    """The game in parsed JSON: a game object, a certificate, a list, or values by coalition."""
    context = ReadContext("the game", pointers=given_pointers(None, None, column, key))
    game = _game(ParsedJSON(obj), _Request(context, folder, order, kind, missing, quota))
    return _rounded(game, round_values, context)


def _rounded(game: Game | Family, decimals: int | None, context: ReadContext) -> Game | Family:
    if decimals is None:
        return game
    if not isinstance(game, Game):
        raise InputError(f"--round-values has no meaning here: {context.source} is a family")
    table, changed = rounded_table(game.characteristic, decimals)
    context.notes.append(
        f"values rounded to {counted(decimals, 'decimal')}, which changed {changed:,}"
    )
    return replace(game, characteristic=table)


def _summary(game: Game | Family, request: _Request) -> str:
    names = [quoted(name, 24)[1:-1] for name in name_texts(game.players)]
    shown = ", ".join(names if len(names) <= 8 else [*names[:6], "…", names[-1]])
    what = "game" if isinstance(game, Game) else "family"
    notes = "".join(f"; {note}" for note in dict.fromkeys(request.context.notes))
    players = counted(len(names), "player")
    if isinstance(game, Game) and game.has_counts:
        players = f"{counted(sum(game.counts), 'player')} in {counted(len(names), 'type')}"
    return printable(f"Read as a {game.kind} {what} of {players} ({shown}), {request.form}{notes}.")


def _game(contents: Contents, request: _Request) -> Game | Family:
    context = request.context
    if request.quota is not None:
        request.refuse("order", "is read as seats, since --quota is given")
        request.refuse("missing", "is read as seats, since --quota is given")
        request.adopt(kind="profit")
        vote, winning = vote_from(contents, request.quota, context)
        request.form = f"a vote that is won by {winning}"
        return vote
    if isinstance(contents, ParsedJSON):
        member = game_member(contents.value, context)
        if member.parent:
            context.notes.append(f"key {quoted(member.path, 200)}")
        refuse_counts_beside(member, context)
        if is_game_object(member.value):
            context.refuse_unfollowed()
            return _described(member.value, request)
        request.facts = facts = facts_about(member, context)
        with request.naming_the_source():
            kind = None if facts.kind is None else to_kind(facts.kind)
        request.adopt(kind=kind, order=facts.order)
        contents = member_contents(member, context)
        is_sized = facts.count is not None or facts.players is not None
        if isinstance(contents, Labelled) and (is_sized or MASK_HEADING.fullmatch(member.name)):
            contents = replace(contents, are_masks=True)
    context.refuse_unfollowed()
    if isinstance(contents, Labelled):
        contents = _by_number(contents, request) or contents
    game = (
        _from_rows(contents, request)
        if isinstance(contents, Labelled)
        else _from_list(contents, request)
    )
    _require_stated_count(len(game.players), request)
    with request.naming_the_source():
        return game.within(request.facts.constraints or ())


def _require_stated_count(size: int, request: _Request) -> None:
    """In a file's own words, n is the number of players, or else of values."""
    lines = (_COUNT_LINE.fullmatch(heading) for heading in request.context.headings)
    for count in (request.facts.count, *(int(line[1]) for line in lines if line)):
        if count not in (None, size, (1 << size) - 1, 1 << size):
            raise InputError(
                f"{request.context.source} says that there are {count:,} players, but its values "
                f"are those of {size}"
            )


def _family(description: Mapping[str, Any], missing: object) -> Family:
    from exactnuc.games.parametric.description import family_from_description

    return family_from_description(description, missing=missing)


def _described(document: Mapping[str, Any], request: _Request) -> Game | Family:
    source = request.context.source
    if "game" in document or "format" in document:
        if not isinstance(document.get("game"), Mapping):
            raise InputError(f"{source} has no game object in it")
        document = document["game"]
    # A flow game's source is one of its nodes.
    remarks = ("title",) if document.get("type") == "flow" else REMARK_KEYS
    description = {key: part for key, part in document.items() if key not in remarks}
    request.context.headings += [str(document[key]) for key in remarks if key in document]
    is_family = "parameters" in description or description.get("type") == "family"
    by_label = isinstance(description.get("values"), Mapping)
    if "counts" in description and (is_family or by_label):
        with request.naming_the_source():
            raise not_with_counts("a family" if is_family else "values by coalition")
    if description.get("type", "table") not in ("table", "family"):
        request.form = f"of type {quoted(description['type'])[1:-1]}"
        request.refuse("order", "does not list its values")
        request.refuse("missing", "does not list its values")
        with request.naming_the_source():
            game = _family(description, None) if is_family else game_from_description(description)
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
            return _family(description, request.missing)
        if by_label:
            if "order" in description:
                raise InputError("'order' has no meaning where each coalition is named")
            players = description.get("players")
            listing = listing_from_mapping(
                description["values"], players, request.missing, request.kind
            )
            request.context.notes += listing.notes
            description |= {"players": listing.players, "values": listing.values, "order": "binary"}
        game = game_from_description(description, request.folder)
    if isinstance(filed, Mapping):
        request.values_file = (request.folder or Path()) / filed["name"]
    return game


def _order_text(order: str | None) -> str:
    return f"in {order} order" if order else "the same in every order that starts with player 1"


def _by_number(rows: Labelled, request: _Request) -> Listed | None:
    """Labels that only count 1, 2, 3, … are bit masks, or say no more than a bare list does."""
    counted_rows = in_counted_order(rows)
    if counted_rows is None:
        return None
    first, numbers = counted_rows
    if request.order is not None:
        request.context.notes.append("labels taken as row numbers")
    elif rows.are_masks and (first + len(numbers)).bit_count() == 1:
        request.context.notes.append("labels taken as bit masks")
        request.order = "binary"
        if first == 0 and to_rational(numbers[0], request.context.source) == 0:
            return Listed(numbers[1:])
        if first == 0:
            raise request.context.error(
                "mask 0", f"the empty coalition is worth 0, not {quoted(numbers[0])}"
            )
    else:
        raise InputError(
            f"{request.context.source}: the labels only count the rows. Name every coalition, "
            f"as in 1,2 or A+B, or give the rows' order with --order:\n{order_choices(4)}"
        )
    return Listed(numbers)


def _from_rows(rows: Labelled, request: _Request) -> Game:
    context = request.context
    with request.naming_the_source():
        named = given_players(request.facts.players)
    players = named or rows.players
    try:
        listing = listing_of(
            rows.labels, rows.numbers, players, request.missing, context.source, rows.place
        )
    except InputError as error:
        if not may_be_seats(rows):
            raise
        raise type(error)(f"{error}\n{SUGGESTION}") from error
    request.refuse("order", "names each coalition")
    context.headings += cost_function(rows.labels)
    context.notes += listing.notes
    request.form = _BY_COALITION
    kind = request.settled_kind()
    return Game.from_values(listing.values, order="binary", kind=kind, players=listing.players)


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
        players = player_names(request.facts.players, table.size)
    if isinstance(listed, Listed):
        refuse_total(listed.numbers, request.context)
    request.form = _order_text(request.order)
    return Game(players, request.settled_kind(), table)
