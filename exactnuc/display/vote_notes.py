"""What is shown beside a vote's payoff: veto players and dummies."""

from exactnuc.base.text import counted, in_words
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.counts.rule import Bundle, CountedRule
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.rules.voting import Voting, dummies

_MOST_NAMED = 30


def vote_notes(claim: NucleolusClaim) -> list[str]:
    vote, players = claim.game.characteristic, name_texts(claim.game.players)
    bundles = [Bundle(player, 1) for player in range(len(players))]
    if isinstance(vote, CountedRule):
        bundles = vote.bundles
        vote = vote.bundled
    if not isinstance(vote, Voting):
        return []
    if not claim.game.grand_value:
        return ["No coalition can win: all the players together fall short of the quota."]

    def named(members: list[int]) -> str:
        names = [players[member] for member in members[:_MOST_NAMED]]
        hidden = len(members) - len(names)
        return in_words(names + [f"{hidden:,} more"] * bool(hidden))

    # The plain nucleolus and prenucleolus pay a dummy nothing.
    is_plain = claim.fault is None and not (claim.game.constraints or claim.concept.weights)
    paid = frozenset(i for i, (owner, _) in enumerate(bundles) if is_plain and claim.payoff[owner])
    idle, unknown = dummies(vote, paid)
    # A type matters if any bundle of it does, and has a veto if one member has.
    matter = {owner for i, (owner, _) in enumerate(bundles) if i not in {*idle, *unknown}}
    undecided = sorted({bundles[i].owner for i in unknown} - matter)
    certain = sorted(set(range(len(players))) - matter - set(undecided))
    notes = []
    if vetoes := sorted({bundles[i].owner for i in vote.veto_players() if bundles[i].size == 1}):
        notes.append(f"Veto players, without whom no coalition wins: {named(vetoes)}.")
    if certain:
        notes.append(f"Dummies, whose votes never matter: {named(certain)}.")
    if undecided:
        notes.append(
            f"The vote is too large to tell whether {counted(len(undecided), 'player')} can ever "
            f"matter: {named(undecided)}."
        )
    return notes
