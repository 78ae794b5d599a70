"""Lists of coalitions that are wide, or that floats cannot rank."""

import random
from fractions import Fraction
from itertools import permutations

import pytest

from exactnuc import Game, check, solve
from exactnuc.games.listed import splits
from exactnuc.solver import nucleolus


@pytest.fixture
def floats_alone(monkeypatch):
    """The exact programmes take minutes on a wide list, so they must not be needed."""
    monkeypatch.delattr(nucleolus, "exact_nucleolus")
    monkeypatch.delattr(splits, "_exact_prices")


def near_ties(size, seed):
    """Sums of tenths, such as 0.30000000000000004 beside 0.3."""
    draw = random.Random(seed)
    return [
        [draw.randint(0, 4) * 0.1 + draw.randint(0, 4) * 0.1 for _ in range(size)]
        for _ in range(size)
    ]


@pytest.mark.usefixtures("floats_alone")
def test_a_wide_market_of_separate_pairs_splits_each_gain_equally():
    gains = range(1, 41)
    matrix = [[gain * (gain == other) for other in gains] for gain in gains]
    result = solve(Game.assignment(matrix))
    assert list(result.payoff) == 2 * [Fraction(gain, 2) for gain in gains]


@pytest.mark.usefixtures("floats_alone")
@pytest.mark.parametrize(("size", "seed"), [(8, 0), (8, 1), (20, 0), (35, 0)])
def test_near_ties_in_a_market_are_refined(size, seed):
    assert check(solve(Game.assignment(near_ties(size, seed)), check=False).certificate)


@pytest.mark.usefixtures("floats_alone")
@pytest.mark.parametrize("per_capita", [False, True])
def test_a_nearly_additive_list_is_refined(per_capita):
    draw = random.Random(0)
    players = range(1, 13)
    found = {tuple(sorted(draw.sample(players, draw.randint(2, 11)))) for _ in range(200)}
    coalitions = sorted({*found, tuple(players), *((player,) for player in players)})
    weights = {player: draw.random() for player in players}
    game = Game.restricted(coalitions, [sum(map(weights.get, each)) for each in coalitions])
    result = solve(game, pre=True, per_capita=per_capita)
    assert result.payoff == pytest.approx(list(weights.values()), abs=1e-14)


@pytest.mark.parametrize("basis", ["proposed", "none", "singletons"])
@pytest.mark.parametrize("seed", range(3))
def test_the_prices_add_up_to_the_best_matching_whatever_floats_propose(seed, basis, monkeypatch):
    if basis != "proposed":
        wrong = None if basis == "none" else ([1 << player for player in range(10)], [])
        monkeypatch.setattr(splits, "_likely_basis", lambda *_: wrong)
    matrix = near_ties(5, seed)
    best = max(
        sum(Fraction(str(row[column])) for row, column in zip(matrix, columns, strict=True))
        for columns in permutations(range(5))
    )
    split = splits.priced_split(Game.assignment(matrix).characteristic.listing, 1)
    assert sum(split.prices) == best
