"""Whole runs of coqc, against the paper's example, which is all fixed cost."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

from exactnuc import Game, solve
from exactnuc.report import write_proof
from tests.benchmarks.games import table
from tests.benchmarks.measuring import heading, require, row, timed

GALLERY = Path(__file__).parents[2] / "certificates"


def certificates():
    yield "the paper's example", GALLERY / "paper-example.json"
    yield "the Electoral College", GALLERY / "electoral-college.json"
    yield "the IMF", GALLERY / "imf.json"
    for players, family in [(14, 1), (14, 7), (16, 1)]:
        game = Game.from_values(table(family, players), order="binary")
        yield f"a table of {players} players, family {family}", solve(game)


def compiling():
    heading("certificate", "file, KiB", "coqc, s", "times the first")
    times = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.v")
        coqc = partial(subprocess.run, ["coqc", file], capture_output=True, text=True)
        for name, certificate in certificates():
            write_proof(certificate, file)
            seconds, done = timed(coqc, repeats=2)
            require(done.stdout == "Closed under the global context\n", f"Coq rejects {name}")
            times.append(seconds)
            row(name, file.stat().st_size >> 10, f"{seconds:.1f}", f"{seconds / times[0]:.1f}×")
