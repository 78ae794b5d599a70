"""Small games with counts, and the same games with every player listed."""

from fractions import Fraction
from itertools import product
from math import prod

from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.games.description import game_from_description

TYPES = ["table", "voting", "bankruptcy", "airport", "skill"]

_amounts = st.one_of(st.integers(0, 5), st.fractions(0, 5, max_denominator=3), st.just(10**20))
_skills = st.sampled_from("abc")


def us_federal():
    signed = [([1, 0, 0], 1), ([0, 1, 0], 51), ([0, 0, 1], 218)]
    overridden = [([0, 1, 0], 67), ([0, 0, 1], 290)]
    return Game.voting(
        any=[{"rules": signed}, {"rules": overridden}],
        counts={"President": 1, "Senator": 100, "Representative": 435},
    )


def profiles(counts):
    """In the order of a table, from the empty one."""
    return [each[::-1] for each in product(*(range(count + 1) for count in counts[::-1]))]


def repeated(entries, counts):
    return [entry for entry, count in zip(entries, counts, strict=True) for _ in range(count)]


@st.composite
def descriptions(draw, name, most_players=6):
    counts = draw(
        st.lists(st.integers(1, 4), min_size=1, max_size=3).filter(
            lambda counts: len(counts) < sum(counts) <= most_players
        )
    )

    def by_type(entries):
        return draw(st.lists(entries, min_size=len(counts), max_size=len(counts)))

    def part_of(amounts, least):
        return Fraction(draw(st.integers(least, 6)), 6) * sum(repeated(amounts, counts))

    def rule():
        weights = by_type(_amounts)
        return {"weights": weights, "quota": part_of(weights, 1) or 1}

    def rules():
        return {"rules": [rule() for _ in range(draw(st.integers(1, 2)))]}

    if name == "table":
        sizes = [sum(profile) for profile in profiles(counts)[1:]]
        kind = draw(st.sampled_from(["profit", "cost"]))
        values = [draw(st.integers(-1, 3)) * Fraction(size + 1, 2) for size in sizes]
        assert len(values) == prod(count + 1 for count in counts) - 1
        keys = {"kind": kind, "order": "binary", "values": values}
    elif name == "voting":
        keys = draw(st.sampled_from([rule, rules, lambda: {"any": [rules(), rule()]}]))()
    elif name == "bankruptcy":
        claims = by_type(_amounts)
        keys = {"estate": part_of(claims, 0), "claims": claims}
    elif name == "airport":
        keys = {"costs": by_type(_amounts)}
    else:
        task = {"needs": st.lists(_skills, min_size=1, max_size=2), "value": _amounts}
        tasks = draw(st.lists(st.fixed_dictionaries(task), max_size=3))
        keys = {"skills": by_type(st.lists(_skills, max_size=2)), "tasks": tasks}
    return {"type": name, "counts": counts, **keys}


def written_out(description):
    counts = description["counts"]

    def expanded(keys):
        found = {key: part for key, part in keys.items() if key != "counts"}
        for key in found.keys() & {"weights", "claims", "costs", "skills"}:
            found[key] = repeated(keys[key], counts)
        for key in found.keys() & {"rules", "any"}:
            found[key] = [expanded(inner) for inner in keys[key]]
        return found

    if description["type"] != "table":
        return game_from_description(expanded(description))
    values = dict(zip(profiles(counts), [0, *description["values"]], strict=True))
    types = repeated(range(len(counts)), counts)

    def value(coalition):
        members = [types[player - 1] for player in coalition]
        return values[tuple(map(members.count, range(len(counts))))]

    return Game.from_function(value, len(types), kind=description["kind"])
