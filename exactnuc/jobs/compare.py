"""compare: solutions side by side. The job, its result, its view, and the folder that it saves."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from exactnuc.base.document import Document
from exactnuc.base.errors import InputError, LimitError, NoImputationError
from exactnuc.base.exact.rationals import Number, Vector
from exactnuc.base.files import StrPath, atomic_folder, write_text
from exactnuc.base.progress import Listener, showing
from exactnuc.base.text import printable, quoted
from exactnuc.claims.certificate import Certificate, json_text
from exactnuc.claims.claim import Claim, released_together
from exactnuc.claims.core import CoreClaim
from exactnuc.display.screen import Viewable
from exactnuc.display.sentences import wrong_sum
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.coalitions import Capability
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.lookalikes import have_lookalikes, visible
from exactnuc.games.noise import StatedError
from exactnuc.jobs.arguments import Payoff, require_one_game
from exactnuc.jobs.bills import Bill, bill_for
from exactnuc.jobs.noise import is_within_rounding, stable_neighbour, warn_of_rounded_misses
from exactnuc.jobs.tolerances import ClaimedPayoff
from exactnuc.solver.core import place_from, place_in_core, with_error
from exactnuc.solver.no_imputation import warn_if_no_imputation_by_rounding
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import Problem
from exactnuc.solver.shapley import find_shapley_value

if TYPE_CHECKING:
    import pandas


NUCLEOLUS, SHAPLEY = "nucleolus", "shapley"
SHAPLEY_HEADING = "Shapley value"

_MAX_NAME_BYTES = 60  # so that it fits in a file's name, whatever has to be escaped
_OWN_HEADINGS = re.compile(
    r"player|(cost )?alone|share of seats|(shapley( value)?"
    r"|(per-capita |weighted )?(pre)?nucleolus( within the constraints)?)(, rounded)?"
)

_CORE_ENDING = "-core.json"
NEIGHBOUR_ENDING = "-near.json"


@dataclass(frozen=True, eq=False)
class Solution:
    """One column of a comparison.

    Attributes:
        payoff: The exact shares, in the order of the game's players.
        in_core: Whether the payoff is in the core.
        largest_excess: The most that a coalition other than N gains by leaving; None for one
            player.
        coalition: One that gains that much; None for one player.
        only_rounding: Whether it is outside by no more than its own rounding, or the values'.
        within_error: Whether the core of some game within the stated error holds it; None if no
            error was stated.
        certificate: The proof of its place in the core.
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
    only_rounding: bool = False
    within_error: bool | None = None
    neighbour: Certificate | None = field(default=None, repr=False)

    @property
    def shares(self) -> dict[str, Fraction]:
        """The payoff, by player's name."""
        return dict(zip(self._game.players, self.payoff, strict=True))

    def rounded(self, places: int) -> Bill:
        """As `Result.rounded`."""
        error = self.claim.within.error if self.claim.within else None
        return bill_for(self._game, self.payoff, places, self._check, error)


@dataclass(frozen=True, eq=False)
class Comparison(Viewable):
    """Solutions side by side, each with its proved place in the core.

    Attributes:
        solutions: By name: "nucleolus", "shapley", and then each payoff given.
        omitted: Why "nucleolus" or "shapley" is left out, if one is.
        game: The game.
    """

    solutions: Mapping[str, Solution]
    omitted: Mapping[str, str]
    game: Game = field(repr=False)
    concept: Concept = field(repr=False)

    def share_table(self, bills: Mapping[str, Bill] = {}) -> ShareTable:
        """The solutions, and then the bills of any that are given by name."""
        columns = [
            ShareColumn(
                each.heading, each.payoff, standing=each.claim, only_rounding=each.only_rounding
            )
            for each in self.solutions.values()
        ]
        rounded = [
            ShareColumn(
                self._bill_heading(name),
                bill.payoff,
                bill.places,
                standing=bill.place,
                only_rounding=bool(
                    bill.place and not bill.in_core and is_within_rounding(bill.place)
                ),
            )
            for name, bill in bills.items()
        ]
        return ShareTable.side_by_side(self.game, columns).with_columns(*rounded)

    def _bill_heading(self, name: str) -> str:
        return f"{self.solutions[name].heading}, rounded"

    def view(self, bills: Mapping[str, Bill] = {}) -> Document:
        table = self.share_table(bills)
        notes = ["The largest excess leaves out the grand coalition."]
        notes += [
            f"The {NUCLEOLUS if name == NUCLEOLUS else SHAPLEY_HEADING} is left out: {reason}."
            for name, reason in self.omitted.items()
        ]
        for column in table.columns:
            if column.standing and (failure := wrong_sum(self.game, column.numbers)):
                notes.append(f"{column.heading}: {failure}")
        if within := next(iter(self.solutions.values())).claim.within:
            notes.append(
                "A payoff is within the error if it is in the core of some game whose values are "
                f"each within {within.error} of these."
            )
        if self.game.constraints:
            notes.append(
                "The constraints bind only the nucleolus: the core is that of the values alone."
            )
        for name, bill in bills.items():
            notes += [f"{self._bill_heading(name)}: {note}" for note in bill.rounding_notes()]
        headline = "Proved: each solution, and each place in the core."
        headline = self.game.coalitions.wording.qualified(headline)
        return Document.of_verdict(True, headline, "", [table.on_screen()], notes)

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
            if solution.neighbour is not None:
                files[core_file(name, NEIGHBOUR_ENDING)] = solution.neighbour
        return files


def compare(
    game: Game,
    payoffs: Mapping[str, Payoff] | None = None,
    *,
    error: Number | None = None,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> Comparison:
    """Set the nucleolus, the exact Shapley value and any named payoffs against the core.

    The options are those of `solve`, and say which nucleolus is meant. A game with no imputation
    has none, and the Shapley value takes at most 24 players: `omitted` then says so. `error`
    is as for `core`.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> found = compare(Game.voting([2, 1, 1], 3), {"by weight": [0.5, 0.25, 0.25]})
    >>> found.solutions["shapley"].payoff
    (Fraction(2, 3), Fraction(1, 6), Fraction(1, 6))
    >>> {name: solution.in_core for name, solution in found.solutions.items()}
    {'nucleolus': True, 'shapley': False, 'by weight': False}
    """
    with showing(progress):
        concept = Concept.of(require_comparable(game).players, pre, per_capita, excess_weights)
        if payoffs is not None and not isinstance(payoffs, Mapping):
            raise InputError(
                f"the payoffs must be a mapping of names to payoffs, not {quoted(payoffs)}"
            )
        problem, stated = Problem(game, concept, executor), StatedError.given(error, game)
        comparison = _comparison(problem, payoffs or {}, stated, algorithm, check)
        warn_if_no_imputation_by_rounding(problem)
        if stated is None:
            misses = {
                quoted(name)
                if solution.proof is None
                else f"the {solution.heading}": solution.claim
                for name, solution in comparison.solutions.items()
                if solution.only_rounding
            }
            warn_of_rounded_misses(misses, "compare")
        return comparison


def require_comparable(given: object) -> Game:
    game = require_one_game(given, "compare")
    game.coalitions.require(Capability.SINGLE_PLAYERS, "compare")
    return game


def _comparison(
    problem: Problem,
    payoffs: Mapping[str, Payoff],
    error: StatedError | None,
    algorithm: int | None,
    check: bool,
) -> Comparison:
    game, executor = problem.game, problem.executor
    require_free_names(list(payoffs))
    claimed = {
        name: ClaimedPayoff.read(payoff, game.players, place=f"the payoff {quoted(name)}")
        for name, payoff in payoffs.items()
    }
    given = {name: each.shares for name, each in claimed.items()}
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

    if error is not None:
        places = {name: with_error(place, error) for name, place in places.items()}
    close = {name for name, place in places.items() if is_within_rounding(place)}
    neighbours = {
        name: found
        for name, each in claimed.items()
        if name not in close and (found := stable_neighbour(places[name], each, executor))
    }

    claims = [*proofs.values(), *neighbours.values(), *places.values()]
    certificates = iter(released_together(claims, check))
    proved = {name: next(certificates) for name in proofs}
    near = {name: next(certificates) for name in neighbours}
    headings = {NUCLEOLUS: problem.name, SHAPLEY: SHAPLEY_HEADING}
    solutions = {
        name: Solution(
            payoff=place.payoff,
            in_core=place.in_core,
            largest_excess=place.excess,
            coalition=next(iter(game.named(place.coalitions)), None),
            certificate=next(certificates),
            proof=proved.get(name),
            heading=headings.get(name, name),
            claim=place,
            _game=game,
            _check=check,
            only_rounding=not place.in_core and (name in close or name in near),
            within_error=place.within_error,
            neighbour=near.get(name),
        )
        for name, place in places.items()
    }
    return Comparison(solutions, omitted, game, problem.concept)


def require_free_names(names: Sequence[object]) -> None:
    """A payoff that is only given must not pass for a proved solution, nor for another."""
    seen: list[str] = []
    for name in names:
        if not isinstance(name, str) or printable(name) != name or not visible(name).strip():
            raise InputError(f"a payoff's name must be printable text, not {quoted(name)}")
        if len(name.encode()) > _MAX_NAME_BYTES:
            raise InputError(f"the payoff's name {quoted(name)} is over {_MAX_NAME_BYTES} bytes")
        folded = visible(name).strip().casefold()
        if _OWN_HEADINGS.fullmatch(folded):
            raise InputError(
                f"{quoted(name)} is the name of one of the table's own columns; call the payoff "
                "something else, such as 'printed'"
            )
        seen.append(folded)
        if folded in seen[:-1] or have_lookalikes(seen):
            raise InputError(f"two payoffs are called {quoted(name)}, or something too like it")


def proof_file(name: str) -> str:
    return f"{name}.json"


def core_file(name: str, ending: str = _CORE_ENDING) -> str:
    """A character that a file system might not take is escaped, as in a URL."""
    escaped = re.sub(r"[^\w -]|^[ -]", lambda sign: "%" + sign[0].encode().hex("%").upper(), name)
    return escaped + ending


def name_in(file: str) -> str:
    """The name of the solution that a file is about."""
    ending = next(filter(file.endswith, (_CORE_ENDING, NEIGHBOUR_ENDING)), ".json")
    return unquote(file.removesuffix(ending))


def save_folder(folder: StrPath, files: Mapping[str, Certificate]) -> None:
    """Write all the files into an unused folder, or none. They share one values file."""
    with atomic_folder(folder) as draft:
        _write_all(draft, files)


def _write_all(folder: Path, files: Mapping[str, Certificate]) -> None:
    values_file = None
    for name, certificate in files.items():
        game = certificate["game"]
        if "values_file" in game and values_file is not None:
            shared = certificate | {"game": game | {"values_file": values_file}}
            write_text(folder / name, json_text(shared))
            continue
        certificate.save(folder / name)
        if "values_file" in game:
            values_file = Certificate.load(folder / name)["game"]["values_file"]
