"""Every proof compiles, and nothing runs off the page."""

import random
import re
import shutil
import subprocess

import pytest

from exactnuc import Game, compare, solve
from exactnuc.report import proof_text, write_table
from tests.report.examples import BUILDERS, example

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")
BEGIN, END = r"\begin{document}", r"\end{document}"


def compile_cleanly(source, folder):
    (folder / "main.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main"]
    done = subprocess.run(command, cwd=folder, capture_output=True)
    log = (folder / "main.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert re.findall(r"Overfull.*\n.*|Missing character.*|.*Font Warning.*", log) == []
    return log


def in_one_paper(fragments, folder, options):
    for number, fragment in enumerate(fragments):
        (folder / f"part{number}.tex").write_text(fragment, encoding="ascii")
    inputs = "\n".join(rf"\input{{part{number}}}" for number in range(len(fragments)))
    compile_cleanly(rf"\documentclass[{options}]{{article}}{BEGIN}{inputs}{END}", folder)


@needs_pdflatex
@pytest.mark.parametrize("name", ["awkward", "six", "college"])
def test_a_proof_compiles_as_it_is_with_outline_fonts(name, tmp_path):
    log = compile_cleanly(proof_text(example(name)), tmp_path)
    assert set(re.findall(r"\.(pfb|\d*pk)>", log.replace("\n", ""))) == {"pfb"}


@needs_pdflatex
def test_every_kind_of_proof_fits_its_page(tmp_path):
    parts = [proof_text(example(name)).replace(END, "").split(BEGIN) for name in BUILDERS]
    compile_cleanly(parts[0][0] + BEGIN + "\\clearpage".join(p[1] for p in parts) + END, tmp_path)


@needs_pdflatex
def test_every_fragment_fits_a_bare_article(tmp_path):
    in_one_paper([proof_text(example(name), fragment=True) for name in BUILDERS], tmp_path, "12pt")


@needs_pdflatex
def test_any_name_and_any_length_of_number_fits(tmp_path):
    draw = random.Random(1)
    alphabets = [range(128), range(0xA0, 0x250), range(0x300, 0x3000), range(0x1F600, 0x1F640)]
    alphabets += [b"W", b"m%", b"-'`,! ?", b"\\^~_{} "]
    fragments = []
    for digits in range(1, 49, 2):
        names = [
            "".join(map(chr, draw.choices(alphabet, k=draw.choice([9, 30, 120]))))
            for alphabet in draw.sample(alphabets, 3)
        ]
        claims = [draw.randrange(10**digits) + 1 for _ in names]
        game = Game.bankruptcy(f"{sum(claims)}/7", claims, players=names)
        fragments.append(proof_text(solve(game), fragment=True))
    in_one_paper(fragments, tmp_path, "10pt")


@needs_pdflatex
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is absent")
def test_names_reach_the_page_as_text(tmp_path):
    parts = [proof_text(example(name), fragment=True) for name in ("awkward", "foreign", "markup")]
    in_one_paper(parts, tmp_path, "10pt")
    command = ["pdftotext", "-layout", "main.pdf", "-"]
    page = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    for name in ["R&D_50%", " #2", r"\input{x}", "[Moskva]", "[BeiJing :rocket:]", "[1]--\\x0a"]:
        assert name in page
    assert page.count("transliterated") == 1


def test_a_fragment_has_no_preamble_and_no_proof_loads_a_package():
    assert "documentclass" not in proof_text(example("paper"), fragment=True)
    assert "usepackage" not in proof_text(example("paper"))
    assert r"Malm\"{o} \#2" in proof_text(example("awkward"))


@needs_pdflatex
def test_a_wide_table_of_shares_stays_a_table(tmp_path):
    game = Game.airport([1234567, 2345678, 3456789], players=["Long name " * 3, "B", "C"])
    payoffs = {f"payoff {k}": [1234567.25 + k, "4e-16", 1e30] for k in range(6)}
    write_table(compare(game, payoffs), tmp_path / "table.tex")
    source = (tmp_path / "table.tex").read_text()
    assert r"\emph" not in source and r"\allowbreak" not in source
    assert all(source.count(f"{{{name}}}") == 1 for name in payoffs)
    assert r"4 \cdot 10^{-16}" in " ".join(source.split()) and not re.search(r"\de[-+]", source)
    in_one_paper([source], tmp_path, "12pt")
