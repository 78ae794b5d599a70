"""A claimed formula as branches, of which the first that applies counts, and where each does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector, primitive
from exactnuc.games.parametric.conditions import Where
from exactnuc.games.parametric.polyhedra import Polyhedron, Whole, height, opposite
from exactnuc.games.parametric.region import ONE
from exactnuc.games.parametric.terms import Formula

MAX_PARTS = 5_000


class Branch(NamedTuple):
    """With no formula, it claims no payoff."""

    where: Where
    formula: Formula | None


@dataclass(frozen=True)
class Portion:
    """The points of a polyhedron that are strictly inside some of its halfspaces."""

    closure: Polyhedron
    strict: tuple[Whole, ...] = ()

    def cut(self, halfspace: Whole, is_strict: bool) -> "Portion | None":
        """None if no point is left."""
        closure = self.closure.cut(halfspace)
        strict = (*self.strict, halfspace) if is_strict else self.strict
        if closure.is_empty or not all(map(closure.enters, strict)):
            return None
        return Portion(closure, strict)

    def split(self, where: Where) -> tuple["Portion | None", list["Portion"]]:
        """The points that meet the condition, and the others."""
        inside, outside = self, []
        for comparison in where:
            halfspace, is_strict = comparison.halfspace, comparison.is_strict
            if (rest := inside.cut(halfspace, is_strict)) is None:
                return None, [self]
            if beyond := inside.cut(opposite(halfspace), not is_strict):
                outside.append(beyond)
            inside = rest
        return inside, outside

    def __contains__(self, point: Vector) -> bool:
        generator = primitive((ONE, *point))
        return all(height(each, generator) >= 0 for each in self.closure.halfspaces) and all(
            height(each, generator) > 0 for each in self.strict
        )


class Reach(NamedTuple):
    """A branch, and the points at which it is the first that applies."""

    branch: Branch
    portions: list[Portion]

    def has(self, point: Vector) -> bool:
        return any(point in portion for portion in self.portions)


def reaches(branches: Sequence[Branch], whole: Polyhedron) -> Iterator[Reach]:
    """Each branch that applies somewhere, and last one with no formula for any points left."""
    left = [Portion(whole)]
    for branch in (*branches, Branch((), None)):
        splits = [portion.split(branch.where) for portion in left]
        left = [portion for _, outside in splits for portion in outside]
        if len(left) > MAX_PARTS:
            raise LimitError(f"a formula may cut the range into at most {MAX_PARTS:,} parts")
        if taken := [inside for inside, _ in splits if inside]:
            yield Reach(branch, taken)


def side_by_side(
    first: Sequence[Branch], second: Sequence[Branch], whole: Polyhedron
) -> list[Branch]:
    """The branches of some players' shares and of others', as branches of them all."""
    are_alike = [each.where for each in first] == [each.where for each in second]
    if are_alike:
        pairs = list(zip(first, second, strict=True))
    else:
        # A branch must not fall through to a later one where the other players have none.
        pairs = [(one, other) for one in first for other in (*second, Branch((), None))]
    if len(pairs) > MAX_PARTS:
        raise LimitError(f"a formula may have at most {MAX_PARTS:,} cases")
    joined = [
        Branch(
            tuple(dict.fromkeys(one.where + other.where)),
            None if one.formula is None or other.formula is None else one.formula + other.formula,
        )
        for one, other in pairs
    ]
    return joined if are_alike else [reach.branch for reach in reaches(joined, whole)]
