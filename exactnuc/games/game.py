"""The game as users build it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, Vector, to_flag, to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Coalitions, not_with_counts
from exactnuc.games.constraints import Constraint, to_constraints
from exactnuc.games.counts.table import (
    profiles_from_function,
    profiles_from_list,
    profiles_from_mapping,
)
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.players import (
    Kind,
    Players,
    player_names,
    players_or_count,
    to_coalition,
    to_kind,
)
from exactnuc.games.profiles import Counts, read_types, to_profile
from exactnuc.games.rounding import rounded_table
from exactnuc.games.table.listing import table_from_function, table_from_list
from exactnuc.games.table.table import refuse_past_limit

MAX_CALLED_PLAYERS = 24

Weights = Iterable[Number] | Mapping[str, Number]


class _Unstated(str):
    """A default, as distinct from the same word given by the caller."""


_PROFIT_UNLESS_HEADED_COST = _Unstated("profit")


@dataclass(frozen=True, eq=False, repr=False)
class Game:
    """A cooperative game with transferable utility. Build one with a class method.

    A number may be an integer, a `Fraction`, a `Decimal`, or a string such as `"0.1"` or `"1/3"`.
    A float means its shortest decimal: `0.1` is 1/10.

    With `counts`, each listed player is a type with so many interchangeable members. A coalition
    is then a profile, which gives a number of members for each type, and a share is one member's.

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
        kind: str = _PROFIT_UNLESS_HEADED_COST,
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
        table: CharacteristicFunction
        if counts is None:
            table = table_from_list(values, order)
        else:
            players, among = read_types(counts, players)
            table = profiles_from_list(values, order, among)
        if kind is _PROFIT_UNLESS_HEADED_COST and hasattr(values, "to_numpy"):
            from exactnuc.games.labels.frames import refuse_cost_heading

            refuse_cost_heading(values)
        if round_values is not None:
            table, _ = rounded_table(table, round_values)
        return cls(player_names(players, table.size), to_kind(kind), table)

    @classmethod
    def from_mapping(
        cls,
        values: Mapping[Any, Number],
        *,
        kind: str = _PROFIT_UNLESS_HEADED_COST,
        players: Players | None = None,
        missing: Number | None = None,
        column: str | int | None = None,
        round_values: int | None = None,
        counts: Counts | None = None,
    ) -> "Game":
        """A game from a mapping of coalitions to values, or a pandas Series or DataFrame.

        A coalition is a tuple or set of players, or a label such as "1,2" or "North+Mill". One
        that is left out is an error, unless `missing` gives its value. A DataFrame is read as a
        CSV is: `column` chooses among several, and a heading that says "cost" needs a `kind`.
        With `counts`, each key is a profile, such as (2, 0).

        >>> Game.from_mapping({"A": 1, "B": 2, "A+B": 5}).players
        ('A', 'B')
        """
        if counts is not None:
            if column is not None:
                raise not_with_counts("a column")
            names, among = read_types(counts, players)
            table = profiles_from_mapping(values, names, among, missing)
            if round_values is not None:
                table, _ = rounded_table(table, round_values)
            return cls(names, to_kind(kind), table)
        from exactnuc.games.labels.rows import listing_from_mapping

        stated = None if kind is _PROFIT_UNLESS_HEADED_COST else to_kind(kind)
        heading = None if column is None else str(column)
        listing = listing_from_mapping(values, players, missing, stated, heading)
        return cls.from_values(
            listing.values,
            order="binary",
            kind=kind,
            players=listing.players,
            round_values=round_values,
        )

    @classmethod
    def from_function(
        cls,
        function: Callable[[Any], Any],
        players: int | Players | None = None,
        *,
        kind: str = "profit",
        vectorised: bool = False,
        counts: Counts | None = None,
    ) -> "Game":
        """A game from a function of the coalition. `players` is their number or a list of them.

        The function is called once on each non-empty frozenset of the players as given, which are
        1 to n for a number. With `vectorised`, it gets a numpy array of bit masks instead (player
        1 is the lowest bit) and returns an array of integers or of floats. Then nothing is stored:
        it is called again for each scan, from several threads, and must give the same values for
        the same array. A mask always comes in the same array, so a matrix product is safe.

        With `counts`, it gets each profile as a tuple, and `players` may be left out.

        >>> Game.from_function(lambda coalition: len(coalition) ** 2, 3).value([1, 3])
        Fraction(4, 1)
        """
        if not callable(function):
            raise InputError(f"expected a function of the coalition, but found {quoted(function)}")
        if players is None and counts is None:
            raise InputError("a function needs `players`, their number or their names, or `counts`")
        if counts is not None:
            if to_flag(vectorised, "vectorised"):
                raise not_with_counts("a vectorised function")
            names, among = read_types(
                counts, None if players is None else players_or_count(players)
            )
            return cls(names, to_kind(kind), profiles_from_function(function, among))
        given = players_or_count(players)
        names = player_names(given, len(given))
        if to_flag(vectorised, "vectorised"):
            return cls(names, to_kind(kind), table_from_function(function, len(names)))
        refuse_past_limit(len(names), MAX_CALLED_PLAYERS, "a function that is not vectorised")
        values = []
        for coalition in range(1, 1 << len(names)):
            value = function(frozenset(picked(coalition, given)))
            if type(value) is not int:
                value = to_rational(value, f"v({coalition_text(picked(coalition, names))})")
            values.append(value)
        return cls.from_values(values, order="binary", kind=kind, players=names)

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
        Weights in a mapping or a Series keep their names. A quota may be "majority", for more than
        half of the weight, or a percentage such as "65%", for at least that much.

        >>> Game.voting([4, 4, 4, 2, 2, 1], 12).value([1, 2, 3])
        Fraction(1, 1)
        """
        from exactnuc.games.rules.quotas import with_names

        given = {"weights": weights, "quota": quota, "rules": rules, "any": any}
        keys = {key: part for key, part in given.items() if part is not None}
        if isinstance(counts, Iterator):
            counts = list(counts)
        if players is None and isinstance(counts, Mapping):
            players = list(counts)
        keys, names = with_names(keys, players, counts)
        return cls._of_type({"type": "voting"} | keys, names, counts)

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
        return cls._of_type(
            {"type": "bankruptcy", "estate": estate, "claims": claims}, players, counts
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
        return cls._of_type({"type": "airport", "costs": costs}, players, counts)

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
        return cls._of_type({"type": "skill", "skills": skills, "tasks": tasks}, players, counts)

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
        return cls._of_type({"type": "flow", "source": source, "sink": sink, "arcs": arcs}, players)

    @classmethod
    def spanning_tree(
        cls, costs: Iterable[Iterable[Number]], *, players: Players | None = None
    ) -> "Game":
        """The cost game in which a coalition pays for its cheapest tree to a source.

        `costs` is a symmetric matrix, with the source first, for up to 20 players.
        """
        return cls._of_type({"type": "spanning-tree", "costs": costs}, players)

    @classmethod
    def _of_type(
        cls, description: Mapping[str, object], players: object, counts: object = None
    ) -> "Game":
        from exactnuc.games.counts.rule import counted_rule
        from exactnuc.games.rules.registry import rule_from, type_named

        if counts is not None:
            names, among = read_types(counts, players)
            function = counted_rule(description, among)
            return cls(names, type_named(description["type"]).kind, function)
        rule = rule_from(description)
        return cls(player_names(players, rule.size), rule.kind, rule)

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
            self.refuse_counts("constraints")
        return replace(self, constraints=self.constraints + added)

    @property
    def coalitions(self) -> Coalitions:
        return self.characteristic.coalitions

    @property
    def counts(self) -> tuple[int, ...]:
        """How many players each of `players` stands for; 1 each, unless `counts` was given."""
        return self.coalitions.counts

    @property
    def has_counts(self) -> bool:
        return self.coalitions.has_counts

    def refuse_counts(self, what: str) -> None:
        """For a job that would take a type for one player."""
        if self.has_counts:
            raise not_with_counts(what)

    @property
    def grand_value(self) -> Fraction:
        return self.characteristic.value(self.coalitions.grand)

    def own_values(self) -> Vector:
        return tuple(map(self.characteristic.value, self.coalitions.singletons()))

    def type_totals(self, payoff: Vector) -> Vector:
        return tuple(count * share for count, share in zip(self.counts, payoff, strict=True))

    def coalition_text(self, coalition: int) -> str:
        """Safe for a terminal."""
        return self.coalitions.text(coalition, self._shown_names)

    @cached_property
    def _shown_names(self) -> list[str]:
        return name_texts(self.players)

    def value(self, coalition: Iterable[str | int] | Mapping[Any, int]) -> Fraction:
        """v(S), or c(S), for any collection of players: by name, or counted from 1.

        With counts, the coalition maps each type that it has to its number of members.

        >>> Game.voting([3, 1], 5, counts=[2, 4], players=["A", "B"]).value({"A": 1, "B": 2})
        Fraction(1, 1)
        """
        if isinstance(coalition, Mapping):
            profile = to_profile(coalition, self.players, self.coalitions, "the coalition")
            return self.characteristic.value(profile)
        if self.has_counts:
            raise InputError(
                "in a game with `counts`, a coalition maps each type to its number of members, "
                f"as in {{{quoted(self.players[0])}: 1}}"
            )
        return self.characteristic.value(to_coalition(coalition, self.players, "the coalition"))

    def __repr__(self) -> str:
        from exactnuc.games.source_code import constructor_call

        summary = f"<Game: {self.kind}, {counted(sum(self.counts), 'player')}>"
        return constructor_call(self) or summary

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Hypothesis would otherwise print the fields."""
        printer.text(repr(self))


def not_a_game(thing: object) -> InputError:
    return InputError(
        f"expected a Game, but found {quoted(thing)}; build one with Game.from_values or read_game"
    )


def require_game(game: object) -> Game:
    if not isinstance(game, Game):
        raise not_a_game(game)
    return game
