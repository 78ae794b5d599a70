"""The entry point, and the only way to success: read a claim in full, and check its conditions.

This file alone joins a verdict to the statement and the fingerprint.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .claims import Claim
from .claims.balanced import read_balanced
from .claims.core import read_core
from .claims.family import read_family_claim
from .claims.nucleolus import read_nucleolus
from .claims.shapley import read_shapley
from .games.family import read_family
from .games.game import FileTable
from .games.values_file import Folder, Sources, TableBytes
from .problem import Progress, read_game
from .reading import LATEST_VERSION, Document, Field, require
from .search import Search, SharedSearch

# Up to so many players get the plain loop. For `validate` that is as many as it searches in a
# moment, so that a referee need not read an accelerator. Every solve waits for `require_valid`.
PLAIN_PLAYERS_TO_VALIDATE = 10
PLAIN_PLAYERS_TO_REQUIRE = 6


class ClaimType(NamedTuple):
    """The reader of a claim's keys, and the first version of the format that has the claim."""

    read: Callable[[Field, Sources], Claim]
    version: int


CLAIMS = {
    "balanced": ClaimType(read_balanced, version=1),
    "core": ClaimType(read_core, version=2),
    "family": ClaimType(read_family_claim, version=1),
    "shapley": ClaimType(read_shapley, version=2),
}


def read_claim(certificate: Field, sources: Sources) -> Claim:
    """Without `claim`, a certificate says that a payoff is, or is not, the nucleolus."""
    if "claim" not in certificate:
        return read_nucleolus(certificate, sources)
    name = certificate["claim"].one_of(CLAIMS)
    certificate.needs(f"claim {name}", CLAIMS[name].version)
    return CLAIMS[name].read(certificate, sources)


class Checked(NamedTuple):
    """A claim that holds, and the methods that searched its coalitions."""

    claim: Claim
    methods: set[str]


def check_certificate(value: object, sources: Sources, search: Search) -> Checked:
    """Every certificate has `format` and `version`, no unknown key, and a claim that holds."""
    document = Document()
    certificate = Field(value, "certificate", document)
    certificate["format"].one_of(["exactnuc-certificate"])
    document.version = certificate["version"].index(LATEST_VERSION) + 1
    claim = read_claim(certificate, sources)
    document.require_all_read()
    methods = claim.check(search)
    return Checked(claim, methods)


def require_valid(
    document: object,
    *,
    folder: Folder | None = None,
    table: TableBytes | None = None,
    progress: Progress | None = None,
    plain: bool = False,
) -> None:
    """As `validate`, for a caller who wants the verdict quickly, and no statement."""
    search = Search(PLAIN_PLAYERS_TO_REQUIRE, plain, progress)
    check_certificate(document, Sources(folder, table), search)


def require_all_valid(
    documents: Sequence[Mapping[str, object]],
    *,
    folder: Folder | None = None,
    table: TableBytes | None = None,
    progress: Progress | None = None,
) -> None:
    """As `require_valid`, with one search for all. They state the same game, and not a family."""
    search = SharedSearch(PLAIN_PLAYERS_TO_REQUIRE, progress=progress)
    for document in documents:
        is_same_game = document.get("game") == documents[0].get("game")
        require(is_same_game and document.get("claim") != "family", "these are not of one game")
        check_certificate(document, Sources(folder, table), search)


def validate(
    document: object,
    *,
    folder: Folder | None = None,
    table: TableBytes | None = None,
    progress: Progress | None = None,
    plain: bool = False,
) -> str:
    """Return the statement that a certificate proves, or raise Invalid or Unreadable.

    A values file lies in `folder`, or `table()` gives its bytes in chunks. No accelerator is
    used for a game of up to 10 players, or for any game with `plain`.
    """
    search = Search(PLAIN_PLAYERS_TO_VALIDATE, plain, progress)
    checked = check_certificate(document, Sources(folder, table), search)
    from .statements import statement  # Only now, so that it can have no part in the verdict.

    return statement(checked.claim, checked.methods)


def fingerprint(
    game_object: object, *, folder: Folder | None = None, table: TableBytes | None = None
) -> str:
    """The fingerprint of a certificate's `game`, or raise Invalid or Unreadable."""
    from .fingerprints import family_fingerprint, game_fingerprint

    given = Field(game_object, "game", Document())
    if given["type"].text() == "family":
        family = read_family(given)
        given.document.require_all_read()
        return family_fingerprint(family)
    game = read_game(given, Sources(folder, table))
    given.document.require_all_read()
    if isinstance(game.function, FileTable):
        game.function.file.read_through()  # The fingerprint may quote the stated hash.
    return game_fingerprint(game)
