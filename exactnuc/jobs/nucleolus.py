"""verify and solve: the nucleolus of a game, or of a family of games."""

from collections.abc import Iterable
from concurrent.futures import Executor
from fractions import Fraction
from typing import TYPE_CHECKING, Any, overload

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.progress import Listener, showing
from exactnuc.claims.checking import confirm_together
from exactnuc.display.notation import Notation
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import by_player
from exactnuc.games.game import Game
from exactnuc.jobs.arguments import Payoff, require_game_or_family
from exactnuc.jobs.noise import warn_if_empty_by_rounding
from exactnuc.jobs.result import Result, released_result, result_of
from exactnuc.solver.core import least_core_from
from exactnuc.solver.no_imputation import warn_if_no_imputation_by_rounding
from exactnuc.solver.nucleolus import find_nucleolus, prove_or_refute
from exactnuc.solver.problem import NO_EXECUTOR, Problem

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family
    from exactnuc.jobs.families.result import FamilyResult


@overload
def verify(
    game: Game,
    payoff: Payoff,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> Result: ...


@overload
def verify(
    game: "Family",
    payoff: "Iterable[Any] | FamilyResult",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    progress: bool | Listener = False,
) -> "FamilyResult": ...


def verify(
    game: "Game | Family",
    payoff: Any,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> "Result | FamilyResult":
    """Prove or refute that a payoff, exactly as given, is the nucleolus.

    Args:
        game: A game, or a family of games.
        payoff: A share for each player, in order or by name. A float means its shortest decimal,
            so use `audit` for a floating-point answer. For a family, a formula: affine, or in
            cases.
        pre: Ask about the prenucleolus, which has no bounds.
        per_capita: Divide each excess by the coalition's size.
        excess_weights: Divide each excess by the coalition's positive value in this game.
        algorithm: Use the paper's Algorithm 1, 2 or 4 instead of the default method.
        check: Have the independent checker validate the certificate first.
        executor: Run the scans of a table or vectorised function on this executor.
        progress: True shows a bar in a terminal or a notebook, once the run has taken a second.
            A function is called with (task, done, total) instead.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
    >>> verify(game, [4, 5, 3]).verdict
    'proved'
    >>> verify(game, [4.5, 4.5, 3]).violation.better_payoff
    (Fraction(4, 1), Fraction(5, 1), Fraction(3, 1))
    """
    concept = Concept.of(_require_subject(game, executor).players, pre, per_capita, excess_weights)
    with showing(progress):
        if not isinstance(game, Game):
            from exactnuc.jobs.families.jobs import verify_family

            return verify_family(game, concept, payoff, algorithm, check)
        problem = Problem(game, concept, executor)
        shares = by_player(payoff, game.players, "the payoff")
        result = result_of(prove_or_refute(problem, shares, algorithm), check)
    if not result:
        warn_if_no_imputation_by_rounding(problem)
    return result


@overload
def solve(
    game: Game,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> Result: ...


@overload
def solve(
    game: "Family",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    progress: bool | Listener = False,
) -> "FamilyResult": ...


def solve(
    game: "Game | Family",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> "Result | FamilyResult":
    """Find the exact nucleolus, with its proof. The options are those of `verify`.

    Raises:
        NoImputationError: The game has no imputation. Its prenucleolus still exists.
        InputError: The input is wrong, ambiguous or past a limit.

    >>> solve(Game.bankruptcy(200, [100, 200, 300])).payoff
    (Fraction(50, 1), Fraction(75, 1), Fraction(75, 1))
    """
    concept = Concept.of(_require_subject(game, executor).players, pre, per_capita, excess_weights)
    with showing(progress):
        if not isinstance(game, Game):
            from exactnuc.jobs.families.jobs import solve_family

            return solve_family(game, concept, algorithm, check)
        return result_of(find_nucleolus(Problem(game, concept, executor), algorithm), check)


def solve_with_least_core(
    game: Game, *, check: bool, **options: Any
) -> tuple[Result, Fraction | None, list[str]]:
    """As `solve`, with the least-core value if it is known, and a note on that.

    To read `least_core_value` afterwards would have the checker search the game twice. Here both
    certificates go to it together, and one search most often serves the two.
    """
    unchecked = solve(game, check=False, **options)
    claim, certificate = unchecked.claim, unchecked.certificate
    try:
        least_core = least_core_from(claim)
    except LimitError as limit:
        note = f"The least-core value is not known: it needs the prenucleolus, for which {limit}."
        return result_of(claim, check), None, [note]
    except InputError as reason:  # only the constraints bound this restricted game
        return result_of(claim, check), None, [f"Without its constraints, {reason}."]
    if check:
        confirm_together([certificate, least_core.certificate_beside(certificate)])
    result = released_result(claim, certificate, check)
    if least_core.excess is None:
        return result, None, []
    warn_if_empty_by_rounding(least_core)
    value = Notation.of(game).in_full(least_core.excess)
    core = "not empty" if least_core.in_core else "empty"
    is_plain = not (game.constraints or claim.concept.weights)
    start = "The" if is_plain else "With no weights or constraints, the"
    note = f"{start} least-core value is {value}, so the core is {core}."
    return result, least_core.excess, [game.coalitions.wording.qualified(note)]


def _require_subject(game: object, executor: Executor | None) -> "Game | Family":
    subject = require_game_or_family(game)
    if executor is not None and not isinstance(subject, Game):
        raise InputError(NO_EXECUTOR)
    return subject
