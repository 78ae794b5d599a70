"""The proposition and proof that a payoff is the Shapley value."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.report.allocations import Allocation
from exactnuc.report.proofs.reliance import BY_HAND, WriteUp
from exactnuc.report.proofs.setting import game_statement, is_small, letter_of, player_table

_SHAPLEY = (
    "L. S. Shapley (1953). A value for n-person games. Contributions to the Theory of Games II, "
    "307–317."
)


def shapley(claim: ShapleyClaim) -> WriteUp:
    case = Allocation.plain(claim.game, claim.payoff)
    problem, letter = case.problem, letter_of(case.problem)
    definition = Paragraph(
        f"Player $i$ adds ${letter}(T) - {letter}(S)$ to a set $S$ of other players, where $T$ is "
        "$S$ with $i$, and the empty set counts as 0. Let $m(i,s)$ be the mean of what $i$ adds to "
        "the sets of $s$ other players. The Shapley value (Shapley, 1953) assigns to $i$ the mean "
        "of $m(i,s)$ over all $s$ from 0 to $|N| - 1$.",
        role="general",
    )
    blocks = [*game_statement(problem), definition, Heading("The result")]
    if is_small(problem):
        return WriteUp("The Shapley value of a game", blocks + _by_hand(case), BY_HAND, [_SHAPLEY])
    blocks += [
        Paragraph(
            "The payoff $x$ in this table is the Shapley value of this game.", lead="Proposition."
        ),
        *player_table(problem.game.players, [Column("$x_i$", formulas(case.payoff))]),
        Paragraph(
            "The checker adds up these means in exact arithmetic, and finds $x$.",
            lead="Proof.",
            ends_proof=True,
        ),
    ]
    reliance = (
        f"This proof rests on the checker: the sum covers all {problem.coalitions.wording.every}."
    )
    return WriteUp("The Shapley value of a game", blocks, reliance, [_SHAPLEY])


def _by_hand(case: Allocation) -> list[Block]:
    size = case.problem.size
    columns = [Column("$i$", [str(player) for player in range(1, size + 1)])]
    columns += [Column(f"$m(i,{s})$", formulas(_mean_additions(case, s))) for s in range(size)]
    return [
        Paragraph(
            f"The payoff $x = {vector(case.payoff)}$ is the Shapley value of this game.",
            lead="Proposition.",
        ),
        Paragraph("The values give these means.", lead="Proof."),
        Tabular([*columns, Column("$x_i$", formulas(case.payoff))]),
        Paragraph("In each row, $x_i$ is the mean of the $m(i,s)$.", ends_proof=True),
    ]


def _mean_additions(case: Allocation, count: int) -> Sequence[Fraction]:
    """m(i, count), for each player."""
    problem = case.problem
    sets = [each for each in range(problem.coalitions.grand) if each.bit_count() == count]
    return [
        sum((case.value(each | alone) - case.value(each) for each in sets), Fraction(0))
        / comb(problem.size - 1, count)
        for alone in problem.coalitions.singletons()
    ]
