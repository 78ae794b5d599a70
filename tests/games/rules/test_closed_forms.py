"""A closed form only proposes."""

from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, solve
from exactnuc.games.concept import Concept
from exactnuc.games.description import game_from_description
from exactnuc.games.rules import bankruptcy
from exactnuc.solver.nucleolus import proposals
from exactnuc.solver.problem import Problem
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value
from tests.oracles import textbook_nucleolus


@pytest.mark.parametrize("name", ["airport", "bankruptcy"])
@given(data=st.data())
def test_the_proposal_is_the_textbooks_answer(name, data):
    description = data.draw(DESCRIPTIONS[name])
    problem = Problem(game_from_description(description), Concept())
    values = [problem.sign * defined_value(description, s) for s in range(1, 1 << problem.size)]
    ((payoff, _),) = proposals(problem)
    assert list(payoff) == list(textbook_nucleolus(values))


def test_a_wrong_proposal_is_not_returned():
    with patch.object(bankruptcy, "talmud", lambda estate, claims, among: (estate / 3,) * 3):
        assert solve(Game.bankruptcy(200, [100, 200, 300])).payoff == (50, 75, 75)


def test_constraints_overrule_it():
    game = Game.airport([6, 12, 30]).within([({"1": 1}, "<=", 1)])
    assert solve(game).payoff == (1, Fraction(11, 2), Fraction(47, 2))
