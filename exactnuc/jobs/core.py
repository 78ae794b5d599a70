"""core: whether the core is empty, or holds a payoff. The job, its result and its view."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exactnuc.base.document import Document, Tabular
from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector, dot, rational_text, rational_texts
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.core import CoreClaim, CoreVerdict
from exactnuc.display.notation import Notation, amount_text
from exactnuc.display.screen import Viewable
from exactnuc.display.sentences import SHOWN_COALITIONS, nobody_leaves, who_leaves, wrong_sum
from exactnuc.display.shares import ShareTable
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import to_constraints
from exactnuc.games.game import Game
from exactnuc.jobs.arguments import Payoff, require_one_game
from exactnuc.jobs.audit.tolerances import ClaimedPayoff, scale_of
from exactnuc.solver.core import find_least_core, place_in_core
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem

# A bill may round a share the far way, by nearly twice as much.
_WIDENINGS = (Fraction(1), Fraction(1999, 1000))

_WITHOUT_CONSTRAINTS = "The core is that of the values alone: the constraints are left out."
_MOST_ROWS = 30
_LONGEST_WEIGHT = 25  # characters


@dataclass(frozen=True, eq=False)
class CoreResult(Viewable):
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

    def view(self) -> Document:
        return _view(self.claim, self.nearby is not None, bool(self.game.constraints))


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
    require_one_game(game, "core")
    if payoff is None:
        claim = find_least_core(game, executor)
        return _result(game, claim, claim.released(check))
    claimed = ClaimedPayoff.read(payoff, game.players)
    claim = place_in_core(game, claimed.shares, executor)
    certificate = claim.released(check)
    nearby = None if claim.in_core else _core_payoff_near(claim, claimed, check, executor)
    return _result(game, claim, certificate, nearby)


def _result(
    game: Game, claim: CoreClaim, certificate: Certificate, nearby: Vector | None = None
) -> CoreResult:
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
    )


def _core_payoff_near(
    outside: CoreClaim, claimed: ClaimedPayoff, check: bool, executor: Executor | None
) -> Vector | None:
    """A payoff, proved to be in the core, for which the claimed one would pass an audit."""
    tolerances = claimed.tolerances(scale_of(outside.game, outside.payoff))
    for widening in _WIDENINGS:
        radii = tuple(widening * tolerance for tolerance in tolerances)
        if not _may_reach(outside, radii):
            continue
        try:
            found = _most_stable(outside, radii, executor)
        except LimitError:  # the verdict stands without this remark
            return None
        if found.in_core and claimed.fits(outside.game, found.payoff):
            found.released(check)
            return found.payoff
    return None


def _may_reach(outside: CoreClaim, radii: Vector) -> bool:
    """False if moves this small cannot mend the sum, or content the worst coalition."""
    among = outside.game.coalitions
    if abs(outside.paid - outside.total) > among.whole(radii):
        return False
    return outside.excess is None or outside.excess <= sum(
        among.parts(outside.coalitions[0], radii)
    )


def _most_stable(outside: CoreClaim, radii: Vector, executor: Executor | None) -> CoreClaim:
    """The efficient payoff within the radii whose largest excess is least."""
    game = outside.game
    box = [
        ({player: 1}, relation, share + side * radius)
        for player, share, radius in zip(game.players, outside.payoff, radii, strict=True)
        for relation, side in ((">=", -1), ("<=", 1))
    ]
    boxed = replace(game, constraints=to_constraints(box, game.players))
    best = find_nucleolus(Problem(boxed, Concept(pre=True), executor))
    return place_in_core(game, best.payoff, executor)


def _view(claim: CoreClaim, is_near_miss: bool, had_constraints: bool) -> Document:
    notes = [_WITHOUT_CONSTRAINTS] if had_constraints else []
    if claim.weights is not None:
        return _game_view(claim, notes)
    if is_near_miss:
        notes.insert(
            0, "The miss is no more than rounding: a payoff in the core rounds to this one."
        )
    if not claim.in_core:
        headline = "Outside: the payoff is not in the core."
        blocked = who_leaves(claim) if claim.is_blocked else ""
        reason = f"{wrong_sum(claim.game, claim.payoff)} {blocked}".strip()
        return Document.of_verdict(False, headline, reason, [_shares(claim)], notes)
    reason = ""
    if claim.excess is not None:
        whose = claim.game.coalition_text(claim.coalitions[0])
        excess = Notation.of(claim.game).in_full(claim.excess)
        reason = f"{nobody_leaves(claim.game)}. The largest excess is {excess}, that of {whose}."
    return Document.of_verdict(
        True, "Inside: the payoff is in the core.", reason, [_shares(claim)], notes
    )


def _shares(claim: CoreClaim) -> Tabular:
    return ShareTable.of_payoff(claim.game, claim.payoff).on_screen()


def _game_view(claim: CoreClaim, notes: list[str]) -> Document:
    game, notation = claim.game, Notation.of(claim.game)
    if claim.excess is None:
        note = "One player has no coalition to leave for, and so no least-core value."
        return Document.of_verdict(
            True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], [note, *notes]
        )
    values = [game.characteristic.value(coalition) for coalition in claim.coalitions]
    weights = claim.weights or ()
    notes = [f"The least-core value is {notation.in_full(claim.excess)}.", *notes]
    if claim.in_core:
        return Document.of_verdict(
            True, "Non-empty: this payoff is in the core.", "", [_shares(claim)], notes
        )
    asked, total = notation.apart(dot(weights, values), claim.total)
    reason = f"This balanced collection asks for {asked}, and there is only {total} to share."
    if game.kind == "cost":
        reason = f"This balanced collection will pay only {asked}, and the whole costs {total}."
    return Document.of_verdict(
        False, "Empty: no payoff is in the core.", reason, [_collection(claim)], notes
    )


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
