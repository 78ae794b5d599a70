"""From a command's arguments to the game and the concept."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError, warn
from exactnuc.base.files import refuse_overwriting
from exactnuc.cli.options import PayoffOptions, ProofOptions, ReadingOptions
from exactnuc.cli.output import exit_code, print_json, say, show, warnings_json

if TYPE_CHECKING:
    from exactnuc.base.document import Document
    from exactnuc.claims.claim import Json
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.family import Family
    from exactnuc.jobs.core import CoreResult
    from exactnuc.jobs.result import Result

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".md", ".tex")


@dataclass(frozen=True)
class Job:
    """A game as it was read, and what to prove of it.

    Attributes:
        options: The keywords that the public jobs share, from `pre` to `check`.
        inputs: The files that were read.
        read_as: The line that says how.
        order: That of the values, if they were a list that has one.
    """

    game: "Game | Family"
    options: dict[str, Any]
    inputs: tuple[Path, ...]
    read_as: str
    order: str | None

    def facts(self) -> dict[str, object]:
        """The last keys of the JSON."""
        return {"checked": self.options["check"], "read_as": self.read_as} | warnings_json()

    def say_how_read(self, saved: str | None = None) -> None:
        """The last lines of the plain output."""
        say()
        say(self.read_as, "dim")
        if saved:
            say(f"Saved the certificate as {saved}.", "dim")

    def finish(
        self, result: "Result | CoreResult", shown: "Document | Json", output: str | None
    ) -> int:
        """Save a result's certificate, print its view or its JSON, and give its exit code."""
        if output is not None:
            result.certificate.save(output)
        if isinstance(shown, dict):
            print_json(shown | self.facts())
        else:
            show(shown)
            self.say_how_read(output)
        return exit_code(None if result.verdict == "undecided" else bool(result))


def load_job(
    source: str,
    reading: ReadingOptions,
    options: ProofOptions,
    output: str | None,
    payoff: str | None = None,
) -> Job:
    """Read the game, and refuse before any work an output that cannot or must not be written."""
    from exactnuc.formats.games import load_game

    refuse_shared_stdin(source, payoff, options.excess_weights)
    loaded = load_game(source, **asdict(reading))
    weights, weight_files = load_weights(options.excess_weights)
    inputs = (*loaded.inputs, *([Path(payoff)] if payoff else []), *weight_files)
    if output is not None:
        refuse_overwriting(output, inputs)
        _warn_if_named_as_table(output)
    keywords = asdict(options) | {"excess_weights": weights}
    return Job(loaded.game, keywords, inputs, loaded.summary, loaded.order)


def _warn_if_named_as_table(output: str) -> None:
    if Path(output).suffix.lower() in _TABLE_SUFFIXES:
        warn(
            f"-o writes a JSON certificate, whatever {output} is called. For a table of "
            "the shares, use --table FILE with solve, audit or compare."
        )


def load_shares(
    job: Job, game: "Game", source: str, reading: PayoffOptions
) -> tuple[Job, tuple[str, ...]]:
    """The job, which then also says how the payoff was read, and the shares as printed."""
    from exactnuc.formats.payoffs import load_payoff

    payoff = load_payoff(source, game.players, total=game.grand_value, **asdict(reading))
    return replace(job, read_as=f"{job.read_as} {payoff.summary}".rstrip()), payoff.shares


def refuse_shared_stdin(*sources: str | None) -> None:
    if sources.count("-") > 1:
        raise InputError("only one input can come from standard input")


def load_weights(source: str | None) -> tuple["Game | Family | None", tuple[Path, ...]]:
    """The game of --excess-weights, and the files read for it."""
    if source is None:
        return None, ()
    from exactnuc.formats.games import load_game

    try:
        weights = load_game(source, heeds_name=False)
    except InputError as error:
        raise type(error)(
            f"--excess-weights: {error}\n--order and the other reading options apply only to "
            'the game. List weights as {"order": "size", "values": [...]}, or by coalition.'
        ) from error
    return weights.game, weights.inputs
