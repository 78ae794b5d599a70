"""A comparison read back from its certificates, each of which is checked first."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.shapley import ShapleyClaim
from exactnuc.display.shares import ShareColumn, ShareTable
from exactnuc.games.game import game_difference
from exactnuc.jobs.compare import (
    NEIGHBOUR_ENDING,
    NUCLEOLUS,
    SHAPLEY,
    SHAPLEY_HEADING,
    Comparison,
    name_in,
    require_free_names,
)
from exactnuc.jobs.noise import is_within_rounding, may_be_rounding
from exactnuc.report.sources import Evidence, Source, checked

PayoffClaim = NucleolusClaim | ShapleyClaim | CoreClaim


class CheckedComparison(NamedTuple):
    table: ShareTable
    files: list[Path]


def is_comparison(evidence: object) -> bool:
    is_folder = isinstance(evidence, str | os.PathLike) and os.path.isdir(evidence)
    return is_folder or isinstance(evidence, Comparison)


@contextmanager
def checked_comparison(evidence: Evidence | Comparison) -> Iterator[CheckedComparison]:
    """From a comparison, or from the folder in which one is saved."""
    files: Mapping[str, Evidence]
    if isinstance(evidence, Comparison):
        files = evidence.files()
    else:
        files = {path.name: path for path in sorted(Path(str(evidence)).glob("*.json"))}
    if not files:
        raise InputError("this comparison has no certificate; 'exactnuc compare -o DIR' saves some")
    with ExitStack() as stack:
        sources = {name: stack.enter_context(checked(file)) for name, file in files.items()}
        paths = [path for source in sources.values() for path in source.files]
        yield CheckedComparison(_table(sources), paths)


def _table(sources: Mapping[str, Source]) -> ShareTable:
    """A payoff is called a solution only if a certificate proves that. Else its file names it."""
    claims = {name: _payoff_claim(name, source) for name, source in sources.items()}
    first, *others = claims
    game = replace(claims[first].game, constraints=())
    for name in others:
        if difference := game_difference(game, replace(claims[name].game, constraints=())):
            raise InputError(f"{first} and {name} are about different games: {difference}")
    in_core = {name: each for name, each in claims.items() if isinstance(each, CoreClaim)}
    neighbours = {
        name_in(name): in_core.pop(name)
        for name in list(in_core)
        if name.endswith(NEIGHBOUR_ENDING)
    }
    places = {name_in(name): each for name, each in in_core.items()}
    columns = []
    for claim in claims.values():
        if isinstance(claim, CoreClaim):
            continue
        key, heading = SHAPLEY, SHAPLEY_HEADING
        if isinstance(claim, NucleolusClaim):
            key, heading = NUCLEOLUS, claim.concept.name_within(claim.game.constraints)
            game = claim.game
        is_placed = key in places and places[key].payoff == claim.payoff
        standing = places.pop(key) if is_placed else None
        columns.append(
            _column(heading, standing) if standing else ShareColumn(heading, claim.payoff)
        )
    require_free_names(list(places))
    columns += [_column(name, each, neighbours.get(name)) for name, each in places.items()]
    return ShareTable.side_by_side(game, columns)


def _column(heading: str, place: CoreClaim, neighbour: CoreClaim | None = None) -> ShareColumn:
    """A certificate keeps no printed digits, so a payoff's rounding needs a saved neighbour."""
    is_near = neighbour is not None and may_be_rounding(place, neighbour)
    only_rounding = not place.in_core and (is_near or is_within_rounding(place))
    return ShareColumn(heading, place.payoff, standing=place, only_rounding=only_rounding)


def _payoff_claim(name: str, source: Source) -> PayoffClaim:
    claim = source.claim
    if not isinstance(claim, PayoffClaim) or claim.verdict == "refuted":
        raise InputError(f"{name} is no part of a comparison; draw it on its own")
    return claim
