"""What every kind of game provides: its values, and a search for its worst coalitions."""

from abc import ABC, abstractmethod
from concurrent.futures import Executor
from fractions import Fraction
from typing import Any

from exactnuc.games.oracle import ExcessOracle, ExcessWeights


class CharacteristicFunction(ABC):
    """A characteristic function on `size` players, in the user's signs."""

    size: int

    @abstractmethod
    def value(self, coalition: int) -> Fraction: ...

    @abstractmethod
    def magnitude(self, executor: Executor | None = None) -> Fraction:
        """The largest |v(S)|."""

    @abstractmethod
    def description(self) -> dict[str, Any]:
        """The `type` and that type's own keys, as a certificate's game object has them."""

    @abstractmethod
    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        """A search for one job. `sign` is 1 for a profit game and −1 for a cost game."""

    def hints(self) -> dict[str, Any]:
        """Top-level keys of a certificate that spare the checker work."""
        return {}
