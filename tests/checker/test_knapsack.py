"""The two rules that drop a partial coalition, against the plain loop."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from exactnuc.checker import Invalid, load, validate
from exactnuc.checker.accelerators import knapsack
from exactnuc.checker.search import plain
from exactnuc.checker.search.questions import Question, Request
from exactnuc.checker.vectors import Additive, all_coalitions
from tests.checker.forging import SAMPLES
from tests.checker.test_reading import fits_schema
from tests.checker.test_worst import rule


def written(weights, quota):
    return {"weights": list(map(str, weights)), "quota": str(quota)}


def random_vote(rng, n):
    def majority():
        weights = rng.choices([0, 1, 2, 4, 6, 6, 9, 40, Fraction(1, 2)], k=n)
        return written(weights, Fraction(rng.randint(1, 2 * int(sum(weights)) + 3), 2))

    choices = [[majority() for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(1, 3))]
    return rule(n, type="voting", any=[{"rules": rules} for rules in choices])


def test_no_dropped_coalition_changes_the_answer():
    rng = Random(0)
    tiny = Fraction(1, 10**30)
    for _ in range(300):
        n = rng.randint(1, 6)
        problem = random_vote(rng, n)
        vote = problem.game.function
        shares = [Fraction(rng.choice([-1, 0, 0, 1, 2, 3, 7]), 12) for _ in range(n)]
        x = Additive.of(rng.choice([shares, [w / 30 for w in vote.rules[0].weights.entries()]]))
        z = tuple(rng.choices([-1, 0, 0, 1], k=n))
        excesses = sorted({vote.value(s) - x(s) for s in all_coalitions(n)})
        asked = [Question(x, z, e - gap) for e, gap in product(excesses[-4:], [0, tiny])]
        expected = plain.answer(Request(problem, set(), asked), lambda done, total: None).worst
        assert [knapsack.worst(vote, question, 2**n) for question in asked] == expected


def test_a_proportional_payoff_keeps_nothing():
    weights = [6 * (10**6 + k**3) for k in range(40)]
    vote = rule(40, type="voting", **written(weights, 6 * 10**7 + 1)).game.function
    x = Additive.of([Fraction(weight, sum(weights)) for weight in weights])
    level = 1 - Fraction(6 * 10**7 + 6, sum(weights))
    z = (1, -1) * 20
    assert knapsack.worst(vote, Question(x, z, level), 0) == level
    assert knapsack.worst(vote, Question(x, z, level - Fraction(1, 10**30)), 100) is None


def test_veto_players_are_read_first_however_light():
    rules = [written([1, 1, *range(10**6, 10**6 + 38)], 10**7), written([1, 1] + [0] * 38, 2)]
    vote = rule(40, type="voting", rules=rules).game.function
    x = Additive.of([Fraction(1, 2)] * 2 + [Fraction(0)] * 38)
    assert knapsack.worst(vote, Question(x, (1, -1) * 20, Fraction(0)), 2) == 0
    half = Fraction(-1, 2)
    assert knapsack.worst(vote, Question(x, (1, -1) + (0,) * 38, half), 3) == half


def test_alternatives_need_version_2():
    document = load(SAMPLES.parent / "v2" / "voting-any.json")
    assert "or if its weight 3 is at least 5" in " ".join(validate(document).split())
    assert fits_schema(document)
    with pytest.raises(Invalid, match="needs version 2"):
        validate(document | {"version": 1})
    assert not fits_schema(document | {"version": 1})


@pytest.mark.parametrize("change", [{"any": []}, {"quota": "1"}, {"any": [{"any": []}]}])
def test_malformed_alternatives(change):
    document = load(SAMPLES.parent / "v2" / "voting-any.json")
    document["game"] |= change
    with pytest.raises(Invalid):
        validate(document)
    assert not fits_schema(document)


@pytest.mark.usefixtures("each_method")
def test_a_coalition_that_wins_by_a_further_alternative_counts():
    document = load(SAMPLES.parent / "v2" / "voting-any.json")
    used = {tuple(each) for step in document["steps"] for each in step["coalitions"]}
    assert all(len({3, 4, 5, 6} & set(each)) < 4 or len(each) > 4 for each in used)
    document["game"]["any"].append(written([0, 0, 1, 1, 1, 1, 0], 4))
    with pytest.raises(Invalid, match="Largest"):
        validate(document)
