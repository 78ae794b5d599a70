"""What the jobs are given as a game and as a payoff."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number
from exactnuc.games.game import Game, not_a_game

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family

Payoff = Iterable[Number] | Mapping[str, Number]


def require_game_or_family(given: object) -> "Game | Family":
    if isinstance(given, Game):
        return given
    from exactnuc.games.parametric.family import Family  # a plain game never needs it loaded

    if not isinstance(given, Family):
        raise not_a_game(given)
    return given


def require_one_game(given: object, job: str) -> Game:
    """For a job, named as its command is, that takes no family."""
    if isinstance(game := require_game_or_family(given), Game):
        return game
    advice = ", or use verify to test a formula" if job == "audit" else ""
    raise InputError(
        f"{job} takes one game, not a family of games; give its parameters values{advice}"
    )
