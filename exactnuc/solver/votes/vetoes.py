"""The votes whose nucleolus is known outright: with no winner, a veto, or one who wins alone."""

from fractions import Fraction

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.masks import grand_coalition
from exactnuc.games.rules.voting import Voting
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome
from exactnuc.solver.problem import Problem


def closed_form(problem: Problem, vote: Voting) -> tuple[Vector, Outcome] | None:
    """The payoff without regard to constraints, and its steps."""
    size = vote.size
    if not problem.total:
        payoff = (Fraction(0),) * size
        alone = [1 << player for player in range(size)]
        outcome = Outcome(problem, payoff)
        if size > 1:
            outcome.add_plain_step(Fraction(0), alone, [1] * size)
        return payoff, outcome
    if vetoes := vote.veto_players():
        return _shared_by_vetoes(problem, vetoes)
    winners = [player for player in range(size) if vote.value(1 << player)]
    if len(winners) == 1 and not problem.concept.pre:
        return _only_imputation(problem, winners[0])
    return None


def _shared_by_vetoes(problem: Problem, vetoes: list[int]) -> tuple[Vector, Outcome]:
    """A winner holds every veto, so no excess is above 0. To split them is to lose, yet be paid."""
    size, share = problem.size, Fraction(1, len(vetoes))
    payoff = tuple(share if player in vetoes else Fraction(0) for player in range(size))
    others = [1 << player for player in range(size) if player not in vetoes]
    outcome = Outcome(problem, payoff)
    if others:
        pairs = others + [grand_coalition(size) - alone for alone in others]
        outcome.add_plain_step(Fraction(0), pairs, [1] * len(pairs))
    if len(vetoes) > 1:
        weights = [2] * len(others) + [1] * size
        outcome.add_plain_step(-share, [1 << veto for veto in vetoes], weights)
    return payoff, outcome


def _only_imputation(problem: Problem, winner: int) -> tuple[Vector, Outcome]:
    """Every bound is tight, so the bounds balance any steps.

    The others win together, at the excess 1. A coalition that splits those whom they need has 0.
    """
    size = problem.size
    payoff = tuple(Fraction(player == winner) for player in range(size))
    rest = grand_coalition(size) - (1 << winner)
    others = [1 << player for player in range(size) if player != winner]
    needed = [alone for alone in others if not problem.value(rest - alone)]
    levels = [(1, [rest, *(rest - alone for alone in others if alone not in needed)])]
    if len(needed) > 1:
        levels.append((0, needed))
    outcome = Outcome(problem, payoff)
    on_constraints = [0] * (len(outcome.tight) - size)
    for excess, new in levels:
        kept = outcome.kept + new
        on_bounds = [sum(not s >> player & 1 for s in kept) for player in range(size)]
        identity = BalancingWeights((1,) * len(kept), (*on_bounds, *on_constraints))
        outcome.add_step(Fraction(excess), new, identity)
    return payoff, outcome
