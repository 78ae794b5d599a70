"""The proposition and proof that one payoff is, or is not, the nucleolus."""

from collections.abc import Sequence

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.base.exact.rationals import dot, rational_text
from exactnuc.base.text import in_words
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import AnyStep, Violation
from exactnuc.games.rules.majorities import Majority, Proportional, reduced
from exactnuc.games.rules.voting import Voting
from exactnuc.report.allocations import Allocation, plainest_violation
from exactnuc.report.proofs.criterion import criterion
from exactnuc.report.proofs.notation import scaled, table_factor
from exactnuc.report.proofs.reliance import (
    BY_HAND,
    BY_THE_BOUND,
    WriteUp,
    of_proof,
    of_refutation,
    proof_of,
    refutation_of,
)
from exactnuc.report.proofs.setting import (
    bound,
    definition,
    game_statement,
    inequality,
    is_small,
    left_side,
    letter_of,
    lists_values,
    members,
    player_table,
    split_lemma,
    symbol,
    symbols,
)
from exactnuc.report.proofs.steps import Derivation, is_abridged, steps_and_rank


def _shares(case: Allocation) -> list[Column]:
    """The payoff, beside the bounds if there are any."""
    problem = case.problem
    own = Column(rf"${letter_of(problem)}(\{{i\}})$", formulas(problem.game.own_values()))
    varied = problem.has_bounds and len(set(own.cells)) > 1
    columns = [Column("$x_i$", formulas(case.payoff))]
    if totals := problem.coalitions.type_totals(case.payoff):
        columns.append(Column("type's total", formulas(totals)))
    return [*columns, *([own] if varied else [])]


def _proposition(case: Allocation, verb: str) -> list[Block]:
    ending = case.problem.coalitions.wording.qualified(
        f"{verb} the {case.problem.name} of this game."
    )
    if is_small(case.problem):
        return [Paragraph(f"The payoff $x = {vector(case.payoff)}$ {ending}", lead="Proposition.")]
    return [
        Paragraph(f"The payoff $x$ in this table {ending}", lead="Proposition."),
        *player_table(case.problem.game.players, _shares(case)),
    ]


def _which_are_tight(noun: str, positions: Sequence[str]) -> str:
    if positions[1:]:
        return f" {noun.title()}s {in_words(positions)} are tight."
    return f" {noun.title()} {positions[0]} is tight." if positions else f" No {noun} is tight."


def _feasibility(case: Allocation, name: str) -> str:
    problem, letter = case.problem, letter_of(case.problem)
    paid = rational_text(case.paid(problem.coalitions.grand))
    text = f"We have ${name}(N) = {paid} = {letter}(N)$."
    if problem.has_bounds:
        own = list(map(case.value, problem.coalitions.singletons()))
        text += " Every bound holds"
        if len(set(own)) == 1:
            text += rf", as each ${letter}(\{{i\}})$ is ${rational_text(own[0])}$"
        elif is_small(problem):
            text += rf", as the values ${letter}(\{{i\}})$ are ${vector(own)}$"
        text += "."
        tight = [
            str(i)
            for i, alone in enumerate(problem.coalitions.singletons(), 1)
            if not case.excess(alone)
        ]
        if name == "x":
            text += _which_are_tight("bound", tight)
    if problem.game.constraints:
        sides = [dot(each.coefficients, case.payoff) for each in problem.game.constraints]
        holds = "s hold, with left sides" if sides[1:] else " holds, with left side"
        text += f" The constraint{holds} {in_words(formulas(sides))}."
        met = [str(j) for j, c in enumerate(problem.game.constraints, 1) if sides[j - 1] == c.value]
        if name == "x":
            text += _which_are_tight("constraint", met)
    return text


def _proved(case: Allocation, steps: Sequence[AnyStep], ceiling: str | None) -> list[Block]:
    blocks = _proposition(case, "is")
    if case.problem.size == 1:
        text = f"{_feasibility(case, 'x')} {case.problem.coalitions.wording.uniqueness}"
        return [*blocks, Paragraph(text, lead="Proof.", ends_proof=True)]
    return [
        *blocks,
        *criterion(case.problem),
        Paragraph(_feasibility(case, "x"), lead="Feasibility."),
        *([Paragraph(ceiling, lead="The bound.")] if ceiling else []),
        *steps_and_rank(Derivation([case], steps, is_bounded=bool(ceiling)), ends_proof=True),
    ]


def nucleolus(claim: NucleolusClaim) -> WriteUp:
    case = Allocation.of(claim)
    blocks = [*game_statement(case.problem), *definition(case.problem)]
    blocks += [*split_lemma(case.problem, claim.split), Heading("The result")]
    is_listed = lists_values(claim.game)
    if (violation := plainest_violation(claim)) is None:
        ceiling = proportional_bound(claim)
        blocks += _proved(case, claim.steps, ceiling)
        reliance = of_proof(case.problem, is_listed, [claim.steps], has_pieces=False)
        if ceiling:
            reliance = BY_THE_BOUND if is_abridged(case.problem, claim.steps) else BY_HAND
        return proof_of(case.problem, "a game", blocks, reliance)
    blocks += [*_proposition(case, "is not"), *refutation(case, violation, lead="Proof.")]
    return refutation_of(
        case.problem, "payoff", blocks, of_refutation(case.problem, is_listed, violation)
    )


def refutation(case: Allocation, violation: Violation, *, lead: str) -> list[Block]:
    if violation.is_move:
        return _improvement(case, violation, lead)
    text = f"The {case.problem.name} is feasible, and $x$ is not: {_breach(case, violation)}."
    return [Paragraph(text, lead=lead, ends_proof=True)]


def _breach(case: Allocation, breach: Violation) -> str:
    problem = case.problem
    if (player := breach.player) is not None:
        share, value = formulas(
            [case.payoff[player - 1], case.value(problem.coalitions.alone(player - 1))]
        )
        return (
            f"it breaks the bound ${bound(problem, player)}$, since $x_{{{player}}}$ is {share} "
            rf"and ${letter_of(problem)}(\{{{player}\}})$ is {value}"
        )
    if breach.constraint is None:
        paid, value = formulas(
            [case.paid(problem.coalitions.grand), case.value(problem.coalitions.grand)]
        )
        return f"its shares add up to {paid}, but ${letter_of(problem)}(N)$ is {value}"
    constraint = problem.game.constraints[breach.constraint - 1]
    side = rational_text(dot(constraint.coefficients, case.payoff))
    return (
        f"it breaks constraint {breach.constraint}, ${inequality(constraint)}$, "
        f"since ${left_side(constraint)} = {side}$"
    )


def _improvement(case: Allocation, move: Violation, lead: str) -> list[Block]:
    problem, better, direction = case.problem, case.moved(move), move.direction
    distance = rational_text(move.distance)
    blocks: list[Block]
    if is_small(problem):
        coalitions = sorted(
            problem.coalitions.proper_by_size(), key=lambda each: -case.excess(each)
        )
        moved = [
            coalition for coalition in coalitions if problem.coalitions.total(coalition, direction)
        ]
        before, after = max(moved, key=case.excess), max(moved, key=better.excess)
        opening = (
            rf"Move from $x$ in the direction $y = {vector(direction)}$ by $\delta = {distance}$, "
            rf"to the payoff $z = x + \delta y = {vector(better.payoff)}$."
        )
        blocks = [Paragraph(opening, lead=lead)]
        labels = Column("$S$", symbols(problem, coalitions), flush_left=True)
        shown = "The table gives every excess at both payoffs."
        worst, improved = formulas([case.excess(before), better.excess(after)])
        fall = (
            f"falls from {worst}, that of ${symbol(problem, before)}$, to {improved}, that of "
            f"${symbol(problem, after)}$"
        )
    else:
        if move.witness:
            before = after = move.witness.coalition
        else:
            before, after = case.worst(direction), better.worst(direction)
        coalitions = list(dict.fromkeys([before, after]))
        opening = (
            rf"Move from $x$ in this direction $y$ by $\delta = {distance}$, to the payoff "
            r"$z = x + \delta y$."
        )
        shares = [Column("$y_i$", formulas(direction)), Column("$z_i$", formulas(better.payoff))]
        blocks = [Paragraph(opening, lead=lead), *player_table(problem.game.players, shares)]
        labels = members(problem, coalitions, " of $S$")
        shown = (
            r"The checker confirms that, among the coalitions with $y(S) \ne 0$, the largest "
            "excess is smaller at $z$ than at $x$. The table only illustrates this, with the "
            "coalition that exactnuc's own search finds largest at each payoff. Its rows are not "
            "taken from the certificate, and the proof does not rest on them."
        )
        fall = "is smaller at $z$"
        if move.witness:
            worst, ceiling = formulas([case.excess(before), move.witness.ceiling])
            shown = (
                r"The table gives a coalition with $y(S) \ne 0$. The checker confirms that no such "
                f"coalition has at $z$ an excess above {ceiling}."
            )
            fall = f"falls from at least {worst} to at most {ceiling}"
    factor = table_factor([*case.payoff, *better.payoff, *map(case.value, coalitions)])
    columns = [
        labels,
        scaled(f"{letter_of(problem)}(S)", map(case.value, coalitions), factor),
        Column(
            "$y(S)$", formulas(problem.coalitions.total(each, direction) for each in coalitions)
        ),
        scaled(r"\mathrm{ex}(S,x)", map(case.excess, coalitions), factor),
        scaled(r"\mathrm{ex}(S,z)", map(better.excess, coalitions), factor),
    ]
    conclusion = (
        "A coalition with $y(S) = 0$ has the same excess at both payoffs, and striking the same "
        "numbers from both lists keeps their order. The largest excess of the other coalitions "
        f"{fall}. So the list of $z$ is "
        f"lexicographically smaller than that of $x$, and $x$ is not the {problem.name}."
    )
    return [
        *blocks,
        Paragraph(_feasibility(better, "z"), lead="The payoff $z$ is feasible."),
        Paragraph(shown, lead="It is better."),
        Tabular(columns),
        Paragraph(conclusion, ends_proof=True),
    ]


def proportional_bound(claim: NucleolusClaim) -> str | None:
    """Property (b) of every step, if the payoff is proportional to a rule that all winners meet."""
    vote = claim.game.characteristic
    if not isinstance(vote, Voting) or claim.concept.weights or len(vote.alternatives) > 1:
        return None
    for number, rule in enumerate(vote.rules, 1):
        found = Proportional(reduced(rule.whole))
        total, quota = sum(found.rule.weights), found.rule.quota
        if total < quota or found.payoff != claim.payoff:
            continue
        if all(step.excess == 1 - found.price for step in claim.steps):
            which = f"Take the weights of rule {number}. " if len(vote.rules) > 1 else ""
            price = f"{rational_text(quota)}/{rational_text(total)}"
            return (
                f"{which}{_reduction(rule, found)}Each share is the player's weight divided by "
                f"${rational_text(total)}$, and a winning coalition weighs at least "
                f"${rational_text(quota)}$, so it is paid at least ${price}$ and its excess is at "
                f"most $1 - {price} = {rational_text(1 - found.price)}$. A losing coalition's "
                "excess is at most 0. This gives (b) for every step."
            )
    return None


def _reduction(rule: Majority, found: Proportional) -> str:
    """How the weights as given become those of the bound."""
    if [*rule.weights, rule.quota] == [*found.rule.weights, found.rule.quota]:
        return ""
    capped = [min(weight, rule.quota) for weight in rule.weights]
    pairs = list(zip(capped, found.rule.weights, strict=True))
    unit = next(given / weight for given, weight in pairs if weight)
    spare = sum(given for given, weight in pairs if not weight)
    text = "Count a weight above the quota as the quota. " if max(rule.weights) > rule.quota else ""
    if spare:
        text += (
            f"The players whose share is 0 weigh ${rational_text(spare)}$ together, so the others "
            f"in a winning coalition weigh at least ${rational_text(rule.quota - spare)}$. Count "
            "only the others' weights. "
        )
    if spare or unit != 1 or rule.quota != found.rule.quota:
        text += (
            f"The weights are whole multiples of ${rational_text(unit)}$: take that as the unit. "
        )
    return text
