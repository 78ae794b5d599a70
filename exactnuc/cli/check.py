"""exactnuc check"""

from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from exactnuc.certificate import Certificate, CheckResult, advice_for, check
from exactnuc.cli.options import Command, ReadingOptions, json_option, reading_options
from exactnuc.cli.output import BAD_INPUT, NO, YES, complain, print_json, say, say_verdict
from exactnuc.errors import InputError

if TYPE_CHECKING:
    from exactnuc.families import Family
    from exactnuc.games.game import Game

_EXIT_CODES = {"valid": YES, "invalid": NO, "unreadable": BAD_INPUT}


@click.command("check", cls=Command)
@click.argument("certificates", metavar="CERT...", nargs=-1, required=True)
@click.option("--game", metavar="GAME", help="Also confirm that each is about this game.")
@click.option("--plain", is_flag=True, help="Use only the plain loop over all coalitions.")
@reading_options
@json_option
def command(
    certificates: tuple[str, ...],
    game: str | None,
    plain: bool,
    reading: ReadingOptions,
    as_json: bool,
) -> int:
    """Validate certificates with the independent checker.

    Exits 0 if all are valid (a valid refutation too), 2 if one cannot be read, and else 1.

    \b
    Example:
      exactnuc check certificates/tennessee-valley.json
    """
    loaded = None
    if game is not None:
        from exactnuc.formats.games import load_game

        loaded = load_game(game, **asdict(reading))
    elif reading != ReadingOptions():
        raise InputError("--order and the other reading options apply only with --game")
    rows: list[dict[str, str]] = []
    for path in certificates:
        try:
            answer = _checked(path, plain)
            if answer and loaded and (difference := _difference(path, loaded.game)):
                answer = CheckResult(False, f"the certificate is about another game: {difference}")
        except InputError as error:
            rows.append({"file": path, "verdict": "unreadable", "message": str(error)})
            complain(str(error))
            continue
        verdict = "valid" if answer else "invalid"
        rows.append({"file": path, "verdict": verdict, "message": answer.message})
        if not as_json:
            say_verdict(f"{path}: {verdict}", answer.valid)
            for line in answer.message.split("\n"):
                say(f"  {line}" if line else "")
    verdict = max((row["verdict"] for row in rows), key=_EXIT_CODES.__getitem__)
    if as_json:
        read_as = {"read_as": loaded.summary} if loaded else {}
        print_json({"verdict": verdict, "certificates": rows} | read_as)
    elif loaded:
        say(loaded.summary, "dim")
    return _EXIT_CODES[verdict]


def _checked(path: str, plain: bool) -> CheckResult:
    if path == "-":
        raise InputError("check reads a certificate from a file, not from standard input")
    answer = check(path, plain=plain)
    return answer or CheckResult(False, answer.message + advice_for(path))


def _difference(path: str, game: "Game | Family") -> str | None:
    from exactnuc.claims.registry import read_claim
    from exactnuc.games.description import same_game
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.description import same_family

    subject = read_claim(Certificate.load(path)).subject
    if subject is None:
        return "it is about a collection of coalitions"
    if isinstance(subject, Game) and isinstance(game, Game):
        return same_game(subject, game)
    if isinstance(subject, Game) or isinstance(game, Game):
        return "only one of the two is a family"
    return same_family(subject, game)
