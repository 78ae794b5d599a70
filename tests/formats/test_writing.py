import csv
import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.base.errors import InputError
from exactnuc.formats.forms import FORMS
from exactnuc.formats.writing import game_pieces
from exactnuc.games.orders import ORDERS
from tests.formats.samples import BINARY, BY_SIZE, TOWNS, loaded, rows, saved, values_of

NUMBERS = (
    st.integers(0, 1)
    | st.integers(-3, 130)
    | st.fractions(max_denominator=1000)
    | st.decimals(-999, 999, places=3).map(Fraction)
)
NAMES = st.sampled_from(
    ["A", "B", "AB", "N", "0", "1", "2", "12", "=1+1", "'", "-", "value", "S", "a b", "x", "Total"]
) | st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=4)


def game_text(game, form, order=None):
    return "".join(game_pieces(game, form, order))


@st.composite
def games(draw):
    size = draw(st.integers(1, 4))
    numbers = draw(st.sampled_from([NUMBERS, st.integers(0, 1), st.integers(0, 4)]))
    return Game.from_values(
        draw(st.lists(numbers, min_size=2**size - 1, max_size=2**size - 1)),
        order="binary",
        kind=draw(st.sampled_from(["profit", "cost"])),
        players=draw(st.none() | st.lists(NAMES, min_size=size, max_size=size, unique=True)),
    )


@pytest.mark.filterwarnings("ignore::exactnuc.errors.LookalikeWarning")
@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(game=games(), order=st.sampled_from(ORDERS))
def test_a_written_game_reads_back(tmp_path, form, game, order):
    try:
        text = game_text(game, form, order)
    except InputError as refusal:
        assert form == "csv" and "players' names" in str(refusal)
        assert game.players != tuple("1234"[: len(game.players)])
        return
    told = {"kind": game.kind} if form in ("csv", "list") else {}
    back = loaded(tmp_path, text, order=order if form == "list" else None, **told).game
    assert (values_of(back), back.kind) == (values_of(game), game.kind)
    assert form in ("list", "r", "matlab") or back.players == game.players
    assert text.replace("\n", "").isprintable() or form == "csv"


@pytest.mark.parametrize(
    ("order", "start"),
    [
        ("binary", "1 2 12 3 13 23 123 4"),
        ("size", "1 2 3 4 12 13 14 23"),
        ("binary-msb", "4 3 34 2 24 23 234 1"),
        ("size-binary", "1 2 3 4 12 13 23 14"),
        ("dictionary", "1 12 123 1234 124 13 134 14"),
    ],
)
def test_each_order(order, start):
    game = Game.from_function(lambda members: int("".join(map(str, sorted(members)))), 4)
    assert game_text(game, "list", order).split()[:8] == start.split()


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("players", [("A", "B", "C"), ("Mill", "Dam", "Ford"), ("1", "2", "3")])
def test_a_csv_in_any_order_keeps_each_share_with_its_player(tmp_path, run, players, order):
    """The paper's example, whose nucleolus is (4, 5, 3)."""
    game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size", players=players)
    written = saved(tmp_path, game_text(game, "csv", order), "game.csv")
    assert run("verify", written, "4,5,3").code == 0
    assert run("verify", written, "3,5,4").code == 1


def test_a_name_is_never_a_formula(tmp_path):
    names = ("=1+1", "@SUM(A1)", "-2")
    text = game_text(Game.from_values(BINARY, order="binary", players=names), "csv")
    assert next(csv.reader(text.splitlines())) == ["'=1+1", "'@SUM(A1)", "'-2", "value"]
    assert loaded(tmp_path, text).game.players == names


def test_convert_a_csv_to_each_kind_of_file(tmp_path, run):
    source = saved(tmp_path, rows("S;V", TOWNS, "+"))
    done = run("convert", source, "--to", "list", "--to-order", "size")
    assert (done.code, done.out.split()) == (0, BY_SIZE)
    assert "profit game of 3 players" in done.err and "players' names" in done.err
    assert run("convert", source, "-o", tmp_path / "out.csv").code == 0
    assert (tmp_path / "out.csv").read_text("utf-8") == "coalition,value\n" + rows(
        "S,V", TOWNS, "+"
    )
    assert json.loads(run("convert", source).out)["values"] == list(map(str, BINARY))


def test_convert_keeps_a_vote_or_lists_it(run):
    assert json.loads(run("convert", "[3; 2,1,1]").out)["quota"] == "3"
    table = json.loads(run("convert", "[3; 2,1,1]", "--to", "table").out)
    assert table["values"] == list("0010101")


def test_convert_keeps_constraints_in_json(tmp_path):
    game = Game.voting([2, 1, 1], 3).within([([1, 0, 0], "<=", "1/2")])
    for form in ("json", "table"):
        assert loaded(tmp_path, game_text(game, form)).game.constraints == game.constraints


def test_json_above_sixteen_players_is_one_file(tmp_path):
    game = Game.from_values(np.arange(1, 1 << 17) % 7, order="binary")
    assert loaded(tmp_path, game_text(game, "json")).game.value([1, 17]) == 65537 % 7


FAMILY = '{"parameters": ["t"], "corners": [[0], [1]], "order": "size", "values": [0, 0, "t"]}'
BOUND = '{"values": [1], "constraints": [[[1], "<=", 2]]}'


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["[3; 2,1,1]", "--to", "r"], "--to-order"),
        (["[3; 2,1,1]", "--to-order", "size"], "--to-order has no meaning"),
        (["[3; 2,1,1]", "-o", "out.xlsx"], "give --to"),
        (["[3; " + "1," * 30 + "1]", "--to", "table"], "up to 20 players"),
        ([FAMILY, "--to", "csv"], "cannot hold a family"),
        ([BOUND, "--to", "csv"], "cannot hold the game's constraints"),
        (['{"players": ["\\u001b"], "values": [1]}', "--to", "csv"], "players' names"),
        (['{"players": ["-"], "kind": "cost", "values": [1]}', "--to", "csv"], "players' names"),
    ],
)
def test_convert_refuses_what_a_form_cannot_hold(run, arguments, message):
    done = run("convert", *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_convert_never_writes_over_its_input(tmp_path, run):
    source = saved(tmp_path, "A,1\nB,2\nAB,5", "game.csv")
    assert run("convert", source, "-o", source).code == 2
    assert source.read_text() == "A,1\nB,2\nAB,5"
