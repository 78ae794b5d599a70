import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest

from exactnuc import check
from exactnuc.cli import _COMMANDS

PAPER = ["1,1,1,7,4,5,12", "--order", "size"]
GALLERY = Path(__file__).parents[2] / "certificates"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_game(**keys):
    game = {"order": "size", "values": [1, 1, 1, 7, 4, 5, 12]} | keys
    Path("game.json").write_text(json.dumps(game))
    return "game.json"


def test_a_proof_starts_with_the_verdict_and_names_the_players(run):
    done = run("verify", write_game(players=["North", "Mill", "[red]Bay"]), "4,5,3", "-o", "c.json")
    assert done.code == 0
    assert done.out.startswith("Proved")
    assert "{North, Mill}, {[red]Bay}" in done.out
    assert check("c.json")


def test_a_refutation_says_who_gains_and_who_pays(run):
    done = run("verify", *PAPER, "4.5,4.5,3")
    assert done.code == 1
    rows = [line.split() for line in done.out.splitlines()]
    assert ["1", "9/2", "4.5", "pays", "1/2", "4"] in rows
    assert ["2", "9/2", "4.5", "gains", "1/2", "5"] in rows


@pytest.mark.parametrize("algorithm", [[], ["--algorithm", 1], ["--algorithm", 4, "--no-check"]])
def test_json_is_one_object_spelt_as_in_the_certificate(run, algorithm):
    done = run("verify", "-1,0,1/3", "-1/3,2/3", "--order", "size", "--json", *algorithm)
    document = json.loads(done.out)
    assert (done.code, done.err) == (0, "")
    assert (document["verdict"], document["payoff"]) == ("proved", ["-1/3", "2/3"])


def test_a_decimal_in_json_is_what_is_typed(run):
    Path("game.json").write_text('{"order": "size", "values": [0.1, 0.2, 0.30000000000000000002]}')
    assert json.loads(run("solve", "game.json", "--json").out)["payoff"] == [
        "10000000000000000001/100000000000000000000",
        "20000000000000000001/100000000000000000000",
    ]


def test_solve_tells_whether_the_core_is_empty(run):
    assert "value is -2, so the core is not empty" in run("solve", *PAPER).out
    assert "1/3 (0.33333333), so the core is empty" in run("solve", "[2; 1,1,1]").out
    assert json.loads(run("solve", "[2; 1,1,1]", "--json").out)["least_core_value"] == "1/3"


def test_rounded_decimals_point_to_audit_and_wrong_ones_do_not(run):
    assert "exactnuc audit" in run("verify", "[2; 1,1,1]", "0.333,0.333,0.333").out
    assert "exactnuc audit" not in run("verify", "[2; 1,1,1]", "0.500,0.250,0.250").out


def test_no_imputation_points_to_pre(run):
    done = run("solve", "2,2,3", "--order", "size")
    assert (done.code, done.out) == (2, "")
    assert "--pre" in done.err
    assert "--pre" in run("verify", "2,2,3", "1.5,1.5", "--order", "size").out


def test_weights_and_constraints_from_files(run):
    Path("w.json").write_text('{"order": "size", "values": [1, 3, 1]}')
    done = run("solve", "0,0,4", "--order", "size", "--excess-weights", "w.json", "--json")
    assert json.loads(done.out)["payoff"] == ["1", "3"]
    cap = {"coefficients": [1, 0], "relation": "<=", "value": 0.5}
    done = run("solve", write_game(values=[0, 0, 4], constraints=[cap]), "--json")
    assert json.loads(done.out)["payoff"] == ["1/2", "7/2"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "1,1,1,7,4,5,12", "4,5,3"], "size-binary"),
        (["verify", *PAPER, "4,5"], "3"),
        (["verify", "-", "-"], "standard input"),
        (["solve", "absent.json"], "absent.json"),
        (["solve", *PAPER, "--cost", "--profit"], "exclude each other"),
        (["solve", *PAPER, "--algorithm", "3"], "--algorithm"),
        (["solve", *PAPER, "-o", "nowhere/c.json"], "folder does not exist"),
        (["solve", *PAPER, "-o", "."], "not the name of a file"),
        (["solve", f"[2; {','.join('1' * 23)}]", "--per-capita"], "table"),
        (["solve", *PAPER, "--excess-weights", "1,1,1,2,2,2,3"], "--excess-weights: "),
        (["check", "c.json", "--cost"], "only with --game"),
        (["check", "absent.json"], "absent.json"),
        (["balanced", "{1},{5}", "--players", "3"], "5"),
        (["prove"], "No such command"),
    ],
)
def test_bad_input_gets_one_message_and_exit_code_2(run, arguments, message):
    done = run(*arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
    assert done.err.count("exactnuc:") == 1


def test_an_input_is_never_overwritten(run):
    game = Path(write_game())
    Path("payoff.txt").write_text("4 5 3")
    Path("link.json").symlink_to(game)
    before = game.read_text()
    for output in ("game.json", "link.json", "payoff.txt"):
        assert run("verify", game, "payoff.txt", "-o", output).code == 2
    assert (game.read_text(), Path("payoff.txt").read_text()) == (before, "4 5 3")


@pytest.mark.parametrize(
    ("error", "code"), [(ZeroDivisionError(), 3), (MemoryError(), 3), (KeyboardInterrupt(), 130)]
)
def test_a_crash_never_exits_1(run, monkeypatch, error, code):
    def crash(*_):
        raise error

    monkeypatch.setattr("exactnuc.solver.kohlberg.circuits.run", crash)
    done = run("verify", *PAPER, "4,5,3", "-o", "c.json")
    assert (done.code, done.out) == (code, "")
    assert "Traceback" not in done.err
    assert not os.listdir()


def test_check_reports_every_file_and_the_worst_exit_code(run):
    run("verify", *PAPER, "4.5,4.5,3", "-o", "good.json")
    Path("forged.json").write_text(Path("good.json").read_text().replace('"-2"', '"-1"'))
    assert run("check", "good.json").code == 0
    done = run("check", "forged.json", "good.json")
    assert done.code == 1
    assert "forged.json: invalid" in done.out
    assert "good.json: valid" in done.out
    done = run("check", "absent.json", "forged.json", "--json")
    assert done.code == 2
    assert [row["verdict"] for row in json.loads(done.out)["certificates"]] == [
        "unreadable",
        "invalid",
    ]


def test_check_confirms_the_game(run):
    run("solve", *PAPER, "-o", "c.json")
    assert run("check", "c.json", "--game", *PAPER).code == 0
    for other in ([PAPER[0], "--order", "binary"], [*PAPER, "--cost"], ["[2; 1,1]"]):
        done = run("check", "c.json", "--game", *other)
        assert done.code == 1
        assert "another game" in done.out
    family = GALLERY / "games/talmud-family.json"
    assert run("check", GALLERY / "talmud-family.json", "--game", family).code == 0
    assert run("check", "c.json", "--game", family).code == 1


def test_balanced(run):
    assert run("balanced", "{1},{2},{3},{12},{13},{24},{34},{234}", "-o", "c.json").code == 0
    assert check("c.json")
    done = run("balanced", "12 3 1", "--json")
    assert (done.code, json.loads(done.out)["direction"]) == (1, ["1", "-1", "0"])
    assert run("balanced", "{1,2}", "--players", 3).code == 1
    assert run("balanced", "{1,2}", "--t0", "{3}").code == 0


def test_control_characters_never_reach_the_terminal(run):
    game = write_game(players=["\x1b[2Ja", "b\x07", "c\u202e"])
    for arguments in (
        ["solve", game, "-o", "c.json"],
        ["verify", game, "0,9,3"],
        ["check", "c.json"],
    ):
        done = run(*arguments)
        assert done.code < 2
        assert not set(done.out + done.err) & set("\x1b\x07\u202e")


@pytest.mark.parametrize("name", _COMMANDS)
def test_help_shows_an_example(run, name):
    done = run(name, "--help")
    assert done.code == 0
    assert f"exactnuc {name}" in done.out.partition("Example")[2]


@pytest.mark.parametrize("arguments", [["--help"], ["check", GALLERY / "paper-example.json"]])
def test_check_and_help_load_no_numeric_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "exactnuc", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "flint", "cdd", "highspy", "sympy"}


def on_a_terminal(code, **environment):
    ours, theirs = pty.openpty()
    environment = {"PATH": os.environ["PATH"], "TERM": "xterm"} | environment
    subprocess.run([sys.executable, "-c", code], stdout=theirs, stderr=theirs, env=environment)
    shown = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return shown


def test_a_terminal_gets_colour_and_progress_unless_told_otherwise():
    code = (
        "from exactnuc.base import progress; progress._QUIET_SECONDS = 0; "
        "from exactnuc.cli import main; "
        "main(['solve', '[2; 1,1,1]'])"
    )
    shown = on_a_terminal(code)
    assert b"32mProved" in shown
    assert b"%" in shown
    assert b"32m" not in on_a_terminal(code, NO_COLOR="1")


def test_a_closed_pipe_is_no_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "exactnuc", "solve", *PAPER]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("name", ["missing.txt", "missing", "my results/2024", "1 2.json"])
def test_a_missing_file_is_not_a_balanced_collection_of_one_player(run, name):
    for arguments in ([name], ["{1}", "--t0", name]):
        done = run("balanced", *arguments)
        assert done.code == 2
        assert f"there is no file {name}" in done.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", *PAPER, "--order=binary"], "--order is given more than once"),
        (["balanced", "{1}", "--t0", "{2}", "--t0", "{3}"], "--t0 is given more than once"),
        (["solve", *PAPER, "-o", "-"], "not the name of a file"),
        (["check", "-"], "not from standard input"),
    ],
)
def test_no_argument_is_dropped_or_misread(run, arguments, message):
    done = run(*arguments)
    assert done.code == 2
    assert message in done.err


def test_a_game_given_to_check_points_to_solve(run):
    assert "exactnuc solve GAME -o CERT" in run("check", write_game()).out


def test_the_output_names_the_concept_of_each_figure(run):
    game = write_game(constraints=[{"coefficients": [1, 0, 0], "relation": "<=", "value": 3}])
    assert "is not the nucleolus within the constraints" in run("audit", game, "4,5,3").out
    assert "With no weights or constraints, the least-core value is -2" in run("solve", game).out


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("solve game.json 2>&-", 0),
        ("solve game.json >&-", 0),
        ("solve missing.json 2>/dev/full", 2),
        ("solve game.json >/dev/full", 2),
        ("solve - -o game.json <game.json", 2),
        ("solve 5 -o /dev/stdout >>game.json", 2),
    ],
)
def test_redirections_neither_refute_nor_lose_the_game(line, code):
    before = Path(write_game()).read_text()
    done = subprocess.run(["sh", "-c", f'"$0" -m exactnuc {line}', sys.executable], check=False)
    assert done.returncode == code
    assert Path("game.json").read_text() == before


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_during_a_write_leaves_no_file(name):
    script = (
        "import os, signal, sys; from exactnuc.cli import program; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); "
        f"os.fsync = lambda _: signal.raise_signal(signal.{name}); sys.exit(program())"
    )
    command = [sys.executable, "-c", script, "solve", *PAPER, "-o", "c.json"]
    done = subprocess.run(command, capture_output=True)
    assert (done.returncode, done.stdout) == (130, b"")
    assert not os.listdir()


def test_bad_weights_are_named_for_many_rows_too(run):
    Path("rows.jsonl").write_text('{"game": [1], "payoff": [1]}')
    done = run("audit", "rows.jsonl", "--excess-weights", "1,1,1,2,2,2,3")
    assert done.code == 2
    assert "--excess-weights: " in done.err
