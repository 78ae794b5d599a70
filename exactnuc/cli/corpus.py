"""exactnuc corpus"""

from pathlib import Path

import click

from exactnuc.base.errors import InputError
from exactnuc.cli.options import Command, json_option, order_option
from exactnuc.cli.output import YES, print_json, say


@click.command("corpus", cls=Command)
@click.argument("folder", metavar="DIR")
@order_option
@json_option
def command(folder: str, order: str | None, as_json: bool) -> int:
    """Export small awkward games and their answers as plain files.

    They are for test suites in R, MATLAB, C++ or any other language. The values are in binary order
    unless --order is given. DIR/README.txt describes the files.

    \b
    Example:
      exactnuc corpus tests/games --order size
    """
    from exactnuc.testing.exporting import export_corpus

    if not folder:  # an unset variable in a script must not fill the current folder
        raise InputError("the folder needs a name")
    order = order or "binary"
    games = export_corpus(Path(folder), order)
    if as_json:
        print_json({"folder": folder, "games": games, "order": order})
    else:
        say(f"Wrote {games} games, in {order} order, to {folder}.")
    return YES
