"""The corpus of small games. It shares its source, games.json, with the gallery."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from exactnuc.base.exact.rationals import Vector, to_vector
from exactnuc.games.description import game_from_description
from exactnuc.games.game import Game
from exactnuc.testing.values import profit_table


@dataclass(frozen=True)
class CorpusGame:
    """A small profit game on which solvers go wrong, with its exact answers.

    Attributes:
        name: A name that can serve as a file's or a test's.
        game: A table of profits, all decimals. A cost game is negated, and so are its answers.
        nucleolus: None if the game has no imputation.
        prenucleolus: It always exists.
        mistake: A short code for the mistake that the game exposes.
        exposes: One line on that mistake.
        source: Where the numbers come from, or "generated".
    """

    name: str
    game: Game
    nucleolus: Vector | None
    prenucleolus: Vector
    mistake: str
    exposes: str
    source: str


def source_entries() -> list[dict[str, Any]]:
    """Those with a `mistake` are in the corpus, and those with a `title` are in the gallery."""
    return list(json.loads(files(__package__).joinpath("games.json").read_bytes()))


@cache
def corpus(*, pre: bool = False) -> tuple[CorpusGame, ...]:
    """The corpus, with the most telling games first.

    With `pre` it also has the games with no imputation, which only have a prenucleolus.

    >>> corpus()[0].name
    'paper-example'
    """
    games = (_corpus_game(entry) for entry in source_entries() if "mistake" in entry)
    return tuple(game for game in games if pre or game.nucleolus is not None)


def _corpus_game(entry: dict[str, Any]) -> CorpusGame:
    game = game_from_description(entry["game"])
    sign = 1 if game.kind == "profit" else -1

    def profits(concept: str) -> Vector:
        return tuple(sign * share for share in to_vector(entry[concept], concept))

    return CorpusGame(
        name=entry["name"],
        game=profit_table(game),
        nucleolus=entry["nucleolus"] and profits("nucleolus"),
        prenucleolus=profits("prenucleolus"),
        mistake=entry["mistake"],
        exposes=entry["exposes"],
        source=entry["source"],
    )
