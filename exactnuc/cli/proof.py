"""exactnuc proof"""

from pathlib import Path

import click

from exactnuc.base.errors import InputError
from exactnuc.base.files import refuse_overwriting, require_unused, write_text
from exactnuc.cli.options import Command
from exactnuc.cli.output import NO, YES, complain, say


@click.command("proof", cls=Command)
@click.argument("certificates", metavar="CERT...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", help="Write the proof to FILE.tex, .md or .v.")
@click.option("--fragment", is_flag=True, help="Leave FILE without title and preamble, to \\input.")
@click.option("--full", is_flag=True, help="Work every piece of a family, however many.")
@click.option(
    "--bundle",
    metavar="DIR",
    help="Write the whole proof, the certificates and the checker to a new or empty folder.",
)
def command(
    certificates: tuple[str, ...],
    output: str | None,
    fragment: bool,
    full: bool,
    bundle: str | None,
) -> int:
    """Turn certificates into propositions and their proofs.

    Each certificate is checked first. If one is invalid, nothing is written and the exit code is 1.
    The LaTeX needs only pdflatex, and no package. Several certificates give one appendix.
    FILE.v is a theorem for coqc to check.

    \b
    Example:
      exactnuc proof certificates/lemaire.json -o appendix.tex --fragment --bundle supplement
    """
    from exactnuc.report import bundles, sources
    from exactnuc.report.proofs import whole

    if output is None and bundle is None:
        raise InputError("say where to write: -o FILE.tex, -o FILE.md, -o FILE.v or --bundle DIR")
    if output is None and fragment:
        raise InputError("--fragment needs -o FILE: a bundle's own proof is always whole")
    markup = "tex" if output is None else whole.markup_of(output, fragment=fragment)
    if bundle is not None:
        require_unused(bundle)
        if output and Path(output).resolve().is_relative_to(Path(bundle).resolve()):
            raise InputError(f"-o {output} is inside --bundle, which gets a proof of its own")
    try:
        with sources.all_checked(certificates) as checked:
            if output:
                refuse_overwriting(output, sources.files_of(checked))
                # The proof names the files that its reader will have.
                names = bundles.certificate_names(checked) if bundle else ()
                text = whole.written(checked, markup, fragment=fragment, full=full, names=names)
            # The bundle replaces nothing, so it goes first: if it fails, no file has changed.
            if bundle:
                prose = "tex" if markup == whole.COQ else markup
                bundles.fill(Path(bundle), checked, prose, full=full)
                say(f"Wrote {bundle}. To check it, run there: {bundles.check_line(checked)}")
            if output:
                write_text(output, text)
                say(f"Wrote {output}.")
    except sources.RejectedError as error:
        complain(str(error))
        return NO
    return YES
