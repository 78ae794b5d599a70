"""A whole written proof: the claims, what they rest on, and the references."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from exactnuc.base.document import Block, Code, Digest, Document, Heading, Inline, Paragraph
from exactnuc.base.errors import InputError
from exactnuc.base.files import StrPath, refuse_overwriting, write_text
from exactnuc.base.text import quoted
from exactnuc.display.latex import as_latex
from exactnuc.display.markdown import as_markdown
from exactnuc.report.proofs.symbols import relettered
from exactnuc.report.sources import Evidence, Source, all_checked, files_of, suffix_among

MARKUPS = ("tex", "md")
COQ = "v"

_ORIGIN = (
    "This text was written by exactnuc from {} that its checker accepts. The checker works in "
    "exact arithmetic, and shares no code with the solver."
)
_INITIALS = re.compile(r"^(?:[A-Z]\.[- ])+")


def proof_text(
    certificate: Evidence | Sequence[Evidence],
    *,
    markup: str = "tex",
    fragment: bool = False,
    full: bool = False,
) -> str:
    """A proposition and its proof, from a result, a certificate or a certificate's path.

    Args:
        certificate: It is checked first. A list of them gives one appendix for them all.
        markup: "tex" for LaTeX, or "md" for Markdown.
        fragment: Leave out the title and the preamble, for use inside another document.
        full: Work every piece of a family, however many there are.

    Raises:
        InputError: The certificate is unreadable or invalid.

    >>> from exactnuc import Game, solve
    >>> "The payoff $x = (3/2, 5/2)$ is the nucleolus" in proof_text(
    ...     solve(Game.from_mapping({"A": 1, "B": 2, "A+B": 4})), markup="md")
    True
    """
    require_markup(markup)
    with all_checked(certificate) as sources:
        return written(sources, markup, fragment=fragment, full=full)


def write_proof(
    certificate: Evidence | Sequence[Evidence],
    path: StrPath,
    *,
    fragment: bool = False,
    full: bool = False,
) -> None:
    """Write `proof_text` to a file whose name ends in .tex or .md, or a Coq proof to a .v."""
    markup = markup_of(path, fragment=fragment)
    with all_checked(certificate) as sources:
        refuse_overwriting(path, files_of(sources))
        write_text(path, written(sources, markup, fragment=fragment, full=full))


def markup_of(path: StrPath, *, fragment: bool) -> str:
    """The kind of proof that a file's name asks for."""
    markup = suffix_among(path, (*MARKUPS, COQ), "a proof")
    if markup == COQ and fragment:
        raise InputError("a Coq proof is always whole, so it cannot be a fragment")
    if markup == COQ and not re.fullmatch(r"[A-Za-z]\w*\.v", Path(path).name, re.ASCII):
        raise InputError(
            f"cannot write a Coq proof to {path}: for coqc, name it with a letter, then only "
            "letters, digits and underscores, as in my_proof.v"
        )
    return markup


def require_markup(markup: str) -> None:
    if markup not in MARKUPS:
        raise InputError(f"the markup is 'tex' or 'md', not {quoted(markup)}")


def written(
    sources: Sequence[Source], markup: str, *, fragment: bool, full: bool, names: Sequence[str] = ()
) -> str:
    """The proof's text. `names` are those of the certificates' copies, if the reader gets them."""
    if markup == COQ:
        from exactnuc.report.coq.export import coq_text  # the command's help must load quickly

        if sources[1:]:
            raise InputError("a Coq proof is of one certificate; a bundle has a file for each")
        return coq_text(sources[0].claim)
    render = as_latex if markup == "tex" else as_markdown
    return render(relettered(_document(sources, full, names)), fragment=fragment)


def _document(sources: Sequence[Source], full: bool, names: Sequence[str]) -> Document:
    # The command's help must load quickly.
    from exactnuc.report.proofs.appendix import appendix
    from exactnuc.report.proofs.registry import WRITERS

    opening = "" if sources[1:] else _ORIGIN.format("a certificate") + " "
    write_ups = []
    for source, name in zip_longest(sources, names):
        write_up = WRITERS[type(source.claim)](source.claim)
        if full and write_up.in_full:
            write_up = write_up.in_full()
        provenance = _provenance(source, name, write_up.reliance, opening)
        write_ups.append(write_up._replace(blocks=[*write_up.blocks, *provenance]))
    references = list(dict.fromkeys(each for part in write_ups for each in part.references))
    title, blocks = write_ups[0].title, write_ups[0].blocks
    if sources[1:]:
        sections = appendix(write_ups, [source.fingerprint for source in sources])
        title, blocks = "Proofs", [Paragraph(_ORIGIN.format("certificates")), *sections]
        references.sort(key=lambda reference: _INITIALS.sub("", reference))
    cited: list[Block] = [Heading("References"), *map(Paragraph, references)] if references else []
    return Document(title, [*blocks, *cited])


def _provenance(source: Source, name: str | None, reliance: str, opening: str) -> list[Block]:
    saved = "has" if name or source.is_users_file else "as exactnuc saves it has"
    text: tuple[Inline, ...] = (
        f"{opening}The file ",
        Code(name or source.path.name),
        f" {saved} the SHA-256 hash",
    )
    blocks: list[Block] = [Heading("The certificate"), Paragraph(reliance), Paragraph(text)]
    blocks.append(Digest(source.sha256))
    if file := source.values:
        text = ("It names the file ", Code(file.path.name), " for the values, with the hash")
        blocks += [Paragraph(text), Digest(file.sha256)]
    if source.fingerprint:
        blocks.append(Paragraph("The game's fingerprint, which the checker also prints, is"))
        blocks.append(Digest(source.fingerprint))
    return blocks
