"""What a description may hold, and what is said when it is wrong."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

from exactnuc.base.errors import InputError, LimitError
from exactnuc.games.game import Game
from exactnuc.games.rules.registry import rule_from

VOTE = {"type": "voting", "weights": [1, 2], "quota": 2}
ESTATE = {"type": "bankruptcy", "estate": 2, "claims": [1, 2]}
SKILL = {"type": "skill", "skills": [["a"], []], "tasks": [(["a"], 1)]}
FLOW = {"type": "flow", "source": "s", "sink": "t", "arcs": [("s", "t", 1)]}


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ({"type": ["voting"]}, "type: expected one of voting"),
        ({"type": "voting", "weights": [1]}, "a voting game: the key 'quota' is missing"),
        (VOTE | {"qouta": 1}, "a voting game: unknown key 'qouta'"),
        (VOTE | {"weights": [1, -2]}, "weights, entry 2: '-2' is negative"),
        (VOTE | {"weights": [1, True]}, "weights, entry 2: True is not a number"),
        (VOTE | {"weights": "12"}, "weights: expected a list"),
        (VOTE | {"weights": []}, "weights: the list is empty"),
        (VOTE | {"quota": 0}, "quota: it must be positive"),
        (VOTE | {"rules": [([1, 1], 1)]}, "not both"),
        ({"type": "voting", "rules": []}, "at least one rule"),
        ({"type": "voting", "rules": [([1], 1), ([1], -1)]}, "entry 2, quota: '-1' is negative"),
        ({"type": "voting", "rules": [([1], 1), ([1, 1], 1)]}, "entry 2: it has 2 weights"),
        ({"type": "voting", "rules": [[1, 2, 3]]}, "entry 1: expected 'weights', 'quota'"),
        (ESTATE | {"estate": "3.01"}, "estate: '301/100' is more than all the claims"),
        (ESTATE | {"estate": -1}, "estate: '-1' is negative"),
        (ESTATE | {"claims": [5, -1]}, "claims, entry 2: '-1' is negative"),
        ({"type": "airport", "costs": [-1]}, "costs, entry 1: '-1' is negative"),
        ({"type": "airport", "costs": [float("nan")]}, "costs, entry 1: 'nan' is not a number"),
        (SKILL | {"skills": ["ab"]}, "skills, entry 1: expected a list"),
        (SKILL | {"skills": [[None]]}, "skills, entry 1, entry 1: 'None' is not a name"),
        (SKILL | {"skills": [["\ud800"]]}, "is not a name"),
        (SKILL | {"skills": [[1], ["1"]]}, "both as a number and as a string"),
        (SKILL | {"tasks": [([], 1)]}, "tasks, entry 1: a task must need a skill"),
        (SKILL | {"tasks": [(["a"], -1)]}, "tasks, entry 1, value: '-1' is negative"),
        (FLOW | {"sink": "s"}, "sink: 's' is the source too"),
        (FLOW | {"arcs": [("s", "t", -1)]}, "arcs, entry 1, capacity: '-1' is negative"),
        (FLOW | {"arcs": [{"from": "s", "to": "t"}]}, "entry 1: the key 'capacity' is missing"),
        (FLOW | {"arcs": [("s", 1.5, 1)]}, "arcs, entry 1, to: '1.5' is not a name"),
    ],
)
def test_a_bad_description_is_refused_with_its_place(description, message):
    with pytest.raises(InputError, match=message):
        rule_from(description)


def test_sizes_past_a_limit_are_refused():
    with pytest.raises(LimitError, match="at most 500 players, not 501"):
        Game.airport([1] * 501)
    with pytest.raises(LimitError, match="at most 10,000 digits"):
        Game.airport([Fraction(1, 10**6000), Fraction(1, 10**6000 + 1)])


@pytest.mark.parametrize(
    ("game", "keys"),
    [
        (Game.voting(np.array([2, 1]), 2.5), {"weights": ["2", "1"], "quota": "5/2"}),
        (Game.voting(rules=[([9, 1], 2)]), {"weights": ["9", "1"], "quota": "2"}),
        (
            Game.voting(rules=[([1], 1), {"weights": ["0.5"], "quota": 2}]),
            {"rules": [{"weights": ["1"], "quota": "1"}, {"weights": ["1/2"], "quota": "2"}]},
        ),
        (Game.bankruptcy(1, iter([0.1, 7])), {"estate": "1", "claims": ["1/10", "7"]}),
        (Game.airport(["1/3"]), {"costs": ["1/3"]}),
        (
            Game.skill([{"b", "a", 3}, ["z", "z"]], [([3], 2)]),
            {"skills": [["3", "a", "b"], ["z"]], "tasks": [{"needs": ["3"], "value": "2"}]},
        ),
        (
            Game.flow(0, 1, [(0, 1, 0.5)]),
            {"source": "0", "sink": "1", "arcs": [{"from": "0", "to": "1", "capacity": "1/2"}]},
        ),
    ],
)
def test_the_description_is_the_input_in_the_certificates_words(game, keys):
    game.characteristic.oracle(1, None, None)
    described = pickle.loads(pickle.dumps(game)).characteristic.description()  # noqa: S301
    assert {key: part for key, part in described.items() if key != "type"} == keys
