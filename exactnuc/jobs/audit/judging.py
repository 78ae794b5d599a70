"""The audit itself: solve, compare, and look for the cause of an error."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor

from exactnuc.base.errors import InternalError, NoImputationError
from exactnuc.base.exact.rationals import Number, Vector
from exactnuc.base.progress import Listener, showing
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.orders import require_order
from exactnuc.jobs.arguments import Payoff, require_one_game
from exactnuc.jobs.audit.diagnoses import (
    broken_conditions,
    coarser_rounding,
    first_loss,
    has_no_imputation,
)
from exactnuc.jobs.audit.findings import Audit, AuditVerdict, Diagnosis
from exactnuc.jobs.audit.misreadings import misreadings, multiple
from exactnuc.jobs.audit.question import Question
from exactnuc.jobs.result import Result, result_of
from exactnuc.jobs.tolerances import ClaimedPayoff, scale_of
from exactnuc.solver.no_imputation import no_imputation_message, warn_if_no_imputation_by_rounding
from exactnuc.solver.nucleolus import find_nucleolus, prove_or_refute
from exactnuc.solver.problem import Problem


def audit(
    game: Game,
    payoff: Payoff,
    *,
    tolerance: Number | None = None,
    floats: bool = False,
    order: str | None = None,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
    progress: bool | Listener = False,
) -> Audit:
    """Say whether a payoff is the nucleolus exactly, up to rounding, or not at all, and why not.

    The payoff is a list, or a mapping by player's name. `tolerance` is the absolute error allowed
    in each share. By default, strings and `Decimal`s get what their printed digits justify, floats
    get 1e-6 times the largest true share, and fractions claim to be exact. Integers, strings and
    `Decimal`s also pass if each is the nearest to the true share at its printed place, and is off
    by at most 5% of the largest. With `floats`, any payoff gets the tolerance of floats. `order` is
    the one in which the game's values were listed, if they were: a diagnosis then looks first at
    other readings of that list. The other options are those of `solve`.

    >>> from exactnuc import Game
    >>> game = Game.from_values([0, 0, 0, "0.4", 0, "0.4", "1.6"], order="size")
    >>> audit(game, ["0.533", "0.533", "0.533"]).verdict
    'rounded'
    >>> wrong = audit(game, ["0.4", "0.8", "0.4"])
    >>> wrong.verdict, wrong.exact[0], wrong.diagnoses[0].message
    ('wrong', Fraction(8, 15), 'It is the per-capita nucleolus.')
    """
    with showing(progress):
        concept = Concept.of(
            require_one_game(game, "audit").players, pre, per_capita, excess_weights
        )
        question = Question.of(game, concept, payoff, tolerance, executor, floats)
        return _judged(question, algorithm, check, None if order is None else require_order(order))


def fails_only_by_rounding(game: Game, concept: Concept, tokens: Iterable[str]) -> bool:
    """Whether an audit of these printed decimals says "rounded".

    Small whole numbers are not tried, so that refuting them does not cost a solve.
    """
    question = Question.of(game, concept, tokens)
    if question.claimed.claims_to_be_exact or not question.may_add_up():
        return False
    answer = question.answer()
    return answer != question.claimed.shares and question.fits(answer)


def hints_on_refutation(refuted: Result, printed: Iterable[str]) -> list[str]:
    """What a user should know of a refuted payoff that was typed with these digits."""
    problem = Problem(refuted.game, refuted.claim.concept)
    if problem.lacks_imputation:
        return [f"Note: {no_imputation_message(problem)}."]
    if fails_only_by_rounding(problem.game, problem.concept, printed):
        return [
            f"These decimals differ from the {problem.name} only by rounding. "
            "Use 'exactnuc audit' to allow for that."
        ]
    return []


def is_wrong_as_floats(found: Audit) -> bool:
    """Whether a payoff that has passed would fail if its shares were taken for floats."""
    if not found or found.exact is None:
        return False
    as_floats = ClaimedPayoff.read(found.payoff, found.game.players, as_floats=True)
    return not as_floats.fits(found.game, found.exact)


def _judged(question: Question, algorithm: int | None, check: bool, order: str | None) -> Audit:
    shares = question.claimed.shares
    try:
        proof = result_of(find_nucleolus(question.problem, algorithm), check)
    except NoImputationError:
        warn_if_no_imputation_by_rounding(question.problem)
        proof = None
    verdict: AuditVerdict
    if proof is None:
        exact, errors, verdict = None, None, "wrong"
        scale = scale_of(question.game, question.with_bounds(False).answer() or shares)
        allowance = question.claimed.allowance(scale)
    else:
        exact = proof.payoff
        errors = tuple(share - true for share, true in zip(shares, exact, strict=True))
        allowance = question.claimed.allowance_for(question.game, exact)
        is_close = allowance.covers(shares, exact)
        verdict = "exact" if exact == shares else "rounded" if is_close else "wrong"
    refutation = None
    diagnoses: tuple[Diagnosis, ...] = ()
    if verdict == "wrong":
        refutation = result_of(prove_or_refute(question.problem, shares, algorithm), check)
        if refutation:
            raise InternalError("verify proved a payoff that solve did not find")
        diagnoses = tuple(_diagnoses(question, proof, allowance.tolerances, order))
    return Audit(
        game=question.game,
        concept=question.concept.name,
        verdict=verdict,
        payoff=shares,
        exact=exact,
        errors=errors,
        tolerances=allowance.tolerances,
        diagnoses=diagnoses,
        proof=proof,
        refutation=refutation,
        basis=allowance.basis,
    )


def _diagnoses(
    question: Question, proof: Result | None, tolerances: Vector, order: str | None
) -> Iterator[Diagnosis]:
    """Possible causes first, then the conditions that the payoff fails."""
    if proof is None:
        yield has_no_imputation(question)
        yield from misreadings(question, None, order)
    else:
        yield from misreadings(question, proof.payoff, order)
        rounding = list(coarser_rounding(question, proof.payoff))
        # Equal shares that are all rounded down are a multiple too, but that is not the cause.
        yield from rounding or multiple(question, proof.payoff)
    broken = list(broken_conditions(question, tolerances))
    yield from broken
    # An infeasible payoff can beat the nucleolus, so levels say nothing about it.
    if proof is not None and not broken:
        yield from first_loss(question, proof, tolerances)
