"""`exactnuc proof` and `exactnuc plot`, and the bundle."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactnuc import Certificate, Game, InputError, __version__, audit, solve
from exactnuc.jobs.families import intervals
from exactnuc.report import write_bundle
from tests.report.examples import example, family


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example("paper").save("paper.json")


def listing():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def check_bundle(bundle):
    """Run the README's line, with no installed package within reach."""
    readme = Path(bundle, "README.txt").read_text()
    python, *arguments = next(line for line in readme.splitlines() if line[:4].isspace()).split()
    assert python == "python3"
    return subprocess.run([sys.executable, "-SE", *arguments], cwd=bundle, capture_output=True)


def test_a_valid_refutation_is_written(run):
    example("refuted").save("refuted.json")
    assert run("proof", "refuted.json", "-o", "proof.MD").code == 0
    assert "is not the nucleolus" in Path("proof.MD").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["paper", "values-file", "talmud", "flow"])
def test_a_bundle_runs_by_itself(run, name):
    example(name).save("my proof.json")
    done = run("proof", "my proof.json", "-o", "part.tex", "--fragment", "--bundle", "new/bundle")
    assert done.code == 0
    shutil.move("new/bundle", "moved")
    assert check_bundle("moved").returncode == 0
    content = Path("moved/certificate.json").read_bytes()
    assert content == Path("my proof.json").read_bytes()
    for file in ("part.tex", "moved/proof.tex", "moved/README.txt"):
        assert hashlib.sha256(content).hexdigest() in Path(file).read_text()
    assert "documentclass" in Path("moved/proof.tex").read_text()
    assert "documentclass" not in Path("part.tex").read_text()
    Path("moved/certificate.json").write_bytes(content.replace(b'"proved"', b'"refuted"'))
    assert check_bundle("moved").returncode == 1


def test_a_bundle_stands_alone():
    write_bundle("paper.json", "bundle")
    root = Path(__file__).parents[2]
    assert Path("bundle/LICENSE").read_text() == (root / "LICENSE").read_text()
    assert __version__ in Path("bundle/README.txt").read_text()
    assert re.search(r"\{1, 2\} +7\n", Path("bundle/game.txt").read_text())
    pages = {path.name: path.read_text(encoding="utf-8") for path in Path("bundle").glob("*.md")}
    assert "## Common rules" in pages["format.md"]
    links = {link for text in pages.values() for link in re.findall(r"\]\(([^#)]+)", text)}
    assert links and all(link in pages or link.startswith("https://") for link in links)
    shipped = (root / "pyproject.toml").read_text(encoding="utf-8")
    assert all(f'"docs/{name}" = "exactnuc/supplement/docs/{name}"' in shipped for name in pages)


def test_a_bundle_lists_what_the_statement_leaves_out():
    game = Game.from_function(lambda s: sum(s) * len(s), 7)
    write_bundle(solve(game, excess_weights=Game.from_function(max, 7)), "table")
    assert re.search(r"\n\{2, 5, 6\} +39 +6\n", Path("table/game.txt").read_text())
    write_bundle(example("family-large"), "family")
    assert re.search(r"\n\{1, 2, 3, 4, 5, 6, 7\} +t\n", Path("family/game.txt").read_text())


@pytest.mark.skipif(not shutil.which("git"), reason="git is absent")
@pytest.mark.parametrize("has_attributes", [True, False])
def test_a_bundle_survives_a_checkout_with_autocrlf(has_attributes):
    write_bundle(Path(__file__).parents[1] / "checker/samples/v1/file-text.json", "repo/bundle")
    if not has_attributes:
        Path("repo/bundle/.gitattributes").unlink()
    for words in (["init"], ["add", "-f", "."], ["checkout-index", "-a", "--prefix=../copy/"]):
        git = ["git", "-c", "core.autocrlf=true", "-c", "core.safecrlf=false", *words]
        subprocess.run(git, cwd="repo", check=True, capture_output=True)
    assert (check_bundle("copy/bundle").returncode == 0) == has_attributes
    copies = [Path(top, "bundle/certificate.json").read_bytes() for top in ("repo", "copy")]
    assert (copies[0] == copies[1]) == has_attributes


def test_a_bundle_from_memory_holds_its_values_file():
    Path("empty").mkdir()
    write_bundle(example("values-file"), "empty", markup="md")
    assert check_bundle("empty").returncode == 0
    assert Path("empty/proof.md").is_file()


@pytest.mark.parametrize("name", ["proof.tex", ".gitattributes", "Checker", "fractions.py"])
def test_a_values_file_may_not_take_a_bundles_own_name(name):
    example("values-file").save("large.json")
    certificate = Certificate.load("large.json")
    Path(certificate["game"]["values_file"]["name"]).rename(name)
    certificate["game"]["values_file"]["name"] = name
    Path("large.json").write_text(json.dumps(certificate))
    with pytest.raises(InputError, match="cannot hold a values file"):
        write_bundle("large.json", "bundle")
    assert not Path("bundle").exists()


@pytest.mark.parametrize("words", [["proof", "-o", "a.tex"], ["plot", "-o", "a.svg"]])
def test_a_game_given_for_a_certificate_is_pointed_to_solve(run, words):
    Path("game.json").write_text(json.dumps(example("paper")["game"]))
    done = run(*words, "game.json")
    assert done.code == 1 and "exactnuc solve GAME -o CERT" in done.err


def test_an_undecided_result_has_nothing_to_write(monkeypatch):
    monkeypatch.setattr(intervals, "MAX_SOLVES", 0)
    with pytest.raises(InputError, match="undecided result has no certificate"):
        write_bundle(solve(family([0, 0, "t"], parameters={"t": [0, 1]})), "bundle")


def test_an_audit_is_pointed_to_its_proof():
    with pytest.raises(InputError, match=r"an audit's proof.* of type Audit"):
        write_bundle(audit(Game.airport([1, 2]), [1, 1]), "bundle")


def test_an_interrupted_bundle_leaves_nothing(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(shutil, "copyfile", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_bundle(example("values-file"), "new/bundle")
    assert not Path("new").exists() and not list(Path().glob(".exactnuc*"))


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("proof forged.json -o notes.tex --bundle new", 1, "forged.json is invalid"),
        ("plot forged.json -o figure.svg", 1, "forged.json is invalid"),
        ("proof absent.json -o proof.tex", 2, "absent.json"),
        ("proof notes.tex -o proof.tex", 2, "notes.tex"),
        ("proof used -o proof.tex", 2, "not a plain file"),
        ("proof paper.json", 2, "say where to write"),
        ("proof paper.json -o proof.pdf", 2, ".tex, .md or .v"),
        ("proof paper.json -o absent/proof.tex", 2, "cannot write"),
        ("proof paper.json --fragment --bundle new", 2, "--fragment needs -o"),
        ("proof paper.json -o proof.tex --bundle used", 2, "not a new or empty folder"),
        ("proof paper.json --bundle notes.tex", 2, "not a new or empty folder"),
        ("proof paper.json --bundle notes.tex/new", 2, "cannot write to"),
        ("proof paper.json -o notes.tex --bundle paper.json/new", 2, "cannot write to"),
        ("proof paper.json -o proof.tex/", 2, "not the name of a file"),
        ("plot paper.json -o figure.svg/", 2, "not the name of a file"),
        ("proof paper.json -o new/proof.tex --bundle new", 2, "inside --bundle"),
        ("proof paper.json -o link.tex", 2, "is an input"),
        ("plot paper.json -o link.svg", 2, "is an input"),
        ("plot paper.json -o figure.jpg", 2, ".pdf, .svg or .png"),
        ("plot paper.json -o figure.svg --view shares", 2, "needs a family"),
    ],
)
def test_a_refusal_changes_no_file(run, line, code, message):
    Path("forged.json").write_text(json.dumps(example("paper") | {"payoff": ["5", "4", "3"]}))
    Path("notes.tex").write_text("mine")
    Path("used").mkdir()
    Path("used/README.txt").write_text("mine")
    for link in ("link.tex", "link.svg"):
        Path(link).hardlink_to("paper.json")
    before = listing()
    done = run(*line.split())
    assert (done.code, done.out) == (code, "")
    assert message in done.err
    assert listing() == before


def test_only_pictures_need_matplotlib(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    done = run("plot", "paper.json", "-o", "figure.pdf")
    assert done.code == 2
    assert "pip install matplotlib" in done.err
    assert run("proof", "paper.json", "-o", "proof.tex").code == 0
