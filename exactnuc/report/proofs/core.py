"""The proposition and proof that the core is, or is not, empty, or holds a payoff."""

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.base.exact.rationals import dot, rational_text
from exactnuc.claims.core import CoreClaim
from exactnuc.report.allocations import Allocation
from exactnuc.report.proofs.errors import within_error
from exactnuc.report.proofs.reliance import BY_HAND, WriteUp, of_largest_excess, of_long_collection
from exactnuc.report.proofs.setting import (
    game_statement,
    is_small,
    letter_of,
    lists_values,
    members,
    payoff_sentence,
    player_table,
    split_lemma,
    symbols,
)
from exactnuc.report.proofs.steps import are_too_long
from exactnuc.solver.problem import Problem

_TITLES = {
    "non-empty": "A game whose core is not empty",
    "empty": "A game whose core is empty",
    "undecided": "A game whose core turns on the error in its values",
    "inside": "A payoff in the core",
    "outside": "A payoff that is not in the core",
}
_REFERENCES = (
    "M. Maschler, B. Peleg and L. S. Shapley (1979). Geometric properties of the kernel, "
    "nucleolus, and related solution concepts. Mathematics of Operations Research 4(4), 303–338.",
    "L. S. Shapley (1967). On balanced sets and cores. Naval Research Logistics Quarterly 14(4), "
    "453–460.",
)


def core(claim: CoreClaim) -> WriteUp:
    case = Allocation.plain(claim.game, claim.payoff)
    is_about_game = claim.weights is not None and claim.excess is not None
    blocks = [
        *game_statement(case.problem),
        *_definitions(case.problem, is_about_game),
        *split_lemma(case.problem, claim.split),
        Heading("The result"),
        *(_least_core(claim, case) if is_about_game else _place(claim, case)),
    ]
    if claim.within is not None:
        blocks += within_error(claim, claim.within, case.problem)
    is_listed = lists_values(claim.game)
    reliance = of_largest_excess(case.problem, is_listed)
    if are_too_long(case.problem, [claim.weights or ()]):
        reliance = of_long_collection(case.problem)
    if claim.may_understate:
        reliance = BY_HAND
    if claim.within is not None and not is_small(case.problem):
        reliance += " So does any such bound on the excesses of a game within the error."
    return WriteUp(_TITLES[claim.verdict], blocks, reliance, _REFERENCES if is_about_game else ())


def _definitions(problem: Problem, is_about_game: bool) -> list[Block]:
    wording = problem.coalitions.wording
    excess = "v(S) - x(S)" if problem.sign > 0 else "x(S) - c(S)"
    text = (
        f"{payoff_sentence(problem)} "
        rf"The excess of $S$ at $x$ is $\mathrm{{ex}}(S,x) = {excess}$. A "
        f"payoff is efficient if $x(N) = {letter_of(problem)}(N)$. The core is the set of "
        f"efficient payoffs at which no {wording.coalition} has a positive excess."
    )
    blocks: list[Block] = [Paragraph(text, role="general")]
    if is_about_game:
        text = (
            r"The least-core value (Maschler, Peleg and Shapley, 1979) is the least $\varepsilon$ "
            f"such that, at some efficient payoff, no {wording.coalition} but $N$ has an excess "
            r"above $\varepsilon$."
        )
        blocks.append(Paragraph(text, role="general"))
        if wording.core_symmetry:
            blocks.append(Paragraph(wording.core_symmetry))
    return blocks


def _payoff(case: Allocation) -> tuple[str, list[Block]]:
    """How a sentence names the payoff, and the table that it then needs."""
    if is_small(case.problem):
        return f"payoff $x = {vector(case.payoff)}$", []
    shares = [Column("$x_i$", formulas(case.payoff))]
    return "payoff $x$ in this table", player_table(case.problem.game.players, shares)


def _sum(claim: CoreClaim, letter: str) -> str:
    paid, total = rational_text(claim.paid), rational_text(claim.total)
    if claim.paid == claim.total:
        return f"We have $x(N) = {paid} = {letter}(N)$, so $x$ is efficient."
    return f"We have $x(N) = {paid}$ but ${letter}(N) = {total}$, so $x$ is not efficient."


def _coalition_table(case: Allocation, coalitions: list[int], more: list[Column]) -> Tabular:
    labels = members(case.problem, coalitions, " of $S$")
    if is_small(case.problem):
        labels = Column("$S$", symbols(case.problem, coalitions), flush_left=True)
    values = Column(f"${letter_of(case.problem)}(S)$", formulas(map(case.value, coalitions)))
    return Tabular([labels, values, *more])


def _largest_excess(claim: CoreClaim, case: Allocation) -> list[Block]:
    coalitions, noun = list(claim.coalitions[:1]), case.problem.coalitions.wording.coalition
    text = f"The checker confirms that no {noun} but $N$ has a larger excess than this one."
    if is_small(case.problem):
        coalitions = sorted(
            case.problem.coalitions.proper_by_size(), key=lambda each: -case.excess(each)
        )
        text = f"The table gives the excess of every {noun} but $N$."
    columns = [
        Column("$x(S)$", formulas(map(case.paid, coalitions))),
        Column(r"$\mathrm{ex}(S,x)$", formulas(map(case.excess, coalitions))),
    ]
    return [Paragraph(text), _coalition_table(case, coalitions, columns)]


def _place(claim: CoreClaim, case: Allocation) -> list[Block]:
    subject, table = _payoff(case)
    verb = "is" if claim.in_core else "is not"
    wording = case.problem.coalitions.wording
    statement = wording.qualified(f"The {subject} {verb} in the core of this game.")
    opening = _sum(claim, letter_of(case.problem))
    if claim.excess is None:
        proof = Paragraph(f"{opening} The only coalition is $N$.", lead="Proof.", ends_proof=True)
        return [Paragraph(statement, lead="Proposition."), proof]
    excess = rational_text(claim.excess)
    if claim.may_understate:
        members = case.problem.coalitions.in_numbers(claim.coalitions[0])
        text = (
            f"By its listed worth alone, the coalition of the players {members} has the excess "
            f"${excess}$, which is positive. So $x$ is not in the core."
        )
        proof = Paragraph(text, lead="Proof.", ends_proof=True)
        return [Paragraph(statement, lead="Proposition."), *table, proof]
    statement += f" The largest excess of a {wording.coalition} other than $N$ is ${excess}$."
    sign = "positive" if claim.is_blocked else "not positive"
    link = "So" if claim.is_blocked or claim.in_core else "But $x$ is not efficient, so"
    return [
        Paragraph(statement, lead="Proposition."),
        *table,
        Paragraph(opening, lead="Proof."),
        *_largest_excess(claim, case),
        Paragraph(
            f"Apart from $N$, the largest excess is ${excess}$, which is {sign}. {link} $x$ {verb} "
            "in the core.",
            ends_proof=True,
        ),
    ]


def _least_core(claim: CoreClaim, case: Allocation) -> list[Block]:
    subject, table = _payoff(case)
    letter = letter_of(case.problem)
    value = rational_text(case.excess(claim.coalitions[0]))
    state, ending = "not empty", "That is not positive, so $x$ is in the core."
    if claim.is_blocked:
        state = "empty"
        ending = "That is positive, so no payoff is in the core (Shapley, 1967)."
    return [
        Paragraph(
            case.problem.coalitions.wording.qualified(
                f"The core of this game is {state}, and its least-core value is ${value}$."
            ),
            lead="Proposition.",
        ),
        Paragraph(f"Take the {subject}. {_sum(claim, letter)}", lead="Proof."),
        *table,
        *_largest_excess(claim, case),
        *_from_below(claim, case, value),
        Paragraph(f"Hence the least-core value is ${value}$. {ending}", ends_proof=True),
    ]


def _from_below(claim: CoreClaim, case: Allocation, value: str) -> list[Block]:
    """That no efficient payoff has a smaller largest excess."""
    letter, weights = letter_of(case.problem), claim.weights or ()
    so_far = f"So the least-core value is at most ${value}$."
    weighted, whole = rf"\sum \lambda_S {letter}(S)", f"{letter}(N)"
    gap = f"{weighted} - {whole}" if case.problem.sign > 0 else f"{whole} - {weighted}"
    identity = (
        rf"At any efficient payoff $y$, we then have $\sum \lambda_S y(S) = y(N) = {whole}$, and "
        rf"so $\sum \lambda_S \mathrm{{ex}}(S,y) = {gap}$."
    )
    mean = f"the weighted mean of these excesses is ${value}$, and one of them is at least that."
    balance = case.problem.coalitions.wording.balance
    if are_too_long(case.problem, [weights]):
        text = (
            f"{so_far} The certificate lists {len(weights):,} coalitions of that excess, with "
            rf"positive weights $\lambda_S$ that are too long to print. {balance} {identity} That "
            f"is the same as at $x$, so {mean}"
        )
        return [Paragraph(text)]
    asked = rational_text(dot(weights, list(map(case.value, claim.coalitions))))
    return [
        Paragraph(
            rf"{so_far} Now give these coalitions the positive weights $\lambda_S$. {balance}"
        ),
        _coalition_table(case, list(claim.coalitions), [Column(r"$\lambda_S$", formulas(weights))]),
        Paragraph(
            rf"{identity} Here ${weighted} = {asked}$ and $\sum \lambda_S = "
            f"{rational_text(sum(weights))}$, so {mean}"
        ),
    ]
