"""Games that list some coalitions: the frozen samples, and a forgery for each condition."""

import pytest

from exactnuc import Game, solve, verify
from exactnuc.checker import Invalid, Unreadable, fingerprint, require_all_valid, validate
from tests.checker.forging import DROP, forged, step
from tests.checker.test_reading import fits_schema

SAMPLES = {
    "restricted": "of this restricted profit game, where only the listed coalitions count",
    "restricted-pre": "per-capita prenucleolus of this restricted cost game",
    "assignment": "The payoff (4, 1, 0) is the nucleolus of this profit game.",
    "assignment-refuted": "is not the nucleolus",
    "partition": "is the nucleolus of this cost game",
    "matching": "The payoff (2, 2, 2) is the nucleolus of this profit game.",
    "matching-outside": "The excess of {1, 2} is at least 1.",
}


def sample(name, changes=None):
    return forged(f"../v3/{name}", changes)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_valid_from_version_3(name):
    assert SAMPLES[name] in " ".join(validate(sample(name)).split())
    assert fits_schema(sample(name)) and not fits_schema(sample(name, {"version": 2}))
    with pytest.raises(Invalid, match="needs version 3"):
        validate(sample(name, {"version": 2}))


BLOCKED = {"split": {"parts": [[1, 2], [3]], "prices": ["3", "3", "0"]}}


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("restricted", {"game/coalitions/4": [2, 3]}, "must list N"),
        ("restricted", {"game/coalitions": [[1, 2, 3]], "game/values": ["9"]}, "more than N"),
        ("restricted", {"game/coalitions/0": [2, 1]}, "repeats a coalition"),
        ("restricted", {"game/coalitions/0": [1, 1]}, "distinct whole numbers"),
        ("restricted", {"game/coalitions/0": [0]}, "distinct whole numbers"),
        ("restricted", {"game/coalitions/0": [4]}, "distinct whole numbers"),
        ("restricted", {"game/coalitions/0": [True]}, "distinct whole numbers"),
        ("restricted", {"game/coalitions/0": []}, "distinct whole numbers"),
        ("restricted", {"game/values": ["0"]}, "5 entries"),
        ("restricted", {"game/coalitions/0": [2, 3]}, "bounds need every singleton"),
        ("restricted", {"game/values/0": "3"}, "Largest"),
        ("restricted", {"game/counts": [2, 1, 1]}, "no counts"),
        ("restricted", {"steps/0/coalitions/0": [1, 3]}, "is not listed"),
        ("restricted", {"excess_weights": ["1"] * 7}, "string"),
        ("restricted", {"split": {"parts": [[1, 2, 3]], "prices": ["3"] * 3}}, "unknown key"),
        ("restricted", {"claim": "shapley", "concept": DROP, "steps": DROP}, "no Shapley value"),
        ("restricted-pre", {"concept": "nucleolus"}, "bounds need every singleton"),
        ("restricted-pre", {"excess_weights": DROP}, "Excess"),
        ("assignment", {"game/kind": "cost"}, "kind"),
        ("assignment", {"game/matrix": [["5"], ["3"], ["1"]]}, "needs a column"),
        ("assignment", {"game/matrix": [["5"]]}, "2 entries"),
        ("assignment", {"excess_weights": "per-capita"}, "unknown key"),
        ("assignment", {"split/parts": [[1, 2, 3]]}, "a part is not listed"),
        ("assignment", {"split/parts": [[1, 2]]}, "each player once"),
        (
            "assignment",
            {"split/parts": [[1, 2], [1, 3]], "split/prices": ["8", "0", "0"]},
            "each player once",
        ),
        ("assignment", {"split/prices": ["6", "0", "0"]}, "do not add up"),
        ("assignment", {"split/prices": ["2", "3", "0"]}, "prices are blocked"),
        (
            "assignment",
            {"split/parts": [[1, 3], [2]], "split/prices": ["3", "0", "0"]},
            "prices are blocked",
        ),
        ("assignment", {"split/extra": 1}, "unknown key"),
        ("assignment", {"steps/0/coalitions/0": [2, 3]}, "is not listed"),
        ("assignment", {"payoff": ["3", "2", "0"]}, "step 2"),
        ("assignment-refuted", {"violation/witness/ceiling": "-1"}, "above the ceiling"),
        ("partition", {"game/coalitions/0": [1, 3]}, "every singleton"),
        ("partition", {"game/values/3": "11"}, "prices are blocked"),
        ("matching", BLOCKED, "prices are blocked"),
        ("matching", {"game/edges/0": [1, 1, "6"]}, "distinct whole numbers"),
        ("matching", {"game/edges/0": [3, 2, "6"]}, "repeats a pair"),
        ("matching", {"game/edges/0/2": "7"}, "not efficient"),
        ("matching-outside", {"verdict": "inside"}, "Verdict"),
        (
            "matching-outside",
            {"error": {"absolute": "1"}, "within_error": True},
            "lists its values",
        ),
    ],
)
def test_a_forgery_is_rejected(name, changes, message):
    with pytest.raises(Invalid, match=message):
        validate(sample(name, changes))


def with_split(claim, whole):
    """A certificate about the listed coalitions alone, passed off as one about the whole game."""
    proof = solve(whole).certificate
    return dict(claim.certificate) | {
        "game": proof["game"] | constraints_of(claim),
        "split": proof["split"],
    }


def constraints_of(claim):
    return {key: part for key, part in claim.certificate["game"].items() if key == "constraints"}


PAIRS = Game.matching([(1, 2, 4), (3, 4, 4)])
LISTED = Game.restricted(
    {(1,): 0, (2,): 0, (3,): 0, (4,): 0, (1, 2): 4, (3, 4): 4, (1, 2, 3, 4): 8}
)


@pytest.mark.usefixtures("each_method")
def test_the_listed_coalitions_prove_nothing_outside_the_core():
    assert validate(with_split(solve(LISTED), PAIRS))
    capped = solve(LISTED.within([({"1": 1, "2": 1}, "<=", 2)]))
    with pytest.raises(Invalid, match="split: the payoff is blocked"):
        validate(with_split(capped, PAIRS))
    halfway = with_split(verify(LISTED, [0, 0, 4, 4]), PAIRS)
    halfway["violation"] = {
        "reason": "unbalanced",
        "direction": ["1", "1", "-1", "-1"],
        "distance": "1",
    }
    with pytest.raises(Invalid, match="split: the moved payoff is blocked"):
        validate(halfway)


def test_a_step_with_a_split_names_only_coalitions_outside_the_span():
    proof = sample("assignment")
    proof["steps"].insert(1, step("0", [[3]], "1 1/2 1/2"))
    proof["steps"][2]["weights"] = ["1/2", "1/4", "1/4", "1/2", "1/2"]
    with pytest.raises(Invalid, match="inside the span"):
        validate(proof)
    del proof["split"]
    assert validate(proof)


def test_a_large_game_needs_a_split():
    proof = dict(solve(Game.assignment([[1] * 9] * 8)).certificate)
    del proof["split"]
    with pytest.raises(Unreadable, match="16 players"):
        validate(proof)


@pytest.mark.parametrize("name", ["restricted", "partition", "matching"])
def test_a_fingerprint_ignores_the_order_of_a_list_but_not_its_numbers(name):
    game = sample(name)["game"]
    if name == "matching":
        reordered = game | {"edges": [[j, i, w] for i, j, w in game["edges"][::-1]]}
        changed = game | {"edges": game["edges"][1:]}
    else:
        coalitions = [members[::-1] for members in game["coalitions"][::-1]]
        reordered = game | {"coalitions": coalitions, "values": game["values"][::-1]}
        changed = game | {"values": ["1", *game["values"][1:]]}
    assert fingerprint(game) == fingerprint(reordered) != fingerprint(changed)


def test_a_shared_search_does_not_lend_the_listed_excesses_to_the_whole_game():
    game = {"type": "matching", "kind": "profit", "players": ["1", "2", "3"], "edges": []}
    whole = sample("matching-outside", {"game": game, "split": DROP, "coalitions": [[1]]})
    whole["payoff"] = ["-1", "-1", "2"]  # {1, 2} has the excess 2
    listed = whole | {"split": {"parts": [[1], [2], [3]], "prices": ["0"] * 3}}
    require_all_valid([listed, listed])
    with pytest.raises(Invalid, match="Largest"):
        require_all_valid([listed, whole])


def test_a_move_must_change_some_listed_coalition():
    move = {"reason": "unbalanced", "direction": ["1", "-1", "0"], "distance": "1"}
    changes = {"game/coalitions": [[1, 2], [1, 2, 3]], "game/values": ["4", "9"], "steps": []}
    changes |= {"concept": "prenucleolus", "verdict": "refuted", "violation": move}
    with pytest.raises(Invalid, match="moves no listed coalition"):
        validate(sample("restricted", changes))
