"""exactnuc solve"""

import click

from exactnuc.cli.loading import load_job
from exactnuc.cli.options import (
    Command,
    ProofOptions,
    ReadingOptions,
    output_options,
    proof_options,
    reading_options,
)
from exactnuc.cli.output import number_text
from exactnuc.errors import LimitError
from exactnuc.exact.rationals import rational_text


@click.command("solve", cls=Command)
@click.argument("game")
@proof_options
@reading_options
@output_options
def command(
    game: str, options: ProofOptions, reading: ReadingOptions, output: str | None, as_json: bool
) -> int:
    """Find the exact nucleolus, and prove it.

    GAME is a file, - for standard input, or typed inline. For a family of games the answer is a
    piecewise-linear formula.

    \b
    Example:
      exactnuc solve "[12; 4,4,4,2,2,1]"
    """
    from exactnuc.cli.results import finish
    from exactnuc.games.game import Game
    from exactnuc.problem import Problem
    from exactnuc.results import result_of
    from exactnuc.solver import find_nucleolus

    job = load_job(game, reading, options, output)
    if not isinstance(job.game, Game):
        from exactnuc.cli.families import finish_family
        from exactnuc.families.jobs import solve_family

        found = solve_family(job.game, job.concept, job.algorithm, job.check)
        return finish_family(job, found, output, as_json)
    result = result_of(find_nucleolus(Problem(job.game, job.concept), job.algorithm), job.check)
    try:
        value = result.least_core_value
    except LimitError as limit:
        note = f"The least-core value is not known: it needs the prenucleolus, for which {limit}."
        return finish(job, result, output, as_json, [note], {"least_core_value": None})
    if value is None:
        return finish(job, result, output, as_json, [], {"least_core_value": None})
    core = "empty" if value > 0 else "not empty"
    is_plain = not (job.game.constraints or job.concept.weights)
    start = "The" if is_plain else "With no weights or constraints, the"
    note = f"{start} least-core value is {number_text(value)}, so the core is {core}."
    return finish(job, result, output, as_json, [note], {"least_core_value": rational_text(value)})
