"""Quicker ways to the Shapley value. Each adds up the plain loop's terms in another order.

Let w(s) = s! (n − s − 1)! / n!, and w(n) = 0. In the plain loop v(S) counts w(|S| − 1) times for
each member, and −w(|S|) times for each other player. So a player's share needs only sums of v by
size.

Split the players in two. For the shares of one part it is enough to have, for each of its sets S
and each k, the sum of v(S ∪ T) over the sets T of k players from the other part. One pass over the
blocks gives both parts' sums. Integers are added as lanes, once half their range is added to each:
a constant on every set, the empty one too, changes no difference. Two spare bytes hold 2^16 terms.
In a bankruptcy the T that count are those whose claims pass a threshold, which one bisection finds.
"""

import struct
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import factorial, lcm
from operator import add
from typing import cast

from ..coalitions import Additive, Vector
from ..games.game import FileTable, Game, Table
from ..games.rules import Bankruptcy, Skill
from ..games.values_file import BINARY_ENCODINGS
from ..problem import Problem, Progress, ShapleyValue, orders_before
from ..reading import MAX_DIGITS, Unreadable, limit
from . import enumeration
from .blocks import Block, Blocks, FloatBlock, IntegerBlock, QuotientBlock, table_blocks
from .decimals import decimal_numerators
from .filters import TOP_BIT_FLIPPED, subset_sums
from .machines import Machine, machine_for
from .programme import Layer, budget_for, state_graph

SPARE_BYTES = 2  # Up to 30 players, no sum has more than 2^16 terms.
FIRST_PLACES = 24


# margin[k][j] sums v(S ∪ T), for the j-th set S of these players, over the sets T of k others.
Margin = Sequence[Sequence[int]]


def margin_shares(margin: Margin, denominator: int) -> Vector:
    """The Shapley value of the players whose margin this is.

    Each v(S) counts against every player, and then for its members with both weights.
    """
    bits = len(margin[0]).bit_length() - 1
    n = bits + len(margin) - 1
    against = [*orders_before(n), 0]
    both = [0, *map(add, against, against[1:])]
    sizes = [j.bit_count() for j in range(2**bits)]
    lost = 0
    gained = [0] * 2**bits
    for k, sums in enumerate(margin):
        lost += sum([against[k + size] * each for size, each in zip(sizes, sums, strict=True)])
        terms = [both[k + size] * each for size, each in zip(sizes, sums, strict=True)]
        gained = list(map(add, gained, terms))
    shares = []
    for _ in range(bits):  # The odd places hold the first player, who is then summed out.
        shares.append(Fraction(sum(gained[1::2]) - lost, denominator * factorial(n)))
        gained = list(map(add, gained[::2], gained[1::2]))
    return tuple(shares)


def both_shares(columns: Margin, rows: Sequence[Sequence[int]], denominator: int) -> Vector:
    """The first players' shares, and then the later ones', whose margin is the rows' transpose."""
    later = list(zip(*rows, strict=True))
    return margin_shares(columns, denominator) + margin_shares(later, denominator)


def sums_by_size(lanes: int, bits: int, width: int) -> list[int]:
    """Fold the lanes in half for each player. The upper half's coalitions are one larger."""
    by_size = [lanes]
    for player in reversed(range(bits)):
        half = 8 * width << player
        mask = (1 << half) - 1
        lower = [each & mask for each in by_size]
        upper = [each >> half for each in by_size]
        by_size = [a + b for a, b in zip([*lower, 0], [0, *upper], strict=True)]
    return by_size


def unpacked(lanes: int, count: int, width: int) -> list[int]:
    """Each lane's number."""
    data = lanes.to_bytes(count * width, "little")
    return [int.from_bytes(data[k : k + width], "little") for k in range(0, len(data), width)]


def unsigned_lanes(block: IntegerBlock, entry_width: int) -> int:
    """Each entry plus half its range, which flips its top bit."""
    width = entry_width + SPARE_BYTES
    buffer = bytearray(len(block.data) // entry_width * width)
    for k in range(entry_width):
        plane = block.data[k::entry_width]
        buffer[k::width] = plane.translate(TOP_BIT_FLIPPED) if k == entry_width - 1 else plane
    return int.from_bytes(buffer, "little")


def integer_shares(blocks: Iterable[IntegerBlock], letter: str, n: int, bits: int) -> Vector:
    """The Shapley value of a table of integers, each block of which is added as lanes.

    A constant added to every entry, the empty set's too, changes no v(S ∪ {i}) − v(S).
    """
    entry_width = struct.calcsize(f"<{letter}")
    width = entry_width + SPARE_BYTES
    columns = [0] * (n - bits + 1)
    rows = []
    for number, block in enumerate(blocks):
        lanes = unsigned_lanes(block, entry_width)
        columns[number.bit_count()] += lanes
        rows.append(sums_by_size(lanes, bits, width))
    return both_shares([unpacked(each, 2**bits, width) for each in columns], rows, 1)


class Sums:
    """The margins of the blocks so far."""

    def __init__(self, n: int, bits: int) -> None:
        """`columns` is the margin of the first `bits` players, and `rows` the other's transpose."""
        self.columns = [[0] * 2**bits for _ in range(n - bits + 1)]
        self.rows: list[list[int]] = []
        self._by_size: list[list[int]] = [[] for _ in range(bits + 1)]
        for j in range(2**bits):
            self._by_size[j.bit_count()].append(j)

    def add(self, entries: list[int]) -> None:
        """Take in the next block."""
        k = len(self.rows).bit_count()
        self.columns[k] = list(map(add, self.columns[k], entries))
        self.rows.append([sum([entries[j] for j in places]) for places in self._by_size])

    def multiply(self, factor: int) -> None:
        """Scale all the sums."""
        for sums in self.columns + self.rows:
            sums[:] = [factor * each for each in sums]


def float_shares(blocks: Iterable[FloatBlock], n: int, bits: int) -> Vector:
    """Add up the shortest decimals, with as many places as they need so far."""
    sums = Sums(n, bits)
    places = FIRST_PLACES
    for block in blocks:
        while (numerators := decimal_numerators(block.data, places)) is None:
            sums.multiply(10**places)
            places *= 2
        sums.add(numerators)
    return both_shares(sums.columns, sums.rows, 10**places)


def quotients(block: Block, length: int) -> QuotientBlock:
    """A block's numerators and denominators."""
    if isinstance(block, QuotientBlock):
        return block
    entries = block.exact(range(length))
    numerators = [each.numerator for each in entries.numerators]
    denominators = [each.denominator * entries.denominator for each in entries.numerators]
    return QuotientBlock(numerators, denominators)


def rational_shares(blocks: Iterable[Block], n: int, bits: int) -> Vector:
    """Add up numerators over the least common denominator so far."""
    sums = Sums(n, bits)
    common = 1
    for block in blocks:
        row = quotients(block, 2**bits)
        distinct = set(row.denominators)
        before = common
        for denominator in distinct:
            common = lcm(common, denominator)
            limit(common.bit_length(), 4 * MAX_DIGITS, "bits in the values' common denominator")
        if common != before:
            sums.multiply(common // before)
        factor = {denominator: common // denominator for denominator in distinct}
        pairs = zip(row.numerators, row.denominators, strict=True)
        sums.add([numerator * factor[denominator] for numerator, denominator in pairs])
    return both_shares(sums.columns, sums.rows, common)


def reported(source: Blocks, n: int, progress: Progress) -> Iterator[Block]:
    """The blocks, with a report after each."""
    for number, block in enumerate(source.blocks, 1):
        yield block
        progress(number << source.bits, 2**n)


def table_shares(source: Blocks, letter: str | None, n: int, progress: Progress) -> Vector:
    """The Shapley value of a table, from one pass over its blocks.

    `letter` is that of the module struct, if every block has entries of that one type.
    """
    blocks = reported(source, n, progress)
    if letter is None:
        shares = rational_shares(blocks, n, source.bits)
    elif letter == "d":
        shares = float_shares(cast(Iterator[FloatBlock], blocks), n, source.bits)
    else:
        shares = integer_shares(cast(Iterator[IntegerBlock], blocks), letter, n, source.bits)
    return tuple(share / source.denominator for share in shares)


def machine_shares(machine: Machine, graph: Sequence[Layer]) -> Vector:
    """The Shapley value of a machine with one start, without listing its coalitions.

    Write a sum by size as a polynomial in t. What a player adds depends only on the state before it
    and on the later players. So Σ t^|S| · (v(S ∪ {i}) − v(S)) is the sum, over those states, of the
    ways in times the difference in gains between the ways out with and without i. Each coefficient
    has at most 2^(n − 1) terms, each at most twice the machine's bound in size, so it lies within
    ±t/2 at the power of two that is used for t, and is read off exactly.
    """
    n = len(graph)
    shift = machine.bound.bit_length() + n + 2
    t = 1 << shift
    ways_in = [[1]]  # for each state before each layer: Σ t^size, over the ways to it
    for layer in graph[:-1]:
        reached = [0] * layer.width
        for state, ways in enumerate(ways_in[-1]):
            reached[layer.staying.targets[state]] += ways
            reached[layer.joining.targets[state]] += ways << shift
        ways_in.append(reached)

    gains_out = [0] * graph[-1].width  # for each state: Σ gain · t^size, over the ways from it
    ways_out = 1  # Σ t^size, which is the same from every state
    shares = [Fraction(0)] * n
    for layer in reversed(graph):
        staying = [gains_out[to] + gain * ways_out for to, gain in zip(*layer.staying, strict=True)]
        joining = [gains_out[to] + gain * ways_out for to, gain in zip(*layer.joining, strict=True)]
        triples = zip(ways_in.pop(), staying, joining, strict=True)
        marginal = sum([ways * (joined - out) for ways, out, joined in triples])
        for orders in orders_before(n):
            marginal, coefficient = divmod(marginal + t // 2, t)
            shares[layer.player] += orders * (coefficient - t // 2)
        gains_out = [out + (joined << shift) for out, joined in zip(staying, joining, strict=True)]
        ways_out *= 1 + t
    return tuple(share / (machine.scale * factorial(n)) for share in shares)


def bankruptcy_margin(own: Sequence[int], others: Sequence[int], shortfall: int) -> Margin:
    """v(S ∪ T) is what T's claims exceed the shortfall less S's claims by, or else 0."""
    lacking = [shortfall - claimed for claimed in subset_sums(own)]
    claimed_by = subset_sums(others)
    margin = []
    for k in range(len(others) + 1):
        rising = sorted([claimed for j, claimed in enumerate(claimed_by) if j.bit_count() == k])
        before = [0, *accumulate(rising)]
        sums = []
        for gap in lacking:
            first = bisect_left(rising, gap)
            sums.append(before[-1] - before[first] - (len(rising) - first) * gap)
        margin.append(sums)
    return margin


def bankruptcy_shares(game: Bankruptcy) -> Vector:
    """Each half of the players has its margin from the other's sorted sums."""
    amounts = Additive.of([*game.claims.entries(), game.estate])
    *claims, estate = amounts.numerators
    shortfall = sum(claims) - estate
    first = claims[: len(claims) // 2]
    later = claims[len(claims) // 2 :]
    shares = margin_shares(bankruptcy_margin(first, later, shortfall), amounts.denominator)
    return shares + margin_shares(bankruptcy_margin(later, first, shortfall), amounts.denominator)


def letter_of(game: Game) -> str | None:
    """The letter, in the module struct, that all the entries of a game's blocks share, if any."""
    match game.function:
        case FileTable() as table:
            return BINARY_ENCODINGS.get(table.file.encoding)
        case Skill() as rule if width := enumeration.skill_width(rule):
            return enumeration.LETTERS[width]
    return None


def shapley_value(problem: Problem, progress: Progress) -> ShapleyValue:
    """The Shapley value, by the first method that takes the game."""
    game = problem.game
    n = game.size
    if isinstance(game.function, Table):
        with table_blocks(game) as source:
            return ShapleyValue(table_shares(source, letter_of(game), n, progress), "sums by size")
    if isinstance(game.function, Bankruptcy):
        return ShapleyValue(bankruptcy_shares(game.function), "sums by size")
    machine = machine_for(problem)
    if machine is not None and len(machine.starts) == 1:
        graph = state_graph(machine, budget_for(game, machine))
        if graph is not None:
            return ShapleyValue(machine_shares(machine, graph), "the dynamic programme")
    listed = enumeration.rule_blocks(game) if n <= enumeration.MAX_PLAYERS else None
    if listed is None:
        raise Unreadable("past the checker's limits on players and states for a Shapley value")
    shares = table_shares(listed, letter_of(game), n, progress)
    return ShapleyValue(shares, "enumeration and sums by size")
