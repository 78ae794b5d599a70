"""Ordinary ways to write a game, a payoff or a vote that are not a plain table or list."""

import io
import json
import textwrap

import pandas as pd
import pytest
from scipy.io import savemat

from exactnuc import Game, read_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import (
    BINARY,
    BY_SIZE,
    FLAGS,
    LABELS,
    TOWNS,
    VALUES,
    flags,
    heard,
    refusal,
    rewritten,
    rows,
    saved,
    silently,
    values_of,
    workbook,
)

ENTRIES = rows("(S,): V,")
SETS = ["S=" + label for label in rows("{S}").split()]
MASKS = [1, 2, 4, 3, 5, 6, 7]
ROWS = [["coalition", "value"], *map(list, zip(LABELS, VALUES, strict=True))]
FOLDED = [
    ["1", 1, "1+2", 7],
    ["2", 2.5, "1+3", 4],
    ["3", 0.25, "2+3", 5.75],
    ["-", "-", "1+2+3", 12],
]


def typed(first, further):
    return f"{first} v = {{\n" + textwrap.indent(ENTRIES + "}", further + " ")


def lines(table, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in table)


GAMES = {
    "Sage": typed("sage:", "....:"),
    "an indented doctest": textwrap.indent(typed(">>>", "..."), "\t"),
    "indented IPython": textwrap.indent(typed("In [3]:", "   ...:"), "  "),
    "a dict and a comma": "v={\n" + ENTRIES + "},\n",
    "a dict and its call's bracket": "values={\n" + ENTRIES + "})\n",
    "JSON and a comma": json.dumps(dict(ROWS[1:])) + ",",
    "0/1 tuples": "{" + flags("(F): V,", ", ") + "}",
    "0/1 lists in JSON": json.dumps(
        {"n": 3, "data": dict(zip(map(str, FLAGS), VALUES, strict=True))}
    ),
    "0/1 tuples in a CSV": flags('"(F)",V'),
    "formulas": rows("$v(\\{S\\}) = V$,").replace("\\{1,2,3\\}", "N"),
    "formulas with fractions": rows("\\(v(S) = V\\)").replace("2.5", "\\frac{5}{2}"),
    "align": "\\begin{align*}\n" + rows("v(\\{S\\}) &= V \\\\") + "\\end{align*}",
    "tabular": "\\begin{tabular}{lr}\n$S$ & $v(S)$ \\\\ \\hline\n$\\emptyset$ & 0 \\\\\n"
    + rows("$\\{S\\}$ & $V$ \\\\")
    + "\\end{tabular}",
    "S= above": "   " + " ".join(SETS) + "\nNet worth  " + "   ".join(BY_SIZE),
    "S= beside": lines(zip(SETS, BY_SIZE, strict=True), ";").replace(".", ","),
    "masks": "run,mask,gain\n" + lines(zip(["base"] * 7, MASKS, BY_SIZE, strict=True)),
    "masks in records": json.dumps(
        [{"mask": k, "v": x} for k, x in zip(MASKS, VALUES, strict=True)]
    ),
    "folded": lines([["S", "v", "S", "v"], *FOLDED]),
    "folded, in German": lines([["Gruppe", "Ertrag"] * 2, *FOLDED], "\t"),
    "folded, beside more": lines([["S", "v", "S", "v", "homes"], *([*x, 40] for x in FOLDED)]),
    "in two parts": lines([["Town", "Own gain"], *ROWS[1:4], ["Group", "Joint gain"], *ROWS[4:]]),
    "pandas' NA, printed": lines([ROWS[0], ["<NA>", 0], *ROWS[1:]]),
}


@pytest.mark.parametrize("form", GAMES)
def test_games(tmp_path, form):
    assert values_of(silently(read_game, saved(tmp_path, GAMES[form]))) == BINARY


@pytest.mark.parametrize(
    "values",
    [
        dict(zip(map(tuple, FLAGS), VALUES, strict=True)),
        pd.DataFrame({"run": "base", "mask": MASKS, "gain": VALUES}),
        pd.DataFrame({"coalition": [None, *LABELS], "value": [0, *VALUES]}).convert_dtypes(),
        pd.Series([0, *VALUES], index=pd.Index([pd.NA, *LABELS], dtype="string")),
    ],
)
def test_games_in_python(values):
    assert values_of(silently(Game.from_mapping, values)) == BINARY


def test_names_that_are_then_numbered_are_matched_with_a_warning():
    text = lines([*ROWS[:4], *zip(["12", "13", "23", "123"], VALUES[3:], strict=True)])
    game, warned = heard(read_game, text)
    assert (game.players, values_of(game)) == (TOWNS, BINARY)
    assert "in this order" in warned


def test_a_program_is_refused_with_what_to_paste():
    assert "paste only" in refusal(read_game, "import numpy\nv = [1, 2, 5]\nv[2] = 6\n")


@pytest.mark.parametrize(
    ("text", "total", "shares"),
    [
        ("# [3, 5.5, 3.5]\n", 12, ("3", "5.5", "3.5")),
        ("print(x)  # => (3, 5.5, 3.5)\n", 12, ("3", "5.5", "3.5")),
        ("# Cork: 3.5\n# Åby: 3\n# Mill End: 5.5\n", 12, ("3", "5.5", "3.5")),
        ("# 4, 4, 4\n3, 5.5, 3.5\n", 12, ("3", "5.5", "3.5")),
        (r"$\nu(v) = \left(3, \tfrac{11}{2}, 3\frac{1}{2}\right)$", 12, ("3", "11/2", "7/2")),
        ("3, 5 1/2, 3 1/2", 12, ("3", "11/2", "7/2")),
        ("Åby,-3 1/4\nMill End,5 1/2\nCork,9 3/4", 12, ("-13/4", "11/2", "39/4")),
        ("11 1/2 1/2", 12, ("11", "1/2", "1/2")),
        ("[50%, 37.5%, 12.5%]", 1, ("0.50", "0.375", "0.125")),
        ("Åby;33,3 %\nMill End;66,7 %\nCork;0", 100, ("33.3", "66.7", "0")),
        ("player,x,part\nÅby,3,25%\nMill End,6,50%\nCork,3,25%", 12, ("3", "6", "3")),
    ],
)
def test_payoffs(tmp_path, text, total, shares):
    assert silently(load_payoff, saved(tmp_path, text), TOWNS, total=total).shares == shares


def test_percentages_are_parts_of_the_whole():
    payoff, warned = heard(load_payoff, "25%, 50%, 25%", TOWNS, total=12)
    assert payoff.shares == ("3", "6", "3") and "v(N) = 12" in warned
    text = "player,nucleolus,alone\nA,25%,1\nB,75%,2"
    assert heard(load_payoff, text, "AB", total=12)[0].shares == ("3", "9")
    assert "%" in refusal(load_payoff, "25%, 0.5, 25%", TOWNS, total=1)
    assert "not a number" in refusal(read_game, "A,1%\nB,2%\nA+B,5%\n")


@pytest.mark.parametrize("suffix", ["csv", "md", "xlsx", "tex"])
@pytest.mark.parametrize("names", [TOWNS, "123", ("ann", "bob", "R&D")])
def test_a_table_that_compare_wrote_holds_the_nucleolus(run, tmp_path, suffix, names):
    game, table = saved(tmp_path, rows("S,V", names, "+")), tmp_path / f"shares.{suffix}"
    assert run("compare", game, "--table", table).code == 0
    answer = json.loads(run("verify", game, table, "--json").out)
    assert (answer["verdict"], answer["warnings"]) == ("proved", [])


@pytest.mark.parametrize(
    ("text", "quota"),
    [
        ("party;share\nA;45,5 %\nB;30 %\nC;24,5 %\nTotal;100 %\n", "majority"),
        ("party,seats,share\nA,9,45%\nB,6,30%\nC,5,25%\n", "majority"),
        ("rank,party,since,part\n1,A,1990,45%\n2,B,1975,30%\n3,C,2001,25%\n", 51),
        ('{"A": "45%", "B": "30%", "C": "25%"}', 51),
        ('{"type": "voting", "weights": [9, 6, 5], "quota": "majority"}', None),
        (
            '{"type": "voting", "rules": [{"weights": {"A": 9, "B": 6, "C": 5}, "quota": "55%"}]}',
            None,
        ),
    ],
)
def test_votes(text, quota):
    assert values_of(silently(read_game, text, quota=quota)) == [0, 0, 1, 0, 1, 1, 1]


def test_a_percentage_of_percentages_that_fall_short_is_warned_of():
    assert "add up to 80" in heard(read_game, "A,45%\nB,20%\nC,15%\n", quota="50%")[1]


def test_a_formula_that_returns_no_text_is_a_blank(tmp_path):
    def calculated(table):
        path = workbook(tmp_path, Game=table)
        rewritten(path, rb'(<c r="\w+")(><f>)', rb'\1 t="str"\2')
        return rewritten(path, b' fullCalcOnLoad="1"', b"")

    assert values_of(read_game(calculated([*ROWS, ['=""', '=""']]))) == BINARY
    assert "empty" in refusal(read_game, calculated([*ROWS[:-1], [LABELS[-1], '=""']]))


def test_a_carriage_return_in_a_cell_is_no_part_of_a_name(tmp_path):
    game = read_game(workbook(tmp_path, Game=[ROWS[0], ["Åby_x000D_\n", 1], *ROWS[2:]]))
    assert (game.players, values_of(game)) == (TOWNS, BINARY)


def test_a_strict_workbook_is_named_as_such(tmp_path):
    path = workbook(tmp_path, Game=ROWS)
    for part in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        strict = b"purl.oclc.org/ooxml/" + part.replace(b"2006/", b"")
        rewritten(path, b"schemas.openxmlformats.org/" + part, strict)
    assert "Strict" in refusal(read_game, path)


@pytest.mark.parametrize(
    ("table", "left", "right"),
    [
        (ROWS, "A1:B8", "C1:D8"),
        (
            [["Plan", None, None, None], *([*f, x] for f, x in zip(FLAGS, VALUES, strict=True))],
            "A1:D8",
            "E1:H8",
        ),
    ],
)
def test_tables_that_touch_are_offered_as_ranges(tmp_path, table, left, right):
    doubled = [table[0], *([*row[:-1], 2 * row[-1]] for row in table[1:])]
    path = workbook(tmp_path, Game=[a + b for a, b in zip(table, doubled, strict=True)])
    assert f"{left}, {right}" in refusal(read_game, path)
    assert values_of(read_game(path, range=right)) == [2 * value for value in BINARY]


def test_a_mat_file_of_version_4(tmp_path):
    stream = io.BytesIO()
    savemat(stream, {"v": VALUES}, format="4")
    assert values_of(read_game(saved(tmp_path, stream.getvalue()), order="size")) == BINARY
    assert "damaged" in refusal(read_game, saved(tmp_path, stream.getvalue()[:-9]), order="size")
