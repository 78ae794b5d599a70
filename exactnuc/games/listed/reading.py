"""The four types of listed game, from what users give: lists, mappings, tables and graphs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import as_list, to_rational
from exactnuc.base.text import counted, quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.listed.graphs import (
    connected_coalitions,
    is_graph,
    neighbours_in,
    weighted_edges,
)
from exactnuc.games.listed.partition import Assignment, Matching, Partition
from exactnuc.games.listed.restricted import ListedCoalitions, Restricted
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.players import (
    MAX_PLAYERS,
    Kind,
    as_collection,
    player_names,
    players_or_count,
    to_coalition,
)
from exactnuc.games.rules.fields import record

MAX_COALITIONS = 1_000_000

Read = tuple[tuple[str, ...], CharacteristicFunction]


class Members:
    """Reads coalitions of some players, whom they give by name or by position from 1.

    In a game file whose players are all strings, a number is always a position, as it is in a
    certificate. Otherwise the rules are those of `Game.value`.
    """

    def __init__(self, players: object, mentioned: Iterable[object], *, is_file: bool) -> None:
        given = _players_in(mentioned) if players is None else players_or_count(players)
        refuse_too_many_players(len(given))
        self.given, self.names = given, player_names(given, len(given))
        self._is_positional = is_file and all(isinstance(name, str) for name in given)
        self._bits: dict[object, int] = {}

    def _bit(self, member: object, place: str) -> int:
        if self._is_positional and type(member) is int:
            if not 1 <= member <= len(self.names):
                raise InputError(
                    f"{place}: there is no player {quoted(member)}; a number is a position from 1, "
                    "and a name is a string"
                )
            return 1 << member - 1
        if type(member) is int and type(self.given[0]) is int and member not in self.given:
            raise InputError(f"{place}: there is no player {quoted(member)}")
        return to_coalition([member], self.names, place)

    def coalition(self, given: object, place: str) -> int:
        members = given if type(given) is list else as_collection(given, place)
        # True and 1.0 would find the entry of 1.
        if not {int, str}.issuperset(map(type, members)):
            bits = [self._bit(member, place) for member in members]
        else:
            for member in set(members).difference(self._bits):
                self._bits[member] = self._bit(member, place)
            bits = list(map(self._bits.__getitem__, members))
        coalition = sum(bits)
        if coalition.bit_count() != len(bits):
            twice = next(bit for bit in bits if bits.count(bit) > 1)
            raise InputError(
                f"{place}: player {quoted(self.names[twice.bit_length() - 1])} appears twice"
            )
        return coalition

    def text(self, coalition: int) -> str:
        return Coalitions(len(self.names)).text(coalition, name_texts(self.names))


def _players_in(coalitions: Iterable[object]) -> list[object]:
    """Whoever is named: integers in their order, and any others as they first appear."""
    found: dict[object, None] = {}
    for position, coalition in enumerate(coalitions, 1):
        members = as_collection(coalition, f"entry {position:,}")
        try:
            found.update(dict.fromkeys(members))
        except TypeError:
            raise InputError(
                f"entry {position:,}: {quoted(coalition)} is not a list of players"
            ) from None
        refuse_too_many_players(len(found))
    players: list[Any] = list(found)
    return sorted(players) if all(hasattr(each, "__index__") for each in players) else players


def refuse_too_many_players(size: int) -> None:
    if size > MAX_PLAYERS:
        raise LimitError(f"a game may have at most {MAX_PLAYERS} players, not {size:,}")


def refuse_too_many_coalitions(number: int) -> None:
    if number > MAX_COALITIONS:
        raise LimitError(f"a game may list at most {MAX_COALITIONS:,} coalitions")


def _worths(
    members: Members, pairs: Iterable[tuple[object, object]], key: str, values_key: str
) -> dict[int, Fraction]:
    """A coalition may be listed again with the same value, and the empty set with 0."""
    worths: dict[int, Fraction] = {}
    for position, (listed, given) in enumerate(pairs, 1):
        place = f"{key}, entry {position:,}"
        coalition = members.coalition(listed, place)
        worth = to_rational(given, f"{values_key}, entry {position:,}")
        if not coalition:
            if worth:
                raise InputError(f"{place}: the empty set is worth 0, not {quoted(given)}")
        elif worths.setdefault(coalition, worth) != worth:
            raise InputError(
                f"{place}: {members.text(coalition)} is listed twice, with the values "
                f"{quoted(worths[coalition])} and {quoted(worth)}"
            )
    return worths


def _listed(
    keys: Mapping[str, object], players: object, what: str, is_file: bool
) -> tuple[Members, dict[int, Fraction]]:
    listed, values = record(keys, ("coalitions", "values"), what)
    if values is None and hasattr(listed, "items"):
        by_coalition = list(listed.items())
        listed, values = [key for key, _ in by_coalition], [value for _, value in by_coalition]
    coalitions = as_list(listed, "coalitions")
    if label := next((each for each in coalitions[:2] if isinstance(each, str)), None):
        raise InputError(
            f"coalitions: {quoted(label)} is a label, but a coalition here is a list or tuple of "
            "players, such as ('A', 'B')"
        )
    refuse_too_many_coalitions(len(coalitions))
    members = Members(players, coalitions, is_file=is_file)
    worths = as_list(values, "values")
    if len(worths) != len(coalitions):
        raise InputError(
            f"values: there are {len(worths):,}, for {counted(len(coalitions), 'coalition')}"
        )
    return members, _worths(members, zip(coalitions, worths, strict=True), "coalitions", "values")


def restricted_game(names: Sequence[str], values: Mapping[int, Fraction]) -> Restricted:
    """Refuse a list with no N, or with nothing else."""
    refuse_too_many_coalitions(len(values))
    size = len(names)
    among = Coalitions(size)
    if among.grand not in values:
        largest = max(values, key=int.bit_count, default=0)
        absent = among.text(among.grand ^ largest, name_texts(names))
        raise InputError(
            f"a restricted game must list the coalition of all {counted(size, 'player')}, whose "
            f"value is what they share; the largest one lacks {absent}"
        )
    if size > 1 and len(values) == 1:
        raise InputError("a restricted game must list some coalition besides that of all players")
    return Restricted(size, values)


def chosen_coalitions(
    players: Sequence[object], listed: object, graph: object, max_size: object
) -> ListedCoalitions:
    """Those listed; or those connected in a graph, up to a size, or both. N is always one."""
    size = len(players)
    found: Iterable[int]
    if listed is not None:
        if graph is not None or max_size is not None:
            raise InputError("`coalitions` excludes `graph` and `max_size`")
        members = Members(players, (), is_file=False)
        entries = enumerate(as_list(listed, "coalitions"), 1)
        found = [members.coalition(each, f"coalitions, entry {k:,}") for k, each in entries]
    else:
        most = size if max_size is None else max_size
        if type(most) is not int or most < 1:
            raise InputError(f"max_size is a whole number from 1 up, not {quoted(max_size)}")
        neighbours = None if graph is None else neighbours_in(graph, players)
        found = sorted(islice(connected_coalitions(size, neighbours, most), MAX_COALITIONS + 1))
    grand = Coalitions(size).grand
    masks = [*(each for each in dict.fromkeys(found) if each not in (0, grand)), grand]
    refuse_too_many_coalitions(len(masks))
    return ListedCoalitions(size, masks)


def _restricted(keys: Mapping[str, object], players: object, kind: Kind, is_file: bool) -> Read:
    members, values = _listed(keys, players, "a restricted game", is_file)
    return members.names, restricted_game(members.names, values)


def _partition(keys: Mapping[str, object], players: object, kind: Kind, is_file: bool) -> Read:
    members, worths = _listed(keys, players, "a partition game", is_file)
    size = len(members.names)
    for alone in Coalitions(size).singletons():
        if alone not in worths:
            raise InputError(
                f"coalitions: {members.text(alone)} is not listed, but a partition game lists "
                "every player alone"
            )
    return members.names, Partition(size, kind, worths)


def _matching(keys: Mapping[str, object], players: object, kind: Kind, is_file: bool) -> Read:
    (given,) = record(keys, ("edges",), "a matching game")
    if is_graph(given):
        nodes, given = weighted_edges(given)
        players = nodes if players is None else players
    listed = as_list(given, "edges")
    refuse_too_many_coalitions(len(listed))
    edges = [
        record(edge, ("from", "to", "value"), f"edges, entry {position:,}")
        for position, edge in enumerate(listed, 1)
    ]
    members = Members(players, (edge[:2] for edge in edges), is_file=is_file)
    for position, (one, other, _) in enumerate(edges, 1):
        place = f"edges, entry {position:,}"
        if members.coalition([one], place) == members.coalition([other], place):
            raise InputError(f"{place}: it is a loop, but nobody can be matched to themselves")
    worths = _worths(members, ((edge[:2], edge[2]) for edge in edges), "edges", "edges")
    return members.names, Matching(len(members.names), worths)


def _assignment(keys: Mapping[str, object], players: object, kind: Kind, is_file: bool) -> Read:
    (given,) = record(keys, ("matrix",), "an assignment game")
    if hasattr(given, "columns"):
        given, labels = _cells_and_labels(given)
        players = labels if players is None else players
    listed = [as_list(row, f"matrix, row {i}") for i, row in enumerate(as_list(given, "matrix"), 1)]
    if not listed or not listed[0]:
        raise InputError("matrix: it needs at least one row and one column")
    size = len(listed) + len(listed[0])
    refuse_too_many_players(size)
    matrix = []
    for i, row in enumerate(listed, 1):
        if len(row) != len(listed[0]):
            raise InputError(
                f"matrix, row {i}: it has {counted(len(row), 'value')}, and row 1 has "
                f"{len(listed[0])}"
            )
        cells = enumerate(row, 1)
        matrix.append(tuple(to_rational(cell, f"matrix, row {i}, column {j}") for j, cell in cells))
    names = player_names(None if players is None else players_or_count(players), size)
    return names, Assignment(matrix)


def _cells_and_labels(frame: Any) -> tuple[list[Sequence[object]], list[str] | None]:
    """A DataFrame's rows, and its labels as names. Those that pandas made up are no names."""
    # Column by column, so that integers are not turned into floats to match their neighbours.
    columns = [frame.iloc[:, place].to_numpy() for place in range(len(frame.columns))]
    cells: list[Sequence[object]] = list(zip(*columns, strict=True))
    sides = {"row": list(frame.index), "column": list(frame.columns)}
    if all(labels == list(range(len(labels))) for labels in sides.values()):
        return cells, None
    is_shared = not set(map(str, sides["row"])).isdisjoint(map(str, sides["column"]))
    return cells, [
        f"{side} {label}" if is_shared else str(label)
        for side, labels in sides.items()
        for label in labels
    ]


class ListedType(NamedTuple):
    """The reader of a type's own keys, and its kind if that is fixed."""

    read: Callable[[Mapping[str, object], object, Kind, bool], Read]
    kind: Kind | None


LISTED_TYPES = {
    "restricted": ListedType(_restricted, None),
    "partition": ListedType(_partition, None),
    "assignment": ListedType(_assignment, "profit"),
    "matching": ListedType(_matching, "profit"),
}
