"""The cuts that split a family's range into cells. Cells and their generators count from 1."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactnuc.claims.claim import Json
from exactnuc.exact.rationals import Vector, certified_vector, dot, rational_texts

Cell = list[Vector]


@dataclass(frozen=True)
class CutBetween:
    """A positive combination of two generators takes the place of each in turn."""

    cell: int
    between: tuple[int, int]
    weights: Vector

    def combination(self, cell: Cell) -> tuple[Vector, Vector]:
        """The weights, scaled so that a new corner starts with 1; and the new generator."""
        ends = [cell[position - 1] for position in self.between]
        divisor = dot(self.weights, [end[0] for end in ends]) or Fraction(1)
        weights = tuple(weight / divisor for weight in self.weights)
        return weights, tuple(dot(weights, pair) for pair in zip(*ends, strict=True))

    def parts(self, cell: Cell) -> list[Cell]:
        _, new = self.combination(cell)
        return [[*cell[: position - 1], new, *cell[position:]] for position in self.between]

    def description(self) -> Json:
        weights = rational_texts(self.weights)
        return {"cell": self.cell, "between": list(self.between), "weights": weights}


@dataclass(frozen=True)
class CutByRelation:
    """By Carathéodory, each point can do without some generator of the relation's positive side."""

    cell: int
    relation: Vector

    def parts(self, cell: Cell) -> list[Cell]:
        return [cell[:k] + cell[k + 1 :] for k, entry in enumerate(self.relation) if entry > 0]

    def description(self) -> Json:
        return {"cell": self.cell, "relation": rational_texts(self.relation)}


Cut = CutBetween | CutByRelation


def read_cut(cut: dict[str, Any]) -> Cut:
    if "relation" in cut:
        return CutByRelation(cut["cell"], certified_vector(cut["relation"]))
    return CutBetween(cut["cell"], tuple(cut["between"]), certified_vector(cut["weights"]))


def apply_cut(cut: Cut, cells: list[Cell]) -> list[int]:
    """Split the cell where it lies in the list, and give the numbers of its parts."""
    count = len(cells)
    cells[cut.cell - 1], *others = cut.parts(cells[cut.cell - 1])
    cells += others
    return [cut.cell, *range(count + 1, len(cells) + 1)]
