"""Users' files in: games and payoffs as people save them."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactnuc.base.exact.rationals import Number
    from exactnuc.base.files import StrPath
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.family import Family

__all__ = ["read_game"]


def read_game(
    path: StrPath,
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
) -> Game | Family:
    """Read a game from a JSON file, a list, rows of coalition and value, a workbook or arrays.

    Args:
        path: The file. A string that names no file may be the game itself.
        order: The coalition order of a bare list: "binary", "size", "size-binary", "dictionary"
            or "binary-msb".
        kind: "profit" or "cost", where the file does not say.
        sheet: The sheet of a workbook, by name or by number from 1.
        missing: The value of each coalition that has no row. With "skip", only the listed
            coalitions count.
        range: The cells of the sheet that hold the game, such as "A1:E17".
        column: The column of values, by heading or by number from 1.
        key: The JSON member, .npz array or .mat variable, such as "results.values".
        round_values: Round each value to this many decimals.
        quota: Read names and seats as a vote, which is won by this many seats, by at least a
            percentage of them such as "65%", or by "majority": more than half.

    Raises:
        InputError: The file is wrong or ambiguous, or an option does not apply to it.

    >>> read_game("1, 1, 1, 7, 4, 5, 12", order="size").value([1, 2])
    Fraction(7, 1)
    """
    # Imported here so that reading plain text loads no numeric library.
    from exactnuc.formats.games import load_game

    return load_game(
        path,
        order=order,
        kind=kind,
        sheet=sheet,
        missing=missing,
        range=range,
        column=column,
        key=key,
        round_values=round_values,
        quota=quota,
    ).game
