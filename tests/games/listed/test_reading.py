"""Listed games from lists, mappings, DataFrames, graphs and functions; and what is refused."""

import json
from fractions import Fraction as F
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, InputError, LimitError, read_game, solve
from exactnuc.games.description import describe
from exactnuc.games.listed import reading
from exactnuc.testing import strategies

ANY = st.one_of(
    strategies.restricted_games(),
    strategies.partition_games(),
    strategies.assignment_games(),
    strategies.matching_games(),
)


@given(ANY)
def test_a_game_comes_back_from_its_json_and_from_its_repr(game):
    assert read_game(json.dumps(describe(game))) == game
    assert eval(repr(game)) == game  # noqa: S307


def test_a_certificate_gives_positions_even_where_the_names_are_numbers(tmp_path):
    game = Game.matching([(0, 1, 5), (1, 2, 7)])
    assert (game.players, game.value([1, 2])) == (("0", "1", "2"), 7)
    solve(game).certificate.save(tmp_path / "proof.json")
    assert read_game(tmp_path / "proof.json") == game


def test_a_restricted_game_differs_from_a_table_and_from_another_list():
    values = {(1,): 0, (2,): 0, (3,): 0, (1, 2, 3): 3}
    game = Game.restricted(values)
    assert game == Game.restricted(dict(reversed(values.items())))
    assert game != Game.restricted(values | {(1, 2): 0})
    assert Game.from_mapping(values, missing=0) != game != Game.partition(values)
    with pytest.raises(InputError, match="does not list"):
        game.value([1, 2])


@pytest.mark.parametrize(
    ("index", "columns", "players"),
    [
        (["Ann", "Bo"], ["Elm"], ("Ann", "Bo", "Elm")),
        (None, None, ("1", "2", "3")),
        (["x", "y"], ["x"], ("row x", "row y", "column x")),
    ],
)
def test_a_dataframes_labels_name_the_players(index, columns, players):
    game = Game.assignment(pd.DataFrame([[0.1], [0.3]], index=index, columns=columns))
    assert (game.players, game.value(players)) == (players, F(3, 10))


def test_a_column_of_large_integers_stays_exact_beside_floats():
    frame = pd.DataFrame({"a": [2**60 + 1], "b": [0.5]}, index=["r"])
    assert Game.assignment(frame).value(["r", "a"]) == 2**60 + 1


def test_a_graph_keeps_its_isolated_nodes_and_its_weights():
    graph = nx.Graph([("a", "b", {"weight": 2.5}), ("b", "c", {"weight": 3})])
    graph.add_node("d")
    game = Game.matching(graph)
    assert (game.players, game.value(list("abcd"))) == (tuple("abcd"), 3)
    assert Game.matching(nx.path_graph(4)).value(range(4)) == 2


def test_a_graph_with_missing_edges_has_the_spanning_trees_of_networkx():
    graph = nx.Graph()
    graph.add_weighted_edges_from([("a", "b", 1), ("b", "c", 2), ("c", "d", 9)])
    graph.add_weighted_edges_from(zip("abcd", ["well"] * 4, [5, 7, 3, 4], strict=True))
    game = Game.spanning_tree(graph, source="well")
    for size in range(1, 5):
        for members in combinations("abcd", size):
            tree = nx.minimum_spanning_tree(graph.subgraph([*members, "well"]))
            assert game.value(members) == tree.size("weight")


@given(st.integers(2, 7), st.integers(0, 99), st.none() | st.integers(1, 4))
def test_a_function_is_called_once_on_each_connected_coalition_and_on_n(size, seed, most):
    graph, called = nx.gnp_random_graph(size, 0.4, seed), []
    Game.from_function(lambda members: called.append(members) or 1, graph=graph, max_size=most)
    sets = (s for k in range(1, (most or size) + 1) for s in combinations(graph, k))
    expected = {frozenset(s) for s in sets if nx.is_connected(graph.subgraph(s))}
    assert sorted(called, key=sorted) == sorted(expected | {frozenset(graph)}, key=sorted)


def test_small_or_sampled_coalitions_of_many_players(tmp_path):
    game = Game.from_function(len, 100, max_size=2, cache=tmp_path / "values")
    assert len(describe(game)["coalitions"]) == 100 + 4950 + 1
    sampled = Game.from_function(
        lambda s: len(s) / 3, list("abc"), coalitions=[("a", "b")], round_values=1
    )
    assert describe(sampled)["values"] == ["7/10", "1"]


def test_too_many_coalitions_are_refused_before_any_call(monkeypatch):
    monkeypatch.setattr(reading, "MAX_COALITIONS", 1000)
    with pytest.raises(LimitError, match="1,000 coalitions"):
        Game.from_function(lambda members: 1 / 0, 100, max_size=50)


def listed(name, coalitions, values, **more):
    return {"type": name, "players": 3, "coalitions": coalitions, "values": values} | more


@pytest.mark.parametrize(
    ("game", "cause"),
    [
        (
            listed("restricted", [[1, 2], [2, 1], [1, 2, 3]], [1, 2, 3]),
            "entry 2: {1, 2} is listed twice",
        ),
        (listed("restricted", [[4], [1, 2, 3]], [1, 2]), "entry 1: there is no player '4'"),
        (listed("restricted", [["D"], [1, 2, 3]], [1, 2], players=list("ABC")), "no player 'D'"),
        (listed("restricted", [[0], [1, 2, 3]], [1, 2], players=list("ABC")), "position from 1"),
        (listed("restricted", [[True], [1, 2, 3]], [1, 2]), "no player"),
        (listed("restricted", [[1, 1], [1, 2, 3]], [1, 2]), "appears twice"),
        (listed("restricted", [[1], [2], [3]], [1, 2, 3]), "all 3 players"),
        (listed("restricted", [[1, 2, 3]], [1]), "besides"),
        (listed("restricted", [[1], [2], [1, 2, 3]], [1, 2, 3]), "does not list {3}"),
        (listed("restricted", [[1], [1, 2, 3]], [1]), "there are 1, for 2 coalitions"),
        (listed("restricted", [[1], [1, 2, 3]], [1, "x"]), "values, entry 2"),
        (listed("restricted", [[], [1], [1, 2, 3]], [1, 1, 1]), "empty set"),
        (listed("restricted", [[[1]], [1, 2, 3]], [1, 1], players=None), "not a list of players"),
        (listed("partition", [[1], [2], [1, 3]], [1, 2, 3]), "{3} is not listed"),
        (listed("partition", [[1], [2], [3]], [1, 2, 3], counts=[2, 1, 1]), "counts"),
        (listed("partition", [[1]], [1], players=501), "at most 500"),
        ({"type": "assignment", "matrix": [[1, 2], [3]]}, "row 2: it has 1 value"),
        ({"type": "assignment", "matrix": [[]]}, "one row and one column"),
        ({"type": "assignment", "matrix": [[1, None]]}, "row 1, column 2"),
        ({"type": "assignment", "matrix": [[1]], "kind": "cost"}, "always a profit"),
        ({"type": "assignment", "matrix": [[1]], "players": 3}, "has 2 players"),
        ({"type": "matching", "players": 2, "edges": [[1, 1, 5]]}, "entry 1: it is a loop"),
        ({"type": "matching", "players": 2, "edges": [[1, 2, 5], [2, 1, 6]]}, "listed twice"),
        ({"type": "matching", "players": 2, "edges": [[1, 2]]}, "edges, entry 1"),
        ({"type": "matching", "edges": []}, "at least one player"),
    ],
)
def test_bad_input_gets_one_message(run, game, cause):
    done = run("solve", json.dumps(game))
    assert (done.code, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert cause in done.err


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Game.matching(nx.DiGraph([(1, 2)])), "undirected"),
        (lambda: Game.matching(nx.Graph([(1, 2, {"cost": 3})])), "no 'weight'"),
        (lambda: Game.matching(nx.Graph([(1, 1)])), "loop"),
        (lambda: Game.spanning_tree(nx.path_graph(3)), "no edge to the source"),
        (lambda: Game.spanning_tree(nx.path_graph(2), source=5), "not a node"),
        (lambda: Game.from_function(len, 3, graph=nx.path_graph(3)), "node of the graph"),
        (lambda: Game.from_function(len, 3, max_size=0), "max_size"),
        (lambda: Game.from_function(len, 3, max_size=2, vectorised=True), "vectorised"),
        (lambda: Game.assignment(pd.DataFrame([[1, float("nan")]])), "column 2"),
    ],
)
def test_bad_graphs_and_frames_are_refused(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


LINE = Game.restricted(
    {("A",): 1, ("B",): 2, ("C",): 3, ("A", "B"): 4, ("B", "C"): 6, ("A", "B", "C"): 9}
)


@pytest.mark.parametrize(
    "text",
    [
        "coalition,value\nA,1\nB,2\nC,3\nA+B,4\nB+C,6\nA+B+C,9",
        "A,B,C,value\n1,0,0,1\n0,1,0,2\n0,0,1,3\n1,1,0,4\n0,1,1,6\n1,1,1,9",
        "v(A) = 1, v(N) = 9, v(B) = 2, v(C) = 3, v(A,B) = 4, v(B,C) = 6",
        '{"A": 1, "B": 2, "C": 3, "A+B": 4, "B+C": 6, "A+B+C": 9}',
        '{"kind": "profit", "values": {"A": 1, "B": 2, "C": 3, "AB": 4, "BC": 6, "ABC": 9}}',
    ],
)
def test_any_rows_are_a_restricted_game_on_request(text):
    assert read_game(text, missing="skip") == LINE
    with pytest.raises(InputError, match="'N'" if "(N)" in text else "--missing skip"):
        read_game(text)


def test_rows_without_the_grand_coalition_are_not_offered_as_a_restricted_game():
    text = "A,1\nB,2\nC,3\nA+B,4\nB+C,6"
    with pytest.raises(InputError) as refusal:
        read_game(text)
    assert "skip" not in str(refusal.value)
    with pytest.raises(InputError, match="all 3 players"):
        read_game(text, missing="skip")


def test_a_sample_of_a_hundred_and_twenty_players_in_every_container(tmp_path):
    random, everyone = Random(0), list(range(1, 121))
    coalitions = [[i] for i in everyone] + [sorted(random.sample(everyone, 40)) for _ in range(30)]
    coalitions.append(everyone)
    values = [len(each) ** 2 + 1 for each in coalitions]
    game = Game.restricted(coalitions, values)
    flags = np.array([[i in each for i in everyone] for each in coalitions], int)
    frame = pd.DataFrame(flags, columns=everyone).assign(value=values)
    frame.to_csv(tmp_path / "flags.csv", index=False)
    np.save(tmp_path / "flags.npy", np.column_stack((flags, values)))
    labels = ["+".join(map(str, each)) for each in coalitions]
    pd.DataFrame({"coalition": labels, "value": values}).to_csv(tmp_path / "labels.csv")
    for name in "flags.csv", "flags.npy", "labels.csv":
        assert read_game(tmp_path / name, missing="skip") == game
    assert Game.from_mapping(frame, missing="skip") == game
    with pytest.raises(InputError, match="--missing skip"):
        read_game(tmp_path / "labels.csv")


@pytest.mark.parametrize("form", ["json", "csv"])
def test_a_converted_restricted_game_reads_back(run, form):
    lacking = Game.restricted(
        {("B", "C"): 2, ("A", "C"): 2, ("A", "B", "C"): 5}, players=list("ABC")
    )
    for game in LINE, lacking:
        done = run("convert", json.dumps(describe(game)), "--to", form)
        assert read_game(done.out, missing="skip" if form == "csv" else None) == game
        assert ("--missing skip" in done.err) == (form == "csv")


@pytest.mark.parametrize("name", ["restricted", "partition"])
def test_a_list_of_no_stated_kind_is_asked_about_as_a_table_is(tmp_path, name):
    game = listed(name, [[1], [2], [3], [1, 2, 3]], [5, 5, 5, 9])
    assert read_game(json.dumps(game), kind="cost").kind == "cost"
    with pytest.raises(InputError, match="--cost"):
        read_game(json.dumps(game | {"title": "Costs of the routes"}))


def test_the_nodes_of_a_grid_are_named_by_their_text():
    grid = nx.grid_2d_graph(2, 2)
    assert Game.matching(grid).value(["(0, 0)", "(0, 1)"]) == 1
    game = Game.from_function(lambda nodes: sum(x for x, _ in nodes), graph=grid)
    assert game.value(["(1, 0)", "(1, 1)"]) == 2


def test_a_misspelt_name_in_a_restricted_game_is_named():
    with pytest.raises(InputError, match=r"lacks \{Bbo\}"):
        read_game("Ann,1\nBo,1\nCy,1\nAnn+Bbo,3\nAnn+Bo+Cy,5", missing="skip")
