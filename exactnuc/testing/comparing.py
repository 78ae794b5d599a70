"""Comparing a solver's answer with the exact one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, Vector, decimal_text, to_rational
from exactnuc.base.text import quoted
from exactnuc.formats.payoffs import payoff_from_text
from exactnuc.games.coalitions import Capability
from exactnuc.games.constraints import by_player
from exactnuc.games.game import Game, require_game
from exactnuc.jobs.audit.findings import Audit, Diagnosis
from exactnuc.jobs.audit.judging import audit
from exactnuc.jobs.nucleolus import solve
from exactnuc.jobs.tolerances import scale_of

DEFAULT_TOLERANCE = "1e-6"

_ABOUT_TOLERANCE = ("coarser-rounding", "small-error")
_SMALL_ERROR = Fraction(1, 1000)


def to_relative_tolerance(tolerance: Number) -> Fraction:
    relative = to_rational(tolerance, "the relative tolerance")
    if relative < 0:
        raise InputError(f"the relative tolerance must not be negative, but is {quoted(tolerance)}")
    return relative


def to_shares(answer: object, game: Game) -> Vector:
    """A solver's answer: printed text, a sequence, or a mapping by player."""
    if isinstance(answer, str):
        answer = payoff_from_text(answer, game.players, game.value(game.players))
    return by_player(answer, game.players, "the shares")


def allowed_error(game: Game, exact: Vector, relative: Fraction) -> Fraction:
    return relative * scale_of(game, exact)


def largest_error(shares: Vector, exact: Vector) -> Fraction:
    return max(abs(share - right) for share, right in zip(shares, exact, strict=True))


def diagnosed(
    game: Game,
    concept: Mapping[str, Any],
    shares: Vector,
    exact: Vector,
    relative: Fraction,
    order: str | None = None,
) -> Audit:
    """The audit of wrong shares, speaking of a relative tolerance instead of an absolute one.

    `concept` has the keywords of `audit` that say which nucleolus is meant.
    """
    allowed = allowed_error(game, exact, relative)
    findings = audit(game, shares, tolerance=allowed, order=order, **concept)
    diagnoses = [found for found in findings.diagnoses if found.code not in _ABOUT_TOLERANCE]
    error, scale = largest_error(shares, exact), scale_of(game, exact)
    if error <= _SMALL_ERROR * scale:
        message = (
            f"The largest error is only {decimal_text(error / scale, 2)} of the scale. If the "
            "solver rounds, print more digits, or raise --relative-tolerance "
            "(relative_tolerance= in Python)."
        )
        diagnoses.insert(0, Diagnosis("small-error", message))
    basis = f"{decimal_text(relative)} of the scale"
    return replace(findings, diagnoses=tuple(diagnoses), basis=basis)


def assert_nucleolus(
    game: Game,
    payoff: Iterable[Number] | Mapping[Any, Number] | str,
    *,
    relative_tolerance: Number = DEFAULT_TOLERANCE,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
) -> None:
    """Raise AssertionError, with the audit's diagnosis, unless the payoff is the nucleolus.

    Each share may be off by `relative_tolerance` times the largest true share in size, however few
    digits it has. If every true share is 0, the game's largest value stands in. A payoff that is
    not one finite number for each player fails too. The other options are those of `solve`.

    >>> assert_nucleolus(Game.bankruptcy(100, [100, 200, 300]), [100 / 3] * 3)
    """
    __tracebackhide__ = True  # pytest shows the caller's line instead
    relative = to_relative_tolerance(relative_tolerance)
    require_game(game).coalitions.require(Capability.SINGLE_PLAYERS, "assert_nucleolus")
    concept: dict[str, Any] = {
        "pre": pre,
        "per_capita": per_capita,
        "excess_weights": excess_weights,
    }
    exact = solve(game, **concept).payoff
    try:
        shares = to_shares(payoff, game)
    except InputError as error:
        raise AssertionError(f"this is not a payoff: {error}\n\nThe game: {game!r}") from None
    if largest_error(shares, exact) > allowed_error(game, exact, relative):
        findings = diagnosed(game, concept, shares, exact, relative)
        raise AssertionError(f"{findings}\n\nThe game: {game!r}")
