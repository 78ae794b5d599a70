"""Small structured games, and their values straight from the definitions."""

from fractions import Fraction
from itertools import combinations

import networkx
from hypothesis import strategies as st

amounts = st.one_of(
    st.integers(0, 4),
    st.integers(0, 4),
    st.fractions(0, 5, max_denominator=4),
    st.sampled_from([63, 64, 127, 2**62, 2**63 - 1, 10**30]),
)


def for_each_player(entries):
    return st.lists(entries, min_size=1, max_size=6)


@st.composite
def votes(draw):
    size = draw(st.integers(1, 6))
    alternatives = []
    for _ in range(draw(st.sampled_from([1, 1, 2, 3]))):
        rules = []
        for _ in range(draw(st.integers(1, 3))):
            weights = draw(st.lists(amounts, min_size=size, max_size=size))
            share = Fraction(draw(st.integers(1, 9)), 8)
            rules.append({"weights": weights, "quota": share * sum(weights) or 1})
        alternatives.append(rules[0] if len(rules) == 1 else {"rules": rules})
    keys = alternatives[0] if len(alternatives) == 1 else {"any": alternatives}
    return {"type": "voting", **keys}


@st.composite
def bankruptcies(draw):
    claims = draw(for_each_player(amounts))
    estate = Fraction(draw(st.integers(0, 6)), 6) * sum(claims)
    return {"type": "bankruptcy", "estate": estate, "claims": claims}


@st.composite
def spanning_trees(draw):
    vertices = range(draw(st.integers(2, 7)))
    links = {frozenset(pair): draw(amounts) for pair in combinations(vertices, 2)}
    costs = [[links.get(frozenset((i, j)), 0) for j in vertices] for i in vertices]
    return {"type": "spanning-tree", "costs": costs}


def _described(name, **keys):
    return st.fixed_dictionaries({"type": st.just(name), **keys})


_skills = st.sampled_from("abcd")
_task = st.fixed_dictionaries(
    {"needs": st.lists(_skills, min_size=1, max_size=3), "value": amounts}
)
_arc = st.fixed_dictionaries(
    {"from": st.sampled_from("sasbct"), "to": st.sampled_from("tatbcs"), "capacity": amounts}
)

DESCRIPTIONS = {
    "voting": votes(),
    "bankruptcy": bankruptcies(),
    "spanning-tree": spanning_trees(),
    "airport": _described("airport", costs=for_each_player(amounts)),
    "skill": _described(
        "skill",
        skills=for_each_player(st.lists(_skills, max_size=3)),
        tasks=st.lists(_task, max_size=4),
    ),
    "flow": _described(
        "flow", source=st.just("s"), sink=st.just("t"), arcs=st.lists(_arc, min_size=1, max_size=7)
    ),
}


def defined_value(game, coalition):
    def members(entries):
        return [entry for player, entry in enumerate(entries) if coalition >> player & 1]

    match game["type"]:
        case "voting":
            return int(
                any(
                    all(sum(members(rule["weights"])) >= rule["quota"] for rule in rules)
                    for rules in (each.get("rules", [each]) for each in game.get("any", [game]))
                )
            )
        case "bankruptcy":
            return max(0, game["estate"] - sum(game["claims"]) + sum(members(game["claims"])))
        case "airport":
            return max(members(game["costs"]), default=0)
        case "spanning-tree":
            graph = networkx.complete_graph([0, *members(range(1, len(game["costs"])))])
            for i, j in graph.edges:
                graph[i][j]["weight"] = game["costs"][i][j]
            edges = networkx.minimum_spanning_edges(graph, data=False)
            return sum(game["costs"][i][j] for i, j in edges)
        case "skill":
            covered = set().union(*members(game["skills"]))
            return sum(task["value"] for task in game["tasks"] if covered >= set(task["needs"]))
    network = networkx.DiGraph()
    network.add_nodes_from([game["source"], game["sink"]])
    for middle, arc in enumerate(members(game["arcs"])):  # a vertex each keeps parallel arcs apart
        network.add_edge(arc["from"], middle, capacity=arc["capacity"])
        network.add_edge(middle, arc["to"], capacity=arc["capacity"])
    return networkx.maximum_flow_value(
        network, game["source"], game["sink"], flow_func=networkx.flow.edmonds_karp
    )


def grid(rows, columns):
    """Unit arcs rightwards and downwards, from a source on the left to a sink on the right."""
    arcs = [("s", f"{row},0", 1) for row in range(rows)]
    for column in range(columns):
        for row in range(rows):
            right = f"{row},{column + 1}" if column + 1 < columns else "t"
            arcs.append((f"{row},{column}", right, 1))
            if row + 1 < rows:
                arcs.append((f"{row},{column}", f"{row + 1},{column}", 1))
    return arcs
