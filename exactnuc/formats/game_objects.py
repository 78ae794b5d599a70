"""A game from a JSON game object, as a game file or a certificate has it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.formats.contents import Labelled
from exactnuc.formats.game_values import listed_rows
from exactnuc.formats.json.search import REMARK_KEYS
from exactnuc.formats.request import BY_COALITION, Request, order_text
from exactnuc.games.description import fixed_kind, game_from_description, require_table_keys
from exactnuc.games.game import Game
from exactnuc.games.labels.quotas import with_names
from exactnuc.games.players import player_names, to_kind
from exactnuc.games.profiles import not_with_counts

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family


def game_from_object(document: Mapping[str, Any], request: Request) -> Game | Family:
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
        request.refuse("order", f"is {request.form}, and no list of every value")
        request.refuse("missing", f"is {request.form}, and no table of rows")
        with request.naming_the_source():
            is_open = not is_family and "kind" not in description and not fixed_kind(description)
            if is_open:  # as in a table, the options and the file's words then say which
                description["kind"] = request.game_kind
            if description["type"] == "voting" and not is_family:
                players, counts = description.get("players"), description.get("counts")
                description, names = with_names(description, players, counts)
                description |= {} if names is None else {"players": names}
            game = _family(description, None) if is_family else game_from_description(description)
        request.adopt(kind=None if is_open else game.kind)
        return game
    if by_label:
        request.refuse("order", "names each coalition")
    else:
        request.refuse("missing", "is a list, with no coalitions to leave out")
    filed = description.get("values_file")
    with request.naming_the_source():
        kind = to_kind(description["kind"]) if "kind" in description else None
    request.adopt(kind=kind, order=description.get("order", "binary" if filed else None))
    description["kind"] = request.game_kind
    if request.order is not None:
        description["order"] = request.order
    request.form = BY_COALITION if by_label else order_text(request.order)
    if by_label and not is_family:
        if "order" in description:
            raise InputError(f"{source}: 'order' has no meaning where each coalition is named")
        labels, values = list(description["values"]), list(description["values"].values())
        rows = Labelled(labels, values, lambda index: f"key {quoted(labels[index])}")
        listing = listed_rows(rows, description.get("players"), request)
        with request.naming_the_source():
            require_table_keys(description)
            game = Game(
                player_names(listing.players, listing.function.size),
                request.game_kind,
                listing.function,
            )
            return game.within(description.get("constraints", ()))
    with request.naming_the_source():
        if is_family:
            return _family(description, request.missing)
        game = game_from_description(description, request.folder)
    if isinstance(filed, Mapping):
        request.values_file = (request.folder or Path()) / filed["name"]
    return game


def _family(description: Mapping[str, Any], missing: object) -> Family:
    from exactnuc.games.parametric.description import family_from_description

    return family_from_description(description, missing=missing)
