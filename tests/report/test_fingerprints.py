"""The checker, `convert` and the written proof show one fingerprint."""

import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest

from exactnuc import read_game, verify

SEVEN = [f"{2 * s.bit_count() ** 2 + s % 3}/2" for s in range(1, 2**7)]
ARCS = [{"from": "s", "to": "t", "capacity": capacity} for capacity in range(1, 8)]
GAMES = {
    "table": {"order": "binary", "values": SEVEN},
    "constrained": {"order": "size", "values": [0] * 126 + [7], "constraints": [[[1] * 7, "=", 7]]},
    "voting": {"type": "voting", "weights": [3] + [1] * 29, "quota": "34/2"},
    "bankruptcy": {"type": "bankruptcy", "estate": 9, "claims": [1, 2, 3, 4, 5, 6, 7]},
    "airport": {"type": "airport", "costs": [1, 2, 3, 4, 5, 6, 7]},
    "skill": {"type": "skill", "skills": [["c", "a"]] * 6 + [["b"]], "tasks": [[["b", "a"], 1]]},
    "flow": {"type": "flow", "source": "s", "sink": "t", "arcs": ARCS},
    "tree": {"type": "spanning-tree", "costs": [[abs(i - j) for j in range(8)] for i in range(8)]},
    "family": {"order": "binary", "values": [0] * 126 + ["t"], "parameters": {"t": [0, 1]}},
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shown(run, certificate, *game):
    """The fingerprint, once all three agree on it."""
    (found,) = re.findall(r"Fingerprint: (\w{64})", run("check", certificate).out)
    assert found in run("convert", *game, "-o", "converted.json").err
    assert run("proof", certificate, "-o", "proof.md").code == 0
    assert found in Path("proof.md").read_text(encoding="utf-8")
    return found


@pytest.mark.parametrize("name", GAMES)
def test_a_described_game(run, name):
    Path("game.json").write_text(json.dumps(GAMES[name]))
    assert run("solve", "game.json", "-o", "c.json").code == 0
    assert shown(run, "c.json", "game.json") == shown(run, "c.json", "c.json")


@pytest.mark.parametrize(
    ("file", "order"), [("g.csv", []), ("g.R", ["size"]), ("g.txt", ["dictionary"])]
)
def test_a_table_in_another_form(run, file, order):
    Path("game.json").write_text(json.dumps(GAMES["table"]))
    run("solve", "game.json", "-o", "c.json")
    assert run("convert", "game.json", "-o", file, *(f"--to-order={o}" for o in order)).code == 0
    shown(run, "c.json", file, *(f"--order={o}" for o in order))


@pytest.mark.parametrize(
    ("size", "encodings"),
    [
        (7, ["int8", "int16", "int32", "int64", "float64", "text"]),
        (17, ["int16", "int64"]),
        (17, ["float64"]),
    ],
)
def test_a_values_file(run, size, encodings):
    entries = np.arange(1, 2**size) % 101 - 50
    found = set()
    for encoding in encodings:
        if encoding == "text":
            content = "".join(f"{entry}\n" for entry in entries.tolist()).encode()
        else:
            content = entries.astype(np.dtype(encoding).newbyteorder("<")).tobytes()
        Path("v").write_bytes(content)
        file = {"name": "v", "sha256": hashlib.sha256(content).hexdigest()}
        file |= {"encoding": encoding, "denominator": "1"}
        game = {"type": "table", "kind": "profit", "order": "binary", "values_file": file}
        game["players"] = [str(player) for player in range(1, size + 1)]
        Path("game.json").write_text(json.dumps(game))
        refuted = verify(read_game("game.json"), [99] * size, check=False).certificate
        Path("c.json").write_text(json.dumps(refuted | {"version": 2, "game": game}))
        found.add(shown(run, "c.json", "game.json"))
    assert len(found) == 1
