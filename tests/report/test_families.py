"""A family's proposition, its symbols, its length, and its plot."""

import re
from pathlib import Path

import pytest

from exactnuc import Certificate, Family, solve
from exactnuc.claims.family import FamilyClaim
from exactnuc.report import proof_text
from exactnuc.report.proofs.symbols import symbols_for
from tests.checker.forging import step
from tests.checker.test_cases import on_unit_interval
from tests.display.test_latex import compile_cleanly, needs_pdflatex
from tests.report.examples import GAMES, example, family

SAMPLES = sorted(Path(__file__).parents[1].glob("checker/samples/*/family*.json"))


def markdown(evidence, **options):
    return proof_text(evidence, markup="md", **options)


@needs_pdflatex
def test_the_gallerys_bankruptcy_proof_fits_12_pages(tmp_path):
    source = proof_text(GAMES.parent / "bankruptcy-family.json", full=True)
    pages = re.search(r"\((\d+) pages", compile_cleanly(source, tmp_path))
    assert int(pages[1]) <= 12


def test_the_proposition_is_the_merged_formula():
    text = markdown(example("cases"))
    assert r"$0 \le c_{1} \le c_{2} \le c_{3}$ and $0 \le E \le c_{1} + c_{2} + c_{3}$" in text
    rows = re.findall(r"^\| \d \| .*", text, re.M)
    assert len(rows) == 5 and rows[0] == r"| 1 | $E \le 3c_{1}/2$ | $(E/3, E/3, E/3)$ |"
    assert r"$c_{1}/2 + c_{2} \le E \le c_{1}/2 + c_{3}$ | $(c_{1}/2, c_{2}/2, E" in rows[2]


def test_every_term_that_wins_somewhere_is_shown():
    first = markdown(example("cases")).split("## Case 1")[1].split("## Case 2")[0]
    # With E <= 3c_1/2, the pair {2, 3} is worth 0 at some points and E - c_1 at others.
    assert r"2,3\rbrace$ | $0$ |" in first
    assert r"2,3\rbrace$ | $E - c_{1}$ | $E/3 - c_{1}$ |" in first


@pytest.mark.parametrize(
    ("names", "symbols"),
    [
        (["c_1", "c2", "α", "epsilon", "Omega_n"], r"c_{1} c_{2} \alpha \varepsilon \Omega_{n}"),
        (["estate", "α", "alpha", "t_1", "a$b"], r"\mathit{estate} \alpha t_{2} t_{1} t_{3}"),
        (["я"], "t"),
    ],
)
def test_symbols(names, symbols):
    assert [each.strip("@") for each in symbols_for(names)] == symbols.split()


def test_our_letters_give_way():
    text = markdown(example("cases-cost"))
    assert "has the cost $C(S)$" in text and "c(" not in text and "@" not in text
    assert "A payoff $X$" in text and r"$0 \le c_{1} \le c_{2} \le x$" in text
    text = markdown(solve(family([0, 0, "epsilon"], parameters={"epsilon": [0, 1]})))
    assert r"$\eta_{1} = -\varepsilon/2$" in text and r"\varepsilon_" not in text


def test_many_pieces_give_one_worked_piece_unless_all_are_asked_for(run, tmp_path):
    certificate = example("many-pieces")
    count, short = len(certificate["pieces"]), markdown(certificate)
    assert short.count("## Piece") == 1 and f"each of the {count - 1} pieces that are not" in short
    assert "Every line of this proof" not in short
    certificate.save(tmp_path / "many.json")
    assert run("proof", tmp_path / "many.json", "--full", "-o", tmp_path / "all.md").code == 0
    whole = (tmp_path / "all.md").read_text(encoding="utf-8")
    assert whole.count("## Piece") == count and "Every line of this proof" in whole


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_every_sample_is_written_with_all_its_pieces(path):
    certificate = Certificate.load(path)
    count = sum(len(part.get("pieces", ())) for part in certificate.get("cases", [certificate]))
    assert len(re.findall("## (Piece|Case)", markdown(path))) == count


def test_cases_in_one_parameter_from_another_prover():
    steps = [step(["-1", "0"], [[1], [2], [3]], "1 1 1")]
    certificate = on_unit_interval([["0", "0"]] * 6 + [["3", "0"]], [["1", "0"]] * 3, steps)
    assert "the nucleolus is $x = (1, 1, 1)$" in markdown(certificate)
    assert FamilyClaim.read(certificate).stretches() == [(0, 1, (True, True), ((1, 0),) * 3)]


def test_equal_players_are_labelled_together():
    pytest.importorskip("matplotlib")
    from exactnuc.report.pictures.shares import draw_shares

    claims = {"A": 100, "B": 200, "C": 300, "D": 200}
    result = solve(Family.bankruptcy("t", claims, parameters={"t": [0, 800]}))
    legend = draw_shares(result.claim).axes[0].get_legend()
    assert [text.get_text().strip() for text in legend.get_texts()] == ["A", "B = D", "C"]
