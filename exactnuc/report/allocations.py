"""A claim's game and payoff, as numbers to show. Nothing here decides a verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.rationals import Vector, dot, primitive
from exactnuc.claims.family import FamilyClaim, ProvedPiece
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Breach, Improvement, Witness
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.players import sign_of
from exactnuc.solver.core import plain_problem
from exactnuc.solver.problem import Problem


@dataclass(frozen=True)
class Rules:
    """What a certificate says of a game apart from its values."""

    players: tuple[str, ...]
    coalitions: Coalitions
    sign: int
    concept: Concept
    constraints: tuple[Constraint, ...] = ()

    @classmethod
    def of(cls, claim: NucleolusClaim | FamilyClaim) -> "Rules":
        players, sign = claim.subject.players, sign_of(claim.subject.kind)
        if isinstance(claim, FamilyClaim):
            return cls(players, Coalitions(len(players)), sign, claim.concept)
        return cls(players, claim.game.coalitions, sign, claim.concept, claim.game.constraints)

    @property
    def solution(self) -> str:
        return self.concept.name_within(self.constraints)

    @property
    def size(self) -> int:
        return len(self.players)

    @property
    def everyone(self) -> int:
        return self.coalitions.grand

    @property
    def bounded(self) -> bool:
        return not self.concept.pre

    @property
    def letter(self) -> str:
        return "v" if self.sign > 0 else "c"

    def singletons(self) -> list[int]:
        return self.coalitions.singletons()

    def weight(self, coalition: int) -> Fraction:
        return self.concept.weight(coalition, self.coalitions)

    def total(self, coalition: int, entries: Sequence[Fraction]) -> Fraction:
        return sum(self.coalitions.parts(coalition, entries), Fraction(0))

    def proper_coalitions(self) -> list[int]:
        """All but N, by size."""
        among = self.coalitions
        return sorted(range(1, self.everyone), key=lambda s: (among.headcount(s), among.listed(s)))

    def normal(self, constraint: Constraint) -> Vector:
        sign = -self.sign if constraint.relation == "<=" else self.sign
        return tuple(sign * coefficient for coefficient in constraint.coefficients)


@dataclass(frozen=True)
class Allocation:
    """One game and one payoff, in the user's signs."""

    rules: Rules
    value: Callable[[int], Fraction]
    payoff: Vector
    problem: Problem | None = None  # None in a layer of a family

    @classmethod
    def of(cls, claim: NucleolusClaim) -> "Allocation":
        problem = Problem(claim.game, claim.concept)
        return cls(Rules.of(claim), claim.game.characteristic.value, claim.payoff, problem)

    @classmethod
    def plain(cls, game: Game, payoff: Vector) -> "Allocation":
        """With no bounds, constraints or weights."""
        problem = plain_problem(game)
        rules = Rules(game.players, game.coalitions, problem.sign, problem.concept)
        return cls(rules, game.characteristic.value, payoff, problem)

    def paid(self, coalition: int) -> Fraction:
        return self.rules.total(coalition, self.payoff)

    def slack(self, coalition: int) -> Fraction:
        return self.rules.sign * (self.paid(coalition) - self.value(coalition))

    def excess(self, coalition: int) -> Fraction:
        return -self.slack(coalition) / self.rules.weight(coalition)

    def deficit(self) -> Fraction:
        """How far the players' own values overdraw N's. No imputation exists if it is positive."""
        own = self.rules.coalitions.whole(list(map(self.value, self.rules.singletons())))
        return self.rules.sign * (own - self.value(self.rules.everyone))

    def worst(self, direction: Sequence[Fraction] | None) -> int:
        """A coalition of largest excess among those whose total the direction changes.

        With no direction, it is among all but N.
        """
        if self.problem is None:
            raise InternalError("a layer of a family is not a game to search")
        payoff = self.problem.signed(self.payoff)
        if direction is None:
            return self.problem.oracle.worst_proper(payoff)
        return self.problem.oracle.worst(payoff, primitive(direction), 1)[0]


def layers(claim: FamilyClaim, piece: ProvedPiece) -> list[Allocation]:
    """One allocation for the constants, and one for each parameter's coefficients.

    On a piece all is linear, so a quantity's affine term is its value in each layer.
    """
    # A term that wins at every generator of a piece wins at their sum.
    inside = [sum(entries, Fraction(0)) for entries in zip(*piece.region.generators, strict=True)]

    @cache
    def winner(coalition: int) -> Vector:
        value = claim.family.values[coalition - 1]
        return (max if value.pick == "max" else min)(value.terms, key=lambda t: dot(t, inside))

    def entry(layer: int, coalition: int) -> Fraction:
        return winner(coalition)[layer]

    rules, formula = Rules.of(claim), piece.formula or ()
    return [
        Allocation(rules, partial(entry, layer), tuple(term[layer] for term in formula))
        for layer in range(len(inside))
    ]


@dataclass(frozen=True)
class Move:
    """An improvement, with the allocation that it leads to."""

    direction: Vector
    distance: Fraction
    better: Allocation
    witness: Witness | None = None


def fault_of(claim: NucleolusClaim) -> Move | Breach | None:
    """The format allows a direction from an infeasible payoff. The plainer reason is given then."""
    if not isinstance(fault := claim.fault, Improvement):
        return fault
    problem = Problem(claim.game, claim.concept)
    better = replace(Allocation.of(claim), payoff=fault.applied_to(claim.payoff))
    breach = problem.breach(problem.signed(claim.payoff))
    return breach or Move(fault.direction, fault.distance, better, fault.witness)
