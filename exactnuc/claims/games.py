"""The part of a certificate that states one game."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import partial

from exactnuc.certificate import Certificate
from exactnuc.claims.claim import Claim
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.game_type import CertifiedType
from exactnuc.games.table.storage import MAX_EMBEDDED_PLAYERS, Table


def certified_function(game: Game, *, as_table: bool = False) -> CharacteristicFunction:
    """The game's rule if the checker knows it, and else its table."""
    if game.has_counts or (isinstance(game.characteristic, CertifiedType) and not as_table):
        return game.characteristic
    table = game.characteristic.table()
    table.entries.require_unchanged()
    return table


def certificate_about(
    claim: Claim,
    game: Game,
    function: CharacteristicFunction,
    keys: Mapping[str, object],
    beside: Certificate | None = None,
) -> Certificate:
    """The header, the game with its values stated by `function`, and then the claim's keys.

    `beside` is a certificate about the same values, whose texts then need not be made again.
    """
    stated = beside["game"] if beside and not game.constraints else {}
    if isinstance(function, Table) and "values" in stated and "constraints" not in stated:
        description = {key: copy(part) for key, part in stated.items()}
    elif function is game.characteristic:
        description = describe(game)
    else:
        description = describe(replace(game, characteristic=function))
    document = {**claim.header(function), "game": description, **keys}
    if isinstance(function, Table) and function.size > MAX_EMBEDDED_PLAYERS:
        return Certificate.with_table(document, partial(function.encoded, function.file_encoding()))
    return Certificate(document)
