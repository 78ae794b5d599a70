"""Votes proved by a bound: small ones against the textbook, and large ones against closed forms."""

import copy
import random
from fractions import Fraction
from functools import cache
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, audit, solve, verify
from exactnuc.base.errors import LimitError
from exactnuc.checker import Invalid, validate
from exactnuc.checker.accelerators import programme
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.games.concept import Concept
from exactnuc.games.description import game_from_description
from exactnuc.games.rules import automaton
from exactnuc.games.rules.majorities import WholeRule, reduced
from exactnuc.report import proof_text
from exactnuc.solver.nucleolus import prove_or_refute
from exactnuc.solver.problem import Problem
from exactnuc.solver.votes import bounds as votes
from tests.checker.test_reading import fits_schema
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value
from tests.oracles import textbook_nucleolus

WEIGHTS = [int(20_000 * random.Random(k).paretovariate(2)) for k in range(50)]
TOTAL = sum(WEIGHTS)
SHARES = tuple(Fraction(weight, TOTAL) for weight in WEIGHTS)


@pytest.fixture(autouse=True)
def _give_up_on_states_early():
    with patch.object(automaton, "MAX_STATES", 2000), patch.object(programme, "MAX_STATES", 2000):
        yield


@cache
def proved():
    return solve(Game.voting(WEIGHTS, "majority"))


def moved(amount):
    return [SHARES[0] + amount, SHARES[1] - amount, *SHARES[2:]]


@given(data=st.data(), pre=st.booleans())
def test_whatever_the_bound_proves_is_the_textbooks_answer(data, pre):
    description = data.draw(DESCRIPTIONS["voting"])
    game = game_from_description(description)
    size, problem = len(game.players), Problem(game, Concept(pre=pre))
    values = [defined_value(description, coalition) for coalition in range(1, 1 << size)]
    with patch.object(votes, "_is_quickly_searched", lambda vote: False):
        for payoff, _ in votes.bounded_proofs(problem):
            assert list(payoff) == list(textbook_nucleolus(values, pre))
            assert validate(prove_or_refute(problem, payoff).certificate(), plain=True)
            other = tuple(Fraction(player == 0) for player in range(size))
            if other != payoff and problem.breach(other) is None:
                fault = votes.improvement_by_bound(problem, other)
                claim = NucleolusClaim(game, problem.concept, other, (), fault)
                assert validate(claim.certificate(), plain=True)


@given(st.lists(st.sampled_from([0, 1, 2, 10, 20, 30, 15]), min_size=1, max_size=6), st.data())
def test_a_reduced_rule_has_the_same_winners(weights, data):
    rule = WholeRule(tuple(weights), data.draw(st.integers(1, sum(weights) + 1)))
    assert all(reduced(rule).is_met(s) == rule.is_met(s) for s in range(1 << len(weights)))


def test_a_proportional_vote():
    assert proved().payoff == SHARES
    assert proved().least_core_value == 1 - Fraction(TOTAL // 2 + 1, TOTAL)
    assert proved().certificate["version"] == 1
    assert verify(proved().game, SHARES, pre=True)


def test_the_same_vote_gives_the_same_certificate():
    assert solve(Game.voting(WEIGHTS, "majority")).certificate == proved().certificate


def test_dummies_and_a_common_divisor():
    game = Game.voting([1000 * weight for weight in WEIGHTS] + [0, 3, 70], 1000 * (TOTAL // 2) + 74)
    result = solve(game)
    assert result.payoff == (*SHARES, 0, 0, 0)
    assert "weigh $73$ together" in proof_text(result.certificate)


def test_a_weight_above_the_quota():
    quota = TOTAL // 2
    game = Game.voting([10**9, *WEIGHTS], quota)
    assert solve(game).payoff == (1, *[0] * 50)
    expected = tuple(Fraction(weight, TOTAL + quota) for weight in [quota, *WEIGHTS])
    assert solve(game, pre=True).payoff == expected


def test_a_nucleolus_is_given_even_if_the_least_core_value_is_not_known(run):
    weights = [10**9, 10**8, 10**8 + 1, *WEIGHTS]
    done = run("solve", f"[{2 * 10**8 + TOTAL // 2}; {','.join(map(str, weights))}]")
    assert done.code == 0
    assert "least-core value is not known" in done.out


@pytest.mark.parametrize("pre", [False, True])
def test_veto_players_share_everything(pre):
    three = ([0] * 47 + [1] * 3, 3)
    choice = [{"rules": [(WEIGHTS, "60%"), three]}, {"rules": [([1] * 50, 40), three]}]
    for game in Game.voting(**choice[0]), Game.voting(any=choice):
        assert solve(game, pre=pre).payoff == (*[0] * 47, *[Fraction(1, 3)] * 3)
        assert not verify(game, [0] * 48 + ["1/2"] * 2, pre=pre)
        assert not verify(game, SHARES, pre=pre)


def test_a_further_rule_or_alternative_that_does_not_bind():
    rule = (WEIGHTS, "majority")
    assert solve(Game.voting(rules=[([1] * 50, 5), rule])).payoff == SHARES
    assert solve(Game.voting(any=[rule, ([1] * 50, 48)])).payoff == SHARES
    with pytest.raises(LimitError):
        solve(Game.voting(any=[rule, ([1] * 50, 26)]))


def test_constraints():
    assert solve(proved().game.within([({"1": 1}, "=", SHARES[0])])).payoff == SHARES
    with pytest.raises(LimitError):
        solve(proved().game.within([({"1": 1}, "=", 0)]))


def test_a_vote_that_is_not_proportional_is_refused():
    with pytest.raises(LimitError, match="bound"):
        solve(Game.voting([3 * TOTAL, 4 * TOTAL, 5 * TOTAL, 6 * TOTAL, *WEIGHTS], "majority"))


@pytest.mark.parametrize("amount", [Fraction(1, 1000), Fraction(1, 10**40)])
def test_a_wrong_payoff_is_refuted_by_the_nucleolus(amount):
    result = verify(proved().game, moved(amount))
    assert result.violation.better_payoff == SHARES
    assert result.certificate["version"] == 2
    assert fits_schema(result.certificate)
    assert "at most" in proof_text(result.certificate)


def test_an_audit():
    assert audit(proved().game, [f"{float(share):.4f}" for share in SHARES]).verdict == "rounded"
    wrong = audit(proved().game, moved(Fraction(1, 1000)))
    assert wrong.verdict == "wrong"
    assert 1 in [found.level for found in wrong.diagnoses]


def test_the_written_proof_gives_the_bound():
    assert f"at most $1 - {TOTAL // 2 + 1}/{TOTAL}" in proof_text(proved().certificate)


def test_no_coalition_hides_behind_the_bound():
    # The steps' coalitions keep their excess, but a lighter one now wins too.
    with patch.object(votes, "_is_quickly_searched", lambda vote: False):
        result = solve(Game.voting([2, 3] * 15, 38))
    assert "knapsack" in validate(result.certificate)
    forgery = copy.deepcopy(dict(result.certificate))
    forgery["game"]["quota"] = "37"
    with pytest.raises(Invalid, match="Largest"):
        validate(forgery)


def test_a_coalition_that_the_bound_cannot_drop_is_found():
    with patch.object(votes, "_is_quickly_searched", lambda vote: False):
        forgery = copy.deepcopy(dict(solve(Game.voting([1, 1] + [0] * 28, 2)).certificate))
    rule = {key: forgery["game"].pop(key) for key in ("weights", "quota")}
    forgery["game"]["any"] = [rule, {"weights": ["1", "0"] + ["1"] * 28, "quota": "29"}]
    with pytest.raises(Invalid, match="Largest"):
        validate(forgery | {"version": 2})
