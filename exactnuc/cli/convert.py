"""exactnuc convert"""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from exactnuc.base.errors import InputError
from exactnuc.base.files import atomic_writer, refuse_overwriting
from exactnuc.cli.options import Command, OrderChoice, ReadingOptions, reading_options
from exactnuc.cli.output import YES, say
from exactnuc.formats.forms import FORMS

_FORM_OF_SUFFIX = {form.suffix: name for name, form in FORMS.items()}
_MAX_PRINTED_PLAYERS = 6  # the checker prints a table of up to so many in full


@click.command(cls=Command)
@click.argument("game")
@reading_options
@click.option(
    "--to",
    "form",
    type=click.Choice(list(FORMS)),
    help="The form to write. The default follows the output's extension, or is json.",
)
@click.option(
    "--to-order",
    type=OrderChoice(),
    help="The order in which to write the coalitions. A list needs one.",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(
    game: str, reading: ReadingOptions, form: str | None, to_order: str | None, output: str | None
) -> int:
    """Write a game as JSON, as CSV, or as a list in any order.

    json keeps a voting game or a family as it is described, and table is JSON with every value
    listed. list has one value a line. No value is rounded.

    \b
    Example:
      exactnuc convert towns.csv --to r --to-order size
      exactnuc convert "[3; 2,1,1]" -o vote.csv
    """
    from exactnuc.claims.claim import fingerprint_of
    from exactnuc.formats.games import load_game
    from exactnuc.formats.writing import game_pieces, left_out

    output = None if output == "-" else output
    form = form or _form_for(output)
    loaded = load_game(game, **asdict(reading))
    pieces = game_pieces(loaded.game, form, to_order)
    if output is None:
        sys.stdout.flush()
        for piece in pieces:
            _print(piece)
    else:
        refuse_overwriting(output, loaded.inputs)
        with atomic_writer(output) as stream:
            for piece in pieces:
                stream.write(piece.encode())
    sys.stdout.flush()
    say(loaded.summary, error=True)
    if len(loaded.game.players) > _MAX_PRINTED_PLAYERS:
        say(f"Fingerprint, as read: {fingerprint_of(loaded.game)}", error=True)
    if lost := left_out(loaded.game, form):
        say(f"The list does not hold {lost}.", error=True)
    return YES


def _form_for(output: str | None) -> str:
    if output is None:
        return "json"
    if (suffix := Path(output).suffix.lower()) not in _FORM_OF_SUFFIX:
        raise InputError(f"the name {output} does not say which form to write; give --to")
    return _FORM_OF_SUFFIX[suffix]


def _print(piece: str) -> None:
    """In UTF-8 whatever the locale: an escaped name would be another name."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(piece.encode())
    else:
        sys.stdout.write(piece)
