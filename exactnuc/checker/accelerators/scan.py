"""The block scan: one pass for all questions, which reads exactly only what a filter lets by."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import floor, lcm
from typing import NamedTuple

from ..coalitions import Additive, Coalition, mask_of, members_of, total
from ..games.game import Table
from ..problem import Answers, Problem, Progress, Question, Request, all_found
from .blocks import UNFILTERED_PLAYERS, Block, Blocks, table_blocks
from .filters import Filters, subset_sums


class BlockSums:
    """z(S) for the coalitions at `start` + j, where `start` is a multiple of 2^bits."""

    def __init__(self, z: Sequence[int], bits: int) -> None:
        """Keep two short tables, one for each half of j's bits."""
        self._z = z
        self._half = bits // 2
        self._lower = subset_sums(z[: self._half])
        self._upper = subset_sums(z[self._half : bits])

    def at(self, start: int, places: Sequence[int]) -> list[int]:
        """The sum for each j in `places`."""
        shared = total(self._z, members_of(start))
        half = self._half
        lower = self._lower
        upper = self._upper
        mask = len(lower) - 1
        return [shared + lower[j & mask] + upper[j >> half] for j in places]


class Excesses(NamedTuple):
    """The coalition at start + places[k] has the excess numerators[k] / denominator."""

    places: Sequence[int]
    numerators: Sequence[int | Fraction]
    denominator: int


class PayoffScan:
    """The questions about one payoff, and their answers over the blocks read so far."""

    def __init__(self, problem: Problem, source: Blocks, questions: Sequence[Question]) -> None:
        """Each answer starts at its question's floor."""
        self._problem = problem
        self._bits = source.bits
        self._table_denominator = source.denominator
        self._x = questions[0].x
        self._x_sums = BlockSums(self._x.numerators, source.bits)
        self._z_sums = [BlockSums(question.z, source.bits) for question in questions]
        self.worst = [question.floor for question in questions]
        self._aim()
        self._filtered_for: tuple[Fraction, Additive, Filters] | None = None

    def _aim(self) -> None:
        """Order the questions, lowest answer first. One with no answer yet is lowest."""
        self._order = sorted(
            range(len(self.worst)), key=lambda k: (self.worst[k] is not None, self.worst[k] or 0)
        )

    def _filters(self, shift: Fraction) -> tuple[Additive, Filters]:
        """The shares σx_i + shift, in the table's units, and their filters."""
        if self._filtered_for is None or self._filtered_for[0] != shift:
            sign = self._problem.game.sign
            unit = self._table_denominator
            shares = Additive.of([(sign * share + shift) * unit for share in self._x.entries()])
            self._filtered_for = shift, shares, Filters(shares, self._bits, sign)
        return self._filtered_for[1:]

    def _candidates(self, start: int, block: Block) -> Sequence[int]:
        """Places that include every coalition whose excess is above the lowest answer."""
        lowest = self.worst[self._order[0]]
        concept = self._problem.concept
        is_small = self._problem.game.size <= UNFILTERED_PLAYERS
        if is_small or lowest is None or concept.listed_weights is not None:
            return range(2**self._bits)
        if concept.is_per_capita:  # σv(S) > σx(S) + lowest · |S|
            shares, filters = self._filters(lowest)
            return block.candidates(filters, shares(members_of(start)))
        shares, filters = self._filters(Fraction(0))  # σv(S) > σx(S) + lowest
        c = shares(members_of(start)) + lowest * self._table_denominator
        return block.candidates(filters, c)

    def _excesses(self, start: int, block: Block, places: Sequence[int]) -> Excesses:
        """σ(v(S) − x(S)) / w(S), exactly, at these places."""
        game = self._problem.game
        concept = self._problem.concept
        entries = block.exact(places)
        value_denominator = entries.denominator * self._table_denominator
        denominator = lcm(value_denominator, self._x.denominator)
        value_factor = game.sign * denominator // value_denominator
        paid_factor = game.sign * denominator // self._x.denominator
        pairs = zip(entries.numerators, self._x_sums.at(start, places), strict=True)
        gains = [value * value_factor - paid * paid_factor for value, paid in pairs]
        if concept.is_per_capita:
            multiple = lcm(*range(1, game.size + 1))
            sizes = [(start + j).bit_count() for j in places]
            gains = [gain * (multiple // size) for gain, size in zip(gains, sizes, strict=True)]
            denominator *= multiple
        elif concept.listed_weights is not None:
            weights = [concept.listed_weights[start + j - 1] for j in places]
            gains = [gain / weight for gain, weight in zip(gains, weights, strict=True)]
        return Excesses(places, gains, denominator)

    def read(self, start: int, block: Block) -> None:
        """Raise the answers. Each question looks only at what was above the one before it."""
        places = self._candidates(start, block)
        if start == 0:
            places = [j for j in places if j != 0]  # The empty set is no coalition.
        if not places:
            return
        excesses = self._excesses(start, block, places)
        above = dict(zip(places, excesses.numerators, strict=True))
        has_risen = False
        for k in self._order:
            so_far = self.worst[k]
            if so_far is not None:
                bar = floor(so_far * excesses.denominator)
                above = {j: excess for j, excess in above.items() if excess > bar}
            if not above:
                break
            pairs = zip(above.values(), self._z_sums[k].at(start, list(above)), strict=True)
            counted = [excess for excess, z_sum in pairs if z_sum != 0]
            if counted:
                largest = Fraction(max(counted), excesses.denominator)
                self.worst[k] = largest if so_far is None else max(so_far, largest)
                has_risen = True
        if has_risen:
            self._aim()


def scan(request: Request, source: Blocks, progress: Progress, method: str) -> Answers:
    """Put each block to the questions, and pick the wanted values from it."""
    length = 2**source.bits
    wanted: dict[int, list[Coalition]] = defaultdict(list)
    for coalition in request.wanted:
        wanted[mask_of(coalition) // length].append(coalition)
    by_payoff: dict[Additive, list[Question]] = defaultdict(list)
    for question in request.questions:
        by_payoff[question.x].append(question)
    scans = {x: PayoffScan(request.problem, source, asked) for x, asked in by_payoff.items()}

    values = {}
    for number, block in enumerate(source.blocks):
        if number in wanted:
            entries = block.exact([mask_of(coalition) % length for coalition in wanted[number]])
            for coalition, numerator in zip(wanted[number], entries.numerators, strict=True):
                values[coalition] = Fraction(numerator, entries.denominator * source.denominator)
        for each in scans.values():
            each.read(number * length, block)
        progress((number + 1) * length, 2**request.problem.game.size)

    in_turn = {x: iter(each.worst) for x, each in scans.items()}
    worst = [next(in_turn[question.x]) for question in request.questions]
    return Answers(values, all_found(worst), method)


def answer(request: Request, progress: Progress) -> Answers | None:
    """The answers for a table."""
    game = request.problem.game
    if not isinstance(game.function, Table):
        return None
    with table_blocks(game) as source:
        return scan(request, source, progress, "the block scan")
