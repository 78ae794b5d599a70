"""The claim `core`: its frozen samples, and a forgery for each condition."""

import pytest

from exactnuc import Game, solve
from exactnuc.checker import Invalid, require_all_valid, search, validate
from tests.checker.forging import DROP, forged
from tests.checker.test_reading import fits_schema

VERDICTS = ["non-empty", "empty", "inside", "outside"]
ALONE = {"game/players": ["me"], "game/values": ["5"], "excess": DROP, "coalitions": DROP}
CAP = [{"coefficients": ["1", "0", "0"], "relation": "<=", "value": "9"}]


def sample(verdict, changes=None):
    return forged(f"../v2/core-{verdict}", changes)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        ("non-empty", "is not empty. Its least-core value is -2,"),
        ("empty", "is empty. Its least-core value is 1/3,"),
        ("inside", "is inside the core"),
        (
            "outside",
            "is outside the core of this cost game. Apart from the grand coalition, its largest "
            "excess is 2739, that of {1, 2}",
        ),
    ],
)
def test_a_sample_is_valid(verdict, words):
    assert words in " ".join(validate(sample(verdict)).split())
    assert fits_schema(sample(verdict))


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("verdict", "changes", "message"),
    [
        ("inside", {"excess": "-1"}, "Excess"),
        ("inside", {"excess": "-3", "coalitions": [[1]]}, "Largest"),
        ("inside", {"game/values/4": "8"}, "Largest"),
        ("inside", {"game/values/6": "13"}, "Verdict"),
        ("inside", {"verdict": "outside"}, "Verdict"),
        ("outside", {"verdict": "inside"}, "Verdict"),
        ("outside", {"game/kind": "profit"}, "Excess"),
        ("non-empty", {"verdict": "empty"}, "Verdict"),
        ("empty", {"verdict": "non-empty"}, "Verdict"),
        # Without efficiency, the core of any game would pass for empty.
        ("non-empty", {"verdict": "empty", "game/values/6": "13"}, "not efficient"),
        ("empty", {"weights": ["1", "1", "1"]}, "Balance"),
        ("empty", {"coalitions": [[1, 2]], "weights": ["1"]}, "Balance"),
        (
            "non-empty",
            {"coalitions": [[1, 2], [3], [3]], "weights": ["1", "2", "-1"]},
            "Signs",
        ),
        # An excess of 0 is no reason to leave.
        ("inside", {"game/values/2": "9", "excess": "0", "verdict": "outside"}, "Verdict"),
        ("inside", ALONE | {"payoff": ["4"]}, "Verdict"),
        ("non-empty", ALONE | {"payoff": ["5"], "weights": DROP, "verdict": "empty"}, "Verdict"),
        ("inside", {"excess": "0", "coalitions": [[1, 2, 3]]}, "is N"),
        ("inside", {"excess": DROP, "coalitions": DROP}, "lacks"),
    ],
)
def test_a_forgery(verdict, changes, message):
    with pytest.raises(Invalid, match=message):
        validate(sample(verdict, changes))


@pytest.mark.parametrize(
    ("verdict", "changes"),
    [
        ("inside", {"version": 1}),
        ("inside", {"game/constraints": CAP}),
        ("inside", {"weights": ["1"]}),
        ("inside", {"excess_weights": "per-capita"}),
        ("inside", {"reading_order": [1, 2, 3]}),
        ("inside", {"verdict": "proved"}),
        ("inside", {"coalitions": []}),
        ("empty", {"weights": DROP}),
    ],
)
def test_a_wrong_shape(verdict, changes):
    with pytest.raises(Invalid):
        validate(sample(verdict, changes))
    assert not fits_schema(sample(verdict, changes))


def test_certificates_of_one_game_share_a_search(monkeypatch):
    searches, answer = [], search.plain_loop
    monkeypatch.setattr(search, "plain_loop", lambda *given: searches.append(1) or answer(*given))
    require_all_valid([forged("proved"), sample("non-empty"), sample("inside")])
    assert len(searches) == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"game/values/4": "8"}, "one game"),
        ({"excess": "-3", "coalitions": [[1]]}, "Largest"),
        (
            {"payoff": ["6", "3", "3"], "coalitions": [[3]], "game/values/0": "1", "excess": "-3"},
            "Excess",
        ),
        ({"payoff": ["8", "1", "3"], "coalitions": [[3]]}, "Largest"),
    ],
)
def test_a_shared_search_lets_no_forgery_through(changes, message):
    with pytest.raises(Invalid, match=message):
        require_all_valid([forged("proved"), sample("inside", changes)])


def test_a_per_capita_answer_is_not_taken_for_a_plain_one():
    # Both {3} and {1, 2} have 8/3 per capita, so the plain excess of {1, 2} is twice that.
    game = Game.from_values([0, 0, 0, 10, 0, 0, 2], order="size")
    proof = solve(game, pre=True, per_capita=True).certificate
    forgery = {"game": proof["game"], "payoff": ["7/3", "7/3", "-8/3"]}
    forgery |= {"excess": "8/3", "coalitions": [[3]]}
    with pytest.raises(Invalid, match="Largest"):
        require_all_valid([proof, sample("outside", forgery)])


@pytest.mark.parametrize(
    "changes",
    [
        {"concept": "prenucleolus"},
        {"excess_weights": "per-capita"},
        {"steps": []},
        {"bound_weights": {}},
        {"reading_order": [1, 2, 3]},
        {"payoff": DROP},
    ],
)
def test_the_keys_of_a_core_claim(changes):
    with pytest.raises(Invalid, match="key"):
        validate(sample("empty", changes))
    assert not fits_schema(sample("empty", changes))
