"""`exactnuc proof -o FILE.v`, `write_proof` and the bundle."""

from pathlib import Path

import pytest

from exactnuc import Game, InputError, solve
from exactnuc.report import write_proof
from tests.report.coq.running import NO_AXIOMS, coqc, require_coq
from tests.report.examples import example

GALLERY = Path(__file__).parents[3] / "certificates"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_bundles_file_compiles_by_itself(run):
    require_coq()
    certificates = GALLERY / "talmud-family.json", GALLERY / "lemaire-printed.json"
    assert run("proof", *certificates, "--bundle", "bundle").code == 0
    lines = map(str.split, Path("bundle/README.txt").read_text().splitlines())
    (arguments,) = [line[1:] for line in lines if line[:1] == ["coqc"]]
    done = coqc("bundle", *arguments)
    assert (done.returncode, done.stdout, done.stderr) == (0, NO_AXIOMS, "")


def test_every_route_writes_the_same_file_without_coq(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert run("proof", GALLERY / "lemaire.json", "-o", "a.v", "--bundle", "bundle").code == 0
    write_proof(GALLERY / "lemaire.json", "b.v")
    assert "Theorem main" in Path("a.v").read_text()
    assert (
        Path("a.v").read_bytes() == Path("b.v").read_bytes() == Path("bundle/proof.v").read_bytes()
    )
    assert Path("bundle/proof.tex").is_file()


def test_a_bundle_goes_without_what_coq_cannot_state(run):
    assert run("proof", GALLERY / "talmud-family.json", "--bundle", "bundle").code == 0
    assert not Path("bundle/proof.v").exists()
    assert "coqc" not in Path("bundle/README.txt").read_text()


@pytest.mark.parametrize(
    ("name", "words", "message"),
    [
        ("talmud-family", "-o a.v --bundle new", "families"),
        ("lemaire", "-o a.v --fragment", "fragment"),
        ("lemaire", "-o my-proof.v", "my_proof.v"),
        ("lemaire", "-o 2.v", "my_proof.v"),
        ("lemaire", "-o a.V", "my_proof.v"),
    ],
)
def test_a_refusal_writes_nothing(run, name, words, message):
    done = run("proof", GALLERY / f"{name}.json", *words.split())
    assert (done.code, done.out, list(Path().iterdir())) == (2, "", [])
    assert message in done.err


def test_a_file_is_of_one_certificate():
    with pytest.raises(InputError, match="one certificate"):
        write_proof([GALLERY / "lemaire.json", GALLERY / "paper-example.json"], "a.v")


def test_tables_stop_at_sixteen_players():
    write_proof(solve(Game.from_values([0] * (2**16 - 2) + [1], order="binary")), "a.v")
    assert "table Profit 16 " in Path("a.v").read_text()
    with pytest.raises(InputError, match="more than 16 players"):
        write_proof(example("values-file"), "b.v")
