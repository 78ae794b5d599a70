"""The table of shares, which the terminal, files, pandas and the bar chart all read."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import sub
from typing import TYPE_CHECKING, Self

from exactnuc.base.document import Column, Name, Numeral, Plain, Tabular, Text
from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, decimal_text, rational_texts
from exactnuc.claims.core import CoreClaim
from exactnuc.display.notation import (
    Notation,
    amount_text,
    amount_texts,
    are_short,
    fixed_text,
    suit_fractions,
)
from exactnuc.display.rounding import nearest
from exactnuc.games.game import Game

if TYPE_CHECKING:
    import pandas

UP_TO_ROUNDING = "up to rounding"

_ERROR_ROW = "within the error"
_STANDING_ROWS = ("in the core", _ERROR_ROW, "largest excess", "whose")
_YES_NO = {True: "yes", False: "no", None: ""}
_FLOAT_DIGITS = 17


@dataclass(frozen=True)
class ShareColumn:
    """A number for each player.

    Attributes:
        places: The decimal places that the numbers are rounded to, if they are.
        least_places: The fewest that are shown of numbers that are not rounded.
        is_main: Whether it is the answer, which is shown both exactly and in decimals.
        is_own: Whether it is what each player has, or pays, alone.
        is_reference: Whether it is the game's own, such as the share of a vote's seats. That is
            never shown as fractions.
        is_drawn: Whether a chart has bars for it.
        standing: The payoff's place in the core, which is shown below it.
        only_rounding: Whether rounding could explain why it is outside.
    """

    heading: str
    numbers: Vector
    places: int | None = None
    least_places: int = 2
    is_main: bool = False
    is_own: bool = False
    is_reference: bool = False
    is_drawn: bool = True
    standing: CoreClaim | None = None
    only_rounding: bool = False

    def decimals(self) -> list[str]:
        """With all the digits that a spreadsheet keeps."""
        if self.places is None:
            return list(map(full_decimal, self.numbers))
        return [fixed_text(number, self.places) for number in self.numbers]


def full_decimal(number: Fraction) -> str:
    return decimal_text(number, _FLOAT_DIGITS)


@dataclass(frozen=True)
class ShareTable:
    """A row for each player of the game."""

    game: Game
    columns: tuple[ShareColumn, ...]

    @classmethod
    def of_payoff(cls, game: Game, payoff: Vector, places: int | None = None) -> Self:
        """The shares; in a cost game, between what each member pays alone and what each saves."""
        if game.kind == "profit" or not (own := own_columns(game, places)):
            heading = "share" if game.kind == "profit" else "bill"
            return cls.around(game, payoff, ShareColumn(heading, payoff, places, is_main=True))
        (alone,) = own
        savings = tuple(map(sub, alone.numbers, payoff))
        bill = ShareColumn("bill", payoff, places, is_main=True)
        saving = ShareColumn("saving", savings, places, is_drawn=False)
        return cls.around(game, payoff, alone, bill, saving)

    @classmethod
    def around(cls, game: Game, payoff: Vector, *columns: ShareColumn) -> Self:
        """Columns about a payoff, with those that the game sets beside any payoff.

        With types of players they are about one member, between the type's count and its total.
        """
        if (totals := game.coalitions.type_totals(payoff)) is not None:
            counts = ShareColumn("count", tuple(map(Fraction, game.counts)), 0, is_drawn=False)
            columns = (counts, *columns, ShareColumn("total", totals, is_drawn=False))
        return cls(game, (*columns, *reference_columns(game)))

    @classmethod
    def side_by_side(cls, game: Game, columns: Iterable[ShareColumn]) -> Self:
        """Several payoffs, after what each player has alone."""
        return cls(game, (*own_columns(game), *columns, *reference_columns(game)))

    def with_columns(self, *more: ShareColumn) -> Self:
        return replace(self, columns=self.columns + more)

    def texts(self) -> list[tuple[ShareColumn, list[str]]]:
        """The columns as people read them. The main one may be followed by its other notation."""
        in_decimals = Notation.of(self.game).in_decimals
        shown = []
        for column in self.columns:
            numbers = column.numbers
            if column.places is not None:
                shown.append((column, column.decimals()))
            elif column.is_reference:
                shown.append((column, list(map(amount_text, numbers))))
            elif in_decimals or not (column.is_main or suit_fractions(numbers)):
                decimals = amount_texts(numbers, places=column.least_places)
                shown.append((column, decimals))
                if column.is_main and are_short(numbers) and _are_inexact(decimals, numbers):
                    shown.append((ShareColumn("exactly", numbers), rational_texts(numbers)))
            else:
                shown.append((column, rational_texts(numbers)))
                are_whole = all(number.denominator == 1 for number in numbers)
                if column.is_main and not (are_whole and self.game.kind == "cost"):
                    shown.append((ShareColumn("decimal", numbers), list(map(amount_text, numbers))))
        return shown

    def tabular(self, whose: Callable[[int], Text], *, in_full: bool = False) -> Tabular:
        """The one layout of the table: a row for each player, then each payoff's place in the core.

        Args:
            whose: Writes the coalition that has the largest excess.
            in_full: Give each number once, with all its digits, as a spreadsheet wants it.
        """
        has_standings = any(column.standing for column in self.columns)
        has_error = any(column.standing and column.standing.within for column in self.columns)
        footer = [row for row in _STANDING_ROWS if has_error or row != _ERROR_ROW]
        footer = footer if has_standings else []
        labels: list[Text] = [*map(Name, self.game.players), *footer]
        columns = [Column(self.game.coalitions.wording.player, labels, flush_left=True)]
        shown = [(each, each.decimals()) for each in self.columns] if in_full else self.texts()
        for column, texts in shown:
            cells: list[Text] = [Numeral(text, column.places) for text in texts]
            if place := column.standing:
                cells.append(UP_TO_ROUNDING if column.only_rounding else _YES_NO[place.in_core])
                if has_error:
                    cells.append(_YES_NO[place.within_error])
                if place.excess is not None:
                    write = full_decimal if in_full else Notation.of(self.game).brief
                    excess = Numeral(write(place.excess))
                    cells.append(("at least ", excess) if place.may_understate else excess)
                    cells.append(whose(place.coalitions[0]))
            cells += [""] * (len(labels) - len(cells))
            columns.append(Column(Plain(column.heading), cells))
        return Tabular(columns, len(footer))

    def on_screen(self) -> Tabular:
        """With coalitions in the short form that suits a terminal."""
        return self.tabular(lambda coalition: Plain(self.game.coalition_text(coalition)))

    def to_pandas(self) -> "pandas.DataFrame":
        try:
            import pandas
        except ImportError as error:
            raise InputError("to_pandas needs pandas: pip install pandas") from error
        columns = {column.heading: list(map(_float, column.numbers)) for column in self.columns}
        return pandas.DataFrame(
            columns, index=pandas.Index(self.game.players, name=self.game.coalitions.wording.player)
        )


def reference_columns(game: Game) -> list[ShareColumn]:
    """Those that the type of game asks for, such as each player's share of a vote's seats."""
    shares = game.characteristic.reference_shares()
    return [ShareColumn(heading, each, is_reference=True) for heading, each in shares.items()]


def own_columns(game: Game, places: int | None = None) -> list[ShareColumn]:
    """What each player has, or pays, alone. A restricted game may not say."""
    own = game.own_values()
    if places is not None:
        own = tuple(nearest(value, places) for value in own)
    heading = "cost alone" if game.kind == "cost" else "alone"
    return [ShareColumn(heading, own, places, is_own=True, is_drawn=any(own))] if own else []


def _are_inexact(decimals: Sequence[str], numbers: Vector) -> bool:
    return tuple(map(Fraction, decimals)) != numbers


def _float(number: Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        return float(full_decimal(number))
