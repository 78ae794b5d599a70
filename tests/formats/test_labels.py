"""Typed collections, and games from mappings and pandas objects."""

import numpy as np
import pandas as pd
import pytest

from exactnuc import Game
from exactnuc.base.errors import InputError
from exactnuc.games.labels.labels import parse_collection
from tests.formats.samples import BINARY, BY_SIZE, MEMBERS, TOWNS, values_of

VALUES = [float(value) for value in BY_SIZE]
TUPLES = [tuple(TOWNS[k] for k in members) for members in MEMBERS]
LABELS = ["+".join(members) for members in TUPLES]
FLAGS = {name: [name in members for members in TUPLES] for name in TOWNS}


@pytest.mark.parametrize(
    ("text", "players", "names", "masks"),
    [
        ("{1},{2},{1,2}", None, "12", [1, 2, 3]),
        ("{12},{13}", None, "123", [3, 5]),
        ("{{1, 2}, {3}}", None, "123", [3, 4]),
        ("1 2 12 234", None, "1234", [1, 2, 3, 14]),
        ("12,13,23", None, "123", [3, 5, 6]),
        ("1,2 3", None, "123", [3, 4]),
        ("[[1,2],[3]]", None, "123", [3, 4]),
        ("[[0,1],[2]]", None, "012", [3, 4]),
        ("[[0],[1,2]]", None, "012", [1, 6]),
        ("{0},{1,2}", None, "012", [1, 6]),
        ("0 12", None, "012", [1, 6]),
        ("M; N; O+P", None, "MNOP", [1, 2, 12]),
        ("{1,2},{4}", None, "1234", [3, 8]),
        ("A+B; C", None, "ABC", [3, 4]),
        ("AB BC", None, "ABC", [3, 6]),
        ("North; Mill", None, ["North", "Mill"], [1, 2]),
        ("{2},{23}", "123", "123", [2, 6]),
        ("AB; A+B", ["A", "B", "AB"], ["A", "B", "AB"], [4, 3]),
        ("{1,2},{12}", None, [str(k) for k in range(1, 13)], [3, 2048]),
    ],
)
def test_collections(text, players, names, masks):
    assert parse_collection(text, players) == (tuple(names), masks)


@pytest.mark.parametrize(
    ("text", "players", "message"),
    [
        ("{1},{}", None, "coalition 2 is empty"),
        ("{1,1}", None, "appears twice"),
        ("{1},{2", None, "not a coalition"),
        ("{1},{4}", "123", "no player '4'"),
    ],
)
def test_bad_collections(text, players, message):
    with pytest.raises(InputError, match=message):
        parse_collection(text, players)


@pytest.mark.parametrize(
    "values",
    [
        dict(zip(TUPLES, VALUES, strict=True)) | {(): 0},
        dict(zip(map(frozenset, TUPLES), BY_SIZE, strict=True)),
        dict(zip(LABELS, VALUES, strict=True)),
        pd.Series(VALUES, index=LABELS),
        pd.DataFrame({"value": VALUES}, index=LABELS),
        pd.DataFrame({"coalition": TUPLES, "value": np.array(VALUES, dtype=np.float32)}),
        pd.DataFrame({"value": VALUES, "coalition": LABELS}),
        pd.DataFrame({"value": VALUES}, index=LABELS).reset_index(),
        pd.DataFrame({"c": TUPLES, "gain": VALUES}, index=range(7, 0, -1)),
        pd.DataFrame({"coalition": [np.nan, *LABELS], "value": [0, *VALUES]}),
        pd.DataFrame(FLAGS | {"value": VALUES}),
        pd.DataFrame({"value": VALUES} | FLAGS).astype(float),
    ],
)
def test_mappings(values):
    game = Game.from_mapping(values)
    assert (game.players, values_of(game)) == (TOWNS, BINARY)


def test_an_index_of_row_numbers_in_any_order_is_no_column_of_labels():
    frame = pd.DataFrame({"id": [1, 2, 3, 12, 13, 23, 123], "gain": VALUES}).iloc[::-1]
    assert values_of(Game.from_mapping(frame)) == BINARY


def test_player_zero_is_not_the_empty_set():
    assert Game.from_mapping({(0,): 0, (1, 2): 5}, missing=0).players == ("0", "1", "2")


def test_given_players_fix_the_order_and_name_the_numbers():
    game = Game.from_mapping({"A": 1, "A+B": 5}, players=["B", "A", "C"], missing=0)
    assert values_of(game) == [0, 1, 5, 0, 0, 0, 0]
    game = Game.from_mapping(dict(zip(MEMBERS, VALUES, strict=True)), players=TOWNS)
    assert (game.players, values_of(game)) == (TOWNS, BINARY)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({(1,): 1, (1, 2): 3}, r"no value for \{2\}"),
        ({(1,): 1, (2,): 1, (1, 2): 3, (2, 1): 4}, "entry 3.*entry 4"),
        ({(1.5,): 1}, "not a player"),
        ([1, 2, 3], "expected a mapping"),
        (pd.Series(VALUES), "no label names two players"),
        (pd.Series([1, None, 3], index=["A", "B", "AB"]), "entry 2"),
        (pd.DataFrame({"S": LABELS, "a": VALUES, "b": VALUES}), "column=: 'a', 'b'"),
    ],
)
def test_bad_mappings(values, message):
    with pytest.raises(InputError, match=message):
        Game.from_mapping(values)
