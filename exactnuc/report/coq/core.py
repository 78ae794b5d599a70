"""The theorem that the core is, or is not, empty; or that a payoff is inside it, or outside."""

from exactnuc.base.exact.rationals import primitive
from exactnuc.base.text import counted
from exactnuc.claims.core import CoreClaim
from exactnuc.report.coq import syntax
from exactnuc.report.coq.games import state_game
from exactnuc.report.coq.theorem import Theorem

# By verdict: in words, in Coq, and the theorem that it follows from the least-core value.
_EMPTINESS = {
    "empty": ("empty", "core_is_empty", "positive_least_core"),
    "non-empty": ("not empty", "core_is_not_empty", "nonpositive_least_core"),
}


def core_theorem(claim: CoreClaim) -> Theorem:
    game, size = state_game(claim.game), len(claim.game.players)
    core = f"core of the {game.noun} below, which has {counted(size, 'player')}"
    payoff = syntax.by_player_definition("payoff", claim.payoff, claim.game.players)
    given, evidence = [payoff, *game.given], []
    if claim.verdict == "outside":
        sentence = f"The payoff below is not in the {core}."
        statement = "is_not_in_the_core the_game Given.payoff"
        witness = (
            f"Some {syntax.coalition(claim.coalitions[0], size)}" if claim.is_blocked else "None"
        )
        check = f"check_outside the_game Given.payoff ({witness})"
        proof = f"check_outside_sound the_game Given.payoff ({witness}) accepted"
    elif claim.verdict == "inside":
        sentence = f"The payoff below is in the {core}."
        statement = "is_in_the_core the_game Given.payoff"
        arguments = f"the_game ({game.oracle}) Given.payoff"
        check, proof = f"check_inside {arguments}", f"check_inside_sound {arguments} accepted"
    elif claim.excess is None or claim.weights is None:  # one player has no least-core value
        sentence, statement = f"The {core}, is not empty.", "core_is_not_empty the_game"
        arguments = f"the_game ({game.oracle}) Given.payoff"
        check, proof = f"check_inside {arguments}", f"check_inside_not_empty {arguments} accepted"
    else:
        words, predicate, corollary = _EMPTINESS[claim.verdict]
        sentence = f"The {core}, is {words}. Its least-core value is epsilon."
        given = [syntax.number_definition("epsilon", claim.excess), *game.given]
        statement = f"{predicate} the_game /\\ has_least_core_value the_game Given.epsilon"
        balanced = syntax.weighted_coalitions(primitive(claim.weights), claim.coalitions, size)
        reaching = syntax.column(list(map(syntax.fraction, claim.payoff)))
        evidence = [
            syntax.definition("reaching", "list Q", reaching),
            syntax.definition("balanced", "list (Z * coalition)", balanced),
        ]
        arguments = f"the_game ({game.oracle}) Given.epsilon reaching balanced"
        check = f"check_least_core {arguments}"
        least = f"check_least_core_sound {arguments} accepted"
        proof = f"{corollary} the_game Given.epsilon eq_refl ({least})"
    return Theorem(sentence, given, game.term, statement, evidence, check, proof)
