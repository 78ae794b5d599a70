"""exactnuc core"""

import click

from exactnuc.cli.loading import load_job, load_shares
from exactnuc.cli.options import (
    Command,
    PayoffOptions,
    ProofOptions,
    ReadingOptions,
    check_option,
    error_option,
    output_options,
    payoff_options,
    reading_options,
)


@click.command("core", cls=Command)
@click.argument("game")
@click.argument("payoff", required=False)
@error_option
@check_option
@reading_options
@payoff_options
@output_options
def command(
    game: str,
    payoff: str | None,
    error: str | None,
    no_check: bool,
    reading: ReadingOptions,
    payoff_reading: PayoffOptions,
    output: str | None,
    as_json: bool,
) -> int:
    """Prove whether the core is empty, or holds a payoff.

    Alone, it also proves the least-core value, and exits 0 if the core is non-empty and 1 if it
    is empty. PAYOFF is judged exactly as given: 0 if inside, and 1 if outside. A game's
    constraints are left out.

    With --error, a verdict on the game holds for every game within the error, or else it is
    undecided, and exits 4. For a PAYOFF it also says whether the miss is within the error.

    \b
    Example:
      exactnuc core "[2; 1,1,1]"
    """
    from exactnuc.cli.json_output import core_json
    from exactnuc.jobs.arguments import require_one_game
    from exactnuc.jobs.core import core

    if payoff is None:
        payoff_reading.refuse("needs a PAYOFF")
    options = ProofOptions(False, False, None, None, not no_check)
    job = load_job(game, reading, options, output, payoff)
    single = require_one_game(job.game, "core")
    shares = None
    if payoff is not None:
        job, shares = load_shares(job, single, payoff, payoff_reading)
    result = core(single, shares, error=error, check=options.check)
    return job.finish(result, core_json(result) if as_json else result.view(), output)
