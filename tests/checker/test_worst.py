"""The checker's worst(x, z) against the format's definitions, applied to every coalition."""

import math
import struct
from contextlib import contextmanager
from fractions import Fraction
from random import Random
from unittest.mock import patch

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.checker import Invalid
from exactnuc.checker.accelerators import blocks, enumeration, machines, programme, scan
from exactnuc.checker.accelerators.filters import FloatFilter, LaneFilter
from exactnuc.checker.accelerators.listed import order_of
from exactnuc.checker.accelerators.machines import machine_for
from exactnuc.checker.coalitions import Additive, Span
from exactnuc.checker.games.values_file import BINARY_ENCODINGS, Sources
from exactnuc.checker.problem import Question, Request, read_problem
from exactnuc.checker.reading import Document, Field
from exactnuc.checker.search import plain_loop

AMOUNTS = st.sampled_from(["2", "1", "0", "1", "3", "5", "1/2", "7/3", "1000"])
POSITIVE = AMOUNTS.filter(lambda text: text != "0")
NUMBERS = st.builds(Fraction, st.integers(-4, 4), st.sampled_from([1, 1, 2, 3, 10**30 + 1]))


def exactly(n, elements):
    return st.lists(elements, min_size=n, max_size=n)


def coalitions(n):
    return [tuple(i for i in range(n) if mask >> i & 1) for mask in range(1, 2**n)]


def add(texts, members):
    return sum(Fraction(texts[i]) for i in members)


def worth(game, members):
    if game["type"] == "voting":
        return int(
            any(
                all(add(rule["weights"], members) >= Fraction(rule["quota"]) for rule in rules)
                for rules in (each["rules"] for each in game.get("any", [game]))
            )
        )
    if game["type"] == "bankruptcy":
        outside = set(range(len(game["claims"]))) - set(members)
        return max(0, Fraction(game["estate"]) - add(game["claims"], outside))
    if game["type"] == "airport":
        return max(Fraction(game["costs"][i]) for i in members)
    if game["type"] == "skill":
        covered = {name for i in members for name in game["skills"][i]}
        return sum(Fraction(t["value"]) for t in game["tasks"] if covered >= set(t["needs"]))
    network = networkx.DiGraph()
    network.add_nodes_from("st")
    for i in members:
        arc = game["arcs"][i]
        network.add_edge(arc["from"], i, capacity=Fraction(arc["capacity"]))
        network.add_edge(i, arc["to"], capacity=Fraction(arc["capacity"]))
    return networkx.maximum_flow_value(network, "s", "t")


@st.composite
def descriptions(draw, form, n):
    if form == "voting":
        rule = st.fixed_dictionaries({"weights": exactly(n, AMOUNTS), "quota": POSITIVE})
        rules = st.fixed_dictionaries({"rules": st.lists(rule, min_size=1, max_size=3)})
        return draw(rules | st.fixed_dictionaries({"any": st.lists(rules, min_size=1, max_size=3)}))
    if form == "bankruptcy":
        claims = draw(exactly(n, AMOUNTS))
        return {
            "claims": claims,
            "estate": str(add(claims, range(n)) * draw(st.integers(0, 5)) / 5),
        }
    if form == "airport":
        return {"costs": draw(exactly(n, AMOUNTS))}
    if form == "skill":
        needs = st.lists(st.sampled_from("abcde"), min_size=1, max_size=3)
        tasks = st.lists(st.fixed_dictionaries({"needs": needs, "value": AMOUNTS}), max_size=4)
        skills = exactly(n, st.lists(st.sampled_from("abcdf"), max_size=3))
        return {"skills": draw(skills), "tasks": draw(tasks)}
    tail, head = st.sampled_from("ssabct"), st.sampled_from("ttabcs")
    arc = st.fixed_dictionaries({"from": tail, "to": head, "capacity": AMOUNTS})
    return {"source": "s", "sink": "t", "arcs": draw(exactly(n, arc))}


def problem_of(claim, table=None):
    given = Field({"concept": "nucleolus", **claim}, "", Document())
    return read_problem(given, Sources(None, table))


@contextmanager
def filtered_blocks(bits):
    """Even a small game is scanned as a large one is."""
    with (
        patch.object(blocks, "block_bits", lambda n: min(n, bits)),
        patch.object(enumeration, "block_bits", lambda n: min(n, bits)),
        patch.object(scan, "UNFILTERED_PLAYERS", 0),
    ):
        yield


def compare(data, claim, values, methods, weights=None, table=None):
    """Several questions about two payoffs, with floors that often tie with an excess."""
    n, sign = len(claim["game"]["players"]), 1 if claim["game"]["kind"] == "profit" else -1
    rng = Random(data.draw(st.integers()))
    tiny = Fraction(1, 10**40)
    asked, expected = [], []
    for _ in range(2):
        x = [Fraction(rng.randint(-4, 4), rng.choice([1, 1, 2, 3, 10**30 + 1])) for _ in range(n)]
        excesses = {
            s: sign * (v - add(x, s)) / Fraction(weights[s] if weights else 1)
            for s, v in values.items()
        }
        for _ in range(rng.randint(1, 4)):
            if any(z := rng.choices([-2, -1, -1, 0, 0, 0, 1, 1], k=n)):
                worst = max(excesses[s] for s in values if sum(z[i] for i in s))
                floor = rng.choice([None, worst - tiny, worst + tiny, *excesses.values()][:6])
                asked.append(Question(Additive.of(x), tuple(z), floor))
                expected.append(worst if floor is None else max(floor, worst))
    request = Request(problem_of(claim, table), set(values), asked)
    for answer in plain_loop, *(method.answer for method in methods):
        answers = answer(request, lambda done, total: None)
        assert (answers.values, answers.worst) == (values, expected), answers.method


@pytest.mark.parametrize("form", ["voting", "bankruptcy", "airport", "skill", "flow"])
@settings(max_examples=40, deadline=None, derandomize=True)
@given(data=st.data(), n=st.sampled_from([5, 4, 6, 3, 2, 1]))
def test_rules(form, data, n):
    game = {"type": form, "kind": "cost" if form == "airport" else "profit"}
    game |= {"players": list("ABCDEF"[:n]), **data.draw(descriptions(form, n))}
    claim = {"game": game, "reading_order": data.draw(st.permutations(range(1, n + 1)))}
    values = {s: worth(game, s) for s in coalitions(n)}
    methods = [programme] if form in ("bankruptcy", "airport") else [programme, enumeration]
    with filtered_blocks(4):
        compare(data, claim, values, methods)


@pytest.mark.parametrize("listed_sums", [0, 12, 40])
@settings(max_examples=25, deadline=None, derandomize=True)
@given(data=st.data())
def test_votes_whose_gaps_are_rounded_late_or_never(listed_sums, data):
    game = {"type": "voting", "kind": "profit", "players": list("ABCDEF")}
    game |= data.draw(descriptions("voting", 6))
    with patch.object(machines, "MAX_LISTED_SUMS", listed_sums):
        compare(data, {"game": game}, {s: worth(game, s) for s in coalitions(6)}, [programme])


@pytest.mark.parametrize("top", [127, 128, 2**15, 2**31, 2**63 - 1, 2**63, 10**30])
@settings(max_examples=2, deadline=None, derandomize=True)
@given(data=st.data())
def test_skill_values_at_the_edge_of_a_lane(top, data):
    tasks = [{"needs": ["a"], "value": str(top - 1)}, {"needs": ["a", "b"], "value": "1"}]
    game = {"type": "skill", "kind": "profit", "players": list("ABCDE"), "tasks": tasks}
    game["skills"] = [["a"], [], ["b"], ["b"], ["a"]]
    with filtered_blocks(4):
        compare(data, {"game": game}, {s: worth(game, s) for s in coalitions(5)}, [enumeration])


def entries_of(encoding):
    if encoding == "float64":
        tenths = st.integers(-9, 9).map(lambda k: k / 10)
        return tenths | tenths | st.floats(allow_nan=False, allow_infinity=False)
    if encoding.startswith("int"):
        top = 2 ** (int(encoding[3:]) - 1)
        return st.integers(-6, 6) | st.sampled_from([-top, top - 1, 127, -128])
    return NUMBERS | NUMBERS | st.just(Fraction(10**400 + 1, 10**400))


@pytest.mark.parametrize("encoding", ["inline", "text", *BINARY_ENCODINGS])
@settings(max_examples=40, deadline=None, derandomize=True)
@given(data=st.data(), n=st.integers(1, 5), bits=st.integers(1, 4))
def test_tables_in_blocks_of_any_size(encoding, data, n, bits):
    kind = data.draw(st.sampled_from(["profit", "cost"]))
    game = {"type": "table", "kind": kind, "players": list("ABCDE"[:n]), "order": "binary"}
    entries = data.draw(exactly(2**n - 1, entries_of(encoding)))
    denominator, content = 1, "".join(f"{entry}\n" for entry in entries).encode()
    if encoding == "inline":
        game["values"] = list(map(str, entries))
    else:
        denominator = data.draw(st.sampled_from([1, 2, 6]))
        game["values_file"] = {"encoding": encoding, "denominator": str(denominator)}
    if encoding in BINARY_ENCODINGS:
        content = struct.pack(f"<{len(entries)}{BINARY_ENCODINGS[encoding]}", *entries)
    claim, weights = {"game": game}, None
    weighting = data.draw(st.none() | st.just("per-capita") | exactly(2**n - 1, POSITIVE))
    if weighting:
        claim["excess_weights"] = weighting
        sizes = map(len, coalitions(n)) if weighting == "per-capita" else weighting
        weights = dict(zip(coalitions(n), sizes, strict=True))
    exact = [Fraction(str(entry)) / denominator for entry in entries]
    values = dict(zip(coalitions(n), exact, strict=True))
    chunks = [memoryview(content)[i : i + 5] for i in range(0, len(content), 5)]
    compare(data, claim, values, [scan], weights, lambda: chunks)
    with filtered_blocks(bits):
        compare(data, claim, values, [scan], weights, lambda: chunks)


def test_the_lanes_find_exactly_the_entries_above_the_bar():
    rng = Random(0)
    for _ in range(3000):
        width, sign, count = rng.choice([1, 2, 4, 8]), rng.choice([1, -1]), rng.choice([1, 4, 9])
        top = 2 ** rng.choice([3, 7, rng.randint(7, 8 * width - 1), 8 * width - 1])
        entries = [rng.choice([-top, top - 1, rng.randrange(-top, top)]) for _ in range(count)]
        denominator = rng.choice([1, 3, 10**20 + 1])
        spread = rng.choice([1, 2**7, 2**15 - 258, 2**15 - 256, 2**23, 2**70]) * denominator
        lowest = rng.choice([0, -spread // 2, -spread])
        sums = [lowest + rng.choice([0, spread, rng.randint(0, spread)]) for _ in range(count)]
        gaps = [sign * v - Fraction(p, denominator) for v, p in zip(entries, sums, strict=True)]
        c = rng.choice(gaps) + rng.choice([0, 0, 1, -1, 2**80, -(2**80), Fraction(-1, 10**30)])
        data = b"".join(entry.to_bytes(width, "little", signed=True) for entry in entries)
        found = LaneFilter(sums, denominator, sign).above(data, width, c)
        assert list(found) == [j for j, gap in enumerate(gaps) if gap > c]


@pytest.mark.parametrize("entry", ["nan", "inf", "-inf"])
def test_a_block_of_floats_is_finite_throughout(entry):
    with pytest.raises(Invalid, match="finite"):
        blocks.float_block(struct.pack("<4d", 1, float(entry), 2, 3))


def test_floats_never_skip_an_entry_that_is_barely_above_the_bar():
    rng = Random(0)
    for _ in range(3000):
        sign, scale = rng.choice([1, -1]), 10.0 ** rng.choice([-320, -300, 0, 0, 9, 300, 308])
        entry = rng.uniform(-1, 1) * scale
        paid = Fraction(rng.randint(-99, 99), 97) * Fraction(scale) * rng.choice([0, 1, 10**6])
        c = sign * Fraction(repr(entry)) - paid - Fraction(1, 10**400)
        floats = FloatFilter([paid.numerator], paid.denominator, sign)
        assert list(floats.above([entry], c)) == [0]
    assert FloatFilter([0, 1], 1, 1).above([0.5, 2.0], Fraction(3, 5)) == [1]


def test_floats_skip_an_entry_that_is_below_the_bar_by_one_rounding():
    for sign in (1, -1):
        entries = [sign * each for each in (math.nextafter(0.3, 0), 0.3, math.nextafter(0.3, 1))]
        assert FloatFilter([1, 1, 1], 10, sign).above(entries, Fraction(1, 5)) == [1, 2]


@pytest.mark.parametrize("scale", [1, 1e-9, 1e-25, 1e18, 1e-305])
@pytest.mark.parametrize("per_capita", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_crowd_of_near_ties_against_the_plain_loop(scale, per_capita, sign):
    rng, n = Random(0), 7
    shares = [rng.randint(-300, 999) / 100 * scale for _ in range(n)]
    entries = [sum(shares[i] for i in s) for s in coalitions(n)]
    game = {"type": "table", "kind": "profit" if sign == 1 else "cost", "order": "binary"}
    game |= {"players": list("ABCDEFG"), "values_file": {"encoding": "float64", "denominator": "1"}}
    claim = {"game": game} | ({"excess_weights": "per-capita"} if per_capita else {})
    problem = problem_of(claim, lambda: [struct.pack(f"<{len(entries)}d", *entries)])
    x = Additive.of([Fraction(repr(share)) + Fraction(scale) / 7**20 for share in shares])
    for _ in range(4):
        z = (1, *rng.choices([-1, 0, 0, 1], k=n - 1))
        expected = plain_loop(Request(problem, set(), [Question(x, z)]), lambda *_: None).worst
        floor = expected[0] - Fraction(scale) / 10 ** rng.choice([15, 40])
        with filtered_blocks(6):
            found = scan.answer(Request(problem, set(), [Question(x, z, floor)]), lambda *_: None)
        assert found.worst == expected


def rule(n, **game):
    return problem_of({"game": game | {"kind": "profit", "players": list(map(str, range(n)))}})


def test_a_flow_that_must_be_sent_back():
    # The shortest path s-a-b-t blocks both longer ones, so its middle arc has to be undone.
    pairs = ["sa", "ab", "bt", "ac", "cd", "dt", "se", "ef", "fb"]
    arcs = [{"from": a, "to": b, "capacity": "1"} for a, b in pairs]
    assert rule(9, type="flow", source="s", sink="t", arcs=arcs).game.function.value(range(9)) == 2


def machine(n, **game):
    return machine_for(rule(n, **game))


def widths(graph):
    return [layer.width for layer in graph]


def test_decided_votes_are_one_state():
    # Three of four must agree. After two players, 1 or 2 votes are lacking, or the vote is lost.
    rules = [{"weights": ["1"] * 4, "quota": "3"}, {"weights": ["1"] * 4, "quota": "1"}]
    vote = machine(4, type="voting", rules=rules)
    assert widths(programme.state_graph(vote, 8)) == [2, 3, 2, 1]
    assert programme.state_graph(vote, 6) is None


def test_gaps_that_the_unread_players_cannot_tell_apart_are_one_state():
    # No two coalitions have the same weight, yet k unread players have only 2^k sums to bring.
    weights = [2**12 + 2**player for player in range(12)]
    vote = machine(12, type="voting", weights=list(map(str, weights)), quota=str(sum(weights) // 2))
    for unread, width in enumerate(reversed(widths(programme.state_graph(vote, 10**4)))):
        assert width <= 2**unread


def test_skills_that_no_longer_matter_are_forgotten():
    tasks = [{"needs": list(pair), "value": "1"} for pair in ("ab", "cd")]
    game = machine(4, type="skill", skills=[[name] for name in "abcd"], tasks=tasks)
    assert widths(programme.state_graph(game, 100)) == [2, 1, 2, 1]


def test_a_flow_state_counts_once_for_each_cut():
    arcs = [{"from": a, "to": b, "capacity": "1"} for a, b in ("sa", "sb", "at", "bt")]
    game = machine(4, type="flow", source="s", sink="t", arcs=arcs)
    assert widths(programme.state_graph(game, 2 * 2 + 4 * 4 + 2 * 2 + 1)) == [2, 4, 2, 1]
    assert programme.state_graph(game, 2 * 2 + 4 * 4 + 2 * 2 - 1) is None


def rank(rows):
    rows, count = [list(map(Fraction, row)) for row in rows], 0
    while rows:
        pivot = rows.pop()
        if (j := next((j for j, entry in enumerate(pivot) if entry), None)) is not None:
            count += 1
            rows = [[a - b * r[j] / pivot[j] for a, b in zip(r, pivot, strict=True)] for r in rows]
    return count


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(coalitions(6)), max_size=6))
def test_the_packed_vector_is_zero_on_the_span_alone(kept):
    span = Span.of_grand_coalition((1,) * 6)
    for members in kept:
        span = span.including(members)
    z, rows = span.packed(), [[int(i in s) for i in range(6)] for s in [range(6), *kept]]
    assert span.rank == rank(rows)
    for s in coalitions(6):
        inside = rank([*rows, [int(i in s) for i in range(6)]]) == span.rank
        assert (add(z, s) == 0) == inside


def test_the_key_of_a_listed_excess_keeps_the_order_past_its_64_bits():
    rising = [whole + Fraction(k, 3**50) for whole in (-1, 0, Fraction(1, 3)) for k in (-1, 0, 1)]
    assert sorted(rising, key=order_of, reverse=True) == rising[::-1]
