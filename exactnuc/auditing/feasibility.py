"""Conditions that a payoff breaks by more than its tolerance can explain."""

from collections.abc import Iterator

from exactnuc.auditing.findings import Diagnosis
from exactnuc.auditing.question import Question
from exactnuc.exact.figures import apart
from exactnuc.exact.rationals import Vector, dot
from exactnuc.games.lookalikes import name_texts
from exactnuc.solver.no_imputation import no_imputation_message
from exactnuc.text import counted, in_words

_MOST_NAMED = 5


def broken_conditions(question: Question, tolerances: Vector) -> Iterator[Diagnosis]:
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
