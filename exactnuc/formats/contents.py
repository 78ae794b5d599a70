"""What a reader is given, and what it finds: a list, labels with a number each, or JSON."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from exactnuc.errors import InputError
from exactnuc.files import StrPath
from exactnuc.formats.text import read_bytes
from exactnuc.games.labelled.labels import Label, Members, Places

Unit = Literal["line", "row"]
NumberArray = NDArray[np.integer | np.floating]
Numbers = Sequence[object] | NumberArray


@dataclass
class ReadContext:
    """What the readers need to know of one input, and what they find out on the way."""

    source: str
    #: The game's players, when the input is a payoff.
    players: Members | None = None
    #: The sheet that the user chose, by name or by number.
    sheet: str | None = None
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

    def no_values(self) -> InputError:
        return InputError(f"{self.source}: there are no values in it")

    def fits(self, count: int) -> bool:
        """Whether a list of this length could be what is wanted."""
        if self.players is not None:
            return count == len(self.players)
        return count > 0 and (count.bit_count() == 1 or (count + 1).bit_count() == 1)


@dataclass(frozen=True)
class Scaled:
    """int64 numerators over a power of ten."""

    numerators: NDArray[np.int64]
    denominator: int


@dataclass(frozen=True)
class Listed:
    numbers: Numbers


@dataclass(frozen=True)
class Labelled:
    labels: Sequence[Label]
    numbers: Sequence[object]
    place: Places
    #: Known where each player has a column.
    players: Members | None = None


@dataclass(frozen=True)
class ParsedJSON:
    value: Any


Contents = ParsedJSON | Labelled | Listed | Scaled


@dataclass
class InputFile:
    """A file or standard input. Its bytes are read once, and only if they are asked for."""

    path: StrPath

    @cached_property
    def content(self) -> bytes:
        return read_bytes(self.path)


@dataclass(frozen=True)
class FileFormat:
    """A format that is told by a file's bytes, never by its name."""

    recognises: Callable[[InputFile], bool]
    read: Callable[[InputFile, ReadContext], Contents]
    has_sheets: bool = False


#: Gives None for text that is in another format.
TextFormat = Callable[[str, ReadContext], Contents | None]


def on_lines(lines: Sequence[int], unit: Unit = "line") -> Places:
    return lambda index: f"{unit} {lines[index]}"
