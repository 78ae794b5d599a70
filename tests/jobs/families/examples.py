"""Families with known answers, and random ones."""

from fractions import Fraction

import sympy
from hypothesis import strategies as st

from exactnuc import Family
from tests.drawing import textbook_payoffs


def bankruptcy(claims, parameters, estate="t"):
    """A coalition gets what is left of the estate once all others are paid."""
    values = []
    for coalition in range(1, 1 << len(claims)):
        others = "".join(f" - {c}" for i, c in enumerate(claims) if not coalition >> i & 1)
        values.append(f"max(0, {estate}{others})" if others else estate)
    return Family.from_values(values, order="binary", parameters=parameters)


def talmud_rule(estate, claims):
    """The closed form: equal awards up to half of each claim, then equal losses."""
    if 2 * estate > sum(claims):
        losses = talmud_rule(sum(claims) - estate, claims)
        return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))
    halves = sorted(Fraction(claim) / 2 for claim in claims)
    level = max(Fraction(estate - sum(halves[:k])) / (len(halves) - k) for k in range(len(halves)))
    return tuple(min(Fraction(claim) / 2, level) for claim in claims)


def shares_at(result, *point):
    """What a user gets from the sympy payoff; None where that is nan."""
    numbers = (sympy.Rational(x.numerator, x.denominator) for x in point)
    values = dict(zip(map(sympy.Symbol, result.game.parameters), numbers, strict=True))
    shares = [share.xreplace(values) for share in result.payoff]
    return None if sympy.nan in shares else tuple(Fraction(x.p, x.q) for x in shares)


@st.composite
def tables(draw, parameters, max_players):
    """Small coefficients, so that ties are common."""
    term = st.tuples(st.integers(-3, 4), *[st.sampled_from([0, 0, 1, -1, 2])] * parameters)
    several = st.lists(term, min_size=2, max_size=3)
    kinked = st.builds(lambda pick, terms: {pick: terms}, st.sampled_from(["max", "min"]), several)
    value = st.sampled_from([term] * 4 + [kinked]).flatmap(lambda kind: kind)
    count = 2 ** draw(st.sampled_from([*range(max_players, 0, -1), max_players, 3])) - 1
    return draw(st.lists(value, min_size=count, max_size=count))


def textbook_shares(game, pre=False, weights=None):
    """The nucleolus in the user's signs, by the textbook's LPs. None if there is no imputation."""
    payoffs = textbook_payoffs(game, pre, weights)
    return payoffs[-1] if payoffs else None
