"""exactnuc solve"""

import click

from exactnuc.cli.loading import load_job
from exactnuc.cli.options import (
    Command,
    ProofOptions,
    ReadingOptions,
    concept_options,
    output_options,
    reading_options,
)
from exactnuc.cli.output import number_text
from exactnuc.cli.results import finish, finish_family
from exactnuc.exact.rationals import rational_text


@click.command("solve", cls=Command)
@click.argument("game")
@concept_options
@reading_options
@output_options
def command(
    game: str, concept: ProofOptions, reading: ReadingOptions, output: str | None, as_json: bool
) -> int:
    """Find the exact nucleolus, and prove it.

    GAME is a file, - for standard input, or typed inline. For a family of games the answer is a
    piecewise-linear formula.

    \b
    Example:
      exactnuc solve "[12; 4,4,4,2,2,1]"
    """
    from exactnuc.api import solve
    from exactnuc.games.game import Game

    job = load_job(game, reading, concept, output)
    if not isinstance(job.game, Game):
        return finish_family(job, solve(job.game, **job.options), output, as_json)
    result = solve(job.game, **job.options)
    if (value := result.least_core_value) is None:
        return finish(job, result, output, as_json, [], {"least_core_value": None})
    core = "empty" if value > 0 else "not empty"
    is_plain = not (job.game.constraints or concept.per_capita or concept.excess_weights)
    start = "The" if is_plain else "With no weights or constraints, the"
    note = f"{start} least-core value is {number_text(value)}, so the core is {core}."
    return finish(job, result, output, as_json, [note], {"least_core_value": rational_text(value)})
