"""A small game as the plain list of values that solvers take."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.rationals import Vector
from exactnuc.formats.writing import exact_text, values_in_order
from exactnuc.games.coalitions import Capability
from exactnuc.games.game import Game, require_game
from exactnuc.games.orders import require_order
from exactnuc.games.table.table import refuse_past_limit

MAX_LISTED_PLAYERS = 20


def listed_values(game: Game, order: str = "binary") -> Vector:
    """The 2^n − 1 values of a game of any type, in its own signs, for up to 20 players.

    >>> [int(value) for value in listed_values(Game.airport([1, 2, 3]), "size")]
    [1, 2, 3, 2, 3, 3, 3]
    """
    require_game(game).coalitions.require(Capability.EVERY_SUBSET, "listed_values")
    size = len(game.players)
    refuse_past_limit(size, MAX_LISTED_PLAYERS, "a list of values")
    return tuple(values_in_order(game, require_order(order)))


def scaled(game: Game, factor: Fraction | int, kind: str) -> Game:
    """The table of the game's values times a factor."""
    values = [value * factor for value in listed_values(game)]
    return Game.from_values(values, order="binary", kind=kind, players=game.players)


def profit_table(game: Game) -> Game:
    """The game as a solver meets it: a table of profits, with numbered players."""
    sign = 1 if game.kind == "profit" else -1
    return Game.from_values([sign * value for value in listed_values(game)], order="binary")


def has_imputation(values: Sequence[Fraction]) -> bool:
    """For profits in binary order."""
    return sum(values[(1 << i) - 1] for i in range(len(values).bit_length())) <= values[-1]


def plain_decimal(number: Fraction) -> str:
    """Every digit of the number, with no exponent."""
    text = exact_text(number, places=number.denominator.bit_length())
    if "/" in text:
        raise InternalError(f"{number} has no finite decimal")
    return text


def decimal_lines(numbers: Iterable[Fraction]) -> str:
    return "".join(f"{plain_decimal(number)}\n" for number in numbers)
