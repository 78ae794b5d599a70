"""From a command's arguments to the game and the library's options."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactnuc.cli.options import ProofOptions, ReadingOptions
from exactnuc.cli.output import say
from exactnuc.errors import InputError
from exactnuc.files import refuse_overwriting

if TYPE_CHECKING:
    from exactnuc.families import Family
    from exactnuc.games.game import Game


@dataclass(frozen=True)
class Job:
    """A game, the keywords for verify, solve or audit, the files read, and how they were read."""

    game: "Game | Family"
    options: dict[str, Any]
    inputs: tuple[Path, ...]
    read_as: str
    order: str | None

    def facts(self) -> dict[str, Any]:
        """The last keys of the JSON."""
        return {"checked": self.options["check"], "read_as": self.read_as}

    def say_how_read(self, saved: str | None = None) -> None:
        """The last lines of the plain output."""
        say()
        say(self.read_as, "dim")
        if saved:
            say(f"Saved the certificate as {saved}.", "dim")


def load_job(
    source: str,
    reading: ReadingOptions,
    concept: ProofOptions,
    output: str | None,
    payoff: str | None = None,
) -> Job:
    """Read the game, and refuse before any work an output that cannot or must not be written."""
    from exactnuc.formats.games import load_game

    refuse_shared_stdin(source, payoff, concept.excess_weights)
    loaded = load_game(source, **asdict(reading))
    options, weight_files = library_options(concept)
    inputs = (*loaded.inputs, *([Path(payoff)] if payoff else []), *weight_files)
    if output is not None:
        refuse_overwriting(output, inputs)
    return Job(loaded.game, options, inputs, loaded.summary, loaded.order)


def refuse_shared_stdin(*sources: str | None) -> None:
    if sources.count("-") > 1:
        raise InputError("only one input can come from standard input")


def library_options(concept: ProofOptions) -> tuple[dict[str, Any], tuple[Path, ...]]:
    """The keywords for verify, solve or audit, and the files read for them."""
    from exactnuc.formats.games import load_game

    if concept.excess_weights is None:
        return asdict(concept), ()
    try:
        weights = load_game(concept.excess_weights)
    except InputError as error:
        raise type(error)(
            f"--excess-weights: {error}\n--order and the other reading options apply only to "
            'the game. List weights as {"order": "size", "values": [...]}, or by coalition.'
        ) from error
    return asdict(concept) | {"excess_weights": weights.game}, weights.inputs
