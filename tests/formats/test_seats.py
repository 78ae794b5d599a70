"""Names and seats with a quota, from files and from Python, and what is said of the vote."""

from fractions import Fraction

import openpyxl
import pandas
import pytest
from hypothesis import given

from exactnuc import Game, read_game
from exactnuc.base.errors import InputError
from exactnuc.games.description import game_from_description
from exactnuc.games.rules.voting import dummies
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value

SEATS = {"Left, United": 50, "Greens + Reds": 30, "A": 20}


def keys(game):
    vote = game.characteristic.keys()
    return dict(zip(game.players, vote["weights"], strict=True)), vote["quota"]


def read(tmp_path, text, **options):
    (tmp_path / "seats.csv").write_text(text, encoding="utf-8")
    return read_game(tmp_path / "seats.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        'party,seats\n"Left, United",50\nGreens + Reds,30\nA,20\n',
        '"Left, United",50\nGreens + Reds,30\nA,20\nTotal,100\n',
        "The house\nSitze;Partei\n50;Left, United\n30;Greens + Reds\n20;A\n",
        "party\t2025\nLeft, United\t50\nGreens + Reds\t30\nA\t20\n",
        ',name,colour,seats\n0,"Left, United",red,50\n1,Greens + Reds,green,30\n2,A,blue,20\n',
        '"Left, United",Greens + Reds,A\n50,30,20\n',
        '{"Left, United": 50, "Greens + Reds": 30, "A": 20}',
    ],
)
def test_layouts(tmp_path, text):
    assert keys(read(tmp_path, text, quota="majority")) == (SEATS, 51)


def test_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["The house"],
        [],
        ["party", "votes", "seats"],
        *([k, 7, v] for k, v in SEATS.items()),
    ]:
        book.active.append(row)
    book.save(tmp_path / "house.xlsx")
    with pytest.raises(InputError, match="--column"):
        read_game(tmp_path / "house.xlsx", quota=51)
    assert keys(read_game(tmp_path / "house.xlsx", quota=51, column="seats")) == (SEATS, 51)


@pytest.mark.parametrize(
    ("quota", "weights", "needed"),
    [
        ("majority", [2, 2], 3),
        ("Majority", [2, 3], 3),
        ("50%", [2, 2], 2),
        ("65%", [50, 51], 66),
        ("200/3 %", [1, 2], 2),
        ("100%", [1, 2], 3),
        ("majority", ["0.5", "0.3", "0.2"], Fraction(3, 5)),
    ],
)
def test_what_a_quota_means(quota, weights, needed):
    assert keys(Game.voting(weights, quota))[1] == needed


@pytest.mark.parametrize(
    ("text", "quota", "message"),
    [
        ("party,seats\nA,n/a\nB,3\nC,4\n", 4, "line 2"),
        ("party,seats\nA,\nB,3\nC,4\n", 4, "line 2"),
        ("party,seats\nA,1\nB,-3\n", 4, "line 3.*negative"),
        ("party,seats\nA,1\nA,3\n", 4, "line 3"),
        ("party,seats\nA,1\n,3\nC,2\n", 4, "line 3"),
        ("party,seats\nA,1,200\nB,3\nC,2\n", 4, "line 2"),
        ("party,seats\nA,1\nB,3\nTotal,5\n", 4, "add up to 4"),
        ("Partei,2025\nA,1\nB,3\n", 4, "year"),
        ("Ann 1,200\nBob 3,400\n", 4, "comma"),
        ("A,10\nB,30\n", "2/3", "200/3%"),
        ("A,10\nB,30\n", "101%", "at most 100%"),
        ("A,10\nB,30\n", "most", "majority"),
        ("A,10\nB,30\n", 0, "positive"),
        ("[3; 2, 1, 1]", 2, "no meaning"),
    ],
)
def test_refusals(tmp_path, text, quota, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, quota=quota)


@pytest.mark.parametrize("text", ["party,seats\nLeft,5\nRight,4\nGreens,2\n", "A,5\nB,4\n"])
def test_without_a_quota_the_refusal_suggests_one(tmp_path, text):
    with pytest.raises(InputError, match="--quota"):
        read(tmp_path, text)


def test_a_game_that_lacks_a_coalition_is_not_taken_for_seats(tmp_path):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, "A,1\nB,1\nC,1\nA+B,3\nA+C,3\nA+B+C,5\n")
    assert "--quota" not in str(refusal.value)


def test_a_mapping_or_a_series_keeps_its_names():
    assert (
        keys(Game.voting(SEATS, 51)) == keys(Game.voting(pandas.Series(SEATS), 51)) == (SEATS, 51)
    )
    assert Game.voting(pandas.Series([2, 1]), 2).players == ("1", "2")
    assert Game.voting(pandas.Series(SEATS), 51, players=["x", "y", "z"]).value(["x", "z"]) == 1
    game = Game.voting(rules=[({"a": 2, "b": 1}, 2), ({"b": 0, "a": 1}, 1)])
    assert (game.players, game.value(["a"])) == (("a", "b"), 1)
    with pytest.raises(InputError, match="'b'"):
        Game.voting(any=[({"a": 2, "b": 1}, 2), ({"a": 1, "c": 1}, 1)])


def test_what_the_command_says(run):
    seats = "party,seats\nBig,6\nMid,3\nLow,3\nTiny,1\n"
    done = run("solve", "-", "--quota", "65%", stdin=seats)
    assert "9 of the 13 seats (at least 65%)" in done.out
    assert "wins: Big." in done.out
    assert "matter: Tiny." in done.out
    assert "0.46153846" in done.out
    assert "No coalition can win" in run("solve", "-", "--quota", "14", stdin=seats).out


@given(DESCRIPTIONS["voting"])
def test_dummies_and_veto_players_by_their_definitions(description):
    vote = game_from_description(description).characteristic
    players = range(vote.size)
    wins = [defined_value(description, coalition) for coalition in range(1 << vote.size)]
    null = [i for i in players if all(won == wins[s | 1 << i] for s, won in enumerate(wins))]
    assert dummies(vote) == (null, [])
    needed = [i for i in players if all(s >> i & 1 for s, won in enumerate(wins) if won)]
    assert vote.veto_players() == needed
