"""The per-capita excess of a game too large to list, by Dinkelbach's method (1967).

S has more than ε per capita at x exactly if its plain excess at x + ε is positive. So the plain
search finds a coalition above ε, whose own excess is the next ε, until there is none.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.oracle import ExcessOracle

_ROUGH_ROUNDS = 4


class PerCapitaOracle(ExcessOracle):
    def __init__(self, plain: ExcessOracle, function: CharacteristicFunction, sign: int) -> None:
        self._plain, self._function, self._sign = plain, function, sign
        self._coalitions = function.coalitions
        self._unit = function.magnitude() or Fraction(1)

    def _excess(self, payoff: Vector, coalition: int) -> Fraction:
        paid = sum(self._coalitions.parts(coalition, payoff))
        gain = self._sign * self._function.value(coalition) - paid
        return gain / self._coalitions.headcount(coalition)

    def _ascend(
        self, payoff: Vector, player: int, search: Callable[[Vector], list[int]]
    ) -> list[int]:
        """Start from the excess of one player, who is among the coalitions searched."""
        level = self._excess(payoff, self._coalitions.alone(player))
        while True:
            found = search(_raised(payoff, level))
            reached = max(self._excess(payoff, coalition) for coalition in found)
            if reached == level:
                return found
            level = reached

    def worst(self, payoff: Vector, normal: Sequence[int], count: int) -> list[int]:
        player = next(player for player, entry in enumerate(normal) if entry)
        return self._ascend(payoff, player, lambda raised: self._plain.worst(raised, normal, count))

    def worst_proper(self, payoff: Vector) -> int:
        return self._ascend(payoff, 0, lambda raised: [self._plain.worst_proper(raised)])[0]

    def tied_not_improved(
        self,
        payoff: Vector,
        normal: Sequence[int],
        level: Fraction,
        direction: Sequence[int],
        count: int,
    ) -> list[int]:
        raised = _raised(payoff, level)
        return self._plain.tied_not_improved(raised, normal, Fraction(0), direction, count)

    def propose(
        self, payoff: Sequence[float], normal: Sequence[int], floor: float, count: int
    ) -> list[int]:
        exact = tuple(Fraction(share) * self._unit for share in payoff)
        level = max(floor, -1 - max(map(abs, payoff)))  # no excess is lower
        excesses: dict[int, float] = {}
        for _ in range(_ROUGH_ROUNDS):
            found = self._plain.propose([share + level for share in payoff], normal, 0.0, count)
            if all(coalition in excesses for coalition in found):
                break
            excesses |= {each: float(self._excess(exact, each) / self._unit) for each in found}
            level = max(excesses.values())
        return sorted(excesses, key=excesses.__getitem__, reverse=True)[:count]


def _raised(payoff: Vector, amount: Fraction) -> Vector:
    return tuple(share + amount for share in payoff)
