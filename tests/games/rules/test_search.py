"""Each worth.kind's values and searches, against every coalition in turn."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.base.exact.linear import NullBasis
from exactnuc.games.rules.registry import rule_from
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value

each_type = pytest.mark.parametrize("name", DESCRIPTIONS)

shares = st.sampled_from([0, 0, 0, 1, 1, -1, Fraction(1, 2), Fraction(1, 10**25), 2**61])
# Multiples of 2^64 vanish from a machine word, and 10^400 is past every float.
entries = st.sampled_from([0, 0, 1, 1, -1, -1, 2, 2**62, 2**64, -(2**64), 10**400])


def total(vector, coalition):
    return sum(entry for player, entry in enumerate(vector) if coalition >> player & 1)


@each_type
@settings(max_examples=30, deadline=None)
@given(data=st.data())
def test_values_follow_the_definition(name, data):
    description = data.draw(DESCRIPTIONS[name])
    worth = rule_from(description)
    expected = [defined_value(description, coalition) for coalition in range(1 << worth.size)]
    assert worth.kind == ("cost" if name in ("airport", "spanning-tree") else "profit")
    assert worth.magnitude() == max(expected)
    reread = rule_from(worth.description())
    for version in (worth, reread, worth.table()):
        assert [version.value(coalition) for coalition in range(1 << worth.size)] == expected


@each_type
@settings(max_examples=100, deadline=None)
@given(data=st.data())
def test_searches_agree_with_a_scan(name, data):
    worth = rule_from(data.draw(DESCRIPTIONS[name]))
    sign = -1 if worth.kind == "cost" else 1
    size = worth.size
    payoff = tuple(map(Fraction, data.draw(st.tuples(*[shares] * size))))
    normal = data.draw(st.tuples(*[entries] * size).filter(any))
    direction = data.draw(st.tuples(*[entries] * size))
    count = data.draw(st.sampled_from([1, 3, 50]))
    excess = {
        coalition: sign * worth.value(coalition) - total(payoff, coalition)
        for coalition in range(1 << size)
        if total(normal, coalition)
    }
    level = max(excess.values())
    tied = {coalition for coalition in excess if excess[coalition] == level}
    tied_not_improved = {coalition for coalition in tied if total(direction, coalition) <= 0}
    search = worth.oracle(sign, None, None)

    for found, allowed in [
        (search.worst(payoff, NullBasis([normal]), count), tied),
        (
            search.tied_not_improved(payoff, NullBasis([normal]), level, direction, count),
            tied_not_improved,
        ),
    ]:
        assert set(found) <= allowed
        assert bool(found) == bool(allowed)
        assert len(set(found)) == len(found) <= count


@each_type
@settings(max_examples=40, deadline=None)
@given(data=st.data())
def test_proposals_are_above_the_floor_and_worst_first(name, data):
    worth = rule_from(data.draw(DESCRIPTIONS[name]))
    sign = -1 if worth.kind == "cost" else 1
    payoff = data.draw(st.tuples(*[st.floats(-1, 1)] * worth.size))
    normal = data.draw(st.tuples(*[st.integers(-2, 2)] * worth.size).filter(any))
    excess = {
        coalition: sign * worth.value(coalition) / (worth.magnitude() or 1)
        - total(payoff, coalition)
        for coalition in range(1 << worth.size)
        if total(normal, coalition)
    }
    level = float(max(excess.values()))
    search = worth.oracle(sign, None, None)
    found = [
        float(excess[coalition])
        for coalition in search.propose(payoff, NullBasis([normal]), level - 1, 9)
    ]
    assert found[0] == pytest.approx(level, abs=1e-9)
    assert found == pytest.approx(sorted(found, reverse=True), abs=1e-9)
    assert found[-1] > level - 1 - 1e-9
    assert search.propose(payoff, NullBasis([normal]), level + 1e-6, 9) == []


def test_a_huge_level_is_sampled_widely_and_the_same_way_each_time():
    def sample():
        worth = rule_from({"type": "voting", "weights": [1] * 61, "quota": 31})
        return worth.oracle(1, None, None).worst(
            (Fraction(1, 61),) * 61, NullBasis([[-60] + [1] * 60]), 100
        )

    found = sample()
    assert found == sample()
    assert len(set(found)) == 100
    assert {coalition.bit_count() for coalition in found} == {31}
    assert all(
        0 < sum(coalition >> player & 1 for coalition in found) < 100 for player in range(61)
    )
