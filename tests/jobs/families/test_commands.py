"""Families on the command line."""

import json

import pytest

from exactnuc import check
from exactnuc.jobs.families import cells

GARMENT = {
    "players": ["A", "B"],
    "parameters": {"t": [0, 100]},
    "order": "size",
    "values": ["max(0, t - 100)", "max(0, t - 50)", "t"],
}


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(name="game.json", **changes):
        (tmp_path / name).write_text(json.dumps(GARMENT | changes))
        return name

    return save


def test_solve_save_and_check(run, saved):
    done = run("solve", saved(), "-o", "proof.json")
    assert done.code == 0 and done.out.startswith("Proved: this is the nucleolus for 0 <= t <= 100")
    assert "50 <= t <= 100 25 t - 25" in " ".join(done.out.split())
    assert run("check", "proof.json", "--game", "game.json").code == 0
    wider = saved("wider.json", parameters={"t": [0, 101]})
    assert run("check", "proof.json", "--game", wider).code == 1


def test_json_of_solve(run, saved):
    document = json.loads(run("solve", saved(parameters={"t": [None, 100]}), "--json").out)
    assert (document["verdict"], document["payoff"]) == ("proved", None)
    assert document["checked"] is True and "family of 2 players" in document["read_as"]
    assert [(p["start"], p["end"], p["closed"], p["payoff"]) for p in document["pieces"]] == [
        (None, "0", [False, False], None),
        ("0", "50", [True, True], [["0", "1/2"], ["0", "1/2"]]),
        ("50", "100", [True, True], [["25", "0"], ["-25", "1"]]),
    ]


def test_no_imputation_anywhere_is_bad_input(run, saved, tmp_path):
    done = run("solve", saved(parameters={"t": [-2, -1]}), "-o", "proof.json")
    assert (done.code, done.out) == (2, "") and "--pre" in done.err
    assert not (tmp_path / "proof.json").exists()


def test_a_refutation_names_its_point(run, saved):
    done = run("verify", saved(), "t/2, t/2", "-o", "no.json")
    assert done.code == 1 and "not the nucleolus at t = 100" in done.out and check("no.json")
    document = json.loads(run("verify", "game.json", "t/2, t/2", "--json").out)
    assert (document["verdict"], document["at"]) == ("refuted", ["100"])
    assert document["payoff"] == [["0", "1/2"]] * 2


@pytest.mark.parametrize(
    "text",
    [
        "25\nt - 25\n",
        "[25, t - 25]",
        '[25, "t - 25"]',
        '{"B": "t - 25", "A": 25}',
        '{"parameters": ["t"], "payoff": [["25", "0"], ["-25", "1"]]}',
    ],
)
def test_formulas_inline_in_files_and_piped(run, saved, tmp_path, text):
    game = saved(parameters={"t": [50, 100]})
    (tmp_path / "formula").write_text(text)
    assert run("verify", game, text).code == 0
    assert run("verify", game, "formula").code == 0
    assert run("verify", game, "-", stdin=text).code == 0


def test_a_certificates_game_can_be_solved_again(run, saved, tmp_path):
    run("solve", saved(), "-o", "first.json")
    first = json.loads((tmp_path / "first.json").read_text())
    assert run("solve", "-", "-o", "second.json", stdin=json.dumps(first["game"])).code == 0
    assert (tmp_path / "second.json").read_text() == (tmp_path / "first.json").read_text()


def test_undecided_has_its_own_code_and_no_certificate(run, saved, tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_CELLS", 1)
    game = saved(parameters={"t": [0, 1], "s": [0, 1]}, values=["abs(s - t)"] * 2 + [2])
    done = run("verify", game, "1, 1", "-o", "proof.json")
    assert done.code == 4 and done.out.startswith("Undecided")
    assert not (tmp_path / "proof.json").exists()
    done = run("verify", game, "1, 1", "--json")
    assert done.code == 4 and json.loads(done.out)["payoff"] == [["1", "0", "0"]] * 2


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("t*t, 0", "not linear"),
        ("t/2 t/2", "put commas"),
        ("absent.txt", "cannot read absent.txt"),
        ('{"payoff": null}', "no single affine formula"),
        ('{"parameters": ["s"], "payoff": [["0", "1"], ["0", "0"]]}', "not the family's"),
    ],
)
def test_bad_formulas(run, saved, formula, message):
    done = run("verify", saved(), formula)
    assert done.code == 2 and message in done.err and not done.out


def test_names_cannot_act_on_the_terminal(run, saved):
    game = saved(players=["[bold]A\x1b[2J", "B"])
    for done in (run("solve", game), run("verify", game, "t, 0")):
        assert "[bold]A\\x1b[2J" in done.out and "\x1b" not in done.out + done.err
