"""exactnuc core"""

from typing import TYPE_CHECKING

import click

from exactnuc.base.exact.rationals import rational_text, rational_texts
from exactnuc.cli.loading import load_job, load_shares
from exactnuc.cli.options import (
    Command,
    PayoffOptions,
    ProofOptions,
    ReadingOptions,
    check_option,
    output_options,
    payoff_options,
    reading_options,
)
from exactnuc.cli.output import exit_code, print_json, show

if TYPE_CHECKING:
    from exactnuc.jobs.core import CoreResult


@click.command("core", cls=Command)
@click.argument("game")
@click.argument("payoff", required=False)
@check_option
@reading_options
@payoff_options
@output_options
def command(
    game: str,
    payoff: str | None,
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

    \b
    Example:
      exactnuc core "[2; 1,1,1]"
    """
    from exactnuc.jobs.core import core, require_single_game

    if payoff is None:
        payoff_reading.refuse("needs a PAYOFF")
    options = ProofOptions(False, False, None, None, not no_check)
    job = load_job(game, reading, options, output, payoff)
    single = require_single_game(job.game, "core")
    shares = None
    if payoff is not None:
        job, shares = load_shares(job, single, payoff, payoff_reading)
    result = core(single, shares, check=job.check)
    if output is not None:
        result.certificate.save(output)
    if as_json:
        print_json(_document(result) | job.facts())
    else:
        show(result.view())
        job.say_how_read(output)
    return exit_code(bool(result))


def _document(result: "CoreResult") -> dict[str, object]:
    from exactnuc.cli.results import optional_text, place_json, types_json

    claim = result.claim
    document: dict[str, object] = {"verdict": result.verdict}
    if claim.weights is None:
        document |= place_json(claim) | {"only_rounding": result.nearby is not None}
    else:
        document |= {
            "least_core_value": optional_text(claim.excess),
            "payoff": rational_texts(claim.payoff),
            "collection": list(map(claim.game.coalitions.listed, claim.coalitions)),
            "weights": rational_texts(claim.weights),
        }
    return document | {
        "total": rational_text(claim.total),
        "players": list(claim.game.players),
        **types_json(claim.game, claim.payoff),
        "constraints_ignored": bool(result.game.constraints),
    }
