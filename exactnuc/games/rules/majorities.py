"""The rules of a vote, and what a coalition that meets one must be paid."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import gcd
from typing import NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.text import counted
from exactnuc.games.masks import picked
from exactnuc.games.rules.fields import amount, entries, in_whole_units, player_amounts, record


class WholeRule(NamedTuple):
    """A rule in integers, with no weight above the quota."""

    weights: tuple[int, ...]
    quota: int

    def is_met(self, coalition: int) -> bool:
        return sum(picked(coalition, self.weights)) >= self.quota


@dataclass(frozen=True)
class Majority:
    """One rule, as it was given."""

    weights: Vector
    quota: Fraction

    @cached_property
    def whole(self) -> WholeRule:
        (quota, *weights), _ = in_whole_units([self.quota, *self.weights], "weights")
        return WholeRule(tuple(min(weight, quota) for weight in weights), quota)


Alternative = list[Majority]


def read_alternatives(keys: Mapping[str, object]) -> list[Alternative]:
    if "any" not in keys:
        return [_alternative(keys, "a voting game", "")]
    if keys.keys() & {"weights", "quota", "rules"}:
        raise InputError("a voting game with 'any' has its weights, quotas and rules inside it")
    (listed,) = record(keys, ("any",), "a voting game")
    alternatives = [
        _alternative(given, place, f"{place}, ") for given, place in entries(listed, "any")
    ]
    if not alternatives:
        raise InputError("any: the list is empty, but a voting game needs at least one alternative")
    _require_one_size([rules[0] for rules in alternatives], "any", "alternative")
    return alternatives


def alternative_keys(rules: Alternative) -> dict[str, object]:
    listed: list[dict[str, object]] = [
        {"weights": rule.weights, "quota": rule.quota} for rule in rules
    ]
    return listed[0] if len(listed) == 1 else {"rules": listed}


def _alternative(given: object, place: str, prefix: str) -> Alternative:
    if not isinstance(given, Mapping) or "rules" not in given:
        return [_majority(given, place, prefix)]
    if "weights" in given or "quota" in given:
        raise InputError(f"{place} has either 'weights' and 'quota', or 'rules', but not both")
    (listed,) = record(given, ("rules",), place)
    rules = [_majority(rule, at, f"{at}, ") for rule, at in entries(listed, f"{prefix}rules")]
    if not rules:
        raise InputError(
            f"{prefix}rules: the list is empty, but a voting game needs at least one rule"
        )
    _require_one_size(rules, f"{prefix}rules", "rule")
    return rules


def _majority(given: object, place: str, prefix: str) -> Majority:
    weights, quota = record(given, ("weights", "quota"), place)
    rule = Majority(player_amounts(weights, f"{prefix}weights"), amount(quota, f"{prefix}quota"))
    if rule.quota == 0:
        raise InputError(f"{prefix}quota: it must be positive, or the empty coalition meets it")
    return rule


def _require_one_size(rules: list[Majority], place: str, noun: str) -> None:
    for position, rule in enumerate(rules, 1):
        if len(rule.weights) != len(rules[0].weights):
            raise InputError(
                f"{place}, entry {position}: it has {counted(len(rule.weights), 'weight')}, but "
                f"the first {noun} has {len(rules[0].weights)}"
            )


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
