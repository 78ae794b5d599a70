"""A vote, bankruptcy, airport or skill game whose players come in types.

A type's members are tied into *bundles* of 1, 2, 4, … and the rest, as for a bounded knapsack.
Each number of members is the size of some set of bundles. So the same rule, with a player for each
bundle, has the same values, and its own search serves.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from concurrent.futures import Executor
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector, over_common_denominator
from exactnuc.base.text import counted
from exactnuc.games.characteristic import CharacteristicFunction, Proposal, RuleInWords
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.masks import picked
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.profiles import Profiles, not_with_counts
from exactnuc.games.rules.fields import Unlimited
from exactnuc.games.rules.registry import type_named
from exactnuc.games.rules.rule import Bundle, CertifiedType

Entry = TypeVar("Entry", int, float, Fraction)

_ROUGH_ROUNDS = 4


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
    return CountedRule(listed, coalitions) if isinstance(coalitions, Profiles) else listed


class CountedRule(CharacteristicFunction):
    """A rule with counts.

    Attributes:
        listed: The rule with one entry for each type. It gives the keys, the words and any closed
            form, but no values.
        bundled: The rule with one player for each bundle.
    """

    def __init__(self, listed: CertifiedType, profiles: Coalitions) -> None:
        self.size = profiles.size
        self.coalitions = listed.coalitions = profiles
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

    def evaluate(self, coalition: int) -> Fraction:
        chosen = place = 0
        profile = self.coalitions.vector(coalition)
        for number, count in zip(profile, self.coalitions.counts, strict=True):
            # A type's last bundle is at most one more than all its others, which are powers of two.
            powers = count.bit_length() - 1
            last = count - (1 << powers) + 1
            chosen |= ((number - last) | (1 << powers) if number >= last else number) << place
            place += powers + 1
        return self.bundled.value(chosen)

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        return self.bundled.magnitude()

    def description(self) -> dict[str, object]:
        return self.listed.description()

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        try:
            search = self.bundled.oracle(sign, None, None)
        except LimitError as error:  # Its message would count bundles as players.
            raise LimitError(
                "this game is too large: with these counts, its search passes the limit on states"
            ) from error
        plain = BundleOracle(self, search)
        return plain if weights is None else PerCapitaOracle(plain)

    def proposal(self) -> Proposal | None:
        return self.listed.proposal()

    def in_words(self) -> RuleInWords:
        return self.listed.in_words()

    def reference_shares(self) -> dict[str, Vector]:
        return self.listed.reference_shares()

    def notes(self, names: Sequence[str], paid: Set[int]) -> list[str]:
        return self.bundled.notes_on_types(names, paid, self.bundles)


def _by_bundle(vector: Sequence[Entry], bundles: Sequence[Bundle]) -> tuple[Entry, ...]:
    return tuple(size * vector[owner] for owner, size in bundles)


class _Payoff(NamedTuple):
    """A payoff in each form that is needed. The numerators are by type."""

    by_type: Vector
    by_bundle: Vector
    numerators: list[int]
    denominator: int


class BundleOracle(ExcessOracle):
    """Puts each question to the game of bundles, and gives the answers as profiles."""

    def __init__(self, rule: CountedRule, search: ExcessOracle) -> None:
        super().__init__(rule, search.sign)
        self._search, self._bundles = search, rule.bundles
        self._as_profiles = [size * rule.coalitions.alone(owner) for owner, size in rule.bundles]
        self._last = _Payoff((), (), [], 1)

    def _prepared(self, payoff: Vector) -> _Payoff:
        """Every step of a proof asks about the same payoff."""
        if payoff != self._last.by_type:
            self._last = _Payoff(payoff, self._spread(payoff), *over_common_denominator(payoff))
        return self._last

    def excess(self, payoff: Vector, coalition: int) -> Fraction:
        prepared = self._prepared(payoff)
        paid = sum(self.game.coalitions.parts(coalition, prepared.numerators))
        return self.sign * self.game.value(coalition) - Fraction(paid, prepared.denominator)

    def _spread_rows(self, null_basis: NullBasis) -> NullBasis:
        """The search would pack the rows anyway, and one row is far quicker to spread."""
        return NullBasis([self._spread(self.packed(null_basis))])

    def _spread(self, vector: Sequence[Entry]) -> tuple[Entry, ...]:
        return _by_bundle(vector, self._bundles)

    def _profiles(self, found: Iterable[int]) -> list[int]:
        return list(dict.fromkeys(sum(picked(each, self._as_profiles)) for each in found))

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        spread = self._prepared(payoff).by_bundle
        return self._profiles(self._search.worst(spread, self._spread_rows(null_basis), count))

    def worst_proper(self, payoff: Vector) -> int:
        return self._profiles([self._search.worst_proper(self._spread(payoff))])[0]

    def nearly_worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        found = self._search.nearly_worst(
            self._spread(payoff), self._spread_rows(null_basis), count
        )
        return self._profiles(found)

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        found = self._search.tied_not_improved(
            self._spread(payoff),
            self._spread_rows(null_basis),
            level,
            self._spread(direction),
            count,
        )
        return self._profiles(found)

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        found = self._search.propose(
            self._spread(payoff), self._spread_rows(null_basis), floor, count
        )
        return self._profiles(found)


class PerCapitaOracle(ExcessOracle):
    """The per-capita excess of a game too large to list, by Dinkelbach's method (1967).

    S has more than ε per capita at x exactly if its plain excess at x + ε is positive. So the plain
    search finds a coalition above ε, whose own excess is the next ε, until there is none.
    """

    def __init__(self, plain: ExcessOracle) -> None:
        super().__init__(plain.game, plain.sign, ExcessWeights())
        self._plain = plain
        self._unit = plain.game.magnitude() or Fraction(1)

    def _ascend(
        self, payoff: Vector, player: int, search: Callable[[Vector], list[int]]
    ) -> list[int]:
        """Start from the excess of one player, who is among the coalitions searched."""
        level = self.excess(payoff, self.game.coalitions.alone(player))
        while True:
            found = search(_raised(payoff, level))
            reached = max(self.excess(payoff, coalition) for coalition in found)
            if reached == level:
                return found
            level = reached

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        player = next(player for player, entry in enumerate(null_basis[0]) if entry)
        return self._ascend(
            payoff, player, lambda raised: self._plain.worst(raised, null_basis, count)
        )

    def worst_proper(self, payoff: Vector) -> int:
        return self._ascend(payoff, 0, lambda raised: [self._plain.worst_proper(raised)])[0]

    def tied_not_improved(
        self,
        payoff: Vector,
        null_basis: NullBasis,
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        raised = _raised(payoff, level)
        return self._plain.tied_not_improved(raised, null_basis, Fraction(0), direction, count)

    def propose(
        self, payoff: Sequence[float], null_basis: NullBasis, floor: float, count: int
    ) -> list[int]:
        exact = tuple(Fraction(share) * self._unit for share in payoff)
        level = max(floor, -1 - max(map(abs, payoff)))  # no excess is lower
        excesses: dict[int, float] = {}
        for _ in range(_ROUGH_ROUNDS):
            found = self._plain.propose([share + level for share in payoff], null_basis, 0.0, count)
            if all(coalition in excesses for coalition in found):
                break
            excesses |= {each: float(self.excess(exact, each) / self._unit) for each in found}
            level = max(excesses.values())
        return sorted(excesses, key=excesses.__getitem__, reverse=True)[:count]


def _raised(payoff: Vector, amount: Fraction) -> Vector:
    return tuple(share + amount for share in payoff)
