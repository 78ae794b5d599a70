"""The proposition and proof that a collection of coalitions is, or is not, balanced."""

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.games.masks import number_ranges, picked
from exactnuc.games.wording import player_set
from exactnuc.report.proofs.reliance import BY_HAND, WriteUp
from exactnuc.report.proofs.setting import player_table


def balancedness(claim: BalancedClaim) -> WriteUp:
    title = "A balanced collection"
    if claim.verdict == "refuted":
        title = "A collection that is not balanced"
    return WriteUp(title, _blocks(claim), BY_HAND)


def _blocks(claim: BalancedClaim) -> list[Block]:
    players, collection, t0 = claim.players, claim.collection, claim.t0
    direction, proved = claim.direction, claim.verdict == "proved"
    balanced = "balanced with respect to $T_0$" if t0 else "balanced"
    listed = [Column("members of $S$", list(map(number_ranges, collection + t0)), flush_left=True)]
    if t0:
        listed.insert(0, Column("in", ["$Q$"] * len(collection) + ["$T_0$"] * len(t0)))
    weights = "positive weights on $Q$" + (" and non-negative weights on $T_0$" if t0 else "")
    blocks: list[Block] = [
        Heading("The collection"),
        Paragraph(f"The players are {player_set(len(players))}."),
        *player_table(players, []),
        Paragraph(
            f"The table lists the collection{'s $Q$ and $T_0$' if t0 else ' $Q$'} of coalitions. "
            f"We call $Q$ {balanced} if there are {weights} such that, for each player, the "
            "weights of the coalitions that hold that player add up to 1."
        ),
        Tabular(listed),
        Heading("The result"),
        Paragraph(
            f"The collection $Q$ is {'' if proved else 'not '}{balanced}.", lead="Proposition."
        ),
    ]
    if direction is None:
        given = claim.weights + claim.t0_weights
        return [
            *blocks,
            Paragraph("Take these weights.", lead="Proof."),
            Tabular([*listed, Column("weight", formulas(given))]),
            Paragraph(
                "They have the required signs, and for each player the rows that hold that player "
                "add up to 1.",
                ends_proof=True,
            ),
        ]
    totals = [sum(picked(coalition, direction)) for coalition in collection + t0]
    return [
        *blocks,
        Paragraph(
            f"Let $y = {vector(direction)}$, and write $y(S)$ for its sum over $S$. "
            "Then $y(N) = 0$.",
            lead="Proof.",
        ),
        Tabular([*listed, Column("$y(S)$", formulas(totals))]),
        Paragraph(
            "Suppose that such weights exist. Multiply each $y(S)$ by its coalition's weight, and "
            "add. Each $y_i$ is counted once in all, so the sum is $y(N) = 0$. But no term is "
            "negative, and one from $Q$ is positive: a contradiction.",
            ends_proof=True,
        ),
    ]
