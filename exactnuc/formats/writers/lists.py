"""The values alone: one a line, or as a vector in R or MATLAB."""

from collections.abc import Iterator

from exactnuc.formats.writing import batches, exact_text
from exactnuc.games.game import Game


def plain_list(game: Game, order: str) -> Iterator[str]:
    for batch in batches(game, order):
        yield "".join(f"{exact_text(value)}\n" for value in batch)


def r_vector(game: Game, order: str) -> Iterator[str]:
    return _vector(game, order, comment="#", lead="v <- c(\n  ", between=",\n  ", end="\n)\n")


def matlab_vector(game: Game, order: str) -> Iterator[str]:
    return _vector(game, order, comment="%", lead="v = [", between=", ...\n     ", end="];\n")


def _vector(
    game: Game, order: str, *, comment: str, lead: str, between: str, end: str
) -> Iterator[str]:
    yield f"{comment} {game.kind} game, {order} order\n"
    for batch in batches(game, order, 8):
        yield lead + ", ".join(map(exact_text, batch))
        lead = between
    yield end
