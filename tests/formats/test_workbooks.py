import datetime
import zipfile
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from exactnuc.base.errors import InputError, LimitError
from exactnuc.formats.games import load_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import (
    BINARY,
    BY_SIZE,
    FLAGS,
    LABELS,
    MEMBERS,
    TOWNS,
    VALUES,
    refusal,
    rewritten,
    values_of,
    workbook,
)

ROWS = [["coalition", "value"], *map(list, zip(LABELS, VALUES, strict=True))]


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        (ROWS, None),
        ([["Savings", None, datetime.date(2024, 5, 1)], [], *([None, *row] for row in ROWS)], None),
        ([LABELS, VALUES], None),
        (list(zip([1, 2, 3, 12, 13, 23, 123], VALUES, strict=True)), None),
        ([[*(k in s for k in range(3)), x] for s, x in zip(MEMBERS, VALUES, strict=True)], None),
        ([[*(TOWNS[k] for k in s), x] for s, x in zip(MEMBERS, VALUES, strict=True)], None),
        ([["values"], *([value] for value in BY_SIZE)], "size"),
        ([["v", *VALUES]], "size"),
    ],
)
def test_layouts_of_a_sheet(tmp_path, rows, order):
    assert values_of(load_game(workbook(tmp_path, Game=rows), order=order).game) == BINARY


def test_a_sheet_is_chosen_only_if_no_other_has_numbers(tmp_path):
    path = workbook(tmp_path, Notes=[["about"]], Game=ROWS)
    assert "sheet 'Game'" in load_game(path).summary
    path = workbook(tmp_path, Shares=[["Cork", 3], ["Åby", 0.1], ["Mill End", 2]], Game=ROWS)
    with pytest.raises(InputError, match=r"--sheet.*'Shares', 'Game'"):
        load_game(path)
    with pytest.raises(InputError, match="no sheet 'Other'"):
        load_game(path, sheet="Other")
    for sheet in ("Game", "game", "2"):
        assert values_of(load_game(path, sheet=sheet).game) == BINARY
    assert load_payoff(path, TOWNS, sheet="Shares").shares == ("0.1", "2", "3")


def test_a_sheet_called_costs_asks_for_the_kind(tmp_path):
    with pytest.raises(InputError, match="--cost"):
        load_game(workbook(tmp_path, Costs=ROWS))


def test_a_formula_stands_for_its_saved_result(tmp_path):
    path = workbook(tmp_path, Game=[*ROWS[:-1], [LABELS[-1], "=5+7"]])
    with pytest.raises(InputError, match=r"B8: the formula '=5\+7'"):
        load_game(path)
    with zipfile.ZipFile(path) as archive:
        empty = b"<v />" if b"<v />" in archive.read("xl/worksheets/sheet1.xml") else b"<v></v>"
    assert values_of(load_game(rewritten(path, empty, b"<v>12</v>")).game) == BINARY


@pytest.mark.parametrize("cell", [datetime.date(2024, 1, 3), True, "#DIV/0!", None])
def test_a_cell_that_is_no_number_is_named(tmp_path, cell):
    path = workbook(tmp_path, Game=[ROWS[0], [LABELS[0], cell], *ROWS[2:]])
    with pytest.raises(InputError, match="row 2"):
        load_game(path, missing=0)


def test_numbers_stored_as_text_have_a_notation_and_others_none(tmp_path):
    path = workbook(tmp_path, Game=[["A", 1.234], ["B", "3,5"], ["AB", "2.000"]])
    assert values_of(load_game(path).game) == [Fraction("1.234"), Fraction("3.5"), 2000]
    with pytest.raises(InputError, match=r"row 3: '2\.000' may be 2000"):
        load_game(workbook(tmp_path, Game=[["A", 1.5], ["B", 2], ["AB", "2.000"]]))


def test_a_matrix_has_no_order(tmp_path):
    with pytest.raises(InputError, match="one row or one column"):
        load_game(workbook(tmp_path, Game=[[0, 5, 5, 7], [5, 7, 7, 9]]), order="binary")


def test_a_workbook_that_unpacks_too_large(tmp_path, monkeypatch):
    monkeypatch.setattr("exactnuc.formats.sheets.workbooks.MAX_UNPACKED_BYTES", 1 << 20)
    path = rewritten(workbook(tmp_path, Game=ROWS), b"<sheetData>", b"<sheetData>" + b" " * 2**20)
    with pytest.raises(LimitError, match="unpack"):
        load_game(path)


def test_a_row_past_the_last_is_not_dropped(tmp_path):
    path = rewritten(workbook(tmp_path, Game=ROWS), b'<row r="8"', b'<row r="2000000000"')
    with pytest.raises(LimitError, match="rows"):
        load_game(path, missing=0)


def test_entities_are_not_expanded(tmp_path):
    entity = b'<!DOCTYPE x [<!ENTITY a "1">]><worksheet '
    with pytest.raises(InputError, match="not a readable"):
        load_game(rewritten(workbook(tmp_path, Game=ROWS), b"<worksheet ", entity))


def with_results(path, result):
    return rewritten(path, rb"<v ?/>|<v></v>", b"<v>%d</v>" % result)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([*ROWS[:3], [LABELS[2], "=1/4"], *ROWS[4:]], {}),
        ([[LABELS[0], "=1"], *ROWS[2:]], {"missing": 0}),
        ([["S", "days", "net"], *([label, 5, "=B2*2"] for label in LABELS)], {"column": "net"}),
        ([["S", "days", "value"], *([label, 5, "=B2*2"] for label in LABELS)], {}),
        ([['="A"', 1], ["B", 2], ["A+B", 5]], {"missing": 0}),
        ([["A", "B", "value"], ["=1", 0, 1], [0, 1, 2], [1, 1, 5]], {}),
        ([["=1"], *([value] for value in VALUES[1:])], {"order": "size"}),
        ([LABELS, [*VALUES[:-1], "=12"]], {}),
    ],
)
def test_the_zeros_of_a_writer_that_cannot_calculate_are_refused(tmp_path, rows, options):
    path = with_results(workbook(tmp_path, Game=rows), 0)
    assert "never calculated" in refusal(load_game, path, **options)


def test_a_calculated_zero_is_a_zero_and_other_columns_need_no_results(tmp_path):
    path = with_results(workbook(tmp_path, Game=[["A", "=1-1"], ["B", 2], ["A+B", 5]]), 0)
    assert values_of(load_game(rewritten(path, b' fullCalcOnLoad="1"', b"")).game) == [0, 2, 5]
    rows = [[*ROWS[0], "half"], *([*row, "=B2/2"] for row in ROWS[1:]), ["Total", "=SUM(B2:B8)"]]
    assert values_of(load_game(with_results(workbook(tmp_path, Game=rows), 0)).game) == BINARY


@pytest.mark.parametrize("lost", range(1, 7))
def test_a_blank_cell_in_a_list_is_named(tmp_path, lost):
    cells = [None if k == lost else value for k, value in enumerate([0, *VALUES])]
    down = workbook(tmp_path, Game=[[None, cell] for cell in cells])
    assert f"cell B{lost + 1}:" in refusal(load_game, down, order="size")
    along = workbook(tmp_path, Game=[["v", *cells]])
    assert f"cell {'BCDEFGH'[lost]}1:" in refusal(load_game, along, order="size")


def test_a_range_may_not_end_in_a_blank(tmp_path):
    path = workbook(tmp_path, Game=[[x] for x in (0, *VALUES[:-1])])
    assert "cell A8" in refusal(load_game, path, order="size", range="A1:A8")


def test_blank_rows_may_part_the_sizes_of_coalition(tmp_path):
    cells = [[x] for x in (*VALUES[:3], None, *VALUES[3:6], None, VALUES[6])]
    assert values_of(load_game(workbook(tmp_path, Game=cells), order="size").game) == BINARY


def test_a_hidden_row_counts_only_if_it_has_a_label(tmp_path):
    def hiding(rows):
        book = load_workbook(path := workbook(tmp_path, Game=rows))
        book.active.row_dimensions[4].hidden = True
        book.save(path)
        return path

    assert values_of(load_game(hiding(ROWS)).game) == BINARY
    assert "cell A4" in refusal(load_game, hiding([[x] for x in (0, *VALUES)]), order="size")


SHARES = [["Rule", *TOWNS], ["Even", 4, 4, 4], ["Nucleolus", 3, 5.5, 3.5]]


@pytest.mark.parametrize(
    ("rows", "cells"),
    [
        ([*ROWS, [], *SHARES], "A1:B8"),
        ([*SHARES, [], ["Game"], [], *ROWS], "A7:B14"),
        ([[*a, None, *b] for a, b in zip(ROWS, [*SHARES, *[[]] * 5], strict=True)], "A1:B8"),
        (
            [[*TOWNS, "v"], *([*f, x] for f, x in zip(FLAGS, VALUES, strict=True)), [], *SHARES],
            "A1:D8",
        ),
    ],
)
def test_the_only_whole_table_of_a_sheet_is_taken_and_named(tmp_path, rows, cells):
    path = workbook(tmp_path, Game=rows)
    for options in ({}, {"range": cells}, {"range": cells.lower()}):
        result = load_game(path, **options)
        assert values_of(result.game) == BINARY
        assert cells in result.summary
    payoff = load_payoff(path, TOWNS, total=12)
    assert payoff.shares == ("3", "5.5", "3.5")
    assert "range" in payoff.summary and "Nucleolus" in payoff.summary


def test_the_start_of_a_game_is_not_taken_for_the_game(tmp_path):
    rows = [["S", "v"], ["A", 1], ["B", 2], ["A+B", 7], [], ["C", 1], ["A+C", 4]]
    assert "no value for {B, C}" in refusal(load_game, workbook(tmp_path, Game=rows))


def test_a_range_keeps_the_heading_above_it(tmp_path):
    path = workbook(tmp_path, Game=[["coalition", "cost"], *ROWS[1:]])
    assert "--cost" in refusal(load_game, path, range="A2:B8")
    assert "such as A1:E17" in refusal(load_game, path, range="B8")
    assert "no values" in refusal(load_game, path, range="K1:L9")
