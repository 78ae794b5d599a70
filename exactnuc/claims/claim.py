"""What every claim provides, and the part of its certificate that states the game."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal, Self

from exactnuc import checker
from exactnuc.base.exact.rationals import certified_vector, rational_texts, to_flag
from exactnuc.claims.certificate import Certificate, TableBytes
from exactnuc.claims.checking import confirm, confirm_together
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.games.listed.partition import Partition
from exactnuc.games.listed.splits import PricedSplit
from exactnuc.games.masks import from_player_numbers
from exactnuc.games.parametric.description import describe_family
from exactnuc.games.parametric.family import Family
from exactnuc.games.table.table import MAX_EMBEDDED_PLAYERS, Table

Verdict = Literal["proved", "refuted"]
Json = dict[str, object]


class Claim(ABC):
    """A statement with its evidence.

    Attributes:
        name: The certificate's `claim`, or None where that key is left out.
    """

    name: ClassVar[str | None]

    @classmethod
    @abstractmethod
    def read(cls, certificate: Certificate) -> Self:
        """Parse a certificate that the checker has accepted."""

    @property
    @abstractmethod
    def verdict(self) -> str: ...

    @property
    def subject(self) -> Game | Family | None:
        """The game that the claim is about, if any."""
        return None

    @abstractmethod
    def certificate(self) -> Certificate:
        """A new certificate, which shares nothing that can change with this claim."""

    def certificate_beside(self, other: Certificate) -> Certificate:
        """The same as `certificate`. It may be quicker, given one about the same values."""
        return self.certificate()

    def format_version(self) -> int:
        """The first version of the certificate format that has this claim's own keys."""
        return 1

    def header(self, *stated: CharacteristicFunction) -> Json:
        """The first keys, with the oldest version that can say the claim and the games in it."""
        version = max([self.format_version(), *(game.format_version() for game in stated)])
        header: Json = {"format": "exactnuc-certificate", "version": version}
        return header if self.name is None else header | {"claim": self.name}

    def released(self, check: bool) -> Certificate:
        """The certificate, once the checker has accepted it, unless that is waived."""
        certificate = self.certificate()
        if to_flag(check, "check"):
            confirm(certificate)
        return certificate


def released_together(claims: Sequence[Claim], check: bool) -> list[Certificate]:
    """As `Claim.released`, for claims about the same values."""
    first = claims[0].certificate()
    certificates = [first, *(claim.certificate_beside(first) for claim in claims[1:])]
    if to_flag(check, "check"):
        confirm_together(certificates)
    return certificates


def stated_function(
    game: Game, split: PricedSplit | None, *, is_weighted: bool = False
) -> tuple[CharacteristicFunction, Json]:
    """The values as a certificate states them, and the keys that help the checker with them."""
    if split is None:
        function = game.characteristic.certified(is_weighted=is_weighted)
        return function, function.hints()
    parts = list(map(game.coalitions.listed, split.parts))
    return game.characteristic, {"split": {"parts": parts, "prices": rational_texts(split.prices)}}


def read_split(certificate: Certificate) -> PricedSplit | None:
    if (split := certificate.get("split")) is None:
        return None
    parts = tuple(map(from_player_numbers, split["parts"]))
    return PricedSplit(parts, certified_vector(split["prices"]))


def certificate_about(
    claim: Claim,
    game: Game,
    function: CharacteristicFunction,
    keys: Mapping[str, object],
    beside: Certificate | None = None,
) -> Certificate:
    """The header, the game with its values stated by `function`, and then the claim's keys.

    `beside` is a certificate about the same values, whose texts then need not be made again.
    """
    stated = beside["game"] if beside and not game.constraints else {}
    has_texts = stated.get("type") == "table" and "values" in stated
    if isinstance(function, Table) and has_texts and "constraints" not in stated:
        description = {key: copy(part) for key, part in stated.items()}
    elif function is game.characteristic:
        description = describe(game)
    else:
        description = describe(replace(game, characteristic=function))
    document = {**claim.header(function), "game": description, **keys}
    table = _values_file(function)
    return Certificate(document) if table is None else Certificate.with_table(document, table)


def fingerprint_of(game: Game | Family) -> str:
    """What the checker prints for the game in its certificates, if they have no excess weights."""
    if isinstance(game, Family):
        return checker.fingerprint(describe_family(game))
    function = game.characteristic
    if not isinstance(function, Partition):  # which states its table only for some claims
        function = function.certified()
    description = describe(replace(game, characteristic=function))
    return checker.fingerprint(description, table=_values_file(function))


def _values_file(function: CharacteristicFunction) -> TableBytes | None:
    """The bytes of a table that is too large to stand in its certificate."""
    if isinstance(function, Table) and function.size > MAX_EMBEDDED_PLAYERS:
        return partial(function.encoded, function.file_encoding())
    return None
