"""The table of shares, which the terminal, files, pandas and the bar chart all read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import sub
from typing import TYPE_CHECKING, Self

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
from exactnuc.games.counts.rule import rule_of
from exactnuc.games.game import Game
from exactnuc.games.rules.voting import Voting

if TYPE_CHECKING:
    import pandas

STANDING_ROWS = ("in the core", "largest excess", "whose")
_FLOAT_DIGITS = 17


@dataclass(frozen=True)
class ShareColumn:
    """A number for each player.

    Attributes:
        places: The decimal places that the numbers are rounded to, if they are.
        least_places: The fewest that are shown of numbers that are not rounded.
        is_main: Whether it is the answer, which is shown both exactly and in decimals.
        is_own: Whether it is what each player has, or pays, alone.
        is_seats: Whether it is the share of a vote's seats, which is never shown as fractions.
        is_drawn: Whether a chart has bars for it.
        standing: The payoff's place in the core, which is shown below it.
    """

    heading: str
    numbers: Vector
    places: int | None = None
    least_places: int = 2
    is_main: bool = False
    is_own: bool = False
    is_seats: bool = False
    is_drawn: bool = True
    standing: CoreClaim | None = None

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
        if game.kind == "profit":
            share = ShareColumn("share", payoff, places, is_main=True)
            return cls(game, (share,)).with_types(payoff).with_columns(*seats(game))
        alone = own_column(game, places)
        savings = tuple(map(sub, alone.numbers, payoff))
        bill = ShareColumn("bill", payoff, places, is_main=True)
        saving = ShareColumn("saving", savings, places, is_drawn=False)
        return cls(game, (alone, bill, saving)).with_types(payoff)

    def with_types(self, payoff: Vector) -> Self:
        """With counts, the columns are about one member, between the type's count and its total."""
        if not self.game.has_counts:
            return self
        counts = ShareColumn("count", tuple(map(Fraction, self.game.counts)), 0, is_drawn=False)
        totals = ShareColumn("total", self.game.type_totals(payoff), is_drawn=False)
        return replace(self, columns=(counts, *self.columns, totals))

    def with_columns(self, *more: ShareColumn) -> Self:
        return replace(self, columns=self.columns + more)

    @property
    def has_standings(self) -> bool:
        return any(column.standing for column in self.columns)

    def texts(self) -> list[tuple[ShareColumn, list[str]]]:
        """The columns as people read them. The main one may be followed by its other notation."""
        in_decimals = Notation.of(self.game).in_decimals
        shown = []
        for column in self.columns:
            numbers = column.numbers
            if column.places is not None:
                shown.append((column, column.decimals()))
            elif column.is_seats:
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

    def standing_texts(self, column: ShareColumn) -> list[str]:
        """What stands below a column, but for whose the largest excess is."""
        if (place := column.standing) is None:
            return []
        excess = [] if place.excess is None else [Notation.of(self.game).brief(place.excess)]
        return ["yes" if place.in_core else "no", *excess]

    def to_pandas(self) -> "pandas.DataFrame":
        try:
            import pandas
        except ImportError as error:
            raise InputError("to_pandas needs pandas: pip install pandas") from error
        columns = {column.heading: list(map(_float, column.numbers)) for column in self.columns}
        return pandas.DataFrame(
            columns, index=pandas.Index(self.game.players, name=row_heading(self.game))
        )


def row_heading(game: Game) -> str:
    return "type" if game.has_counts else "player"


def seats(game: Game) -> list[ShareColumn]:
    """Each player's share of the weights, in a vote with one rule; and otherwise no column."""
    vote = rule_of(game.characteristic)
    if not isinstance(vote, Voting) or len(vote.rules) > 1:
        return []
    weights = vote.rules[0].weights
    if not (total := game.coalitions.whole(weights)):
        return []
    shares = tuple(weight / total for weight in weights)
    return [ShareColumn("share of seats", shares, is_seats=True)]


def own_column(game: Game, places: int | None = None) -> ShareColumn:
    """What each player has, or pays, alone."""
    own = game.own_values()
    if places is not None:
        own = tuple(nearest(value, places) for value in own)
    heading = "cost alone" if game.kind == "cost" else "alone"
    return ShareColumn(heading, own, places, is_own=True, is_drawn=any(own))


def _are_inexact(decimals: Sequence[str], numbers: Vector) -> bool:
    return tuple(map(Fraction, decimals)) != numbers


def _float(number: Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        return float(full_decimal(number))
