"""core: whether the core is empty, or holds a payoff. The job, its result and its view."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction

from exactnuc.base.document import Document, Tabular
from exactnuc.base.exact.rationals import Number, Vector, dot, rational_text, rational_texts
from exactnuc.base.progress import Listener, showing
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.core import CoreClaim, CoreVerdict, WithinError
from exactnuc.display.notation import Notation, amount_text
from exactnuc.display.screen import Viewable
from exactnuc.display.sentences import SHOWN_COALITIONS, nobody_leaves, who_leaves, wrong_sum
from exactnuc.display.shares import ShareTable
from exactnuc.games.game import Game
from exactnuc.games.noise import StatedError
from exactnuc.jobs.arguments import Payoff, require_one_game
from exactnuc.jobs.noise import (
    is_within_rounding,
    stable_neighbour,
    warn_if_empty_by_rounding,
    warn_of_rounded_misses,
)
from exactnuc.jobs.tolerances import ClaimedPayoff
from exactnuc.solver.core import find_least_core, place_in_core, with_error

_WITHOUT_CONSTRAINTS = "The core is that of the values alone: the constraints are left out."
_MOST_ROWS = 30
_LONGEST_WEIGHT = 25  # characters


@dataclass(frozen=True, eq=False)
class CoreResult(Viewable):
    """A verdict on the core, with its evidence. It is true if that is "non-empty" or "inside".

    Attributes:
        verdict: "non-empty" or "empty" for a game; "inside" or "outside" for a payoff. With an
            error, a game's verdict holds for every game within it, or is "undecided". All else
            but `within_error` is about the values as given.
        payoff: The payoff given; or else one in the least core, and so in any core there is.
        least_core_value: For a game, the least largest excess of an efficient payoff. It is None
            for a payoff, and for one player.
        largest_excess: The most that a coalition other than N gains by leaving; None for one
            player. Outside the core of a partition game too large to list, it is the most that a
            listed coalition gains.
        coalitions: For a payoff, a coalition that gains that much. For a game, a balanced
            collection of them.
        weights: For a game, the weights that balance the coalitions.
        nearby: For a payoff that is outside by no more than its rounding, a payoff inside of which
            it may be the rounding. Otherwise None.
        only_rounding: Whether the payoff is outside by no more than its own rounding, or that of
            the values.
        within_error: For a payoff and an error, whether the core of some game within the error
            holds the payoff. Otherwise None.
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
    only_rounding: bool = False
    within_error: bool | None = None

    def __bool__(self) -> bool:
        return self.verdict in ("non-empty", "inside")

    @property
    def shares(self) -> dict[str, Fraction]:
        """The payoff, by player's name."""
        return dict(zip(self.game.players, self.payoff, strict=True))

    def view(self) -> Document:
        notes = [_WITHOUT_CONSTRAINTS] if self.game.constraints else []
        if self.claim.weights is None:
            return _payoff_view(self.claim, self.nearby is not None, notes)
        if self.claim.within is None:
            return _game_view(self.claim, notes)
        return _error_view(self.claim, self.claim.within, notes)


def core(
    game: Game,
    payoff: Payoff | None = None,
    *,
    error: Number | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> CoreResult:
    """Prove whether the core is empty, or whether a payoff, exactly as given, lies in it.

    The core is that of the values alone: the game's constraints are left out. The payoff and the
    other options are those of `verify`.

    `error` says that each value may be off by that much, or by a percentage of itself, such as
    "1%". The verdict on a game is then "non-empty" or "empty" for every game within the error, or
    else "undecided". With no error, a "no" that rounding could explain raises a warning.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> majority = Game.voting([1, 1, 1], 2)
    >>> core(majority).verdict, core(majority).least_core_value
    ('empty', Fraction(1, 3))
    >>> core(majority, [0.5, 0.25, 0.25]).coalitions
    (('2', '3'),)
    >>> pairs = Game.from_values([0, 0, 0, 60, 60, 60, 100], order="size")
    >>> core(pairs, error=4).verdict, core(pairs, error=4.1).verdict
    ('non-empty', 'undecided')
    """
    with showing(progress):
        stated = StatedError.given(error, require_one_game(game, "core"))
        claimed = None if payoff is None else ClaimedPayoff.read(payoff, game.players)
        if claimed is None:
            claim = find_least_core(game, executor)
        else:
            claim = place_in_core(game, claimed.shares, executor)
        if stated is not None:
            claim = with_error(claim, stated)
        certificate = claim.released(check)
        nearby, only_rounding = None, False
        if claimed is not None and not claim.in_core:
            if neighbour := stable_neighbour(claim, claimed, executor):
                neighbour.released(check)
                nearby = neighbour.payoff if neighbour.in_core else None
            only_rounding = neighbour is not None or is_within_rounding(claim)
        if stated is None and only_rounding:
            warn_of_rounded_misses({"the payoff": claim}, "core")
        elif stated is None:
            warn_if_empty_by_rounding(claim)
        return CoreResult(
            verdict=claim.verdict,
            payoff=claim.payoff,
            least_core_value=None if claim.weights is None else claim.excess,
            largest_excess=claim.excess,
            coalitions=game.named(claim.coalitions),
            weights=claim.weights,
            nearby=nearby,
            game=game,
            certificate=certificate,
            claim=claim,
            only_rounding=only_rounding,
            within_error=claim.within_error,
        )


def _said(claim: CoreClaim, verdict: str) -> str:
    return claim.game.coalitions.wording.qualified(verdict)


def _payoff_view(claim: CoreClaim, is_near_miss: bool, notes: list[str]) -> Document:
    if claim.within is not None and not claim.in_core:
        side, games = ("within", "some") if claim.within_error else ("beyond", "no")
        notes.insert(
            0,
            f"The miss is {side} the error: the payoff is in the core of {games} game whose values "
            f"are each within {claim.within.error} of these.",
        )
    if is_near_miss:
        notes.insert(
            0, "The miss is no more than rounding: a payoff in the core rounds to this one."
        )
    if not claim.in_core:
        headline = _said(claim, "Outside: the payoff is not in the core.")
        blocked = who_leaves(claim) if claim.is_blocked else ""
        reason = f"{wrong_sum(claim.game, claim.payoff)} {blocked}".strip()
        return Document.of_verdict(False, headline, reason, [_shares(claim)], notes)
    reason = ""
    if claim.excess is not None:
        whose = claim.game.coalition_text(claim.coalitions[0])
        excess = Notation.of(claim.game).in_full(claim.excess)
        reason = (
            f"{nobody_leaves(claim.game)}. Apart from the grand coalition, the largest excess is "
            f"{excess}, that of {whose}."
        )
    return Document.of_verdict(
        True, _said(claim, "Inside: the payoff is in the core."), reason, [_shares(claim)], notes
    )


def _shares(claim: CoreClaim) -> Tabular:
    return ShareTable.of_payoff(claim.game, claim.payoff).on_screen()


def _game_view(claim: CoreClaim, notes: list[str]) -> Document:
    game, notation = claim.game, Notation.of(claim.game)
    if claim.excess is None:
        note = "One player has no coalition to leave for, and so no least-core value."
        return Document.of_verdict(
            True,
            _said(claim, "Non-empty: this payoff is in the core."),
            "",
            [_shares(claim)],
            [note, *notes],
        )
    values = [game.characteristic.value(coalition) for coalition in claim.coalitions]
    weights = claim.weights or ()
    notes = [f"The least-core value is {notation.in_full(claim.excess)}.", *notes]
    if claim.in_core:
        return Document.of_verdict(
            True,
            _said(claim, "Non-empty: this payoff is in the core."),
            "",
            [_shares(claim)],
            notes,
        )
    asked, total = notation.apart(dot(weights, values), claim.total)
    reason = f"This balanced collection asks for {asked}, and there is only {total} to share."
    if game.kind == "cost":
        reason = f"This balanced collection will pay only {asked}, and the whole costs {total}."
    return Document.of_verdict(
        False, _said(claim, "Empty: no payoff is in the core."), reason, [_collection(claim)], notes
    )


def _error_view(claim: CoreClaim, within: WithinError, notes: list[str]) -> Document:
    """The verdict on all the games within the error, above the facts of the game as given."""
    games = f"whose values are each within {within.error} of these"
    answer, headline = {
        "non-empty": (True, f"Non-empty: every game {games} has a payoff in its core."),
        "empty": (False, f"Empty: no game {games} has a payoff in its core."),
        "undecided": (None, f"Undecided: some games {games} have an empty core, and some do not."),
    }[within.verdict]
    state = "holds this payoff" if claim.in_core else "is empty, and this payoff comes closest"
    reason = f"With the values exactly as given, the core {state}."
    if claim.excess is not None:
        value = Notation.of(claim.game).in_full(claim.excess)
        notes = [f"The least-core value of the values as given is {value}.", *notes]
    return Document.of_verdict(answer, _said(claim, headline), reason, [_shares(claim)], notes)


def _collection(claim: CoreClaim) -> Tabular:
    """A long one is left to the JSON and the certificate."""
    game, notation, weights = claim.game, Notation.of(claim.game), claim.weights or ()
    is_long = len(weights) > _MOST_ROWS
    coalitions = claim.coalitions[:SHOWN_COALITIONS] if is_long else claim.coalitions
    in_full = max(map(len, rational_texts(weights))) <= _LONGEST_WEIGHT
    rows = [
        [
            game.coalition_text(coalition),
            rational_text(weight) if in_full else f"about {amount_text(weight)}",
            notation.text(game.characteristic.value(coalition)),
        ]
        for coalition, weight in zip(coalitions, weights, strict=False)
    ]
    if is_long:
        rows.append([f"and {len(weights) - len(coalitions):,} more", "", ""])
    return Tabular.of_rows(
        ["coalition", "weight", "cost" if game.kind == "cost" else "value"], rows
    )
