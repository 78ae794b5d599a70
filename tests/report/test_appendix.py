"""Several certificates in one written proof, and in one bundle."""

import re
import shlex
import subprocess
import sys

import pytest

from exactnuc import Game, InputError, compare, core, solve
from exactnuc.report import proof_text, write_bundle
from tests.display.test_latex import compile_cleanly, needs_pdflatex
from tests.report.examples import example

MIXED = ["paper", "cost", "pre", "constrained", "constrained-cost", "per-capita", "refuted"]
MIXED += ["balanced", "balanced", "talmud", "formula", "cases-cost", "alone"]


def appendix(names, markup="md"):
    return proof_text(list(map(example, names)), markup=markup)


def test_what_is_shared_is_stated_once():
    text = appendix(MIXED)
    for phrase in [
        "Its list is",
        "We use Kohlberg",
        "**Lemma.**",
        "On the nucleolus of a",
        "We cut",
    ]:
        assert text.count(phrase) == 1, phrase
    assert re.findall(r"\*\*Proposition (\d+)", text) == [str(k + 1) for k in range(len(MIXED))]
    assert text.count("∎") == len(MIXED) + 1 and text.count("SHA-256") == len(MIXED)


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("cost", "game of costs"),
        ("pre", "The prenucleolus is"),
        ("per-capita", "divided by"),
        ("constrained", "normal"),
    ],
)
def test_a_variant_is_defined_only_if_it_is_used(name, phrase):
    assert phrase in appendix(["paper", name]).split("## 1.")[0]
    assert phrase not in appendix(["paper", "flat"])


def test_refutations_need_no_lemma():
    text = appendix(["refuted", "unbalanced"])
    assert "Kohlberg" not in text and "Its list is" in text


def test_a_list_of_one_is_a_plain_proof():
    assert appendix(["paper"]) == proof_text(example("paper"), markup="md")
    with pytest.raises(InputError, match="empty"):
        proof_text([])


@needs_pdflatex
def test_an_appendix_compiles(tmp_path):
    compile_cleanly(appendix(MIXED, "tex"), tmp_path)


def test_a_bundle_holds_values_files_of_one_name(tmp_path):
    write_bundle(
        [example("values-file"), example("values-file-refuted"), example("paper")], tmp_path
    )
    line = re.search("python3 (.*)", (tmp_path / "README.txt").read_text())[1]
    command = [sys.executable, "-S", "-E", *shlex.split(line)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout.count(": valid.") == 3
    assert "claim-3/certificate.json" in (tmp_path / "proof.tex").read_text()


def test_one_invalid_certificate_stops_all(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example("paper").save("good.json")
    example("cost").save("other.json")
    (tmp_path / "bad.json").write_text(example("paper").text().replace('"-3"', '"-4"'))
    done = run("proof", "good.json", "bad.json", "-o", "a.md", "--bundle", "sup")
    assert done.code == 1 and "bad.json" in done.err and len(list(tmp_path.iterdir())) == 3
    assert run("proof", "good.json", "other.json", "-o", "a.md").code == 0
    assert "`other.json` has" in (tmp_path / "a.md").read_text(encoding="utf-8")


def test_a_comparison_states_its_game_and_the_core_once():
    game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
    certificates = list(compare(game, {"equal": [4, 4, 4]}).files().values())
    text = proof_text([*certificates, core(game)], markup="md")
    for phrase in ["The players are", "The core is the set", "The least-core value (Maschler"]:
        assert text.count(phrase) == 1, phrase
    assert text.count("The game is that of section 1.") == len(certificates)


def test_large_tables_that_read_alike_are_still_different_games():
    games = [Game.from_function(lambda members, k=k: len(members) ** k, 7) for k in (2, 3)]
    assert "that of section" not in proof_text(list(map(solve, games)), markup="md")
