"""The prover's Shapley value, against the definition and closed forms."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from exactnuc import Game, LimitError, audit
from exactnuc.games.table.decimals import shortest_decimals
from exactnuc.report import proof_text
from exactnuc.solver.shapley import find_shapley_value, table_shapley_value
from tests.jobs.games import games
from tests.oracles import textbook_shapley_value


def checked_value(game):
    claim = find_shapley_value(game)
    claim.released(check=True)
    return claim.payoff


@given(games)
def test_it_is_the_mean_over_all_orders(case):
    game, values = case
    claim = find_shapley_value(game)
    assert claim.payoff == table_shapley_value(game.characteristic.table())
    assert claim.payoff == textbook_shapley_value(values)
    assert "is the Shapley value" in proof_text(claim.certificate(), markup="md")


def awkward_floats():
    draw = np.random.default_rng(1)
    edges = np.concatenate((2.0 ** np.arange(-90, 70), [float(f"1e{k}") for k in range(-30, 30)]))
    return np.concatenate(
        (
            draw.normal(size=20_000) * 2.0 ** draw.integers(-40, 60, 20_000),
            draw.normal(size=2_000) * 2.0 ** draw.integers(-1074, 1000, 2_000),
            # Few significant bits make ties between two decimals.
            draw.integers(1, 2**53, 20_000) / 2.0 ** draw.integers(0, 12, 20_000),
            draw.integers(1, 2**20, 5_000) / 2.0 ** draw.integers(0, 40, 5_000),
            draw.integers(-(10**6), 10**6, 5_000) / 1000,
            edges,
            np.nextafter(edges, 0),
            np.nextafter(edges, np.inf),
            [0.0, -0.0, 5e-324, 2.2250738585072014e-308, -1.7976931348623157e308],
        )
    )


def test_the_shortest_decimals_are_those_that_python_prints():
    floats = awkward_floats()
    digits, powers = (each.tolist() for each in shortest_decimals(floats))
    found = [Decimal(f"{digit}e{power}") for digit, power in zip(digits, powers, strict=True)]
    assert found == [Decimal(repr(each)) for each in floats.tolist()]


@pytest.mark.parametrize("worth", [100, -(2**63) + 1, 1234.5678901234567, Fraction(1, 10**40 + 1)])
def test_a_large_table_of_a_unanimity_game(worth):
    """Players 1, 9 and 17 together are worth something, and share it equally."""
    needed = 1 | 1 << 8 | 1 << 16
    values = [worth if s & needed == needed else 0 * worth for s in range(1, 1 << 17)]
    shares = checked_value(Game.from_values(values, order="binary"))
    assert shares == tuple(Fraction(str(worth)) / 3 * (needed >> k & 1) for k in range(17))


@pytest.mark.parametrize("start", [0, 21_000])
def test_a_table_of_floats_of_every_size(start):
    """The checker finds the value again, from decimals of its own."""
    floats = awkward_floats()[::-1][start : start + 2**15 - 1]
    game = Game.from_values(np.resize(floats, 2**15 - 1), order="binary")
    assert sum(checked_value(game)) == game.characteristic.value(2**15 - 1)


def test_rules_of_24_players():
    # Each metre of runway is shared by those who need it (Littlechild and Owen).
    runway = [sum(Fraction(1, 24 - k) for k in range(length)) for length in range(1, 25)]
    assert checked_value(Game.airport(range(1, 25))) == tuple(runway)
    # The apex player is pivotal in every place but the first and the last.
    assert checked_value(Game.voting([22, *[1] * 23], 23))[0] == Fraction(22, 24)
    # Whoever comes first takes all of an estate that is below every claim.
    assert checked_value(Game.bankruptcy(5, range(10, 34))) == (Fraction(5, 24),) * 24


def test_the_limits():
    with pytest.raises(LimitError, match="24 players"):
        find_shapley_value(Game.airport(range(25)))
    values = [Fraction(1, 10**200 + k) for k in range(255)]
    with pytest.raises(LimitError, match="common denominator"):
        find_shapley_value(Game.from_values(values, order="binary"))


def test_an_audit_knows_it():
    game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
    assert audit(game, ["4.17", "4.67", "3.17"]).diagnoses[0].code == "shapley"
    assert "shapley" not in [each.code for each in audit(game, [5, 4, 3]).diagnoses]
