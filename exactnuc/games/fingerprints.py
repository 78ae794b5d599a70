"""The fingerprint that the checker will print for a game."""

from dataclasses import replace
from functools import partial

from exactnuc import checker
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.game_type import CertifiedType
from exactnuc.games.parametric.description import describe_family
from exactnuc.games.parametric.family import Family
from exactnuc.games.table.storage import MAX_EMBEDDED_PLAYERS


def fingerprint_of(game: Game | Family) -> str:
    """That of the game object in its certificates, if they have no excess weights."""
    if isinstance(game, Family):
        return checker.fingerprint(describe_family(game))
    if game.has_counts or isinstance(game.characteristic, CertifiedType):
        return checker.fingerprint(describe(game))
    table = game.characteristic.table()
    description = describe(replace(game, characteristic=table))
    if table.size <= MAX_EMBEDDED_PLAYERS:
        return checker.fingerprint(description)
    return checker.fingerprint(description, table=partial(table.encoded, table.file_encoding()))
