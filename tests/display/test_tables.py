"""The table of shares, on the terminal, in files and in pandas."""

import csv
import json
import re
import sys
from fractions import Fraction

import openpyxl
import pytest

from exactnuc import Game, InputError, audit, compare, solve
from exactnuc.display.screen import folded_table
from exactnuc.report import write_table

AIRPORT = '{"type": "airport", "costs": [6, 12, 15], "players": ["A", "B", "C"]}'
NAMES = ["=1+1", "@SUM(A1)", " -2", "007", "a|b $x$ \\input{y}", "Åsa\x07\uffff"]
NOISY = {"A": 12345678.912345678, "B": 23456789.123456787, "A+B": 30000000.100000001}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def test_a_cost_game_has_cost_alone_bill_and_saving(run, tmp_path):
    assert run("solve", "-", "--table", tmp_path / "a.csv", stdin=AIRPORT).code == 0
    # Littlechild's recursion: 6/2, then (12 - 3)/2, and the rest.
    assert rows(tmp_path / "a.csv") == [
        ["player", "cost alone", "bill", "saving"],
        ["A", "6", "3", "3"],
        ["B", "12", "4.5", "7.5"],
        ["C", "15", "7.5", "7.5"],
    ]


def test_an_audit_and_a_comparison_as_files(run, tmp_path):
    path = tmp_path / "a.csv"
    assert run("audit", "-", "2,5,8", "--table", path, "--round", 1, stdin=AIRPORT).code == 1
    assert rows(path)[2] == ["B", "12.0", "4.5", "7.5", "4.5", "5", "0.5"]
    assert run("compare", "-", "mine=7,4,4", "--table", path, stdin=AIRPORT).code == 0
    assert [row[1:] for row in rows(path)[-4:]] == [
        ["15", "7.5", "8", "4"],
        ["", "yes", "yes", "no"],
        ["", "-3", "-2", "1"],
        ["", "{A}", "{B, C}", "{A}"],
    ]


def test_names_stay_text(tmp_path):
    comparison = compare(Game.airport(range(1, 7), players=NAMES), {"=cmd|$x_": [1] * 6})
    for suffix in ("csv", "xlsx", "md", "tex"):
        write_table(comparison, tmp_path / f"a.{suffix}")
    listed = rows(tmp_path / "a.csv")
    assert [row[0] for row in listed[1:4]] == ["'=1+1", "'@SUM(A1)", "' -2"]
    assert listed[0][-1] == "'=cmd|$x_"
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert [cell.value for cell in sheet["A"][1:6]] == NAMES[:5]
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in sheet["B"][1:7]] == [1, 2, 3, 4, 5, 6]
    markdown = (tmp_path / "a.md").read_text(encoding="utf-8").partition("\n\n")[0]
    assert {line.count("|") for line in markdown.splitlines()} == {6}
    assert "\\input" not in (tmp_path / "a.tex").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve game.csv --table game.csv", "is an input"),
        ("audit game.csv mine.csv --table mine.csv", "is an input"),
        ("compare game.csv mine=mine.csv --table mine.csv", "is an input"),
        ("solve game.csv --table a.csv -o a.csv", "both write"),
        ("solve game.csv --table a.txt -o a.json", ".xlsx"),
        ("solve game.csv --round 99 -o a.json", "whole number"),
        ("audit game.csv --round 2", "needs a PAYOFF"),
    ],
)
def test_a_refusal_writes_nothing(run, tmp_path, monkeypatch, arguments, message):
    files = {"game.csv": "coalition,value\nA,1\nB,2\nA+B,5\n", "mine.csv": "2,3\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    done = run(*arguments.split())
    assert (done.code, message in done.err) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_a_certificate_named_as_a_table_earns_a_warning(run, tmp_path):
    done = run("solve", "[2; 1,1,1]", "-o", tmp_path / "shares.csv")
    assert (done.code, "--table" in done.err) == (0, True)
    assert run("solve", "[2; 1,1,1]", "-o", tmp_path / "shares.json").err == ""


def test_python(monkeypatch):
    game = Game.airport([6, 12, 15], players=list("ABC"))
    result = solve(game)
    assert result.shares == {"A": 3, "B": Fraction(9, 2), "C": Fraction(15, 2)}
    assert result.to_pandas().loc["B"].to_dict() == {"cost alone": 12, "bill": 4.5, "saving": 7.5}
    assert result.rounded(0).to_pandas()["bill"].tolist() == [3, 5, 7]
    assert audit(game, [2, 5, 8]).to_pandas()["error"].tolist() == [-1, 0.5, 0.5]
    assert compare(game).to_pandas()["Shapley value"].tolist() == [2, 5, 8]
    assert re.search(r"B +12 +9/2 +4.5 +15/2", str(result))
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(InputError, match="pip install pandas"):
        result.to_pandas()


@pytest.mark.parametrize(
    "words",
    [["solve"], ["core"], ["compare"], ["verify", "1,2"], ["audit", "1,2"], ["core", "1,2"]],
)
def test_a_game_of_floats_shows_no_fraction(run, words):
    arguments = [words[0], "-", *words[1:], "--cost"]
    out = run(*arguments, stdin=json.dumps(NOISY)).out
    assert not re.search(r"\d/\d", out)
    # A pays half of c(A) - c(B) + c(AB).
    assert "9444444.94" in out or "30000000.1" in out


def test_a_narrow_terminal_breaks_no_number():
    numbers = [str(Fraction(10**k + 1, 10**k)) for k in (5, 16, 17, 18)]
    lines = [["player", *"abcd", "whose"], ["Long name", *numbers, "{" + "Name, " * 30 + "}"]]
    text = folded_table(lines, 80)
    assert max(map(len, text.splitlines())) <= 80
    assert set(numbers) <= set(text.split())
    assert text.count("Name,") == 30


def test_a_workbook_keeps_all_of_a_double(tmp_path):
    write_table(solve(Game.from_values([0, 0, "2/7"], order="size")), tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["B2"].value == 1 / 7


@pytest.mark.parametrize(("total", "is_text"), [(10**12, False), (10**13, False), (10**14, True)])
def test_a_bill_in_a_workbook_adds_up(total, is_text, tmp_path, recwarn):
    bill = solve(Game.from_values([0] * 6 + [total], order="size")).rounded(2)
    write_table(bill, tmp_path / "a.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["B"][1:4]
    kept = [cell.value if is_text else f"{cell.value:.15g}" for cell in cells]
    assert sum(map(Fraction, kept)) == total
    assert any("saved as text" in str(each.message) for each in recwarn) == is_text
