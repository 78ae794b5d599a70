"""A core claim with an `error`: its frozen samples, and a forgery for each condition."""

import pytest

from exactnuc.checker import Invalid, validate
from tests.checker.forging import DROP, forged
from tests.checker.test_reading import fits_schema

VOTE = {
    "type": "voting",
    "kind": "profit",
    "players": ["1", "2"],
    "weights": ["1", "1"],
    "quota": "2",
}
PAIRS = {"coalitions": [[1, 2], [1, 3], [2, 3]], "weights": ["1/2"] * 3}


def sample(name, changes=None):
    return forged(f"../v3/error-{name}", changes)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("non-empty", "by at most 4. The core of every such game is not empty."),
        ("undecided", "by at most 41/10. Some such games have an empty core, and some do not."),
        ("empty", "1/100 times its own size. The core of every such game is empty."),
        ("within", "The payoff is in the core of some such game."),
    ],
)
def test_a_sample_is_valid(name, words):
    assert words in " ".join(validate(sample(name)).split())
    assert fits_schema(sample(name)) and not fits_schema(sample(name, {"version": 2}))


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("non-empty", {"version": 2}, "needs version 3"),
        ("non-empty", {"error/absolute": "-4"}, "negative"),
        ("non-empty", {"error/relative": "0"}, "unknown key"),
        ("non-empty", {"error/absolute": "5"}, "core_payoff is not efficient"),
        ("non-empty", {"core_payoff": ["33", "32", "31"]}, "positive excess"),
        ("non-empty", {"error/absolute": "5", "core_payoff": ["95/3"] * 3}, "positive excess"),
        ("non-empty", {"core_payoff": DROP}, "lacks the key"),
        ("non-empty", {"excess": "-7"}, "Excess"),
        ("non-empty", {"weights/0": "1"}, "Balance"),
        ("non-empty", {"game": VOTE, "payoff": ["1", "0"]}, "lists its values"),
        (
            "non-empty",
            {"verdict": "undecided", "core_payoff": ["104/3"] * 3, "objection": PAIRS},
            "no more than there is",
        ),
        ("undecided", {"verdict": "non-empty", "objection": DROP}, "not efficient"),
        ("undecided", {"verdict": "empty", "core_payoff": DROP}, "no more than there is"),
        ("undecided", {"error": DROP, "core_payoff": DROP, "objection": DROP}, "undecided"),
        ("undecided", {"objection/weights/0": "1"}, "objection, Balance"),
        ("undecided", {"objection": {"coalitions": [[1, 2, 3]], "weights": ["1"]}}, "is N"),
        (
            "undecided",
            {"objection": {"coalitions": [[1, 2], [1, 3], [1]], "weights": ["1", "1", "-1"]}},
            "objection, Signs",
        ),
        ("empty", {"error/relative": "1/5"}, "no more than there is"),
        ("within", {"within_error": False}, "does not follow"),
        ("within", {"within_error": 1}, "true or false"),
        ("within", {"error/absolute": "3/2"}, "does not follow"),  # {2, 3} is 2 short
        ("within", {"payoff/0": "45"}, "does not follow"),  # the sum is 3 over
        ("within", {"verdict": "inside"}, "Verdict"),
    ],
)
def test_a_forgery_is_rejected(name, changes, message):
    with pytest.raises(Invalid, match=message):
        validate(sample(name, changes))
