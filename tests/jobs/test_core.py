"""`core`, against the definitions."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Family, Game, InputError, InternalError, check, core, solve
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.registry import read_claim
from exactnuc.report import proof_text
from tests.checker.test_reading import fits_schema
from tests.jobs.games import as_profits, games
from tests.oracles import sorted_excesses, textbook_least_core_value

PAPER = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")


def is_whole(result):
    """The certificate fits the schema, reads back, and has a written proof."""
    certificate = result.certificate
    is_same = read_claim(certificate).certificate()["payoff"] == certificate["payoff"]
    return is_same and fits_schema(certificate) and "∎" in proof_text(result, markup="md")


@given(games)
def test_the_least_core_value_is_that_of_the_lp(case):
    game, values = case
    result, least = core(game), textbook_least_core_value(as_profits(game, values))
    assert result.least_core_value == least
    assert result.verdict == ("empty" if least is not None and least > 0 else "non-empty")
    assert sum(result.payoff) == values[-1]
    excesses = sorted_excesses(as_profits(game, values), as_profits(game, result.payoff))
    assert max(excesses, default=None) == least
    if not result:
        asked = sum(map(Fraction.__mul__, result.weights, map(game.value, result.coalitions)))
        assert as_profits(game, [asked - values[-1]])[0] > 0
    assert is_whole(result)


@given(games, st.data())
def test_a_payoff_is_judged_by_the_definition(case, data):
    game, values = case
    size = len(game.players)
    moves = data.draw(st.lists(st.integers(-1, 1), min_size=size, max_size=size))
    moves[0] -= data.draw(st.sampled_from([sum(moves), sum(moves), 0]))
    payoff = [
        share + Fraction(move, 3) for share, move in zip(core(game).payoff, moves, strict=True)
    ]
    result = core(game, payoff)
    excesses = sorted_excesses(as_profits(game, values), as_profits(game, payoff))
    is_inside = sum(payoff) == values[-1] and max(excesses, default=0) <= 0
    assert result.verdict == ("inside" if is_inside else "outside")
    assert result.largest_excess == max(excesses, default=None)
    assert is_whole(result)


def test_a_game_too_large_to_list():
    # A majority of 101 has 51 members, and equal shares give them 51/101.
    result = core(Game.voting([1] * 101, 51))
    assert (result.verdict, result.least_core_value) == ("empty", Fraction(50, 101))


def test_a_large_table_is_saved_beside_its_certificate(tmp_path):
    game = Game.from_values(
        np.bitwise_count(np.arange(1, 1 << 17)).astype(int) ** 2, order="binary"
    )
    result = core(game, [17] * 17)
    result.certificate.save(tmp_path / "core.json")
    assert (result.largest_excess, check(tmp_path / "core.json").valid) == (-16, True)


def test_constraints_are_left_out_and_that_is_said():
    result = core(PAPER.within([([0, 0, 1], ">=", 9)]), [4, 5, 3])
    assert result.verdict == "inside"
    assert "constraints" in str(result)
    assert "constraints" not in result.certificate["game"]


def test_a_family_is_refused():
    with pytest.raises(InputError, match="family"):
        core(Family.from_values(["t", 0, 2], order="binary", parameters={"t": [0, 1]}))


POINT = Game.from_values([0, 0, 0, "2/3", "2/3", "2/3", 1], order="size")  # its core is one point


@pytest.mark.parametrize(
    ("game", "payoff", "is_rounding"),
    [
        (POINT, ["0.333", "0.333", "0.333"], True),
        (POINT, ["0.334", "0.333", "0.333"], True),  # as a bill
        (POINT, [1 / 3] * 3, True),
        (POINT, ["0.335", "0.333", "0.332"], False),
        (POINT, ["333/1000"] * 3, False),
        # Every coalition misses by less than its rounding, but the core is empty.
        (Game.from_values([0, 0, 0, *["0.6667"] * 3, 1], order="size"), ["0.333"] * 3, False),
    ],
)
@pytest.mark.filterwarnings("ignore::exactnuc.ExactnucWarning")
def test_a_miss_by_rounding_is_still_outside(game, payoff, is_rounding):
    result = core(game, payoff)
    assert result.verdict == "outside"
    assert result.nearby == ((Fraction(1, 3),) * 3 if is_rounding else None)


@pytest.mark.parametrize(
    ("arguments", "code", "expected"),
    [
        (
            ["[2; 1,1,1]"],
            1,
            {"verdict": "empty", "least_core_value": "1/3", "weights": ["1/2"] * 3},
        ),
        (
            ["[3; 2,1,1]"],
            0,
            {"verdict": "non-empty", "least_core_value": "0", "payoff": list("100")},
        ),
        (["[1; 1]"], 0, {"verdict": "non-empty", "least_core_value": None}),
        (["[3; 2,1,1]", "1,0,0"], 0, {"verdict": "inside", "largest_excess": "0"}),
        (["[3; 2,1,1]", "1/2,1/2,0"], 1, {"largest_excess": "1/2", "coalition": [1, 3]}),
        (["[3; 2,1,1]", "1,1,0"], 1, {"verdict": "outside", "sum": "2", "total": "1"}),
        (["[3; 1,1,1]", ".333,.333,.333"], 1, {"verdict": "outside", "only_rounding": True}),
    ],
)
def test_the_command(run, tmp_path, arguments, code, expected):
    done = run("core", *arguments, "--json", "-o", tmp_path / "core.json")
    assert done.code == run("core", *arguments).code == code
    assert expected.items() <= json.loads(done.out).items()
    assert run("check", tmp_path / "core.json", "--game", arguments[0]).code == 0


@pytest.mark.parametrize("options", [[], ["--pre"], ["--per-capita"]])
def test_the_checker_sees_what_solve_says_of_the_core(run, monkeypatch, options):
    evidence = CoreClaim.evidence
    monkeypatch.setattr(CoreClaim, "evidence", lambda claim: evidence(claim) | {"excess": "-1"})
    assert run("solve", "[2; 1,1,1]", *options).code == 3
    with pytest.raises(InternalError):
        _ = solve(PAPER).least_core_value
