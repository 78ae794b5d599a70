"""What every kind of game provides: its values, and a search for its worst coalitions."""

from abc import ABC, abstractmethod
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from exactnuc.base.exact.rationals import Vector
from exactnuc.games.coalitions import Coalitions
from exactnuc.games.oracle import ExcessOracle, ExcessWeights

if TYPE_CHECKING:
    from exactnuc.games.table.table import Table


class CharacteristicFunction(ABC):
    """A characteristic function on `size` players, in the user's signs."""

    size: int

    @cached_property
    def coalitions(self) -> Coalitions:
        """What the integer that stands for a coalition means. With counts, `size` counts types."""
        return Coalitions(self.size)

    @abstractmethod
    def value(self, coalition: int) -> Fraction: ...

    @abstractmethod
    def magnitude(self, executor: Executor | None = None) -> Fraction:
        """The largest |v(S)|."""

    @abstractmethod
    def description(self) -> dict[str, object]:
        """The `type` and that type's own keys, as a game file has them."""

    @abstractmethod
    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        """An oracle for one job. `sign` is 1 for a profit game and −1 for a cost game."""

    @abstractmethod
    def table(self) -> "Table":
        """The same values, listed.

        Raises:
            LimitError: There are too many to list.
        """

    def shapley_value(self) -> Vector:
        """Raises LimitError if the game is too large for it."""
        from exactnuc.solver.shapley import table_shapley_value

        return table_shapley_value(self.table())

    def format_version(self) -> int:
        """The first version of the certificate format that has the keys of its `description`.

        A values file's encoding is the certificate's own affair.
        """
        return 1

    def hints(self) -> dict[str, object]:
        """Top-level keys of a certificate that spare the checker work."""
        return {}
