"""worst(x, z) for a vote whose states are too many, but nearly all of which a bound drops."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from ..games.rules import Majority, Voting
from ..problem import Answers, Progress, Question, Request
from . import enumeration
from .machines import State, voting_machine

MAX_KEPT_PER_PLAYER = 8  # partial coalitions, summed over the players, for one question


class Partial(NamedTuple):
    """A choice among the players read so far: its state, its excess, and its z."""

    state: State
    excess: Fraction
    z: int


class Knapsack:
    """One rule, with the players who are paid and have a weight: the cheapest weight first."""

    def __init__(self, rule: Majority, x: Sequence[Fraction]) -> None:
        """The weights are in the units of a state."""
        self.x = x
        self.weights, _ = rule.in_whole_units()
        self.free = [i for i, share in enumerate(x) if share <= 0]
        self.paid = [i for i, share in enumerate(x) if share > 0 and self.weights[i] > 0]
        self.paid.sort(key=lambda i: x[i] / self.weights[i])

    def least_price(self, lacking: int, unread: set[int]) -> Fraction | None:
        """At most the positive shares of any unread players who bring what is lacking.

        It is None if they cannot. The free players bring all their weight. The paid ones bring a
        multiple of their weights' divisor, and here the last of them may join in part.
        """
        lacking -= sum(self.weights[i] for i in self.free if i in unread)
        price = Fraction(0)
        if lacking <= 0:
            return price
        paid = [i for i in self.paid if i in unread]
        lacking += -lacking % (gcd(*[self.weights[i] for i in paid]) or 1)
        for i in paid:
            if self.weights[i] >= lacking:
                return price + self.x[i] * lacking / self.weights[i]
            price += self.x[i]
            lacking -= self.weights[i]
        return None


def most_from_winning(
    game: Voting, knapsacks: Sequence[Knapsack], state: State, unread: set[int]
) -> Fraction:
    """At least 0, and at least 1 less the positive shares of any unread players who win the vote.

    An alternative costs at least what each of its rules does. A decided vote gains no more.
    """
    most = Fraction(0)
    if not state:
        return most
    prices = [each.least_price(gap, unread) for each, gap in zip(knapsacks, state, strict=True)]
    for part in game.parts():
        known = [price for price in prices[part] if price is not None]
        if len(known) == len(prices[part]):
            most = max(most, 1 - max(known))
    return most


def worst(game: Voting, question: Question, budget: int) -> Fraction | None:
    """Work forwards, and drop what cannot change the answer. None if too much is kept.

    A partial coalition is dropped if no unread players can lift its excess above the floor, or if
    its z is 0 and so is every unread player's.
    """
    if question.floor is None:
        return None
    x = question.x.entries()
    z = question.z
    machine = voting_machine(game, len(x), key=lambda i: (x[i] != 0, z[i] != 0))
    knapsacks = [Knapsack(rule, x) for rule in game.rules]
    unread = set(machine.order)
    refunds = -sum((share for share in x if share < 0), Fraction(0))  # of the unread players
    partials = {Partial(start, Fraction(0), 0) for start in machine.starts}
    for player in machine.order:
        z_may_change = any(z[i] != 0 for i in unread)
        kept = []
        for partial in partials:
            most = refunds + most_from_winning(game, knapsacks, partial.state, unread)
            if partial.excess + most > question.floor and (partial.z != 0 or z_may_change):
                kept.append(partial)
        budget -= len(kept)
        if budget < 0:
            return None
        partials = set()
        for state, excess, z_sum in kept:
            after, _ = machine.move(state, player, False)
            partials.add(Partial(after, excess, z_sum))
            after, gain = machine.move(state, player, True)
            partials.add(Partial(after, excess + gain - x[player], z_sum + z[player]))
        unread.remove(player)
        refunds += min(x[player], Fraction(0))
    return max([question.floor, *[partial.excess for partial in partials if partial.z != 0]])


def answer(request: Request, progress: Progress) -> Answers | None:
    """The answers for a vote too large to enumerate, if few partial coalitions are kept."""
    game = request.problem.game
    vote = game.function
    if not isinstance(vote, Voting) or game.size <= enumeration.MAX_PLAYERS:
        return None
    answers = []
    for question in request.questions:
        found = worst(vote, question, MAX_KEPT_PER_PLAYER * game.size)
        if found is None:
            return None
        answers.append(found)
    progress(len(answers), len(answers))
    values = {coalition: vote.value(coalition) for coalition in request.wanted}
    return Answers(values, answers, "the knapsack bound")
