"""The first level at which a feasible payoff does worse than the nucleolus."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from exactnuc.auditing.findings import Diagnosis
from exactnuc.auditing.question import Question
from exactnuc.errors import LimitError
from exactnuc.exact.figures import apart, figure
from exactnuc.exact.linear import Span
from exactnuc.exact.rationals import Vector
from exactnuc.problem import Problem
from exactnuc.results import Result, named, profiles_of
from exactnuc.text import in_words

_MOST_NAMED = 4


def first_loss(question: Question, proof: Result, tolerances: Vector) -> Iterator[Diagnosis]:
    problem, name = question.problem, question.concept.name
    claimed = problem.signed(question.claimed.shares)
    # An excess here is the least that the coalition has at any payoff within the tolerance.
    generous = tuple(share + amount for share, amount in zip(claimed, tolerances, strict=True))
    for level, (excess, settled) in enumerate(_levels(proof), 1):
        try:
            losers = _losers(problem, generous, settled, excess)
        except LimitError:
            # The game cannot be searched, so nothing shows that a level is passed.
            kept = proof.claim.steps[0].coalitions
            losers = [s for s in kept if problem.excess(generous, s) > excess][:_MOST_NAMED]
            if not losers:
                return
        if not losers:
            continue
        losers.sort(key=lambda coalition: -problem.excess(claimed, coalition))
        names = named(losers, question.game)
        texts = [apart(problem.excess(claimed, coalition), excess) for coalition in losers]
        whom = in_words(
            f"{question.game.coalition_text(coalition)} (excess {found})"
            for coalition, (found, _) in zip(losers, texts, strict=True)
        )
        bound = max((text for _, text in texts), key=len)
        if level == 1:
            which = " that a payoff can change" if problem.coalitions.has_miniatures else ""
            message = (
                f"It already loses at level 1, to {whom}: at the {name} no excess{which} is above "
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
        yield Diagnosis("loses-at-level", message, level, names, profiles_of(losers, question.game))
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
    while settled.null_basis and len(losers) < _MOST_NAMED:
        worst = problem.oracle.worst(payoff, settled.normal, _MOST_NAMED - len(losers))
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
        return f"has the least possible largest weighted excess ({figure(first)})"
    if problem.game.constraints:
        return f"has the least largest excess that the constraints allow ({figure(first)})"
    least = proof.least_core_value
    if least is None or first == least:
        return "is in the least core"
    reached, value = apart(first, least)
    return (
        f"has the least largest excess of any imputation ({reached}, where the least-core "
        f"value is {value})"
    )
