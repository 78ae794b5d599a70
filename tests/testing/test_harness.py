import sys
import time
from dataclasses import dataclass
from fractions import Fraction

import pytest

from exactnuc import InputError, check, read_game
from exactnuc.base.progress import listening
from exactnuc.testing import corpus, listed_values, stress
from exactnuc.testing.values import has_imputation, plain_decimal
from tests.oracles import textbook_nucleolus
from tests.testing.planted import PLANTED, prenucleolus, reading, sequential

CLASSIC = ["first-lp", "freezes-tight", "ignores-bounds", "fixed-tolerance", "wrong-order"]


def equal_split(values):
    size = len(values).bit_length()
    return [values[-1] / size] * size


def games_given(**options):
    """The first `games` are the run itself; the rest are the shrinker's."""
    seen = []
    stress(lambda values: seen.append(tuple(values)) or equal_split(values), **options)
    return seen


@pytest.mark.parametrize("mistake", CLASSIC)
def test_the_first_thirty_small_games_catch_the_classic_mistake(mistake):
    report = stress(PLANTED[mistake], games=30, max_players=4)
    assert not report
    assert len(report.trials) == 30
    assert "wrong" in [trial.outcome for trial in report.trials[:5]]
    failure = report.failure
    values = listed_values(failure.game)
    assert failure.outcome == "wrong"
    assert len(values) <= 7
    assert failure.proof.payoff == tuple(textbook_nucleolus(values))
    assert failure.payoff == tuple(PLANTED[mistake](values)) != failure.proof.payoff
    assert failure.audit.diagnoses


def test_the_first_thirty_small_games_cover_every_planted_mistake():
    small = [entry for entry in corpus() if len(entry.game.players) <= 4]
    assert {entry.mistake for entry in small[:30]} == set(PLANTED) - {"keeps-bounds"}


def test_an_exact_solver_passes():
    report = stress(sequential, games=65, max_players=4)
    assert report
    assert report.failure is None
    assert report.counts == {"passed": 65, "wrong": 0, "crash": 0, "timeout": 0, "unreadable": 0}
    assert str(report) == "PASSED 65 games."


def test_a_right_solver_passes_with_floats_in_and_out():
    def solver(values):
        rounded = [Fraction(float(value)) for value in values]
        return [float(share) for share in prenucleolus(rounded)]

    assert stress(solver, games=65, max_players=4, pre=True)


@pytest.mark.parametrize("order", ["size", "size-binary", "dictionary", "binary-msb"])
def test_the_values_come_in_the_order_asked_for(order):
    assert stress(reading(order), games=6, order=order)


def test_a_wrong_order_is_diagnosed_from_the_order_that_was_sent():
    message = stress(sequential, games=1, order="size").failure.audit.diagnoses[0].message
    assert "written in size order" in message
    assert "written in binary order" not in message


def test_the_seed_fixes_the_run():
    first, again, other = (games_given(games=50, max_players=4, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first[:30] == other[:30]
    assert first[40:50] != other[40:50]


@pytest.mark.parametrize("max_players", [2, 5])
def test_games_have_imputations_unless_pre_is_given(max_players):
    seen = games_given(games=70, max_players=max_players)
    assert all(map(has_imputation, seen))
    assert max(map(len, seen)) == 2**max_players - 1
    assert not all(map(has_imputation, games_given(games=70, max_players=2, pre=True)[10:70]))


def test_a_failure_shrinks_to_the_edge_of_the_fault():
    def solver(values):
        if len(values) > 3 and values[-1] >= 3:
            raise OverflowError("too much")
        return sequential(values)

    failure = stress(solver, games=2).failure
    assert listed_values(failure.game) == (0, 0, 0, 0, 0, 0, 3)
    assert (failure.outcome, failure.detail) == ("crash", "OverflowError: 'too much'")


def test_the_tolerance_is_relative_and_can_be_set():
    def solver(values):
        return [share * Fraction(10001, 10000) for share in sequential(values)]

    assert stress(solver, games=5).counts["wrong"] == 5
    assert stress(solver, games=5, relative_tolerance="1e-4")


@pytest.mark.parametrize(
    ("solver", "outcome"),
    [
        (lambda values: sys.exit(1), "crash"),
        (lambda values: (1 / 0 for _ in values), "crash"),
        (lambda values: None, "unreadable"),
        (lambda values: [float("nan")] * len(values).bit_length(), "unreadable"),
    ],
)
def test_a_functions_faults_are_told_apart(solver, outcome):
    assert stress(solver, games=2).counts[outcome] == 2


def test_a_crash_names_the_solvers_own_exception():
    @dataclass(frozen=True)
    class Frozen(Exception):
        pass

    def solver(values):
        raise Frozen

    assert stress(solver, games=1).failure.detail.startswith("Frozen:")


def test_a_run_stops_after_three_time_outs():
    report = stress(lambda values: time.sleep(600), timeout=0.02)
    assert [trial.outcome for trial in report.trials] == ["timeout"] * 3
    assert "stopped after 3 time-outs" in str(report)


def test_ctrl_c_is_not_a_crash():
    def solver(values):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        stress(solver)


@pytest.mark.parametrize(
    "options",
    [
        {"games": 0},
        {"max_players": 1},
        {"max_players": 15},
        {"seed": "x"},
        {"order": "gray"},
        {"timeout": 0},
        {"timeout": float("nan")},
        {"relative_tolerance": "tight"},
        {"solver": "python solver.py"},
        {"solver": []},
    ],
    ids=str,
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        stress(**{"solver": sequential} | options)


def test_the_saved_failure_is_evidence_and_overwrites_nothing(tmp_path):
    failure = stress(sequential, games=5, order="size").failure
    (tmp_path / "stress-failure").mkdir()
    (tmp_path / "stress-failure" / "report.md").write_text("mine")
    (tmp_path / "stress-failure-2").write_text("mine too")
    folder = failure.save(tmp_path)
    assert folder.name == "stress-failure-3"
    assert (tmp_path / "stress-failure" / "report.md").read_text() == "mine"
    game = read_game(folder / "game.json")
    given = tuple(map(Fraction, (folder / "input.txt").read_text().split()))
    expected = list(map(Fraction, (folder / "expected.txt").read_text().split()))
    assert given == listed_values(game, "size")
    assert expected == list(textbook_nucleolus(listed_values(game))) != sequential(given)
    assert check(folder / "proof.json")
    assert check(folder / "refutation.json")
    assert failure.audit.diagnoses[0].message in (folder / "report.md").read_text()


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("0", "0"),
        ("-1e-9", "-0.000000001"),
        ("1e30", "1" + "0" * 30),
        ("1/8", "0.125"),
        ("2." + "9" * 40, "2." + "9" * 40),
    ],
)
def test_values_are_sent_as_exact_plain_decimals(number, text):
    assert plain_decimal(Fraction(number)) == text


def equal_split_until(calls):
    left = iter(range(calls))

    def solver(values):
        if next(left, None) is None:
            raise KeyboardInterrupt
        size = len(values).bit_length()
        return [values[-1] / size] * size

    return solver


@pytest.mark.parametrize("calls", [3, 7], ids=["running", "shrinking"])
def test_an_interrupt_carries_the_failures_so_far(calls):
    with pytest.raises(KeyboardInterrupt) as caught:
        stress(equal_split_until(calls), games=5)
    report, whole = caught.value.report, stress(equal_split_until(999), games=5)
    assert report.interrupted and report.trials == whole.trials[:calls]
    assert report.failure.outcome == "wrong" and not whole.interrupted


def test_an_interrupted_run_has_not_passed():
    with pytest.raises(KeyboardInterrupt) as caught:
        stress(equal_split_until(0))
    assert not caught.value.report and "PASSED" not in str(caught.value.report)


def test_progress_counts_the_failures():
    tasks = []
    with listening(lambda task, done, total: tasks.append(task)):
        report = stress(equal_split_until(999), games=4)
    failed = [trial.outcome != "passed" for trial in report.trials]
    assert any(failed)
    assert tasks[:5] == [f"Running games, {sum(failed[:k])} failed" for k in range(5)]
    last = max(k for k, task in enumerate(tasks) if task.startswith("Shrinking"))
    assert all(task.startswith("Shrinking") for task in tasks[5:last])
