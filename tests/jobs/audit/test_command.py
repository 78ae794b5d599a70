import json
from pathlib import Path

import pytest

from exactnuc import check
from exactnuc.base.progress import listening
from exactnuc.cli import audit_batch
from exactnuc.cli.options import ProofOptions, ReadingOptions

PAPER = {"order": "size", "values": [1, 1, 1, 7, 4, 5, 12]}
THIRDS = {"order": "size", "values": [0, 0, 0, 0, 0, 0, 1]}
TIGHT = {"order": "size", "values": [0, 0, 0, 10, 0, 0, 2]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paper.json").write_text(json.dumps(PAPER, indent=1))


def rows_file(*rows, name="rows.jsonl"):
    lines = [row if isinstance(row, str) else json.dumps(row) for row in rows]
    Path(name).write_text("\n".join(lines) + "\n")
    return name


@pytest.mark.parametrize(
    ("payoff", "code", "verdict"),
    [("4,5,3", 0, "Exact"), ("4.0000000001,5,3", 0, "Rounded"), ("4.5,4.5,3", 1, "Wrong")],
)
def test_verdicts(run, payoff, code, verdict):
    result = run("audit", "paper.json", payoff)
    assert (result.code, result.out.split(":")[0]) == (code, verdict)
    assert "Largest error: " in result.out
    assert "Tolerance: " in result.out


def test_json(run):
    found = json.loads(run("audit", "paper.json", "4.5,4.5,3", "--json").out)
    assert (found["verdict"], found["exact"]) == ("wrong", ["4", "5", "3"])
    assert (found["errors"], found["largest_error"]) == (["1/2", "-1/2", "0"], "1/2")
    assert found["tolerance"] == "1/20"
    (loss,) = found["diagnoses"]
    assert (loss["code"], loss["level"], loss["coalitions"]) == ("loses-at-level", 2, [[2, 3]])


def test_tolerance(run):
    assert run("audit", "paper.json", "4.5,4.5,3", "--tolerance", "1/2").code == 0
    refused = run("audit", "paper.json", "4,5,3", "--tolerance", "-1")
    assert (refused.code, refused.out) == (2, "")
    assert "0 or more" in refused.err


@pytest.mark.parametrize("game", [["paper.json"], ["1,1,1,7,4,5,12", "--order", "size"]])
def test_the_order_given_is_the_one_named(run, game):
    out = run("audit", *game, "2,2,8").out
    assert "values written in size order and read in binary order." in out


def test_evidence(run):
    assert run("audit", "paper.json", "4,5,3", "-o", "right.json").code == 0
    assert not Path("right.refutation.json").exists()
    assert "out.refutation.json" in run("audit", "paper.json", "4.5,4.5,3", "-o", "out.json").out
    for name, verdict in [("out.json", "proved"), ("out.refutation.json", "refuted")]:
        assert check(name).valid
        assert json.loads(Path(name).read_text())["verdict"] == verdict


def test_without_an_imputation_the_refutation_is_the_evidence(run):
    result = run("audit", "3,1,2", "2,0", "--order=size", "--json", "-o", "out.json")
    found = json.loads(result.out)
    assert (result.code, found["exact"], found["saved"]) == (1, None, {"refutation": "out.json"})
    assert check("out.json").valid


@pytest.mark.parametrize("name", ["out.json", "out.refutation.json"])
def test_evidence_never_replaces_an_input(run, name):
    Path(name).write_text("[4.5, 4.5, 3]")
    assert run("audit", "paper.json", name, "-o", "out.json").code == 2
    assert Path(name).read_text() == "[4.5, 4.5, 3]"
    assert {path.name for path in Path().iterdir()} == {"paper.json", name}


def test_a_family_is_refused(run):
    family = {"parameters": ["t"], "corners": [[0], [1]], "order": "binary", "values": [0, 0, "t"]}
    result = run("audit", "-", "t/2,t/2", stdin=json.dumps(family))
    assert result.code == 2
    assert "not a family" in result.err


def test_verify_points_here_only_for_rounding(run):
    assert "audit" in run("verify", "[3; 1,1,1]", "0.333,0.333,0.333").out
    assert "audit" not in run("verify", "[3; 1,1,1]", "0.343,0.333,0.323").out


@pytest.mark.parametrize("game", ["paper.json", "1,1,1,7,4,5,12"])
def test_a_forgotten_payoff_gets_one_message(run, game):
    result = run("audit", game)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert "PAYOFF is missing" in result.err


def test_rows(run):
    name = rows_file(
        {"id": "a", "game": PAPER, "payoff": [4, 5, 3], "solver": "mine"},
        {"id": 2, "game": THIRDS, "payoff": [0.333, 0.333, 0.333]},
        "",
        f'{{"game": {json.dumps(THIRDS)}, "payoff": [0.3330, 0.3330, 0.3330]}}',
        {"game": TIGHT, "payoff": "3, 3, -4", "concept": "prenucleolus"},
        {"game": PAPER["values"], "order": "binary", "payoff": {"3": 8, "1": 2, "2": 2}},
        {"game": "paper.json", "payoff": [5, 4, 3], "tolerance": 1},
    )
    result = run("audit", name, "--json")
    found = json.loads(result.out)
    assert result.code == 1
    assert [(row["line"], row["id"], row["verdict"]) for row in found["rows"]] == [
        (1, "a", "exact"),
        (2, 2, "rounded"),
        (4, None, "wrong"),
        (5, None, "exact"),
        (6, None, "exact"),
        (7, None, "rounded"),
    ]
    assert found["summary"] == {"rows": 6, "exact": 3, "rounded": 2, "wrong": 1, "bad": 0}
    assert found["ignored_keys"] == ["solver"]
    assert "6 rows: 3 exact, 2 rounded, 1 wrong, 0 bad." in run("audit", name).out


def test_options_serve_the_rows_that_do_not_say(run):
    name = rows_file(
        {"game": TIGHT["values"], "payoff": [3, 3, -4]},
        {"game": TIGHT, "payoff": [1, 1, 0], "concept": "nucleolus"},
        {"game": PAPER | {"order": "binary"}, "payoff": [2, 2, 8], "concept": "nucleolus"},
        {"game": {"type": "voting", "weights": [1, 1], "quota": 2}, "payoff": [0.6, 0.4]},
    )
    options = ["--pre", "--order", "size", "--tolerance", "0.1"]
    assert run("audit", "-", *options, stdin=Path(name).read_text()).code == 0


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ('{"game": [1, 2', "not valid JSON"),
        ("[1, 2]", "JSON object"),
        ('{"game": [0, 0, 1], "payoff": [NaN, 1]}', "NaN"),
        ({"game": PAPER}, "no 'payoff'"),
        ({"game": 7, "payoff": [1]}, "the game must be"),
        ({"game": "absent.json", "payoff": [1]}, "absent.json"),
        ({"game": PAPER["values"], "payoff": [4, 5, 3]}, "order"),
        ({"game": PAPER, "payoff": [4, 5]}, "expected 3"),
        ({"game": PAPER, "payoff": [4, 5, 3], "order": []}, "the order"),
        ({"game": PAPER, "payoff": [4, 5, 3], "id": [1]}, "the id"),
        ({"game": PAPER, "payoff": [4, 5, 3], "concept": "kernel"}, "'kernel'"),
        ({"game": PAPER, "payoff": [4, 5, 3], "tolerance": -1}, "0 or more"),
        ({"game": PAPER, "payoff": [4, 5, 3], "tolerence": 1}, "did you mean 'tolerance'"),
        ({"game": PAPER, "payoff": [4, 5, 3], "kind": "cost"}, "cannot have 'kind'"),
    ],
)
def test_a_bad_row_does_not_lose_the_others(run, row, cause):
    good, wrong = ({"game": THIRDS, "payoff": shares} for shares in (["1/3"] * 3, [1, 0, 0]))
    result = run("audit", rows_file(good, row, wrong), "--json")
    rows = json.loads(result.out)["rows"]
    assert (result.code, [each["verdict"] for each in rows]) == (2, ["exact", None, "wrong"])
    assert cause in rows[1]["error"]
    assert "rows.jsonl, line 2: " in result.err


def test_an_internal_failure_does_not_lose_the_others(run, monkeypatch):
    def failing(*given, real=audit_batch.audit, **options):
        return 1 / 0 if options["pre"] else real(*given, **options)

    monkeypatch.setattr(audit_batch, "audit", failing)
    row = {"game": PAPER, "payoff": [4, 5, 3]}
    result = run("audit", rows_file(row | {"concept": "prenucleolus"}, row))
    assert result.code == 3
    assert "1 exact, 0 rounded, 0 wrong, 1 bad" in result.out


def test_rows_save_into_a_new_folder(run):
    name = rows_file({"game": PAPER, "payoff": [4, 5, 3]}, {"game": PAPER, "payoff": [5, 4, 3]})
    assert run("audit", name, "-o", "evidence").code == 1
    saved = sorted(Path("evidence").iterdir())
    assert [path.stem for path in saved] == ["line-1", "line-2", "line-2.refutation"]
    assert all(check(path).valid for path in saved)
    for taken in ("evidence", name):
        assert "new or empty folder" in run("audit", name, "-o", taken).err


def test_a_file_with_no_rows_does_not_pass(run):
    assert run("audit", rows_file("")).code == 2


def test_progress_counts_rows():
    name = rows_file(*[{"game": PAPER, "payoff": [4, 5, 3]}] * 2)
    heard = []
    with listening(lambda *report: heard.append(report)):
        concept = ProofOptions(False, False, None, None, True)
        audit_batch.audit_rows(name, ReadingOptions(), concept, None, None, True)
    assert heard == [("Auditing", done, 2) for done in range(3)]


NEAR_MISS = {"order": "size", "values": [0, 0, 8.06]}


def test_floats(run):
    arguments = ["audit", json.dumps(NEAR_MISS), "4.0,4.0"]
    assert (run(*arguments).code, run(*arguments, "--floats").code) == (0, 1)
    for given in (arguments, ["audit", rows_file({"game": PAPER, "payoff": [4, 5, 3]})]):
        refused = run(*given, "--floats", "--tolerance", "1")
        assert (refused.code, refused.out) == (2, "")


def test_a_batch_warns_of_rows_that_floats_would_fail(run):
    name = rows_file(
        {"game": PAPER, "payoff": [4.0, 5.0, 3.0]},
        {"game": THIRDS, "payoff": [1 / 3] * 3},
        {"game": NEAR_MISS, "payoff": [4.0, 4.0]},
        {"game": NEAR_MISS, "payoff": [4.0, 4.0], "tolerance": 0.1},
    )
    assert "--floats" in run("audit", name).out
    usual = run("audit", name, "--json")
    assert (usual.code, json.loads(usual.out)["wrong_as_floats"]) == (0, [3])
    assert "--floats" in usual.err
    strict = run("audit", name, "--json", "--floats")
    verdicts = [row["verdict"] for row in json.loads(strict.out)["rows"]]
    assert (verdicts, strict.err) == (["exact", "rounded", "wrong", "rounded"], "")


def test_the_nearest_whole_numbers_pass_in_the_command_and_in_rows(run):
    game = {"order": "size", "values": [0, 0, 0, 0, 0, 0, 100000]}
    Path("game.json").write_text(json.dumps(game))
    assert run("audit", "game.json", "33333,33333,33333").code == 0
    assert run("audit", "game.json", "33333,33333,33333", "--floats").code == 1
    rows = rows_file({"game": game, "payoff": [33333] * 3}, {"game": game, "payoff": [33334] * 3})
    found = json.loads(run("audit", rows, "--json").out)
    assert [row["verdict"] for row in found["rows"]] == ["rounded", "wrong"]
    assert found["wrong_as_floats"] == [1]


def test_an_earlier_refutation_beside_the_proof_earns_a_warning(run):
    def warnings(payoff):
        done = run("audit", "paper.json", payoff, "-o", "proof.json", "--json")
        return json.loads(done.out)["warnings"]

    assert warnings("4,5,3") == warnings("4,4,4") == warnings("5,4,3") == []
    earlier = Path("proof.refutation.json").read_bytes()
    (warning,) = warnings("4,5,3")
    assert "proof.refutation.json" in warning
    assert Path("proof.refutation.json").read_bytes() == earlier
