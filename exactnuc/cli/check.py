"""exactnuc check"""

from dataclasses import asdict

import click

from exactnuc.base.errors import InputError
from exactnuc.claims.checking import CheckResult, advice_for, check
from exactnuc.cli.loading import load_weights, refuse_shared_stdin
from exactnuc.cli.options import Command, ReadingOptions, json_option, reading_options
from exactnuc.cli.output import (
    BAD_INPUT,
    NO,
    YES,
    complain,
    print_json,
    say,
    say_verdict,
    warnings_json,
)
from exactnuc.jobs.agreement import MeantConcept, agreement

_EXIT_CODES = {"valid": YES, "invalid": NO, "unreadable": BAD_INPUT}


@click.command("check", cls=Command)
@click.argument("certificates", metavar="CERT...", nargs=-1, required=True)
@click.option("--game", metavar="GAME", help="Also confirm that each is about this game.")
@click.option("--nucleolus", is_flag=True, help="Also confirm the nucleolus, with no weights.")
@click.option("--pre", is_flag=True, help="Also confirm the prenucleolus.")
@click.option("--per-capita", is_flag=True, help="Also confirm per-capita excesses.")
@click.option("--excess-weights", metavar="FILE", help="Also confirm these excess weights.")
@click.option("--plain", is_flag=True, help="Use only the plain loop over all coalitions.")
@reading_options
@json_option
def command(
    certificates: tuple[str, ...],
    game: str | None,
    nucleolus: bool,
    pre: bool,
    per_capita: bool,
    excess_weights: str | None,
    plain: bool,
    reading: ReadingOptions,
    as_json: bool,
) -> int:
    """Validate certificates with the independent checker.

    Exits 0 if all are valid (a valid refutation too), 2 if one cannot be read, and else 1.
    --pre, --per-capita and --excess-weights together name one concept, as they do for solve.

    \b
    Example:
      exactnuc check certificates/tennessee-valley.json
    """
    if nucleolus and (pre or per_capita or excess_weights is not None):
        raise InputError("--nucleolus excludes --pre, --per-capita and --excess-weights")
    if per_capita and excess_weights is not None:
        raise InputError("--per-capita and --excess-weights exclude each other")
    refuse_shared_stdin(game, excess_weights)
    meant = None
    if nucleolus or pre or per_capita or excess_weights is not None:
        meant = MeantConcept(pre, per_capita, load_weights(excess_weights)[0])
    loaded = None
    if game is not None:
        from exactnuc.formats.games import load_game

        loaded = load_game(game, **asdict(reading))
    elif reading != ReadingOptions():
        raise InputError("--order and the other reading options apply only with --game")
    rows: list[dict[str, str]] = []
    for path in certificates:
        try:
            answer, omitted = _checked(path, plain), ""
            if answer and (loaded or meant):
                difference, omitted = agreement(path, loaded.game if loaded else None, meant)
                if difference:
                    answer = CheckResult(False, difference)
        except InputError as error:
            rows.append({"file": path, "verdict": "unreadable", "message": str(error)})
            complain(str(error))
            continue
        verdict = "valid" if answer else "invalid"
        rows.append({"file": path, "verdict": verdict, "message": answer.message})
        if omitted:
            rows[-1]["not_compared"] = omitted
        if not as_json:
            say_verdict(f"{path}: {verdict}", answer.valid)
            for line in answer.message.split("\n"):
                say(f"  {line}" if line else "")
            for line in ["", *omitted.split("\n")] if omitted else []:
                say(f"  {line}" if line else "", "yellow")
    verdict = max((row["verdict"] for row in rows), key=_EXIT_CODES.__getitem__)
    if as_json:
        read_as = {"read_as": loaded.summary} if loaded else {}
        print_json({"verdict": verdict, "certificates": rows} | read_as | warnings_json())
    elif loaded:
        say(loaded.summary, "dim")
    return _EXIT_CODES[verdict]


def _checked(path: str, plain: bool) -> CheckResult:
    if path == "-":
        raise InputError("check reads a certificate from a file, not from standard input")
    answer = check(path, plain=plain)
    return answer or CheckResult(False, answer.message + advice_for(path))
