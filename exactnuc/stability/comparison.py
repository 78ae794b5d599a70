"""compare, as users call it."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from exactnuc import display
from exactnuc.api import Payoff
from exactnuc.bills import Bill, bill_for
from exactnuc.certificate import Certificate
from exactnuc.claims.claim import Claim, released_together
from exactnuc.claims.core import CoreClaim
from exactnuc.concept import Concept
from exactnuc.errors import InputError, LimitError, NoImputationError
from exactnuc.exact.rationals import Vector
from exactnuc.files import StrPath
from exactnuc.games.constraints import by_player
from exactnuc.games.game import Game
from exactnuc.problem import Problem
from exactnuc.results import named
from exactnuc.shares.table import ShareColumn, ShareTable, own_column, seats
from exactnuc.solver import find_nucleolus
from exactnuc.solver.core import place_from, place_in_core
from exactnuc.solver.shapley import find_shapley_value
from exactnuc.stability.folders import core_file, proof_file, save_folder
from exactnuc.stability.judging import require_single_game
from exactnuc.stability.naming import NUCLEOLUS, SHAPLEY, SHAPLEY_HEADING, require_free_names
from exactnuc.stability.views import comparison_view
from exactnuc.text import quoted

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False)
class Solution:
    """One column of a comparison.

    Attributes:
        payoff: The exact shares, in the order of the game's players.
        in_core: Whether the payoff is in the core.
        largest_excess: The most that a coalition other than N gains by leaving; None for one
            player.
        coalition: One that gains that much; None for one player.
        certificate: The proof of those three.
        proof: The proof that this is the nucleolus, or the Shapley value; None for a payoff given.
    """

    payoff: Vector
    in_core: bool
    largest_excess: Fraction | None
    coalition: tuple[str, ...] | None
    certificate: Certificate = field(repr=False)
    proof: Certificate | None = field(repr=False)
    heading: str = field(repr=False)
    claim: CoreClaim = field(repr=False)
    _game: Game = field(repr=False)
    _check: bool = field(repr=False)

    @property
    def shares(self) -> dict[str, Fraction]:
        """The payoff, by player's name."""
        return dict(zip(self._game.players, self.payoff, strict=True))

    def rounded(self, places: int) -> Bill:
        """As `Result.rounded`."""
        return bill_for(self._game, self.payoff, places, self._check)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Solutions side by side, each with its proved place in the core.

    Attributes:
        solutions: By name: "nucleolus", "shapley", and then each payoff given.
        omitted: Why "nucleolus" or "shapley" is left out, if one is.
        game: The game.
    """

    solutions: Mapping[str, Solution]
    omitted: Mapping[str, str]
    game: Game = field(repr=False)

    def share_table(self) -> ShareTable:
        columns = (
            ShareColumn(each.heading, each.payoff, standing=each.claim)
            for each in self.solutions.values()
        )
        return ShareTable(self.game, (own_column(self.game), *columns, *seats(self.game)))

    def to_pandas(self) -> "pandas.DataFrame":
        """The shares as floats, with the players as the index and a column for each solution."""
        return self.share_table().to_pandas()

    def save(self, folder: StrPath) -> None:
        """Write all the certificates into a new or empty folder."""
        save_folder(folder, self.files())

    def files(self) -> dict[str, Certificate]:
        files = {}
        for name, solution in self.solutions.items():
            if solution.proof is not None:
                files[proof_file(name)] = solution.proof
            files[core_file(name)] = solution.certificate
        return files

    def __str__(self) -> str:
        return display.as_text(comparison_view(self.share_table(), self.omitted))

    def _repr_html_(self) -> str:
        return display.as_html(comparison_view(self.share_table(), self.omitted))


def compare(
    game: Game,
    payoffs: Mapping[str, Payoff] | None = None,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> Comparison:
    """Set the nucleolus, the exact Shapley value and any named payoffs against the core.

    The options are those of `solve`, and say which nucleolus is meant. A game with no imputation
    has none, and the Shapley value takes at most 24 players: `omitted` then says so.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> found = compare(Game.voting([2, 1, 1], 3), {"by weight": [0.5, 0.25, 0.25]})
    >>> found.solutions["shapley"].payoff
    (Fraction(2, 3), Fraction(1, 6), Fraction(1, 6))
    >>> {name: solution.in_core for name, solution in found.solutions.items()}
    {'nucleolus': True, 'shapley': False, 'by weight': False}
    """
    require_single_game(game, "compare").refuse_counts("compare")
    players = game.players
    concept = Concept.of(players, pre, per_capita, excess_weights)
    if payoffs is not None and not isinstance(payoffs, Mapping):
        raise InputError(
            f"the payoffs must be a mapping of names to payoffs, not {quoted(payoffs)}"
        )
    return run_comparison(Problem(game, concept, executor), payoffs or {}, algorithm, check)


def run_comparison(
    problem: Problem, payoffs: Mapping[str, Payoff], algorithm: int | None, check: bool
) -> Comparison:
    game, executor = problem.game, problem.executor
    require_free_names(list(payoffs))
    given = {
        name: by_player(payoff, game.players, f"the payoff {quoted(name)}")
        for name, payoff in payoffs.items()
    }
    proofs: dict[str, Claim] = {}
    places: dict[str, CoreClaim] = {}
    omitted = {}
    try:
        proofs[NUCLEOLUS] = nucleolus = find_nucleolus(problem, algorithm)
    except NoImputationError as reason:
        omitted[NUCLEOLUS] = str(reason)
    else:
        places[NUCLEOLUS] = place_from(nucleolus, executor)
    try:
        proofs[SHAPLEY] = shapley = find_shapley_value(game)
    except LimitError as reason:
        omitted[SHAPLEY] = str(reason)
    else:
        given = {SHAPLEY: shapley.payoff} | given
    places |= {name: place_in_core(game, payoff, executor) for name, payoff in given.items()}
    if not places:
        raise NoImputationError(omitted[NUCLEOLUS])

    certificates = iter(released_together([*proofs.values(), *places.values()], check))
    proved = {name: next(certificates) for name in proofs}
    headings = {NUCLEOLUS: problem.concept.name_within(game.constraints), SHAPLEY: SHAPLEY_HEADING}
    solutions = {
        name: Solution(
            payoff=place.payoff,
            in_core=place.in_core,
            largest_excess=place.excess,
            coalition=next(iter(named(place.coalitions, game)), None),
            certificate=next(certificates),
            proof=proved.get(name),
            heading=headings.get(name, name),
            claim=place,
            _game=game,
            _check=check,
        )
        for name, place in places.items()
    }
    return Comparison(solutions, omitted, game)
