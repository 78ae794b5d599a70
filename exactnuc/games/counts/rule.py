"""A vote, bankruptcy, airport or skill game whose players come in types.

A type's members are tied into *bundles* of 1, 2, 4, … and the rest, as for a bounded knapsack.
Each number of members is the size of some set of bundles. So the same rule, with a player for each
bundle, has the same values, and its own search serves.
"""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Vector
from exactnuc.base.text import counted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Coalitions, not_with_counts
from exactnuc.games.counts.per_capita import PerCapitaOracle
from exactnuc.games.masks import picked
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.rules.fields import Unlimited
from exactnuc.games.rules.registry import type_named
from exactnuc.games.rules.rule import CertifiedType, GameType
from exactnuc.games.table.table import Table

Entry = TypeVar("Entry", int, float, Fraction)


class Bundle(NamedTuple):
    """So many members of one type."""

    owner: int
    size: int


def bundles_of(counts: Sequence[int]) -> list[Bundle]:
    bundles = []
    for owner, left in enumerate(counts):
        size = 1
        while left:
            bundles.append(Bundle(owner, min(size, left)))
            left -= bundles[-1].size
            size *= 2
    return bundles


def counted_rule(
    description: Mapping[str, object], coalitions: Coalitions
) -> CharacteristicFunction:
    """Read a `type` and its own keys, whose lists have an entry for each type of player."""
    keys = dict(description)
    game_type = type_named(keys.pop("type", None))
    if not issubclass(game_type, CertifiedType) or not (
        game_type.added_keys or game_type.shared_keys
    ):
        raise not_with_counts(f"the type {game_type.name}")
    listed = game_type.of_members(keys, coalitions.counts)
    if listed.size != coalitions.size:
        raise InputError(
            f"counts: the game lists {counted(listed.size, 'type')} of player, "
            f"but has {counted(coalitions.size, 'count')}"
        )
    return CountedRule(listed, coalitions) if coalitions.has_counts else listed


class CountedRule(CharacteristicFunction):
    """A rule with counts.

    Attributes:
        listed: The rule with one entry for each type. It gives the keys and the words, no values.
        bundled: The rule with one player for each bundle.
    """

    def __init__(self, listed: CertifiedType, profiles: Coalitions) -> None:
        self.size = profiles.size
        self.coalitions = profiles
        self.listed = listed
        self.bundles = bundles_of(profiles.counts)
        self.bundled = self.with_players(self.bundles)

    def with_players(self, bundles: Sequence[Bundle]) -> CertifiedType:
        """The rule with a player for each of these bundles, which hold every member once."""
        return type(self.listed)(self._bundled_keys(self.listed.keys(), bundles))

    def _bundled_keys(
        self, keys: Mapping[str, object], bundles: Sequence[Bundle]
    ) -> dict[str, object]:
        """The keys, at any depth, with each list by type turned into one by bundle."""
        found = dict(keys)
        for key, part in keys.items():
            if not isinstance(part, list | tuple):
                continue
            if key in self.listed.added_keys:
                found[key] = Unlimited(_by_bundle(part, bundles))
            elif key in self.listed.shared_keys:
                found[key] = Unlimited(part[bundle.owner] for bundle in bundles)
            else:
                found[key] = [
                    self._bundled_keys(x, bundles) if isinstance(x, dict) else x for x in part
                ]
        return found

    def value(self, coalition: int) -> Fraction:
        left = list(self.coalitions.vector(coalition))
        chosen = 0
        # A type's last bundle is at most one more than all its others, which are powers of two.
        for place, (owner, size) in reversed(list(enumerate(self.bundles))):
            if size <= left[owner]:
                left[owner] -= size
                chosen |= 1 << place
        return self.bundled.value(chosen)

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        return self.bundled.magnitude()

    def description(self) -> dict[str, object]:
        return self.listed.description()

    def format_version(self) -> int:
        return 2

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        try:
            search = self.bundled.oracle(sign, None, None)
        except LimitError as error:  # Its message would count bundles as players.
            raise LimitError(
                "this game is too large: with these counts, its search passes the limit on states"
            ) from error
        plain = BundleOracle(search, self.bundles, self.coalitions)
        return plain if weights is None else PerCapitaOracle(plain, self, sign)

    def table(self) -> Table:
        raise not_with_counts("a list of every coalition")


def rule_of(function: CharacteristicFunction) -> GameType | None:
    """The rule as its user wrote it, with or without counts; None for a table."""
    if isinstance(function, CountedRule):
        return function.listed
    return function if isinstance(function, GameType) else None


def _by_bundle(vector: Sequence[Entry], bundles: Sequence[Bundle]) -> tuple[Entry, ...]:
    return tuple(size * vector[owner] for owner, size in bundles)


class BundleOracle(ExcessOracle):
    """Puts each question to the game of bundles, and gives the answers as profiles."""

    def __init__(self, search: ExcessOracle, bundles: list[Bundle], profiles: Coalitions) -> None:
        self._search, self._bundles = search, bundles
        self._as_profiles = [size * profiles.alone(owner) for owner, size in bundles]

    def _spread(self, vector: Sequence[Entry]) -> tuple[Entry, ...]:
        return _by_bundle(vector, self._bundles)

    def _profiles(self, found: Iterable[int]) -> list[int]:
        return list(dict.fromkeys(sum(picked(each, self._as_profiles)) for each in found))

    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        return self._profiles(self._search.worst(self._spread(payoff), self._spread(normal), count))

    def worst_proper(self, payoff: Vector) -> int:
        return self._profiles([self._search.worst_proper(self._spread(payoff))])[0]

    def nearly_worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        found = self._search.nearly_worst(self._spread(payoff), self._spread(normal), count)
        return self._profiles(found)

    def tied_not_improved(
        self,
        payoff: Vector,
        normal: Sequence[int],
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        found = self._search.tied_not_improved(
            self._spread(payoff), self._spread(normal), level, self._spread(direction), count
        )
        return self._profiles(found)

    def propose(
        self, payoff: Sequence[float], normal: Sequence[int], floor: float, count: int
    ) -> list[int]:
        found = self._search.propose(self._spread(payoff), self._spread(normal), floor, count)
        return self._profiles(found)
