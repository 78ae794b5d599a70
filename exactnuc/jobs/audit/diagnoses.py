"""What is wrong with a payoff itself: a broken condition, coarse rounding, or a lost level."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Vector, apart, dot, figure, leading_place
from exactnuc.base.text import counted, in_words
from exactnuc.games.lookalikes import name_texts
from exactnuc.jobs.audit.findings import Diagnosis
from exactnuc.jobs.audit.question import Question
from exactnuc.jobs.result import Result
from exactnuc.jobs.tolerances import CAP, FLOAT_NOISE, Digits, half_unit, scale_of
from exactnuc.solver.no_imputation import no_imputation_message
from exactnuc.solver.problem import Problem

_MOST_NAMED = 5

# Both are multiples of the scale. Past the first, too many payoffs are a unit from the truth.
_LARGEST_CUT = Fraction(1, 10)
_SMALL_ERROR = Fraction(1, 10**4)

_MOST_LOSERS = 4


def broken_conditions(question: Question, tolerances: Vector) -> Iterator[Diagnosis]:
    """The conditions of feasibility that the payoff breaks by more than its tolerance explains."""
    yield from _total(question, tolerances)
    if not question.concept.pre:
        yield from _bounds(question, tolerances)
    yield from _constraints(question, tolerances)


def _total(question: Question, tolerances: Vector) -> Iterator[Diagnosis]:
    among = question.game.coalitions
    total, due = among.whole(question.claimed.shares), question.game.grand_value
    if abs(total - due) > among.whole(tolerances):
        found, expected = apart(total, due)
        verb = "costs" if question.game.kind == "cost" else "is worth"
        yield Diagnosis(
            "not-efficient",
            f"The shares add up to {found}, but the grand coalition {verb} {expected}.",
        )


def _bounds(question: Question, tolerances: Vector) -> Iterator[Diagnosis]:
    game = question.game
    sign, verb, beyond = (
        (-1, "pays", "above their own cost")
        if game.kind == "cost"
        else (1, "gets", "below their own value")
    )
    names, phrases = name_texts(game.players), []
    for player, share in enumerate(question.claimed.shares):
        own = game.characteristic.value(game.coalitions.alone(player))
        if sign * (own - share) > tolerances[player]:
            found, bound = apart(share, own)
            phrases.append(f"{names[player]} {verb} {found}, {beyond} of {bound}")
    if phrases:
        message = "Player " + "; player ".join(phrases[:_MOST_NAMED])
        if len(phrases) > _MOST_NAMED:
            message += f"; and likewise {counted(len(phrases) - _MOST_NAMED, 'more player')}"
        yield Diagnosis("out-of-bounds", message + ".")


def _constraints(question: Question, tolerances: Vector) -> Iterator[Diagnosis]:
    phrases = []
    for number, constraint in enumerate(question.game.constraints, 1):
        side = dot(constraint.coefficients, question.claimed.shares)
        over = side - constraint.value
        breach = {"<=": over, ">=": -over, "=": abs(over)}[constraint.relation]
        if breach > dot([abs(entry) for entry in constraint.coefficients], tolerances):
            found, bound = apart(side, constraint.value)
            phrases.append(f"constraint {number} ({found} is not {constraint.relation} {bound})")
    if phrases:
        if len(phrases) > _MOST_NAMED:
            phrases[_MOST_NAMED:] = [f"{len(phrases) - _MOST_NAMED:,} more"]
        yield Diagnosis("breaks-constraint", f"It breaks {in_words(phrases)}.")


def has_no_imputation(question: Question) -> Diagnosis:
    message = no_imputation_message(question.problem)
    return Diagnosis("no-imputation", f"{message[0].upper()}{message[1:]}.")


def coarser_rounding(question: Question, exact: Vector) -> Iterator[Diagnosis]:
    """An error that a larger tolerance would excuse, and that looks like rounding or noise."""
    shares = question.claimed.shares
    errors = [abs(share - true) for share, true in zip(shares, exact, strict=True)]
    scale = scale_of(question.game, exact)
    if digits := _needed_digits(shares):
        place = digits.place
        # Zeros are rounded to any place, and 50, 100 are more likely whole numbers than tens.
        if not any(shares):
            place = leading_place(2 * max(errors)) + 1
        elif place > 0 and max(errors) <= half_unit(0):
            place = 0
        unit = 2 * half_unit(place)
        by_digit = [digits.rounding(share) for share in shares]
        if max(errors) <= unit / 2:
            yield _rounded(question, f"rounded to a multiple of {figure(unit)}", unit / 2, scale)
            return
        if all(error <= allowed for error, allowed in zip(errors, by_digit, strict=True)):
            precision = counted(digits.significant, "significant digit")
            yield _rounded(question, f"rounded to {precision}", max(by_digit), scale)
            return
        if max(errors) < unit <= _LARGEST_CUT * scale:
            yield _rounded(
                question, f"rounded up or down to a multiple of {figure(unit)}", unit, scale
            )
            return
    if max(errors) <= _SMALL_ERROR * scale:
        enough = Fraction(10) ** (leading_place(max(errors)) + 1)
        advice = _advice(question, enough, scale)
        if max(errors) <= FLOAT_NOISE * scale and question.claimed.given_tolerance is None:
            advice += " For a solver's floats, pass --floats (floats=True in Python) instead."
        yield Diagnosis(
            "small-error",
            f"The largest error is only {figure(max(errors) / scale, 2)} of the scale. If the "
            f"solver is no more accurate than that, {advice}",
        )


def _rounded(question: Question, how: str, tolerance: Fraction, scale: Fraction) -> Diagnosis:
    return Diagnosis(
        "coarser-rounding",
        f"Coarser rounding would explain it: each share is the true one {how}. "
        f"If that is all it claims, {_advice(question, tolerance, scale)}",
    )


def _advice(question: Question, tolerance: Fraction, scale: Fraction) -> str:
    advice = f"pass --tolerance {figure(tolerance)} (tolerance= in Python)"
    if question.claimed.declared_floats:
        advice += " in place of --floats"
    if tolerance > CAP * scale > 0:
        advice += f", though that is {figure(100 * tolerance / scale, 3)}% of the scale"
    return advice + "."


def _needed_digits(shares: Vector) -> Digits | None:
    """The digits of the shares without trailing zeros; None unless all are decimals."""
    decimals = []
    for share in filter(None, shares):
        places = share.denominator.bit_length()
        shifted = share * 10**places
        if shifted.denominator > 1:
            return None
        digits = str(Decimal(shifted.numerator))
        kept = digits.rstrip("0")
        decimals.append(Decimal(f"{kept}e{len(digits) - len(kept) - places}"))
    return Digits.of(decimals or [Decimal(0)])


def first_loss(question: Question, proof: Result, tolerances: Vector) -> Iterator[Diagnosis]:
    """The first level at which a feasible payoff does worse than the nucleolus."""
    problem, name = question.problem, question.name
    claimed = problem.signed(question.claimed.shares)
    # An excess here is the least that the coalition has at any payoff within the tolerance.
    generous = tuple(share + amount for share, amount in zip(claimed, tolerances, strict=True))
    for level, (excess, settled) in enumerate(_levels(proof), 1):
        try:
            losers = _losers(problem, generous, settled, excess)
        except LimitError:
            # The game cannot be searched, so nothing shows that a level is passed.
            kept = proof.claim.steps[0].coalitions
            losers = [s for s in kept if problem.excess(generous, s) > excess][:_MOST_LOSERS]
            if not losers:
                return
        if not losers:
            continue
        losers.sort(key=lambda coalition: -problem.excess(claimed, coalition))
        names = question.game.named(losers)
        texts = [apart(problem.excess(claimed, coalition), excess) for coalition in losers]
        whom = in_words(
            f"{question.game.coalition_text(coalition)} (excess {found})"
            for coalition, (found, _) in zip(losers, texts, strict=True)
        )
        bound = max((text for _, text in texts), key=len)
        if level == 1:
            which = "of a proper coalition"
            if problem.coalitions.has_miniatures:
                which = "that a payoff can change"
            message = (
                f"It already loses at level 1, to {whom}: at the {name} no excess {which} is above "
                f"{bound}."
            )
        else:
            is_strict = _passes_first_level(problem, claimed, proof)
            message = (
                f"{'It' if is_strict else 'Within the tolerance, it'} {_standing(problem, proof)} "
                f"and first loses at level {level}, to {whom}: the {name} holds every "
                f"coalition not settled by then to {bound}. A solver that stops early, or freezes "
                "every tight coalition, gives such an answer."
            )
        yield Diagnosis(
            "loses-at-level", message, level, names, problem.coalitions.profiles(losers)
        )
        return


def _levels(proof: Result) -> Iterator[tuple[Fraction, Span]]:
    """Each excess level that settles something, with the span of what was settled before it.

    Algorithms differ in how many steps they spend on a level, but these are the same for all.
    """
    among = proof.game.coalitions
    settled = among.grand_span()
    for excess, steps in groupby(proof.claim.steps, key=lambda step: step.excess):
        kept = [coalition for step in steps for coalition in step.coalitions]
        wider = settled.extended(among.vectors(kept))
        if wider.rank > settled.rank:
            yield excess, settled
        if not wider.null_basis:
            return
        settled = wider


def _losers(problem: Problem, payoff: Vector, settled: Span, level: Fraction) -> list[int]:
    """A few coalitions outside the span whose excess is above the level; none only if none is."""
    losers: list[int] = []
    while settled.null_basis and len(losers) < _MOST_LOSERS:
        worst = problem.oracle.worst(payoff, settled.null_basis, _MOST_LOSERS - len(losers))
        if problem.excess(payoff, worst[0]) <= level:
            break
        losers += sorted(worst)
        # Rounding breaks ties, so look past the very worst.
        settled = settled.extended(problem.coalitions.vectors(worst))
    return losers


def _passes_first_level(problem: Problem, payoff: Vector, proof: Result) -> bool:
    excess, settled = next(_levels(proof))
    return problem.paid(payoff) == problem.total and not _losers(problem, payoff, settled, excess)


def _standing(problem: Problem, proof: Result) -> str:
    """What passing the first level shows. Bounds and constraints can lift it off the least core."""
    first = proof.steps[0].excess
    if problem.coalitions.has_miniatures:  # The first level may lie below their fixed excess.
        return f"passes the first level ({figure(first)})"
    if problem.concept.weights:
        return f"has the least largest weighted excess of a proper coalition ({figure(first)})"
    if problem.game.constraints:
        return (
            "has the least largest excess of a proper coalition that the constraints allow "
            f"({figure(first)})"
        )
    least = proof.least_core_value
    if least is None or first == least:
        return "is in the least core"
    reached, value = apart(first, least)
    return (
        f"has, of any imputation, the least largest excess of a proper coalition ({reached}, "
        f"where the least-core value is {value})"
    )
