"""The audit itself: solve, compare, and look for the cause of an error."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from exactnuc.auditing.feasibility import broken_conditions, has_no_imputation
from exactnuc.auditing.findings import Audit, Diagnosis
from exactnuc.auditing.levels import first_loss
from exactnuc.auditing.misreadings import misreadings
from exactnuc.auditing.question import Question
from exactnuc.auditing.rounding import coarser_rounding
from exactnuc.auditing.tolerances import ClaimedPayoff, scale_of
from exactnuc.errors import InputError, InternalError, NoImputationError
from exactnuc.exact.rationals import Number, Vector, to_flag
from exactnuc.games.game import Game, not_a_game
from exactnuc.results import Result


def audit(
    game: Game,
    payoff: Iterable[Number] | Mapping[str, Number],
    *,
    tolerance: Number | None = None,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> Audit:
    """Say whether a payoff is the nucleolus exactly, up to rounding, or not at all, and why not.

    The payoff is a list, or a mapping by player's name. `tolerance` is the absolute error allowed
    in each share. By default, strings and `Decimal`s get what their printed digits justify, floats
    get 1e-6 times the largest true share, and integers and fractions alone claim to be exact. The
    other options are those of `solve`.

    >>> from exactnuc import Game
    >>> game = Game.from_values([0, 0, 0, "0.4", 0, "0.4", "1.6"], order="size")
    >>> audit(game, ["0.533", "0.533", "0.533"]).verdict
    'rounded'
    >>> wrong = audit(game, ["0.4", "0.8", "0.4"])
    >>> wrong.verdict, wrong.exact[0], wrong.diagnoses[0].message
    ('wrong', Fraction(8, 15), 'It is the per-capita nucleolus.')
    """
    options = {
        "pre": pre,
        "per_capita": per_capita,
        "excess_weights": excess_weights,
        "executor": executor,
    }
    return run_audit(
        question_of(game, payoff, tolerance, options), algorithm, to_flag(check, "check")
    )


def fails_only_by_rounding(game: object, tokens: Iterable[str], **options: Any) -> bool:
    """Whether an audit of these printed shares, with the options of `verify`, says "rounded"."""
    if not isinstance(game, Game):
        return False
    question = question_of(game, tokens, None, options)
    if question.claim.claims_to_be_exact or not question.may_add_up():
        return False
    answer = question.answer()
    return answer != question.claim.shares and question.fits(answer)


def require_one_game(game: object) -> Game:
    if isinstance(game, Game):
        return game
    from exactnuc.families import Family

    if not isinstance(game, Family):
        raise not_a_game(game)
    raise InputError(
        "audit takes one game, not a family of games; give its parameters values, or use verify "
        "to test a formula"
    )


def question_of(
    game: object, payoff: object, tolerance: object, options: Mapping[str, Any]
) -> Question:
    """`options` are keywords of `solve`."""
    one = require_one_game(game)
    concept = {key: part for key, part in options.items() if key not in ("algorithm", "check")}
    return Question(one, ClaimedPayoff.read(payoff, one.players, tolerance), **concept)


def run_audit(
    question: Question, algorithm: int | None, check: bool, order: str | None = None
) -> Audit:
    """`order` is that of the user's list of values, if it is known."""
    shares = question.claim.shares
    try:
        proof = question.solved(algorithm, check)
    except NoImputationError:
        proof = None
    if proof is None:
        exact, errors, verdict = None, None, "wrong"
        scale = scale_of(question.game, replace(question, pre=True).answer() or shares)
    else:
        exact = proof.payoff
        errors = tuple(share - true for share, true in zip(shares, exact, strict=True))
        verdict = "exact" if exact == shares else "rounded" if question.fits(exact) else "wrong"
        scale = scale_of(question.game, exact)
    tolerances = question.claim.tolerances(scale)
    refutation = None
    diagnoses: tuple[Diagnosis, ...] = ()
    if verdict == "wrong":
        refutation = question.verified(algorithm, check)
        if refutation:
            raise InternalError("verify proved a payoff that solve did not find")
        diagnoses = tuple(_diagnoses(question, proof, tolerances, order))
    return Audit(
        game=question.game,
        concept=question.concept,
        verdict=verdict,
        payoff=shares,
        exact=exact,
        errors=errors,
        tolerances=tolerances,
        diagnoses=diagnoses,
        proof=proof,
        refutation=refutation,
        _basis=question.claim.basis(scale),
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
        yield from coarser_rounding(question, proof.payoff)
    broken = list(broken_conditions(question, tolerances))
    yield from broken
    # An infeasible payoff can beat the nucleolus, so levels say nothing about it.
    if proof is not None and not broken:
        yield from first_loss(question, proof, tolerances)
