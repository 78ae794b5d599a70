"""The core and the least core of a three-player game, exactly."""

from fractions import Fraction
from itertools import combinations

from exactnuc.exact.linear import solve_system
from exactnuc.exact.rationals import Vector
from exactnuc.games.coalitions import indicators
from exactnuc.report.allocations import Allocation

_EVERYONE = 0b111
# Each minimal balanced collection, with the one weight that all its members have.
_BALANCED = dict.fromkeys([(1, 2, 4), (1, 6), (2, 5), (4, 3)], Fraction(1))
_BALANCED[3, 5, 6] = Fraction(1, 2)


def least_core_value(case: Allocation) -> Fraction:
    """By duality, the largest mean excess of a minimal balanced collection."""
    rules = case.rules
    return max(
        rules.sign
        * (weight * sum(map(case.value, collection)) - case.value(_EVERYONE))
        / (weight * sum(map(rules.weight, collection), Fraction(0)))
        for collection, weight in _BALANCED.items()
    )


def core_corners(case: Allocation, level: Fraction) -> list[Vector]:
    """The corners of the set of efficient payoffs at which no excess is above `level`."""
    rules, corners = case.rules, set()
    for pair in combinations(rules.proper_coalitions(), 2):
        if sum(pair) == _EVERYONE:
            continue  # parallel lines
        sides = [case.value(each) - rules.sign * level * rules.weight(each) for each in pair]
        corner = solve_system(indicators([*pair, _EVERYONE], 3), [*sides, case.value(_EVERYONE)], 3)
        if corner:
            there = Allocation(rules, case.value, corner)
            if max(map(there.excess, rules.proper_coalitions())) <= level:
                corners.add(corner)
    return sorted(corners)
