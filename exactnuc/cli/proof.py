"""exactnuc proof"""

from pathlib import Path

import click

from exactnuc.cli.options import Command
from exactnuc.cli.output import NO, YES, complain, say
from exactnuc.errors import InputError
from exactnuc.files import refuse_overwriting, require_unused, write_text


@click.command("proof", cls=Command)
@click.argument("certificate", metavar="CERT")
@click.option("-o", "--output", metavar="FILE", help="Write the proof to FILE.tex or FILE.md.")
@click.option("--fragment", is_flag=True, help="Leave FILE without title and preamble, to \\input.")
@click.option(
    "--bundle",
    metavar="DIR",
    help="Write the whole proof, the certificate and the checker to a new or empty folder.",
)
def command(certificate: str, output: str | None, fragment: bool, bundle: str | None) -> int:
    """Turn a certificate into a proposition and its proof.

    The certificate is checked first. If it is invalid, nothing is written and the exit code is 1.
    The LaTeX needs only pdflatex, and no package.

    \b
    Example:
      exactnuc proof certificates/lemaire.json -o appendix.tex --fragment --bundle supplement
    """
    from exactnuc.report import bundles, sources
    from exactnuc.report.proofs import whole

    if output is None and bundle is None:
        raise InputError("say where to write: -o FILE.tex, -o FILE.md or --bundle DIR")
    if output is None and fragment:
        raise InputError("--fragment needs -o FILE: a bundle's own proof is always whole")
    markup = "tex" if output is None else sources.suffix_among(output, whole.MARKUPS, "a proof")
    if bundle is not None:
        require_unused(bundle)
        if output and Path(output).resolve().is_relative_to(Path(bundle).resolve()):
            raise InputError(f"-o {output} is inside --bundle, which gets a proof of its own")
    try:
        with sources.checked(certificate) as source:
            if output:
                refuse_overwriting(output, source.files)
            # The bundle replaces nothing, so it goes first: if it fails, no file has changed.
            if bundle:
                bundles.fill(Path(bundle), source, markup)
                say(f"Wrote {bundle}. To check it, run there: {bundles.CHECK_LINE}")
            if output:
                # The proof names the file that its reader will have.
                name = sources.CERTIFICATE_NAME if bundle else None
                write_text(output, whole.written(source, markup, fragment=fragment, name=name))
                say(f"Wrote {output}.")
    except sources.RejectedError as error:
        complain(str(error))
        return NO
    return YES
