"""exactnuc compare"""

from pathlib import Path

import click

from exactnuc.base.errors import InputError
from exactnuc.base.files import require_unused
from exactnuc.base.text import quoted
from exactnuc.cli.loading import load_job, load_shares, refuse_shared_stdin
from exactnuc.cli.options import (
    Command,
    PayoffOptions,
    ProofOptions,
    ReadingOptions,
    error_option,
    json_option,
    payoff_options,
    proof_options,
    reading_options,
)
from exactnuc.cli.output import YES, print_json, say, show
from exactnuc.cli.shares import ShareOptions, share_options


@click.command("compare", cls=Command)
@click.argument("game")
@click.argument("payoffs", metavar="[NAME=PAYOFF]...", nargs=-1)
@error_option
@proof_options
@reading_options
@payoff_options
@share_options
@click.option("-o", "--output", metavar="DIR", help="Save the certificates in a new folder.")
@json_option
def command(
    game: str,
    payoffs: tuple[str, ...],
    error: str | None,
    options: ProofOptions,
    reading: ReadingOptions,
    payoff_reading: PayoffOptions,
    sharing: ShareOptions,
    output: str | None,
    as_json: bool,
) -> int:
    """Compare the nucleolus, the Shapley value and other payoffs.

    Below each column: whether it is in the core, its largest excess, and whose that is. Each
    PAYOFF is a file or typed inline, and is judged exactly as given. The Shapley value takes at
    most 24 players.

    \b
    Example:
      exactnuc compare "[3; 2,1,1]" weights=1/2,1/4,1/4
    """
    from exactnuc.cli.json_output import comparison_json
    from exactnuc.jobs.compare import compare, require_comparable

    sources = _named_sources(payoffs)
    if not sources:
        payoff_reading.refuse("needs a NAME=PAYOFF")
    refuse_shared_stdin(game, options.excess_weights, *sources.values())
    job = load_job(game, reading, options, None)
    single = require_comparable(job.game)
    sharing.refuse_early([*job.inputs, *map(Path, sources.values())], output)
    if output is not None:
        require_unused(output)
    given = {}
    for name, source in sources.items():
        try:
            job, given[name] = load_shares(job, single, source, payoff_reading)
        except InputError as refusal:
            raise type(refusal)(f"{quoted(name)}: {refusal}") from refusal

    comparison = compare(single, given, error=error, **job.options)
    bills = {
        name: solution.rounded(sharing.places)
        for name, solution in comparison.solutions.items()
        if sharing.places is not None and solution.proof is not None
    }
    if output is not None:
        comparison.save(output)
    sharing.save(comparison.share_table(bills))
    if as_json:
        print_json(comparison_json(comparison, bills) | job.facts())
        return YES
    show(comparison.view(bills))
    job.say_how_read()
    if output is not None:
        say(f"Saved the certificates in {output}.", "dim")
    sharing.say_saved()
    return YES


def _named_sources(arguments: tuple[str, ...]) -> dict[str, str]:
    from exactnuc.jobs.compare import require_free_names

    parts = [argument.partition("=") for argument in arguments]
    for argument, (name, _, source) in zip(arguments, parts, strict=True):
        if not name or not source:
            raise InputError(
                f"expected NAME=PAYOFF, such as printed=4,5,3, but found {quoted(argument)}"
            )
    require_free_names([name for name, _, _ in parts])
    return {name: source for name, _, source in parts}
