"""A game written as JSON, as CSV, or as a list in any order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from exactnuc import progress
from exactnuc.certificate import json_text
from exactnuc.errors import InputError, LimitError
from exactnuc.exact.rationals import rational_text
from exactnuc.formats.forms import FORMS
from exactnuc.games.coalitions import grand_coalition
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.orders import listed_coalitions, order_choices, require_order
from exactnuc.games.players import player_names
from exactnuc.games.table.storage import Table
from exactnuc.text import quoted

if TYPE_CHECKING:
    from exactnuc.families import Family

MAX_ENUMERATED_PLAYERS = 20

_BATCH = 1 << 12


def game_pieces(game: Game | Family, form: str, order: str | None = None) -> Iterable[str]:
    """The text, piece by piece. What a form cannot hold is refused before the first."""
    if form not in FORMS:
        raise InputError(f"the form is {quoted(form)}, not one of {', '.join(FORMS)}")
    output = FORMS[form]
    if isinstance(game, Game) and not output.keeps_description:
        game.refuse_counts(f"the form {form}")
    if order is None and output.default_order is None:
        raise InputError(f"a list needs its order, --to-order:\n{order_choices(len(game.players))}")
    if order is not None:
        require_order(order)
    if not isinstance(game, Game) and not output.keeps_description:
        raise InputError(f"{form} cannot hold a family of games; use json")
    if not isinstance(game, Game) or (
        output.keeps_description and not isinstance(game.characteristic, Table)
    ):
        if order is not None:
            raise InputError("--to-order has no meaning here: json keeps this game as described")
        return [json_text(_description(game))]
    if game.constraints and not output.holds_constraints:
        raise InputError(f"{form} cannot hold the game's constraints; use json")
    limit = output.max_players if isinstance(game.characteristic, Table) else MAX_ENUMERATED_PLAYERS
    limit = min(limit, output.max_players)
    if len(game.players) > limit:
        raise LimitError(
            f"this game can be written as {form} up to {limit} players; it has {len(game.players)}"
        )
    write: Callable[..., Iterable[str]] = resolve_name(f"exactnuc.formats.writers.{output.writer}")
    return write(game, order or output.default_order)


def left_out(game: Game | Family, form: str) -> str:
    """What a list drops of the game, in words; empty if nothing."""
    lost = []
    if not FORMS[form].holds_names and game.players != player_names(None, len(game.players)):
        lost.append("the players' names")
    if not FORMS[form].holds_kind and game.kind == "cost":
        lost.append("the fact that the values are costs")
    return " or ".join(lost)


def _description(game: Game | Family) -> dict[str, object]:
    if isinstance(game, Game):
        return describe(game)
    from exactnuc.games.parametric.description import describe_family

    return describe_family(game)


def values_in_order(game: Game, order: str) -> Iterator[Fraction]:
    """The 2^n − 1 values."""
    if order == "binary" and isinstance(game.characteristic, Table):
        return game.characteristic.values()
    return map(game.characteristic.value, map(int, listed_coalitions(order, len(game.players))))


def exact_text(number: Fraction, places: int = 30) -> str:
    """A decimal where one of at most `places` places is exact, and else a fraction.

    >>> exact_text(Fraction(63, 8)), exact_text(Fraction(1, 3))
    ('7.875', '1/3')
    """
    if number.denominator == 1 or 10**places % number.denominator:
        return rational_text(number)
    digits = Decimal(number.numerator * 10**places // number.denominator).as_tuple()
    return f"{Decimal((digits.sign, digits.digits, -places)):f}".rstrip("0")


def batches(game: Game, order: str, size: int = _BATCH) -> Iterator[list[Fraction]]:
    values = values_in_order(game, order)
    done, total = 0, grand_coalition(len(game.players))
    while batch := list(islice(values, size)):
        done += len(batch)
        if done % _BATCH == 0 or done == total:
            progress.report("Writing", done, total)
        yield batch
