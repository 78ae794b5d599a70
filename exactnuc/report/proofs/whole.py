"""A whole written proof: the claim, what it rests on, and the references."""

from exactnuc.document import Block, Code, Digest, Document, Heading, Inline, Paragraph
from exactnuc.errors import InputError
from exactnuc.files import StrPath, refuse_overwriting, write_text
from exactnuc.report.cases import Improvement, Json, Rules, fault_of, numbers, steps_of
from exactnuc.report.pieces import case_at, formula_of
from exactnuc.report.proofs import payoffs
from exactnuc.report.proofs.balanced import balancedness
from exactnuc.report.proofs.family import family
from exactnuc.report.proofs.setting import game_section, is_small
from exactnuc.report.proofs.steps import is_abridged
from exactnuc.report.render.latex import as_latex
from exactnuc.report.render.markdown import as_markdown
from exactnuc.report.sources import Evidence, Source, checked, suffix_among
from exactnuc.text import quoted

MARKUPS = ("tex", "md")

_KOHLBERG = (
    "E. Kohlberg (1971). On the nucleolus of a characteristic function game. SIAM Journal on "
    "Applied Mathematics 20(1), 62–66."
)
_NGUYEN = (
    "T.-D. Nguyen (2016). Simplifying the Kohlberg criterion on the nucleolus. arXiv:1606.05987."
)
_SCHMEIDLER = (
    "D. Schmeidler (1969). The nucleolus of a characteristic function game. SIAM Journal on "
    "Applied Mathematics 17(6), 1163–1170."
)
_BY_HAND = "Every line above can be checked by hand."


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
    certificate = source.certificate
    proved = certificate["verdict"] == "proved"
    if certificate.get("claim") == "balanced":
        title = "A balanced collection" if proved else "A collection that is not balanced"
        return Document(title, balancedness(certificate) + _provenance(source, name, _BY_HAND))
    rules = Rules.of(certificate)
    if certificate.get("claim") == "family":
        blocks, noun, subject = family(certificate), "formula", "a family of games"
    else:
        case, noun, subject = source.case(), "payoff", "a game"
        blocks = [*game_section(certificate["game"], case), Heading("The result")]
        if proved:
            blocks += payoffs.proved(case, steps_of(certificate))
        else:
            blocks += payoffs.refuted(case, certificate["violation"])
    title = f"The {rules.solution} of {subject}"
    if not proved:
        title = f"A {noun} that is not the {rules.solution}"
    cited = [_KOHLBERG, _NGUYEN, _SCHMEIDLER] if proved and rules.size > 1 else [_SCHMEIDLER]
    blocks += _provenance(source, name, _reliance(source, rules))
    return Document(title, [*blocks, Heading("References"), *map(Paragraph, cited)])


def _is_improved(source: Source) -> bool:
    certificate = source.certificate
    if "at" in certificate:
        case = case_at(certificate, numbers(certificate["at"]), formula_of(certificate) or ())
    else:
        case = source.case()
    return isinstance(fault_of(case, certificate["violation"]), Improvement)


def _reliance(source: Source, rules: Rules) -> str:
    """Exactly which part a reader cannot check by hand."""
    if is_small(rules):
        return _BY_HAND
    certificate: Json = source.certificate
    listed = certificate["game"]["type"] in ("table", "family")
    rest = "The rest can be checked by hand"
    rest += ", with the values in the certificate." if listed else "."
    everything = f"all $2^{{{rules.size}}} - 2$ coalitions other than $N$"
    if certificate["verdict"] == "refuted":
        if not _is_improved(source):
            return rest.replace("The rest", "Every line above")
        return (
            r"One part of this proof rests on the checker: that no coalition with $y(S) \ne 0$ has "
            "at $z$ an excess as large as the table's first row has at $x$. That is all the "
            f"conclusion needs, and it covers {everything}. {rest}"
        )
    holders = certificate.get("pieces", [certificate])
    if any(is_abridged(rules, steps_of(holder)) for holder in holders):
        return (
            f"Property (b), which covers {everything}, rests on the checker. So do (a), (c) and "
            f"the rank, where the steps are too long to print. {rest}"
        )
    if "pieces" in certificate:
        return (
            "Two parts of this proof rest on the checker: that one term wins each maximum or "
            f"minimum on each piece, and property (b) of each step. They cover {everything}. {rest}"
        )
    return (
        "One part of this proof rests on the checker: property (b) of each step, which covers "
        f"{everything}. {rest}"
    )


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
    if source.values_file:
        file = source.certificate["game"]["values_file"]
        text = ("It names the file ", Code(file["name"]), " for the values, with the hash")
        blocks += [Paragraph(text), Digest(file["sha256"])]
    return blocks
