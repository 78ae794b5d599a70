"""exactnuc plot"""

import click

from exactnuc.cli.options import Command
from exactnuc.cli.output import NO, YES, complain, say
from exactnuc.report.pictures import VIEWS


@click.command("plot", cls=Command)
@click.argument("certificate", metavar="CERT")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    help="Write the picture to FILE.pdf, FILE.svg or FILE.png.",
)
@click.option(
    "--view",
    type=click.Choice(VIEWS),
    help="By default: shares for a family, the triangle for three players, "
    "bars for a comparison or above 12 players, and otherwise levels.",
)
def command(certificate: str, output: str, view: str | None) -> int:
    """Draw the core, the levels of excess, or the shares.

    CERT is a certificate, or a folder that compare has saved. It is checked first. If it is
    invalid, nothing is written and the exit code is 1. This needs matplotlib: pip install
    matplotlib.

    \b
    Example:
      exactnuc plot certificates/lemaire.json -o figure.pdf
    """
    from exactnuc.report import write_plot
    from exactnuc.report.sources import RejectedError

    try:
        write_plot(certificate, output, view=view)
    except RejectedError as error:
        complain(str(error))
        return NO
    say(f"Wrote {output}.")
    return YES
