"""The Shapley value, as a claim that the checker has not seen yet."""

from dataclasses import replace

from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.games.game import Game
from exactnuc.games.table.storage import refuse_past_limit

MAX_SHAPLEY_PLAYERS = 24


def find_shapley_value(game: Game) -> ShapleyClaim:
    """Constraints play no part in it.

    Raises:
        LimitError: The game is too large, and the message says how.
    """
    game.refuse_counts("the Shapley value")
    what = "it adds up every coalition's value, so its game"
    refuse_past_limit(len(game.players), MAX_SHAPLEY_PLAYERS, what)
    return ShapleyClaim(replace(game, constraints=()), game.characteristic.shapley_value())
