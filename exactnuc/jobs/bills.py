"""A bill: shares that are rounded and still add up, with their proved place in the core."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from exactnuc.base.document import Document
from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.core import CoreClaim
from exactnuc.display.notation import fixed_text
from exactnuc.display.rounding import kept_equals, largest_remainder, split_equals, to_places
from exactnuc.display.screen import Viewable
from exactnuc.display.sentences import nobody_leaves, who_leaves
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.coalitions import Capability
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.noise import StatedError
from exactnuc.jobs.noise import is_within_rounding, warn_of_rounded_misses
from exactnuc.solver.core import find_least_core, place_in_core, with_error
from exactnuc.solver.stable_bill import unblocked_rounding

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Bill(Mapping[str, Decimal], Viewable):
    """Rounded shares that add up to v(N) rounded. It maps each player's name to a `Decimal`.

    Attributes:
        payoff: The rounded shares, each less than one unit from the exact one.
        exact: The shares before rounding.
        places: The number of decimal places.
        in_core: Whether the bill is in the core. It cannot be if v(N) itself needs rounding.
        blocked_by: The coalition that gains most by leaving the bill. It is None if none gains, or
            if the game is too large to search, and its core is proved empty instead.
        unequal: Each group of players whose exact shares are equal, and whose bills are not.
        game: The game.
        certificate: The proof of `in_core` and `blocked_by`.
    """

    payoff: Vector
    exact: Vector
    places: int
    in_core: bool
    blocked_by: tuple[str, ...] | None
    unequal: tuple[tuple[str, ...], ...]
    game: Game
    certificate: Certificate
    place: CoreClaim | None = field(repr=False)

    def __getitem__(self, player: str) -> Decimal:
        if player not in self.game.players:
            raise KeyError(player)
        return Decimal(fixed_text(self.payoff[self.game.players.index(player)], self.places))

    def __iter__(self) -> Iterator[str]:
        return iter(self.game.players)

    def __len__(self) -> int:
        return len(self.game.players)

    def share_table(self) -> ShareTable:
        unrounded = ShareColumn(
            "unrounded", self.exact, least_places=self.places + 2, is_drawn=False
        )
        return ShareTable.of_payoff(self.game, self.payoff, self.places).with_columns(unrounded)

    def to_pandas(self) -> "pandas.DataFrame":
        """The table that `print` shows, as floats, with the players as its index."""
        return self.share_table().to_pandas()

    def notes(self) -> list[str]:
        return [*self.rounding_notes(), _standing(self)]

    def rounding_notes(self) -> list[str]:
        names = dict(zip(self.game.players, name_texts(self.game.players), strict=True))
        unit = fixed_text(Fraction(10) ** -self.places, self.places)
        notes, treated = [], "had to be treated"
        if self.payoff != largest_remainder(self.exact, self.places):
            notes = [
                "The bill departs from the largest remainders, so that no coalition blocks it."
            ]
            treated = "are treated"  # the search for that bill is bounded
        notes += [
            f"{coalition_text(map(names.__getitem__, group))} have equal shares, but {treated} "
            f"differently, by {unit}."
            for group in self.unequal
        ]
        for number, constraint in enumerate(self.game.constraints, 1):
            if _meets(self.exact, constraint) and not _meets(self.payoff, constraint):
                notes.append(f"Rounding breaks constraint {number}.")
        return notes

    def view(self) -> Document:
        headline = f"The bill adds up to {fixed_text(sum(self.payoff, Fraction(0)), self.places)}."
        return Document.of_verdict(
            True, headline, "", [self.share_table().on_screen()], self.notes()
        )

    def __repr__(self) -> str:
        return f"<Bill: {dict(self)}>"


def bill_for(
    game: Game, shares: Vector, places: object, check: bool, error: StatedError | None = None
) -> Bill:
    """Round the shares to so many decimal places, and prove where the bill stands in the core.

    The largest remainders go up, unless a coalition blocks that bill and not some other.
    """
    game.coalitions.require(Capability.SINGLE_PLAYERS, "rounding to a bill")
    decimals = to_places(places)
    if sum(shares) != game.grand_value:
        raise InputError("these shares do not add up to v(N), so they make no bill")
    rounded = largest_remainder(shares, decimals)
    claim = _standing_claim(game, rounded)
    if claim.is_blocked and claim.weights is None:
        unit, equals = Fraction(10) ** -decimals, kept_equals(shares, rounded)
        if unblocked := unblocked_rounding(
            game, shares, unit, rounded, claim.coalitions[0], equals
        ):
            rounded, claim = unblocked, place_in_core(game, unblocked)
    if error is not None:
        claim = with_error(claim, error)
    place = claim if claim.weights is None else None
    if error is None and place and place.is_blocked and is_within_rounding(place):
        warn_of_rounded_misses({"the bill": place}, "core")
    blocker = place.coalitions[0] if place and place.is_blocked else None
    groups = split_equals(shares, rounded)
    return Bill(
        payoff=rounded,
        exact=shares,
        places=decimals,
        in_core=claim.in_core,
        blocked_by=None if blocker is None else tuple(picked(blocker, game.players)),
        unequal=tuple(tuple(game.players[player] for player in group) for group in groups),
        game=game,
        certificate=claim.released(check),
        place=place,
    )


def _standing_claim(game: Game, bill: Vector) -> CoreClaim:
    """The bill's place in the core; or, in a game too large to search, that the core is empty."""
    try:
        return place_in_core(game, bill)
    except LimitError as limit:
        with suppress(LimitError):
            if (least_core := find_least_core(game)).is_blocked:
                return least_core
        raise LimitError(f"a bill's place in the core must be proved, but {limit}") from limit


def _meets(payoff: Vector, constraint: Constraint) -> bool:
    gap = dot(constraint.coefficients, payoff) - constraint.value
    return {">=": gap >= 0, "<=": gap <= 0, "=": gap == 0}[constraint.relation]


def _standing(bill: Bill) -> str:
    if (claim := bill.place) is None:
        return "The bill is not in the core, which is empty."
    if claim.in_core:
        return bill.game.coalitions.wording.qualified("The bill is in the core.")
    if claim.is_blocked:
        return f"The bill is not in the core. {who_leaves(claim)}"
    return f"{nobody_leaves(bill.game)}: the bill is in the core but for its rounded total."
