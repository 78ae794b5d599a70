"""Games that list some coalitions, against their definitions and against the textbook."""

import json
from fractions import Fraction as F
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, InputError, LimitError, audit, check, compare, core, solve, verify
from exactnuc.games.description import describe
from exactnuc.games.listed import partition
from exactnuc.report import proof_text, write_plot, write_table
from exactnuc.testing import listed_values
from exactnuc.testing.strategies import (
    assignment_games,
    matching_games,
    partition_games,
    restricted_games,
)
from tests.oracles import sorted_excesses, textbook_least_core_value, textbook_nucleolus

WHOLE = st.one_of(
    [each(max_players=6) for each in (assignment_games, matching_games, partition_games)]
)


def sign(game):
    return 1 if game.kind == "profit" else -1


def worths(game):
    """The listed coalitions as bit masks, with their worths as profits, from the description."""
    stated, size = describe(game), len(game.players)
    if "coalitions" in stated:
        pairs = list(zip(stated["coalitions"], stated["values"], strict=True))
    elif "edges" in stated:
        pairs = [((i, j), worth) for i, j, worth in stated["edges"]]
    else:
        rows = stated["matrix"]
        pairs = [
            ((i, j), w) for i, row in enumerate(rows, 1) for j, w in enumerate(row, len(rows) + 1)
        ]
    alone = {} if "coalitions" in stated else {1 << i: F(0) for i in range(size)}
    return alone | {sum(1 << i - 1 for i in members): sign(game) * F(w) for members, w in pairs}


def profits(game):
    """By the definition: the best of every listed part, and a split of the rest."""
    listed = worths(game)

    @cache
    def best(mask):
        return max((w + best(mask ^ s) for s, w in listed.items() if s & mask == s), default=0)

    return [best(mask) for mask in range(1, 1 << len(game.players))]


def table(game):
    values = [sign(game) * value for value in profits(game)]
    return Game.from_values(values, order="binary", kind=game.kind)


def near(payoff, data):
    """An efficient payoff that differs in two shares, or not at all."""
    moved, players = list(payoff), st.integers(0, len(payoff) - 1)
    amount = data.draw(st.sampled_from([F(1, 100), F(1, 2), 3])) * (max(map(abs, payoff)) or 1)
    moved[data.draw(players)] += amount
    moved[data.draw(players)] -= amount
    return moved


@given(WHOLE, st.booleans())
def test_the_nucleolus_is_that_of_the_whole_table_by_algorithm_1(game, pre):
    assert list(listed_values(game)) == [sign(game) * value for value in profits(game)]
    result = solve(game, pre=pre)
    assert verify(table(game), result.payoff, pre=pre, algorithm=1)
    stated = result.certificate
    assert (stated["game"]["type"], stated["version"]) == (describe(game)["type"], 3)
    if len(game.players) > 1:
        assert ("split" in stated) == (textbook_least_core_value(profits(game)) <= 0)
    assert check(stated, plain=True) and "nucleolus" in proof_text(result)


@given(WHOLE, st.data())
def test_a_refutation_gives_a_payoff_that_is_better_in_the_whole_game(game, data):
    answer, values = solve(game, pre=True).payoff, profits(game)
    payoff = near(answer, data)
    result = verify(game, payoff, pre=True)
    assert bool(result) == (tuple(payoff) == answer)
    if not result:
        lists = [
            sorted_excesses(values, [sign(game) * share for share in each])
            for each in (result.violation.better_payoff, payoff)
        ]
        assert lists[0] < lists[1]
        assert "Refuted" in str(result) and "is not" in proof_text(result)


@pytest.mark.filterwarnings("ignore::exactnuc.ExactnucWarning")
@given(WHOLE, st.data())
def test_constraints_weights_and_the_core_agree_with_the_table(game, data):
    listed = table(game)
    payoff = near(solve(listed).payoff, data)
    floor = [({game.players[0]: 1}, ">=", payoff[0])]
    if len(payoff) > 1:
        assert (
            solve(game.within(floor), pre=True).payoff
            == solve(listed.within(floor), pre=True).payoff
        )
    assert solve(game, per_capita=True).payoff == solve(listed, per_capita=True).payoff
    assert core(game).least_core_value == core(listed).least_core_value
    assert core(game, payoff).largest_excess == core(listed, payoff).largest_excess
    assert compare(game).solutions["shapley"].payoff == compare(listed).solutions["shapley"].payoff


@settings(max_examples=25)
@given(WHOLE)
def test_a_value_by_linear_programme_is_the_best_split(game):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(partition, "MAX_SMALL_PLAYERS", 0)
        grand = (1 << len(game.players)) - 1
        for mask in {grand, grand >> 1 or 1, grand & ~2}:
            assert sign(game) * game.characteristic.evaluate(mask) == profits(game)[mask - 1]


@given(restricted_games(max_players=6), st.booleans(), st.booleans(), st.data())
def test_a_restricted_nucleolus_is_the_textbooks(game, pre, per_capita, data):
    listed, masks = worths(game), range(1, 1 << len(game.players))
    weights = [mask.bit_count() for mask in masks] if per_capita else None
    expected = textbook_nucleolus([listed.get(mask) for mask in masks], pre, weights=weights)
    result = solve(game, pre=pre, per_capita=per_capita)
    assert result.payoff == tuple(sign(game) * share for share in expected)
    other = near(result.payoff, data)
    assert bool(verify(game, other, pre=pre, per_capita=per_capita)) == (
        tuple(other) == result.payoff
    )


@given(st.sets(st.integers(1, 14), min_size=1), st.randoms(use_true_random=False))
def test_without_singletons_there_is_one_answer_or_a_reason(masks, random):
    values = {mask: random.randint(0, 9) for mask in [*sorted(masks), 15]}
    game = Game.restricted(
        [[i + 1 for i in range(4) if mask >> i & 1] for mask in values], values.values(), players=4
    )
    # Four players have no transfer that needs an entry past 3 in size.
    steps = range(-3, 4)
    moves = [(a, b, c, -a - b - c) for a in steps for b in steps for c in steps if a or b or c]
    gains = [[sum(y[i] for i in range(4) if mask >> i & 1) for mask in masks] for y in moves]
    if not all(map(any, gains)):
        with pytest.raises(InputError, match="no answer would be unique"):
            solve(game, pre=True)
    elif any(min(each) >= 0 for each in gains):
        with pytest.raises(InputError, match="has no prenucleolus"):
            solve(game, pre=True)
    else:
        expected = textbook_nucleolus([values.get(mask) for mask in range(1, 16)], pre=True)
        result = solve(game, pre=True)
        assert result.payoff == expected
        assert audit(game, [9, 0, 0, values[15] - 9.1], pre=True).verdict == "wrong"
        assert "Proved" in str(result) + str(compare(game, pre=True)) and proof_text(result)
        assert not verify(game, [expected[0] + 1, expected[1] - 1, *expected[2:]], pre=True)
    if any(min(each) > 0 for each in gains):
        with pytest.raises(InputError, match="no least-core value"):
            core(game)
    else:
        listed = [values.get(mask) for mask in range(1, 16)]
        assert core(game).least_core_value == textbook_least_core_value(listed)


def test_the_refusal_names_the_players_who_cannot_be_told_apart():
    game = Game.restricted({("A",): 1, ("B", "C"): 2, ("A", "B", "C"): 5})
    with pytest.raises(InputError, match=r"among \{B, C\}"):
        verify(game, [2, 1, 2], pre=True)
    with pytest.raises(InputError, match=r"does not list \{B\}.*--pre"):
        solve(game)


def test_constraints_can_give_an_answer_that_the_coalitions_alone_lack():
    game = Game.restricted({(1,): 0, (1, 2): 4}).within([({"1": 1}, "<=", 3)])
    assert solve(game, pre=True).payoff == (3, 1)


def market(size, seed=0, most=100):
    random = Random(seed)
    return [[random.randint(0, most) for _ in range(size)] for _ in range(size)]


def best_matching(edges):
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return sum(graph.edges[pair]["weight"] for pair in nx.max_weight_matching(graph))


@pytest.mark.parametrize("most", [2, 100])
def test_a_market_too_large_to_list(most, tmp_path):
    matrix = market(15, most=most)
    game = Game.assignment(matrix)
    result = solve(game)
    edges = [(i, 15 + j, w) for i, row in enumerate(matrix) for j, w in enumerate(row)]
    assert sum(result.payoff) == best_matching(edges)
    some = [1, 2, 3, 4, 5, 6, 7, *range(20, 30)]
    assert game.value(some) == best_matching(
        [e for e in edges if {e[0] + 1, e[1] + 1} <= set(some)]
    )
    assert check(result.certificate, plain=True)
    assert "listed coalitions are enough" in proof_text(result)
    assert result.rounded(0).in_core  # the core of a matrix of integers has whole vertices
    assert "shapley" in compare(game).omitted
    write_plot(result, tmp_path / "market.svg")

    equal = [sum(result.payoff) / 30] * 30
    equal[0], equal[1] = equal[0] - F(1, 2), equal[1] + F(1, 2)
    refuted, outside = verify(game, equal), core(game, equal)
    assert refuted.violation.better_payoff == result.payoff and "Refuted" in str(refuted)
    assert outside.largest_excess == max(w - equal[i] - equal[j] for i, j, w in edges)
    assert "at least" in str(outside) and "at least" in check(outside.certificate).message
    assert audit(game, equal).verdict == "wrong"
    for each in refuted, outside:
        assert "not" in proof_text(each)
        write_plot(each, tmp_path / "market.svg")


def test_sellers_of_one_good_get_the_closed_form():
    # With more buyers than sellers and every pair worth 1, the core is one point.
    assert solve(Game.assignment([[1] * 20] * 12)).payoff == (1,) * 12 + (0,) * 20


def test_floats_that_nearly_tie_do_not_hide_the_best_matching():
    size, tiny = 13, F(1, 10**30)
    matrix = [[1 + tiny * (j == (i + 1) % size) for j in range(size)] for i in range(size)]
    assert solve(Game.assignment(matrix)).payoff == ((1 + tiny) / 2,) * (2 * size)


def test_a_core_among_odd_cycles_is_found():
    # Half of every edge of the triangles is as good as a perfect matching.
    edges = [(i, j, 2) for i, j in combinations(range(1, 25), 2) if (i - 1) // 3 == (j - 1) // 3]
    edges += [(i, i + 1, 2) for i in range(3, 24, 6)]
    assert solve(Game.matching(edges)).payoff == (1,) * 24


def test_an_empty_core_is_listed_while_it_fits():
    def cycle(size):
        return Game.matching([(i + 1, (i + 1) % size + 1, 1) for i in range(size)])

    result = solve(cycle(15))
    assert (result.payoff, result.certificate["game"]["type"]) == ((F(7, 15),) * 15, "table")
    with pytest.raises(LimitError, match="22 players"):
        solve(cycle(23))


@pytest.mark.parametrize(
    "command",
    [
        ["solve", "--round", "1"],
        ["core"],
        ["core", "9,0,0"],
        ["core", "--error", "1"],
        ["compare"],
        ["verify", "3,3,3"],
        ["audit", "3,3,3"],
    ],
    ids=" ".join,
)
def test_every_verdict_on_a_restricted_game_says_what_counts(run, tmp_path, command):
    game = {
        "type": "restricted",
        "coalitions": [[1], [2], [3], [1, 2], [1, 2, 3]],
        "values": [0, 0, 0, 4, 9],
    }
    name, *rest = command
    saved = tmp_path / "saved"
    assert (
        "only the listed coalitions count"
        in run(name, json.dumps(game), *rest, "-o", saved).out.splitlines()[0]
    )
    for path in sorted(saved.glob("*.json")) if saved.is_dir() else [saved]:
        assert "only the listed coalitions count" in " ".join(check(path).message.split())
        written = proof_text(path, markup="md")
        assert "only the listed coalitions count" in written and "all coalitions" not in written


@given(WHOLE)
def test_a_bill_is_as_stable_as_that_of_the_table(game):
    ours, listed = solve(game).rounded(0), solve(table(game)).rounded(0)
    assert (ours.payoff, ours.in_core) == (listed.payoff, listed.in_core)


def test_a_bill_that_a_union_of_pairs_blocks():
    assert solve(Game.assignment([[4, 0, 2], [3, 0, 1], [2, 4, 0]])).rounded(0).in_core


def test_a_comparison_may_state_one_game_as_its_type_and_as_its_table():
    game = Game.partition([*([i] for i in range(1, 14)), [1, 2]], [0] * 13 + [1])
    found = compare(game).solutions
    assert found["shapley"].payoff == found["nucleolus"].payoff == (F(1, 2),) * 2 + (0,) * 11
    assert all(check(each.proof) and check(each.certificate) for each in found.values())


@pytest.mark.parametrize("name", ["table.md", "table.tex", "picture.svg"])
def test_a_restricted_games_files_say_what_counts(tmp_path, name):
    game = Game.restricted([[1], [2], [3], [1, 2, 3]], [0, 0, 0, 3])
    for result in solve(game), compare(game):
        (write_plot if name.endswith("svg") else write_table)(result, tmp_path / name)
        assert "Only the listed coalitions count" in (tmp_path / name).read_text(encoding="utf-8")
