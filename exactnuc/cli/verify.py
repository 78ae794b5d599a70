"""exactnuc verify"""

import click

from exactnuc.cli.loading import load_job, load_shares
from exactnuc.cli.options import (
    Command,
    PayoffOptions,
    ProofOptions,
    ReadingOptions,
    output_options,
    payoff_options,
    proof_options,
    reading_options,
)


@click.command("verify", cls=Command)
@click.argument("game")
@click.argument("payoff")
@proof_options
@reading_options
@payoff_options
@output_options
def command(
    game: str,
    payoff: str,
    options: ProofOptions,
    reading: ReadingOptions,
    payoff_reading: PayoffOptions,
    output: str | None,
    as_json: bool,
) -> int:
    """Prove or refute that a payoff is the nucleolus.

    GAME and PAYOFF are files, - for standard input, or typed inline. The payoff is judged exactly
    as given; for rounded numbers use audit. Exits 0 if proved and 1 if refuted.

    \b
    Example:
      exactnuc verify 1,1,1,7,4,5,12 4,5,3 --order size -o proof.json
    """
    from exactnuc.cli.json_output import payoff_json
    from exactnuc.games.game import Game
    from exactnuc.jobs.nucleolus import verify

    job = load_job(game, reading, options, output, payoff)
    subject = job.game
    if not isinstance(subject, Game):
        from exactnuc.cli.families import finish_family, formula_from_argument

        payoff_reading.refuse("does not apply to a family, whose payoff is a formula")
        judged = verify(subject, formula_from_argument(payoff), **job.options)
        return finish_family(job, judged, output, as_json)
    job, shares = load_shares(job, subject, payoff, payoff_reading)
    result = verify(subject, shares, **job.options)
    if as_json:
        return job.finish(result, payoff_json(result.claim), output)
    view = result.view()
    if not result:
        from exactnuc.jobs.audit.judging import hints_on_refutation

        view = view.with_notes(hints_on_refutation(result, shares))
    return job.finish(result, view, output)
