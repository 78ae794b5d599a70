"""A claimed payoff, and how far its printed digits allow it to be from the truth."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, as_list, leading_place, to_flag, to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.constraints import by_player
from exactnuc.games.game import Game

# Each is a multiple of the scale.
NOISE = Fraction(1, 10**9)
FLOAT_NOISE = Fraction(1, 10**6)
CAP = Fraction(2, 100)
NEAREST_CAP = Fraction(5, 100)

_CENTS = -2  # a decimal place, as a power of 10
_R_DIGITS = 7  # R prints this many, so a share of a million or more looks whole


def half_unit(place: int) -> Fraction:
    """Half of 10^place."""
    return Fraction(10) ** place / 2


def scale_of(game: Game, answer: Vector) -> Fraction:
    """The largest share in size, or the game's largest value if every share is 0."""
    return max(map(abs, answer)) or game.characteristic.magnitude()


@dataclass(frozen=True)
class Digits:
    """The finest decimal place in a vector, as a power of 10, and the most significant digits."""

    place: int
    significant: int

    @classmethod
    def of(cls, printed: Sequence[Decimal]) -> "Digits":
        return cls(
            min(int(number.as_tuple().exponent) for number in printed),
            max(len(number.as_tuple().digits) if number else 0 for number in printed),
        )

    def rounding(self, share: Fraction) -> Fraction:
        """The most that printing to either precision can have moved this share."""
        if not share or not self.significant:
            return half_unit(self.place)
        return half_unit(max(self.place, leading_place(share) - self.significant + 1))


@dataclass(frozen=True)
class Allowance:
    """The error allowed in each share, and where the largest comes from, in words."""

    tolerances: Vector
    basis: str

    def covers(self, shares: Vector, answer: Vector) -> bool:
        return all(
            abs(share - true) <= tolerance
            for share, true, tolerance in zip(shares, answer, self.tolerances, strict=True)
        )


@dataclass(frozen=True)
class ClaimedPayoff:
    """The shares, with all that decides their tolerance."""

    shares: Vector
    digits: Digits | None  # None unless some share is a printed decimal
    floats: frozenset[Fraction]  # the shares that came as floats
    given_tolerance: Fraction | None
    has_whole_millions: bool = False  # only whole numbers, and one of seven digits or more
    declared_floats: bool = False
    # The last printed place of each share, or None for a fraction. Empty if any is a float.
    places: tuple[int | None, ...] = ()

    @classmethod
    def read(
        cls,
        payoff: object,
        players: tuple[str, ...],
        tolerance: object = None,
        as_floats: object = False,
        place: str = "the payoff",
    ) -> "ClaimedPayoff":
        if isinstance(payoff, Iterator):
            payoff = list(payoff)
        shares = by_player(payoff, players, place)
        given = to_tolerance(tolerance)
        if to_flag(as_floats, "floats"):
            refuse_floats_with(given)
            return cls(shares, None, frozenset(shares), None, declared_floats=True)
        entries = payoff.values() if isinstance(payoff, Mapping) else as_list(payoff, "payoff")
        texts, floats = [], set()
        for entry in entries:
            if isinstance(entry, numbers.Integral):
                texts.append(str(Decimal(int(entry))))
            elif isinstance(entry, str | Decimal):
                texts.append(str(entry).replace("\N{MINUS SIGN}", "-"))
            elif not isinstance(entry, numbers.Rational):
                floats.add(to_rational(entry, "payoff"))
        digits = None
        if any(mark in text for text in texts for mark in ".eE"):
            digits = Digits.of([Decimal(text) for text in texts if "/" not in text])
        are_whole = digits is None and sum("/" not in text for text in texts) == len(shares)
        has_whole_millions = are_whole and max(map(abs, shares)) >= 10 ** (_R_DIGITS - 1)
        places = () if floats else _printed_places(payoff, list(entries), players)
        return cls(shares, digits, frozenset(floats), given, has_whole_millions, places=places)

    @property
    def claims_to_be_exact(self) -> bool:
        return self.digits is None and not self.floats and not self.has_whole_millions

    def tolerances(self, scale: Fraction) -> Vector:
        """How far each share may be from that of an answer of this scale."""
        if self.given_tolerance is not None:
            return (self.given_tolerance,) * len(self.shares)
        return tuple(min(self._justified(share, scale), CAP * scale) for share in self.shares)

    def _justified(self, share: Fraction, scale: Fraction) -> Fraction:
        if self.claims_to_be_exact:
            return Fraction(0)
        if self.has_whole_millions:
            return half_unit(min(0, leading_place(share) - _R_DIGITS + 1)) if share else Fraction(0)
        if self.digits is None or share in self.floats:
            return FLOAT_NOISE * scale
        return max(self.digits.rounding(share), NOISE * scale)

    def _basis(self, scale: Fraction) -> str:
        """Where the largest tolerance comes from, in words."""
        if self.given_tolerance is not None:
            return "as given"
        if self.claims_to_be_exact:
            if any(place is not None for place in self.places):
                return "whole numbers pass only if each is the nearest, and within 5% of the scale"
            return "fractions claim to be exact"
        if self.has_whole_millions and CAP * scale >= half_unit(0):
            return "half a unit, as a print of seven digits shows no decimals from a million up"
        if self.has_whole_millions:
            return "the cap, 2% of the scale"
        largest = max(self.tolerances(scale))
        if self.digits is None or (self.floats and largest == FLOAT_NOISE * scale):
            return "1e-6 of the scale, as floats have no printed digits"
        if largest == CAP * scale:
            return "the cap, 2% of the scale"
        if largest == NOISE * scale:
            return "1e-9 of the scale"
        if largest == half_unit(self.digits.place):
            return "half a unit in the last printed place"
        return f"half a unit in the last of {counted(self.digits.significant, 'significant digit')}"

    def allowance(self, scale: Fraction) -> Allowance:
        return Allowance(self.tolerances(scale), self._basis(scale))

    def allowance_for(self, game: Game, answer: Vector) -> Allowance:
        """What the digits allow, unless the shares pass only as a bill, or as the nearest."""
        scale = scale_of(game, answer)
        usual = self.allowance(scale)
        if usual.covers(self.shares, answer):
            return usual
        if bill := self._as_bill(game, answer, scale):
            return bill
        nearest = self.as_nearest(scale)
        return nearest if nearest and nearest.covers(self.shares, answer) else usual

    def as_nearest(self, scale: Fraction) -> Allowance | None:
        """What passes if every share is the nearest to the true one at its own printed place.

        None for floats, and where a tolerance is given.
        """
        if self.given_tolerance is not None or not self.places:
            return None
        tolerances = tuple(
            Fraction(0) if place is None else min(half_unit(place), NEAREST_CAP * scale)
            for place in self.places
        )
        return Allowance(
            tolerances, "each share is the nearest at its printed place, within 5% of the scale"
        )

    def _as_bill(self, game: Game, answer: Vector, scale: Fraction) -> Allowance | None:
        """A bill adds up, so it may have to round a share the far way, but never by a whole cent.

        Every solver's answer adds up too, so digits coarser than cents earn nothing by it.
        """
        if self.given_tolerance is not None or self.floats:
            return None
        if self.digits is None or self.digits.place > _CENTS:
            return None
        unit = Fraction(10) ** self.digits.place
        errors = [share - true for share, true in zip(self.shares, answer, strict=True)]
        largest = max(abs(error) for error in errors)
        is_in_units = all((share / unit).denominator == 1 for share in self.shares)
        # The total itself may have more decimals.
        adds_up = abs(game.coalitions.whole(errors)) < unit / 2
        if not (is_in_units and adds_up and largest < unit and largest <= CAP * scale):
            return None
        return Allowance(
            (min(unit, CAP * scale),) * len(errors),
            "the shares add up, and each is rounded up or down in the last printed place",
        )

    def fits(self, game: Game, answer: Vector) -> bool:
        """Whether the shares would pass an audit if this were the true answer."""
        return self.allowance_for(game, answer).covers(self.shares, answer)


def _printed_places(
    payoff: Any, entries: Sequence[object], players: tuple[str, ...]
) -> tuple[int | None, ...]:
    """The last printed place of each player's share, as a power of 10; None for a fraction."""

    def place(entry: object) -> int | None:
        if isinstance(entry, numbers.Integral):
            return 0
        if not isinstance(entry, str | Decimal) or "/" in str(entry):
            return None
        return int(Decimal(str(entry).replace("\N{MINUS SIGN}", "-")).as_tuple().exponent)

    # The entries' numbers, in the same container, are put in the players' order as the shares are.
    numbered: object = range(len(entries))
    if isinstance(payoff, Mapping):
        numbered = {name: number for number, name in enumerate(payoff)}
    elif hasattr(payoff, "to_dict"):  # a pandas Series
        numbered = type(payoff)(numbered, index=payoff.index)
    return tuple(place(entries[int(k)]) for k in by_player(numbered, players, "the payoff"))


def refuse_floats_with(tolerance: Fraction | None) -> None:
    if tolerance is not None:
        raise InputError(
            "--floats and --tolerance (floats= and tolerance= in Python) exclude each other"
        )


def to_tolerance(tolerance: object) -> Fraction | None:
    if tolerance is None:
        return None
    amount = to_rational(tolerance, "the tolerance")
    if amount < 0:
        raise InputError(f"the tolerance must be 0 or more, not {quoted(tolerance)}")
    return amount
