"""Every number of a file is accounted for. Words suggest what a row is, and numbers decide."""

import io
import json
from fractions import Fraction

import pandas as pd
import pytest

from exactnuc import Game, read_game
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import (
    BINARY,
    BY_SIZE,
    LABELS,
    TOWNS,
    VALUES,
    heard,
    refusal,
    saved,
    silently,
    values_of,
    workbook,
)

GAME = list(zip(LABELS, VALUES, strict=True))
COSTS = list(zip(LABELS, [8, 9, 7, 14, 13, 12, 18], strict=True))
HEADER = ("coalition", "value")


def as_text(rows, template="{},{}\n"):
    return "".join(template.format(*row) for row in rows)


def from_csv(folder, rows, header=HEADER, **options):
    return read_game(saved(folder, as_text([header, *rows])), **options)


def from_markdown(folder, rows, header=HEADER, **options):
    return read_game(saved(folder, as_text([header, *rows], "| {} | {} |\n")), **options)


def from_sheet(folder, rows, header=HEADER, **options):
    return read_game(workbook(folder, Sheet=[header, *rows]), **options)


def from_json(folder, rows, header=HEADER, **options):
    document = dict(rows) if "quota" in options else {header[1]: dict(rows)}
    return read_game(saved(folder, json.dumps(document)), **options)


def from_frame(folder, rows, header=HEADER, **options):
    return Game.from_mapping(pd.DataFrame(rows, columns=header), **options)


FILES = [from_csv, from_markdown, from_sheet, from_json]
every_container = pytest.mark.parametrize("read", [*FILES, from_frame])


@every_container
@pytest.mark.parametrize("name", ["Max", "Count", "Min", "Isle of Man", "All Stars", "Dam"])
def test_a_name_is_a_player_whatever_it_says(tmp_path, read, name):
    rows = [*GAME[:3], (name, 3), *GAME[3:]]
    message = refusal(read, tmp_path, rows)
    assert name in message and "--missing" not in message
    game, warned = heard(read, tmp_path, rows, missing=0)
    assert (game.players, game.value([name])) == ((*TOWNS, name), 3)
    assert name in warned


@every_container
@pytest.mark.parametrize(
    "row",
    [
        ("Total", 32.5),
        ("Max", 12),
        ("Count", 7),
        ("Average", 4.64),
        ("Standalone", 3.75),
        ("Savings", 8.25),
    ],
)
def test_a_word_and_its_figure_make_a_summary(tmp_path, read, row):
    assert values_of(silently(read, tmp_path, [*GAME, row])) == BINARY


@every_container
@pytest.mark.parametrize(
    "row",
    [
        ("Total", 40),
        ("Average", 9),
        ("Interest rate", 5),
        ("Savings Bank", 5),
        ("Alleingang", 3.75),
        ("Dam", 0),
    ],
)
def test_a_word_or_a_figure_alone_gives_a_warning(tmp_path, read, row):
    game, warned = heard(read, tmp_path, [*GAME, row])
    assert values_of(game) == BINARY
    assert row[0] in warned


def test_a_name_that_has_its_figure_by_chance_gives_a_warning():
    assert "Count" in heard(read_game, "Ann,1\nBob,2\nAnn+Bob,7\nCount,3")[1]
    assert "Max" in heard(read_game, as_text([*GAME, ("Max", 12)]), missing=0)[1]


def test_a_total_in_place_of_the_grand_coalition_is_not_advised_to_be_zero():
    assert "--missing" not in refusal(read_game, as_text([*GAME[:-1], ("Total", 12)]))


@pytest.mark.parametrize("read", FILES)
@pytest.mark.parametrize(
    ("position", "row"),
    [
        (0, ("All members", 90)),
        (3, ("Total votes", 90)),
        (3, ("Insgesamt", 90)),
        (2, ("Subtotal", 71)),
        (3, ("Needed to win", 46)),
        (0, ("Quota", 60)),
    ],
)
def test_summaries_among_seats(tmp_path, read, position, row):
    rows = [("Left", 38), ("Right", 33), ("Centre", 19)]
    rows.insert(position, row)
    game = silently(read, tmp_path, rows, ("party", "seats"), quota=60)
    assert (game.players, values_of(game)) == (("Left", "Right", "Centre"), [0, 0, 1, 0, 0, 0, 1])


@pytest.mark.parametrize(
    ("row", "is_doubtful"),
    [
        ("Majority,20", True),
        ("Total Energies,20", True),
        ("Landtag,90", True),
        ("Absolute Zahl,46", True),
        ("#Pirates,20", True),
        ("Max,38", False),
        ("All Progressives Congress,20", False),
    ],
)
def test_a_party_keeps_its_seats_whatever_it_is_called(row, is_doubtful):
    text = f"party,seats\nLeft,38\nRight,33\nCentre,19\n{row}\n"
    game, warned = heard(read_game, text, quota="majority")
    assert game.players[3] == row.partition(",")[0]
    assert (game.players[3] in warned) == is_doubtful


def test_a_row_behind_a_hash():
    tagged = [(label.replace("Mill End", "#Mill"), value) for label, value in GAME]
    assert values_of(silently(read_game, as_text(tagged))) == BINARY
    assert (
        values_of(silently(read_game, "# version,2\n" + as_text([("#Cork", 9), *GAME]))) == BINARY
    )
    game, warned = heard(read_game, as_text(GAME).replace("Åby", "#Åby"))
    assert game.players == TOWNS[1:] and "#Åby" in warned
    game, warned = heard(read_game, "Left,5\n# Right,4\nCentre,3\n", quota=5)
    assert game.players == ("Left", "Centre") and "Right" in warned
    for text in (
        "Left 5\n#Right 4\n",
        "Left: 5\n#Right: 2000\n",
        "#Left,5\n#Right,4\n",
        "Left;5;red\n#Right;4,5;blue\n",
    ):
        assert heard(read_game, text, quota=5)[0].players[1] == "#Right"
    assert silently(read_game, "#seed,4\nparty,seats\nA,5\nB,3\n", quota=5).players == ("A", "B")
    assert silently(load_payoff, "#A,1\nB,2\n", ["B", "#A"]).shares == ("2", "1")


@pytest.mark.parametrize("name", ["depot_costs.json", "JointCost.json", "kosten-2024.json"])
def test_a_name_that_says_cost_is_weighed_against_the_numbers(tmp_path, name):
    costs = saved(tmp_path, json.dumps(dict(COSTS)), name)
    assert "--cost" in refusal(read_game, costs)
    assert silently(read_game, costs, kind="cost").kind == "cost"
    assert silently(read_game, costs, kind="profit").kind == "profit"
    game, warned = heard(read_game, saved(tmp_path, json.dumps(dict(GAME)), name))
    assert game.kind == "profit" and "--cost" in warned
    silently(read_game, saved(tmp_path, json.dumps({"savings": dict(GAME)}), name))
    silently(read_game, saved(tmp_path, json.dumps({"kind": "cost", "values": dict(COSTS)}), name))


@every_container
@pytest.mark.parametrize("heading", ["avoided expenditure", "Cost saving", "cost_reduction"])
def test_a_cost_that_is_saved_is_a_gain_if_the_numbers_agree(tmp_path, read, heading):
    game = silently(read, tmp_path, GAME, ("coalition", heading))
    assert (game.kind, values_of(game)) == ("profit", BINARY)
    assert "--cost" in refusal(read, tmp_path, COSTS, ("coalition", heading))


@pytest.mark.parametrize(("kind", "column"), [("profit", 1), ("cost", 2)])
def test_the_kind_chooses_between_savings_and_spending(kind, column):
    rows = [(label, gain, cost) for (label, gain), (_, cost) in zip(GAME, COSTS, strict=True)]
    text = as_text([("coalition", "saving", "expenses"), *rows], "{},{},{}\n")
    for game in (
        read_game(text, kind=kind),
        Game.from_mapping(pd.read_csv(io.StringIO(text)), kind=kind),
    ):
        assert game.value(TOWNS) == rows[-1][column]


@every_container
def test_no_coalition_is_advised_to_be_free(tmp_path, read):
    short = COSTS[:4] + COSTS[5:]
    assert "--missing 0" in refusal(read, tmp_path, short)
    assert "--missing 0" not in refusal(read, tmp_path, short, kind="cost")
    assert "--missing 0" not in refusal(read, tmp_path, short, ("coalition", "cost"))


SIDE_BY_SIDE = [
    ("town", "alone", "coalition", "value"),
    *(own + joint for own, joint in zip([*GAME[:3], ("", "")], GAME[3:], strict=True)),
]


@pytest.mark.parametrize(
    "source",
    [
        as_text(SIDE_BY_SIDE, "{},{},{},{}\n"),
        as_text([("Ort", "Allein"), *GAME[:3], HEADER, *GAME[3:]], "{};{}\n").replace(".", ","),
        json.dumps({"alone": dict(GAME[:3]), "values": dict(GAME[3:])}),
        json.dumps({"alone": VALUES[:3], "values": dict(GAME[3:])}),
        pd.DataFrame(SIDE_BY_SIDE[1:], columns=SIDE_BY_SIDE[0]),
    ],
    ids=["columns", "above", "object", "list", "frame"],
)
def test_numbers_that_were_not_read_never_become_zeros_in_silence(source):
    read = read_game if isinstance(source, str) else Game.from_mapping
    assert "--missing" not in refusal(read, source)
    try:
        _, said = heard(read, source, missing=0)
    except ValueError as error:
        said = str(error)
    assert "not read" in said or "above the header" in said


def test_numbers_outside_the_range_are_not_advised_to_be_zeros(tmp_path):
    path = workbook(tmp_path, Sheet=[*GAME[:3], [], HEADER, *GAME[3:]])
    assert "--missing" not in refusal(read_game, path, range="A5:B9")
    assert "row 1" in heard(read_game, path, range="A5:B9", missing=0)[1]


def test_another_column_is_no_reason_to_doubt_a_sparse_game():
    text = "coalition,value,days\n" + as_text(GAME[3:], "{},{},30\n")
    assert values_of(silently(read_game, text, missing=0)) == [0, 0, 7, 0, 4, 5.75, 12]


@pytest.mark.parametrize(
    "template",
    ["c(\n{}\n)", "v = [\n{}\n]", "{}"],
)
@pytest.mark.parametrize(
    "labels",
    [
        ["v(1)", "v(2)", "v(3)", "v(1,2)", "v(1,3)", "v(2,3)", "v(N)"],
        ["A", "B", "C", "AB", "AC", "BC", "ABC"],
        [f"coalition {label.replace(' ', '')}" for label in LABELS],
    ],
)
def test_comments_that_name_the_coalitions_fix_the_order(template, labels):
    comma = "" if template == "{}" else ","
    text = template.format(as_text(zip(BY_SIZE, labels, strict=True), "{}" + comma + " # {}\n"))
    assert values_of(read_game(text)) == values_of(read_game(text, order="size")) == BINARY
    assert "size order" in refusal(read_game, text, order="binary")


def test_one_comment_may_name_all_the_coalitions():
    text = "# 1, 2, 3, 12, 13, 23, 123\n" + " ".join(BY_SIZE)
    assert "size order" in refusal(read_game, text, order="binary")
    assert values_of(read_game("# 1 2 3 12 13 23 123\n1 1 1 1 1 1 5", order="binary"))[-1] == 5


SHARES = list(zip(TOWNS, ("3", "5.5", "3.5"), strict=True))


@pytest.mark.parametrize("template", ["{},{}\n", "| {} | {} |\n", "{}: {}\n"])
def test_rows_beside_a_payoff(template):
    def read(*rows):
        return heard(load_payoff, as_text(rows, template), TOWNS, total=12)

    payoff, warned = read(*SHARES, ("grand_value", 12), ("is_stable", 1), ("largest excess", -1))
    assert (payoff.shares, warned) == (("3", "5.5", "3.5"), "")
    assert "Total" in read(*SHARES[:2], ("Cork", 1), ("Total", 11))[1]
    for name in ("Max", "Count", "Isle of Man"):
        assert f"no player '{name}'" in refusal(read, *SHARES, (name, 2))


@pytest.mark.parametrize("name", ["x", "allocation", "shares"])
@pytest.mark.parametrize("shares", [[3, 5.5, 3.5], [3, 5.5, 9]])
def test_what_is_called_the_payoff_is_not_swapped_for_another(name, shares):
    columns = {"start": [4, 4, 4], name: shares}
    for text in (json.dumps(columns), pd.DataFrame(columns, index=TOWNS).to_csv()):
        payoff, warned = heard(load_payoff, text, TOWNS, total=12)
        assert list(map(Fraction, payoff.shares)) == shares
        assert bool(warned) == (sum(shares) != 12)


def test_a_column_of_another_scale_is_not_the_payoff_whatever_it_is_called():
    text = pd.DataFrame({"shares": [100, 300, 50], "result": [3, 5, 4]}, index=TOWNS).to_csv()
    payoff, warned = heard(load_payoff, text, TOWNS, total=12)
    assert payoff.shares == ("3", "5", "4") and "'shares'" in warned


def test_masks_are_never_read_in_another_order_or_as_digits():
    text = "mask,value\n" + as_text(enumerate(BINARY, 1))
    assert "contradicts" in refusal(read_game, text, order="size")
    game = read_game("mask,value\n1,1\n2,2\n4,4\n12,3\n", missing=0)
    assert (game.value([3, 4]), game.value([1, 2])) == (3, 0)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("AB,7\nAC,4\nABC,12\n", {}),
        ("{1,2};7\n{1,3};4\n", {}),
        ("(Ann, Bob);7\n(Ann, Cy);4\n", {}),
        ("Ann,1\nAnn,2\nBob,3\n", {}),
        ("town,cost\nAnn,1\nBob,2\nCy,3\n", {}),
        ("Ann,-1\nBob,2\nCy,3\n", {}),
        ("Ann,1\nBob,2\nCy,3\n", {"kind": "cost"}),
    ],
)
def test_a_quota_is_advised_only_where_there_may_be_a_vote(text, options):
    assert "--quota" not in refusal(read_game, text, **options)


@pytest.mark.parametrize("container", [dict, pd.Series])
def test_summaries_among_seats_in_python(container):
    seats = {"Left": 38, "Right": 33, "Centre": 19}
    summed = container(seats | {"Total": 90, "Majority": 46})
    game, warned = heard(Game.voting, summed, "majority")
    assert game.players == tuple(seats) and "Total" in warned and "Majority" in warned
    assert len(silently(Game.voting, summed, 46, players=list(summed.keys())).players) == 5
    game, warned = heard(Game.voting, container(seats | {"Total": 12}), 52)
    assert game.players == (*seats, "Total") and "Total" in warned


def test_a_series_of_saved_costs_is_weighed_against_its_numbers():
    gains, costs = (pd.Series(dict(rows), name="Cost saving") for rows in (GAME, COSTS))
    assert values_of(silently(Game.from_values, gains, order="size")) == BINARY
    assert "kind=" in refusal(Game.from_values, costs, order="size")


def test_excess_weights_have_no_kind_to_ask_for(run, tmp_path):
    weights = saved(tmp_path, as_text(COSTS), "costs.csv")
    outcome = run("solve", as_text(GAME), "--excess-weights", weights, "--json")
    assert json.loads(outcome.out)["warnings"] == []


@pytest.mark.parametrize(
    "text", ['{"values": {"A": 1, "B": 2, "A+B": [1]}}', '{"A": 1, "B": 2, "A+B": [1]}']
)
def test_a_list_among_values_by_coalition_is_no_game_of_its_own(text):
    assert "A+B" in refusal(read_game, text)
