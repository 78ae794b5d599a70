"""Each strategy has its named property, by the definition or by the textbook solver."""

from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from exactnuc import InputError
from exactnuc.games.description import describe
from exactnuc.games.masks import picked
from exactnuc.testing import listed_values, strategies
from tests.oracles import textbook_nucleolus


def players(values):
    return [1 << player for player in range(len(values).bit_length())]


def has_tie(values):
    return len(set(values[:-1])) < len(values) - 1


def has_twins(values):
    return any(
        all(
            values[(rest | one) - 1] == values[(rest | other) - 1]
            for rest in range(len(values))
            if not rest & (one | other)
        )
        for one, other in combinations(players(values), 2)
    )


def has_dummy(values):
    table = (0, *values)
    return any(
        all(table[rest | one] == table[rest & ~one] + table[one] for rest in range(len(table)))
        for one in players(values)
    )


def has_tight_bound(values):
    shares = zip(players(values), textbook_nucleolus(values), strict=True)
    return any(values[one - 1] == share for one, share in shares)


def has_empty_core(values):
    best = textbook_nucleolus(values, pre=True)
    return any(value > sum(picked(mask, best)) for mask, value in enumerate(values, 1))


def has_distinct_prenucleolus(values):
    return textbook_nucleolus(values) != textbook_nucleolus(values, pre=True)


def has_near_tie(values):
    return any(0 < a - b < Fraction(1, 10**6) for a, b in permutations(values, 2))


def has_extreme_scale(values):
    largest = max(map(abs, values))
    return 0 < largest < Fraction(1, 10**7) or largest >= 10**9


PROPERTIES = {
    "tied_games": has_tie,
    "symmetric_games": has_twins,
    "games_with_dummies": has_dummy,
    "games_with_tight_bounds": has_tight_bound,
    "games_with_empty_core": has_empty_core,
    "games_with_distinct_prenucleolus": has_distinct_prenucleolus,
    "near_tie_games": has_near_tie,
    "extreme_scale_games": has_extreme_scale,
}


@pytest.mark.parametrize("name", PROPERTIES)
@settings(max_examples=30, deadline=None)
@given(data=st.data())
def test_it_has_its_property(name, data):
    assert PROPERTIES[name](listed_values(data.draw(getattr(strategies, name)(max_players=4))))


@pytest.mark.parametrize("name", strategies.__all__)
@settings(max_examples=30, deadline=None)
@given(data=st.data())
def test_it_has_an_imputation_and_the_size_asked_for(name, data):
    size = data.draw(st.integers(3, 5))
    game = data.draw(getattr(strategies, name)(min_players=size, max_players=size))
    surplus = game.value(game.players) - sum(game.value([name]) for name in game.players)
    assert len(game.players) == size
    assert surplus >= 0 if game.kind == "profit" else surplus <= 0


def first(strategy, condition, phases=(Phase.generate,)):
    chosen = settings(max_examples=500, phases=phases, derandomize=True, database=None)
    return find(strategy, condition, settings=chosen)


@pytest.mark.parametrize("name", ["table_games", "structured_games", "games_with_empty_core"])
def test_it_shrinks_to_a_small_game(name):
    def is_awkward(game):
        return len(game.players) > 2 and len(set(listed_values(game))) > 2

    game = first(getattr(strategies, name)(), is_awkward, (Phase.generate, Phase.shrink))
    assert len(game.players) == 3
    assert max(map(abs, listed_values(game))) <= 5


def total(numbers):
    return sum(map(Fraction, numbers))


def network(game):
    graph = nx.MultiDiGraph([(arc["from"], arc["to"]) for arc in game["arcs"]])
    graph.add_nodes_from("st")
    return graph


def has_veto_player(game):
    if "weights" not in game or len(game["weights"]) < 3:
        return False
    slack = total(game["weights"]) - Fraction(game["quota"])
    return 0 <= slack < max(map(Fraction, game["weights"]))


EDGES = {
    "zero weight": ("voting", lambda g: "0" in g.get("weights", ())),
    "rational weight": ("voting", lambda g: "/" in "".join(g.get("weights", ()))),
    "veto player": ("voting", has_veto_player),
    "high quota": ("voting", lambda g: "quota" in g and Fraction(g["quota"]) > total(g["weights"])),
    "double majority": ("voting", lambda g: "rules" in g),
    "no estate": ("bankruptcy", lambda g: g["estate"] == "0" and total(g["claims"]) > 0),
    "full estate": ("bankruptcy", lambda g: Fraction(g["estate"]) == total(g["claims"]) > 0),
    "equal costs": ("airport", lambda g: len(set(g["costs"])) < len(g["costs"])),
    "unskilled player": ("skill", lambda g: [] in g["skills"]),
    "parallel arcs": ("flow", lambda g: len(set(network(g).edges())) < len(g["arcs"])),
    "cycle": ("flow", lambda g: not nx.is_directed_acyclic_graph(network(g))),
    "no path": ("flow", lambda g: not nx.has_path(network(g), "s", "t")),
    "costs": ("table", lambda g: g["kind"] == "cost"),
    "one player": ("table", lambda g: len(g["players"]) == 1),
}


@pytest.mark.parametrize("edge", EDGES)
def test_it_reaches_the_edge_case(edge):
    kind, condition = EDGES[edge]
    game = first(getattr(strategies, f"{kind}_games")(), lambda game: condition(describe(game)))
    assert describe(game)["type"] == kind


def test_too_few_players_for_the_property_are_refused():
    with pytest.raises(InputError, match="at least 3"):
        strategies.games_with_empty_core(max_players=2)
