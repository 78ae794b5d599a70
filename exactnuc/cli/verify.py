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
    from exactnuc.cli.results import finish
    from exactnuc.games.constraints import by_player
    from exactnuc.games.game import Game
    from exactnuc.jobs.result import result_of
    from exactnuc.solver.problem import Problem
    from exactnuc.solver.verification import prove_or_refute

    job = load_job(game, reading, options, output, payoff)
    if not isinstance(job.game, Game):
        from exactnuc.cli.families import finish_family, formula_from_argument
        from exactnuc.jobs.families.jobs import verify_family

        payoff_reading.refuse("does not apply to a family, whose payoff is a formula")
        formula = formula_from_argument(payoff)
        judged = verify_family(job.game, job.concept, formula, job.algorithm, job.check)
        return finish_family(job, judged, output, as_json)

    one = job.game
    job, shares = load_shares(job, one, payoff, payoff_reading)
    exact = by_player(shares, one.players, "the payoff")
    problem = Problem(one, job.concept)
    result = result_of(prove_or_refute(problem, exact, job.algorithm), job.check)
    notes = []
    if not result:
        from exactnuc.jobs.audit.judging import fails_only_by_rounding
        from exactnuc.solver.no_imputation import no_imputation_message

        if problem.lacks_imputation:
            notes.append(f"Note: {no_imputation_message(problem)}.")
        elif not as_json and fails_only_by_rounding(one, job.concept, shares):
            notes.append(
                f"These decimals differ from the {result.concept} only by rounding. "
                "Use 'exactnuc audit' to allow for that."
            )
    return finish(job, result, output, as_json, notes)
