"""A user who does as each message says reaches the game that the file holds, and in few steps."""

import json
import re

import pytest

from tests.formats.samples import LABELS, TOWNS, VALUES, rows, saved, workbook

# With these costs, each player saves as much as it gains in the profit game below.
GAINS = ["0", "0", "0", "6", "0", "0", "6"]
COSTS = ["10", "10", "10", "14", "20", "20", "24"]
# Players 1 and 2 are alike, and player 3 adds nothing.
NUCLEOLUS = {"profit": ["3", "3", "0"], "cost": ["7", "7", "10"]}
BOTH = [f"{gain},{cost}" for gain, cost in zip(GAINS, COSTS, strict=True)]
KEYED = {
    "profit": dict(zip(LABELS, GAINS, strict=True)),
    "cost": dict(zip(LABELS, COSTS, strict=True)),
}


def table(header, values, below=""):
    return f"coalition,{header}\n" + rows("S,V", TOWNS, "+", values) + below


def followed(run, arguments, kind, meant):
    """The outcome of taking every option on offer. Of choices, the user knows the `meant` one."""
    for _ in range(5):
        outcome = run(*arguments, "--json")
        if outcome.code != 2:
            return json.loads(outcome.out)
        message = outcome.err
        if unwanted := re.search(r"(--[a-z-]+) has no meaning", message):
            pytest.fail(f"{unwanted[1]} was advised, and then refused")
        if pointer := re.search(r"choose with (--[a-z-]+)[^:]*: (.*)", message):
            choices = [choice.strip("'") for choice in pointer[2].split(", ")]
            step = [pointer[1], next(choice for choice in choices if choice in meant)]
        elif "--cost" in message and "--profit" in message:
            step = [f"--{kind}"]
        elif "--missing 0" in message:
            step = ["--missing", "0"]
        elif "--order" in message:
            step = ["--order", "size"]
        else:
            return None
        assert step[0] not in arguments, f"the advice loops: {message}"
        arguments = [*arguments, *step]
    pytest.fail("the advice does not end")


@pytest.mark.parametrize(
    ("content", "kind", "meant"),
    [
        (table("gain,outlay", BOTH), "profit", ["gain"]),
        (table("value,cost", BOTH), "profit", ["value"]),
        (table("value,cost", BOTH), "cost", ["cost"]),
        (table("revenue,cost", BOTH), "profit", ["revenue"]),
        (table("saving,cost", BOTH), "cost", ["cost"]),
        (table("value,value", BOTH), "profit", ["#2"]),
        (table(",", BOTH).replace(",", "\t"), "profit", ["#2"]),
        (table("C_s", COSTS), "cost", []),
        (table("成本", COSTS).replace("Å", "A").encode("gbk"), "cost", []),
        (table("value", GAINS, "nobody,0"), "profit", []),
        (table("value", GAINS, "Net gain,6"), "profit", []),
        ("S,v\nEMPTY_SET,0\n1+2,6\n1+2+3,6", "profit", []),
        ("S,v,S,v\nA,0,AC,0\nB,0,BC,0\nC,0,ABC,6\nAB,6", "profit", []),
        (f",{','.join(LABELS)}\na,{','.join(GAINS)}\nb,{','.join(COSTS)}", "profit", ["a"]),
        ("X1,X2,X3,X4,X5,X6,X7\n" + ",".join(GAINS), "profit", []),
        (json.dumps({"gains": KEYED["profit"], "costs": KEYED["cost"]}), "profit", ["gains"]),
        (
            json.dumps({"values": KEYED["profit"], "costs": KEYED["cost"], "n": 3}),
            "cost",
            ["costs"],
        ),
        (json.dumps({"costs": COSTS, "players": TOWNS}), "cost", ["costs"]),
    ],
    ids=range(18),
)
def test_advice_on_a_game(run, tmp_path, content, kind, meant):
    result = followed(run, ["solve", saved(tmp_path, content)], kind, meant)
    assert result["payoff"] == NUCLEOLUS[kind]


@pytest.mark.parametrize(
    "content",
    [
        "S,v\nnobody,0\n1+2,6\n1+2+3,6",
        "S,v\n1+2,6\n1+2+3,6\nGoing alone,0",
        table("value", GAINS, "Dam,5"),
        table("value", GAINS).replace("Åby+Mill End+Cork", "Alle"),
        "A,1,5\nB,2,5\nA+B,7,25",
        "Spieler;Ertrag\n1;1\n2;2\n3;1\nKoalition;Gewinn\n1+2;7\n1+3;4\n2+3;5\n1+2+3;12",
        table("value", GAINS).replace("Cork,0", "Kork,0", 1),
        rows("S,V", joiner="+", values=GAINS) + "4,0",
        '{"n": 4, "values": {"1,2": 6, "1,2,3": 6}}',
        '{"weights": [2, 1, 1], "quota": 3}',
    ],
)
def test_no_option_leads_to_a_proof_about_a_phantom(run, tmp_path, content):
    assert followed(run, ["solve", saved(tmp_path, content)], "profit", ["weights", "#2"]) is None


def test_advice_on_a_workbook_that_holds_games_and_payoffs(run, tmp_path):
    costs = [["S", "cost"], *map(list, zip(LABELS, map(int, COSTS), strict=True))]
    other = [["S", "v"], *map(list, zip(LABELS, VALUES, strict=True))]
    shares = [
        ["player", "ours", "even"],
        *map(list, zip(TOWNS, (7, 7, 10), (8, 8, 8), strict=True)),
    ]
    path = workbook(tmp_path, Games=[*other, [], *costs], Shares=[*shares, [], *shares])
    result = followed(run, ["solve", path], "cost", ["Games", "A10:B17"])
    assert result["payoff"] == NUCLEOLUS["cost"]
    game = saved(tmp_path, table("cost", COSTS))
    result = followed(run, ["verify", game, path], "cost", ["Shares", "A6:C9", "ours"])
    assert result["verdict"] == "proved"
    assert all(word in result["read_as"] for word in ("'Shares'", "A6:C9", "'ours'"))


def test_the_first_player_may_be_the_highest_bit(run):
    # As itertools.product((0, 1), repeat=3) lists them: 3, 2, 23, 1, 13, 12, 123.
    outcome = run("solve", "0,0,0,0,0,6,6", "--order", "binary-msb", "--json")
    assert json.loads(outcome.out)["payoff"] == NUCLEOLUS["profit"]
    assert "(1, 2)" in json.loads(run("solve", "0,1,1", "--json").out)["read_as"]


def test_lexicographic_is_explained(run):
    outcome = run("solve", ",".join(GAINS), "--order", "lexicographic")
    assert outcome.code == 2 and "TUGLab" in outcome.err


def test_noise_is_rounded_away_only_on_request(run):
    game = "c(A) = 0.1, c(B) = 0.7, c(A,B) = 0.8000000000000002"
    assert run("solve", game, "--cost").code == 2
    result = json.loads(run("solve", game, "--cost", "--round-values", "6", "--json").out)
    assert result["payoff"] == ["1/10", "7/10"] and "rounded to 6 decimals" in result["read_as"]
    for arguments in (
        [game, "--cost", "--round-values", "-1"],
        ["[2; 1,1]", "--round-values", "2"],
    ):
        assert "--round-values" in run("solve", *arguments).err
