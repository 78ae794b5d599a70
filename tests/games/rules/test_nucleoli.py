"""Solving and verifying each kind, against its own table, closed forms and known answers."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.base.errors import NoImputationError
from exactnuc.games.description import game_from_description
from exactnuc.games.game import Game
from exactnuc.jobs.nucleolus import solve, verify
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value


@pytest.mark.parametrize("name", DESCRIPTIONS)
@settings(max_examples=20, deadline=None)
@given(data=st.data(), pre=st.booleans())
def test_each_kind_agrees_with_algorithm_1_on_its_table(name, data, pre):
    description = data.draw(DESCRIPTIONS[name])
    game = game_from_description(description)
    size = len(game.players)
    values = [defined_value(description, coalition) for coalition in range(1, 1 << size)]
    table = Game.from_values(values, order="binary", kind=game.kind)
    alone = sum(values[(1 << player) - 1] for player in range(size))
    if not pre and game.kind == "profit" and alone > values[-1]:
        with pytest.raises(NoImputationError):
            solve(game)
        return
    payoff = solve(game, pre=pre).payoff
    assert verify(table, payoff, pre=pre, algorithm=1)
    assert verify(game, payoff, pre=pre)
    if size > 1:
        giver, taker, *_ = data.draw(st.permutations(range(size)))
        moved, amount = list(payoff), data.draw(st.sampled_from([1, Fraction(1, 10**20)]))
        moved[giver] -= amount
        moved[taker] += amount
        assert not verify(game, moved, pre=pre)


def equal_awards(amount, caps):
    """Share the amount equally, with nobody above their cap."""
    for paid, cap in enumerate(sorted(caps)):
        award = amount / (len(caps) - paid)
        if award <= cap:
            return [min(award, cap) for cap in caps]
        amount -= cap
    raise ValueError("the amount is more than the caps")


def talmud_rule(estate, claims):
    """Aumann and Maschler (1985): equal awards up to half of each claim, then equal losses."""
    halves = [Fraction(claim, 2) for claim in claims]
    if estate <= sum(halves):
        return tuple(equal_awards(Fraction(estate), halves))
    losses = equal_awards(Fraction(sum(claims) - estate), halves)
    return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))


def littlechild(costs):
    """Littlechild (1974), for costs in rising order."""
    shares = []
    while len(shares) < len(costs) - 1:
        done, paid = len(shares), sum(shares)
        shares.append(
            min(Fraction(costs[k] - paid, k - done + 2) for k in range(done, len(costs) - 1))
        )
    return (*shares, costs[-1] - sum(shares))


@pytest.mark.parametrize("share", [0, Fraction(1, 7), Fraction(1, 2), Fraction(4, 5), 1])
@pytest.mark.parametrize("unit", [Fraction(1, 100), 10**30])
def test_bankruptcy_follows_the_talmud_rule(share, unit):
    claims = [0, *(cents * unit for cents in random.Random(7).sample(range(10**8), 31))]
    estate = share * sum(claims)
    assert solve(Game.bankruptcy(estate, claims)).payoff == talmud_rule(estate, claims)


@pytest.mark.parametrize("largest", [6, 10**6])
def test_airport_costs_follow_littlechilds_formula(largest):
    draw = random.Random(largest)
    costs = sorted(draw.randrange(largest) for _ in range(40))
    order = draw.sample(range(40), 40)
    expected = littlechild(costs)
    assert solve(Game.airport([costs[k] for k in order])).payoff == tuple(
        expected[k] for k in order
    )


@pytest.mark.parametrize("pre", [False, True])
@pytest.mark.parametrize(
    ("game", "expected"),
    [
        (Game.voting([1, 0, 1, 1], 2), "1/3 0 1/3 1/3"),
        # A simple game's veto players share everything equally.
        (Game.voting([7] * 5 + [1] * 10, 39), "1/5 " * 5 + "0 " * 10),
        (Game.voting([1, 2, 3], 7), "0 0 0"),
        # The first rule needs player 1; the second, any two of the others.
        (Game.voting(rules=[([1, 0, 0, 0], "1/2"), ([0, 1, 1, 1], 2)]), "1 0 0 0"),
        (Game.bankruptcy(1, [10**400, 10**500]), "1/2 1/2"),
        (Game.skill([["a"], ["b"], ["b"]], [(["a", "b"], 6), (["unheard of"], 9)]), "6 0 0"),
        (Game.skill([["a"], []], []), "0 0"),
        # Parallel arcs make an additive game.
        (Game.flow("s", "t", [("s", "t", 2**k) for k in range(30)]), [2**k for k in range(30)]),
        (Game.flow("s", "t", [("s", "a", 3), ("a", "b", 2), ("b", "a", 9), ("b", "t", 5)]),
         "2/3 2/3 0 2/3"),
        (Game.flow("s", "t", [("s", "a", 1), ("a", "a", 1), ("t", "a", 1), ("t", "s", 1)]),
         "0 0 0 0"),
    ],
    ids=[
        "zero weight", "veto players", "quota above the total", "double majority", "vast claims",
        "task that nobody can do", "no tasks", "parallel arcs", "cycle", "no path to the sink",
    ],
)  # fmt: skip
def test_edge_cases(game, expected, pre):
    shares = expected.split() if isinstance(expected, str) else expected
    assert solve(game, pre=pre).payoff == tuple(map(Fraction, shares))


def test_constraints_apply_to_a_structured_game():
    # The other 30 voters are symmetric, and the nucleolus without the cap gives each 1/31.
    game = Game.voting([1] * 31, 16).within([({"1": 1}, ">=", "1/4")])
    assert solve(game).payoff == (Fraction(1, 4), *[Fraction(1, 40)] * 30)
