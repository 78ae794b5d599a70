"""Closed forms, which propose a payoff and each step's coalitions. The proof still decides."""

from collections.abc import Iterator
from fractions import Fraction

from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import grand_coalition
from exactnuc.games.types.airport import Airport
from exactnuc.games.types.bankruptcy import Bankruptcy
from exactnuc.problem import Problem
from exactnuc.solver.rounds import Fixed, box_coalitions


def proposals(problem: Problem) -> Iterator[tuple[Vector, list[Fixed]]]:
    """In profit form."""
    game = problem.game.characteristic
    if problem.concept.weights is not None:
        return
    if isinstance(game, Airport):
        shares, rounds = littlechild([game.value(1 << player) for player in range(game.size)])
    elif isinstance(game, Bankruptcy):
        # The singletons and their complements are enough to determine it.
        shares, rounds = (
            talmud(game.estate, game.claims),
            [Fixed(box_coalitions(problem.coalitions), [])],
        )
    else:
        return
    if problem.breach(payoff := problem.signed(shares)) is None:
        yield payoff, rounds


def talmud(estate: Fraction, claims: Vector) -> Vector:
    """A bankruptcy's nucleolus, by the rule of Aumann and Maschler (1985)."""
    halves = [claim / 2 for claim in claims]
    if estate <= sum(halves):
        return _equal_awards(estate, halves)
    losses = _equal_awards(sum(claims) - estate, halves)
    return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))


def _equal_awards(amount: Fraction, caps: list[Fraction]) -> Vector:
    award = Fraction(0)
    for served, cap in enumerate(sorted(caps)):
        award = min(cap, amount / (len(caps) - served))
        amount -= award
    return tuple(min(cap, award) for cap in caps)


def littlechild(costs: list[Fraction]) -> tuple[Vector, list[Fixed]]:
    """An airport's nucleolus, by the recursion of Littlechild (1974).

    Each round finds the cheapest players who, with one more, can share what is left of their
    runway at the least each. It fixes their coalition, and the complement of each new member.
    """
    size = len(costs)
    order = sorted(range(size), key=costs.__getitem__)
    shares = [Fraction(0)] * size
    rounds = []
    done, paid, cheapest = 0, Fraction(0), 0
    while done < size - 1:
        rates = {k: (costs[order[k - 1]] - paid) / (k - done + 1) for k in range(done + 1, size)}
        end = min(reversed(rates), key=rates.__getitem__)
        group = order[done:end]
        for player in group:
            shares[player] = rates[end]
            cheapest |= 1 << player
        rounds.append(Fixed([cheapest, *(grand_coalition(size) - (1 << i) for i in group)], []))
        done, paid = end, paid + len(group) * rates[end]
    shares[order[-1]] = costs[order[-1]] - paid
    return tuple(shares), rounds
