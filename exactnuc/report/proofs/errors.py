"""The part of a core's proof that speaks of every game within an error."""

from fractions import Fraction

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas
from exactnuc.base.exact.rationals import Vector, dot, rational_text
from exactnuc.claims.core import CoreClaim, Objection, WithinError
from exactnuc.games.noise import Extreme, StatedError
from exactnuc.report.proofs.setting import is_small, letter_of, members, player_table
from exactnuc.report.proofs.steps import are_too_long
from exactnuc.solver.problem import Problem

_PROPOSITIONS = {
    "non-empty": "The core of every game within the error is not empty.",
    "empty": "The core of every game within the error is empty.",
    "undecided": "Some games within the error have an empty core, and some do not.",
}


def within_error(claim: CoreClaim, within: WithinError, problem: Problem) -> list[Block]:
    error, letter = within.error, letter_of(problem)
    bound = rational_text(error.amount) + (rf" \, |{letter}(S)|" if error.is_relative else "")
    more, less = ("+", "-") if problem.sign > 0 else ("-", "+")
    definition = (
        f"A game is within the error if, for each coalition $S$, its value differs from "
        f"${letter}(S)$ by at most $E(S) = {bound}$. The hardest such game has ${letter}(N) {less} "
        f"E(N)$ for $N$, and ${letter}(S) {more} E(S)$ for every other $S$. The easiest has the "
        "opposite signs."
    )
    blocks: list[Block] = [Heading("Within an error"), Paragraph(definition)]
    if within.holds_payoff is not None:
        return blocks + _place(claim, error, problem)
    is_undecided = within.verdict == "undecided"
    opening = "The easiest game and the hardest show both."
    if not is_undecided:
        opening = (
            "Move from one game within the error towards the easiest. A payoff in the core stays "
            f"there, if its shares take equal parts of the change in ${letter}(N)$. So if the "
            "hardest game has a payoff in its core, they all have; and if the easiest game has "
            "none, no other has."
        )
    blocks += [
        Paragraph(_PROPOSITIONS[within.verdict], lead="Proposition."),
        Paragraph(opening, lead="Proof."),
    ]
    if within.core_payoff is not None:
        blocks += _core_payoff(
            within.core_payoff, "easiest" if is_undecided else "hardest", problem
        )
    if within.objection is not None:
        blocks += _objection(
            within.objection, error, "hardest" if is_undecided else "easiest", problem
        )
    return [*blocks, Paragraph("That proves the proposition.", ends_proof=True)]


def _confirmed(problem: Problem) -> str:
    return "The values show" if is_small(problem) else "The checker confirms"


def _place(claim: CoreClaim, error: StatedError, problem: Problem) -> list[Block]:
    letter, noun = letter_of(problem), problem.coalitions.wording.coalition
    gap, allowed = abs(claim.paid - claim.total), error.of(claim.total)
    proof = (
        rf"Some such game has $x$ in its core exactly if $|x(N) - {letter}(N)| \le E(N)$, and no "
        f"other {noun} $S$ has an excess above $E(S)$. The first compares ${rational_text(gap)}$ "
        f"with ${rational_text(allowed)}$, and {'holds' if gap <= allowed else 'fails'}."
    )
    if gap <= allowed:
        proof += (
            f" {_confirmed(problem)} that the second {'holds' if claim.within_error else 'fails'}."
        )
    which = "some" if claim.within_error else "no"
    return [
        Paragraph(
            f"The payoff $x$ is in the core of {which} game within the error.", lead="Proposition."
        ),
        Paragraph(proof, lead="Proof.", ends_proof=True),
    ]


def _core_payoff(payoff: Vector, extreme: Extreme, problem: Problem) -> list[Block]:
    text = (
        f"{_confirmed(problem)} that the payoff $z$ in this table is in the {extreme} game's core."
    )
    return [
        Paragraph(text),
        *player_table(problem.game.players, [Column("$z_i$", formulas(payoff))]),
    ]


def _objection(
    objection: Objection, error: StatedError, extreme: Extreme, problem: Problem
) -> list[Block]:
    game = problem.game
    values: list[Fraction] = [
        error.extreme_value(game, extreme, each) for each in objection.coalitions
    ]
    total = rational_text(error.extreme_value(game, extreme, game.coalitions.grand))
    side = "more" if problem.sign > 0 else "less"
    ending = f"{side} than its value of ${total}$ for $N$. So its core is empty (Shapley, 1967)."
    if are_too_long(problem, [objection.weights]):
        text = (
            "The certificate lists a balanced collection, with weights that are too long to print. "
            f"The checker confirms that the weighted sum of its values in the {extreme} game is "
            f"{ending}"
        )
        return [Paragraph(text)]
    columns = [
        members(problem, objection.coalitions, " of $S$"),
        Column("value", formulas(values)),
        Column("weight", formulas(objection.weights)),
    ]
    asked = rational_text(dot(objection.weights, values))
    return [
        Paragraph(
            f"These coalitions have these values in the {extreme} game. "
            f"{problem.coalitions.wording.balance}"
        ),
        Tabular(columns),
        Paragraph(f"The weighted sum of that game's values is ${asked}$, which is {ending}"),
    ]
