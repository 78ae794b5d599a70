"""A game from a file, standard input or the command line."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number
from exactnuc.base.files import StrPath
from exactnuc.base.text import counted, printable, quoted
from exactnuc.formats.contents import (
    Contents,
    Labelled,
    ParsedJSON,
    ReadContext,
    given_pointers,
)
from exactnuc.formats.detection import contents_of, is_inline
from exactnuc.formats.game_objects import game_from_object
from exactnuc.formats.game_values import game_from_values
from exactnuc.formats.json.facts import facts_about, refuse_counts_beside
from exactnuc.formats.json.search import game_member, is_game_object
from exactnuc.formats.json.siblings import member_contents
from exactnuc.formats.label_sets import in_counted_order
from exactnuc.formats.request import Request
from exactnuc.formats.seats import vote_from
from exactnuc.formats.text import place_of
from exactnuc.games.building import rounded_table
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.game import Game
from exactnuc.games.labels.headings import MASK_HEADING
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.players import to_kind

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family


@dataclass(frozen=True)
class LoadedGame:
    game: Game | Family
    #: One line on how it was read, safe for a terminal.
    summary: str
    #: Every file that was read.
    inputs: tuple[Path, ...]
    #: The order of the values, if they were a list that has one.
    order: str | None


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
    heeds_name: bool = True,
) -> LoadedGame:
    """Read a path, "-" for standard input, or the game itself.

    With `heeds_name`, a file whose name says "cost" may need its kind stated.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected the path of a game file, but found {quoted(source)}")
    inline = is_inline(source)
    paths = [] if inline or source == "-" else [Path(source)]
    context = ReadContext("the game" if inline else place_of(source))
    context.pointers = given_pointers(sheet, range, column, key)
    request = Request(context, paths[0].parent if paths else None, order, kind, missing, quota)
    request.file_name = paths[0].name if paths and heeds_name else ""
    game = _finished(contents_of(source, context), request, round_values)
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
    request = Request(context, folder, order, kind, missing, quota)
    return _finished(ParsedJSON(obj), request, round_values)


def _finished(contents: Contents, request: Request, decimals: int | None) -> Game | Family:
    """The game, once its kind is settled, its warnings are raised and its values are rounded."""
    context, game = request.context, _game(contents, request)
    request.require_kind(game)
    context.raise_doubts()
    if decimals is None:
        return game
    if not isinstance(game, Game):
        raise InputError(f"--round-values has no meaning here: {context.source} is a family")
    table, changed = rounded_table(game.characteristic, decimals)
    context.notes.append(
        f"values rounded to {counted(decimals, 'decimal')}, which changed {changed:,}"
    )
    return replace(game, characteristic=table)


def _summary(game: Game | Family, request: Request) -> str:
    names = [quoted(name, 24)[1:-1] for name in name_texts(game.players)]
    shown = ", ".join(names if len(names) <= 8 else [*names[:6], "…", names[-1]])
    what = "game" if isinstance(game, Game) else "family"
    notes = "".join(f"; {note}" for note in dict.fromkeys(request.context.notes))
    among = game.coalitions if isinstance(game, Game) else Coalitions(len(names))
    players = among.wording.population
    return printable(f"Read as a {game.kind} {what} of {players} ({shown}), {request.form}{notes}.")


def _game(contents: Contents, request: Request) -> Game | Family:
    """The game in whatever a reader has found."""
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
            return game_from_object(member.value, request)
        request.facts = facts = facts_about(member, context)
        with request.naming_the_source():
            kind = None if facts.kind is None else to_kind(facts.kind)
        request.adopt(kind=kind, order=facts.order)
        contents = member_contents(member, context)
        is_sized = facts.count is not None or facts.players is not None
        if isinstance(contents, Labelled) and (
            MASK_HEADING.fullmatch(member.name)
            or (is_sized and request.order is None and in_counted_order(contents))
        ):
            contents = replace(contents, are_masks=True)
    context.refuse_unfollowed()
    return game_from_values(contents, request)
