"""What a file turns out to hold: a list of numbers, or labels with a number each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from exactnuc.errors import InputError
from exactnuc.games.labelled.labels import Label, Members, Places


@dataclass
class Reading:
    """What the readers need to know of one input, and what they find out on the way."""

    source: str
    #: The game's players, when the input is a payoff.
    players: Members | None = None
    #: Whether --missing was given, so that rows need not make a whole game.
    sparse: bool = False
    #: Whether --order was given, so that numbers alone are most likely a list.
    ordered: bool = False
    #: Titles, comments and headers, any of which may say "cost".
    headings: list[str] = field(default_factory=list)
    #: Choices of the readers that the user should see.
    notes: list[str] = field(default_factory=list)

    def error(self, place: str, cause: str) -> InputError:
        return InputError(f"{self.source}, {place}: {cause}")

    def fits(self, count: int) -> bool:
        """Whether a list of this length could be what is wanted."""
        if self.players is not None:
            return count == len(self.players)
        return count > 0 and (count.bit_count() == 1 or (count + 1).bit_count() == 1)


@dataclass(frozen=True)
class Scaled:
    """int64 numerators over a power of ten."""

    numerators: NDArray[Any]
    denominator: int


@dataclass(frozen=True)
class Listed:
    numbers: Sequence[Any] | NDArray[Any]


@dataclass(frozen=True)
class Labelled:
    labels: Sequence[Label]
    numbers: Sequence[Any]
    place: Places
    #: Known where each player has a column.
    players: Members | None = None


def on_lines(lines: Sequence[int], unit: str = "line") -> Places:
    return lambda index: f"{unit} {lines[index]}"
