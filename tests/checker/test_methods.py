"""Which games get the plain loop, and which get an accelerator."""

from fractions import Fraction

import pytest

from exactnuc.checker import Invalid, require_all_valid, require_valid, search, validate
from tests.checker.forging import step

HEAD = {"format": "exactnuc-certificate", "version": 2, "verdict": "proved"}


def unanimity(n, form):
    """The game in which only N is worth anything, as a table or as a vote."""
    game = {"type": form, "kind": "profit", "players": list(map(str, range(n)))}
    if form == "voting":
        return game | {"weights": ["1"] * n, "quota": str(n)}
    return game | {"order": "binary", "values": ["0"] * (2**n - 2) + ["1"]}


def equal_split(n, claim="nucleolus", form="table"):
    """A certificate that the unanimity game's players get 1/n each."""
    document = HEAD | {"game": unanimity(n, form), "payoff": [f"1/{n}"] * n}
    singletons = [[player + 1] for player in range(n)]
    if claim == "shapley":
        return document | {"claim": "shapley"}
    if claim == "core":
        keys = {"verdict": "inside", "excess": f"-1/{n}", "coalitions": singletons}
        return document | {"claim": "core"} | keys
    return document | {"concept": "nucleolus", "steps": [step(f"-1/{n}", singletons, "1 " * n)]}


@pytest.mark.parametrize("form", ["table", "voting"])
@pytest.mark.parametrize("claim", ["nucleolus", "core", "shapley"])
def test_validate_takes_the_plain_loop_up_to_ten_players(claim, form):
    assert "plain loop" in validate(equal_split(10, claim, form))
    assert "plain loop" not in validate(equal_split(11, claim, form))


@pytest.mark.parametrize(("count", "is_plain"), [(2**10 - 1, True), (2**10, False)])
def test_validate_counts_profiles_as_it_does_coalitions(count, is_plain):
    game = unanimity(1, "voting") | {"counts": [count], "quota": str(count)}
    keys = {"concept": "nucleolus", "payoff": [f"1/{count}"], "steps": []}
    assert ("plain loop" in validate(HEAD | {"game": game} | keys)) == is_plain


@pytest.mark.parametrize("n", [10, 11])
def test_a_forgery_is_found_on_both_sides_of_the_threshold(n):
    document = equal_split(n)
    document["game"]["values"][-2] = str(Fraction(n - 2, n) + Fraction(1, 10**9))
    with pytest.raises(Invalid, match="Largest"):
        validate(document)


@pytest.mark.parametrize("judge", [require_valid, lambda document: require_all_valid([document])])
@pytest.mark.parametrize(
    ("claim", "loop"), [("nucleolus", "plain_loop"), ("shapley", "plain_shapley_value")]
)
def test_the_provers_confirmations_take_the_plain_loop_up_to_six(judge, claim, loop, monkeypatch):
    searches, plain = [], getattr(search, loop)
    monkeypatch.setattr(search, loop, lambda *given: searches.append(1) or plain(*given))
    judge(equal_split(7, claim))
    assert not searches
    judge(equal_split(6, claim))
    assert searches
