"""exactnuc balanced"""

import os
import re

import click

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import parse_rational
from exactnuc.base.files import refuse_overwriting
from exactnuc.base.text import counted
from exactnuc.cli.loading import refuse_shared_stdin
from exactnuc.cli.options import Command, check_option, output_options
from exactnuc.cli.output import NO, YES, print_json, say, show

# Outside brackets: one word, a path, or a name with an extension.
_FILE_NAME = re.compile(r"[^\W\d][\w.-]*|(?![({\[]).*(?:[/\\].*|\.[A-Za-z]\w{0,4})")


@click.command("balanced", cls=Command)
@click.argument("collection")
@click.option("--t0", metavar="COLLECTION", help="Coalitions whose weights may be 0.")
@click.option(
    "--players",
    metavar="N|NAMES",
    help="The number of players, or their names with commas; by default, those that appear.",
)
@check_option
@output_options
def command(
    collection: str,
    t0: str | None,
    players: str | None,
    no_check: bool,
    output: str | None,
    as_json: bool,
) -> int:
    """Decide whether a collection of coalitions is balanced.

    COLLECTION is a file, - for standard input, or typed inline. Exits 0 with the weights, or 1
    with a vector y that shows that there are none.

    \b
    Example:
      exactnuc balanced "{1},{2},{3},{1,2},{1,3},{2,4},{3,4},{2,3,4}"
    """
    from exactnuc.games.labels.labels import parse_collection
    from exactnuc.games.masks import picked
    from exactnuc.jobs.balancedness import is_balanced

    sources = [collection] if t0 is None else [collection, t0]
    refuse_shared_stdin(*sources)
    if output is not None:
        refuse_overwriting(output, sources)
    texts = [_text(source) for source in sources]
    names = _players(players) or _players_in(texts)
    parts = [parse_collection(text, names)[1] for text in texts]
    listed, *optional = ([picked(coalition, names) for coalition in part] for part in parts)
    result = is_balanced(
        listed, players=names, t0=optional[0] if optional else (), check=not no_check
    )
    if output is not None:
        result.certificate.save(output)
    if as_json:
        print_json(result.claim.description())
        return YES if result else NO
    show(result.view())
    say()
    say(f"Read as {counted(len(names), 'player')}: {', '.join(names)}.", "dim")
    if output is not None:
        say(f"Saved the certificate as {output}.", "dim")
    return YES if result else NO


def _text(source: str) -> str:
    from exactnuc.formats.text import read_text

    if source == "-" or os.path.lexists(source):
        return read_text(source)
    if _FILE_NAME.fullmatch(source):
        raise InputError(f"there is no file {source}; put a coalition in braces, as in {{A}}")
    return source


def _players(given: str | None) -> tuple[str, ...] | None:
    from exactnuc.games.players import player_names, players_or_count

    if given is None:
        return None
    if given.isascii() and given.isdigit():
        listed = players_or_count(int(parse_rational(given, "--players", max_digits=9)))
    else:
        listed = [name.strip() for name in given.split(",")]
    return player_names(listed, len(listed))


def _players_in(texts: list[str]) -> tuple[str, ...]:
    from exactnuc.games.labels.labels import are_numbered, parse_collection

    names = list(dict.fromkeys(name for text in texts for name in parse_collection(text)[0]))
    return tuple(sorted(names, key=int) if are_numbered(names) else names)
