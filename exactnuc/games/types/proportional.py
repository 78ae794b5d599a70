"""A vote's payoff in proportion to one rule's weights, and the bound on its excesses."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import gcd

from exactnuc.exact.rationals import Vector
from exactnuc.games.types.majorities import WholeRule


def reduced(rule: WholeRule) -> WholeRule:
    """The same rule, with no common divisor, and weight 0 for the dummies that a divisor shows.

    The lightest players are dummies if the others' weights are multiples of some g, and together
    they cannot lift a multiple of g to the quota.
    """
    ascending = sorted(rule.weights)
    divisors = list(accumulate(reversed(ascending), gcd))[::-1]
    lighter = accumulate(ascending, initial=0)
    unit = 1
    for divisor, spare in zip(divisors, lighter, strict=False):
        if divisor and spare <= (rule.quota - 1) % divisor:
            unit = divisor
    return WholeRule(tuple(weight // unit for weight in rule.weights), -(-rule.quota // unit))


@dataclass(frozen=True)
class Proportional:
    """The payoff w / W for a rule that some coalition meets. Meeting it costs at least q / W."""

    rule: WholeRule

    @property
    def payoff(self) -> Vector:
        total = sum(self.rule.weights)
        return tuple(Fraction(weight, total) for weight in self.rule.weights)

    @property
    def price(self) -> Fraction:
        return Fraction(self.rule.quota, sum(self.rule.weights))


def costs_at_least(rule: WholeRule, payoff: Vector, price: Fraction) -> bool:
    """Whether a fractional knapsack shows that the rule costs this much. No share is negative."""
    pairs = [(share, weight) for share, weight in zip(payoff, rule.weights, strict=True) if weight]
    lacking = rule.quota - sum(weight for share, weight in pairs if not share)
    paid = sorted((share / weight, weight) for share, weight in pairs if share)
    lacking += -lacking % (gcd(*(weight for _, weight in paid)) or 1)
    cost = Fraction(0)
    for rate, weight in paid:
        taken = max(0, min(weight, lacking))
        cost += rate * taken
        lacking -= taken
    return lacking > 0 or cost >= price
