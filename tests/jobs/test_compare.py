"""`compare`, against the definitions and for published games."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from exactnuc import Game, InputError, check, compare, core
from exactnuc.games.description import game_from_description
from exactnuc.report import write_plot
from exactnuc.testing.catalogue import source_entries
from tests.jobs.games import as_profits, games
from tests.oracles import sorted_excesses, textbook_least_core_value, textbook_shapley_value

# Those that are small enough to try every order of the players.
PUBLISHED = [
    each
    for each in source_entries()
    if each["source"] != "generated"
    and "parameters" not in each["game"]
    and sum(game_from_description(each["game"]).counts) <= 6
]
VETO = Game.voting([2, 1, 1], 3)


def agrees_with_brute_force(game, values):
    profits = as_profits(game, values)
    comparison = compare(
        game, {"equal": [Fraction(values[-1]) / len(game.players)] * len(game.players)}
    )
    assert comparison.solutions["shapley"].payoff == textbook_shapley_value(values)
    for solution in comparison.solutions.values():
        payoff = as_profits(game, solution.payoff)
        excesses = sorted_excesses(profits, payoff)
        assert solution.largest_excess == max(excesses, default=None)
        assert solution.in_core == (max(excesses, default=0) <= 0)
        if excesses:
            paid = sum(solution.shares[name] for name in solution.coalition)
            assert as_profits(game, [game.value(solution.coalition) - paid]) == excesses[:1]
    return comparison


@given(games)
@pytest.mark.filterwarnings("ignore::exactnuc.ExactnucWarning")
def test_each_column_is_by_the_definition(case):
    game, values = case
    comparison = agrees_with_brute_force(game, values)
    own = sum(game.value([player]) for player in game.players)
    assert ("nucleolus" in comparison.omitted) == (as_profits(game, [own - values[-1]])[0] > 0)


@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["name"])
def test_a_published_game(entry):
    game = game_from_description(entry["game"])
    values = list(game.characteristic.table().values())
    agrees_with_brute_force(game, values)
    least = textbook_least_core_value(as_profits(game, values))
    assert (core(game).least_core_value, bool(core(game))) == (least, least <= 0)


def test_the_command(run, tmp_path):
    folder = tmp_path / "proofs"
    done = run("compare", "[3; 2,1,1]", "../a b=-1,1,1", "--json", "--round", 1, "-o", folder)
    solutions = json.loads(done.out)["solutions"]
    assert {name: (each["payoff"], each["in_core"]) for name, each in solutions.items()} == {
        "nucleolus": (["1", "0", "0"], True),
        "shapley": (["2/3", "1/6", "1/6"], False),
        "../a b": (["-1", "1", "1"], False),
    }
    assert solutions["shapley"]["rounded"] == ["0.6", "0.2", "0.2"]
    assert [path.parent for path in tmp_path.rglob("*.json")] == [folder] * 5
    assert run("check", *folder.iterdir(), "--game", "[3; 2,1,1]").code == 0
    assert run("compare", "[3; 2,1,1]", "-o", folder).code == 2
    for view in ("triangle", "bars"):
        assert run("plot", folder, "--view", view, "-o", tmp_path / "a.svg").code == 0
        drawn = (tmp_path / "a.svg").read_text(encoding="utf-8")
        assert all(name in drawn for name in ("nucleolus", "Shapley value", "../a b"))


def test_past_24_players_the_shapley_value_is_left_out(run):
    vote = f"[13; {','.join('1' * 25)}]"
    found = json.loads(run("compare", vote, "--json").out)
    assert list(found["solutions"]) == ["nucleolus"]
    assert "24 players" in found["omitted"]["shapley"]
    assert found["omitted"]["shapley"] in run("compare", vote).out


def test_the_certificates_of_a_large_table_share_one_values_file(tmp_path):
    sizes = np.bitwise_count(np.arange(1, 1 << 17)).astype(int)
    compare(Game.from_values(sizes**2, order="binary")).save(tmp_path)
    assert len(list(tmp_path.glob("*.values"))) == 1
    assert [check(path).valid for path in tmp_path.glob("*.json")] == [True] * 4


def test_constraints_and_weights_bind_only_the_nucleolus(tmp_path):
    comparison = compare(VETO.within([([1, 0, 0], "<=", "1/2")]), per_capita=True)
    nucleolus, shapley = comparison.solutions.values()
    assert nucleolus.payoff == (Fraction(1, 2), Fraction(1, 4), Fraction(1, 4))
    assert (nucleolus.largest_excess, shapley.payoff[0]) == (Fraction(1, 4), Fraction(2, 3))
    write_plot(comparison, tmp_path / "a.svg")
    assert "per-capita nucleolus within" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "words",
    [["1,0,0"], ["a="], ["=1,0,0"], ["a=1,0"], ["Shapley=1,0,0"], ["a=1,0,0", "A=0,1,0"]],
)
def test_a_wrong_payoff_or_name(run, words):
    assert run("compare", "[3; 2,1,1]", *words).code == 2


@pytest.mark.parametrize("payoffs", [[1, 0, 0], {1: [1, 0, 0]}, {"nucleolus": [0, 1, 0]}])
def test_wrong_payoffs_in_python(payoffs):
    with pytest.raises(InputError):
        compare(VETO, payoffs)


def test_a_folder_cannot_pass_a_payoff_off_as_a_solution(tmp_path):
    core(VETO, [0, 1, 0]).certificate.save(tmp_path / "nucleolus-core.json")
    with pytest.raises(InputError, match="own columns"):
        write_plot(tmp_path, tmp_path / "a.svg")
    core(Game.voting([1, 1, 1], 2)).certificate.save(tmp_path / "other.json")
    with pytest.raises(InputError, match="different games"):
        write_plot(tmp_path, tmp_path / "a.svg")


def test_bars_are_the_default_above_12_players(run, tmp_path):
    run("solve", f"[7; {','.join('1' * 13)}]", "-o", tmp_path / "a.json")
    for name, words in ("default", []), ("bars", ["--view", "bars"]):
        assert run("plot", tmp_path / "a.json", *words, "-o", tmp_path / f"{name}.svg").code == 0
    assert (tmp_path / "default.svg").read_bytes() == (tmp_path / "bars.svg").read_bytes()
    assert (tmp_path / "bars.svg").read_text(encoding="utf-8").count("1/13") == 13


def test_a_votes_comparison_has_the_share_of_seats():
    frame = compare(Game.voting([2, 1, 1], 3)).to_pandas()
    assert list(frame["share of seats"]) == [0.5, 0.25, 0.25]
