"""Closed forms, which propose a payoff and each step's coalitions. The proof still decides."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.counts.rule import rule_of
from exactnuc.games.rules.airport import Airport
from exactnuc.games.rules.bankruptcy import Bankruptcy
from exactnuc.solver.lp.rounds import Fixed, box_coalitions
from exactnuc.solver.problem import Problem


def proposals(problem: Problem) -> Iterator[tuple[Vector, list[Fixed]]]:
    """In profit form."""
    game, among = rule_of(problem.game.characteristic), problem.coalitions
    if problem.concept.weights is not None:
        return
    if isinstance(game, Airport):
        shares, rounds = littlechild(problem.game.own_values(), among)
    elif isinstance(game, Bankruptcy):
        # The singletons and their complements are enough to determine it.
        rounds = [Fixed(box_coalitions(among), [])]
        shares = talmud(game.estate, game.claims, among)
    else:
        return
    if problem.breach(payoff := problem.signed(shares)) is None:
        yield payoff, rounds


def talmud(estate: Fraction, claims: Vector, among: Coalitions) -> Vector:
    """A bankruptcy's nucleolus, by the rule of Aumann and Maschler (1985)."""
    halves = [claim / 2 for claim in claims]
    if estate <= among.whole(halves):
        return _equal_awards(estate, halves, among.counts)
    losses = _equal_awards(among.whole(claims) - estate, halves, among.counts)
    return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))


def _equal_awards(amount: Fraction, caps: list[Fraction], counts: tuple[int, ...]) -> Vector:
    award, waiting = Fraction(0), sum(counts)
    for cap, count in sorted(zip(caps, counts, strict=True)):
        award = min(cap, amount / waiting)
        amount, waiting = amount - count * award, waiting - count
    return tuple(min(cap, award) for cap in caps)


def littlechild(costs: Vector, among: Coalitions) -> tuple[Vector, list[Fixed]]:
    """An airport's nucleolus, by the recursion of Littlechild (1974).

    Each round finds the cheapest players who, with one more, can share what is left of their
    runway at the least each. It fixes their coalition, and the complement of each new member.
    """
    size = len(costs)
    order = sorted(range(size), key=costs.__getitem__)
    shares = [Fraction(0)] * size
    rounds = []
    # Of the dearest players, the last is never among the cheapest. That one pays what is left.
    ends = [0, *accumulate(among.counts[player] for player in order)]
    ends[-1] -= 1
    last = size if ends[-1] > ends[-2] else size - 1
    done, paid, cheapest = 0, Fraction(0), 0
    while done < last:
        rates = {
            k: (costs[order[k - 1]] - paid) / (ends[k] - ends[done] + 1)
            for k in range(done + 1, last + 1)
        }
        end = min(reversed(rates), key=rates.__getitem__)
        group = order[done:end]
        for player in group:
            shares[player] = rates[end]
            cheapest += among.counts[player] * among.alone(player)
        rounds.append(Fixed([cheapest, *(among.grand - among.alone(i) for i in group)], []))
        done, paid = end, paid + (ends[end] - ends[done]) * rates[end]
    shares[order[-1]] = costs[order[-1]] - paid
    return tuple(shares), rounds
