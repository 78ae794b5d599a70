"""Tables that hold more than the game or the payoff."""

import io

import pandas as pd
import pytest

from exactnuc import Game
from exactnuc.formats.games import load_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import (
    BINARY,
    BY_SIZE,
    LABELS,
    TOWNS,
    flags,
    loaded,
    refusal,
    rows,
    values_of,
)

SPELLINGS = [("123", "+"), ("012", "|"), ("123", ""), ("ABC", ""), (TOWNS, "+")]
NUMBERED = rows("| {S} | V |").splitlines(keepends=True)


def from_frame(folder, text, **options):
    return Game.from_mapping(pd.read_csv(io.StringIO(text)), **options)


def from_csv(folder, text, **options):
    return loaded(folder, text, **options).game


@pytest.mark.parametrize("read", [from_csv, from_frame])
@pytest.mark.parametrize(("names", "joiner"), SPELLINGS)
@pytest.mark.parametrize(
    "word",
    [
        "EMPTY_SET",
        "Int64[]",
        "Set{Int64}()",
        "integer(0)",
        "nobody",
        "leere Menge",
        "φ",
        "*",
        "空集",
    ],
)
def test_any_word_for_the_empty_set(tmp_path, read, names, joiner, word):
    lines = rows("S,V", names, joiner).splitlines()
    for position in (0, 3, 7):
        text = "\n".join(["coalition,value", *lines[:position], f"{word},-0.0", *lines[position:]])
        game = read(tmp_path, text)
        assert (game.players, values_of(game)) == (tuple(names), BINARY)


@pytest.mark.parametrize(("names", "joiner"), SPELLINGS)
@pytest.mark.parametrize(
    "summary",
    ["Going alone,3.75\nNet gain,8.25", "Sum of singles,3.75\nMean,4.6", "Saving,68 %", "Notes,"],
)
def test_summary_rows_are_skipped_and_named(tmp_path, names, joiner, summary):
    result = loaded(tmp_path, "coalition,value\n" + rows("S,V", names, joiner) + summary)
    assert (result.game.players, values_of(result.game)) == (tuple(names), BINARY)
    assert summary.partition(",")[0] in result.summary


@pytest.mark.parametrize(
    "text",
    [
        "A,1\nB,2\nA+B,7\nC,0\n",
        "1,1\n2,2\n1+2,7\n3,3\n",
        "P1,1\nP2,2\nP1+P2,7\nP3,0\n",
        "North,1\nMill,2\nNorth+Mill,7\nDam,5\n",
        "North,1\nMill,2\nNorth+Mill,7\nDam,0\nBay,0\n",
        rows("S,V", joiner="+") + "1 and 2,8\n",
        rows("S,V", joiner="+") + "Grand coalition,13\n",
        rows("S,V", joiner="+") + "EMPTY_SET,5\n",
        rows("S,V", joiner="+") + "n_players,4\n",
    ],
)
def test_a_row_that_may_belong_to_the_game_is_never_skipped(tmp_path, text):
    assert "--missing" not in refusal(loaded, tmp_path, "coalition,value\n" + text)


@pytest.mark.parametrize(
    ("names", "joiner", "label"),
    [
        ("ABC", "", "AD"),
        ("123", "+", "4+5"),
        (("P1", "P2", "P3"), "", "P1P4"),
        (TOWNS, "+", "Dam+Bay"),
    ],
)
@pytest.mark.parametrize("value", [0, 12])
def test_a_coalition_with_a_new_player_is_no_stray(tmp_path, names, joiner, label, value):
    assert "no value for" in refusal(
        loaded, tmp_path, rows("S,V", names, joiner) + f"{label},{value}"
    )


@pytest.mark.parametrize(
    "text",
    [
        "| Player | Value |\n|--|--|\n"
        + "".join(NUMBERED[:3])
        + "\nPairs and more\n\n| Coalition | Value |\n|--|--|\n"
        + "".join(NUMBERED[3:]),
        "i,Ersparnis\n1,1\n2,2.5\n3,0.25\ni,Ersparnis\n12,7\n13,4\n23,5.75\n123,12",
        "Spieler;Gewinn\n1;1\n2;2,5\n3;0,25\n\nKoalition;Gewinn\n12;7\n13;4\n23;5,75\n123;12",
        "O,0\n" + rows("S,V", "ABC", ""),
        "S,v(S),,S,v(S)\nA,1,,AC,4\nB,2.5,,BC,5.75\nC,0.25,,ABC,12\nAB,7",
        "| S | v |\n" + "".join(NUMBERED) + "| **Net gain** | **8.25** |",
        "| S | v |\n"
        + "".join(NUMBERED)
        + "\n| Player | Nucleolus |\n| 1 | 3 |\n| 2 | 5.5 |\n| 3 | 3.5 |",
        f",{','.join(LABELS)}\nvalue,{','.join(BY_SIZE)}\nnucleolus,3,5.5,3.5,,,,",
        f"S;{';'.join(LABELS)}\nsize;1;1;1;2;2;2;3\nworth;{';'.join(BY_SIZE)}",
        "mask,value\n" + "".join(f"{k},{x}\n" for k, x in enumerate([0, *BINARY])),
    ],
)
def test_tables_in_parts_or_across(tmp_path, text):
    assert values_of(loaded(tmp_path, text).game) == BINARY


@pytest.mark.parametrize("missing", [None, 0])
@pytest.mark.parametrize(
    ("first", "second"),
    [("Cost", "Saving"), ("Nucleolus", "Value"), ("Cost (EUR)", "Cost (million EUR)")],
)
def test_parts_that_say_different_things_are_not_joined(tmp_path, first, second, missing):
    text = f"| Player | {first} |\n{''.join(NUMBERED[:3])}| Coalition | {second} |\n"
    refusal(loaded, tmp_path, text + "".join(NUMBERED[3:]), kind="cost", missing=missing)


@pytest.mark.parametrize("read", [from_csv, from_frame])
@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("gain,other", {}, "'gain', 'other'"),
        ("gain,share", {}, "'gain', 'share'"),
        ("gain,value_per_member", {}, "'gain', 'value_per_member'"),
        ("revenue,cost", {"kind": "profit"}, "'revenue', 'cost'"),
        ("value,cost", {"kind": "cost"}, "'value', 'cost'"),
        ("value,cost", {}, "'value', 'cost'"),
        ("gain,other", {"column": "gian"}, "'gain', 'other'"),
        ("cost,other", {"column": "cost"}, "--cost"),
        ("C_s,size", {}, "--cost"),
        ("totalCost,size", {}, "--cost"),
        ("总成本,size", {}, "--cost"),
        ("gain,other", {"column": "gain"}, None),
        ("gain,other", {"column": "GAIN"}, None),
        ("gain,size", {}, None),
        ("value,other", {}, None),
        ("value,running_cost", {"kind": "profit"}, None),
        ("cost,distance", {"kind": "cost"}, None),
    ],
)
@pytest.mark.parametrize("layout", ["labels", "flags"])
def test_a_frame_and_a_csv_choose_columns_alike(tmp_path, read, layout, header, options, message):
    text = f"coalition,{header}\n" + rows("S,V,2", TOWNS, "+")
    if layout == "flags":
        text = f"{','.join(TOWNS)},{header}\n" + flags("F,V,2")
    if message:
        assert message in refusal(read, tmp_path, text, **options)
    else:
        assert values_of(read(tmp_path, text, **options)) == BINARY


def test_a_series_called_cost_needs_its_kind():
    series = pd.Series([1, 2, 2], index=["A", "B", "A+B"], name="cost")
    assert "kind=" in refusal(Game.from_mapping, series)
    assert "kind=" in refusal(Game.from_values, series, order="size")
    assert "kind=" in refusal(Game.from_values, series.to_frame(), order="size")
    assert Game.from_mapping(series, kind="profit").kind == "profit"


def test_a_spoilt_column_of_values_is_not_passed_over(tmp_path):
    text = "coalition,value,days\nA,,1.5\nB,,2\nA+B,5,4"
    assert "line 2: the value is empty" in refusal(loaded, tmp_path, text)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("联盟,成本", "gbk"),
        ("聯盟,總成本", "cp950"),
        ("提携,費用", "cp932"),
        ("提携,コスト", "euc_jp"),
        ("연합,비용", "cp949"),
        ("S,затраты", "cp1251"),
        ("S,затраты", "koi8_r"),
        ("S,κόστος", "cp1253"),
        ("S,coût", "cp850"),
        ("S,költség", "cp1250"),
    ],
)
def test_a_cost_heading_is_seen_whatever_code_page_is_guessed(tmp_path, header, encoding):
    content = (header + "\n" + rows("S,V", "ABC", "+")).encode(encoding)
    assert "--cost" in refusal(loaded, tmp_path, content)
    assert values_of(loaded(tmp_path, content, kind="cost").game) == BINARY


def shares_table(header, *columns, below=""):
    lines = [",".join(map(str, line)) for line in zip(TOWNS, *columns, strict=True)]
    return "\n".join([f"player,{header}", *lines, below])


RIGHT, EVEN, PARTS, OWN = ("3", "5.5", "3.5"), (4, 4, 4), (0.25, 0.458, 0.292), (1, 2.5, 0.25)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (shares_table("x_opt,share", RIGHT, PARTS), "x_opt"),
        (shares_table("share,x_opt", PARTS, RIGHT, below="all,1,12"), "x_opt"),
        (shares_table("own,result,percent", OWN, RIGHT, (25, 45.8, 29.2)), "result"),
        (shares_table("Shapley value,Nucleolus", EVEN, RIGHT), "Nucleolus"),
        (shares_table("nucleolus_share,nucleolus", PARTS, RIGHT), "'nucleolus'"),
        (shares_table("nucleolus_error,ours", (0, 0, 0), RIGHT), "ours"),
        ("x_opt,share\n3,0.25\n5.5,0.458\n3.5,0.292", "x_opt"),
        ("           1   2   3\nNucleolus  3 5.5 3.5\nShapley    4   4   4", "Nucleolus"),
        (shares_table("value,Cost split", RIGHT, EVEN), "value"),
        (shares_table("payoff", RIGHT, below="whole_group,12"), "whole_group"),
        (shares_table("payoff", RIGHT, below="Sum of shares,12\nmax excess,-1"), "max excess"),
        (f"method,{','.join(TOWNS)}\nEven,4,4,4\nNucleolus,3,5.5,3.5", "Nucleolus"),
        ('{"out": {"shapley": [4, 4, 4], "nucleolus": [3, 5.5, 3.5]}}', "out.nucleolus"),
        ('{"allocation": [3, 5.5, 3.5], "even": [4, 4, 4]}', "allocation"),
        ('{"own": [1, 2.5, 0.25], "result": [3, 5.5, 3.5], "seconds": 2}', "result"),
    ],
)
def test_the_payoff_is_chosen_and_named(text, named):
    payoff = load_payoff(text, TOWNS, total=12)
    assert payoff.shares == RIGHT
    assert named in payoff.summary


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (shares_table("a,b", RIGHT, EVEN), "--payoff-column: 'a', 'b'"),
        (shares_table("x_opt,share", (3, 5.5, 9), PARTS), "--payoff-column"),
        (shares_table("x_opt,nucleolus_share", RIGHT, PARTS), "--payoff-column"),
        (shares_table("value,allocation", OWN, RIGHT), "--payoff-column"),
        (shares_table("payoff", RIGHT, below="Dam,2"), "no player 'Dam'"),
        ('{"a": [4, 4, 4], "b": [3, 5.5, 3.5]}', "--payoff-key: 'a', 'b'"),
    ],
)
def test_a_doubtful_payoff_is_asked_about(text, message):
    assert message in refusal(load_payoff, text, TOWNS, total=12)


def test_a_wrong_nucleolus_is_not_swapped_for_a_column_that_adds_up():
    text = shares_table("even,nucleolus", EVEN, (3, 5.5, 9))
    assert load_payoff(text, TOWNS, total=12).shares == ("3", "5.5", "9")


@pytest.mark.parametrize("pointer", ["column", "key", "range"])
@pytest.mark.parametrize(
    "text", ["1\n1\n1", "[1, 1, 1]", "v(1) = 1, v(2) = 1, v(12) = 3", "[2; 1,1]"]
)
def test_a_pointer_with_nothing_to_point_at_is_refused(text, pointer):
    assert f"--{pointer} has no meaning" in refusal(load_game, text, **{pointer: "A1:B2"})
