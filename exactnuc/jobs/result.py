"""Results as users see them. Each is read from the claim that its certificate states."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from exactnuc.base.exact.rationals import Vector
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Verdict, released_together
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Improvement, Infeasibility, ProofStep
from exactnuc.display import views as display
from exactnuc.display.shares import ShareTable
from exactnuc.games.concept import BaseName
from exactnuc.games.game import Game
from exactnuc.jobs.bills import Bill, bill_for
from exactnuc.solver.core import least_core_from

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Step:
    """A level of excess, with the coalitions that the proof keeps from it, by players' names.

    In a game with counts a name reads "67 of Senator", and `profiles` has those numbers.
    """

    excess: Fraction
    coalitions: tuple[tuple[str, ...], ...]
    profiles: tuple[tuple[int, ...], ...] = field(repr=False, default=())


@dataclass(frozen=True)
class Violation:
    """Why a payoff is refuted.

    Attributes:
        reason: "not-efficient", "out-of-bounds", "constraint-broken" or "unbalanced".
        player: The name of the player whose bound is broken.
        constraint: The number, from 1, of the constraint that is broken.
        direction: For "unbalanced", who gains and who pays.
        distance: How far to move in that direction.
        better_payoff: payoff + distance · direction, which is feasible and strictly better.
    """

    reason: Infeasibility | Literal["unbalanced"]
    player: str | None = None
    constraint: int | None = None
    direction: Vector | None = None
    distance: Fraction | None = None
    better_payoff: Vector | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """A verdict on a payoff, with its evidence. It is true exactly if the verdict is "proved".

    Attributes:
        verdict: "proved" or "refuted".
        concept: "nucleolus" or "prenucleolus".
        payoff: The exact shares, in the order of the game's players. With counts, one member's.
        violation: Why the payoff is refuted, or None.
        game: The game.
        steps: The levels that hold, from the largest excess down.
        certificate: The proof or the refutation.
    """

    verdict: Verdict
    concept: BaseName
    payoff: Vector
    violation: Violation | None
    game: Game = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    certificate: Certificate = field(repr=False)
    _claim: NucleolusClaim | None = field(repr=False, default=None)
    _check: bool = field(repr=False, default=True)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def claim(self) -> NucleolusClaim:
        return self._claim or NucleolusClaim.read(self.certificate, self.game)

    @property
    def counts(self) -> tuple[int, ...]:
        """How many players get each share."""
        return self.game.counts

    @property
    def totals(self) -> Vector:
        """What all the members of each type get together."""
        return self.game.type_totals(self.payoff)

    @cached_property
    def least_core_value(self) -> Fraction | None:
        """The least largest excess of an efficient payoff: positive exactly if the core is empty.

        It ignores bounds, constraints and excess weights. It is None for one player. Where this
        result does not show it, the prenucleolus is solved on first use. The checker confirms it.
        """
        least_core = least_core_from(self.claim)
        if self._check:
            least_core.released(check=True)
        return least_core.excess

    @property
    def shares(self) -> dict[str, Fraction]:
        """The payoff, by player's name."""
        return dict(zip(self.game.players, self.payoff, strict=True))

    def share_table(self) -> ShareTable:
        return ShareTable.of_payoff(self.game, self.payoff)

    def to_pandas(self) -> "pandas.DataFrame":
        """The shares as floats, with the players as the index.

        The column is "share", beside a vote's "share of seats". A cost game has
        "cost alone", "bill" and "saving".
        """
        return self.share_table().to_pandas()

    def rounded(self, places: int) -> Bill:
        """The shares to so many decimal places, by largest remainder, so that they still add up.

        >>> from exactnuc import Game, solve
        >>> dict(solve(Game.bankruptcy(100, [100, 100, 100])).rounded(2))
        {'1': Decimal('33.34'), '2': Decimal('33.33'), '3': Decimal('33.33')}
        """
        return bill_for(self.game, self.payoff, places, self._check)

    def __str__(self) -> str:
        return display.as_text(display.payoff_view(self.claim))

    def _repr_html_(self) -> str:
        return display.as_html(display.payoff_view(self.claim))


def result_of(claim: NucleolusClaim, check: bool) -> Result:
    """The way out for a claim: through the checker, unless that is waived."""
    return released_result(claim, claim.released(check), check)


def result_with_least_core(claim: NucleolusClaim, least_core: CoreClaim, check: bool) -> Result:
    """Both go through the checker together, where one search most often serves the two."""
    certificate, _ = released_together([claim, least_core], check)
    return released_result(claim, certificate, check)


def released_result(claim: NucleolusClaim, certificate: Certificate, check: bool) -> Result:
    return Result(
        verdict=claim.verdict,
        concept=claim.concept.base,
        payoff=claim.payoff,
        violation=_violation(claim),
        game=claim.game,
        steps=tuple(_step(step, claim.game) for step in claim.steps),
        certificate=certificate,
        _claim=claim,
        _check=check,
    )


def _step(step: ProofStep[Fraction], game: Game) -> Step:
    return Step(step.excess, named(step.coalitions, game), profiles_of(step.coalitions, game))


def _violation(claim: NucleolusClaim) -> Violation | None:
    fault = claim.fault
    if fault is None:
        return None
    if isinstance(fault, Improvement):
        better = fault.applied_to(claim.payoff)
        return Violation("unbalanced", None, None, fault.direction, fault.distance, better)
    player = None if fault.player is None else claim.game.players[fault.player - 1]
    return Violation(fault.reason, player, fault.constraint)


@dataclass(frozen=True, eq=False)
class Balancedness:
    """Whether a collection is T0-balanced, with the evidence. It is true exactly if it is.

    Attributes:
        verdict: "proved" if it is balanced, and else "refuted".
        weights: Positive weights on the collection, or None.
        t0_weights: Weights ≥ 0 on T0, with which those add up to e(N), or None.
        direction: A y with y(N) = 0, y ≥ 0 on the collection and T0, and y > 0 somewhere on the
            collection; or None.
        certificate: The proof or the refutation.
    """

    verdict: Verdict
    weights: Vector | None
    t0_weights: Vector | None
    direction: Vector | None
    certificate: Certificate = field(repr=False)
    _claim: BalancedClaim | None = field(repr=False, default=None)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def claim(self) -> BalancedClaim:
        return self._claim or BalancedClaim.read(self.certificate)

    def _repr_html_(self) -> str:
        return display.as_html(display.balancedness_view(self.claim))


def balancedness_of(claim: BalancedClaim, check: bool) -> Balancedness:
    is_balanced = claim.direction is None
    return Balancedness(
        verdict=claim.verdict,
        weights=claim.weights if is_balanced else None,
        t0_weights=claim.t0_weights if is_balanced else None,
        direction=claim.direction,
        certificate=claim.released(check),
        _claim=claim,
    )


def profiles_of(coalitions: Iterable[int], game: Game) -> tuple[tuple[int, ...], ...]:
    """Nothing, in a game without counts."""
    return tuple(game.coalitions.vectors(coalitions)) if game.has_counts else ()


def named(coalitions: Iterable[int], game: Game) -> tuple[tuple[str, ...], ...]:
    return tuple(game.coalitions.members(coalition, game.players) for coalition in coalitions)
