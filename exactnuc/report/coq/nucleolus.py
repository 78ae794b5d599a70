"""The theorem that a payoff is, or is not, the nucleolus."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np

from exactnuc.base.exact.rationals import Vector, over_common_denominator, primitive, rational_text
from exactnuc.base.text import counted
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Step
from exactnuc.games.game import Game
from exactnuc.games.masks import grand_coalition, indicators
from exactnuc.games.players import sign_of
from exactnuc.report.allocations import Allocation
from exactnuc.report.coq import syntax
from exactnuc.report.coq.games import state_game, state_table
from exactnuc.report.coq.theorem import Theorem

_RELATIONS = {">=": "At_least", "<=": "At_most", "=": "Exactly"}

# Below this, Coq eliminates more quickly than it reads an inverse.
MIN_PLAYERS = 40
# With at most 500 players and 1,000 coalitions, no sum of such entries overflows int64.
MAX_ENTRY = 2**40


def nucleolus_theorem(claim: NucleolusClaim) -> Theorem:
    game, players = state_game(claim.game), claim.game.players
    concept, concept_given = _concept(claim)
    if claim.violation is None:
        verb, predicate, checker = "is", "is_the", "check_proof"
        evidence = syntax.definition("evidence", "list step", _steps(claim))
    else:
        verb, predicate, checker = "is not", "is_not_the", "check_refutation"
        evidence = syntax.definition("evidence", "refutation", _refutation(claim))
    name = claim.concept.name_within(claim.game.constraints)
    if game.votes and _is_proportional(claim.payoff, game.votes):
        subject = "The payoff in proportion to the weights"
        shares = f"map (fun weight => weight / ({rational_text(sum(game.votes))})) weights"
        given = [*game.given, syntax.definition("payoff", "list Q", shares)]
    else:
        subject = "The payoff below"
        given = [syntax.by_player_definition("payoff", claim.payoff, players), *game.given]
    arguments = f"{concept} the_game ({game.oracle}) Given.payoff evidence"
    return Theorem(
        sentence=(
            f"{subject} {verb} the {name} of the {game.noun} below, which has "
            f"{counted(len(players), 'player')}."
        ),
        given=[*given, *concept_given],
        game=game.term,
        statement=f"{predicate} {concept} the_game Given.payoff",
        evidence=[evidence],
        check=f"{checker} {arguments}",
        proof=f"{checker}_sound {arguments} accepted",
    )


def _is_proportional(payoff: Vector, votes: Vector) -> bool:
    total = sum(votes)
    return total > 0 and payoff == tuple(weight / total for weight in votes)


def _concept(claim: NucleolusClaim) -> tuple[str, list[str]]:
    """Its term, and the definitions of its numbers."""
    weights, players = claim.concept.weights, claim.game.players
    term: str = claim.concept.base
    given = []
    if weights is not None and weights.listed is not None:
        listed, lookup = state_table("excess_weights", weights.listed, players)
        term = f"(weighted {lookup} {term})"
        given.append(listed)
    elif weights is not None:
        term = f"(per_capita {term})"
    constraints = []
    for number, constraint in enumerate(claim.game.constraints, 1):
        name = f"coefficients_{number}"
        side = rational_text(constraint.value)
        remark = f"Constraint {number}: these, times the shares, add up to {constraint.relation} "
        given.append(
            syntax.comment(remark + side)
            + "\n"
            + syntax.by_player_definition(name, constraint.coefficients, players)
        )
        constraints.append(
            f"{{| coefficients := Given.{name}; relation := {_RELATIONS[constraint.relation]}; "
            f"right_side := {side} |}}"
        )
    return f"(within {syntax.listing(constraints)} {term})" if constraints else term, given


def _steps(claim: NucleolusClaim) -> str:
    """Steps with the same excess become one, with the weights of the last."""
    levels = [list(steps) for _, steps in groupby(claim.steps, key=lambda step: step.excess)]
    return syntax.column([_level(claim.game, steps, len(levels) == 1) for steps in levels])


def _level(game: Game, steps: Sequence[Step[Fraction]], is_only_level: bool) -> str:
    """The library balances a level against the span so far, so earlier weights are left out."""
    size, last = len(game.players), steps[-1]
    coalitions = [coalition for step in steps for coalition in step.coalitions]
    supports = _supports(game, last)
    weights = primitive([*last.weights[-len(coalitions) :], *supports.values()])
    member_weights, support_weights = weights[: len(coalitions)], weights[len(coalitions) :]
    support_terms = [
        f"{constructor} {syntax.whole(weight)} {position}"
        for (constructor, position), weight in zip(supports, support_weights, strict=True)
    ]
    inverse = None
    if is_only_level:
        inverse = rounded_inverse(indicators([grand_coalition(size), *coalitions], size))
    rows = [syntax.listing(map(syntax.whole, row)) for row in inverse or []]
    return (
        f"{{| level := {syntax.fraction(last.excess)};\n"
        f"supports := {syntax.listing(support_terms)};\n"
        f"members := {syntax.weighted_coalitions(member_weights, coalitions, size)};\n"
        f"inverse := {f'Some {syntax.column(rows)}' if rows else 'None'} |}}"
    )


def _supports(game: Game, step: Step[Fraction]) -> dict[tuple[str, int], Fraction]:
    """The weights on tight inequalities, by the library's constructor and position."""
    supports = {("Bound", player - 1): weight for player, weight in step.bound_weights.items()}
    for number, weight in (step.constraint_weights or {}).items():
        constraint = game.constraints[number - 1]
        _, denominator = over_common_denominator(constraint.coefficients)
        sign = sign_of(game.kind) * (-1 if constraint.relation == "<=" else 1)
        supports["Constraint", number - 1] = sign * weight / denominator
    return supports


def _refutation(claim: NucleolusClaim) -> str:
    """The certificate names no worst coalitions, so they are found again."""
    move = claim.violation
    if move is None or not move.is_move:
        return "Not_feasible"
    case = Allocation.of(claim)
    better = case.moved(move)
    return (
        f"Beaten {syntax.column(list(map(syntax.fraction, better.payoff)))} "
        f"{syntax.fraction(better.excess(better.worst(move.direction)))} "
        f"{syntax.coalition(case.worst(move.direction), case.problem.size)}"
    )


def rounded_inverse(rows: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """Whole numbers R such that R times the rows is strictly diagonally dominant, if any is found.

    Floats propose it, and Coq checks it.
    """
    matrix = np.array(rows, np.int64)
    if matrix.shape[1] < MIN_PLAYERS:
        return None
    inverse = np.linalg.pinv(matrix)
    while np.abs(inverse).max() < MAX_ENTRY:
        rounded = np.rint(inverse).astype(np.int64)
        product = rounded @ matrix
        if np.all(2 * np.diagonal(product) > np.abs(product).sum(axis=1)):
            entries: list[list[int]] = rounded.tolist()
            return entries
        inverse *= 2
    return None
