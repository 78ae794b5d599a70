"""exactnuc stress"""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import rational_texts
from exactnuc.cli.options import Command, json_option, order_option, pre_option
from exactnuc.cli.output import NO, YES, print_json, say, say_verdict

if TYPE_CHECKING:
    from exactnuc.testing import StressReport


@click.command("stress", cls=Command)
@click.argument("solver", nargs=-1, required=True, metavar="-- COMMAND...")
@click.option("--games", type=int, metavar="K", help="How many games to run; 100 by default.")
@click.option("--max-players", type=int, metavar="N", help="From 2 to 14; 6 by default.")
@click.option("--seed", type=int, metavar="S", help="The seed of generated games; 0 by default.")
@pre_option
@order_option
@click.option(
    "--relative-tolerance",
    metavar="T",
    help="The error allowed, as a part of the largest share; 1e-6 by default.",
)
@click.option("--timeout", type=float, metavar="SECONDS", help="For each game; 30 by default.")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    default=".",
    help="Where to make the new folder that holds a failure; here by default.",
)
@json_option
def command(solver: tuple[str, ...], output: str, as_json: bool, **options: Any) -> int:
    """Test a solver in any language on awkward games.

    COMMAND is run once for each game, with no shell. It gets the 2^n - 1 values of a profit game on
    standard input, one plain decimal a line, in binary order unless --order is given. It prints the
    n shares. A failure is shrunk to a small game and saved as a bug report. Ctrl-C reports and
    saves what has been found so far.

    \b
    Example:
      exactnuc stress --games 50 --order size -- Rscript solver.R
    """
    from exactnuc.testing import stress
    from exactnuc.testing.reports import StressInterrupt

    _require_writable(Path(output))
    given = {name: value for name, value in options.items() if value is not None}
    try:
        report = stress(solver, **given)
    except StressInterrupt as interrupt:
        _finish(interrupt.report, output, as_json)
        raise
    _finish(report, output, as_json)
    return YES if report else NO


def _finish(report: "StressReport", output: str, as_json: bool) -> None:
    if not as_json:
        verdict, *lines = str(report).split("\n")
        say_verdict(verdict, bool(report))
        for line in lines:
            say(line)
    folder = report.failure.save(output) if report.failure else None
    if as_json:
        print_json(_document(report, folder))
    elif folder:
        say()
        say(f"Saved the bug report and its evidence in {folder}.")


def _require_writable(folder: Path) -> None:
    """Find out before the run, not after it."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(
            f"cannot save a failure in {folder}: {nearest} is not a writable folder; "
            "choose one with -o"
        )


def _document(report: "StressReport", folder: Path | None) -> dict[str, object]:
    from exactnuc.games.description import describe

    document: dict[str, object] = {
        "verdict": "failed" if report.failure else "passed" if report else "interrupted",
        "interrupted": report.interrupted,
        "counts": report.counts,
        "trials": [vars(trial) for trial in report.trials],
        "failure": None,
    }
    if failure := report.failure:
        document["failure"] = {
            "outcome": failure.outcome,
            "detail": failure.detail,
            "origin": failure.origin,
            "game": describe(failure.game),
            "payoff": failure.payoff and rational_texts(failure.payoff),
            "exact": rational_texts(failure.proof.payoff),
            "folder": str(folder),
        }
    return document
