"""What a valid certificate proves, for a person. No verdict depends on this folder."""

from collections.abc import Iterable

from ..claims import Claim
from ..claims.balanced import Balanced, Collection, Unbalanced
from ..claims.core import ABOUT_THE_GAME, CoreClaim, PayoffWithinError
from ..claims.family import CasesProof, FamilyProof, FamilyRefutation
from ..claims.nucleolus import PayoffClaim
from ..claims.shapley import ShapleyClaim
from ..fingerprints import number_text
from ..games.game import Game
from ..games.listed import Restricted
from .families import cases_statement, pieces_statement, refuted_formula_statement
from .games import concept_name, payoff_and_game
from .text import Lines, coalition_text, paragraph, sections, set_text, vector_text

MAX_QUOTED_LENGTH = 40  # A longer payoff stands only in the table of players.


def is_narrowed(game: Game) -> bool:
    """Whether the listed coalitions of a partition game stand for all of its coalitions."""
    return isinstance(game.function, Restricted) and game.function.stands_for is not None


def this_game(game: Game) -> str:
    """Such as 'this cost game'."""
    if isinstance(game.function, Restricted) and not is_narrowed(game):
        return f"this restricted {game.kind} game, where only the listed coalitions count"
    return f"this {game.kind} game"


def nucleolus_statement(claim: PayoffClaim) -> Lines:
    """The verdict, a share beside each name, and the game."""
    payoff = vector_text(claim.payoff)
    if len(payoff) > MAX_QUOTED_LENGTH:
        payoff = "below"
    verdict = "is" if claim.violation is None else "is not"
    concept = concept_name(claim.problem.concept)
    game = claim.problem.game
    opening = "Under the constraints below, the" if game.constraints else "The"
    text = f"{opening} payoff {payoff} {verdict} the {concept} of {this_game(game)}."
    return sections(paragraph(text), payoff_and_game(claim.problem, claim.payoff))


def core_statement(claim: CoreClaim) -> Lines:
    """The verdict, the largest excess, a share beside each name, and the game."""
    game = claim.problem.game
    core = f"core of {this_game(game)}"
    if claim.within_error is not None:
        core += ", with its values exactly as stated"
    if claim.verdict in ABOUT_THE_GAME:
        pause = "," if "," in core else ""
        text = f"The {core}{pause} is {'empty' if claim.is_blocked else 'not empty'}."
        if claim.excess is not None:
            value = number_text(claim.excess)
            text += f" Its least-core value is {value}, which the payoff below attains."
    else:
        text = f"The payoff below is {claim.verdict} the {core}."
        if claim.verdict == "outside" and not claim.is_blocked:
            text += " It is not efficient."
        if claim.excess is not None:
            whose = coalition_text(claim.step.coalitions[0], game.players)
            excess = number_text(claim.excess)
            if claim.is_blocked and is_narrowed(
                game
            ):  # A union of listed coalitions may have more.
                text += f" The excess of {whose} is at least {excess}."
            else:
                text += (
                    f" Apart from the grand coalition, its largest excess is {excess}, that of "
                    f"{whose}."
                )
    return sections(
        paragraph(text), error_statement(claim), payoff_and_game(claim.problem, claim.payoff)
    )


def error_statement(claim: CoreClaim) -> Lines:
    """What a core claim says of the games within its error, if it has one."""
    found = claim.within_error
    if found is None:
        return []
    amount = number_text(found.error.amount)
    distance = f"{amount} times its own size" if found.error.is_relative else amount
    games = f"Now let each value be changed by at most {distance}."
    if isinstance(found, PayoffWithinError):
        which = "some" if found.is_within else "no"
        return paragraph(f"{games} The payoff is in the core of {which} such game.")
    if claim.verdict == "undecided":
        return paragraph(f"{games} Some such games have an empty core, and some do not.")
    state = "empty" if claim.verdict == "empty" else "not empty"
    return paragraph(f"{games} The core of every such game is {state}.")


def shapley_statement(claim: ShapleyClaim) -> Lines:
    """A share beside each name, and the game."""
    text = f"The payoff below is the Shapley value of this {claim.problem.game.kind} game."
    return sections(paragraph(text), payoff_and_game(claim.problem, claim.payoff))


def collection_statement(collection: Collection, verdict: str) -> Lines:
    """The verdict, all the players, and both lists."""
    players = collection.players
    count = "1 player" if len(players) == 1 else f"{len(players)} players"
    lines = paragraph(f"Players: {set_text(players)}", "  ")
    for heading, coalitions in ("Collection", collection.coalitions), ("T0", collection.t0):
        texts = [coalition_text(coalition, players) for coalition in coalitions]
        lines += paragraph(f"{heading}: {', '.join(texts)}", "  ") if texts else []
    given = ", with this T0," if collection.t0 else ""
    return sections(paragraph(f"The collection below{given} {verdict} on {count}."), lines)


def claim_statement(claim: Claim) -> Lines:
    """The statement of any claim."""
    match claim:
        case PayoffClaim():
            return nucleolus_statement(claim)
        case CoreClaim():
            return core_statement(claim)
        case ShapleyClaim():
            return shapley_statement(claim)
        case Balanced():
            return collection_statement(claim.collection, "is balanced")
        case Unbalanced():
            return collection_statement(claim.collection, "is not balanced")
        case FamilyProof():
            return pieces_statement(claim)
        case CasesProof():
            return cases_statement(claim)
        case FamilyRefutation():
            return refuted_formula_statement(claim)
    raise TypeError(f"{type(claim).__name__} has no statement")


def statement(claim: Claim, methods: Iterable[str]) -> str:
    """What a checked claim proves, and in the last line, which methods searched its game."""
    named = " and ".join(sorted(methods)) or "the conditions alone, with no search"
    return "\n".join(sections(claim_statement(claim), paragraph(f"Checked by {named}.")))
