"""exactnuc solve"""

from fractions import Fraction
from typing import TYPE_CHECKING

import click

from exactnuc.base.errors import LimitError
from exactnuc.cli.loading import load_job
from exactnuc.cli.options import (
    Command,
    ProofOptions,
    ReadingOptions,
    output_options,
    proof_options,
    reading_options,
)
from exactnuc.cli.shares import ShareOptions, bill_json, share_options

if TYPE_CHECKING:
    from exactnuc.claims.nucleolus import NucleolusClaim
    from exactnuc.jobs.result import Result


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
    from exactnuc.cli.results import finish, optional_text
    from exactnuc.games.game import Game
    from exactnuc.solver.nucleolus import find_nucleolus
    from exactnuc.solver.problem import Problem

    job = load_job(game, reading, options, output)
    if not isinstance(job.game, Game):
        from exactnuc.cli.families import finish_family
        from exactnuc.jobs.families.jobs import solve_family

        sharing.refuse("needs one game, not a family of games")
        found = solve_family(job.game, job.concept, job.algorithm, job.check)
        return finish_family(job, found, output, as_json)
    sharing.refuse_early(job.inputs, output)
    claim = find_nucleolus(Problem(job.game, job.concept), job.algorithm)
    result, value, notes = _with_least_core(claim, job.check)
    bill = None if sharing.places is None else result.rounded(sharing.places)
    table = (bill or result).share_table()
    sharing.save(table)
    facts = {"least_core_value": optional_text(value)} | bill_json(bill)
    code = finish(
        job, result, output, as_json, notes + (bill.notes() if bill else []), facts, table
    )
    if not as_json:
        sharing.say_saved()
    return code


def _with_least_core(
    claim: "NucleolusClaim", check: bool
) -> tuple["Result", Fraction | None, list[str]]:
    """The result, the least-core value if it is known, and what there is to say of that."""
    from exactnuc.display.notation import Notation
    from exactnuc.jobs.result import result_of, result_with_least_core
    from exactnuc.solver.core import least_core_from

    try:
        least_core = least_core_from(claim)
    except LimitError as limit:
        note = f"The least-core value is not known: it needs the prenucleolus, for which {limit}."
        return result_of(claim, check), None, [note]
    result = result_with_least_core(claim, least_core, check)
    if least_core.excess is None:
        return result, None, []
    value = Notation.of(claim.game).in_full(least_core.excess)
    core = "not empty" if least_core.in_core else "empty"
    is_plain = not (claim.game.constraints or claim.concept.weights)
    start = "The" if is_plain else "With no weights or constraints, the"
    return (
        result,
        least_core.excess,
        [f"{start} least-core value is {value}, so the core is {core}."],
    )
