import io

import numpy as np
import pytest

from exactnuc.base.errors import InputError
from exactnuc.formats.payoffs import load_payoff, payoff_from_text
from tests.formats.samples import TOWNS, saved

NUMBERS = ("1", "2", "3")
SHARES = ("4.50", "-5", "2.125")


@pytest.mark.parametrize(
    "text",
    [
        "4.50,-5,2.125",
        "4.50\n−5\n2.125\n",
        "4,50; -5; 2,125",
        "4,50\n-5\n2,125",
        "[4.50, -5, 2.125]",
        "(4.50, -5, 2.125)",
        "x = [4.50; -5; 2.125];",
        "[4.50; -5; 2.125]",
        "[1]  4.50 -5  2.125",
        "Nucleolus: 4.50 -5 2.125",
        "Nucleolus: [4.50, -5, 2.125]",
        "The nucleolus is\n4.50 -5 2.125",
        "Cork,2.125\nÅby,4.50\nmill end,-5\n",
        "player;share\nCork;2,125\nÅby;4,50 €\nMill End;-5\nTotal;1,625",
        "Cork 2.125\nÅby 4.50\nMill End -5\nName: share, dtype: float64",
        "name,claim,nucleolus\nCork,9,2.125\nÅby,9,4.50\nMill End,9,-5\n",
        "Cork,Åby,Mill End\n2.125,4.50,-5\n",
        "Cork=2.125,Åby=4.50,Mill End=-5",
        "x3 = 2.125\nx1 = 4.50\nx2 = -5",
        "Player 1: 4.50\nPlayer 2: -5\nPlayer 3: 2.125",
        ",0\n0,4.50\n1,-5\n2,2.125\n",
        "   1    2     3\n4.50   -5 2.125",
        "{'Cork': 2.125, 'Åby': np.float64(4.50), 'Mill End': -5}",
        'c(Cork = 2.125, Åby = 4.50, "Mill End" = -5)',
        '{"Cork": 2.125, "Åby": 4.50, "Mill End": "-5"}',
        '{"verdict": "proved", "payoff": ["4.50", -5, 2.125]}',
        '{"game": {"players": ["Cork", "Åby", "Mill End"]}, "payoff": [2.125, 4.50, -5]}',
        '[{"player": "Cork", "share": 2.125}, {"player": "Åby", "share": 4.50},'
        ' {"player": "Mill End", "share": -5}]',
    ],
)
def test_shares_keep_their_digits(tmp_path, text):
    assert payoff_from_text(text, TOWNS) == SHARES
    assert load_payoff(saved(tmp_path, text.encode("utf-16")), TOWNS).shares == SHARES


@pytest.mark.parametrize(
    ("text", "players", "shares"),
    [
        ("4,5,3", NUMBERS, ("4", "5", "3")),
        ("4 5 3", NUMBERS, ("4", "5", "3")),
        ("-1/3,2/3,5/3", NUMBERS, ("-1/3", "2/3", "5/3")),
        ("1.2e-05,1E3,.5", NUMBERS, ("1.2e-05", "1e3", ".5")),
        ("100,200,300", NUMBERS, ("100", "200", "300")),
        ("1,2,3", NUMBERS, ("1", "2", "3")),
        ("4,5", ("1", "2"), ("4", "5")),
        ("1/2,1/2", ("1", "2"), ("1/2", "1/2")),
        ("1,5", ("1", "2"), ("1", "5")),
        ("7", ("1",), ("7",)),
        ("7/2", ("1",), ("7/2",)),
        ("A=7", ("A",), ("7",)),
        ("3,7\n1,8\n2,9", NUMBERS, ("8", "9", "7")),
        ("1=7,2=8,3=9", ("3", "1", "2"), ("9", "7", "8")),
        ("1 0\n2 1", ("1", "2"), ("0", "1")),
        ("2,1\n905,514", ("1", "2"), ("514", "905")),
        ("1,50\n2,05\n3,00", NUMBERS, ("1.50", "2.05", "3.00")),
        ("A,B\n1,2", ("B", "A"), ("2", "1")),
        ("x =\n 1.0e+03 *\n 0.0079 1.2000 0", NUMBERS, ("7.9", "1200.0", "0")),
    ],
)
def test_inline_payoffs(text, players, shares):
    assert load_payoff(text, players).shares == shares


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4,5", "found 2 shares, but the game has 3 players"),
        ("4,5,3,0", "found 4 shares"),
        ("4,x,3", "'x' is not a number"),
        ("4,nan,3", "'nan' is not a number"),
        ("0,5\n1,75\n2,25", "may be a decimal one"),
        ("a,b,c", "'a' is not a number"),
        ("Cork,1\nÅby,2\nDam,3", "line 3: the game has no player 'Dam'"),
        ("player,share\nCork,NaN\nÅby,2\nMill End,3", "line 2: 'NaN' is not a number"),
        ("Cork,1\nÅby,2", "no share for player 'Mill End'"),
        ("Cork,1\nÅby,2\nCork,3", "on line 1 and another on line 3"),
        ("Cork,Dam,Åby\n1,2,3", "no player 'Dam'"),
        ("Cork Dam Åby\n1 2 3", "no player 'Dam'"),
        ('Cork,6\nÅby,"7,875"\nMill End,"5,625"', "may be 7875 or 7.875"),
        ("name,nucleolus,prenucleolus\nCork,1,2\nÅby,2,2\nMill End,3,2", "2 columns"),
        ("no-such-file.txt", "cannot read no-such-file.txt"),
    ],
)
def test_doubtful_payoffs_are_refused(text, message):
    with pytest.raises(InputError) as refusal:
        load_payoff(text, TOWNS)
    assert message in str(refusal.value)


@pytest.mark.parametrize("counts", ["3\n11\n", "3\n11\n0\n"])
def test_benedek_results_only_when_asked_for(tmp_path, counts):
    shares = ("4.00000000000000000", "4.99999999999999911", "3.00000000000000000")
    path = saved(tmp_path, f"1729\n1.5e-05\n{counts}" + "\n".join(shares))
    assert load_payoff(path, NUMBERS, layout="benedek").shares == shares
    with pytest.raises(InputError, match="--payoff-layout benedek"):
        load_payoff(path, NUMBERS)


@pytest.mark.parametrize("text", ["4\n5\n3", "1\n0.1\n3\n11\n2.0\n4.0\n5.0\n3.0"])
def test_benedek_results_of_another_game_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="benedek layout"):
        load_payoff(saved(tmp_path, text), NUMBERS, layout="benedek")


def test_an_array_gives_its_shortest_decimals(tmp_path):
    stream = io.BytesIO()
    np.save(stream, np.array([0.1, 1 / 3, 2]))
    assert load_payoff(saved(tmp_path, stream.getvalue()), NUMBERS).shares == (
        "0.1",
        repr(1 / 3),
        "2.0",
    )
