"""A certificate's claim and game as plain text."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from exactnuc.base.text import aligned
from exactnuc.games.lookalikes import name_texts, parameter_texts
from exactnuc.games.masks import coalition_text, picked, player_numbers
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.terms import value_text
from exactnuc.games.profiles import Profiles
from exactnuc.report.proofs.setting import MAX_LISTED_PLAYERS
from exactnuc.report.sources import Source


def readable_game(source: Source) -> str:
    """The checker's statement, and then a table that is too large for it but is not in a file."""
    game = source.certificate.get("game", {})
    text = source.statement + "\n"
    if source.values:
        return text + "\nIts values are in the values file, which format.md describes.\n"
    if len(game.get("values", ())) < 1 << MAX_LISTED_PLAYERS:
        return text
    return text + "\n" + aligned(_profile_rows(game) if "counts" in game else _rows(source))


def _profile_rows(game: Mapping[str, Any]) -> list[list[str]]:
    profiles = map(Profiles(game["counts"]).vector, count(1))
    rows = [
        [*map(str, profile), value]
        for value, profile in zip(game["values"], profiles, strict=False)
    ]
    return [[*name_texts(game["players"]), "value"], *rows]


def _rows(source: Source) -> list[list[str]]:
    game, subject = source.certificate["game"], source.claim.subject
    columns = {"value": game["values"]}
    if isinstance(subject, Family):
        parameters = parameter_texts(subject.parameters)
        columns["value"] = [value_text(value, parameters) for value in subject.values]
    if isinstance(weights := source.certificate.get("excess_weights"), list):
        columns["excess weight"] = weights
    names = name_texts(game["players"])
    by_size = sorted(range(1, 1 << len(names)), key=lambda s: (s.bit_count(), player_numbers(s)))
    rows = [
        [coalition_text(picked(each, names)), *(cells[each - 1] for cells in columns.values())]
        for each in by_size
    ]
    return [["coalition", *columns], *rows]
