"""What all pictures share: colours that survive grey print, safe labels, repeatable files."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, log10
from typing import Any, BinaryIO

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exactnuc.base.exact.rationals import Vector, decimal_text, rational_text
from exactnuc.claims.steps import AnyStep, Violation
from exactnuc.display.names import within_font
from exactnuc.games.lookalikes import have_lookalikes, told_apart
from exactnuc.report.allocations import Allocation

# From the palette of Okabe and Ito, for colour-blind readers.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#808080"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED, SKY)

_SETTINGS: dict[str, Any] = {
    "font.size": 9,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "exactnuc",
}
_UNDATED: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": "exactnuc"},
    "svg": {"Date": None, "Creator": "exactnuc"},
    "png": {"Software": "exactnuc"},
}


@dataclass(frozen=True)
class Scene:
    """One game's certificate, as a picture needs it."""

    case: Allocation
    steps: Sequence[AnyStep]
    caption: str
    move: Violation | None = None
    others: Sequence[tuple[str, Vector]] = ()  # further payoffs, each with its caption

    @cached_property
    def better(self) -> Allocation:
        """Where the move leads. With no move, that is the payoff itself."""
        return self.case.moved(self.move) if self.move else self.case


@contextmanager
def house_style() -> Iterator[None]:
    """The same picture whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def canvas(width: float, height: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height))
    return figure, figure.add_subplot()


def save(figure: Figure, stream: BinaryIO, file_format: str) -> None:
    metadata = _UNDATED[file_format]
    figure.savefig(stream, format=file_format, dpi=300, bbox_inches="tight", metadata=metadata)


def _in_font(text: str) -> str:
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    return within_font(text, lambda character: font.get_char_index(ord(character)) != 0)


def labels(names: Sequence[str], limit: int = 24) -> list[str]:
    """Users' names in letters that the font has. Long ones are cut, unless that merges two."""
    shown = told_apart(names, _in_font)
    whole = [_in_font(shown[name]) for name in names]
    cut = [text if len(text) <= limit else text[: limit - 1] + "…" for text in whole]
    return whole if have_lookalikes(cut) else cut


def player_labels(names: Sequence[str]) -> list[str]:
    """A bare number would read as a value."""
    texts = labels(names)
    marked = [f"player {text}" if text.isdecimal() else text for text in texts]
    return texts if have_lookalikes(marked) else marked


def short(number: Fraction) -> str:
    """Exact if that is short, and else marked as rounded."""
    text = rational_text(number)
    if 10 < abs(number) < 10**7 and 100 % number.denominator == 0:
        text = decimal_text(number, 9)  # exact, and how money is read
    return (text if len(text) <= 11 else "≈" + decimal_text(number, 5)).replace("-", "−")


def short_vector(numbers: Iterable[Fraction]) -> str:
    return "(" + ", ".join(map(short, numbers)) + ")"


class Scale:
    """Rationals as floats for one axis, at any size and however close together."""

    def __init__(self, numbers: Iterable[Fraction]) -> None:
        ordered = sorted(numbers) or [Fraction(0)]
        low, high = ordered[0], ordered[-1]
        self.origin = low if 0 < (high - low) * 10**6 < abs(low) else Fraction(0)
        reach = max(abs(low - self.origin), abs(high - self.origin)) or Fraction(1)
        exponent = floor(log10(reach.numerator) - log10(reach.denominator))
        self.exponent = 0 if -4 < exponent < 6 else exponent

    def __call__(self, number: Fraction) -> float:
        return float((number - self.origin) / Fraction(10) ** self.exponent)

    def title(self, quantity: str) -> str:
        if self.origin:
            quantity += f" above {short(self.origin)}"
        return f"{quantity}, in units of 1e{self.exponent}" if self.exponent else quantity
