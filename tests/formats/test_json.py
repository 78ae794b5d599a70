"""JSON, .npz and .mat files that hold the game among other things."""

import io
import json
import sys

import numpy as np
import pytest
from scipy.io import savemat

from exactnuc.base.errors import LimitError
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import (
    BINARY,
    FLAGS,
    LABELS,
    MEMBERS,
    TOWNS,
    VALUES,
    loaded,
    refusal,
    saved,
    values_of,
)

KEYED = {",".join(map(str, members)): x for members, x in zip(MEMBERS, VALUES, strict=True)}
MASKED = {str(mask): float(x) for mask, x in enumerate([0, *BINARY])}
DOUBLED = {key: 2 * x for key, x in KEYED.items()}
MATRIX = np.column_stack([FLAGS, VALUES])


def npz(**arrays):
    np.savez_compressed(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


def mat(**arrays):
    savemat(stream := io.BytesIO(), arrays, do_compression=True)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("document", "options"),
    [
        ({"n": 3, "values": KEYED}, {}),
        ({"n": 3} | KEYED, {}),
        ({"title": "Towns"} | KEYED, {}),
        (
            {
                "tool": "x",
                "parameters": {},
                "metadata": {"n_players": 3},
                "data": {"Empty": 0} | KEYED,
            },
            {},
        ),
        ({"run": {"game": {"v": KEYED}, "shapley": [4, 4, 4], "players": ["0", "1", "2"]}}, {}),
        ({"game": {"order": "size", "values": VALUES}, "seed": 1}, {}),
        ({"order": "size", "values": VALUES, "title": "Towns", "source": "a report"}, {}),
        (
            {
                "order": "size",
                "values": VALUES,
                "nucleolus": [3, 5.5, 3.5],
                "solver": {"type": "lp"},
            },
            {},
        ),
        ({"n_players": 3, "player_labels": None, "values": MASKED}, {}),
        ({"players": list(TOWNS), "values": MASKED}, {}),
        ({"n": 3.0, "values": MASKED}, {}),
        ({"by_mask": MASKED}, {}),
        ({"coalitions": MEMBERS, "values": VALUES}, {}),
        ({"coalitions": FLAGS, "worth": VALUES}, {}),
        ({"S": dict(enumerate(LABELS)), "v": dict(enumerate(VALUES))}, {}),
        (
            {
                "rows": [
                    {"members": s, "size": len(s), "gain": x}
                    for s, x in zip(MEMBERS, VALUES, strict=True)
                ]
            },
            {},
        ),
        ([{"S": s, "a": 1, "b": x} for s, x in zip(LABELS, VALUES, strict=True)], {"column": "b"}),
        (MATRIX.tolist(), {}),
        ({"a": {"b.c": KEYED}, "d": DOUBLED}, {"key": "a.b.c"}),
        ({"runs": [{"v": DOUBLED}, {"v": KEYED}]}, {"key": "runs.1.v"}),
        ({"values": KEYED, "dividends": DOUBLED}, {}),
    ],
)
def test_json(tmp_path, document, options):
    game = loaded(tmp_path, json.dumps(document), **options).game
    assert (values_of(game), game.kind) == (BINARY, "profit")


@pytest.mark.parametrize(
    "game",
    [
        {"type": "voting", "quota": 2, "weights": [1, 1], "source": "a report"},
        {"type": "flow", "source": "s", "sink": "t", "arcs": [["s", "a", 1], ["a", "t", 1]]},
    ],
)
def test_a_game_of_any_type_may_have_a_title_and_lie_deeper(tmp_path, game):
    for document in (game | {"title": "Two"}, {"seed": 1, "cases": [game]}):
        assert values_of(loaded(tmp_path, json.dumps(document)).game) == [0, 0, 1]


def test_what_stands_beside_the_values_still_counts(tmp_path):
    cap = [{"coefficients": [1, 0, 0], "relation": "<=", "value": 2}]
    document = {"meta": {"kind": "cost"}, "players": TOWNS, "constraints": cap, "data": KEYED}
    for options in ({}, {"key": "data"}):
        result = loaded(tmp_path, json.dumps(document), **options)
        game = result.game
        assert (game.kind, game.players, len(game.constraints)) == ("cost", TOWNS, 1)
        assert "key 'data'" in result.summary


@pytest.mark.parametrize(
    ("document", "options", "message"),
    [
        ({"knid": "cost", "values": KEYED}, {}, "'knid'"),
        ({"Kind": "cost", "data": KEYED}, {"key": "data"}, "'Kind'"),
        ({"kind": "cots", "n": 3, "values": KEYED}, {}, "'cots'"),
        ({"constraint": [], "values": KEYED}, {}, "'constraint'"),
        ({"listed": "binary", "values": VALUES}, {"order": "size"}, "'listed'"),
        ({"denominator": 4, "values": KEYED}, {}, "'denominator'"),
        ({"game_type": "cost", "values": KEYED}, {}, "--cost"),
        ({"is_cost": True, "values": KEYED}, {}, "--cost"),
        ({"title": "Costs of three towns", "values": KEYED}, {}, "--cost"),
        ({"costs": KEYED}, {}, "--cost"),
        ({"values": {f"c({key})": x for key, x in KEYED.items()}}, {}, "--cost"),
        ({"n": 4, "values": KEYED}, {}, "4 players"),
        ({"n": 4, "values": KEYED}, {"missing": 0}, "4 players"),
        ({"n": 3, "values": dict(list(KEYED.items())[1:])}, {}, "no value for {0}"),
        ({"n": 3, "values": dict(enumerate(VALUES))}, {}, "--order"),
        ({"values": dict(list(KEYED.items())[1:]), "other": DOUBLED}, {}, "no value for {0}"),
        ({"values": KEYED | {"1": None}, "other": DOUBLED}, {}, "null is not a number"),
        ({"excesses": KEYED, "seed": 1}, {}, "--key"),
        ({"parameters": {}, "data": dict(list(KEYED.items())[1:])}, {"missing": "x"}, "--missing"),
        (MASKED, {}, "--order"),
        ({"a": KEYED, "b": DOUBLED}, {}, "'a', 'b'"),
        ({"a": KEYED, "b": DOUBLED}, {"key": "c"}, "'a', 'b'"),
        ({"weights": [2, 1, 1], "quota": 3}, {"order": "size"}, "'type'"),
    ],
)
def test_doubtful_json(tmp_path, document, options, message):
    assert message in refusal(loaded, tmp_path, json.dumps(document), **options)


@pytest.mark.parametrize("archive", [npz, mat])
@pytest.mark.parametrize(
    ("arrays", "options"),
    [
        ({"v": VALUES}, {"order": "size"}),
        ({"x": VALUES}, {"order": "size"}),
        ({"anything": np.array(VALUES, dtype=np.float32), "n": 3}, {"order": "size"}),
        ({"v": VALUES, "order": "size", "x": [3, 5.5, 3.5]}, {}),
        ({"values": VALUES, "coalitions": np.array(FLAGS, dtype=bool), "n_players": 3}, {}),
        ({"b": VALUES[::-1], "A": np.array(FLAGS[::-1]).T}, {}),
        ({"v": VALUES, "masks": [1, 2, 4, 3, 5, 6, 7]}, {}),
        ({"v": VALUES, "S": ["A", "B", "C", "AB", "AC", "BC", "ABC"]}, {}),
        ({"game": MATRIX}, {}),
        ({"game": MATRIX.T}, {}),
        ({"game": np.column_stack([VALUES, FLAGS, np.arange(7) + 2])}, {"column": 1}),
        ({"a": VALUES, "b": VALUES[::-1]}, {"key": "a", "order": "size"}),
    ],
)
def test_archives(tmp_path, archive, arrays, options):
    result = loaded(tmp_path, archive(**arrays), **options)
    assert values_of(result.game) == BINARY
    assert "key '" in result.summary


def test_a_struct_has_paths_and_may_hold_the_payoff(tmp_path):
    content = mat(out={"v": VALUES, "nucleolus": [3, 5.5, 3.5]})
    assert values_of(loaded(tmp_path, content, key="out.v", order="size").game) == BINARY
    assert load_payoff(saved(tmp_path, content), TOWNS, total=12).shares == ("3.0", "5.5", "3.5")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npz(v=np.array([{}], dtype=object)), "never unpickled"),
        (npz(a=VALUES, b=VALUES), "'a', 'b'"),
        (mat(cost=VALUES), "--cost"),
        (mat(v=np.array(VALUES) * 1j), "complex"),
        (mat(v=np.arange(16).reshape(4, 4)), "shape"),
        (mat(v=VALUES)[:-9], "damaged"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
    ],
    ids=range(7),
)
def test_doubtful_archives(tmp_path, content, message):
    assert message in refusal(loaded, tmp_path, content, order="size")


@pytest.mark.parametrize("archive", [npz, mat])
def test_an_archive_that_unpacks_too_large(tmp_path, monkeypatch, archive):
    monkeypatch.setattr("exactnuc.formats.arrays.archives.MAX_FILE_BYTES", 1 << 12)
    with pytest.raises(LimitError, match="unpack"):
        loaded(tmp_path, archive(v=np.zeros(1023)))


def test_a_mat_file_without_scipy(tmp_path, monkeypatch):
    content = mat(v=VALUES)
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    assert "pip install scipy" in refusal(loaded, tmp_path, content)
