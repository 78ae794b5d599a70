"""A whole written proof: the claim, what it rests on, and the references."""

from exactnuc.document import Block, Code, Digest, Document, Heading, Inline, Paragraph
from exactnuc.errors import InputError
from exactnuc.files import StrPath, refuse_overwriting, write_text
from exactnuc.report.render.latex import as_latex
from exactnuc.report.render.markdown import as_markdown
from exactnuc.report.sources import Evidence, Source, checked, suffix_among
from exactnuc.text import quoted

MARKUPS = ("tex", "md")


def proof_text(certificate: Evidence, *, markup: str = "tex", fragment: bool = False) -> str:
    """A proposition and its proof, from a result, a certificate or a certificate's path.

    Args:
        certificate: It is checked first.
        markup: "tex" for LaTeX, or "md" for Markdown.
        fragment: Leave out the title and the preamble, for use inside another document.

    Raises:
        InputError: The certificate is unreadable or invalid.

    >>> from exactnuc import Game, solve
    >>> "The payoff $x = (3/2, 5/2)$ is the nucleolus" in proof_text(
    ...     solve(Game.from_mapping({"A": 1, "B": 2, "A+B": 4})), markup="md")
    True
    """
    require_markup(markup)
    with checked(certificate) as source:
        return written(source, markup, fragment=fragment)


def write_proof(certificate: Evidence, path: StrPath, *, fragment: bool = False) -> None:
    """Write `proof_text` to a file whose name ends in .tex or .md."""
    markup = suffix_among(path, MARKUPS, "a proof")
    with checked(certificate) as source:
        refuse_overwriting(path, source.files)
        write_text(path, written(source, markup, fragment=fragment))


def require_markup(markup: str) -> None:
    if markup not in MARKUPS:
        raise InputError(f"the markup is 'tex' or 'md', not {quoted(markup)}")


def written(source: Source, markup: str, *, fragment: bool, name: str | None = None) -> str:
    """The proof's text. `name` is that of the certificate's copy, if the reader gets one."""
    render = as_latex if markup == "tex" else as_markdown
    return render(_document(source, name), fragment=fragment)


def _document(source: Source, name: str | None) -> Document:
    from exactnuc.report.proofs.registry import WRITERS  # the command's help must load quickly

    title, blocks, reliance, references = WRITERS[type(source.claim)](source.claim)
    cited: list[Block] = [Heading("References"), *map(Paragraph, references)] if references else []
    return Document(title, [*blocks, *_provenance(source, name, reliance), *cited])


def _provenance(source: Source, name: str | None, reliance: str) -> list[Block]:
    saved = "has" if name or source.is_users_file else "as exactnuc saves it has"
    text: tuple[Inline, ...] = (
        "This text was written by exactnuc from a certificate that its checker accepts. The "
        "checker works in exact arithmetic, and shares no code with the solver. The file ",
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
