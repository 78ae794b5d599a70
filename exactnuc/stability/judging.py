"""core, as users call it."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction

from exactnuc import display
from exactnuc.api import Payoff
from exactnuc.auditing.tolerances import ClaimedPayoff
from exactnuc.certificate import Certificate
from exactnuc.claims.core import CoreClaim, CoreVerdict
from exactnuc.errors import InputError
from exactnuc.exact.rationals import Vector
from exactnuc.games.game import Game, not_a_game
from exactnuc.results import named
from exactnuc.solver.core import find_least_core, place_in_core
from exactnuc.stability.near_misses import core_payoff_near
from exactnuc.stability.views import core_view


@dataclass(frozen=True, eq=False)
class CoreResult:
    """A verdict on the core, with its evidence. It is true if that is "non-empty" or "inside".

    Attributes:
        verdict: "non-empty" or "empty" for a game; "inside" or "outside" for a payoff.
        payoff: The payoff given; or else one in the least core, and so in any core there is.
        least_core_value: For a game, the least largest excess of an efficient payoff. It is None
            for a payoff, and for one player.
        largest_excess: The most that a coalition other than N gains by leaving; None for one
            player.
        coalitions: For a payoff, a coalition that gains that much. For a game, a balanced
            collection of them.
        weights: For a game, the weights that balance the coalitions.
        nearby: For a payoff that is outside by no more than its rounding, a payoff inside of which
            it may be the rounding. Otherwise None.
        game: The game.
        certificate: The proof.
    """

    verdict: CoreVerdict
    payoff: Vector
    least_core_value: Fraction | None
    largest_excess: Fraction | None
    coalitions: tuple[tuple[str, ...], ...]
    weights: Vector | None
    nearby: Vector | None
    game: Game = field(repr=False)
    certificate: Certificate = field(repr=False)
    claim: CoreClaim = field(repr=False)

    def __bool__(self) -> bool:
        return self.verdict in ("non-empty", "inside")

    @property
    def shares(self) -> dict[str, Fraction]:
        """The payoff, by player's name."""
        return dict(zip(self.game.players, self.payoff, strict=True))

    def view(self) -> display.View:
        return core_view(self.claim, self.nearby is not None, bool(self.game.constraints))

    def __str__(self) -> str:
        return display.as_text(self.view())

    def _repr_html_(self) -> str:
        return display.as_html(self.view())


def core(
    game: Game,
    payoff: Payoff | None = None,
    *,
    check: bool = True,
    executor: Executor | None = None,
) -> CoreResult:
    """Prove whether the core is empty, or whether a payoff, exactly as given, lies in it.

    The core is that of the values alone: the game's constraints are left out. The payoff and the
    options are those of `verify`.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> majority = Game.voting([1, 1, 1], 2)
    >>> core(majority).verdict, core(majority).least_core_value
    ('empty', Fraction(1, 3))
    >>> core(majority, [0.5, 0.25, 0.25]).coalitions
    (('2', '3'),)
    """
    require_single_game(game, "core")
    if payoff is None:
        claim = find_least_core(game, executor)
        return core_result_of(game, claim, claim.released(check))
    claimed = ClaimedPayoff.read(payoff, game.players)
    claim = place_in_core(game, claimed.shares, executor)
    certificate = claim.released(check)
    nearby = None if claim.in_core else core_payoff_near(claim, claimed, check, executor)
    return core_result_of(game, claim, certificate, nearby)


def core_result_of(
    game: Game, claim: CoreClaim, certificate: Certificate, nearby: Vector | None = None
) -> CoreResult:
    return CoreResult(
        verdict=claim.verdict,
        payoff=claim.payoff,
        least_core_value=None if claim.weights is None else claim.excess,
        largest_excess=claim.excess,
        coalitions=named(claim.coalitions, game),
        weights=claim.weights,
        nearby=nearby,
        game=game,
        certificate=certificate,
        claim=claim,
    )


def require_single_game(game: object, job: str) -> Game:
    if isinstance(game, Game):
        return game
    from exactnuc.families import Family

    if not isinstance(game, Family):
        raise not_a_game(game)
    raise InputError(f"{job} takes one game, not a family of games; give its parameters values")
