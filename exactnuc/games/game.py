"""A game: its players, its kind, its values and its constraints."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Number, Vector
from exactnuc.base.files import StrPath
from exactnuc.base.progress import Listener
from exactnuc.base.text import counted, quoted
from exactnuc.games import building
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.constraints import Constraint, to_constraints
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.masks import coalition_text
from exactnuc.games.players import (
    Kind,
    Players,
    players_difference,
    to_coalition,
)
from exactnuc.games.profiles import Counts, to_profile
from exactnuc.games.table.table import table_of

_MOST_COMPARED = 1 << 16  # values of a rule that has no table

Weights = Iterable[Number] | Mapping[str, Number]


@dataclass(frozen=True, eq=False, repr=False)
class Game:
    """A cooperative game with transferable utility. Build one with a class method.

    A number may be an integer, a `Fraction`, a `Decimal`, or a string such as `"0.1"` or `"1/3"`.
    A float means its shortest decimal: `0.1` is 1/10.

    With `counts`, each listed player is a type with so many interchangeable members. A coalition
    is then a profile, which gives a number of members for each type, and a share is one member's.

    Two games are equal if they have the same players, kind, counts, constraints and values. Rules
    that are too large to list are equal only if they are written alike.

    Attributes:
        players: The players' names; "1", "2", … unless given.
        kind: "profit" or "cost".
        constraints: The linear constraints that `within` added.
    """

    players: tuple[str, ...]
    kind: Kind
    characteristic: CharacteristicFunction
    constraints: tuple[Constraint, ...] = ()

    @classmethod
    def from_values(
        cls,
        values: Iterable[Number],
        *,
        order: str | None = None,
        kind: str = building.PROFIT_UNLESS_HEADED_COST,
        players: Players | None = None,
        round_values: int | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A game from a list or array of its 2^n − 1 values.

        The empty set's 0 may come first or last. `order` is "binary", "size", "size-binary",
        "dictionary" or "binary-msb", and may be left out only if the first four give the same
        game. `round_values` rounds each value to so many decimals. The values are copied, except
        that from 26 players a read-only memory-mapped array in binary order stays in its file,
        which must then not change.

        With `counts` there is a value for each profile. The order is "binary", in which the first
        type counts fastest; or the values are an array with an axis for each type.

        >>> Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size").value([1, 2])
        Fraction(7, 1)
        """
        return cls(*building.from_values(values, order, kind, players, round_values, counts))

    @classmethod
    def from_mapping(
        cls,
        values: Mapping[Any, Number],
        *,
        kind: str = building.PROFIT_UNLESS_HEADED_COST,
        players: Players | None = None,
        missing: Number | None = None,
        column: str | int | None = None,
        round_values: int | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A game from a mapping of coalitions to values, or a pandas Series or DataFrame.

        A coalition is a tuple or set of players, or a label such as "1,2" or "North+Mill". One that
        is left out is an error, unless `missing` gives its value, or is "skip" for a restricted
        game. A DataFrame is read as a CSV is: `column` chooses among several, and a heading that
        says "cost" needs a `kind`. With `counts`, each key is a profile, such as (2, 0).

        >>> Game.from_mapping({"A": 1, "B": 2, "A+B": 5}).players
        ('A', 'B')
        """
        parts = building.from_mapping(values, kind, players, missing, column, round_values, counts)
        return cls(*parts)

    @classmethod
    def from_function(
        cls,
        function: Callable[[Any], Any],
        players: int | Players | None = None,
        *,
        kind: str = "profit",
        vectorised: bool = False,
        counts: Counts | None = None,
        executor: Executor | None = None,
        cache: StrPath | None = None,
        progress: bool | Listener = False,
        round_values: int | None = None,
        coalitions: Iterable[Players] | None = None,
        graph: Any = None,
        max_size: int | None = None,
    ) -> "Game":
        """A game from a function of the coalition. `players` is their number or a list of them.

        The function is called once on each non-empty frozenset of the players as given, which are
        1 to n for a number. With `vectorised`, it gets a numpy array of bit masks instead (player
        1 is the lowest bit) and returns an array of integers or of floats. Then nothing is stored:
        it is called again for each scan, from several threads, and must give the same values for
        the same array. A mask always comes in the same array, so a matrix product is safe.

        With `counts`, it gets each profile as a tuple, and `players` may be left out.

        An exception from the function gets a note that names the coalition.

        Args:
            executor: Make the calls on this executor, in any order.
            cache: Keep each value, unrounded, in this SQLite file as soon as it is known, and do
                not ask again for one that is there. The file knows its players, counts and kind,
                but not the function: if that or its data change, use a new file.
            progress: True shows a bar. A function is called with (task, done, total).
            round_values: Round each value to so many decimals. A vectorised function's values are
                then stored. It takes none of the other three.
            coalitions: Value only these, and N. The game is then restricted to them.
            graph: The same for the connected sets of a networkx graph, whose nodes are the players.
            max_size: The same for the sets of up to so many players, or the connected ones.

        >>> Game.from_function(lambda coalition: len(coalition) ** 2, 3).value([1, 3])
        Fraction(4, 1)
        """
        given = function, players, kind, vectorised, counts, executor, cache, progress, round_values
        return cls(*building.from_function(*given, building.Chosen(coalitions, graph, max_size)))

    @classmethod
    def voting(
        cls,
        weights: Weights | None = None,
        quota: Number | None = None,
        *,
        rules: Iterable[Mapping[str, Any] | tuple[Weights, Number]] | None = None,
        any: Iterable[Mapping[str, Any] | tuple[Weights, Number]] | None = None,
        players: Players | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A coalition is worth 1 if its weight reaches the quota, or those of all the `rules`.

        `any` lists alternatives, of which one must be met: each a rule, or `{"rules": [...]}`.
        Weights in a mapping or a Series keep their names. An entry such as "Total" that holds the
        others' sum is skipped with a warning, unless `players` names it. A quota may be "majority",
        for more than half of the weight, or a percentage such as "65%", for at least that much.

        >>> Game.voting([4, 4, 4, 2, 2, 1], 12).value([1, 2, 3])
        Fraction(1, 1)
        """
        keys = {"weights": weights, "quota": quota, "rules": rules, "any": any}
        return cls(*building.from_vote(keys, players, counts))

    @classmethod
    def bankruptcy(
        cls,
        estate: Number,
        claims: Iterable[Number],
        *,
        players: Players | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A coalition is worth what is left of the estate once all others are paid in full."""
        return cls(
            *building.from_rule(
                {"type": "bankruptcy", "estate": estate, "claims": claims}, players, counts
            )
        )

    @classmethod
    def airport(
        cls,
        costs: Iterable[Number],
        *,
        players: Players | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """The cost game in which a coalition pays for the longest runway that a member needs."""
        return cls(*building.from_rule({"type": "airport", "costs": costs}, players, counts))

    @classmethod
    def skill(
        cls,
        skills: Iterable[Iterable[str]],
        tasks: Iterable[Mapping[str, Any] | tuple[Iterable[str], Number]],
        *,
        players: Players | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A coalition earns each task, (needs, value), whose needs its members' skills cover."""
        return cls(
            *building.from_rule(
                {"type": "skill", "skills": skills, "tasks": tasks}, players, counts
            )
        )

    @classmethod
    def flow(
        cls,
        source: str,
        sink: str,
        arcs: Iterable[Mapping[str, Any] | tuple[str, str, Number]],
        *,
        players: Players | None = None,
    ) -> "Game":
        """The players are arcs, (from, to, capacity), and a coalition is worth its maximum flow."""
        return cls(
            *building.from_rule(
                {"type": "flow", "source": source, "sink": sink, "arcs": arcs}, players
            )
        )

    @classmethod
    def spanning_tree(
        cls, costs: Any, *, players: Players | None = None, source: object = None
    ) -> "Game":
        """The cost game in which a coalition pays for its cheapest tree to a source.

        `costs` is a symmetric matrix, with the source first, for up to 20 players. It may also be
        a networkx graph whose edges have a `weight`. Its `source` is the first node unless one is
        named, and every other node needs an edge to it.
        """
        return cls(*building.from_spanning_costs(costs, source, players))

    @classmethod
    def restricted(
        cls,
        coalitions: Iterable[Players] | Mapping[Any, Number],
        values: Iterable[Number] | None = None,
        *,
        kind: str = "profit",
        players: int | Players | None = None,
    ) -> "Game":
        """A game in which only the listed coalitions count. N must be one of them.

        Give the coalitions and their values, or one mapping. A coalition is a list, tuple or set.

        >>> Game.restricted([[1], [2], [3], [1, 2], [1, 2, 3]], [1, 1, 2, 5, 9]).value([1, 2])
        Fraction(5, 1)
        """
        keys = {"coalitions": coalitions, "values": values}
        return cls(*building.from_listed("restricted", keys, players, kind))

    @classmethod
    def partition(
        cls,
        coalitions: Iterable[Players] | Mapping[Any, Number],
        values: Iterable[Number] | None = None,
        *,
        kind: str = "profit",
        players: int | Players | None = None,
    ) -> "Game":
        """A coalition is worth its best split into the listed ones, which include every singleton.

        The arguments are those of `restricted`. For costs, the best split is the cheapest.

        >>> Game.partition([[1], [2], [3], [1, 2]], [4, 4, 5, 6], kind="cost").value([1, 2, 3])
        Fraction(11, 1)
        """
        keys = {"coalitions": coalitions, "values": values}
        return cls(*building.from_listed("partition", keys, players, kind))

    @classmethod
    def assignment(cls, matrix: Any, *, players: Players | None = None) -> "Game":
        """A coalition is worth its best matching of the matrix's rows to its columns.

        The players are the rows, and then the columns. A DataFrame's labels name them.

        >>> Game.assignment([[5, 8], [7, 9]]).value([1, 2, 3, 4])
        Fraction(15, 1)
        """
        return cls(*building.from_listed("assignment", {"matrix": matrix}, players, "profit"))

    @classmethod
    def matching(cls, edges: Any, *, players: int | Players | None = None) -> "Game":
        """A coalition is worth its best matching. Each edge is (player, player, value).

        `edges` may also be a networkx graph, whose nodes are the players and whose edges have a
        `weight`.

        >>> Game.matching([(1, 2, 5), (2, 3, 7)]).value([1, 2, 3])
        Fraction(7, 1)
        """
        return cls(*building.from_listed("matching", {"edges": edges}, players, "profit"))

    def within(self, constraints: Iterable[object]) -> "Game":
        """The same game, with its payoffs held to further linear constraints.

        Each is (coefficients, relation, value), with the relation ">=", "<=" or "=". The
        coefficients are a list, or a mapping by player's name in which the rest are 0.

        >>> capped = Game.voting([2, 1, 1], 3).within([({"1": 1}, "<=", "1/2")])
        >>> len(capped.constraints)
        1
        """
        added = to_constraints(constraints, self.players)
        if added:
            self.coalitions.require(Capability.SINGLE_PLAYERS, "constraints")
        return replace(self, constraints=self.constraints + added)

    @property
    def coalitions(self) -> Coalitions:
        return self.characteristic.coalitions

    @property
    def counts(self) -> tuple[int, ...]:
        """How many players each of `players` stands for; 1 each, unless `counts` was given."""
        return self.coalitions.counts

    @property
    def grand_value(self) -> Fraction:
        return self.characteristic.value(self.coalitions.grand)

    def own_values(self) -> Vector:
        """Each v({i}). A restricted game that does not list them all gives none."""
        if not self.coalitions.offers(Capability.OWN_VALUES):
            return ()
        return tuple(map(self.characteristic.value, self.coalitions.singletons()))

    def coalition_text(self, coalition: int) -> str:
        """Safe for a terminal."""
        return self.coalitions.text(coalition, self._shown_names)

    def named(self, coalitions: Iterable[int]) -> tuple[tuple[str, ...], ...]:
        """Each coalition by its members' names, as a result gives it."""
        return tuple(self.coalitions.members(coalition, self.players) for coalition in coalitions)

    @cached_property
    def _shown_names(self) -> list[str]:
        return name_texts(self.players)

    def value(self, coalition: Iterable[str | int] | Mapping[Any, int]) -> Fraction:
        """v(S), or c(S), for any collection of players: by name, or counted from 1.

        Where all the names are integers, such as 0, 1 and 2, a name wins over a position.
        With counts, the coalition maps each type that it has to its number of members.

        >>> Game.voting([3, 1], 5, counts=[2, 4], players=["A", "B"]).value({"A": 1, "B": 2})
        Fraction(1, 1)
        """
        if isinstance(coalition, Mapping):
            profile = to_profile(coalition, self.players, self.coalitions, "the coalition")
            return self.characteristic.value(profile)
        if not self.coalitions.offers(Capability.SINGLE_PLAYERS):
            raise InputError(
                "in a game with `counts`, a coalition maps each type to its number of members, "
                f"as in {{{quoted(self.players[0])}: 1}}"
            )
        return self.characteristic.value(to_coalition(coalition, self.players, "the coalition"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        return self.players == other.players and game_difference(self, other) is None

    def __hash__(self) -> int:
        return hash((self.players, self.kind, self.counts, self.own_values()))

    def __repr__(self) -> str:
        from exactnuc.games.source_code import constructor_call

        call = constructor_call(self.players, self.kind, self.characteristic, self.constraints)
        return call or f"<Game: {self.kind}, {counted(sum(self.counts), 'player')}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Hypothesis would otherwise print the fields."""
        printer.text(repr(self))


def game_difference(first: Game, second: Game) -> str | None:
    """The first difference in words, or None if there is none. Players 1 to n match any names."""
    if difference := players_difference(first.players, second.players):
        return difference
    if first.kind != second.kind:
        return f"one is a {first.kind} game, the other a {second.kind} game"
    if set(first.constraints) != set(second.constraints):
        return "their constraints differ"
    if difference := first.coalitions.difference(second.coalitions):
        return difference
    if difference := second.coalitions.difference(first.coalitions):
        return difference
    one, other = first.characteristic, second.characteristic
    are_rules = not (one.lists_values or other.lists_values)
    if one is other or (are_rules and one.description() == other.description()):
        return None
    try:
        coalition = _first_difference(one, other)
    except LimitError:
        return "their descriptions differ"
    if not coalition:
        return None
    members = coalition_text(first.coalitions.members(coalition, name_texts(first.players)))
    values = quoted(one.value(coalition)), quoted(other.value(coalition))
    return f"{quoted(members, 200)[1:-1]} is worth {values[0]} in one and {values[1]} in the other"


def _first_difference(one: CharacteristicFunction, other: CharacteristicFunction) -> int:
    """The first coalition that the two value differently, or 0. Both have the same coalitions."""
    among = one.coalitions
    if among.offers(Capability.EVERY_SUBSET):
        return table_of(one).first_difference(table_of(other))
    if among.number > _MOST_COMPARED and not (one.lists_values and other.lists_values):
        raise LimitError("a rule with so many coalitions is not listed")
    return next((each for each in among.every() if one.evaluate(each) != other.evaluate(each)), 0)


def not_a_game(thing: object) -> InputError:
    return InputError(
        f"expected a Game, but found {quoted(thing)}; build one with Game.from_values or read_game"
    )


def require_game(game: object) -> Game:
    if not isinstance(game, Game):
        raise not_a_game(game)
    return game
