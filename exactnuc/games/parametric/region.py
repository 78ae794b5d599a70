"""Ranges of parameters, and parts of them: the hull of some corners, plus some rays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.engine import maximal_weights
from exactnuc.base.exact.rationals import (
    Vector,
    as_list,
    primitive,
    rational_text,
    rational_texts,
    to_rational,
)
from exactnuc.base.text import counted, printable, quoted
from exactnuc.games.lookalikes import warn_of_lookalikes
from exactnuc.games.parametric.conditions import (
    Where,
    describe_where,
    halfspaces_of,
    read_condition,
    solved_for,
    where_text,
)
from exactnuc.games.parametric.expressions import Reader, is_sympy
from exactnuc.games.parametric.polyhedra import Polyhedron

MAX_PARAMETERS = 32
MAX_GENERATORS = 128

End = Fraction | None
ZERO, ONE = Fraction(0), Fraction(1)
_EMPTY = "where: the range is empty, as no point meets all its inequalities"


@dataclass(frozen=True)
class Region:
    """`where` has the inequalities that state a range, if that is how it was given."""

    corners: tuple[Vector, ...]
    rays: tuple[Vector, ...]
    where: Where | None = None

    @classmethod
    def of(cls, polyhedron: Polyhedron, where: Where | None = None) -> "Region":
        listed = sorted(polyhedron.generators)
        region = cls.generated_by(tuple(Fraction(a, g[0] or 1) for a in g) for g in listed)
        return cls(region.corners, region.rays, where)

    def polyhedron(self) -> Polyhedron:
        if self.where is None:
            return Polyhedron.hull(list(map(primitive, self.generators)))
        return Polyhedron.everything(len(self.corners[0])).within(halfspaces_of(self.where))

    @classmethod
    def generated_by(cls, generators: Iterable[Vector]) -> "Region":
        distinct = [generator for generator in dict.fromkeys(generators) if any(generator)]
        return cls(
            tuple(generator[1:] for generator in distinct if generator[0]),
            tuple(generator[1:] for generator in distinct if not generator[0]),
        )

    @classmethod
    def box(cls, sides: Sequence[tuple[End, End]]) -> "Region":
        """A product of closed intervals, in which None is an unbounded end."""
        stops = [sorted({end for end in side if end is not None}) or [ZERO] for side in sides]
        rays = tuple(
            tuple(sign * (axis == other) for other in range(len(sides)))
            for axis, side in enumerate(sides)
            for sign, end in zip((-ONE, ONE), side, strict=True)
            if end is None
        )
        _refuse_many(prod(map(len, stops)) + len(rays))
        return cls(tuple(product(*stops)), rays)

    @property
    def generators(self) -> list[Vector]:
        return [(ONE, *corner) for corner in self.corners] + [(ZERO, *ray) for ray in self.rays]

    def tidied(self) -> "Region":
        """With its corners in order, and nothing listed twice."""
        rays = tuple(ray for ray in dict.fromkeys(self.rays) if any(ray))
        return Region(tuple(sorted(set(self.corners))), rays, self.where)

    def ends(self, axis: int = 0) -> tuple[End, End]:
        """The least and greatest value of one parameter."""
        stops = [corner[axis] for corner in self.corners]
        return (
            None if any(ray[axis] < 0 for ray in self.rays) else min(stops),
            None if any(ray[axis] > 0 for ray in self.rays) else max(stops),
        )

    def mixture(self, target: Vector) -> Vector | None:
        """Non-negative weights with which the generators add up to the target, if there are any."""
        generators = self.generators
        if target in generators:
            position = generators.index(target)
            return tuple(Fraction(other == position) for other in range(len(generators)))
        return maximal_weights([0] * len(generators), generators, target)

    def includes(self, other: "Region") -> bool:
        return all(self.mixture(generator) is not None for generator in other.generators)

    def description(self) -> dict[str, object]:
        if self.where is not None:
            return {"where": describe_where(self.where)}
        return {
            "corners": [rational_texts(corner) for corner in self.corners],
            "rays": [rational_texts(ray) for ray in self.rays],
        }

    def text(self, parameters: Sequence[str]) -> str:
        if self.where:
            return where_text(self.where, parameters)
        sides = [self.ends(axis) for axis in range(len(parameters))]
        if len(sides) == 1 or self._is_box(sides):
            pairs = zip(parameters, sides, strict=True)
            return " and ".join(interval_text(name, *side) for name, side in pairs)
        rays = f" and {counted(len(self.rays), 'ray')}" if self.rays else ""
        names = printable(", ".join(parameters))
        return f"({names}) in the hull of {counted(len(self.corners), 'corner')}{rays}"

    def _is_box(self, sides: Sequence[tuple[End, End]]) -> bool:
        try:
            return set(Region.box(sides).generators) == set(self.generators)
        except LimitError:
            return False


def interval_text(name: str, start: End, end: End, closed: tuple[bool, bool] = (True, True)) -> str:
    """Such as '0 <= t <= 150' or 't > 2'."""
    name = printable(name)
    left, right = ("=" if included else "" for included in closed)
    if start is None:
        return f"any {name}" if end is None else f"{name} <{right} {rational_text(end)}"
    if end is None:
        return f"{name} >{left} {rational_text(start)}"
    if start == end:
        return f"{name} = {rational_text(start)}"
    return f"{rational_text(start)} <{left} {name} <{right} {rational_text(end)}"


def point_text(parameters: Sequence[str], point: Vector) -> str:
    pairs = zip(parameters, point, strict=True)
    return ", ".join(f"{printable(name)} = {rational_text(number)}" for name, number in pairs)


def parameter_name(given: object) -> str:
    name = getattr(given, "name", None) if is_sympy(given) else given
    if not isinstance(name, str) or not name or any("\ud800" <= c <= "\udfff" for c in name):
        raise InputError(f"parameters: {quoted(given)} is not a name")
    if name.isdecimal():
        raise InputError(f"parameters: {quoted(name)} would be read as a number; use a letter")
    return name


def read_range(
    parameters: object, corners: object, rays: object, where: object
) -> tuple[Reader, Region]:
    """A reader of the parameters, and their range: a box, inequalities, or a hull."""
    is_stated = isinstance(parameters, Mapping) or where is not None
    if is_stated != (corners is None) or (is_stated and rays is not None):
        raise InputError(
            'parameters: give each one\'s range, as in {"t": [0, 600]}, or else a list of names '
            'together with either inequalities under "where" or corners'
        )
    given = (
        list(parameters) if isinstance(parameters, Mapping) else as_list(parameters, "parameters")
    )
    if not given:
        raise InputError("parameters: a family needs at least one")
    if len(given) > MAX_PARAMETERS:
        raise LimitError(f"a family may have at most {MAX_PARAMETERS} parameters")
    names = list(map(parameter_name, given))
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"parameters: {quoted(name)} appears {names.count(name)} times")
    warn_of_lookalikes(names, "parameters")
    reader = Reader(tuple(names))
    reader.symbols.update((n, s) for n, s in zip(names, given, strict=True) if is_sympy(s))
    sides = []
    if isinstance(parameters, Mapping):
        pairs = zip(names, parameters.values(), strict=True)
        sides = [_side(side, f"the range of {quoted(name)}") for name, side in pairs]
    if where is not None:
        return reader, _allowed(_as_inequalities(sides) + _range_where(where, reader), len(names))
    if sides:
        return reader, Region.box(sides)
    region = Region(
        _points(corners, len(names), "corners"),
        () if rays is None else _points(rays, len(names), "rays"),
    )
    if not region.corners:
        raise InputError("corners: a range needs at least one")
    _refuse_many(len(region.corners) + len(region.rays))
    return reader, region


def _range_where(given: object, reader: Reader) -> Where:
    alternatives = read_condition(given, reader, "where")
    if not alternatives:
        raise InputError(_EMPTY)
    if len(alternatives) > 1:
        raise InputError(
            "where: a range must be convex, so its inequalities cannot be alternatives, as with "
            "'or', '!=' or 'abs(t) >= 1'; take one alternative at a time"
        )
    for comparison in alternatives[0]:
        if comparison.is_strict:
            raise InputError(
                "where: a range includes its boundary, so it has no strict inequality; "
                f"{where_text((comparison,), reader.parameters)} is the closed one"
            )
    return alternatives[0]


def _as_inequalities(sides: Sequence[tuple[End, End]]) -> Where:
    halfspaces = [
        primitive([-sign * end, *(sign * (axis == other) for other in range(len(sides)))])
        for axis, side in enumerate(sides)
        for sign, end in zip((1, -1), side, strict=True)
        if end is not None
    ]
    return solved_for(halfspaces, range(len(sides)))


def _allowed(where: Where, parameters: int) -> Region:
    polyhedron = Polyhedron.everything(parameters).within(halfspaces_of(where))
    if polyhedron.is_empty:
        raise InputError(_EMPTY)
    _refuse_many(len(polyhedron.generators))
    region = Region.of(polyhedron, where)
    # An interval is stated as well by its ends, which every version of the format can hold.
    return Region.box([region.ends()]) if parameters == 1 else region


def _refuse_many(count: int) -> None:
    if count > MAX_GENERATORS:
        raise LimitError(
            f"a range may have at most {MAX_GENERATORS} corners and rays, and this has {count:,}"
        )


def _side(given: object, place: str) -> tuple[End, End]:
    pair = as_list(given, place)
    if len(pair) != 2:
        raise InputError(f'{place}: expected its two ends, such as [0, 600] or [0, "inf"]')
    start, end = (_end(number, place) for number in pair)
    if end is None and str(pair[1]).strip().startswith("-"):
        raise InputError(f"{place} is empty: it ends at minus infinity")
    if start is None and pair[0] is not None and not str(pair[0]).strip().startswith("-"):
        raise InputError(f"{place} is empty: it starts at plus infinity; put the lower end first")
    if start is not None and end is not None and start > end:
        raise InputError(f"{place} is empty: put the lower end first")
    return start, end


def _end(given: object, place: str) -> End:
    word = quoted(given).strip("' ").lower()
    if given is None or word.removeprefix("-").removeprefix("+") in ("inf", "infinity", "oo"):
        return None
    return to_rational(given, place)


def _points(given: object, width: int, key: str) -> tuple[Vector, ...]:
    points = []
    for position, listed in enumerate(as_list(given, key), 1):
        place = f"{key}, entry {position}"
        point = tuple(to_rational(number, place) for number in as_list(listed, place))
        if len(point) != width:
            raise InputError(f"{place}: expected {counted(width, 'number')}, one a parameter")
        points.append(point)
    return tuple(points)
