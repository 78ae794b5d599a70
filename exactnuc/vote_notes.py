"""What is shown beside a vote's payoff: veto players and dummies."""

from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.coalitions import grand_coalition
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.types.dummies import dummies
from exactnuc.games.types.voting import Voting
from exactnuc.text import counted, in_words

_MOST_NAMED = 30


def vote_notes(claim: NucleolusClaim) -> list[str]:
    vote, players = claim.game.characteristic, name_texts(claim.game.players)
    if not isinstance(vote, Voting):
        return []
    if not vote.value(grand_coalition(vote.size)):
        return ["No coalition can win: all the players together fall short of the quota."]

    def named(members: list[int]) -> str:
        names = [players[member] for member in members[:_MOST_NAMED]]
        hidden = len(members) - len(names)
        return in_words(names + [f"{hidden:,} more"] * bool(hidden))

    # The plain nucleolus and prenucleolus pay a dummy nothing.
    is_plain = claim.fault is None and not (claim.game.constraints or claim.concept.weights)
    paid = frozenset(i for i, share in enumerate(claim.payoff) if is_plain and share)
    certain, undecided = dummies(vote, paid)
    notes = []
    if vetoes := vote.veto_players():
        notes.append(f"Veto players, without whom no coalition wins: {named(vetoes)}.")
    if certain:
        notes.append(f"Dummies, whose votes never matter: {named(certain)}.")
    if undecided:
        notes.append(
            f"The vote is too large to tell whether {counted(len(undecided), 'player')} can ever "
            f"matter: {named(undecided)}."
        )
    return notes
