"""The claim `shapley`: its frozen sample, forgeries, and each method against the definition."""

import struct
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.checker import Invalid, Unreadable, accelerators, validate, validation
from exactnuc.checker.accelerators.decimals import decimal_numerators
from exactnuc.checker.games.values_file import BINARY_ENCODINGS
from exactnuc.claims.shapley import ShapleyClaim
from tests.checker.forging import DROP, forged
from tests.checker.test_core import CAP
from tests.checker.test_reading import fits_schema
from tests.jobs.games import games
from tests.oracles import textbook_shapley_value
from tests.solver.test_shapley import awkward_floats


def sample(changes=None):
    return forged("../v2/shapley", changes)


@pytest.mark.usefixtures("each_method")
def test_the_sample_is_valid():
    assert "is the Shapley value" in validate(sample())
    assert fits_schema(sample())


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    "changes",
    [
        {"payoff": ["4", "5", "3"]},
        {"payoff/2": "3"},
        *({f"game/values/{k}": "2"} for k in range(7)),
    ],
)
def test_a_forgery(changes):
    with pytest.raises(Invalid, match="another Shapley value"):
        validate(sample(changes))


@pytest.mark.parametrize(
    "changes",
    [{"version": 1}, {"verdict": "refuted"}, {"game/constraints": CAP}, {"concept": "nucleolus"}],
)
def test_a_wrong_shape(changes):
    with pytest.raises(Invalid):
        validate(sample(changes))
    assert not fits_schema(sample(changes))


def test_too_many_players_get_no_verdict():
    with pytest.raises(Unreadable, match="30"):
        validate(ShapleyClaim(Game.airport([31] * 31), (1,) * 31).certificate())


@pytest.mark.parametrize("method", ["plain", "accelerated", "enumerated"])
@given(games)
def test_each_method_finds_the_mean_over_all_orders(method, case):
    game, values = case
    certificate = ShapleyClaim(game, textbook_shapley_value(values)).certificate()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(validation, "PLAIN_PLAYERS_TO_VALIDATE", 0)
        if method == "enumerated" and certificate["game"]["type"] != "airport":
            patch.setattr(f"{accelerators.__name__}.shapley.budget_for", lambda *_: -1)
        assert validate(certificate, plain=method == "plain")


def entries(encoding):
    if encoding == "float64":
        return st.one_of(st.floats(allow_nan=False, allow_infinity=False), st.floats(1, 1000))
    top = 2 ** int(encoding.removeprefix("int")) // 2
    return st.one_of(st.sampled_from([-top, top - 1]), st.integers(-top, top - 1))


@pytest.mark.parametrize("encoding", BINARY_ENCODINGS)
@given(data=st.data())
def test_a_values_file_in_several_blocks(encoding, data):
    listed = data.draw(st.lists(entries(encoding), min_size=31, max_size=31))
    shares = textbook_shapley_value([Fraction(repr(entry)) / 7 for entry in listed])
    file = {"encoding": encoding, "denominator": "7"}
    game = {"game/players": list("abcde"), "game/values": DROP, "game/values_file": file}
    content = struct.pack(f"<31{BINARY_ENCODINGS[encoding]}", *listed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(validation, "PLAIN_PLAYERS_TO_VALIDATE", 0)
        assert validate(sample(game | {"payoff": list(map(str, shares))}), table=lambda: [content])


def test_the_decimals_from_a_floats_bits_are_those_that_python_prints():
    floats = awkward_floats()
    data = floats.astype("<f8").tobytes()
    printed = [Fraction(repr(each)) * 10**330 for each in floats.tolist()]
    assert decimal_numerators(data, 330) == printed
    assert decimal_numerators(data, 30) is None
