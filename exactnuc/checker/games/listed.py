"""Games that list only some coalitions: restricted, partition, matching and assignment games."""

from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from ..coalitions import Additive, Coalition, Coalitions, Members, Vector, mask_of, total
from ..reading import Field, Invalid, limit, require
from .game import Game, Listing, Rule, Table
from .values_file import Sources

MAX_PLAYERS_WITHOUT_SPLIT = 16

Worths = dict[Members, Fraction]


@dataclass(frozen=True)
class Partition(Rule):
    """v(S) is the best total worth of a split of S into the listed coalitions.

    `name` is the game's type, and `rows` is the number of an assignment game's rows.
    """

    name: str
    sign: int
    worths: Worths
    rows: int = 0
    known: dict[int, Fraction] = field(default_factory=lambda: {0: Fraction(0)})

    @cached_property
    def by_last_player(self) -> dict[int, list[tuple[int, Fraction]]]:
        """The listed coalitions as bit masks, with their worths."""
        found: dict[int, list[tuple[int, Fraction]]] = {}
        for members, worth in self.worths.items():
            found.setdefault(members[-1], []).append((mask_of(members), worth))
        limit(len(found), MAX_PLAYERS_WITHOUT_SPLIT, "players in such a game with no split")
        return found

    def best(self, mask: int) -> Fraction:
        """One part holds the last player, and the rest is split in its own best way."""
        if mask not in self.known:
            parts = self.by_last_player[mask.bit_length() - 1]
            totals = [
                worth + self.best(mask - part) for part, worth in parts if part & mask == part
            ]
            self.known[mask] = max(totals) if self.sign == 1 else min(totals)
        return self.known[mask]

    def value(self, coalition: Coalition) -> Fraction:
        """v(S)."""
        return self.best(mask_of(coalition))


@dataclass(frozen=True)
class Restricted(Table):
    """A value for each listed coalition, with N last. `stands_for` is set only by `narrowed`."""

    values: Worths
    stands_for: Partition | None = None

    def listing(self, coalitions: Coalitions) -> Listing:
        """The values as they are."""
        return nullcontext(iter(self.values.values()))


def read_members(given: object, n: int, place: str) -> Members:
    """A coalition. A game may list a million, so this makes no `Field` for each member."""
    if type(given) is list and set(map(type, given)) == {int}:
        members = tuple([player - 1 for player in sorted(set(given))])
        if len(members) == len(given) and members[0] >= 0 and members[-1] < n:
            return members
    raise Invalid(f"{place} must be a list of distinct whole numbers from 1 to {n}")


def read_worths(game: Field, among: Coalitions) -> Worths:
    """`coalitions`, with no repeats, and a rational for each in `values`."""
    n, given = len(among.counts), game["coalitions"]
    listed = enumerate(given.listed(), 1)
    coalitions = [read_members(each, n, f"{given.place}#{number}") for number, each in listed]
    worths = dict(zip(coalitions, game["values"].vector(len(coalitions)), strict=True))
    require(len(worths) == len(coalitions), f"{given.place} repeats a coalition")
    return worths


def read_restricted(game: Field, among: Coalitions, sources: Sources) -> Restricted:
    """N is listed. With two players or more, so is some other coalition."""
    values, n = read_worths(game, among), len(among.counts)
    grand = tuple(range(n))
    require(grand in values, "a restricted game must list N")
    require(n == 1 or len(values) > 1, "a restricted game must list more than N")
    values[grand] = values.pop(grand)
    return Restricted(values)


def read_partition(game: Field, among: Coalitions, sources: Sources) -> Partition:
    """Every singleton is listed."""
    worths = read_worths(game, among)
    has_all = all((player,) in worths for player in range(len(among.counts)))
    require(has_all, "a partition game must list every singleton")
    return Partition("partition", 1 if game["kind"].value == "profit" else -1, worths)


def singletons(n: int) -> Worths:
    """Each player alone, worth 0."""
    return {(player,): Fraction(0) for player in range(n)}


def read_matching(game: Field, among: Coalitions, sources: Sources) -> Partition:
    """Each of `edges` is two different players and a rational. No pair is there twice."""
    n = len(among.counts)
    worths = singletons(n)
    for edge in game["edges"].each(may_be_empty=True):
        one, other, worth = edge.each(3)
        pair = read_members([one.value, other.value], n, f"the ends of {edge.place}")
        require(pair not in worths, f"{edge.place} repeats a pair")
        worths[pair] = worth.rational()
    return Partition("matching", 1, worths)


def read_assignment(game: Field, among: Coalitions, sources: Sources) -> Partition:
    """`matrix` has a row for each of the first players, with a rational for each of the others."""
    n, rows = len(among.counts), game["matrix"].each()
    require(len(rows) < n, "an assignment game needs a column")
    worths = singletons(n)
    for row, given in enumerate(rows):
        for column, worth in enumerate(given.vector(n - len(rows)), len(rows)):
            worths[row, column] = worth
    return Partition("assignment", 1, worths, len(rows))


def is_blocked(worths: Worths, sign: int, payoff: Vector) -> bool:
    """Whether some listed coalition has a positive excess, by its listed worth."""
    x = Additive.of(payoff)
    return any(
        sign * (worth.numerator * x.denominator - total(x.numerators, members) * worth.denominator)
        > 0
        for members, worth in worths.items()
    )


def narrowed(certificate: Field, game: Game) -> Game:
    """With a `split`, a certificate's conditions are about the listed coalitions and N.

    Its `parts` are listed coalitions that hold each player once. Its `prices` add up to their total
    worth, and no listed coalition has a positive excess at them. So that total is v(N).
    """
    whole = game.function
    if not isinstance(whole, Partition) or "split" not in certificate:
        return game
    grand = tuple(range(game.size))
    given = certificate["split"]["parts"].each()
    parts = [read_members(part.value, game.size, part.place) for part in given]
    require(all(part in whole.worths for part in parts), "split: a part is not listed")
    members = sorted(player for part in parts for player in part)
    require(tuple(members) == grand, "split: the parts do not hold each player once")
    worth = sum((whole.worths[part] for part in parts), Fraction(0))
    prices = certificate["split"]["prices"].vector(game.size)
    require(sum(prices) == worth, "split: the prices do not add up to the parts' worth")
    require(not is_blocked(whole.worths, game.sign, prices), "split: the prices are blocked")
    values = {coalition: value for coalition, value in whole.worths.items() if coalition != grand}
    values[grand] = worth
    coalitions = replace(game.coalitions, listed=values)
    return replace(game, coalitions=coalitions, function=Restricted(values, whole))
