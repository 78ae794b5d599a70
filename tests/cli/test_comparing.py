"""`check` confirms the game and the concept that the user means."""

import json
from pathlib import Path

import pytest

from exactnuc import Game, solve

VALUES = [6, 0, 0, 0, 0, 0, 10]
WEIGHTS = {"w": [9, 1, 1, 1, 1, 1, 1], "doubled": [18, 2, 2, 2, 2, 2, 5], "other": [8] + [1] * 6}
CONCEPTS = [
    "--nucleolus",
    "--pre",
    "--per-capita",
    "--pre --per-capita",
    "--excess-weights w.json",
    "--pre --excess-weights w.json",
    "--excess-weights other.json",
]


def write(name, values, **keys):
    Path(f"{name}.json").write_text(json.dumps({"order": "binary", "values": values} | keys))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, values in (WEIGHTS | {"game": VALUES}).items():
        write(name, values)


@pytest.mark.parametrize(
    ("players", "code"),
    [
        (["2", "1", "3 "], 1),
        (["2", "1", "x"], 1),
        (["02", "01", "03"], 1),
        (["2.0", "1.0", "3.0"], 1),
        (["\uff12", "b", "c"], 1),
        (["2\u200b", "b", "c"], 1),
        (["1", "2", "3 "], 0),
        (["30", "20", "10"], 0),
        (["G", "H", "I"], 0),
    ],
)
def test_numbers_match_names_unless_a_name_is_anothers_number(run, players, code):
    solve(Game.from_values(VALUES, order="binary", players=players)).certificate.save("named.json")
    run("solve", "game.json", "-o", "numbered.json")
    for pair in (["named.json", "game.json"], ["numbered.json", "named.json"]):
        done = run("check", pair[0], "--game", pair[1])
        assert (done.code, "matched by position" in done.out) == (code, code == 0)


@pytest.mark.parametrize("solved", CONCEPTS)
def test_only_the_certificates_concept_is_confirmed(run, solved):
    run("solve", "game.json", "-o", "c.json", *solved.replace("--nucleolus", "").split())
    for asked in CONCEPTS:
        done = run("check", "c.json", "--game", "game.json", *asked.split())
        assert (done.code, "Not compared" in done.out) == (int(asked != solved), False)
    done = run("check", "c.json", "--game", "game.json", "--json")
    assert done.code == 0
    assert (
        solved.split(" w.json")[0].split(" other")[0]
        in (json.loads(done.out)["certificates"][0]["not_compared"])
    )


def test_weights_in_proportion_are_one_concept(run):
    run("solve", "game.json", "-o", "c.json", "--excess-weights", "w.json")
    done = run("check", "c.json", "--excess-weights", "doubled.json")
    assert done.code == 0 and "Not compared: the game" in done.out
    write("sizes", [1, 1, 2, 1, 2, 2, 3])
    run("solve", "game.json", "-o", "c.json", "--per-capita")
    assert run("check", "c.json", "--excess-weights", "sizes.json").code == 0


def test_a_collection_has_no_concept_and_options_may_not_clash(run):
    run("balanced", "{1},{2}", "-o", "c.json")
    assert run("check", "c.json", "--pre").code == 1
    assert run("check", "c.json", "--pre", "--nucleolus").code == 2
    assert run("check", "c.json", "--per-capita", "--excess-weights", "w.json").code == 2
