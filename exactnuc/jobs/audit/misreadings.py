"""Other questions to which a wrong payoff is the right answer. Each is solved to find out."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector, decimal_text, figure
from exactnuc.base.text import in_words
from exactnuc.games.coalitions import Capability
from exactnuc.games.concept import PER_CAPITA
from exactnuc.games.constraints import to_constraints
from exactnuc.games.orders import ORDERS, listed_coalitions
from exactnuc.games.players import Kind
from exactnuc.games.table.listing import table_from_list
from exactnuc.games.table.table import Table
from exactnuc.jobs.audit.findings import Diagnosis
from exactnuc.jobs.audit.question import Question
from exactnuc.solver.shapley import find_shapley_value

# Each pair of orders needs a rearranged copy of the table, and a rule needs its table listed.
MAX_COPIED_PLAYERS = 16

_FACTOR_DIGITS = 8


def misreadings(question: Question, exact: Vector | None, order: str | None) -> Iterator[Diagnosis]:
    """`order` is the one in which the user's list of values was written, if that is known."""
    if exact is not None:
        yield from _rearranged(question, exact)
    if question.may_add_up():
        concepts = list(_other_concepts(question, exact))
        yield from concepts
        if exact is None and concepts:
            return  # other readings that fit would only repeat this prenucleolus
        yield from _shapley_value(question)
        yield from _other_kind(question)
    yield from _other_orders(question, order)


def _rearranged(question: Question, exact: Vector) -> Iterator[Diagnosis]:
    game = question.game
    if question.fits(game.coalitions.type_totals(exact)):
        yield Diagnosis(
            "type-totals",
            f"It is each type's total at the {question.name}, not one member's share: "
            "divide each by the type's count.",
        )
        return
    if question.fits(exact[::-1]):
        yield Diagnosis(
            "players-reversed",
            f"It is the {question.name} with the players in reverse order.",
        )
        return
    if question.fits(tuple(-share for share in exact)):
        yield Diagnosis(
            "negated",
            f"It is the {question.name} with every sign changed, which is the answer for "
            f"the negated values read as a {_opposite(game.kind)} game.",
        )
    elif (
        game.kind == "cost"
        and game.own_values()
        and question.fits(
            tuple(own - share for own, share in zip(game.own_values(), exact, strict=True))
        )
    ):
        yield Diagnosis(
            "savings",
            f"It is what each player saves at the {question.name}, not what they pay: "
            "take each share from the player's own cost.",
        )


def multiple(question: Question, exact: Vector) -> Iterator[Diagnosis]:
    """The answer in other units: per cents or fractions of the total, or times any other factor."""
    shares, total = question.claimed.shares, question.game.grand_value

    def fits(factor: Fraction) -> bool:
        return factor not in (-1, 0, 1) and question.fits(tuple(factor * x for x in exact))

    for whole, unit in ((100, "per cents"), (1, "fractions")) if total else ():
        if fits(whole / total):
            yield Diagnosis(
                "multiple",
                f"It is the {question.name} in {unit} of the total: multiply each share by "
                f"{figure(total / whole)}.",
            )
            return
    if not any(exact):
        return
    # The largest share has the most digits to go by. The factor with the fewest is named.
    largest = max(range(len(exact)), key=lambda player: abs(exact[player]))
    ratio = shares[largest] / exact[largest]
    rounded = [Fraction(decimal_text(ratio, digits)) for digits in range(1, _FACTOR_DIGITS + 1)]
    if factor := next(filter(fits, [*rounded, ratio]), None):
        yield Diagnosis(
            "multiple",
            f"It is the {question.name} times {figure(factor)}, as if in other units.",
        )


def _other_concepts(question: Question, exact: Vector | None) -> Iterator[Diagnosis]:
    other = question.with_bounds(question.concept.pre)
    # A prenucleolus within the bounds is the nucleolus, and so is a nucleolus that touches none.
    may_differ = exact is None or any(
        (share >= own if question.game.kind == "cost" else share <= own)
        for share, own in zip(exact, question.game.own_values(), strict=False)  # there may be none
    )
    if may_differ and question.fits(other.answer()):
        if other.concept.pre:
            reason = "which does not hold the players to their own values"
            yield Diagnosis("prenucleolus", f"It is the {other.name}, {reason}.")
        else:
            reason = "which holds the players to their own values"
            yield Diagnosis("nucleolus", f"It is the {other.name}, {reason}.")
    if question.game.constraints:
        free = replace(question, game=replace(question.game, constraints=()))
        if question.fits(free.answer()):
            yield Diagnosis(
                "unconstrained",
                f"It is the {question.concept.name} of the game without its constraints.",
            )
    if exact is not None and min(exact) < 0:
        floors = [({player: 1}, ">=", 0) for player in question.game.players]
        added = to_constraints(floors, question.game.players)
        held = replace(question.game, constraints=question.game.constraints + added)
        if question.fits(replace(question, game=held).answer()):
            yield Diagnosis(
                "non-negative",
                f"It is the {question.name} among the payoffs with no negative share. "
                "Many LP solvers hold every variable to 0 or more unless told otherwise.",
            )
    if question.concept.weights is not None:
        plain = question.with_weights(None)
        if question.fits(plain.answer()):
            yield Diagnosis("unweighted", f"It is the plain {plain.name}, with no weights.")
    elif isinstance(function := question.game.characteristic, Table) or (
        function.size <= MAX_COPIED_PLAYERS
    ):
        per_capita = question.with_weights(PER_CAPITA)
        if question.fits(per_capita.answer()):
            yield Diagnosis("per-capita", f"It is the {per_capita.name}.")


def _shapley_value(question: Question) -> Iterator[Diagnosis]:
    if not question.game.coalitions.offers(Capability.EVERY_SUBSET):
        return
    try:
        shares = find_shapley_value(question.game).payoff
    except LimitError:
        return
    if question.fits(shares):
        yield Diagnosis("shapley", f"This is the Shapley value, not the {question.name}.")


def _opposite(kind: Kind) -> Kind:
    return "profit" if kind == "cost" else "cost"


def _fitting_concept(misread: Question) -> str | None:
    """The concept that the claim fits. With no imputation, tools give the prenucleolus."""
    answer = misread.answer()
    if answer is None and not misread.concept.pre:
        return _fitting_concept(misread.with_bounds(False))
    return misread.name if misread.fits(answer) else None


def _other_kind(question: Question) -> Iterator[Diagnosis]:
    if not question.game.characteristic.lists_values:
        return  # a rule's type fixes its kind
    kind = _opposite(question.game.kind)
    if concept := _fitting_concept(replace(question, game=replace(question.game, kind=kind))):
        yield Diagnosis(
            "other-kind",
            f"It is the {concept} of the same values read as a {kind} game, "
            f"not a {question.game.kind} game.",
        )


def _other_orders(question: Question, known: str | None) -> Iterator[Diagnosis]:
    table = question.game.characteristic
    if not isinstance(table, Table) or table.size > MAX_COPIED_PLAYERS:
        return
    values = np.array(list(table.values()), dtype=object)
    places = {order: listed_coalitions(order, table.size) - 1 for order in ORDERS}
    # Several pairs of orders can give one game: all four orders agree for two players.
    seen: list[tuple[list[Fraction], str | None]] = [(values.tolist(), None)]
    found: dict[tuple[str, str], list[str]] = {}
    pairs = sorted(permutations(ORDERS, 2), key=lambda pair: pair[0] != known)
    for written, read in pairs:
        if written != known and any(order == known for _, order in found):
            break
        arranged = np.empty_like(values)
        arranged[places[read]] = values[places[written]]
        misread: list[Fraction] = arranged.tolist()
        if not question.may_add_up(misread[-1]):
            continue
        concepts = [concept for earlier, concept in seen if earlier == misread]
        if not concepts:
            game = replace(question.game, characteristic=table_from_list(misread, "binary"))
            concepts = [_fitting_concept(replace(question, game=game))]
            seen.append((misread, concepts[0]))
        if concepts[0]:
            found.setdefault((concepts[0], written), []).append(read)
    for concept in dict.fromkeys(concept for concept, _ in found):
        ways = [
            f"written in {written} order and read in {in_words(reads, 'or')} order"
            for (fitting, written), reads in found.items()
            if fitting == concept
        ]
        yield Diagnosis(
            "other-order",
            f"It is the {concept} for another coalition order: that of the values "
            f"{'; or '.join(ways)}.",
        )
