"""Noise in the values: the warnings that name it, and the verdicts within a stated error."""

import json
import warnings
from fractions import Fraction as F
from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import ExactnucWarning, Game, InputError, audit, check, compare, core, solve, verify
from exactnuc.report import proof_text, write_plot, write_proof, write_table
from tests.oracles import textbook_least_core_value

pytestmark = pytest.mark.filterwarnings("error::exactnuc.ExactnucWarning")

PAIRS = Game.from_values([0, 0, 0, 60, 60, 60, 100], order="size")
NOISY = Game.from_values([0, 0, 0, 2.0000000000000004, 2, 2, 3], order="size")


def market(seed, places=None):
    """Five traders' gains from netting, in floats. In theory these prices are in the core."""
    random = Random(seed)
    nets = [[random.randint(-150, 250) / 100 for _ in range(5)] for _ in range(6)]

    def gain(members):
        hours = ([net[i - 1] for i in sorted(members)] for net in nets)
        total = sum(0.217 * (sum(map(abs, hour)) - abs(sum(hour))) / 2 for hour in hours)
        return total if places is None else round(total, places)

    prices = [sum(0.217 * abs(net[i]) for net in nets if net[i] * sum(net) < 0) for i in range(5)]
    return Game.from_function(gain, 5), prices


def caught(job, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as heard:
        return job(*arguments, **options), [str(each.message) for each in heard]


@pytest.mark.parametrize("places", [None, 3])
def test_a_core_that_is_empty_only_by_noise_is_always_warned_of(places):
    verdicts = []
    for seed in range(60):
        result, heard = caught(core, market(seed, places)[0])
        assert len(heard) == (result.verdict == "empty")
        verdicts.append(result.verdict)
    assert {"empty", "non-empty"} == set(verdicts)


def test_the_advised_error_never_leaves_such_a_core_empty():
    for seed in range(30):
        game = market(seed)[0]
        if heard := caught(core, game)[1]:
            advised = heard[0].split("--error ")[1].split()[0]
            assert core(game, error=advised).verdict == "undecided"


def test_prices_that_are_stable_in_theory_are_in_the_core_up_to_rounding():
    outside = 0
    for seed in range(20):
        game, prices = market(seed)
        found, heard = caught(compare, game, {"prices": prices})
        solution = found.solutions["prices"]
        assert solution.in_core != solution.only_rounding
        assert solution.in_core or any("'prices'" in each for each in heard)
        assert compare(game, {"prices": prices}, error=1e-12).solutions["prices"].within_error
        outside += not solution.in_core
    assert outside > 10


@pytest.mark.parametrize(
    "values",
    [
        [0, 0, 0, 2.001, 2.001, 2.002, 3],  # more than a rounding to three places explains
        [0, 0, 0, 2.0000012345678912, 2, 2, 3],
        [0, 0, 0, 201, 200, 200, 300],  # whole numbers are exact
        [0, 0, 0, "2/3", "2/3", "667/1000", 1],  # and so is a table with fractions
    ],
)
def test_an_empty_core_of_substance_gets_no_warning(values):
    assert core(Game.from_values(values, order="size")).verdict == "empty"


@pytest.mark.parametrize("digits", [3, 6, 12, 15, 16])
def test_thirds_are_seen_as_rounded_at_any_length(digits):
    game = Game.from_values([0, 0, 0, 4, 3, 2, 10], order="size")
    shares = [f"{whole}.{'3' * digits}" for whole in (4, 3, 2)]
    with pytest.warns(ExactnucWarning, match="rounding of the shares"):
        result = core(game, shares)
    assert (result.verdict, result.only_rounding, sum(result.nearby)) == ("outside", True, 10)


def test_a_payoff_far_outside_is_not_put_down_to_rounding():
    assert not core(NOISY, [3.0, 0.0, 0.0]).only_rounding


@pytest.mark.parametrize("total", [0.1 + 0.7, 0.799999])
@pytest.mark.parametrize("job", [verify, audit, lambda game, payoff: compare(game)])
def test_an_imputation_that_is_lost_to_rounding_is_warned_of(job, total):
    game = Game.from_values([0.1, 0.7, total], order="size")
    assert any("imputation" in each for each in caught(job, game, [0.1, 0.7])[1])


def test_solve_warns_where_it_calls_the_core_empty(run):
    said = json.loads(
        run("solve", "0,0,0,2.0000000000000004,2,2,3", "--order", "size", "--json").out
    )
    assert "--error" in said["warnings"][0]
    assert solve(NOISY)  # which says nothing of the core, and so warns of nothing


def test_tables_and_legends_say_up_to_rounding(tmp_path):
    game = Game.from_values([0, 0, 0, 0, *[0] * 10, 10], order="size")
    given = {"thirds": ["3.33", "3.33", "3.33", "0.00"], "short": [3, 3, 3, 0]}
    found = caught(compare, game, given)[0]
    write_table(found, tmp_path / "table.csv")
    assert '"yes","yes","up to rounding","no"' in (tmp_path / "table.csv").read_text()
    found.save(tmp_path / "proofs")
    for source in found, tmp_path / "proofs":
        write_plot(source, tmp_path / "bars.svg")
        picture = (tmp_path / "bars.svg").read_text(encoding="utf-8")
        assert "thirds, in the core up to rounding" in picture
        assert "short, not in the core" in picture


@pytest.mark.parametrize(
    ("error", "verdict", "code"),
    # The pairs ask for 3/2 · (60 + E) of 100 − E; or for 90 (1 + p) of 100 (1 − p).
    [
        ("4", "non-empty", 0),
        ("4.1", "undecided", 4),
        ("5.26%", "non-empty", 0),
        ("5.27%", "undecided", 4),
    ],
)
def test_the_error_at_which_a_core_is_in_doubt(run, tmp_path, error, verdict, code):
    saved = tmp_path / "core.json"
    done = run(
        "core", "0,0,0,60,60,60,100", "--order", "size", "--error", error, "--json", "-o", saved
    )
    assert (json.loads(done.out)["verdict"], done.code) == (verdict, code)
    assert check(saved) and json.loads(saved.read_text())["version"] == 3


def shifted(values, bound, side):
    return [v + side * bound(v) for v in values[:-1]] + [values[-1] - side * bound(values[-1])]


@given(
    st.integers(2, 4).flatmap(
        lambda n: st.lists(st.integers(-9, 20), min_size=2**n - 1, max_size=2**n - 1)
    ),
    st.integers(0, 12),
    st.booleans(),
    st.sampled_from([1, -1]),
)
def test_a_verdict_agrees_with_the_textbook_on_both_extreme_games(values, size, is_relative, sign):
    values[-1] += 15

    def bound(value):
        return F(size, 20) * abs(value) if is_relative else F(size, 2)

    hard, easy = (textbook_least_core_value(shifted(values, bound, side)) for side in (1, -1))
    game = Game.from_values(
        [sign * v for v in values], order="binary", kind={1: "profit", -1: "cost"}[sign]
    )
    result = core(game, error=f"{5 * size}%" if is_relative else F(size, 2))
    assert result.verdict == ("non-empty" if hard <= 0 else "empty" if easy > 0 else "undecided")
    assert "within the error" in proof_text(result, markup="md")


@given(st.lists(st.integers(0, 60), min_size=3, max_size=3), st.integers(0, 30))
def test_a_payoff_is_within_the_error_by_its_definition(payoff, error):
    is_within = abs(sum(payoff) - 100) <= error and all(
        60 - sum(pair) <= error for pair in combinations(payoff, 2)
    )
    assert core(PAIRS, payoff, error=error).within_error == is_within
    assert compare(PAIRS, {"x": payoff}, error=error).solutions["x"].within_error == is_within


def test_types_of_players_and_large_tables_take_an_error():
    types = Game.from_values([0, 60, 100], counts=[3], order="binary")
    assert [core(types, error=e).verdict for e in (4, 4.1)] == ["non-empty", "undecided"]
    squares = Game.from_function(lambda members: len(members) ** 2, 8)
    # Each of eight asks for 1 + E of 64 − E, and each seven for 49 + E, with weight 1/7.
    assert [core(squares, error=e).verdict for e in (F(56, 15), 3.74)] == ["non-empty", "undecided"]
    assert core(Game.from_values([5]), error=1).verdict == "non-empty"


@pytest.mark.parametrize(
    ("game", "error", "cause"),
    [
        (Game.voting([1, 1, 1], 2), 1, "'voting'"),
        (Game.spanning_tree([[0, 1], [1, 0]]), 1, "'spanning-tree'"),
        (PAIRS, -1, "0 or more"),
        (PAIRS, "a lot%", "--error"),
        (PAIRS, float("nan"), "--error"),
    ],
)
@pytest.mark.parametrize("job", [core, compare])
def test_an_error_that_cannot_apply_is_refused(job, game, error, cause):
    with pytest.raises(InputError, match=cause):
        job(game, error=error)


def test_coq_does_not_pass_off_the_plain_claim_for_one_with_an_error(tmp_path):
    with pytest.raises(InputError, match="error"):
        write_proof(core(PAIRS, error=1), tmp_path / "proof.v")


def test_a_round_total_does_not_coarsen_the_rounding():
    values = ["10.11", "10.12", "10.13", "66.74", "66.73", "66.72", "100.00"]
    assert core(Game.from_values(values, order="size")).verdict == "empty"


def test_a_stated_error_overrules_the_guess_in_every_column(run):
    def cells(error):
        game = ["0,0,0,66.67,66.67,66.67,100", "--order", "size", "--round", "2"]
        done = run("compare", *game, "--error", error)
        assert not done.err
        rows = {line[:16].strip(): line[16:] for line in done.out.splitlines()}
        return rows["in the core"].count("up to rounding"), rows["within the error"].split()

    assert cells("0.01") == (4, ["yes"] * 4)
    assert cells("0.001") == (0, ["no"] * 4)


def test_the_worths_of_a_partition_game_have_noise_too():
    listed = [[1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3]]
    with pytest.warns(ExactnucWarning, match="convert the game to a table"):
        core(Game.partition(listed, [0, 0, 0, 0.1 + 0.2, 0.3, 0.3, 0.45]))


def test_the_triangle_says_up_to_rounding(tmp_path):
    write_plot(caught(compare, NOISY)[0], tmp_path / "triangle.svg")
    assert "up to rounding" in (tmp_path / "triangle.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("pair", "cause"), [("2/3", "the shares"), ("0.6667", "the shares and of the values")]
)
def test_the_shares_alone_are_not_blamed_where_the_core_is_empty(pair, cause):
    """Three pairs worth over 2/3 each need more than v(N) = 1."""
    game = Game.from_values([0, 0, 0, pair, pair, pair, 1], order="size")
    with pytest.warns(ExactnucWarning, match=f"the rounding of {cause} could explain"):
        core(game, ["0.333"] * 3)
