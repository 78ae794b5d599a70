"""A claim's game and payoff as numbers to show, in the user's signs. This decides no verdict."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Self

from exactnuc.base.exact.rationals import Vector, dot
from exactnuc.claims.family import FamilyClaim, ProvedPiece
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Violation
from exactnuc.games.game import Game
from exactnuc.games.parametric.family import game_at
from exactnuc.games.table.listing import table_from_list
from exactnuc.solver.problem import Problem


@dataclass(frozen=True)
class Allocation:
    """A problem and a payoff."""

    problem: Problem
    payoff: Vector

    @classmethod
    def of(cls, claim: NucleolusClaim) -> Self:
        return cls(Problem(claim.game, claim.concept), claim.payoff)

    @classmethod
    def plain(cls, game: Game, payoff: Vector) -> Self:
        """With no bounds, constraints or weights."""
        return cls(Problem.plain(game), payoff)

    @cached_property
    def _in_profit_form(self) -> Vector:
        return self.problem.signed(self.payoff)

    def value(self, coalition: int) -> Fraction:
        return self.problem.game.characteristic.value(coalition)

    def paid(self, coalition: int) -> Fraction:
        return self.problem.coalitions.total(coalition, self.payoff)

    def excess(self, coalition: int) -> Fraction:
        return self.problem.excess(self._in_profit_form, coalition)

    def moved(self, move: Violation) -> Self:
        """With the better payoff that a move leads to."""
        return replace(self, payoff=move.applied_to(self.payoff))

    def worst(self, direction: Vector | None) -> int:
        """A coalition of largest excess among those whose total the direction changes.

        With no direction, it is among all but N.
        """
        if direction is None:
            return self.problem.oracle.worst_proper(self._in_profit_form)
        return self.problem.worst_moved(self._in_profit_form, direction)


def family_problem(claim: FamilyClaim) -> Problem:
    """That of one game of the family. They all agree in everything but their values."""
    return Problem(game_at(claim.family, claim.family.range.corners[0]), claim.concept)


def layers(claim: FamilyClaim, piece: ProvedPiece) -> list[Allocation]:
    """One allocation for the constants, and one for each parameter's coefficients.

    On a piece all is linear, so a quantity's affine term is its value in each layer.
    """
    family, formula = claim.family, piece.formula or ()
    # A term that wins at every generator of a piece wins at their sum.
    inside = [sum(entries, Fraction(0)) for entries in zip(*piece.region.generators, strict=True)]
    winners = [
        (max if value.pick == "max" else min)(value.terms, key=partial(dot, inside))
        for value in family.values
    ]
    found = []
    for layer, values in enumerate(zip(*winners, strict=True)):
        game = Game(family.players, family.kind, table_from_list(values, "binary"))
        payoff = tuple(term[layer] for term in formula)
        found.append(Allocation(Problem(game, claim.concept), payoff))
    return found


def plainest_violation(claim: NucleolusClaim) -> Violation | None:
    """The format allows a move from an infeasible payoff. The plainer reason is given then."""
    if claim.violation is None or not claim.violation.is_move:
        return claim.violation
    problem = Problem(claim.game, claim.concept)
    return problem.breach(problem.signed(claim.payoff)) or claim.violation
