"""What a reader is given, and what it finds: a list, labels with a number each, or JSON."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from exactnuc.base.errors import InputError, warn
from exactnuc.base.files import StrPath
from exactnuc.formats.text import read_bytes
from exactnuc.games.labels.labels import Label, Members, Places, Unread

Unit = Literal["line", "row", "column"]
Pointer = Literal["sheet", "range", "column", "key"]
NumberArray = NDArray[np.integer | np.floating]
Numbers = Sequence[object] | NumberArray

_LACKS: dict[Pointer, str] = {
    "sheet": "is not a workbook",
    "range": "is not a workbook",
    "column": "has no columns of values beside labels",
    "key": "is not JSON, .npz or .mat",
}


def given_pointers(sheet: object, cells: object, column: object, key: object) -> dict[Pointer, str]:
    given: dict[Pointer, object] = {"sheet": sheet, "range": cells, "column": column, "key": key}
    return {pointer: str(where) for pointer, where in given.items() if where is not None}


@dataclass
class ReadContext:
    """What the readers need to know of one input, and what they find out on the way."""

    source: str
    #: The game's players, when the input is a payoff.
    players: Members | None = None
    #: Where the user pointed.
    pointers: dict[Pointer, str] = field(default_factory=dict)
    #: Whether the user has options with which to point into this input.
    can_point: bool = True
    #: The kind that the user stated.
    kind: str | None = None
    #: v(N), when the input is a payoff.
    total: Fraction | None = None
    #: Whether --missing was given, so that rows need not make a whole game.
    sparse: bool = False
    #: Whether --order was given, so that numbers alone are most likely a list.
    ordered: bool = False
    #: Whether --quota was given, so that rows are players and their seats.
    seats: bool = False
    #: Titles, comments and headers, any of which may say "cost".
    headings: list[str] = field(default_factory=list)
    #: Choices of the readers that the user should see.
    notes: list[str] = field(default_factory=list)
    #: Warnings, which are raised only if this reading is the one that is kept.
    doubts: list[str] = field(default_factory=list)
    #: Numbers that were passed over, and so may be the values of missing rows.
    unread: list[Unread] = field(default_factory=list)
    #: The pointers that a reader has followed.
    followed: set[Pointer] = field(default_factory=set)
    #: The lines that held only a comment, and so are not gaps in a list.
    comment_lines: set[int] = field(default_factory=set)
    #: The text's code page, if it had to be guessed.
    code_page: str | None = None

    def attempt(self) -> "ReadContext":
        """A copy for a reading that may come to nothing, and must then leave no trace."""
        return replace(self, headings=[], notes=[], doubts=[], unread=[], followed=set())

    def keep(self, attempt: "ReadContext") -> None:
        self.headings += attempt.headings
        self.notes += attempt.notes
        self.doubts += attempt.doubts
        self.unread += attempt.unread
        self.followed |= attempt.followed

    def raise_doubts(self) -> None:
        for doubt in dict.fromkeys(self.doubts):
            warn(f"{self.source}, {doubt}")

    def follow(self, pointer: Pointer) -> str | None:
        self.followed.add(pointer)
        return self.pointers.get(pointer)

    def flag(self, pointer: Pointer) -> str:
        return f"--{pointer}" if self.players is None else f"--payoff-{pointer}"

    def choose(self, pointer: Pointer, choices: str) -> str:
        """The advice to point at one of the choices."""
        if not self.can_point:
            return f"give only one of {choices}"
        keyword = f" ({pointer}= in Python)" if self.players is None else ""
        return f"choose with {self.flag(pointer)}{keyword}: {choices}"

    def refuse_unfollowed(self, *pointers: Pointer) -> None:
        for pointer in pointers or self.pointers:
            if pointer in self.pointers and pointer not in self.followed:
                raise InputError(
                    f"{self.flag(pointer)} has no meaning here: {self.source} {_LACKS[pointer]}"
                )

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
    #: Whether labels that count from 0 or 1 are known to be bit masks.
    are_masks: bool = False


@dataclass(frozen=True)
class ParsedJSON:
    """JSON, or the arrays of an archive by name."""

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
