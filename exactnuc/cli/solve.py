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
from exactnuc.cli.shares import ShareOptions, share_options


@click.command("solve", cls=Command)
@click.argument("game")
@proof_options
@reading_options
@share_options
@output_options
def command(
    game: str,
    options: ProofOptions,
    reading: ReadingOptions,
    sharing: ShareOptions,
    output: str | None,
    as_json: bool,
) -> int:
    """Find the exact nucleolus, and prove it.

    GAME is a file, - for standard input, or typed inline. For a family of games the answer is a
    piecewise-linear formula.

    \b
    Example:
      exactnuc solve "[12; 4,4,4,2,2,1]"
      exactnuc solve 60,60,100 --cost --round 2 --table bill.xlsx
    """
    from exactnuc.cli.json_output import bill_json, optional_text, payoff_json
    from exactnuc.games.game import Game
    from exactnuc.jobs.nucleolus import solve, solve_with_least_core

    job = load_job(game, reading, options, output)
    if not isinstance(job.game, Game):
        from exactnuc.cli.families import finish_family

        sharing.refuse("needs one game, not a family of games")
        return finish_family(job, solve(job.game, **job.options), output, as_json)
    sharing.refuse_early(job.inputs, output)
    result, least_core_value, notes = solve_with_least_core(job.game, **job.options)
    bill = None if sharing.places is None else result.rounded(sharing.places)
    sharing.save((bill or result).share_table())
    if as_json:
        facts = {"least_core_value": optional_text(least_core_value)} | bill_json(bill)
        return job.finish(result, payoff_json(result.claim) | facts, output)
    view = result.view(bill).with_notes([*notes, *(bill.notes() if bill else [])])
    code = job.finish(result, view, output)
    sharing.say_saved()
    return code
