import datetime
import zipfile
from fractions import Fraction

import pytest
from openpyxl import Workbook

from exactnuc.errors import InputError, LimitError
from exactnuc.formats.games import load_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import BINARY, BY_SIZE, MEMBERS, TOWNS, values_of

VALUES = [float(value) for value in BY_SIZE]
LABELS = ["+".join(TOWNS[k] for k in members) for members in MEMBERS]
ROWS = [["coalition", "value"], *map(list, zip(LABELS, VALUES, strict=True))]


def workbook(folder, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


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
