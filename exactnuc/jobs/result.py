"""What verify and solve give for one game, and its view. It is read from the checked claim."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from exactnuc.base.document import Document, Tabular, plain_column
from exactnuc.base.exact.rationals import Vector
from exactnuc.claims import steps as evidence
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Verdict
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.display.notation import Notation
from exactnuc.display.screen import Viewable
from exactnuc.display.sentences import coalitions_text, wrong_sum
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.concept import BaseName
from exactnuc.games.game import Game
from exactnuc.games.lookalikes import name_texts
from exactnuc.jobs.bills import Bill, bill_for
from exactnuc.solver.core import least_core_from
from exactnuc.solver.problem import Problem

if TYPE_CHECKING:
    import pandas

# Up to so many coalitions, a view finds all those of a step. Beyond, it searches for a few.
_MOST_LISTED = 1 << 10
_MOST_SEARCHED = 4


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

    reason: evidence.Reason
    player: str | None = None
    constraint: int | None = None
    direction: Vector | None = None
    distance: Fraction | None = None
    better_payoff: Vector | None = None


@dataclass(frozen=True, eq=False)
class Result(Viewable):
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
        return self.game.coalitions.type_totals(self.payoff) or self.payoff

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
        """The shares to so many decimal places, so that they still add up.

        The largest remainders go up, unless that bill is blocked and another is found that is not.

        >>> from exactnuc import Game, solve
        >>> dict(solve(Game.bankruptcy(100, [100, 100, 100])).rounded(2))
        {'1': Decimal('33.34'), '2': Decimal('33.33'), '3': Decimal('33.33')}
        """
        return bill_for(self.game, self.payoff, places, self._check)

    def view(self, bill: Bill | None = None) -> Document:
        """A bill takes the place of the exact shares of a payoff that is proved."""
        claim, game = self.claim, self.game
        name = claim.concept.name_within(game.constraints)
        tables = [(bill or self).share_table().on_screen() if self else refuted_shares(claim)]
        if claim.steps:
            tables.append(_step_table(claim))
        is_plain = bool(self) and not (game.constraints or claim.concept.weights)
        paid = {player for player, share in enumerate(self.payoff) if is_plain and share}
        notes = game.characteristic.notes(name_texts(game.players), paid)
        headline = f"Proved: this is the {name}." if self else f"Refuted: this is not the {name}."
        headline = game.coalitions.wording.qualified(headline)
        return Document.of_verdict(bool(self), headline, why_refuted(claim), tables, notes)


def result_of(claim: NucleolusClaim, check: bool) -> Result:
    """The way out for a claim: through the checker, unless that is waived."""
    return released_result(claim, claim.released(check), check)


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


def _step(step: evidence.Step[Fraction], game: Game) -> Step:
    return Step(step.excess, game.named(step.coalitions), game.coalitions.profiles(step.coalitions))


def _violation(claim: NucleolusClaim) -> Violation | None:
    """The claim's, with the player by name."""
    if (found := claim.violation) is None:
        return None
    if found.is_move:
        better = found.applied_to(claim.payoff)
        return Violation(found.reason, None, None, found.direction, found.distance, better)
    player = None if found.player is None else claim.game.players[found.player - 1]
    return Violation(found.reason, player, found.constraint)


def _step_table(claim: NucleolusClaim) -> Tabular:
    notation = Notation.of(claim.game)
    rows = [
        [str(number), notation.text(step.excess), coalitions_text(step.coalitions, claim.game)]
        for number, step in enumerate(claim.steps, 1)
    ]
    return Tabular.of_rows(["step", "excess", "coalitions in the proof"], rows)


def refuted_shares(claim: NucleolusClaim) -> Tabular:
    """Each player's refuted share, and the better one if there is any."""
    game, move = claim.game, claim.violation
    share = ShareColumn("share", claim.payoff, is_main=True)
    table = ShareTable.around(game, claim.payoff, share).on_screen()
    if move is None or not move.is_move:
        return table
    notation = Notation.of(game)
    up, down = ("pays", "saves") if game.kind == "cost" else ("gains", "pays")
    changes = [
        f"{up if change > 0 else down} {notation.text(abs(change))}" if change else ""
        for change in (move.distance * entry for entry in move.direction)
    ]
    better = map(notation.text, move.applied_to(claim.payoff))
    return table.with_columns(plain_column("change", changes), plain_column("better share", better))


def _unbalanced_step(claim: NucleolusClaim) -> str:
    """The step that fails. No certificate lists its coalitions, so they are found again.

    They have the largest excess outside the span of N and the steps that hold.
    """
    problem, among = Problem(claim.game, claim.concept), claim.game.coalitions
    payoff = problem.signed(claim.payoff)
    settled = [coalition for step in claim.steps for coalition in step.coalitions]
    null_basis = among.grand_span().extended(among.vectors(settled)).null_basis
    is_listed = among.number <= _MOST_LISTED
    if is_listed:
        candidates = [
            coalition
            for coalition in among.proper_by_size()
            if any(sum(among.parts(coalition, z)) for z in null_basis)
        ]
    else:
        candidates = sorted(problem.oracle.worst(payoff, null_basis, _MOST_SEARCHED))
    excesses = {coalition: problem.excess(payoff, coalition) for coalition in candidates}
    level = max(excesses.values())
    found = [coalition for coalition, excess in excesses.items() if excess == level]
    named = coalitions_text(found, claim.game)
    noun = "coalitions" if found[1:] else "coalition"
    if not named.startswith(("{", "(")):  # such as "all but {2}"
        noun += " of"
    return (
        f"Step {len(claim.steps) + 1} is not balanced. At an excess of "
        f"{Notation.of(claim.game).text(level)}, it {'adds' if claim.steps else 'has'} the {noun} "
        f"{named}{'' if is_listed else ', and perhaps others'}."
    )


def why_refuted(claim: NucleolusClaim) -> str:
    """Nothing, for a payoff that is proved."""
    violation, game = claim.violation, claim.game
    if violation is None:
        return ""
    if violation.is_move:
        lowers = "The better payoff lowers the largest excess among the coalitions that it affects."
        if violation.witness is None:
            return f"{_unbalanced_step(claim)} {lowers}"
        # The game is too large to search, so the coalitions of the step are not known.
        whose = game.coalition_text(violation.witness.coalition)
        return f"{lowers} It leaves them all below the present excess of {whose}."
    if violation.constraint is not None:
        return f"The payoff breaks constraint {violation.constraint}."
    if violation.player is None:
        return wrong_sum(game, claim.payoff)
    player = violation.player - 1
    share, alone = Notation.of(game).apart(claim.payoff[player], game.own_values()[player])
    who = f"{game.coalitions.wording.recipient} {name_texts(game.players)[player]}"
    if game.kind == "cost":
        return f"{who} pays {share}, more than their own cost of {alone}."
    return f"{who} gets {share}, less than their own value of {alone}."
