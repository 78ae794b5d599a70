"""Results are data: they outlive their job, and do not follow changes to their certificate."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

from exactnuc import Family, Game, LimitError, audit, check, is_balanced, solve, verify

PAPER = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
FAMILY = Family.from_values(["max(0, 2*t - 1)", 0, 2], order="binary", parameters={"t": [0, 1]})


def test_a_result_outlives_its_executor():
    game = Game.from_values([0, 0, 0, 10, 0, 0, 2], order="size")
    with ThreadPoolExecutor(2) as executor:
        result = solve(game, executor=executor)
        audited = audit(game, [2, 0, 0], executor=executor)
    # {1, 2} and {3} are a partition, and ask for 10 of the 2.
    for kept in (result, audited.proof, audited.refutation):
        assert pickle.loads(pickle.dumps(kept)).least_core_value == 4  # noqa: S301
        assert kept.least_core_value == 4


def test_a_familys_refutation_has_a_least_core_value():
    result = verify(FAMILY, "1, 1")
    assert result.counterexample == {"t": 1}
    # v = (1, 0, 2) leaves a surplus of 1 for two players.
    assert result.refutation.least_core_value == Fraction(-1, 2)


@pytest.mark.parametrize(
    "job",
    [
        lambda: solve(PAPER, per_capita=True),
        lambda: verify(PAPER, [4.5, 4.5, 3]),
        lambda: is_balanced([[1, 2], [1, 3]], t0=[[1]]),
        lambda: solve(FAMILY),
        lambda: verify(FAMILY, "1, 1"),
    ],
)
def test_changing_a_certificate_changes_no_result(job):
    def emptied(part):
        if isinstance(part, dict | list):
            for inner in part.values() if isinstance(part, dict) else part:
                emptied(inner)
            part.clear()

    result = job()
    emptied(result.certificate)
    assert (result._repr_html_(), repr(result)) == (job()._repr_html_(), repr(job()))


@pytest.mark.parametrize("unit", [1, 0.25, 1 / 3])
def test_the_text_of_a_large_table_is_a_whole_certificate(unit):
    values = np.bitwise_count(np.arange(1, 1 << 17)).astype(int) ** 2 * unit
    document = json.loads(solve(Game.from_values(values, order="binary")).certificate.text())
    assert check(document)
    assert Fraction(document["game"]["values"][2]) == Fraction(str(4 * unit))


def test_a_table_too_large_for_one_text_is_refused(monkeypatch):
    monkeypatch.setattr("exactnuc.claims.certificate._MOST_EMBEDDED_BYTES", 1000)
    certificate = solve(Game.from_values(np.zeros(2**17 - 1), order="binary")).certificate
    with pytest.raises(LimitError, match="use save"):
        certificate.text()


@pytest.mark.parametrize("algorithm", [None, 1, 2, 4])
@pytest.mark.parametrize(
    ("payoff", "words"),
    [
        ([4, 4, 4], "-1, it has the coalition {1, 2}."),
        ([2, 6, 4], "-1, it has the coalitions {1}, {1, 2}."),
        ([4.5, 4.5, 3], "-5/2, it adds the coalition {2, 3}."),
    ],
)
def test_a_step_that_is_not_balanced_names_its_coalitions(payoff, words, algorithm):
    assert words in str(verify(PAPER, payoff, algorithm=algorithm))


def test_a_large_game_names_some_coalitions_of_the_step():
    # Only the coalition without player 2 pays all that it would cost alone.
    game = Game.airport([12] * 12)
    reason = str(verify(game, [2, 0, *[1] * 10])).splitlines()[1]
    assert "0, it has the coalition of all but {2}, and perhaps others" in reason
