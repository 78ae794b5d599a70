"""The two rules that drop a partial coalition, against the plain loop."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from exactnuc.checker import Invalid, load, validate
from exactnuc.checker.accelerators import knapsack
from exactnuc.checker.accelerators.rank import fills_space
from exactnuc.checker.coalitions import Additive, Span, all_coalitions
from exactnuc.checker.problem import Question, Request
from exactnuc.checker.search import plain_loop
from tests.checker.forging import SAMPLES, forged, step
from tests.checker.test_reading import fits_schema
from tests.checker.test_worst import rank, rule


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
        expected = plain_loop(Request(problem, set(), asked), lambda done, total: None).worst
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


@pytest.mark.usefixtures("each_method")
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


def witnessed(**changes):
    document = load(SAMPLES.parent / "v2" / "voting-witness.json")
    violation = document["violation"]
    for key, value in changes.items():
        (violation if key in violation else violation["witness"])[key] = value
    return document


def test_a_witness_needs_version_2():
    assert "is not the nucleolus" in validate(witnessed())
    assert fits_schema(witnessed())
    with pytest.raises(Invalid, match="needs version 2"):
        validate(witnessed() | {"version": 1})
    assert not fits_schema(witnessed() | {"version": 1})


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ceiling": "1/2"}, "witness is not above"),
        ({"coalition": [2, 3, 4]}, "witness is not above"),
        ({"ceiling": "399/1000"}, "an excess above the ceiling"),
        ({"direction": ["1", "-1", "0", "0"], "ceiling": "49/100"}, "not moved"),
        ({"direction": ["3", "0", "0", "0"]}, "moved payoff"),
    ],
)
def test_a_forged_witness(changes, message):
    with pytest.raises(Invalid, match=message):
        validate(witnessed(**changes))


def test_full_rank_modulo_a_prime_is_full_rank():
    rng = Random(0)
    for _ in range(300):
        n = rng.randint(2, 6)
        earlier, *last = rng.choices(list(all_coalitions(n)), k=rng.randint(2, n + 1))
        span = Span.of_grand_coalition((1,) * n).including(earlier)
        rows = [[int(i in s) for i in range(n)] for s in [range(n), earlier, *last]]
        assert fills_space(span, last) == (rank(rows) == n)


def test_a_large_proof_that_is_short_of_full_rank():
    n = 60
    halves = [list(range(1, 31)), list(range(31, 61))]
    game = {"type": "voting", "kind": "profit", "players": list(map(str, range(n)))}
    document = forged("voting") | {
        "game": game | written([1] * n, 30),
        "payoff": ["1/60"] * n,
        "steps": [step("1/2", halves * n, "1/60 " * 2 * n)],
    }
    with pytest.raises(Invalid, match="rank 2,"):
        validate(document)
