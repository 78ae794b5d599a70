"""A paper's supplement: the proof, the game, the certificate, its format and its checker."""

import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from exactnuc import checker
from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.files import StrPath, atomic_folder, require_unused, write_files
from exactnuc.base.text import printable, quoted
from exactnuc.base.version import VERSION
from exactnuc.report.coq.theorem import OutOfScopeError
from exactnuc.report.proofs.whole import COQ, require_markup, written
from exactnuc.report.sources import CERTIFICATE_NAME, Evidence, Source, all_checked

_PAGES = ("format.md", "mathematics.md", "checker.md")
_SCHEMA = "certificate.schema.json"
_LINK = re.compile(r"\[(?P<words>[^\[\]]*)\]\((?P<page>[\w./-]+\.md)(?:#[\w-]*)?\)")

_README = """\
To check the certificate{plural}, run this line in this folder. It needs only Python 3.11 or later.

    {line}

It prints what is proved and exits with 0, or else says what is wrong.

{files}
{coq}
Written by exactnuc {version}, in version {format_version} of the certificate format.
{hashes}
"""

_COQ_README = """
{name} states the claim as a theorem, for Coq to check without the checker. With Coq 8.16, run

    coqc {name}

It prints "Closed under the global context": the theorem holds, and rests on no axiom.
"""


def write_bundle(
    certificate: Evidence | Sequence[Evidence],
    folder: StrPath,
    *,
    markup: str = "tex",
    full: bool = False,
) -> None:
    """Write a supplement that a referee can check with Python alone.

    Args:
        certificate: A result, a certificate or a certificate's path, or a list of them. Each is
            checked first.
        folder: It must be new or empty.
        markup: "tex" or "md", for the proof.
        full: As for `proof_text`.

    Raises:
        InputError: The certificate is unreadable or invalid, or the folder is in use.
    """
    require_markup(markup)
    require_unused(folder)
    with all_checked(certificate) as sources:
        fill(Path(folder), sources, markup, full=full)


def _places(sources: Sequence[Source]) -> dict[str, Source]:
    """Each of several has a folder, since two may give their values files the same name."""
    if not sources[1:]:
        return {"": sources[0]}
    return {f"claim-{number}/": source for number, source in enumerate(sources, 1)}


def certificate_names(sources: Sequence[Source]) -> list[str]:
    return [place + CERTIFICATE_NAME for place in _places(sources)]


def check_line(sources: Sequence[Source]) -> str:
    return f"python3 -m checker {' '.join(certificate_names(sources))}"


def _readme(sources: Sequence[Source], markup: str, coq_names: Sequence[str]) -> str:
    stated = "the propositions and their proofs" if sources[1:] else "the proposition and its proof"
    files = {f"proof.{markup}": stated}
    for place, source in _places(sources).items():
        files[f"{place}game.txt"] = "the claim and its game, for a person"
        files[place + CERTIFICATE_NAME] = "the game and the proof as data"
        if source.values:
            name = place + printable(source.values.path.name)
            files[name] = "the game's values, as format.md describes"
    files |= {
        "checker/": "exactnuc's checker: exact arithmetic, and no solver",
        "format.md": "what a certificate states, and when it is valid",
        "mathematics.md": "why a valid certificate is right",
        "checker.md": "how to read the checker",
        _SCHEMA: "the shape of a certificate",
        "LICENSE": "the MIT licence of the checker and those pages",
        ".gitattributes": "keeps git from changing line ends, and so the hashes",
    }
    return _README.format(
        plural="s" if sources[1:] else "",
        line=check_line(sources),
        files="\n".join(f"{name:<24}  {purpose}" for name, purpose in files.items()),
        coq="".join(_COQ_README.format(name=name) for name in coq_names),
        version=VERSION,
        format_version=max(source.certificate["version"] for source in sources),
        hashes="\n".join(
            f"The SHA-256 hash of {place}{CERTIFICATE_NAME} is\n{source.sha256}"
            for place, source in _places(sources).items()
        ),
    )


def _project_text(name: str) -> str:
    """A wheel has the project's file inside the package (see pyproject.toml), a checkout above."""
    package = Path(__file__).parents[1]
    shipped = package / "supplement" / name
    return (shipped if shipped.is_file() else package.parent / name).read_text(encoding="utf-8")


def _page(name: str) -> str:
    """A page of the manual. A link to one that the bundle lacks becomes words."""

    def kept(link: re.Match[str]) -> str:
        return link[0] if link["page"] in _PAGES else f"{link['words']} (in exactnuc's manual)"

    return _LINK.sub(kept, _project_text(f"docs/{name}"))


def _coq_proofs(sources: Sequence[Source]) -> dict[str, str]:
    """One for each claim that Coq can state, by path."""
    proofs = {}
    for place, source in _places(sources).items():
        with suppress(OutOfScopeError, LimitError):
            proofs[f"{place}proof.v"] = written([source], COQ, fragment=False, full=False)
    return proofs


def _contents(sources: Sequence[Source], markup: str, full: bool) -> dict[str, bytes]:
    from exactnuc.report.readable import readable_game  # the command's help must load quickly

    names = certificate_names(sources)
    coq = _coq_proofs(sources)
    texts = {
        "README.txt": _readme(sources, markup, list(coq)),
        **coq,
        f"proof.{markup}": written(sources, markup, fragment=False, full=full, names=names),
        "LICENSE": _project_text("LICENSE"),
        ".gitattributes": "* -text\n",
        **{name: _page(name) for name in _PAGES},
    }
    contents = {name: text.encode() for name, text in texts.items()}
    for place, source in _places(sources).items():
        contents[f"{place}game.txt"] = readable_game(source).encode()
        contents[place + CERTIFICATE_NAME] = source.content
    contents[_SCHEMA] = resources.files("exactnuc").joinpath(_SCHEMA).read_bytes()
    return contents | _modules(resources.files(checker), "checker")


def _modules(package: Traversable, name: str) -> dict[str, bytes]:
    """The source files of a package and its subpackages, by path."""
    found: dict[str, bytes] = {}
    for entry in package.iterdir():
        if entry.is_dir():
            found |= _modules(entry, f"{name}/{entry.name}")
        elif entry.name.endswith(".py"):
            found[f"{name}/{entry.name}"] = entry.read_bytes()
    return found


def fill(folder: Path, sources: Sequence[Source], markup: str, *, full: bool) -> None:
    """Write all of the bundle into an unused folder, or none of it."""
    contents = _contents(sources, markup, full)
    places = _places(sources).items()
    tables = {at + each.values.path.name: each.values.path for at, each in places if each.values}
    for name, values in tables.items():
        # The certificate fixes this name, and Python would import a module that had it.
        is_module = name.lower().endswith((".py", ".pyc", ".pyd", ".pyw", ".so"))
        if is_module or name.lower() in {"checker", *map(str.lower, contents)}:
            raise InputError(f"a bundle cannot hold a values file called {quoted(values.name)}")
    with atomic_folder(folder) as draft:
        write_files(draft, contents)
        for name, values in tables.items():
            shutil.copyfile(values, draft / name)
