"""Large tables and small commands, each beside the least that the job could cost."""

import compileall
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import exactnuc
from tests.benchmarks.measuring import heading, in_a_fresh_process, mebibytes, require, row, timed


def game_of(family, players):
    from tests.benchmarks.games import table

    values = table(family, players)
    return exactnuc.Game.from_values(values, order="binary"), values


def scanning():
    heading("family", "numpy.max, s", "verify, s", "ratio")
    for family in (1, 2, 4):
        game, values = game_of(family, 26)
        payoff = exactnuc.solve(game, check=False).payoff
        floor, _ = timed(values.max, 5)
        ours, result = timed(partial(exactnuc.verify, game, payoff, check=False), 5)
        require(result, "the solved payoff is refuted")
        row(family, f"{floor:.3f}", f"{ours:.3f}", f"{ours / floor:.1f}×")


def solve_mapped(path):
    peak, done = [0.0], threading.Event()

    def watch():
        while not done.wait(0.005):
            peak[0] = max(peak[0], mebibytes("RssAnon"))

    threading.Thread(target=watch).start()
    try:
        read, game = timed(partial(exactnuc.read_game, path, order="binary"), 1)
        solved, result = timed(partial(exactnuc.solve, game, check=False), 1)
        checked, valid = timed(partial(exactnuc.check, result.certificate), 1)
    finally:
        done.set()
    require(valid, "the checker rejects the certificate")
    return f"{read:.1f}", f"{solved:.1f}", f"{checked:.0f}", f"{peak[0]:.0f}"


def thirty_players():
    """Needs 8 GiB of temporary disk."""
    from numpy.lib.format import open_memmap

    from tests.benchmarks.games import table

    heading("family", "open, s", "solve, s", "checker, s", "peak MiB of memory")
    for family in (1, 6):
        with TemporaryDirectory() as folder:
            path = Path(folder, "game.npy")
            table(family, 30, out=open_memmap(path, "w+", "int64", (2**30 - 1,))).flush()
            row(family, *in_a_fresh_process(solve_mapped, path))


def checking():
    heading("players", "seconds", "ns for each coalition", "peak MiB")
    code = (
        "import sys; from exactnuc import check; from tests.benchmarks.measuring import *; "
        "seconds, answer = timed(lambda: check(sys.argv[1]), 1); "
        "require(answer, answer.message); print(seconds, mebibytes('VmHWM'))"
    )
    for players in (20, 22, 24, 26):
        with TemporaryDirectory() as folder:
            path = Path(folder, "proof.json")
            exactnuc.solve(game_of(1, players)[0], check=False).certificate.save(path)
            printed = subprocess.check_output([sys.executable, "-c", code, path])
        seconds, peak = map(float, printed.split())
        row(players, f"{seconds:.2f}", f"{seconds * 1e9 / 2**players:.0f}", f"{peak:.0f}")


def reading():
    import numpy as np

    heading("values", "numpy.loadtxt, s", "read_game, s", "ratio")
    for family, name, style in ((1, "integers", "%d"), (7, "15-digit decimals", "%.15g")):
        with TemporaryDirectory() as folder:
            path = Path(folder, "game.txt")
            np.savetxt(path, game_of(family, 22)[1], style)
            floor, _ = timed(partial(np.loadtxt, path))
            ours, _ = timed(partial(exactnuc.read_game, path, order="binary"))
        row(name, f"{floor:.2f}", f"{ours:.2f}", f"{ours / floor:.1f}×")


def starting():
    """Runs alternate, so that all see the same machine."""
    compileall.compile_dir(Path(exactnuc.__file__).parent, quiet=1)  # as installing a wheel does
    program = Path(sys.executable).with_name("exactnuc")
    commands = {'python -c "import numpy, flint"': [sys.executable, "-c", "import numpy, flint"]}
    for name, *arguments in (
        ("verify", "certificates/games/paper-example.json", "4,5,3"),
        ("solve", "certificates/games/paper-example.json"),
        ("check", "certificates/paper-example.json"),
        ("--help",),
    ):
        commands[f"exactnuc {name}"] = [program, name, *arguments]
    jobs = [partial(subprocess.check_output, command) for command in commands.values()]
    runs = [[timed(job, 1)[0] for job in jobs] for _ in range(25)]
    times = list(map(median, zip(*runs, strict=True)))
    heading("command", "seconds", "ratio")
    for label, seconds in zip(commands, times, strict=True):
        row(f"`{label}`", f"{seconds:.3f}", f"{seconds / times[0]:.1f}×")
