"""The game as users build it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from exactnuc.errors import InputError
from exactnuc.exact.rationals import Number, to_flag, to_rational
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import coalition_text, picked
from exactnuc.games.constraints import Constraint, to_constraints
from exactnuc.games.players import (
    Kind,
    Players,
    player_names,
    players_or_count,
    to_coalition,
    to_kind,
)
from exactnuc.games.rounding import rounded_table
from exactnuc.games.table.listing import table_from_function, table_from_list
from exactnuc.games.table.storage import refuse_past_limit
from exactnuc.text import counted, quoted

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
    ) -> "Game":
        """A game from a list or array of its 2^n − 1 values.

        The empty set's 0 may come first or last. `order` is "binary", "size", "size-binary",
        "dictionary" or "binary-msb", and may be left out only if the first four give the same
        game. `round_values` rounds each value to so many decimals. The values are copied, except
        that from 26 players a read-only memory-mapped array in binary order stays in its file,
        which must then not change.

        >>> Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size").value([1, 2])
        Fraction(7, 1)
        """
        table = table_from_list(values, order)
        if kind is _PROFIT_UNLESS_HEADED_COST and hasattr(values, "to_numpy"):
            from exactnuc.games.labelled.frames import refuse_cost_heading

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
    ) -> "Game":
        """A game from a mapping of coalitions to values, or a pandas Series or DataFrame.

        A coalition is a tuple or set of players, or a label such as "1,2" or "North+Mill". One
        that is left out is an error, unless `missing` gives its value. A DataFrame is read as a
        CSV is: `column` chooses among several, and a heading that says "cost" needs a `kind`.

        >>> Game.from_mapping({"A": 1, "B": 2, "A+B": 5}).players
        ('A', 'B')
        """
        from exactnuc.games.labelled.rows import listing_from_mapping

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
        players: int | Players,
        *,
        kind: str = "profit",
        vectorised: bool = False,
    ) -> "Game":
        """A game from a function of the coalition. `players` is their number or a list of them.

        The function is called once on each non-empty frozenset of the players as given, which are
        1 to n for a number. With `vectorised`, it gets a numpy array of bit masks instead (player
        1 is the lowest bit) and returns an array of integers or of floats. Then nothing is stored:
        it is called again for each scan, from several threads, and must give the same values for
        the same array. A mask always comes in the same array, so a matrix product is safe.

        >>> Game.from_function(lambda coalition: len(coalition) ** 2, 3).value([1, 3])
        Fraction(4, 1)
        """
        if not callable(function):
            raise InputError(f"expected a function of the coalition, but found {quoted(function)}")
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
    ) -> "Game":
        """A coalition is worth 1 if its weight reaches the quota, or those of all the `rules`.

        `any` lists alternatives, of which one must be met: each a rule, or `{"rules": [...]}`.
        Weights in a mapping or a Series keep their names. A quota may be "majority", for more than
        half of the weight, or a percentage such as "65%", for at least that much.

        >>> Game.voting([4, 4, 4, 2, 2, 1], 12).value([1, 2, 3])
        Fraction(1, 1)
        """
        from exactnuc.games.types.quotas import with_names

        given = {"weights": weights, "quota": quota, "rules": rules, "any": any}
        keys, names = with_names(
            {k: part for k, part in given.items() if part is not None}, players
        )
        return cls._of_type({"type": "voting"} | keys, names)

    @classmethod
    def bankruptcy(
        cls, estate: Number, claims: Iterable[Number], *, players: Players | None = None
    ) -> "Game":
        """A coalition is worth what is left of the estate once all others are paid in full."""
        return cls._of_type({"type": "bankruptcy", "estate": estate, "claims": claims}, players)

    @classmethod
    def airport(cls, costs: Iterable[Number], *, players: Players | None = None) -> "Game":
        """The cost game in which a coalition pays for the longest runway that a member needs."""
        return cls._of_type({"type": "airport", "costs": costs}, players)

    @classmethod
    def skill(
        cls,
        skills: Iterable[Iterable[str]],
        tasks: Iterable[Mapping[str, Any] | tuple[Iterable[str], Number]],
        *,
        players: Players | None = None,
    ) -> "Game":
        """A coalition earns each task, (needs, value), whose needs its members' skills cover."""
        return cls._of_type({"type": "skill", "skills": skills, "tasks": tasks}, players)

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
    def _of_type(cls, description: Mapping[str, object], players: object) -> "Game":
        from exactnuc.games.types import rule_from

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
        return replace(self, constraints=self.constraints + added)

    def value(self, coalition: Iterable[str | int]) -> Fraction:
        """v(S), or c(S), for any collection of players: by name, or counted from 1."""
        return self.characteristic.value(to_coalition(coalition, self.players, "the coalition"))

    def __repr__(self) -> str:
        from exactnuc.games.source_code import constructor_call

        summary = f"<Game: {self.kind}, {counted(len(self.players), 'player')}>"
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
