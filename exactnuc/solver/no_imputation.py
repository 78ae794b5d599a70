"""What to tell a user whose game has no imputation.

Costs read as profits are a common cause, and the prenucleolus of that misread game can be proved.
So where the kind is the user's choice, --pre is offered only on condition that the kind is right.
"""

from fractions import Fraction
from math import ceil, floor

from exactnuc.base.errors import warn
from exactnuc.base.exact.rationals import apart, figure, leading_place
from exactnuc.games.coalitions import Capability
from exactnuc.games.noise import SOUND_DIGITS, TYPED_DIGITS, could_explain, rounding_of
from exactnuc.games.players import Kind
from exactnuc.solver.problem import Problem

_FINEST_DIGITS = 14  # a digit or two short of a float, so that rounding clears the noise

_PRE = "ask for the prenucleolus with --pre (pre=True in Python)"


def no_imputation_message(problem: Problem) -> str:
    """The cause and the ways out, with neither a capital nor a full stop."""
    cause = f"the game has no imputation, and so no {problem.concept.name}: {gap_text(problem)}"
    return f"{cause}. {_advice(problem)}"


def gap_text(problem: Problem) -> str:
    own = problem.paid(tuple(_own_values(problem)))
    alone, together = apart(problem.sign * own, problem.sign * problem.total)
    word, side = ("values", "more") if problem.sign == 1 else ("costs", "less")
    return (
        f"the players' own {word} add up to {alone}, which is {figure(own - problem.total)} {side} "
        f"than the grand coalition's {together}"
    )


def kind_advice(kind: Kind) -> str:
    """For values that may be of either kind. Own values too large for one suit the other."""
    other = _other_kind_advice(kind)
    return f"The values were read as {kind}s. {other}. Only if they are {kind}s, {_PRE}"


def _other_kind_advice(kind: Kind) -> str:
    other = "cost" if kind == "profit" else "profit"
    return (
        f'If they are {other}s, read them with --{other} (the kind "{other}" in Python or a game '
        "file)"
    )


def _rounding_in_gap(problem: Problem) -> Fraction:
    """The rounding of each value, if that could explain why there is no imputation. Else 0."""
    among = problem.coalitions
    rounding = rounding_of(problem.game, among.singletons())
    return rounding if problem.deficit <= (sum(among.counts) + 1) * rounding else Fraction(0)


def warn_if_no_imputation_by_rounding(problem: Problem) -> None:
    if problem.lacks_imputation and (rounding := _rounding_in_gap(problem)):
        warn(
            f"the game lacks an imputation by only {figure(problem.deficit, 3)}, which "
            f"{could_explain(rounding)}. The prenucleolus needs none, so you may {_PRE}."
        )


def _advice(problem: Problem) -> str:
    table = problem.game.characteristic
    if not table.lists_values:  # its type fixes its kind, and there is nothing to round
        return f"Instead, {_PRE}"
    if not problem.coalitions.offers(Capability.SINGLE_PLAYERS):  # rounding is not worked out
        return kind_advice(problem.game.kind)
    own = _own_values(problem)
    # In a game of savings every own value is 0, and the noise is that of the other values.
    scale = max(map(abs, [*own, problem.total])) if any(own) else table.magnitude()
    if not _is_noise(own, problem.total, scale):
        if rounding := _rounding_in_gap(problem):
            kind = problem.game.kind
            return (
                f"Rounding of up to {figure(rounding)} in each value could explain that. If the "
                f"values are {kind}s, as they were read, {_PRE}. {_other_kind_advice(kind)}"
            )
        return kind_advice(problem.game.kind)
    decimals = _closing_decimals(own, problem.total, scale)
    if decimals is None:
        return (
            "That looks like floating-point noise, but rounding does not remove it: give the "
            f"values exactly, as in 2/3. {kind_advice(problem.game.kind)}"
        )
    return (
        f"That looks like floating-point noise, which --round-values {decimals} removes "
        f"(round_values={decimals} in Python's read_game)"
    )


def _own_values(problem: Problem) -> list[Fraction]:
    return [problem.value(alone) for alone in problem.coalitions.singletons()]


def _decimals(digits: int, scale: Fraction) -> int:
    """How many decimals show this many significant digits of the scale."""
    return digits - 1 - leading_place(scale)


def _is_noise(own: list[Fraction], total: Fraction, scale: Fraction) -> bool:
    """A cent missing from millions is a small gap too, but its values have few digits."""
    shift = Fraction(10) ** max(_decimals(TYPED_DIGITS, scale), 0)
    is_long = any((value * shift).denominator > 1 for value in [*own, total])
    return is_long and (sum(own) - total) * 10**SOUND_DIGITS <= scale


def _closing_decimals(own: list[Fraction], total: Fraction, scale: Fraction) -> int | None:
    """The most decimals that leave an imputation, whichever way a half is rounded."""
    half = Fraction(1, 2)
    fewest = max(_decimals(SOUND_DIGITS, scale), 0)
    for decimals in range(max(_decimals(_FINEST_DIGITS, scale), 0), fewest - 1, -1):
        shift = 10**decimals
        if sum(floor(value * shift + half) for value in own) <= ceil(total * shift - half):
            return decimals
    return None
