"""A way to round each share up or down, so that no coalition gains by leaving.

This is a 0/1 programme with a row for each coalition. It is searched depth first, in integers. The
oracle is asked about each rounding that meets the rows so far, and a coalition that blocks it
becomes a new row. The search is bounded, so to find nothing proves nothing.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.concept import Concept
from exactnuc.games.game import Game
from exactnuc.games.masks import indicator, picked
from exactnuc.solver.listed import narrowed
from exactnuc.solver.problem import Inequality, Problem

_MOST_ROW_TESTS = 4_000_000
_MOST_QUESTIONS = 256
_MOST_DEAR_QUESTIONS = 32  # where one to the oracle may take seconds
_MOST_CHEAP_COALITIONS = 1 << 22
_ROWS_AT_ONCE = 32


def unblocked_rounding(
    game: Game,
    shares: Vector,
    unit: Fraction,
    blocked: Vector,
    blocker: int,
    equals: Iterable[Iterable[int]],
) -> Vector | None:
    """Another rounding with the same total, which no coalition blocks; or None if none is found.

    It meets each constraint that the blocked one meets. Subject to that, each group of `equals` in
    turn is rounded alike if it can be. Then each share in turn, from the largest remainder down,
    goes up if it can.

    Args:
        shares: The exact shares, in the user's signs.
        blocked: Their rounding to multiples of `unit`, by largest remainder.
        blocker: A coalition that gains by leaving that.
        equals: Groups of players, counted from 0, who have equal shares.
    """
    if listed := narrowed(Problem(game, Concept(pre=True))):  # which has the same core
        game = listed.problem.game
    search = _Search(game, shares, unit, blocked)
    search.add_rows([blocker] if blocker in game.coalitions else [])
    if (raised := search.first([])) is None:
        return None
    kept: list[int] = []
    for group in (sum(1 << player for player in players) for players in equals):
        found = raised if raised & group in (0, group) else search.first([*kept, group])
        if found is not None:
            raised = found
            kept.append(group)
    return search.rounding(raised)


def _mask(flags: Iterable[object]) -> int:
    return sum(1 << player for player, flag in enumerate(flags) if flag)


class _Node(NamedTuple):
    """The players whose shares go up, and those not yet decided, as bit masks."""

    raised: int
    undecided: int


class _Search:
    """The rows found so far, and what is left of the bounds on the work."""

    def __init__(self, game: Game, shares: Vector, unit: Fraction, blocked: Vector) -> None:
        self._problem, self._unit = Problem.plain(game), unit
        self._floors = [floor(share / unit) for share in shares]
        self._lowest = self._problem.signed(self.rounding(0))
        remainders = [share % unit for share in shares]
        self._free = _mask(remainders)
        self._spare = sum(bill > share for bill, share in zip(blocked, shares, strict=True))
        # Between equal remainders, those that went up in the blocked rounding come first.
        self._order = sorted(
            range(len(shares)), key=lambda at: (-remainders[at], blocked[at] < shares[at])
        )
        # For each set of players, as a bit mask, how many of their shares must go up.
        self._rows: dict[int, int] = {self._free: self._spare}
        self._constraints = [
            self._in_units(inequality)
            for inequality in Problem(game, Concept(pre=True)).inequalities
            if inequality.slack(self._problem.signed(blocked)) >= 0
        ]
        is_dear = game.characteristic.is_dear_to_search or (
            game.coalitions.number > _MOST_CHEAP_COALITIONS
        )
        self._questions_left = _MOST_DEAR_QUESTIONS if is_dear else _MOST_QUESTIONS
        self._tests_left = _MOST_ROW_TESTS
        self._has_box = False

    def rounding(self, raised: int) -> Vector:
        steps = indicator(raised, len(self._floors))
        return tuple(
            (low + step) * self._unit for low, step in zip(self._floors, steps, strict=True)
        )

    def _in_units(self, inequality: Inequality) -> tuple[list[int], int]:
        """What each share adds to the left side by going up, and how much must be added."""
        gains = [self._problem.sign * entry for entry in inequality.normal]
        return gains, ceil(-inequality.slack(self._lowest) / self._unit)

    def add_rows(self, coalitions: Iterable[int]) -> None:
        problem = self._problem
        for coalition in coalitions:
            members = _mask(problem.coalitions.vector(coalition)) & self._free
            needed = ceil(problem.excess(self._lowest, coalition) / self._unit)
            if problem.sign < 0:
                # Only so many of the members' costs may go up, so the rest fall on the others.
                members, needed = self._free & ~members, self._spare + needed
            if needed > self._rows.get(members, 0):
                self._rows[members] = needed

    def first(self, groups: Sequence[int]) -> int | None:
        """Whose shares go up in the first unblocked rounding that splits none of the groups."""
        waiting = [_Node(0, self._free)]
        reserve = self._tests_left // 2  # so that one hard group leaves work for the others
        while waiting and self._tests_left > reserve and self._questions_left > 0:
            if (node := self._narrowed(waiting.pop(), groups)) is None:
                continue
            if node.undecided:
                player = next(1 << at for at in self._order if node.undecided >> at & 1)
                rest = node.undecided ^ player
                waiting += [_Node(node.raised, rest), _Node(node.raised | player, rest)]
            elif self._is_unblocked(node.raised):
                return node.raised
        return None

    def _narrowed(self, node: _Node, groups: Sequence[int]) -> _Node | None:
        """The node with every choice that a row or a group forces; None if one cannot be met."""
        raised, undecided = node
        before = None
        while undecided != before:
            before = undecided
            self._tests_left -= len(self._rows) + len(groups)
            for group in groups:
                is_raised, is_lowered = group & raised, group & self._free & ~(raised | undecided)
                if is_raised and is_lowered:
                    return None
                if is_raised or is_lowered:
                    raised, undecided = raised | (group if is_raised else 0), undecided & ~group
            for members, needed in self._rows.items():
                lacking = needed - (members & raised).bit_count()
                spare, candidates = self._spare - raised.bit_count(), members & undecided
                if max(lacking, 0) > min(spare, candidates.bit_count()):
                    return None
                if spare == 0:
                    undecided = 0
                elif lacking == candidates.bit_count():
                    raised, undecided = raised | candidates, undecided & ~candidates
                elif lacking == spare:
                    undecided = candidates
        node = _Node(raised, undecided)
        return node if self._may_meet_constraints(node) else None

    def _may_meet_constraints(self, node: _Node) -> bool:
        spare = self._spare - node.raised.bit_count()
        for gains, needed in self._constraints:
            self._tests_left -= len(gains)
            best = sorted(picked(node.undecided, gains), reverse=True)[:spare]
            if sum(picked(node.raised, gains)) + sum(best) < needed:
                return False
        return True

    def _is_unblocked(self, raised: int) -> bool:
        """Ask the oracle, and keep the coalitions that it names as rows."""
        problem, among = self._problem, self._problem.coalitions
        payoff = problem.signed(self.rounding(raised))
        self._questions_left -= 1
        try:
            worst = problem.oracle.worst_proper(payoff)
            if problem.excess(payoff, worst) <= 0:
                return True
            near = problem.oracle.nearly_worst(payoff, among.grand_span().null_basis, _ROWS_AT_ONCE)
        except LimitError:
            self._questions_left = 0
            return False
        self.add_rows([worst, *near, *([] if self._has_box else among.box())])
        self._has_box = True
        return False
