"""The gallery is in step with its source, and a standalone checker accepts all of it."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from certificates.build import build, gallery_entries, readme
from exactnuc import checker, read_game
from exactnuc.games.description import describe
from exactnuc.games.parametric.description import describe_family
from exactnuc.games.parametric.family import Family

GALLERY = Path(__file__).parents[1] / "certificates"
ENTRIES = {entry["name"]: entry for entry in gallery_entries()}
CERTIFICATES = sorted(path.name for path in GALLERY.glob("*.json"))


def loaded(name, folder=GALLERY):
    return json.loads((folder / f"{name}.json").read_text())


def test_the_gallery_has_just_the_games_of_its_source():
    assert {path.stem for path in (GALLERY / "games").iterdir()} == set(ENTRIES)
    assert {Path(name).stem for name in CERTIFICATES} == {*ENTRIES, "lemaire-printed"}
    assert (GALLERY / "README.md").read_text() == readme()


@pytest.mark.parametrize("name", ENTRIES)
def test_each_certificate_proves_the_answer_in_the_source(name):
    assert loaded(f"games/{name}") == ENTRIES[name]["game"]
    game, certificate = read_game(GALLERY / "games" / f"{name}.json"), loaded(name)
    assert certificate["game"] == (describe_family if isinstance(game, Family) else describe)(game)
    assert (certificate["verdict"], certificate["concept"]) == ("proved", "nucleolus")
    assert certificate.get("payoff") == ENTRIES[name].get("nucleolus")


def test_lemaires_printed_answer_is_refuted():
    certificate = loaded("lemaire-printed")
    assert certificate["game"] == loaded("lemaire")["game"]
    assert certificate["verdict"] == "refuted"
    assert certificate["payoff"] == ["105375/2", "49875/2", "12375"]


@pytest.mark.parametrize(
    ("estate", "shares"),
    [(100, ["100/3"] * 3), (200, [50, 75, 75]), (300, [50, 100, 150]), (600, [100, 200, 300])],
)
def test_the_family_gives_the_talmuds_divisions(estate, shares):
    formulas = [
        piece["payoff"]
        for piece in loaded("talmud-family")["pieces"]
        if min(ends := [Fraction(end) for (end,) in piece["corners"]]) <= estate <= max(ends)
    ]
    found = {tuple(Fraction(a) + Fraction(b) * estate for a, b in terms) for terms in formulas}
    assert found == {tuple(map(Fraction, shares))}


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_standalone_copy_of_the_checker_accepts_it(name, tmp_path):
    shutil.copytree(Path(checker.__file__).parent, tmp_path / "checker")
    command = [sys.executable, "-S", "-E", "-m", "checker", GALLERY / name]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "nucleolus" in run.stdout


def test_building_gives_the_same_claims(tmp_path):
    build(tmp_path)
    assert sorted(path.name for path in tmp_path.glob("*.json")) == CERTIFICATES
    for name in (Path(file).stem for file in CERTIFICATES):
        # Not the steps: another version of HiGHS may propose other coalitions.
        for key in ("game", "concept", "payoff", "verdict"):
            assert loaded(name, tmp_path).get(key) == loaded(name).get(key)
