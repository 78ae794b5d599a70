"""Games in which v(S) is the best way to split S into listed coalitions.

Where such a game's core is not empty, its nucleolus is that of the restricted game of the listed
coalitions (Huberman, 1980). docs/mathematics.md has the proof. Any other job lists its table.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exactnuc.base.document import Block, Column, Paragraph, Tabular, formulas
from exactnuc.base.errors import LimitError
from exactnuc.base.exact.linear import NullBasis
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.characteristic import CharacteristicFunction, RuleInWords
from exactnuc.games.listed.listing import Listing, ListOracle
from exactnuc.games.listed.restricted import Restricted
from exactnuc.games.listed.splits import PricedSplit, priced_split, table_of_splits
from exactnuc.games.masks import from_player_numbers, number_ranges, player_numbers
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.players import Kind, sign_of
from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS, GameType
from exactnuc.games.table.table import Table

# Up to here the checker works out every value in a moment, and so needs no split.
MAX_SMALL_PLAYERS = 12
_MOST_PRINTED_ROWS = 100
_MOST_PRINTED_COLUMNS = 10


class Essentials(NamedTuple):
    """The restricted game of the listed coalitions and N, and the proof of its v(N)."""

    restricted: Restricted
    split: PricedSplit


class Partition(GameType):
    """`worths` has every singleton."""

    name = "partition"
    is_monotone = False

    def __init__(self, size: int, kind: Kind, worths: Mapping[int, Fraction]) -> None:
        self.size, self.kind = size, kind
        self.listing = Listing(size, worths)

    def keys(self) -> dict[str, object]:
        return self.listing.keys()

    def format_version(self) -> int:
        return 3

    @cached_property
    def essentials(self) -> Essentials | None:
        """None if the core is empty, and perhaps if a best split of N is very hard to find."""
        if (split := priced_split(self.listing, sign_of(self.kind))) is None:
            return None
        worths = {**self.listing.worths, self.coalitions.grand: sum(split.prices, Fraction(0))}
        return Essentials(Restricted(self.size, worths), split)

    def evaluate(self, coalition: int) -> Fraction:
        if self.size <= MAX_SMALL_PLAYERS:
            return self.table().value(coalition)
        if coalition.bit_count() <= 1:
            return self.listing.worths.get(coalition, Fraction(0))
        if coalition != self.coalitions.grand:
            subgame = self._among(player_numbers(coalition))
            return subgame.value(subgame.coalitions.grand)
        return (self.essentials.restricted if self.essentials else self.table()).value(coalition)

    def _among(self, members: Sequence[int]) -> "Partition":
        """The game of these players alone, who are counted from 1."""
        outside, position = ~from_player_numbers(members), {m: k for k, m in enumerate(members, 1)}
        worths = {
            from_player_numbers(map(position.__getitem__, player_numbers(coalition))): worth
            for coalition, worth in self.listing.worths.items()
            if not coalition & outside
        }
        return Partition(len(members), self.kind, worths)

    def table(self) -> Table:
        if self.size > MAX_LISTED_PLAYERS:
            raise self.too_large()
        return super().table()

    def too_large(self) -> LimitError:
        need = "this needs the value of every coalition"
        if not self.essentials:
            need = f"no payoff was found in the core, which may be empty. So {need}"
        return LimitError(
            f"{need}, and a game of type {self.name} can be listed only up to "
            f"{MAX_LISTED_PLAYERS} players; this one has {self.size}"
        )

    def list_values(self) -> Table:
        return table_of_splits(self.listing, sign_of(self.kind))

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        """Past a table's size, that of the values from which a proof is made."""
        if self.size > MAX_SMALL_PLAYERS and self.essentials:
            return self.essentials.restricted.magnitude()
        return self.table().magnitude()

    def certified(self, *, is_weighted: bool = False) -> CharacteristicFunction:
        """For a claim that brings no split."""
        return self if self.size <= MAX_SMALL_PLAYERS and not is_weighted else self.table()

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        if self.size > MAX_LISTED_PLAYERS and weights is None:
            return _UnblockedOracle(self, sign)
        return super().oracle(sign, weights, executor)

    def in_words(self) -> RuleInWords:
        best, letter = ("largest", "v") if self.kind == "profit" else ("least", "c")
        sentence = (
            f"This is a partition game: ${letter}(S)$ is the {best} total worth of a split of $S$ "
            "into listed coalitions."
        )
        return RuleInWords(sentence, [], self._worths("listed coalition", self.listing.masks))

    def _worths(self, noun: str, coalitions: Sequence[int]) -> list[Block]:
        if not 0 < len(coalitions) <= _MOST_PRINTED_ROWS:
            return [
                Paragraph(f"The certificate has the {len(coalitions):,} {noun}s and their worths.")
            ]
        members = Column(noun, list(map(number_ranges, coalitions)), flush_left=True)
        worths = formulas(map(self.listing.worths.__getitem__, coalitions))
        return [Tabular([members, Column("worth", worths)])]


class Matching(Partition):
    """A coalition is worth its best matching. `edges` has the worth of each pair, by its mask."""

    name = "matching"

    def __init__(self, size: int, edges: Mapping[int, Fraction]) -> None:
        alone = {1 << player: Fraction(0) for player in range(size)}
        super().__init__(size, "profit", alone | dict(edges))
        self._edges = edges

    def keys(self) -> dict[str, object]:
        return {"edges": [[*player_numbers(pair), worth] for pair, worth in self._edges.items()]}

    def in_words(self) -> RuleInWords:
        sentence = (
            "This is a matching game: $v(S)$ is the largest total worth of some disjoint edges "
            "within $S$. Its listed coalitions are the edges, and the single players, who are "
            "worth 0."
        )
        return RuleInWords(sentence, [], self._worths("edge", list(self._edges)))


class Assignment(Matching):
    """The players are a matrix's rows, and then its columns (Shapley and Shubik, 1971)."""

    name = "assignment"

    def __init__(self, matrix: Sequence[Vector]) -> None:
        rows = len(matrix)
        edges = {
            1 << row | 1 << column: worth
            for row, worths in enumerate(matrix)
            for column, worth in enumerate(worths, rows)
        }
        super().__init__(rows + len(matrix[0]), edges)
        self._matrix = matrix

    def keys(self) -> dict[str, object]:
        return {"matrix": list(self._matrix)}

    def in_words(self) -> RuleInWords:
        rows = len(self._matrix)
        sentence = (
            f"This is an assignment game. The first {rows} of the players are the rows of a "
            "matrix, and the others are its columns. $v(S)$ is the largest total worth of a "
            "matching of rows in $S$ to columns in $S$. Its listed coalitions are the pairs of a "
            "row and a column, and the single players, who are worth 0."
        )
        if rows > _MOST_PRINTED_ROWS or self.size - rows > _MOST_PRINTED_COLUMNS:
            return RuleInWords(sentence, [], [Paragraph("The certificate has the matrix.")])
        numbered = enumerate(zip(*self._matrix, strict=True), rows + 1)
        columns = [Column(str(player), formulas(worths)) for player, worths in numbered]
        players = Column("player", [str(player) for player in range(1, rows + 1)])
        return RuleInWords(sentence, [], [Tabular([players, *columns])])


class _UnblockedOracle(ListOracle):
    """For a game too large to list, at a payoff where no listed coalition has a positive excess.

    A coalition's excess is the sum of its best parts'. If it lies outside a span, so does some
    part, and the others add nothing positive. So a listed coalition is among the worst.
    """

    def __init__(self, game: Partition, sign: int) -> None:
        super().__init__(game, game.listing, sign)
        self._partition = game

    def worst(self, payoff: Vector, null_basis: NullBasis, count: int) -> list[int]:
        if self._partition.listing.excesses(payoff, self.sign).max() > 0:
            raise self._partition.too_large()
        return super().worst(payoff, null_basis, count)
