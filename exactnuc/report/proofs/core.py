"""The proposition and proof that the core is, or is not, empty, or holds a payoff."""

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.base.exact.rationals import dot, rational_text
from exactnuc.claims.core import CoreClaim
from exactnuc.report.allocations import Allocation, Rules
from exactnuc.report.proofs.reliance import WriteUp, of_largest_excess, of_long_collection
from exactnuc.report.proofs.setting import (
    game_statement,
    is_small,
    lists_values,
    members,
    payoff_sentence,
    player_table,
    symbols,
)
from exactnuc.report.proofs.steps import are_too_long

_TITLES = {
    "non-empty": "A game whose core is not empty",
    "empty": "A game whose core is empty",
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
        *game_statement(claim.game, case.rules),
        *_definitions(case.rules, is_about_game),
        Heading("The result"),
        *(_least_core(claim, case) if is_about_game else _place(claim, case)),
    ]
    is_listed = lists_values(claim.game)
    reliance = of_largest_excess(case.rules, is_listed)
    if are_too_long(case.rules, [claim.weights or ()]):
        reliance = of_long_collection(case.rules)
    return WriteUp(_TITLES[claim.verdict], blocks, reliance, _REFERENCES if is_about_game else ())


def _definitions(rules: Rules, is_about_game: bool) -> list[Block]:
    excess = "v(S) - x(S)" if rules.sign > 0 else "x(S) - c(S)"
    text = (
        f"{payoff_sentence(rules)} "
        rf"The excess of $S$ at $x$ is $\mathrm{{ex}}(S,x) = {excess}$. A "
        f"payoff is efficient if $x(N) = {rules.letter}(N)$. The core is the set of efficient "
        "payoffs at which no coalition has a positive excess."
    )
    blocks: list[Block] = [Paragraph(text, role="general")]
    if is_about_game:
        text = (
            r"The least-core value (Maschler, Peleg and Shapley, 1979) is the least $\varepsilon$ "
            r"such that, at some efficient payoff, no coalition but $N$ has an excess above "
            r"$\varepsilon$."
        )
        blocks.append(Paragraph(text, role="general"))
    if is_about_game and rules.coalitions.has_counts:
        text = (
            "Averaging a payoff within each type keeps it efficient, and does not raise its "
            "largest excess. So we need only the payoffs that treat the players of each type alike."
        )
        blocks.append(Paragraph(text))
    return blocks


def _payoff(case: Allocation) -> tuple[str, list[Block]]:
    """How a sentence names the payoff, and the table that it then needs."""
    if is_small(case.rules):
        return f"payoff $x = {vector(case.payoff)}$", []
    shares = [Column("$x_i$", formulas(case.payoff))]
    return "payoff $x$ in this table", player_table(case.rules.players, shares)


def _sum(claim: CoreClaim, letter: str) -> str:
    paid, total = rational_text(claim.paid), rational_text(claim.total)
    if claim.paid == claim.total:
        return f"We have $x(N) = {paid} = {letter}(N)$, so $x$ is efficient."
    return f"We have $x(N) = {paid}$ but ${letter}(N) = {total}$, so $x$ is not efficient."


def _coalition_table(case: Allocation, coalitions: list[int], more: list[Column]) -> Tabular:
    labels = members(case.rules, coalitions, " of $S$")
    if is_small(case.rules):
        labels = Column("$S$", symbols(case.rules, coalitions), flush_left=True)
    values = Column(f"${case.rules.letter}(S)$", formulas(map(case.value, coalitions)))
    return Tabular([labels, values, *more])


def _largest_excess(claim: CoreClaim, case: Allocation) -> list[Block]:
    coalitions = list(claim.coalitions[:1])
    text = "The checker confirms that no coalition but $N$ has a larger excess than this one."
    if is_small(case.rules):
        coalitions = sorted(case.rules.proper_coalitions(), key=lambda each: -case.excess(each))
        text = "The table gives the excess of every coalition but $N$."
    columns = [
        Column("$x(S)$", formulas(map(case.paid, coalitions))),
        Column(r"$\mathrm{ex}(S,x)$", formulas(map(case.excess, coalitions))),
    ]
    return [Paragraph(text), _coalition_table(case, coalitions, columns)]


def _place(claim: CoreClaim, case: Allocation) -> list[Block]:
    subject, table = _payoff(case)
    verb = "is" if claim.in_core else "is not"
    statement = f"The {subject} {verb} in the core of this game."
    opening = _sum(claim, case.rules.letter)
    if claim.excess is None:
        proof = Paragraph(f"{opening} The only coalition is $N$.", lead="Proof.", ends_proof=True)
        return [Paragraph(statement, lead="Proposition."), proof]
    excess = rational_text(claim.excess)
    statement += f" The largest excess of a coalition other than $N$ is ${excess}$."
    sign = "positive" if claim.is_blocked else "not positive"
    link = "So" if claim.is_blocked or claim.in_core else "But $x$ is not efficient, so"
    return [
        Paragraph(statement, lead="Proposition."),
        *table,
        Paragraph(opening, lead="Proof."),
        *_largest_excess(claim, case),
        Paragraph(
            f"The largest excess is ${excess}$, which is {sign}. {link} $x$ {verb} in the core.",
            ends_proof=True,
        ),
    ]


def _least_core(claim: CoreClaim, case: Allocation) -> list[Block]:
    subject, table = _payoff(case)
    letter = case.rules.letter
    value = rational_text(case.excess(claim.coalitions[0]))
    state, ending = "not empty", "That is not positive, so $x$ is in the core."
    if claim.is_blocked:
        state = "empty"
        ending = "That is positive, so no payoff is in the core (Shapley, 1967)."
    return [
        Paragraph(
            f"The core of this game is {state}, and its least-core value is ${value}$.",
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
    letter, weights = case.rules.letter, claim.weights or ()
    so_far = f"So the least-core value is at most ${value}$."
    weighted, whole = rf"\sum \lambda_S {letter}(S)", f"{letter}(N)"
    gap = f"{weighted} - {whole}" if case.rules.sign > 0 else f"{whole} - {weighted}"
    identity = (
        rf"At any efficient payoff $y$, we then have $\sum \lambda_S y(S) = y(N) = {whole}$, and "
        rf"so $\sum \lambda_S \mathrm{{ex}}(S,y) = {gap}$."
    )
    mean = f"the weighted mean of these excesses is ${value}$, and one of them is at least that."
    balance = "For each player, the weights of that player's coalitions add up to 1."
    if claim.game.has_counts:
        balance = "With these weights, the profiles add up to $e(N)$."
    if are_too_long(case.rules, [weights]):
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
