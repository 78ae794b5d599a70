"""A family of games as users build it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Vector, to_rational
from exactnuc.base.text import counted, printable, quoted
from exactnuc.games.game import Game
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.parametric.expressions import Reader, entries
from exactnuc.games.parametric.region import ONE, Region, parameter_name, point_text, read_range
from exactnuc.games.parametric.rules import airport_values, bankruptcy_values
from exactnuc.games.parametric.terms import Value
from exactnuc.games.players import Kind, Players, player_names, players_or_count, sign_of, to_kind
from exactnuc.games.table.listing import table_from_list

MAX_FAMILY_PLAYERS = 12

Parameters = Mapping[Any, Iterable[Any]] | Iterable[Any]
Points = Iterable[Iterable[Any]]


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """A table game whose values depend on parameters. Build one with a class method.

    Attributes:
        players: The players' names; "1", "2", … unless given.
        kind: "profit" or "cost".
        parameters: The parameters' names.
    """

    players: tuple[str, ...]
    kind: Kind
    parameters: tuple[str, ...]
    values: tuple[Value, ...]
    range: Region
    symbols: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # sympy has already used what a symbol assumes: it makes Max(0, t) a plain t.
        for axis, name in enumerate(self.parameters):
            if (symbol := self.symbols.get(name)) is None:
                continue
            low, high = self.range.ends(axis)
            if (symbol.is_nonnegative and (low is None or low < 0)) or (
                symbol.is_nonpositive and (high is None or high > 0)
            ):
                raise InputError(
                    f"the sympy symbol {quoted(name)} assumes a sign that its range does not keep; "
                    "declare it with real=True instead"
                )

    @classmethod
    def from_values(
        cls,
        values: Iterable[Any] | Mapping[Any, Any],
        *,
        parameters: Parameters,
        where: Any = None,
        corners: Points | None = None,
        rays: Points | None = None,
        order: str | None = None,
        kind: str = "profit",
        players: Players | None = None,
        missing: Any = None,
    ) -> "Family":
        """A family from its values, listed as for `Game.from_values` or `Game.from_mapping`.

        A value is a number, or text or a sympy expression that comes to an affine term, or to the
        max or min of several. Text is parsed, never run.

        `parameters` maps each name or sympy symbol to the two ends of its closed range, with None,
        "-inf" or "inf" for an unbounded end. Or it lists them, and the range is all that the
        inequalities in `where` allow, which are text or sympy relations. Or the range is the convex
        hull of the `corners` plus the non-negative combinations of the `rays`.

        >>> family = Family.from_values(["max(0, 2*t - 1)", 0, 2], order="binary",
        ...                             parameters={"t": [0, 1]})
        >>> family.at(t="3/4").value([1])
        Fraction(1, 2)
        """
        reader, region = read_range(parameters, corners, rays, where)
        # Each distinct value gets a number, 0 for zero, so that a plain game's readers can put
        # them in order and find the empty set.
        numbers = {reader.number(Fraction(0)): 0}

        def numbered(value: object, place: str) -> int:
            return numbers.setdefault(reader.value(value, place), len(numbers))

        if isinstance(values, Mapping):
            if order is not None:
                raise InputError("order is for a list of values; these name their coalitions")
            _refuse_large(len(values))
            by_label = {key: numbered(values[key], f"the value of {quoted(key)}") for key in values}
            default = None if missing is None else numbered(missing, "missing")
            game = Game.from_mapping(by_label, players=players, missing=default)
            table, players = game.characteristic, game.players
        else:
            if missing is not None:
                raise InputError("missing is for values that name their coalitions, not for a list")
            listed = entries(values, "values")
            _refuse_large(len(listed))
            table = table_from_list(
                [numbered(value, f"values, entry {k}") for k, value in enumerate(listed, 1)], order
            )
        _refuse_large(1 << table.size)
        distinct = list(numbers)
        ordered = tuple(distinct[int(table.value(mask))] for mask in range(1, 1 << table.size))
        return cls._built(ordered, reader, region, kind, players)

    @classmethod
    def from_function(
        cls,
        function: Callable[[Any], Any],
        players: int | Players,
        *,
        parameters: Parameters,
        where: Any = None,
        corners: Points | None = None,
        rays: Points | None = None,
        kind: str = "profit",
    ) -> "Family":
        """A family from a function of the coalition, which is called as by `Game.from_function`.

        It returns values, and the range is given, as for `from_values`.

        >>> Family.from_function(lambda members: f"{len(members)} - t", 3, parameters={"t": [0, 1]})
        <Family: profit, 3 players, 0 <= t <= 1>
        """
        if not callable(function):
            raise InputError(f"expected a function of the coalition, but found {quoted(function)}")
        reader, region = read_range(parameters, corners, rays, where)
        given = players_or_count(players)
        names = player_names(given, len(given))
        _refuse_large(1 << len(names))
        values = [
            reader.value(
                function(frozenset(picked(coalition, given))),
                f"v({coalition_text(picked(coalition, names))})",
            )
            for coalition in range(1, 1 << len(names))
        ]
        return cls._built(values, reader, region, kind, names)

    @classmethod
    def bankruptcy(
        cls,
        estate: Any,
        claims: Iterable[Any] | Mapping[Any, Any],
        *,
        parameters: Parameters,
        where: Any = None,
        corners: Points | None = None,
        rays: Points | None = None,
        players: Players | None = None,
    ) -> "Family":
        """As `Game.bankruptcy`, with an affine estate and claims, and a range as for `from_values`.

        >>> Family.bankruptcy("E", [1, "c"], parameters=["E", "c"], where=["0 <= E <= 1 <= c"])
        <Family: profit, 2 players, 0 <= E <= 1 <= c>
        """
        reader, region = read_range(parameters, corners, rays, where)
        listed, players = _by_player(claims, players, "claims")
        values = bankruptcy_values(estate, listed, reader, region)
        return cls._built(values, reader, region, "profit", players)

    @classmethod
    def airport(
        cls,
        costs: Iterable[Any] | Mapping[Any, Any],
        *,
        parameters: Parameters,
        where: Any = None,
        corners: Points | None = None,
        rays: Points | None = None,
        players: Players | None = None,
    ) -> "Family":
        """As `Game.airport`, with affine costs, and a range as for `from_values`."""
        reader, region = read_range(parameters, corners, rays, where)
        listed, players = _by_player(costs, players, "costs")
        return cls._built(airport_values(listed, reader, region), reader, region, "cost", players)

    @classmethod
    def _built(
        cls,
        values: Sequence[Value],
        reader: Reader,
        region: Region,
        kind: str,
        players: Players | None,
    ) -> "Family":
        names = player_names(players, len(values).bit_length())
        parameters = tuple(reader.parameters)
        return cls(names, to_kind(kind), parameters, tuple(values), region, reader.symbols)

    def at(self, /, *point: Any, **named: Any) -> Game:
        """The game at a point of the range: `at(200)`, `at(t=200)` or `at({t: 200})`."""
        if len(point) == 1 and isinstance(point[0], Mapping) and not named:
            return self.at(**{parameter_name(key): part for key, part in point[0].items()})
        if not point and set(named) == set(self.parameters):
            point, named = tuple(named[name] for name in self.parameters), {}
        if named or len(point) != len(self.parameters):
            raise InputError(
                f"give one value for each parameter ({printable(', '.join(self.parameters))}), "
                "all in order or all by name"
            )
        place = tuple(map(to_rational, point, map(quoted, self.parameters)))
        if self.range.mixture((ONE, *place)) is None:
            raise InputError(
                f"{point_text(self.parameters, place)} is outside the family's range, "
                f"{self.range.text(self.parameters)}"
            )
        return game_at(self, place)

    def __repr__(self) -> str:
        players = counted(len(self.players), "player")
        return f"<Family: {self.kind}, {players}, {self.range.text(self.parameters)}>"


def game_at(family: Family, point: Vector) -> Game:
    values = [value.at((ONE, *point)) for value in family.values]
    return Game(family.players, family.kind, table_from_list(values, "binary"))


def deficit(family: Family, point: Vector) -> Fraction:
    """By how much the players' own values overdraw N's. No imputation exists if it is positive."""
    generator = (ONE, *point)
    own = sum(family.values[(1 << i) - 1].at(generator) for i in range(len(family.players)))
    return sign_of(family.kind) * (own - family.values[-1].at(generator))


def _by_player(
    amounts: object, players: Players | None, key: str
) -> tuple[list[object], Players | None]:
    if isinstance(amounts, Mapping):
        if players is not None:
            raise InputError(f"{key}: it names the players already, so leave out players")
        amounts, players = list(amounts.values()), list(amounts)
    listed = entries(amounts, key)
    _refuse_large(1 << len(listed))
    return listed, players


def _refuse_large(count: int) -> None:
    if count > 1 << MAX_FAMILY_PLAYERS:
        raise LimitError(f"a family may have at most {MAX_FAMILY_PLAYERS} players")
