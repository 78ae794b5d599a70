"""exactnuc audit"""

from dataclasses import replace

import click

from exactnuc.base.files import refuse_overwriting
from exactnuc.cli.loading import load_job, load_shares
from exactnuc.cli.options import (
    Command,
    PayoffOptions,
    ProofOptions,
    ReadingOptions,
    json_option,
    payoff_options,
    proof_options,
    reading_options,
)
from exactnuc.cli.output import NO, YES, print_json, say, show
from exactnuc.cli.shares import ShareOptions, share_options


@click.command("audit", cls=Command)
@click.argument("game")
@click.argument("payoff", required=False)
@click.option(
    "--tolerance",
    metavar="T",
    help="The absolute error allowed in each share. By default, what the digits justify.",
)
@click.option(
    "--floats",
    is_flag=True,
    help="The shares are a solver's floats: allow 1e-6 of the largest, whatever their digits.",
)
@proof_options
@reading_options
@payoff_options
@share_options
@click.option(
    "-o",
    "--output",
    metavar="CERT",
    help="Save the proof of the true answer, and beside it the refutation of a wrong one. "
    "For many rows, a new folder.",
)
@json_option
def command(
    game: str,
    payoff: str | None,
    tolerance: str | None,
    floats: bool,
    options: ProofOptions,
    reading: ReadingOptions,
    payoff_reading: PayoffOptions,
    sharing: ShareOptions,
    output: str | None,
    as_json: bool,
) -> int:
    """Judge a rounded payoff, and diagnose a wrong one.

    GAME and PAYOFF are files, - for standard input, or typed inline. Exits 0 if the payoff is the
    nucleolus exactly or up to rounding, and 1 if it is wrong.

    With no PAYOFF, GAME is a JSON Lines file. Each row has "game" and "payoff", and may have "id",
    "concept", "order" and "tolerance". Exits 2 if any row is bad, and else 1 if any is wrong.

    \b
    Example:
      exactnuc audit 0,0,0,0.4,0,0.4,1.6 0.533,0.533,0.533 --order size
      exactnuc audit results.jsonl
    """
    from exactnuc.base.document import Plain
    from exactnuc.cli.json_output import audit_json, bill_json
    from exactnuc.jobs.arguments import require_one_game
    from exactnuc.jobs.audit.findings import answer_name, refutation_path, save_evidence
    from exactnuc.jobs.audit.judging import audit
    from exactnuc.jobs.tolerances import refuse_floats_with, to_tolerance

    allowed = to_tolerance(tolerance)
    if floats:
        refuse_floats_with(allowed)
    if payoff is None:
        from exactnuc.cli.audit_batch import audit_rows

        payoff_reading.refuse("needs a PAYOFF; a row holds its own payoff")
        sharing.refuse("needs a PAYOFF; it is for one game, not for many rows")
        return audit_rows(game, reading, options, allowed, output, as_json, floats)

    job = load_job(game, reading, options, output, payoff)
    if output is not None:
        refuse_overwriting(refutation_path(output), job.inputs)
    sharing.refuse_early(job.inputs, output, output and refutation_path(output))
    one = require_one_game(job.game, "audit")
    job, shares = load_shares(job, one, payoff, payoff_reading)
    found = audit(one, shares, tolerance=allowed, floats=floats, order=job.order, **job.options)
    saved = {} if output is None else save_evidence(found, output)
    bill = None
    if sharing.places is not None and found.proof is not None:
        bill = found.proof.rounded(sharing.places)
    sharing.save(found.share_table(bill))
    if as_json:
        print_json(audit_json(found) | bill_json(bill) | {"saved": saved} | job.facts())
        return YES if found else NO
    show(found.view())
    name = answer_name(found)
    if bill is not None:
        say()
        show(replace(bill.view(), title=Plain(f"The true {name}, rounded to a bill:")))
    elif sharing.places is not None:
        say("There is no nucleolus to round to a bill.")
    job.say_how_read()
    for role, path in saved.items():
        subject = f"the true {name}" if role == "proof" else "the payoff"
        say(f"Saved the {role} of {subject} as {path}.", "dim")
    sharing.say_saved()
    return YES if found else NO
