"""The bound that settles a proportional vote, in words that a reader can check by hand."""

from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.exact.rationals import rational_text
from exactnuc.games.types.majorities import Majority
from exactnuc.games.types.proportional import Proportional, reduced
from exactnuc.games.types.voting import Voting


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
